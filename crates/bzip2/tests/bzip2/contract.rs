//! The streaming contract.

use bitpress_bzip2::{DecodeOptions, Decoder, Encoder, Level, Options, WithOptions};
use bitpress_samples::{markup, runs};
use bitpress_stream::contract::Contract;

fn check(threads: usize, decoding: DecodeOptions, plain: &[u8]) {
    let decoding = decoding.threads(threads);
    let contract = Contract {
        encoder: &|| Box::new(Encoder::with_options(Options::from(Level::FAST).threads(threads))),
        decoder: &|limit| Box::new(Decoder::with_options(decoding.max_output(limit))),
        notices_cuts: true,
        notices_damage: true,
        concatenates: true,
        flushes: true,
    };
    contract.check(plain);
}

#[test]
fn short_inputs_keep_the_contract() {
    for plain in [&b""[..], b"x", &runs(3000, 1), &markup(3000, 1)] {
        check(1, DecodeOptions::default(), plain);
        check(3, DecodeOptions::default(), plain);
        check(1, DecodeOptions::default().small(true), plain);
    }
}

#[test]
fn several_blocks_keep_the_contract_on_one_thread() {
    check(1, DecodeOptions::default(), &markup(110_000, 2));
}

#[test]
fn several_blocks_keep_the_contract_on_threads() {
    check(2, DecodeOptions::default(), &markup(210_000, 3));
}
