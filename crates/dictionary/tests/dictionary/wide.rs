//! LZ78 for symbols wider than a byte.

use bitpress_dictionary::ErrorKind;
use bitpress_dictionary::lz78::{Lz78, WideLz78, WideToken};
use bitpress_samples::{self as samples, Rng};

#[test]
fn over_bytes_it_gives_the_bits_of_lz78() {
    let coder = WideLz78::new(0..=255).unwrap();
    for (name, text) in [0, 1, 3000].into_iter().flat_map(samples::all) {
        assert!(coder.encode(&text) == Lz78::default().encode(&text), "{name}");
    }
}

#[test]
fn any_alphabet_round_trips_and_keeps_the_limit() {
    let mut rng = Rng::with_seed(1);
    for alphabet_len in [1, 2, 257, 100_000] {
        let coder = WideLz78::new((0..alphabet_len).map(|id| id.to_string())).unwrap();
        let word = |_| (rng.u32(..alphabet_len) >> rng.u32(..17)).to_string();
        let text: Vec<String> = (0..4000).map(word).collect();
        let (bits, tokens) = (coder.encode(&text).unwrap(), coder.tokens(&text).unwrap());
        assert!(coder.decode(&bits, 4000).unwrap() == text);
        assert!(coder.from_tokens(&tokens, 4000).unwrap() == text);
        assert_eq!(coder.decode(&bits, 3999).unwrap_err().kind(), ErrorKind::LimitExceeded);
    }
}

#[test]
fn wrong_symbols_and_pieces_are_refused() {
    let coder = WideLz78::new(['α', 'β', 'γ']).unwrap();
    for (error, message) in [
        (
            WideLz78::new(['α', 'α']).unwrap_err(),
            "the alphabet's symbol at index 1 is listed twice",
        ),
        (coder.encode(&['α', 'δ']).unwrap_err(), "the symbol at index 1 is not in the alphabet"),
        (
            coder.from_tokens(&[WideToken { index: 1, symbol: 'α' }], 9).unwrap_err(),
            "piece 1 is not in the dictionary (at token 0)",
        ),
        (
            coder.decode(&"11".parse().unwrap(), 9).unwrap_err(),
            "a symbol is not in the alphabet (at byte 0)",
        ),
        (
            coder.decode(&"00 1".parse().unwrap(), 9).unwrap_err(),
            "the input ends inside a token (at byte 0)",
        ),
    ] {
        assert_eq!(error.to_string(), message);
    }
}
