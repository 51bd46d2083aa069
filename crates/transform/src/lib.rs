//! Reversible transforms that make data easier to compress.
//!
//! None of them makes a text much shorter. [`bwt`] gathers bytes that have like contexts, [`mtf`]
//! turns that clustering into small numbers, and [`zero_rle`] shortens their runs of zeros; an
//! entropy coder does the rest. Before all that, [`filter`] makes machine code and columns of
//! numbers repeat.
//!
//! ```
//! use bitpress_transform::{Alphabet, bwt, mtf};
//!
//! let mut last = Vec::new();
//! bwt::Forward::new().cyclic(b"banana", &mut last)?;
//! assert_eq!(last, b"nnbaaa");
//! assert_eq!(mtf::encode(&last, &Alphabet::new(b"abn")?)?, [2, 0, 2, 2, 0, 0]);
//! # Ok::<(), bitpress_transform::Error>(())
//! ```
//!
//! A function that returns a `Result` also fails, [short of memory](Error::is_out_of_memory), if a
//! large buffer is refused.
//!
//! Nothing here needs the default feature `std`. It only lets the vector level be chosen at run
//! time, and large tables lie on huge pages.
#![cfg_attr(not(feature = "std"), no_std)]

extern crate alloc;

pub mod bit_runs;
pub mod bwt;
mod fault;
pub mod filter;
#[doc(hidden)]
pub mod internal;
mod marks;
pub mod mtf;
pub mod rle;
pub mod run_pairs;
mod shuffle;
pub mod suffix;
pub mod zero_rle;
mod zeroed;

pub use bitpress_bitio::{BitString, ParseBitsError};
pub use bitpress_stream::{Alphabet, Error, ErrorKind};

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
