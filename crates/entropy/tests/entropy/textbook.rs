//! Examples whose results are known from textbooks, or worked out from the definitions.

use bitpress_entropy::adaptive_huffman::AdaptiveHuffman;
use bitpress_entropy::arithmetic::{Arithmetic, MAX_TOTAL};
use bitpress_entropy::elias::Elias;
use bitpress_entropy::huffman::Tree;
use bitpress_entropy::prefix::Transition::{Emit, Goto, Reject};
use bitpress_entropy::prefix::{PrefixCode, kraft_check, kraft_sum};
use bitpress_entropy::{Alphabet, BitString, Error, ErrorKind, measure};

fn bits(text: &str) -> BitString {
    text.parse().unwrap()
}

fn code(symbols: &str, codewords: &str) -> Result<PrefixCode, Error> {
    PrefixCode::new(symbols.bytes().zip(codewords.split(' ').map(bits)))
}

#[test]
fn apple_in_seven_bits() {
    let ascii = Alphabet::new(&Vec::from_iter(0..128)).unwrap();
    let code = PrefixCode::fixed_width(&ascii, 7).unwrap();
    let coded = bits("1000001 1010000 1010000 1001100 1000101");
    assert_eq!(code.encode(b"APPLE").unwrap(), coded);
    assert_eq!(code.decode(&coded, 5).unwrap(), b"APPLE");
    assert!(PrefixCode::fixed_width(&ascii, 6).is_err());
    assert_eq!(code.encode(b"A\xff").unwrap_err().to_string(), r"'\xff' has no code (at byte 1)");
}

#[test]
fn an_ant_goes_to_eat() {
    let code = code(" AENOT", "000 01 101 001 100 11").unwrap();
    assert_eq!(code.encode(b"AN ANT").unwrap(), bits("010010000100111"));
    assert_eq!(code.decode(&bits("111000001010111"), 6).unwrap(), b"TO EAT");
    assert_eq!(code.kraft_sum(), 1.0);
    assert_eq!(code.decode(&bits("11 10"), 6).unwrap_err().kind(), ErrorKind::UnexpectedEof);
}

#[test]
fn eight_codewords_need_seven_states() {
    let code = code("abcdefgh", "00 01 100 101 110 1110 11110 11111").unwrap();
    assert_eq!(code.encode(b"gbacbfd").unwrap(), bits("111100100100011110101"));
    let table = code.state_table();
    let rows = [
        [Goto(1), Goto(2)],
        [Emit(b'a'), Emit(b'b')],
        [Goto(3), Goto(4)],
        [Emit(b'c'), Emit(b'd')],
        [Emit(b'e'), Goto(5)],
        [Emit(b'f'), Goto(6)],
        [Emit(b'g'), Emit(b'h')],
    ];
    assert_eq!(table.rows(), rows);
    assert_eq!((table.bits_read(3), table.bits_read(7)), (Some(bits("10")), None));
    let walk: Vec<_> = table.walk(bits("01 1").iter()).collect();
    assert_eq!(walk, [(0, Goto(1)), (1, Emit(b'b')), (0, Goto(2))]);
}

#[test]
fn morse_is_refused_with_the_two_codewords() {
    let error = code("ETA", "0 1 01").unwrap_err();
    assert_eq!(error.to_string(), "the code is not prefix-free: 0 ('E') starts 01 ('A')");
    for (symbols, codewords) in [("ab", "10 10"), ("aa", "0 1"), ("a", ""), ("", "")] {
        assert_eq!(code(symbols, codewords).unwrap_err().kind(), ErrorKind::InvalidInput);
    }
}

#[test]
fn an_incomplete_code_rejects_unused_bits() {
    let code = code("ab", "0 10").unwrap();
    assert_eq!(code.state_table().rows()[1], [Emit(b'b'), Reject]);
    let error = code.decode(&bits("0 11"), 9).unwrap_err();
    assert_eq!(error.to_string(), "the bits from bit 1 on match no codeword (at byte 0)");
}

#[test]
fn the_kraft_check_is_exact_where_the_sum_rounds() {
    assert_eq!(kraft_sum([1, 2, 3]), 0.875);
    assert!(kraft_check(1..=300).is_lt());
    assert!(kraft_check((1..=300).chain([300])).is_eq());
    assert!(kraft_check((1..=300).chain([300, u64::MAX])).is_gt());
    assert!(kraft_check([]).is_lt() && kraft_check([u64::MAX; 3]).is_lt());
}

#[test]
fn green_energy_takes_25_bits() {
    let tree = Tree::for_text(b"GREENENERGY").unwrap();
    assert_eq!(tree.nodes()[tree.root()].weight, 11);
    assert_eq!(tree.code().encode(b"GREENENERGY").unwrap().bit_len(), 25);
    assert_eq!(format!("{:.3}", measure::compression_ratio(25, 2, 11, 5).unwrap()), "0.979");
}

#[test]
fn huffman_trees_at_the_extremes() {
    assert_eq!(Tree::for_text(b"aaa").unwrap().code().encode(b"aaa").unwrap(), bits("000"));
    assert!(Tree::for_text(b"").is_err());
    assert!(Tree::new([(0, u64::MAX), (1, 1)]).is_err());
    assert!(Tree::new([(0, 1), (0, 1)]).is_err());
    let deep = Tree::new((0..64).map(|symbol| (symbol, 1 << symbol))).unwrap().code();
    let coded = deep.encode(&[0, 63, 1]).unwrap();
    assert_eq!(coded.bit_len(), 63 + 1 + 63);
    assert_eq!(deep.decode(&coded, 3).unwrap(), [0, 63, 1]);
}

#[test]
fn elias_codes_of_small_numbers() {
    let gamma = Elias::Gamma.encode(&[1, 2, 3, 4, 5, 6]).unwrap();
    assert_eq!(gamma, bits("1 010 011 00100 00101 00110"));
    let delta = Elias::Delta.encode(&[1, 2, 3, 4, 8, 17]).unwrap();
    assert_eq!(delta, bits("1 0100 0101 01100 00100000 001010001"));
    for elias in [Elias::Gamma, Elias::Delta] {
        assert_eq!(elias.encode(&[1, 0]).unwrap_err().kind(), ErrorKind::InvalidInput);
    }
    let by_rank = Elias::Gamma.code(&Alphabet::new(b"eta").unwrap());
    assert_eq!(by_rank.encode(b"tea").unwrap(), bits("010 1 011"));
}

#[test]
fn vitter_moves_a_repeated_symbol_up() {
    let coder = AdaptiveHuffman::default();
    assert_eq!(coder.encode(b"abb").unwrap(), bits("01100001 0 01100010 11"));
    let code = coder.tree_after(b"abb").unwrap().code();
    assert_eq!((code.codeword(b'b'), code.codeword(b'a')), (Some(&bits("1")), Some(&bits("01"))));
    let twice_new = coder.decode(&bits("01100001 0 01100001"), 9).unwrap_err();
    assert_eq!(twice_new.kind(), ErrorKind::InvalidData);
}

/// With chances 0.8, 0.02 and 0.18, the text 1 3 2 1 is [0.7712, 0.773504).
#[test]
fn the_arithmetic_code_lies_in_the_textbook_interval() {
    let coder = Arithmetic::with_counts([(b'1', 40), (b'2', 1), (b'3', 9)]).unwrap();
    let coded = coder.encode(b"1321").unwrap().to_string();
    let digits = coded.strip_prefix("01101").expect("the length plus 1, in delta");
    let number = u64::from_str_radix(digits, 2).unwrap() as f64 / (1u64 << digits.len()) as f64;
    assert!((0.7712..0.773504).contains(&number), "{number}");
}

#[test]
fn the_adaptive_model_follows_laplaces_rule() {
    let tokens = Arithmetic::adaptive(Alphabet::new(b"ab").unwrap()).tokens(b"aab").unwrap();
    let shares: Vec<_> = tokens.into_iter().map(|token| (token.share, token.total)).collect();
    assert_eq!(shares, [(0..1, 2), (0..2, 3), (3..4, 4)]);
}

#[test]
fn impossible_arithmetic_models_are_refused() {
    assert!(Arithmetic::with_counts([(0, 0)]).is_err());
    assert!(Arithmetic::with_counts([(0, MAX_TOTAL), (1, 1)]).is_err());
    assert!(Arithmetic::for_text(b"").is_err());
    assert!(Arithmetic::with_counts([(0, 1), (1, 0)]).unwrap().encode(&[1]).is_err());
}

#[test]
fn a_parallel_encoder_has_registers_of_1_to_256_bits() {
    let code = PrefixCode::fixed_width(&Alphabet::new(b"ab").unwrap(), 1).unwrap();
    let is_taken = |register_bits| code.registers(b"abba", register_bits).is_ok();
    assert_eq!([0, 1, 256, 257, u32::MAX].map(is_taken), [false, true, true, false, false]);
}
