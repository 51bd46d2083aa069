//! The bzip2 format.

use bitpress_bzip2::{DecodeOptions, Decoder, Encoder, Level, Options};
use bitpress_stream::{Codec, WithOptions};

use super::{Format, Settings, flags};
use crate::failure::Failure;

pub const FORMATS: &[Format] = &[BZIP2];

pub const BZIP2: Format = Format {
    name: "bzip2",
    about: "Block sorting, on all cores (.bz2)",
    suffixes: &[(".bz2", ""), (".bz", ""), (".tbz2", ".tar"), (".tbz", ".tar")],
    magic: b"BZh",
    concatenates: true,
    allows_padding: false,
    implied_by: None,
    encode_flags: &[flags::level, flags::extreme],
    decode_flags: &[],
    encoder,
    decoder,
};

fn encoder(settings: &Settings) -> Result<Box<dyn Codec>, Failure> {
    let level = settings.value("level").map_or(Some(Level::BEST), Level::new);
    let level = level.ok_or_else(|| Failure::usage("the levels of bzip2 are 1 to 9"))?;
    let options = Options::default().level(level).extreme(settings.is_given("extreme"));
    Ok(Box::new(Encoder::with_options(options.threads(settings.threads))))
}

fn decoder(settings: &Settings) -> Result<Box<dyn Codec>, Failure> {
    let options = DecodeOptions::default().max_output(settings.max_output.unwrap_or(u64::MAX));
    Ok(Box::new(Decoder::with_options(options.threads(settings.threads))))
}
