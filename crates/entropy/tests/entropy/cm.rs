//! The context-mixing coder.

use bitpress_entropy::{ErrorKind, cm, measure};
use bitpress_samples::{self as samples, Rng};

use crate::properties::check_bad_input;

#[test]
fn every_kind_of_text_round_trips() {
    let mut rng = Rng::with_seed(1);
    let few_symbols = |len| samples::letters(len, &samples::noise(1 + len % 5, rng.u64(..)), 2);
    let edges = [vec![0], vec![1], vec![0, 1, 2, 0, 0], vec![255; 9], Vec::from_iter(0..=255)];
    let kinds = samples::all(9000).into_iter().map(|(_, text)| text);
    for text in (1..60).map(few_symbols).chain(edges).chain(kinds) {
        let (packed, len) = (cm::encode(&text), text.len() as u64);
        assert_eq!(cm::decode(&packed, len).unwrap(), text);
        assert_eq!(cm::decode(&packed, len - 1).unwrap_err().kind(), ErrorKind::LimitExceeded);
        assert!(cm::decode(&packed[..packed.len() - 1], len) != Ok(text));
        assert!(cm::decode(&[&packed[..], &[0]].concat(), len).is_err());
        check_bad_input(&packed, cm::decode);
    }
    assert_eq!(cm::decode(&cm::encode(b""), 0).unwrap(), b"");
    assert_eq!(cm::decode(b"", u64::MAX).unwrap_err().kind(), ErrorKind::UnexpectedEof);
}

#[test]
fn it_comes_close_to_the_entropy_of_each_stretch() {
    // Like a BWT column: stretches that each use a few bytes of their own.
    let stretch = |seed| samples::letters(5000, &samples::noise(4, seed), seed);
    let clusters = (0..20).map(stretch).collect();
    for (stretches, slack) in [(clusters, 1.05), (vec![samples::noise(100_000, 1)], 1.02)] {
        let bits: f64 = stretches.iter().map(|s| measure::entropy(s) * s.len() as f64).sum();
        let packed_bits = 8.0 * cm::encode(&stretches.concat()).len() as f64;
        assert!(packed_bits < slack * bits, "{packed_bits} bits for {bits}");
    }
    assert!(cm::encode(&vec![7; 1 << 20]).len() < 100);
}
