//! Worked examples from the textbooks, and the refusals of the textbook coders.

use bitpress_dictionary::lz78::{Lz78, Token};
use bitpress_dictionary::lzw::{Lzw, Variant, WhenFull};
use bitpress_dictionary::static_dictionary::StaticDictionary;
use bitpress_dictionary::trace::Trace;
use bitpress_dictionary::{Alphabet, BitString, Error, ErrorKind};

fn alphabet(symbols: &str) -> Alphabet {
    Alphabet::new(symbols.as_bytes()).unwrap()
}

fn bits(text: &str) -> BitString {
    text.parse().unwrap()
}

/// The phrases that a trace sends, and those that it learns.
fn phrases<T>(trace: &Trace<T>) -> (String, String) {
    let spell = |phrase: &std::ops::Range<_>| str::from_utf8(&trace.text[phrase.clone()]).unwrap();
    let sent: Vec<_> = trace.steps.iter().map(|step| spell(&step.phrase)).collect();
    let entries = trace.steps.iter().flat_map(|step| &step.added);
    (sent.join(" "), entries.map(|entry| spell(&entry.phrase)).collect::<Vec<_>>().join(" "))
}

fn refusal<T: std::fmt::Debug>(result: Result<T, Error>, kind: ErrorKind) -> String {
    let error = result.unwrap_err();
    assert_eq!(error.kind(), kind, "{error}");
    error.to_string()
}

#[test]
fn static_dictionary_takes_the_longest_match() {
    let dictionary = StaticDictionary::new(["a", "b", "c", "d", "r", "ab", "ac", "ad"]).unwrap();
    let packed = bits("101100110111101100000");
    assert_eq!(dictionary.encode(b"abracadabra").unwrap(), packed);
    assert_eq!(dictionary.decode(&packed, 11).unwrap(), b"abracadabra");
    assert_eq!(phrases(&dictionary.trace(b"abracadabra").unwrap()).0, "ab r ac ad ab r a");
}

#[test]
fn static_dictionary_backs_out_of_a_phrase_that_fails_late() {
    let dictionary = StaticDictionary::new(["abcd", "abce", "a", "bc"]).unwrap();
    assert_eq!(dictionary.tokens(b"abcabceabc").unwrap(), [2, 3, 1, 2, 3]);
    let stuck = refusal(dictionary.tokens(b"abcb"), ErrorKind::InvalidInput);
    assert_eq!(stuck, "no phrase matches from 'b' on (at byte 3)");
}

#[test]
fn static_dictionary_refuses_a_bad_list() {
    let refused = |list: &[&str]| refusal(StaticDictionary::new(list), ErrorKind::InvalidInput);
    assert_eq!(refused(&[]), "the dictionary is empty");
    assert_eq!(refused(&["a", ""]), "phrase 1 of the dictionary is empty");
    assert_eq!(refused(&["ab", "a", "ab"]), "the dictionary lists \"ab\" twice");
}

fn check_lz78(coder: &Lz78, text: &str, pieces: &str) -> u64 {
    let token = |piece: &str| Token::new(piece[..1].parse().unwrap(), piece.as_bytes()[1]);
    let tokens: Vec<_> = pieces.split(' ').map(token).collect();
    assert_eq!(coder.tokens(text.as_bytes()).unwrap(), tokens);
    assert_eq!(coder.from_tokens(&tokens, 100).unwrap(), text.as_bytes());
    let packed = coder.encode(text.as_bytes()).unwrap();
    assert_eq!(coder.decode(&packed, 100).unwrap(), text.as_bytes());
    packed.bit_len()
}

#[test]
fn lz78_gives_the_textbook_pieces() {
    let (bytes, abc) = (Lz78::default(), Lz78::default().alphabet(alphabet("abc")));
    assert_eq!(
        check_lz78(&bytes, "aaababbbaaabaaaaaaabaabb", "0a 1a 0b 1b 3b 2a 3a 6a 2b 9b"),
        105
    );
    assert_eq!(check_lz78(&abc, "abaabcaaabbcaaaa", "0a 0b 1a 2c 3a 2b 0c 5a"), 33);
    check_lz78(&bytes, "aabaacabcabcb", "0a 1b 1a 0c 2c 5b");
}

#[test]
fn lz78_can_end_inside_a_known_phrase() {
    check_lz78(&Lz78::default(), "aba", "0a 0b 0a");
    assert_eq!(phrases(&Lz78::default().trace(b"aba").unwrap()), ("a b a".into(), "a b".into()));
}

#[test]
fn lz78_empties_a_full_dictionary() {
    check_lz78(&Lz78::default().max_bits(2), "aaaaaaaaaaaaa", "0a 1a 2a 3a 0a 1a");
}

fn check_lzw(coder: &Lzw, text: &str, codes: &[u32]) -> u64 {
    assert_eq!(coder.tokens(text.as_bytes()).unwrap(), codes);
    assert_eq!(coder.from_tokens(codes, 100).unwrap(), text.as_bytes());
    let packed = coder.encode(text.as_bytes()).unwrap();
    assert_eq!(coder.decode(&packed, 100).unwrap(), text.as_bytes());
    packed.bit_len()
}

#[test]
fn lzw_gives_the_textbook_codes() {
    let ascii = Alphabet::new(&Vec::from_iter(0..128)).unwrap();
    let ascii = Lzw::default().alphabet(ascii).max_bits(12).fixed_width(true);
    assert_eq!(check_lzw(&ascii, "ANANASANNA", &[65, 78, 128, 65, 83, 128, 129]), 7 * 12);
    check_lzw(&ascii, "CAN BANANAS", &[67, 65, 78, 32, 66, 129, 133, 83]);
    check_lzw(&Lzw::default(), "aabaacabcabcb", &[97, 97, 98, 256, 99, 257, 260, 98, 99, 98]);
    let binary = Lzw::default().alphabet(alphabet("01")).first_code(1);
    check_lzw(&binary, "11000101100101110001111", &[2, 2, 1, 5, 4, 3, 6, 1, 3, 4, 6, 11]);
}

#[test]
fn each_variant_learns_its_own_phrases() {
    let check = |variant, sent: &str, learnt: &str| {
        let trace = Lzw::default().variant(variant).trace(b"yabbadabbadabbadoo").unwrap();
        assert_eq!(phrases(&trace), (sent.into(), learnt.into()));
    };
    check(
        Variant::Lzw,
        "y a b b a d ab ba da bb ad o o",
        "ya ab bb ba ad da abb bad dab bba ado oo",
    );
    check(
        Variant::Lzmw,
        "y a b b a d ab ba dab ba d o o",
        "ya ab bb ba ad dab abba badab dabba bad do oo",
    );
    check(
        Variant::Lzap,
        "y a b b a d ab ba dab bad o o",
        "ya ab bb ba ad da dab abb abba bad bada badab dabb dabba dabbad bado oo",
    );
}

#[test]
fn each_policy_treats_a_full_dictionary_its_own_way() {
    // There is room for two phrases, with the codes 2 and 3.
    let coder = |policy| Lzw::default().alphabet(alphabet("ab")).max_bits(2).when_full(policy);
    check_lzw(&coder(WhenFull::Freeze), "ababbbbb", &[0, 1, 2, 1, 1, 1, 1]);
    check_lzw(&coder(WhenFull::Reset), "ababbbbb", &[0, 1, 2, 1, 2, 1]);
    // "abb" evicts "ba", and "bb" then evicts "abb", not its prefix "ab".
    check_lzw(&coder(WhenFull::EvictLeastRecent), "ababbbbb", &[0, 1, 2, 1, 3, 1]);
    let steps = coder(WhenFull::Reset).trace(b"ababbbbb").unwrap().steps;
    assert_eq!(steps.iter().position(|step| step.resets), Some(2));
    assert_eq!(Vec::from_iter(steps.iter().map(|step| step.bit_len)), [1, 2, 2, 1, 2, 2]);
}

#[test]
fn lzc_keeps_a_good_dictionary_and_drops_a_stale_one() {
    let steady = bitpress_samples::periodic(20_000, b"abcdefg");
    let shifting = [steady.clone(), bitpress_samples::periodic(20_000, b"tuvwxyz")].concat();
    let size = |policy, text: &[u8]| {
        Lzw::default().max_bits(9).when_full(policy).encode(text).unwrap().bit_len()
    };
    assert_eq!(size(WhenFull::ResetOnRatioDrop, &steady), size(WhenFull::Freeze, &steady));
    assert!(size(WhenFull::ResetOnRatioDrop, &shifting) < size(WhenFull::Reset, &shifting));
    assert!(size(WhenFull::Reset, &shifting) < size(WhenFull::Freeze, &shifting));
}

#[test]
fn lzc_resets_at_the_first_check_after_the_ratio_drops() {
    // "a" and "aa" fill the dictionary, so checks fall on step 2 and then on every 32nd.
    let text = "a".repeat(1 + 2 + 33 * 3) + &"b".repeat(40);
    let coder = Lzw::default().alphabet(alphabet("ab")).max_bits(2);
    let trace = coder.when_full(WhenFull::ResetOnRatioDrop).trace(text.as_bytes()).unwrap();
    assert_eq!(trace.steps.iter().position(|step| step.resets), Some(2 + 32 + 32));
}

#[test]
fn impossible_settings_are_refused() {
    let refused = |coder: Lzw| {
        assert_eq!(coder.decode(&bits(""), 0).unwrap_err(), coder.encode(b"").unwrap_err());
        refusal(coder.tokens(b""), ErrorKind::InvalidInput)
    };
    assert_eq!(refused(Lzw::default().max_bits(64)), "a code has 1 to 30 bits, not 64");
    let narrow = "the alphabet needs codes up to 256, which 8 bits cannot hold";
    assert_eq!(refused(Lzw::default().max_bits(8).first_code(1)), narrow);
    refused(Lzw::default().first_code(u32::MAX));
    refused(Lzw::default().variant(Variant::Lzap).when_full(WhenFull::EvictLeastRecent));
    refusal(Lz78::default().max_bits(0).encode(b""), ErrorKind::InvalidInput);
}

#[test]
fn errors_name_the_cause_and_the_place() {
    let lzw = Lzw::default().alphabet(alphabet("abc"));
    let foreign = refusal(lzw.encode(b"abd"), ErrorKind::InvalidInput);
    assert_eq!(foreign, "'d' is not in the alphabet (at byte 2)");
    let early = refusal(lzw.from_tokens(&[0, 4], 9), ErrorKind::InvalidData);
    assert_eq!(early, "code 4 is not in the dictionary (at token 1)");
    let cut = refusal(lzw.decode(&bits("00 01 010 000 0"), 9), ErrorKind::UnexpectedEof);
    assert_eq!(cut, "the input ends inside a token (at byte 1)");
    let long = refusal(lzw.decode_padded(&[0b0011_0000], 2), ErrorKind::InvalidData);
    assert_eq!(long, "the tokens hold more than 2 bytes (at byte 0)");
    refusal(lzw.decode_padded(&[0, 0], 1), ErrorKind::InvalidData);
    refusal(lzw.decode_padded(&[0], u64::MAX), ErrorKind::UnexpectedEof);
    let lz78 = Lz78::default().alphabet(alphabet("abc"));
    refusal(lz78.decode(&bits("11"), 9), ErrorKind::InvalidData);
    refusal(lz78.from_tokens(&[Token::new(1, b'a')], 9), ErrorKind::InvalidData);
    refusal(lz78.from_tokens(&[Token::new(0, b'd')], 9), ErrorKind::InvalidData);
}
