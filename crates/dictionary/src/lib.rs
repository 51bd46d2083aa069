//! Dictionary coders: the LZ77 and LZ78 families, and LZW with its .Z, GIF, TIFF and PDF dialects.
//!
//! They all replace a string by a reference to a copy that the decoder has too.
//!
//! | Module | Coders | A reference names |
//! |---|---|---|
//! | [`static_dictionary`] | longest match | a phrase of a fixed list |
//! | [`lz77`] | LZ77, LZR, LZSS, LZB | a position in the text so far, which [`matching`] finds |
//! | [`lzrw`] | LZRW1 | the same, which one look-up in a hash table finds |
//! | [`lzp`] | LZP | nothing but a length: the bytes before it predict the position |
//! | [`lzfg`] | LZFG | a point in a tree of the recent phrases |
//! | [`lzj`] | LZJ | any short string of the text so far |
//! | [`lz78`] | LZ78 | an earlier piece, which a symbol then extends |
//! | [`lzw`] | LZW, LZC, LZT, LZMW, LZAP | a phrase that both sides have learnt |
//! | [`dialect`] | `.Z`, GIF, TIFF, PDF | the same, as real files pack it; streaming |
//!
//! The textbook coders have one shape. `tokens` and `from_tokens` show the steps. `encode` and
//! `decode` pack them into an exact [`BitString`], and `decode_padded` reads that from whole bytes.
//! They work over bytes or any smaller [`Alphabet`], and every decoder takes an output limit. If
//! their output or their tables are refused memory, they [say so](Error::is_out_of_memory). Only
//! LZP differs: it is a step before another coder, and so packs its tokens as bytes.
//!
//! ```
//! use bitpress_dictionary::{Alphabet, lzw::Lzw};
//!
//! let lzw = Lzw::default().alphabet(Alphabet::new(b"ab")?);
//! assert_eq!(lzw.tokens(b"abababa")?, [0, 1, 2, 4]);
//!
//! let bits = lzw.encode(b"abababa")?;
//! assert_eq!(bits, "0 01 10 100".parse().unwrap());
//! assert_eq!(lzw.decode(&bits, 1000)?, b"abababa");
//! assert_eq!(lzw.decode_padded(bits.as_bytes(), 7)?, b"abababa");
//! # Ok::<(), bitpress_dictionary::Error>(())
//! ```
//!
//! Only the I/O adapters in `dialect` (`read`, `bufread` and `write`) need the default feature
//! `std`. All else needs only `alloc`.
#![cfg_attr(not(feature = "std"), no_std)]

extern crate alloc;

mod batch;
pub mod dialect;
mod expand;
mod fault;
mod fields;
mod history;
#[doc(hidden)]
pub mod internal;
pub mod lz77;
pub mod lz78;
pub mod lzfg;
pub mod lzj;
pub mod lzp;
pub mod lzrw;
pub mod lzw;
pub mod matching;
mod room;
pub mod static_dictionary;
pub mod trace;
mod trie;

pub use bitpress_bitio::{BitString, ParseBitsError};
pub use bitpress_stream::{
    Alphabet, Codec, Error, ErrorKind, Input, Progress, Status, Trailing, WithOptions, process_buf,
};

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
