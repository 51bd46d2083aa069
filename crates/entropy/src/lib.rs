//! Entropy coders: they give frequent symbols short codes.
#![cfg_attr(not(feature = "std"), no_std)]

extern crate alloc;

pub mod huffman;

pub use bitpress_stream::{Alphabet, Error, ErrorKind};
