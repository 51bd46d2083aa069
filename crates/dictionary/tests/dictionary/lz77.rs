//! The LZ77 family and its match finders, against the textbook and a search of every offset.

use bitpress_dictionary::internal::lzss_encode_quickly;
use bitpress_dictionary::lz77::{Lz77, Lzss, Match, Parsing, Token, Triple};
use bitpress_dictionary::matching::{BinaryTree, HashChains, MatchFinder};
use bitpress_dictionary::{Alphabet, BitString, ErrorKind};
use bitpress_samples::{self as samples, Rng};

fn longest_nearest(text: &[u8], position: usize, window: usize, max_len: usize) -> Option<Match> {
    let agree = |offset| {
        let pairs = text[position..].iter().zip(&text[position - offset..]);
        Match { offset, len: pairs.take(max_len).take_while(|(a, b)| a == b).count() }
    };
    let farthest_first = (1..=window.min(position)).rev();
    farthest_first.map(agree).max_by_key(|found| found.len).filter(|found| found.len > 0)
}

fn small_text(rng: &mut Rng) -> (Alphabet, Vec<u8>) {
    let symbols = &b"edcba"[..rng.usize(1..=5)];
    (Alphabet::new(symbols).unwrap(), samples::letters(rng.usize(..250), symbols, rng.u64(..)))
}

fn bits(text: &str) -> BitString {
    text.parse().unwrap()
}

/// The two types have the same methods, and no trait in common.
macro_rules! each_coder {
    ($rng:expr, $alphabet:expr, |$coder:ident| $body:block) => {
        let (window, min_len) = ($rng.usize(1..20), $rng.usize(1..4));
        let max_len = min_len + $rng.usize(..9);
        for coder in [Lz77::new(window, max_len).unwrap(), Lz77::lzr()] {
            let $coder = coder.alphabet($alphabet.clone());
            $body
        }
        for parsing in [Parsing::Greedy, Parsing::Lazy] {
            for coder in [Lzss::new(window, min_len..=max_len), Lzss::lzb(window, min_len)] {
                let $coder = coder.unwrap().parsing(parsing).alphabet($alphabet.clone());
                $body
            }
        }
    };
}

#[test]
fn lz77_gives_the_textbook_triples() {
    let expected = [(0, 0, b'a'), (1, 1, b'c'), (3, 4, b'b'), (3, 3, b'a'), (1, 2, b'c')]
        .map(|(offset, len, next)| Triple { offset, len, next });
    let coder = Lz77::new(6, 4).unwrap().alphabet(Alphabet::new(b"abc").unwrap());
    assert_eq!(coder.tokens(b"aacaacabcabaaac").unwrap(), expected);
    assert_eq!(coder.from_tokens(&expected, 15).unwrap(), b"aacaacabcabaaac");
    let packed = bits("000 000 00  001 001 10  011 100 01  011 011 00  001 010 10");
    assert_eq!(coder.encode(b"aacaacabcabaaac").unwrap(), packed);
}

#[test]
fn lzr_and_lzb_pack_their_pointers_in_growing_codes() {
    let ab = Alphabet::new(b"ab").unwrap();
    let lzr = Lz77::lzr().alphabet(ab.clone());
    assert_eq!(lzr.encode(b"aaaab").unwrap(), bits("1 1 0  0100 00100 1"));
    // Offsets take no bits after one symbol, and three after six.
    let lzb = Lzss::lzb(64, 2).unwrap().alphabet(ab);
    assert_eq!(lzb.encode(b"aaaaabab").unwrap(), bits("0 0  1 011  0 1  1 001 1"));
}

#[test]
fn lazy_parsing_gives_up_a_match_for_a_longer_one() {
    let tail = |parsing| {
        let coder = Lzss::new(32, 2..=9).unwrap().parsing(parsing);
        coder.tokens(b"ab.bcde,abcde").unwrap()[8..].to_vec()
    };
    let copy = |offset, len| Token::Copy(Match { offset, len });
    assert_eq!(tail(Parsing::Greedy), [copy(8, 2), copy(6, 3)]);
    assert_eq!(tail(Parsing::Lazy), [Token::Literal(b'a'), copy(6, 4)]);
}

#[test]
fn the_tree_finds_the_longest_and_nearest_match() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..300 {
        let window = [rng.usize(..20), 64, usize::MAX][rng.usize(..3)];
        let max_len = [rng.usize(..8), usize::MAX][rng.usize(..2)];
        let mut finder = BinaryTree::new(window, max_len);
        for _ in 0..2 {
            let (_, text) = small_text(&mut rng);
            for position in (0..text.len()).filter(|_| rng.bool()) {
                let expected = longest_nearest(&text, position, window, max_len);
                assert_eq!(finder.find(&text, position, 1), expected);
            }
            finder.reset();
        }
    }
}

#[test]
fn lzr_has_the_matches_of_a_window_that_holds_the_whole_text() {
    // Numbers that count up make a tree so deep that it drops nodes.
    let counting = (0..2000).chain(0..2000).flat_map(|n| format!("line {n:04}\n").into_bytes());
    let texts = [0, 1, 2, 3, 4, 20, 20_000].into_iter().flat_map(samples::all);
    for (name, text) in texts.chain([("counting", counting.collect())]) {
        let windowed = Lz77::new(1 << 20, 1 << 20).unwrap().tokens(&text).unwrap();
        assert!(Lz77::lzr().tokens(&text).unwrap() == windowed, "{name}");
    }
}

#[test]
fn the_quick_search_keeps_to_the_format_and_near_the_size() {
    let (mut rng, mut links) = (Rng::with_seed(5), None);
    for (name, text) in [0, 1, 2, 5, 300, 4097, 70_000].into_iter().flat_map(samples::all) {
        let window = [1, 2, 300, 4096, 32_768, 32_769][rng.usize(..6)];
        let max_len = [3, 4, 19, 34, 258, 259][rng.usize(..6)];
        let parsing = [Parsing::Greedy, Parsing::Lazy][rng.usize(..2)];
        let coder = Lzss::new(window, 3..=max_len).unwrap().parsing(parsing);
        let bits = lzss_encode_quickly(&coder, &text, &mut links).unwrap();
        assert!(coder.decode(&bits, text.len() as u64).unwrap() == text, "{name}, {coder:?}");
        assert!(bits == lzss_encode_quickly(&coder, &text, &mut None).unwrap(), "{name}");
    }
    let (coder, text) = (Lzss::new(32_768, 3..=34).unwrap(), samples::mix(200_000, 1));
    let quick_len = lzss_encode_quickly(&coder, &text, &mut links).unwrap().bit_len();
    assert!(quick_len < coder.encode(&text).unwrap().bit_len() * 105 / 100);
}

#[test]
fn deep_chains_find_the_longest_match_across_their_rings() {
    let mut finder = HashChains::new(usize::MAX);
    for text in [samples::mix(140_000, 1), samples::runs(70_000, 2), samples::fibonacci(3000)] {
        finder.reset();
        for position in (0..text.len() - 9).step_by(499).chain(text.len() - 9..=text.len()) {
            let expected = longest_nearest(&text, position, 32_768, 258).filter(|m| m.len >= 5);
            assert_eq!(finder.find(&text, position, 5), expected, "at {position}");
        }
    }
}

#[test]
fn every_coder_round_trips_with_tiny_windows() {
    let mut rng = Rng::with_seed(2);
    for _ in 0..150 {
        let (alphabet, text) = small_text(&mut rng);
        let len = text.len() as u64;
        each_coder!(rng, alphabet, |coder| {
            let packed = coder.encode(&text).unwrap();
            assert_eq!(coder.decode(&packed, len).unwrap(), text);
            assert_eq!(coder.decode_padded(packed.as_bytes(), len).unwrap(), text);
            assert_eq!(coder.from_tokens(&coder.tokens(&text).unwrap(), len).unwrap(), text);
            if len > 0 {
                let limited = coder.decode(&packed, len - 1).unwrap_err();
                assert_eq!(limited.kind(), ErrorKind::LimitExceeded);
                let cut = &packed.as_bytes()[..packed.as_bytes().len() - 1];
                let cut = coder.decode_padded(cut, len).unwrap_err();
                assert_eq!(cut.kind(), ErrorKind::UnexpectedEof);
            }
            let longer = [packed.as_bytes(), &[0]].concat();
            let longer = coder.decode_padded(&longer, len).unwrap_err();
            assert_eq!(longer.kind(), ErrorKind::InvalidData);
        });
    }
}

#[test]
fn every_kind_of_data_round_trips() {
    for (name, text) in samples::all(20_000) {
        for coder in [Lz77::default(), Lz77::lzr()] {
            assert!(coder.decode(&coder.encode(&text).unwrap(), 20_000).unwrap() == text, "{name}");
        }
        for coder in [Lzss::default(), Lzss::lzb(1 << 13, 3).unwrap().parsing(Parsing::Lazy)] {
            assert!(coder.decode(&coder.encode(&text).unwrap(), 20_000).unwrap() == text, "{name}");
        }
    }
}

#[test]
fn a_long_period_is_one_copy() {
    let text = samples::periodic(300_000, b"abc");
    let last = Triple { offset: 3, len: 299_996, next: b'c' };
    assert_eq!(Lz77::lzr().tokens(&text).unwrap()[3..], [last]);
}

#[test]
fn arbitrary_bytes_give_an_error_or_output_within_the_limit() {
    let mut rng = Rng::with_seed(3);
    for _ in 0..3000 {
        let (alphabet, _) = small_text(&mut rng);
        let mask = rng.u8(..);
        let bytes: Vec<u8> = (0..rng.usize(..40)).map(|_| rng.u8(..) & mask).collect();
        each_coder!(rng, alphabet, |coder| {
            match coder.decode(&bytes.clone().into(), 50) {
                Ok(text) => assert!(text.len() <= 50),
                Err(error) => assert!(error.byte_offset().is_some()),
            }
            assert!(coder.decode_padded(&bytes, 9).ok().is_none_or(|text| text.len() == 9));
        });
    }
}

#[test]
fn impossible_copies_and_settings_are_named() {
    let coder = Lzss::new(2, 2..=4).unwrap();
    let refusal = |offset, len| {
        let mut tokens = vec![Token::Literal(b'a'); 3];
        tokens.push(Token::Copy(Match { offset, len }));
        coder.from_tokens(&tokens, 99).unwrap_err().to_string()
    };
    assert_eq!(refusal(3, 2), "a copy has the offset 3, but the window holds 2 (at token 3)");
    assert_eq!(refusal(1, 5), "a copy has the length 5, but the longest is 4 (at token 3)");
    assert_eq!(refusal(1, 1), "a copy has the length 1, but the shortest is 2 (at token 3)");

    let vast = [(0, 0), (1, usize::MAX / 2)].map(|(offset, len)| Triple { offset, len, next: 0 });
    let vast = Lz77::lzr().from_tokens(&vast, u64::MAX).unwrap_err();
    assert_eq!(vast.reason(), "the output does not fit in memory (at token 1)");

    let no_window = Lz77::new(0, 4).unwrap_err();
    assert_eq!(no_window.reason(), "the window must be from 1 to 1073741824, not 0");
    assert!(Lzss::new(8, std::ops::RangeInclusive::new(3, 2)).is_err() && Lzss::lzb(8, 0).is_err());
    let foreign = coder.alphabet(Alphabet::new(b"a").unwrap()).encode(b"aab").unwrap_err();
    assert_eq!((foreign.kind(), foreign.byte_offset()), (ErrorKind::InvalidInput, Some(2)));
}

#[test]
fn a_token_with_a_foreign_symbol_is_damage() {
    let alphabet = Alphabet::new(b"a").unwrap();
    let triples = [b'a', b'b'].map(|next| Triple { offset: 0, len: 0, next });
    let literals = [b'a', b'b'].map(Token::Literal);
    for result in [
        Lz77::default().alphabet(alphabet.clone()).from_tokens(&triples, 9),
        Lzss::default().alphabet(alphabet).from_tokens(&literals, 9),
    ] {
        let error = result.unwrap_err();
        assert_eq!(error.kind(), ErrorKind::InvalidData);
        assert_eq!(error.reason(), "'b' is not in the alphabet (at token 1)");
    }
}
