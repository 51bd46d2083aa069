//! The tables of the LZW dialects are refused in turn.

use bitpress_dictionary::Error;
use bitpress_dictionary::dialect::{Dialect, compress, decompress};
use bitpress_samples::memory::starve;

#[test]
fn a_refusal_of_memory_is_reported_as_that() {
    let check = |expected: &[u8], result: Result<Vec<u8>, Error>| {
        assert!(result.map_or_else(|error| error.is_out_of_memory(), |it| it == expected));
    };
    let packed = compress(b"abab", Dialect::Z).unwrap();
    assert_eq!(starve(|| compress(b"abab", Dialect::Z), |result| check(&packed, result)), 1);
    assert_eq!(starve(|| decompress(&packed), |result| check(b"abab", result)), 3);
}
