//! Every format of Bitpress behind one interface: by name, by suffix or by content.
//!
//! [`open`] reads any compressed file, and a [`Reader`] any other source. A [`Format`] gives
//! codecs, whose [`Options`] go by the names that the `bitpress` command has for them.
//!
//! ```
//! use std::io::{Read, Write};
//!
//! use bitpress_formats::{Format, Options, Reader, Writer};
//!
//! let encoder = Format::named("gz")?.encoder(&Options::default().set("level", 9))?;
//! let mut writer = Writer::with_codec(Vec::new(), encoder);
//! writer.write_all(b"to be or not to be")?;
//! let packed = writer.finish()?;
//!
//! let (mut reader, mut text) = (Reader::new(&packed[..]), String::new());
//! reader.read_to_string(&mut text)?;
//! assert_eq!(text, "to be or not to be");
//! assert_eq!(reader.codec().format().map(Format::name), Some("gzip"));
//! # Ok::<(), std::io::Error>(())
//! ```

mod archive;
mod decoder;
mod foreign;
mod format;
mod options;
mod recognise;
mod setting;
mod table;
mod zip;

use std::fs::File;
use std::io;
use std::path::Path;

pub use bitpress_stream::{
    Codec, Error, ErrorKind, Input, Progress, Status, Trailing, WithOptions, process_all,
    process_buf,
};
pub use decoder::Decoder;
pub use format::Format;
pub use options::Options;

/// What the commands and the Python package need beside the API. It may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use bitpress_pipeline::internal::parse_size;

    pub use crate::decoder::warning;
    pub use crate::foreign::written_by_others;
    pub use crate::format::{Row, Suffix, are_alike, row};
    pub use crate::recognise::{NO_MAGIC, is_decisive, mistaken_for};
    pub use crate::setting::{Kind, Setting};
    pub use crate::table::{BP, BZIP2, GZIP, default_for, for_file, gzip_decoder};

    /// Indexes, ranges and splits, of whichever format has them.
    pub mod archive {
        pub use crate::archive::*;
    }
}

/// Reads the plain bytes of a source in any format.
pub type Reader<R> = bitpress_stream::read::Reader<R, Decoder>;

/// Writes through the codec of [`Format::encoder`]. Dropping it does not end the stream: call
/// `finish`.
pub type Writer<W> = bitpress_stream::write::Writer<W, Box<dyn Codec + Send>>;

/// Opens a compressed file of any format, to be read on one thread and without a limit.
///
/// Bytes after the last stream are ignored, and [`Decoder::warning`] tells of them.
///
/// # Errors
/// Those of [`File::open`]. If the format is not known, the first read fails.
pub fn open(path: impl AsRef<Path>) -> io::Result<Reader<File>> {
    open_with(path, Options::default())
}

/// [`open`] with threads, an output limit or the options of a format.
///
/// # Errors
/// Those of [`open`]. An option that the file's format lacks fails the first read.
pub fn open_with(path: impl AsRef<Path>, options: Options) -> io::Result<Reader<File>> {
    let decoder = Decoder::with_options(options).with_file_name(&path);
    Ok(Reader::with_codec(File::open(path)?, decoder))
}

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
