//! The LZ77 family, whose dictionary is the text that came before.
//!
//! | Coder | Made by | Tokens | Offsets | Lengths |
//! |---|---|---|---|---|
//! | LZ77 | [`Lz77::new`] | a copy and a symbol | fixed width | fixed width |
//! | LZR | [`Lz77::lzr`] | a copy and a symbol | Elias delta, with no window | Elias gamma |
//! | LZSS | [`Lzss::new`] | a copy or a symbol | fixed width | fixed width |
//! | LZB | [`Lzss::lzb`] | a copy or a symbol | a width that grows with the text | Elias gamma |
//!
//! A copy may be longer than its offset: it then repeats bytes that it has itself just written.
//! All four find their matches with a [`BinaryTree`](crate::matching::BinaryTree).
//!
//! ```
//! use bitpress_dictionary::lz77::{Lz77, Triple};
//!
//! let coder = Lz77::new(6, 4)?;
//! let text = b"aacaacabcabaaac";
//! assert_eq!(coder.tokens(text)?[2], Triple { offset: 3, len: 4, next: b'b' });
//! assert_eq!(coder.decode(&coder.encode(text)?, 100)?, text);
//! # Ok::<(), bitpress_dictionary::Error>(())
//! ```

mod fields;
mod flagged;
mod triples;

pub use flagged::Lzss;
pub use triples::{Lz77, Triple};

pub use crate::matching::{Match, Parsing, Token};
