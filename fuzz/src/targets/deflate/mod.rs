//! gzip, zlib and raw DEFLATE, with flate2 as the oracle.

pub mod archive;
mod fields;

use std::io::Read;

use bitpress_deflate::{Level, WithOptions, gzip, raw, zlib};
use flate2::{Compression, Decompress, FlushDecompress, Status, read};

use crate::case::Case;
use crate::{damage, drive, plain, record};

/// The three frames have the same functions, under types of their own.
macro_rules! check_decoder {
    ($case:ident, $frame:ident, $packed:ident, $oracle:expr) => {{
        let (max_output, one_stream) = ($case.max_output(), !$case.one_in(3));
        let options =
            $frame::DecodeOptions::default().max_output(max_output).one_stream(one_stream);
        record::input(&$packed, &options);
        let decoders = [options.clone(), options].map($frame::Decoder::with_options);
        let ours = drive::decode_both_ways($case, decoders, &$packed, max_output);
        if one_stream {
            let (theirs, end) = their_stream($oracle, &$packed, max_output as usize);
            ours.assert_matches(&theirs, end);
        }
    }};
}

macro_rules! check_encoder {
    ($case:ident, $frame:ident, $plain:ident, $options:expr, $decode_options:expr) => {{
        let options =
            $options.level(level($case)).extreme($plain.len() < 20_000 && $case.one_in(5));
        let options = [options.clone(), options.threads($case.threads())];
        record::input(&$plain, &options);
        let packed = drive::encode($case, options.map($frame::Encoder::with_options), &$plain);
        let decoder = $frame::Decoder::with_options($decode_options);
        drive::assert_decodes($case, decoder, &packed, &$plain);
        packed
    }};
}

pub fn damaged_gzip(case: &mut Case) {
    let packed = case.coded(|case| {
        let mut packed = Vec::new();
        for _ in 0..case.pick(&[1, 1, 3]) {
            let options = gzip::Options::from(level(case)).header(header(case));
            packed.extend(gzip::compress(&plain::up_to(case, 50_000), options));
        }
        damage::mangled(case, packed)
    });
    check_decoder!(case, gzip, packed, Decompress::new_gzip(15));
}

pub fn damaged_zlib(case: &mut Case) {
    let packed = case.coded(|case| {
        let packed = zlib::compress(&plain::up_to(case, 50_000), level(case));
        damage::mangled(case, packed)
    });
    check_decoder!(case, zlib, packed, Decompress::new(true));
}

pub fn damaged_raw(case: &mut Case) {
    let packed = case.coded(|case| {
        let mut packed = Vec::new();
        match case.u8(..4) {
            0 => packed = raw::compress(&plain::up_to(case, 300_000), level(case)),
            1 => {
                let (plain, level) = (plain::up_to(case, 50_000), Compression::new(case.u32(..=9)));
                read::DeflateEncoder::new(&plain[..], level).read_to_end(&mut packed).unwrap();
            }
            _ => packed = fields::stream(case),
        }
        if !case.one_in(3) {
            damage::mangle(case, &mut packed);
        }
        packed
    });
    check_decoder!(case, raw, packed, Decompress::new(false));
}

pub fn round_trip(case: &mut Case) {
    let len = match case.u8(..60) {
        0 if case.is_large() => case.usize(..1_600_000),
        1 if case.is_large() => case.near(512 << 10),
        _ => case.len(200_000),
    };
    // One text is cut in two, so that the dictionary has something to offer.
    let dictionary_len = if case.one_in(4) { case.len(70_000) } else { 0 };
    let text = plain::of_len(case, dictionary_len + len);
    let (dictionary, plain) = text.split_at(dictionary_len);
    let (packed, oracle) = match case.u8(..3) {
        0 => {
            let options = gzip::Options::default().header(header(case));
            (
                check_encoder!(case, gzip, plain, options, Default::default()),
                Decompress::new_gzip(15),
            )
        }
        1 => {
            let options = zlib::Options::default().dictionary(dictionary);
            let decode_options = zlib::DecodeOptions::default().dictionary(dictionary);
            (check_encoder!(case, zlib, plain, options, decode_options), Decompress::new(true))
        }
        _ => {
            let options = raw::Options::default().dictionary(dictionary);
            let decode_options = raw::DecodeOptions::default().dictionary(dictionary);
            (check_encoder!(case, raw, plain, options, decode_options), Decompress::new(false))
        }
    };
    if dictionary.is_empty() {
        let (theirs, end) = their_stream(oracle, &packed, len);
        assert!(end == Ok(packed.len()) && theirs == plain, "the oracle disagrees: {end:?}");
    }
}

fn level(case: &mut Case) -> Level {
    Level::new(case.u32(..=9)).unwrap()
}

fn header(case: &mut Case) -> gzip::Header {
    let mut header =
        gzip::Header::default().with_mtime(case.wild() as u32).with_crc(case.one_in(3));
    let setters: [fn(_, Vec<u8>) -> _; 3] =
        [gzip::Header::with_name, gzip::Header::with_comment, gzip::Header::with_extra];
    for set in setters {
        if case.one_in(3) {
            let max_len = case.pick(&[20, 20, 20, 70_000]);
            let field = plain::up_to(case, max_len).iter().map(|&byte| byte.max(1)).collect();
            header = set(header.clone(), field).unwrap_or(header);
        }
    }
    header
}

/// What flate2 makes of the first stream: its output, and its length or what is wrong with it.
fn their_stream(
    mut decoder: Decompress,
    packed: &[u8],
    max_output: usize,
) -> (Vec<u8>, Result<usize, String>) {
    let mut plain = Vec::new();
    let end = loop {
        plain.reserve(1 << 16);
        let rest = &packed[decoder.total_in() as usize..];
        match decoder.decompress_vec(rest, &mut plain, FlushDecompress::None) {
            Ok(Status::StreamEnd) => break Ok(decoder.total_in() as usize),
            Ok(_) if plain.len() > max_output => break Err("over the limit".into()),
            Ok(_) if plain.len() < plain.capacity() => break Err("cut short".into()),
            Ok(_) => {}
            Err(error) => break Err(error.to_string()),
        }
    };
    (plain, end)
}
