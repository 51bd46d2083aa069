//! Both directions against the `bzip2` crate.

use std::io::{self, Read};

use bitpress_bzip2::{Level, Options, compress};
use bitpress_samples::{Rng, all, letters, mix, noise};

use crate::assert_decodes;

pub fn their_compress(plain: &[u8], level: u32) -> Vec<u8> {
    let mut packed = Vec::new();
    let level = bzip2::Compression::new(level);
    bzip2::read::BzEncoder::new(plain, level).read_to_end(&mut packed).unwrap();
    packed
}

pub fn their_decompress(packed: &[u8]) -> io::Result<Vec<u8>> {
    let mut plain = Vec::new();
    bzip2::read::MultiBzDecoder::new(packed).read_to_end(&mut plain).map(|_| plain)
}

fn check_ours(plain: &[u8], options: Options) -> Vec<u8> {
    let packed = compress(plain, options);
    assert!(their_decompress(&packed).unwrap() == plain, "{} bytes", plain.len());
    assert_decodes(&packed, plain);
    packed
}

#[test]
fn every_kind_of_input_goes_both_ways() {
    for (_, plain) in [0, 1, 2, 5, 49, 50, 51, 1000, 120_000].into_iter().flat_map(all) {
        check_ours(&plain, Level::FAST.into());
        assert_decodes(&their_compress(&plain, 1), &plain);
    }
}

#[test]
fn every_level_writes_its_digit_and_fills_its_blocks() {
    let plain = mix(950_000, 1);
    for level in 1..=9 {
        let options = Options::from(Level::new(level).unwrap());
        let packed = compress(&plain[..level as usize * 100_000 + 9000], options);
        assert_eq!(packed[3], b'0' + level as u8);
        assert!(plain.starts_with(&their_decompress(&packed).unwrap()));
    }
    assert_eq!((Level::new(0), Level::new(10)), (None, None));
    check_ours(&noise(900_001, 2), Level::BEST.into());
}

#[test]
fn a_run_may_straddle_the_end_of_a_block() {
    let front: Vec<u8> = (0..100_000).map(|at| (at % 251) as u8).collect();
    for room in 0..7 {
        for run_len in [3, 4, 5, 259, 260, 263] {
            let plain = [&front[room..], &vec![255; run_len], b"end"].concat();
            assert!(their_decompress(&compress(&plain, Level::FAST)).unwrap() == plain);
        }
    }
}

#[test]
fn small_random_inputs_go_both_ways() {
    let mut rng = Rng::with_seed(3);
    for seed in 0..300 {
        let plain = letters(rng.usize(..600), &noise(1 << rng.u32(..9), seed), seed);
        let packed = compress(&plain, Options::default().extreme(seed % 4 == 0));
        assert_eq!(their_decompress(&packed).unwrap(), plain);
        assert_eq!(bitpress_bzip2::decompress(&their_compress(&plain, 9)).unwrap(), plain);
    }
}

#[test]
fn threads_do_not_change_the_bytes() {
    let (plain, options) = (mix(750_000, 4), Options::from(Level::FAST));
    let packed = check_ours(&plain, options);
    for threads in [0, 2, 5] {
        assert!(compress(&plain, options.threads(threads)) == packed);
    }
}

#[test]
fn we_are_no_larger_than_bzip2_and_extreme_is_smaller_still() {
    for plain in [mix(600_000, 5), mix(60_000, 2)] {
        let usual = compress(&plain, Level::BEST).len();
        assert!(usual <= their_compress(&plain, 9).len());
        assert!(check_ours(&plain, Options::default().extreme(true)).len() < usual);
    }
}

#[test]
fn extreme_is_never_larger() {
    for (name, plain) in [10, 300, 2000, 9000].into_iter().flat_map(all) {
        let extreme = compress(&plain, Options::default().extreme(true));
        assert!(extreme.len() <= compress(&plain, Level::BEST).len(), "{name}");
    }
}
