//! The LZ77 and LZ78 families, and LZW with its .Z, GIF, TIFF and PDF dialects.
#![cfg_attr(not(feature = "std"), no_std)]

extern crate alloc;

pub mod lz77;
pub mod matching;

pub use bitpress_bitio::BitString;
pub use bitpress_stream::{Alphabet, Error, ErrorKind};
