//! LZRW1, LZFG and LZJ, against slow versions that keep no table, tree or trie.

use std::collections::BTreeMap;

use bitpress_dictionary::internal::lzfg_steps;
use bitpress_dictionary::lzfg::{self, Lzfg};
use bitpress_dictionary::lzj::Lzj;
use bitpress_dictionary::lzrw::{Lzrw, Match, Token};
use bitpress_dictionary::{Alphabet, ErrorKind};
use bitpress_samples::{self as samples, Rng};

fn small_texts() -> impl Iterator<Item = (Rng, Alphabet, Vec<u8>)> {
    (0..300).map(|seed| {
        let mut rng = Rng::with_seed(seed);
        let symbols = &b"edcba"[..rng.usize(1..=5)];
        let text = samples::letters(rng.usize(..300), symbols, seed);
        (rng, Alphabet::new(symbols).unwrap(), text)
    })
}

fn agreement(text: &[u8], from: usize, at: usize) -> usize {
    text[at..].iter().zip(&text[from..]).take_while(|(a, b)| a == b).count()
}

macro_rules! assert_round_trips {
    ($coder:expr, $text:expr) => {{
        let (coder, text) = ($coder, &$text[..]);
        let (bits, len) = (coder.encode(text).unwrap(), text.len() as u64);
        assert!(coder.from_tokens(&coder.tokens(text).unwrap(), len).unwrap() == text);
        assert!(coder.decode(&bits, len).unwrap() == text);
        assert!(coder.decode_padded(bits.as_bytes(), len).unwrap() == text);
        if len > 0 {
            assert_eq!(coder.decode(&bits, len - 1).unwrap_err().kind(), ErrorKind::LimitExceeded);
        }
    }};
}

#[test]
fn every_kind_of_data_comes_back() {
    for (_, text) in [0, 1, 3, 30_000].into_iter().flat_map(samples::all) {
        assert_round_trips!(Lzrw::default(), text);
        assert_round_trips!(Lzfg::default(), text);
        assert_round_trips!(Lzj::default(), text);
    }
}

#[test]
fn lzrw_copies_all_that_it_can_from_the_start_of_an_earlier_token() {
    for (_, alphabet, text) in small_texts() {
        let coder = Lzrw::default().alphabet(alphabet);
        let (mut starts, mut at) = (Vec::new(), 0);
        for token in coder.tokens(&text).unwrap() {
            if let Token::Copy(Match { offset, len }) = token {
                let is_alike = |from: &&usize| agreement(&text, **from, at) >= 3;
                assert_eq!(starts.iter().rfind(is_alike), Some(&(at - offset)));
                assert_eq!(len, agreement(&text, at - offset, at).min(16));
            }
            starts.push(at);
            at += token.byte_len();
        }
        assert_round_trips!(coder, text);
    }
}

#[test]
fn lzrw_packs_whole_bytes_and_reaches_4095_back() {
    assert_eq!(Lzrw::default().encode(b"abababab!").unwrap().as_bytes(), b"\x04\0ab\x05\x02!");
    for (gap, last) in
        [(4092, Token::Copy(Match { offset: 4095, len: 3 })), (4093, Token::Literal(b'z'))]
    {
        let text = [&b"xyz"[..], &vec![0; gap], b"xyz"].concat();
        assert_eq!(Lzrw::default().tokens(&text).unwrap().last(), Some(&last));
        assert_round_trips!(Lzrw::default(), text);
    }
    let short = Lzrw::default().decode_padded(b"\x02\0a\x01\x01", 3).unwrap_err();
    assert_eq!(short.to_string(), "a copy has the length 2, but the shortest is 3 (at byte 3)");
}

#[test]
fn lzfg_takes_the_longest_match_from_the_starts_in_its_window() {
    for (mut rng, alphabet, text) in small_texts() {
        let window = rng.usize(1..40);
        let coder = Lzfg::new(window).unwrap().alphabet(alphabet);
        let tokens = coder.tokens(&text).unwrap();
        let (mut starts, mut at) = (Vec::new(), 0);
        for (token, (len, _)) in tokens.iter().zip(lzfg_steps(&coder, &tokens).unwrap()) {
            let lens = Vec::from_iter(
                starts.iter().rev().take(window).map(|&from| agreement(&text, from, at)),
            );
            assert_eq!(len, lens.iter().copied().max().unwrap_or(0).max(1));
            let sources = Vec::from_iter((1..).zip(lens).filter(|it| it.1 == len).map(|it| it.0));
            match *token {
                lzfg::Token::Literal(_) => assert_eq!(len, 1),
                lzfg::Token::Leaf { age, .. } => assert_eq!(sources, [age]),
                lzfg::Token::Node { .. } => assert!(sources.len() > 1),
            }
            starts.push(at);
            at += len;
        }
        assert_round_trips!(coder, text);
    }
}

#[test]
fn lzfg_packs_its_fields_as_documented_and_refuses_points_off_the_tree() {
    let coder = Lzfg::default().alphabet(Alphabet::new(b"abc").unwrap());
    // Two literals, 3 down the leaf of age 2, a literal, 1 up the arc of 3 into the only node.
    let bits = "0 10 010 00 01   0 0101 1   0 10 1 10   1 10";
    assert_eq!(coder.encode(b"abababcaba").unwrap(), bits.parse().unwrap());
    for (token, cause) in [
        (lzfg::Token::Node { node: 0, up: 0 }, "the tree has no node 0"),
        (lzfg::Token::Leaf { age: 2, down: 1 }, "a leaf has the age 2, but the window holds 1"),
        (lzfg::Token::Leaf { age: 1, down: 0 }, "a copy goes 0 down the arc of a leaf"),
    ] {
        let error = coder.from_tokens(&[lzfg::Token::Literal(b'a'), token], 9).unwrap_err();
        assert_eq!(error.to_string(), format!("{cause} (at token 1)"));
    }
}

/// The dictionary is a map from each string to its number and its count.
fn slow_lzj(text: &[u8], symbols: &[u8], max_len: usize, capacity: usize) -> Vec<u32> {
    let mut strings = BTreeMap::from_iter(symbols.chunks(1).zip((0..).map(|code| (code, 1))));
    let (mut tokens, mut at, mut pruned_at) = (Vec::new(), 0, 0);
    while at < text.len() {
        let len =
            (1..=text.len() - at).rfind(|&len| strings.contains_key(&text[at..at + len])).unwrap();
        tokens.push(strings[&text[at..at + len]].0);
        for end in at + 1..=at + len {
            for string in (2..=max_len.min(end - pruned_at)).map(|len| &text[end - len..end]) {
                let free =
                    (0..capacity as u32).find(|&code| strings.values().all(|it| it.0 != code));
                match (strings.get_mut(string), free) {
                    (Some(known), _) => known.1 += 1,
                    (None, Some(code)) => _ = strings.insert(string, (code, 1)),
                    (None, None) => {}
                }
            }
        }
        at += len;
        if strings.len() == capacity {
            strings.values_mut().for_each(|known| known.1 /= 2);
            strings.retain(|string, known| string.len() == 1 || known.1 > 0);
            pruned_at = at;
        }
    }
    tokens
}

#[test]
fn lzj_learns_every_short_string_and_prunes_the_rare() {
    for (mut rng, alphabet, text) in small_texts() {
        let (max_len, code_bits) = (rng.usize(1..7), alphabet.index_bits().max(1) + rng.u32(..4));
        let expected = slow_lzj(&text, alphabet.symbols(), max_len, 1 << code_bits);
        let coder = Lzj::default().alphabet(alphabet).max_len(max_len).code_bits(code_bits);
        assert_eq!(coder.tokens(&text).unwrap(), expected);
        assert_round_trips!(coder, text);
    }
}

#[test]
fn settings_out_of_range_are_refused() {
    for coder in [
        Lzj::default().max_len(0),
        Lzj::default().max_len(33),
        Lzj::default().code_bits(7),
        Lzj::default().code_bits(25),
    ] {
        assert_eq!(coder.encode(b"").unwrap_err().kind(), ErrorKind::InvalidInput);
    }
    assert!(Lzfg::new(0).is_err() && Lzfg::new((1 << 24) + 1).is_err());
}
