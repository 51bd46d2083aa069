//! Indexes, ranges and splits, of whichever format has them: bzip2, gzip and BGZF.
//!
//! Each type is an enum of the two crates' own, whose docs hold here too.

mod family;
mod index;
mod indexing;
mod readers;

pub use bitpress_deflate::internal::starts_as_bgzf;
pub use family::{can_seek, is_gzip};
pub use index::{Index, IndexFile, with_index};
pub use indexing::IndexingEncoder;
pub use readers::{SeekDecoder, Split};
