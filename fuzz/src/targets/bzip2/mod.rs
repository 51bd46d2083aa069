//! bzip2, with the `bzip2` crate as the oracle.

pub mod archive;
#[allow(dead_code)]
#[path = "../../../../crates/bzip2/tests/bzip2/craft.rs"]
mod craft;
mod fields;
#[path = "../../../../crates/bzip2/tests/bzip2/in_memory.rs"]
mod in_memory;

use std::io::Read;

use bitpress_bzip2::{DecodeOptions, Decoder, Encoder, Level, Options, WithOptions, compress};
use bzip2::read::{BzEncoder, MultiBzDecoder};
use bzip2::{Compression, Decompress, Status};

use crate::case::Case;
use crate::{damage, drive, plain, record};

pub fn damaged(case: &mut Case) {
    let packed = case.coded(damaged_streams);
    check_decoder(case, &packed);
}

fn damaged_streams(case: &mut Case) -> Vec<u8> {
    let mut packed = Vec::new();
    for _ in 0..case.pick(&[1, 1, 2, 4]) {
        let max_len = if case.affords(10) { 350_000 } else { 20_000 };
        let (plain, level) = (plain::up_to(case, max_len), level(case));
        if case.one_in(4) && plain.len() < 5000 {
            let level = Compression::new(level.get());
            BzEncoder::new(&plain[..], level).read_to_end(&mut packed).unwrap();
        } else {
            packed.extend(compress(&plain, level));
        }
    }
    damage::mangle(case, &mut packed);
    packed
}

pub fn forged(case: &mut Case) {
    let packed = case.coded(forged_streams);
    check_decoder(case, &packed);
}

fn forged_streams(case: &mut Case) -> Vec<u8> {
    let mut packed = Vec::new();
    for _ in 0..case.pick(&[1, 1, 1, 3]) {
        let level = level(case).get() as u8;
        let blocks: Vec<_> = (0..case.pick(&[1, 1, 2, 5])).map(|_| fields::block(case)).collect();
        packed.extend(craft::stream(level, &blocks));
    }
    if case.one_in(8) {
        damage::mangle(case, &mut packed);
    }
    packed
}

pub fn round_trip(case: &mut Case) {
    let level = level(case);
    let block_len = 100_000 * level.get() as usize;
    let plain = if case.affords(20) {
        let lens = [case.usize(..(3 * block_len).min(1_200_000)), case.near(block_len)];
        let len = case.pick(&lens);
        plain::of_len(case, len)
    } else {
        plain::up_to(case, 150_000)
    };
    let options = Options::from(level).extreme(plain.len() < 50_000 && case.one_in(4));
    let options = [options, options.threads(case.threads())];
    record::input(&plain, options);
    let packed = drive::encode(case, options.map(Encoder::with_options), &plain);

    let mut theirs = Vec::new();
    MultiBzDecoder::new(&packed[..]).read_to_end(&mut theirs).unwrap();
    assert!(theirs == plain, "the oracle reads other bytes");
    let options = any_mode(case, DecodeOptions::default());
    drive::assert_decodes(case, Decoder::with_options(options), &packed, &plain);
}

pub fn between_files(case: &mut Case) {
    let parts: Vec<_> = (0..case.usize(1..6)).map(|_| plain::up_to(case, 250_000)).collect();
    let (plain, options) = (parts.concat(), Options::from(Level::FAST).threads(case.usize(2..5)));
    let bad = if case.one_in(3) {
        [1 << 20, 1 << 19].map(|end| case.u64(..case.cap(end) as u64)).into()
    } else {
        in_memory::SOUND
    };
    record::input(&plain, (options, bad));
    let (mut packed, end, _) = in_memory::code(&mut Encoder::new(options), &plain, bad);
    assert!(end.is_ok() && packed == compress(&plain, Level::FAST), "a stream has other bytes");

    packed.extend(compress(&parts[0], level(case)));
    let packed = damage::mangled(case, packed);
    let options = DecodeOptions::default().max_output(case.max_output());
    record::input(&packed, (options, bad));
    let [stream, files] = [options, options.threads(case.usize(2..5))]
        .map(|options| in_memory::code(&mut Decoder::with_options(options), &packed, bad));
    assert!((stream.0, stream.1) == (files.0, files.1), "a stream ends in another way");
}

/// Mostly the lowest, at which short inputs have several blocks.
fn level(case: &mut Case) -> Level {
    Level::new(if case.one_in(4) { case.u32(1..=9) } else { 1 }).unwrap()
}

/// `options`, with settings that must not change the outcome.
fn any_mode(case: &mut Case, options: DecodeOptions) -> DecodeOptions {
    options.threads(case.threads()).small(case.one_in(6))
}

fn check_decoder(case: &mut Case, packed: &[u8]) {
    let (max_output, one_stream) = (case.max_output(), case.one_in(4));
    let options = DecodeOptions::default().max_output(max_output).one_stream(one_stream);
    let options = [options, any_mode(case, options)];
    record::input(packed, options);
    let ours =
        drive::decode_both_ways(case, options.map(Decoder::with_options), packed, max_output);

    let (mut theirs, mut consumed) = (Vec::new(), 0);
    let end = loop {
        match their_stream(&packed[consumed..], &mut theirs, max_output as usize) {
            Ok(len) if one_stream || consumed + len == packed.len() => break Ok(consumed + len),
            Ok(len) => consumed += len,
            // As in the bzip2 command, what follows a stream is ignored unless it starts like one.
            Err(Some(bzip2::Error::DataMagic)) if consumed > 0 => break Ok(packed.len()),
            Err(error) => break Err(format!("{error:?}")),
        }
    };
    ours.assert_matches(&theirs, end);
}

/// Appends what libbz2 makes of the first stream, which includes a block whose CRC is wrong, and
/// returns the stream's length. There is no error to name if it is cut, or passes `max_output`.
fn their_stream(
    packed: &[u8],
    plain: &mut Vec<u8>,
    max_output: usize,
) -> Result<usize, Option<bzip2::Error>> {
    let mut decoder = Decompress::new(false);
    while plain.len() <= max_output {
        plain.reserve(1 << 16);
        match decoder.decompress_vec(&packed[decoder.total_in() as usize..], plain)? {
            Status::StreamEnd => return Ok(decoder.total_in() as usize),
            _ if plain.len() < plain.capacity() => break,
            _ => {}
        }
    }
    Err(None)
}
