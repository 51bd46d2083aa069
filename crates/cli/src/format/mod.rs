//! The table of formats.
//!
//! Each family has a file that lists its [`Format`]s, with their flags, and a line in
//! [`FAMILIES`]. The commands know no format by name.

mod bp;
pub mod bzip2;
pub mod deflate;
mod flags;
mod lzw;
mod recognise;

use bitpress_stream::Codec;
use clap::Arg;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};

pub use flags::{DecodeFlags, EncodeFlags, Settings};
pub use recognise::recognise;

use crate::failure::Failure;
use crate::files::names::Suffix;

/// In the order of the help. The first format is the default for writing.
#[rustfmt::skip]
const FAMILIES: &[&[Format]] = &[
    bzip2::FORMATS,
    deflate::FORMATS,
    lzw::FORMATS,
    bp::FORMATS,
];

/// Declares a flag. Formats that share a flag name the same function.
pub type Flag = fn() -> Arg;
/// Makes an encoder or a decoder.
pub type MakeCodec = fn(&Settings) -> Result<Box<dyn Codec>, Failure>;

/// All that the commands know of a format.
pub struct Format {
    /// The value of `--format`.
    pub name: &'static str,
    /// A few words for the help.
    pub about: &'static str,
    /// The first is the one that `compress` adds.
    pub suffixes: &'static [Suffix],
    /// What every file starts with. Empty if there is no such thing.
    pub magic: &'static [u8],
    /// Whether two files joined end to end decode as one.
    pub concatenates: bool,
    /// Whether zeros after the last stream are usual, and get no warning.
    pub allows_padding: bool,
    /// The id of a flag that chooses this format for writing without `--format`.
    pub implied_by: Option<&'static str>,
    /// The flags that `encoder` reads. Those of other formats are refused.
    pub encode_flags: &'static [Flag],
    /// The flags that `decoder` reads, beside the threads and the output limit.
    pub decode_flags: &'static [Flag],
    pub encoder: MakeCodec,
    pub decoder: MakeCodec,
}

/// Every format.
pub fn all() -> impl Iterator<Item = &'static Format> {
    FAMILIES.iter().copied().flatten()
}

/// Reads the value of `--format`.
pub fn parser() -> impl TypedValueParser<Value = &'static Format> {
    let names = all().map(|format| PossibleValue::new(format.name).help(format.about));
    PossibleValuesParser::new(names).try_map(|name| {
        all().find(|format| format.name.eq_ignore_ascii_case(&name)).ok_or("unknown format")
    })
}
