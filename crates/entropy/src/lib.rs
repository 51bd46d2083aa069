//! Entropy coders: they give frequent symbols short codes.
//!
//! | Module | Holds |
//! |---|---|
//! | [`prefix`] | fixed-width codes, prefix codes from a table, the Kraft check, the state-table decoder |
//! | [`huffman`] | the Huffman tree, length-limited canonical codes, a fast coder for bytes |
//! | [`shannon_fano`] | Fano's way to a prefix code |
//! | [`pack`] | Unix `pack` files: one Huffman code for a whole file; streaming |
//! | [`adaptive_huffman`] | Vitter's one-pass Huffman coder |
//! | [`elias`] | the gamma and delta codes for numbers |
//! | [`golomb`] | Golomb and Rice codes for numbers |
//! | [`arithmetic`] | arithmetic coding with a static or an adaptive model |
//! | [`ans`] | asymmetric numeral systems: a plain rANS, and a fast coder for bytes |
//! | [`cm`] | context mixing, for the output of the Burrows-Wheeler transform |
//! | [`lfcm`] | the same, but quicker and smaller: it follows the LF-mapping, and codes each run's byte once |
//! | [`measure`] | entropy, joint, conditional and order-k entropy, the compression ratio |
//!
//! A coder's `encode` gives packed bits and its `tokens` gives the steps that led to them.
//! `decode` and `from_tokens` undo these. Every `decode` takes an output limit. Where `encode` and
//! `decode` return a `Result`, they also fail, [short of memory](Error::is_out_of_memory), if their
//! output is refused it.
//!
//! ```
//! use bitpress_entropy::huffman::Tree;
//!
//! let code = Tree::for_text(b"GREENENERGY")?.code();
//! let bits = code.encode(b"GREENENERGY")?;
//! assert_eq!(bits.bit_len(), 25);
//! assert_eq!(code.decode(&bits, 100)?, b"GREENENERGY");
//! # Ok::<(), bitpress_entropy::Error>(())
//! ```
//!
//! Only the I/O adapters in `pack` (`read`, `bufread` and `write`) need the default feature `std`.
//! It also lets the vector level be chosen at run time.
#![cfg_attr(not(feature = "std"), no_std)]

extern crate alloc;

pub mod adaptive_huffman;
pub mod ans;
pub mod arithmetic;
pub mod cm;
mod context_counts;
pub mod elias;
mod fault;
pub mod golomb;
pub mod huffman;
#[doc(hidden)]
pub mod internal;
pub mod lfcm;
pub mod measure;
mod mixing;
mod model;
pub mod pack;
pub mod prefix;
pub mod shannon_fano;

pub use bitpress_bitio::{
    BitOrder, BitReader, BitString, BitWriter, Lsb, Msb, ParseBitsError, ReadError,
};
pub use bitpress_stream::{Alphabet, Error, ErrorKind};

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
