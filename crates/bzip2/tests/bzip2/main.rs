//! The bzip2 format, against the `bzip2` crate and against streams that are built field by field.

mod archive;
mod contract;
mod craft;
mod files;
mod in_memory;
mod memory;
mod oracle;
mod rules;
mod streams;

use bitpress_bzip2::{DecodeOptions, Decoder, Error, WithOptions};
use bitpress_stream::contract::run;

/// Decodes in every mode, checks that they agree, and returns the output and how it ended.
fn decode_all_ways(packed: &[u8]) -> (Vec<u8>, Result<(), Error>) {
    let options = DecodeOptions::default();
    let decode = |options, input_step| {
        let (plain, end) = run(&mut Decoder::with_options(options), packed, input_step, 1 << 16);
        (plain, end.map(|consumed| assert_eq!(consumed, packed.len())))
    };
    let first = decode(options, usize::MAX);
    for (options, input_step) in
        [(options.threads(3), usize::MAX), (options.threads(2), 1001), (options.small(true), 77)]
    {
        let other = decode(options, input_step);
        assert_eq!(other.1, first.1, "{options:?}");
        assert!(other.0 == first.0, "{options:?} gives other bytes");
    }
    first
}

fn assert_decodes(packed: &[u8], expected: &[u8]) {
    let (plain, end) = decode_all_ways(packed);
    assert_eq!(end, Ok(()));
    assert!(plain == expected, "wrong bytes");
}
