//! Run lengths of bit strings.

use std::iter::repeat_n;

use bitpress_samples::{Rng, noise};
use bitpress_transform::bit_runs::{Run, decode, encode, from_tokens, tokens};
use bitpress_transform::{BitString, ErrorKind};

fn bits(text: &str) -> BitString {
    text.parse().unwrap()
}

#[test]
fn the_textbook_examples_come_out_exactly() {
    let plain = bits("1111111 00 1 00000000000000000000 11111111111");
    assert_eq!(encode(&plain), bits("10011101010000101000001011"));
    assert_eq!(decode(&bits("00001101001001010"), 20).unwrap(), bits("00000000000001111011"));
}

#[test]
fn n_zeros_take_twice_the_logarithm_plus_two() {
    for n in (1..300usize).chain([1 << 16]) {
        let coded = encode(&repeat_n(false, n).collect());
        assert_eq!(coded.bit_len(), 2 * u64::from(n.ilog2()) + 2);
    }
}

#[test]
fn random_runs_are_found_and_round_trip() {
    let mut rng = Rng::with_seed(1);
    for round in 0..500 {
        let run = |at| Run { bit: at % 2 == 0, bit_len: 1 + (rng.u64(..200) >> rng.u32(..8)) };
        let runs: Vec<Run> = (round..round + round % 13).map(run).collect();
        let plain: BitString =
            runs.iter().flat_map(|run| repeat_n(run.bit, run.bit_len as usize)).collect();
        assert_eq!(tokens(&plain), runs);
        assert_eq!(from_tokens(&runs, plain.bit_len()).unwrap(), plain);
        assert_eq!(decode(&encode(&plain), plain.bit_len()).unwrap(), plain);
        if let Some(limit) = plain.bit_len().checked_sub(1) {
            let error = decode(&encode(&plain), limit).unwrap_err();
            assert_eq!(error.kind(), ErrorKind::LimitExceeded);
        }
    }
}

#[test]
fn bad_input_gives_an_error_or_keeps_the_limit() {
    assert_eq!(decode(&bits("1"), 9).unwrap_err().kind(), ErrorKind::UnexpectedEof);
    assert_eq!(decode(&vec![0; 20].into(), 9).unwrap_err().kind(), ErrorKind::InvalidData);
    for seed in 0..2000 {
        if let Ok(plain) = decode(&noise(seed as usize % 20, seed).into(), 300) {
            assert!(plain.bit_len() <= 300);
        }
    }
}
