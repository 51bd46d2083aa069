//! BGZF, and the decoder that it shares with gzip: nothing but a header's extra field tells them
//! apart, so each reads both.

use bitpress_deflate::archive::{DecodeOptions, Decoder};
use bitpress_deflate::{Level, bgzf};
use bitpress_stream::{Codec, Error, WithOptions};

use crate::format::{Row, Signature};
use crate::options::Options;
use crate::setting::{EXTREME, Kind, LEVEL, Setting};

pub const BGZF: Row = Row {
    name: "bgzf",
    aliases: &["bgz", "bgzip"],
    about: "gzip in small blocks, as bgzip writes it; read on all cores too (.bgz)",
    suffixes: &[(".bgz", ""), (".bgzf", "")],
    signature: Signature::Magic(&[b"\x1f\x8b"]),
    concatenates: true,
    allows_padding: true,
    implied_by: None,
    encode_settings: &[LEVEL, EXTREME],
    decode_settings: &[NO_END_BLOCK],
    encoder,
    decoder: |options| Ok(Box::new(gzip_decoder(options)?)),
};

const NO_END_BLOCK: Setting = Setting {
    name: "no-end-block",
    letter: None,
    kind: Kind::Switch,
    help: "For BGZF: do not take a file that lacks its end block for a cut one",
};

fn encoder(options: &Options) -> Result<Box<dyn Codec + Send>, Error> {
    let level = options.level(Level::new, "the levels of bgzf are 0 to 9")?;
    let own = bgzf::Options::from(level.unwrap_or_default()).extreme(options.is_on(&EXTREME)?);
    Ok(Box::new(bgzf::Encoder::new(own.threads(options.threads))))
}

/// The decoder as its own type, for a caller that needs more of it than a `Codec`.
///
/// # Errors
/// `InvalidInput` for a wrong option.
pub fn gzip_decoder(options: &Options) -> Result<Decoder, Error> {
    let decoder = Decoder::with_options(gzip_decode_options(options)?);
    Ok(options.index.iter().cloned().fold(decoder, Decoder::with_index))
}

pub fn gzip_decode_options(options: &Options) -> Result<DecodeOptions, Error> {
    let own = DecodeOptions::default().threads(options.threads).max_output(options.max_output);
    Ok(own.require_bgzf_end(!options.is_on(&NO_END_BLOCK)?))
}
