//! The dialects of LZW: `.Z` files, and the bare code streams of GIF, TIFF and PDF.

use bitpress_dictionary::WithOptions;
use bitpress_dictionary::dialect::{DecodeOptions, Decoder, Dialect, Encoder};
use bitpress_stream::Codec;
use clap::{Arg, ArgAction, value_parser};

use super::{Format, Settings};
use crate::failure::Failure;

pub const FORMATS: &[Format] = &[Z, GIF, TIFF, PDF];

const Z: Format = Format {
    name: "z",
    about: "Unix compress (.Z); a cut file cannot be detected",
    suffixes: &[(".Z", ""), (".taZ", ".tar")],
    magic: b"\x1f\x9d",
    concatenates: false,
    allows_padding: false,
    implied_by: None,
    encode_flags: &[max_bits],
    decode_flags: &[strict_9_bits],
    encoder: |settings| encoder(z(settings)?),
    decoder: |settings| decoder(z(settings)?, settings),
};

const GIF: Format = Format {
    name: "gif-lzw",
    about: "The bare code stream of a GIF image",
    suffixes: &[(".gif-lzw", "")],
    encode_flags: &[min_code_size_to_write],
    decode_flags: &[min_code_size, size],
    encoder: |settings| encoder(gif(settings)?),
    decoder: |settings| decoder(gif(settings)?, settings),
    ..TIFF
};

const TIFF: Format = Format {
    name: "tiff-lzw",
    about: "The bare code stream of a TIFF strip",
    suffixes: &[(".tiff-lzw", "")],
    magic: b"",
    encode_flags: &[],
    decode_flags: &[size],
    encoder: |_| encoder(Dialect::TIFF),
    decoder: |settings| decoder(Dialect::TIFF, settings),
    ..Z
};

const PDF: Format = Format {
    name: "pdf-lzw",
    about: "The bare code stream of a PDF object",
    suffixes: &[(".pdf-lzw", "")],
    encode_flags: &[early_change],
    decode_flags: &[early_change, size],
    encoder: |settings| encoder(pdf(settings)),
    decoder: |settings| decoder(pdf(settings), settings),
    ..TIFF
};

fn z(settings: &Settings) -> Result<Dialect, Failure> {
    if settings.is_given("strict-9-bits") {
        return Ok(Dialect::Z_STRICT_9_BITS);
    }
    settings.value("max-bits").map_or(Ok(Dialect::Z), Dialect::z).map_err(Failure::usage)
}

fn gif(settings: &Settings) -> Result<Dialect, Failure> {
    settings.value("min-code-size").map_or(Ok(Dialect::GIF), Dialect::gif).map_err(Failure::usage)
}

fn pdf(settings: &Settings) -> Dialect {
    Dialect::pdf(settings.value("early-change") != Some(0u32))
}

fn encoder(dialect: Dialect) -> Result<Box<dyn Codec>, Failure> {
    Ok(Box::new(Encoder::with_options(dialect.into())))
}

fn decoder(dialect: Dialect, settings: &Settings) -> Result<Box<dyn Codec>, Failure> {
    let options = DecodeOptions::from(dialect).max_output(settings.max_output.unwrap_or(u64::MAX));
    let options = settings.value("size").map_or(options, |size| options.expected_len(size));
    Ok(Box::new(Decoder::with_options(options)))
}

fn number(name: &'static str, range: std::ops::RangeInclusive<i64>) -> Arg {
    Arg::new(name).long(name).value_name("N").value_parser(value_parser!(u32).range(range))
}

fn max_bits() -> Arg {
    number("max-bits", 9..=16).help("For z: the widest code, from 9 to 16 [default: 16]")
}

fn strict_9_bits() -> Arg {
    Arg::new("strict-9-bits")
        .long("strict-9-bits")
        .action(ArgAction::SetTrue)
        .help("For z: the codes of a 9-bit file do not grow to 10 bits")
}

fn min_code_size() -> Arg {
    number("min-code-size", 1..=11).help("For gif-lzw: the bits of a pixel, 1 to 11 [default: 8]")
}

fn min_code_size_to_write() -> Arg {
    number("min-code-size", 2..=8).help("For gif-lzw: the bits of a pixel, 2 to 8 [default: 8]")
}

fn early_change() -> Arg {
    number("early-change", 0..=1)
        .value_name("0|1")
        .help("For pdf-lzw: whether codes grow one code early [default: 1]")
}

fn size() -> Arg {
    Arg::new("size")
        .long("size")
        .value_name("SIZE")
        .value_parser(crate::size::parse)
        .help("For bare LZW streams: stop after SIZE bytes, and fail if there are fewer")
}
