//! Large gzip files, whoever wrote them: seeking, splitting, and decoding on all cores. Needs the
//! feature `std`.
//!
//! DEFLATE can be decoded only from the front, since any byte may be a copy of one in the 32 KiB
//! before it. An [`Index`] keeps what a decoder knew at places some megabytes apart, so that one
//! can start there. [BGZF](crate::bgzf) starts afresh every 64 KiB, and needs none.
//!
//! | To get | Use |
//! |---|---|
//! | an index | [`Index::build`], or [`Indexer`] to write it as it is made |
//! | the plain bytes at some offset | [`SeekDecoder`], at once if it has an index |
//! | one worker's share of the file | [`Split`] |
//! | all of it, on several threads | [`Decoder`] |
//!
//! ```
//! use std::io::{Cursor, Seek, SeekFrom};
//!
//! use bitpress_deflate::archive::{DecodeOptions, Index, SeekDecoder};
//! use bitpress_deflate::{Level, gzip};
//!
//! let packed = gzip::compress(b"one two three", Level::BEST);
//! let index = Index::build(&packed[..], DecodeOptions::default())?;
//!
//! let mut reader = SeekDecoder::new(Cursor::new(packed));
//! reader.set_index(index)?;
//! reader.seek(SeekFrom::End(-5))?;
//! assert_eq!(std::io::read_to_string(reader)?, "three");
//! # Ok::<(), std::io::Error>(())
//! ```
//!
//! A source that can seek must hold the file from its offset 0, and needs no buffer. A fault in
//! the data is an `io::Error` that wraps an [`Error`](crate::Error).
//!
//! The readers give all that they can before an error of the source, `WouldBlock` among them, and
//! the next read goes on where they were. So does one after the end, if the file has grown.

mod decoder;
mod index;
mod indexer;
mod options;
mod pull;
mod scout;
mod seek;
mod serial;
mod split;
mod survey;
mod walk;

pub use decoder::Decoder;
pub use index::Index;
pub use indexer::Indexer;
pub use options::DecodeOptions;
pub use seek::SeekDecoder;
pub use split::Split;
