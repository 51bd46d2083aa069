//! Reversible transforms that make data easier to compress.
#![cfg_attr(not(feature = "std"), no_std)]

extern crate alloc;

pub mod bit_runs;
pub mod bwt;
pub mod suffix;

pub use bitpress_stream::{Alphabet, Error, ErrorKind};
