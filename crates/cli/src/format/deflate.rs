//! DEFLATE in its three frames: gzip, zlib and none.

use bitpress_deflate::{Level, gzip, raw, zlib};
use bitpress_stream::WithOptions;

use super::{Format, Settings, flags};
use crate::failure::Failure;

pub const FORMATS: &[Format] = &[GZIP, ZLIB, RAW];

/// A format of this family, with the codecs of `$module`.
macro_rules! with_codecs_of {
    ($module:ident, $($field:ident: $value:expr,)*) => {
        Format {
            $($field: $value,)*
            implied_by: None,
            encode_flags: &[flags::level, flags::extreme],
            decode_flags: &[],
            encoder: |settings| {
                let options = $module::Options::from(level(settings)?).threads(settings.threads);
                let options = options.extreme(settings.is_given("extreme"));
                Ok(Box::new($module::Encoder::with_options(options)))
            },
            decoder: |settings| {
                let max_output = settings.max_output.unwrap_or(u64::MAX);
                let options = $module::DecodeOptions::default().max_output(max_output);
                Ok(Box::new($module::Decoder::with_options(options)))
            },
        }
    };
}

pub const GZIP: Format = with_codecs_of!(
    gzip,
    name: "gzip",
    about: "LZ77 and Huffman, compressed on all cores (.gz)",
    suffixes: &[(".gz", ""), (".tgz", ".tar"), (".bgz", "")],
    magic: b"\x1f\x8b",
    concatenates: true,
    allows_padding: true,
);

const ZLIB: Format = with_codecs_of!(
    zlib,
    name: "zlib",
    about: "The same in the frame that PNG, PDF and git use (.zlib)",
    suffixes: &[(".zlib", ""), (".zz", "")],
    magic: b"",
    concatenates: false,
    allows_padding: false,
);

const RAW: Format = with_codecs_of!(
    raw,
    name: "deflate",
    about: "The same with no frame and no checksum (.deflate)",
    suffixes: &[(".deflate", "")],
    magic: b"",
    concatenates: false,
    allows_padding: false,
);

fn level(settings: &Settings) -> Result<Level, Failure> {
    let level = settings.value("level").map_or(Some(Level::default()), Level::new);
    level.ok_or_else(|| Failure::usage("the levels of gzip, zlib and deflate are 0 to 9"))
}
