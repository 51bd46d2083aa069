//! The LZ77 family, whose dictionary is the text that came before.
//!
//! A *copy* says "the next `len` bytes are those that start `offset` bytes back". The *window* is
//! how far back that may be. See Ziv and Lempel, *A Universal Algorithm for Sequential Data
//! Compression*, 1977.
//!
//! | Coder | Made by | Tokens | Offsets | Lengths |
//! |---|---|---|---|---|
//! | LZ77 | [`Lz77::new`] | a copy and a symbol | fixed width | fixed width |
//! | LZR | [`Lz77::lzr`] | a copy and a symbol | Elias delta, with no window | Elias gamma |
//! | LZSS | [`Lzss::new`] | a copy or a symbol | fixed width | fixed width |
//! | LZB | [`Lzss::lzb`] | a copy or a symbol | a width that grows with the text | Elias gamma |
//!
//! A copy may be longer than its offset: it then repeats bytes that it has itself just written.
//! All four find their matches with the trees of a [`BinaryTree`](crate::matching::BinaryTree).
//!
//! # The plain version
//!
//! ```
//! use bitpress_dictionary::lz77::{Lz77, Triple};
//!
//! fn encode(text: &[u8], window: usize, max_len: usize) -> Vec<Triple> {
//!     let (mut triples, mut at) = (Vec::new(), 0);
//!     while at < text.len() {
//!         let (mut offset, mut len) = (0, 0);
//!         for back in 1..=at.min(window) {
//!             // The last symbol is left for a triple to end with.
//!             let ahead = (at..text.len() - 1).take(max_len);
//!             let agreeing = ahead.take_while(|&i| text[i] == text[i - back]).count();
//!             if agreeing > len {
//!                 (offset, len) = (back, agreeing);
//!             }
//!         }
//!         triples.push(Triple { offset, len, next: text[at + len] });
//!         at += len + 1;
//!     }
//!     triples
//! }
//!
//! let (coder, text) = (Lz77::new(6, 4)?, b"aacaacabcabaaac");
//! assert_eq!(coder.tokens(text)?, encode(text, 6, 4));
//! assert_eq!(coder.tokens(text)?[2], Triple { offset: 3, len: 4, next: b'b' });
//! assert_eq!(coder.decode(&coder.encode(text)?, 100)?, text);
//! # Ok::<(), bitpress_dictionary::Error>(())
//! ```
//!
//! The tree replaces the inner loop, which tries every offset. The rest is as here.

pub(crate) mod flagged;
mod quick;
mod triples;
mod whole_text;

pub use flagged::Lzss;
pub use triples::{Lz77, Triple};

pub use crate::matching::{Match, Parsing, Token};
