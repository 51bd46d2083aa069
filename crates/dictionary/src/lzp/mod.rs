//! LZP: copies without offsets, from where the same context last stood (Charles Bloom, "LZP: a
//! new data compression algorithm", 1996).
//!
//! The *context* of a position is the few bytes before it. A table remembers where each context
//! last ended, and predicts that the same bytes will follow again. The decoder keeps the same
//! table, so a copy needs only its length.
//!
//! # The plain version
//!
//! ```
//! use bitpress_dictionary::lzp::{Lzp, Token};
//!
//! fn plain(text: &[u8], order: usize, shortest: usize) -> Vec<Token> {
//!     let (mut last_seen, mut tokens, mut at) = (std::collections::HashMap::new(), Vec::new(), 0);
//!     while at < text.len() {
//!         let from = (at >= order).then(|| last_seen.insert(&text[at - order..at], at)).flatten();
//!         let agree = |from| text[at..].iter().zip(&text[from..]).take_while(|(a, b)| a == b);
//!         let len = from.map_or(0, |from| agree(from).count());
//!         tokens.push(if len >= shortest { Token::Copy(len) } else { Token::Literal(text[at]) });
//!         at += if len >= shortest { len } else { 1 };
//!     }
//!     tokens
//! }
//!
//! let (text, lzp) = (b"a rose is a rose is a rose", Lzp::new(2, 3)?);
//! assert_eq!(lzp.tokens(text)?, plain(text, 2, 3));
//! assert_eq!(lzp.tokens(text)?.last(), Some(&Token::Copy(14)));
//! assert_eq!(Lzp::decode(&lzp.encode(text)?, 26)?, text);
//! # Ok::<(), bitpress_dictionary::Error>(())
//! ```
//!
//! # The real version
//!
//! The real coder has 2^18 slots in place of that map, and they hold no keys (`table.rs`). Two
//! contexts may share a slot, which can cost a copy but never gives a wrong one.
//!
//! Its output is bytes, in which literals stay as they are. That makes it a first step before the
//! Burrows-Wheeler transform, which is slow on long repeats and pays for each of their bytes.
//! The output starts with the order and an *escape*, the text's rarest byte. The escape is followed
//! by a copy's length, seven bits to a byte from the low end, with the high bit set in all but the
//! last. The length 0 stands for the escape itself.

pub(crate) mod packing;
mod parser;
mod table;

use alloc::format;
use alloc::vec::Vec;

use bitpress_stream::internal::try_reserve;

use crate::{Error, ErrorKind};
use parser::Parser;
use table::MAX_ORDER;

/// A step of LZP. These two cases are all that there will be.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Token {
    /// One byte.
    Literal(u8),
    /// This many bytes, from the place that the context predicts.
    Copy(usize),
}

/// The LZP coder. The default suits a BWT after it: contexts of 8 bytes, and copies from 192.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Lzp {
    order: usize,
    shortest: usize,
}

impl Default for Lzp {
    /// Shorter copies take contexts away from the BWT, and longer ones leave it more to pay for.
    /// Chosen on source code, markup, byte code and executables.
    fn default() -> Self {
        Self { order: 8, shortest: 192 }
    }
}

impl Lzp {
    /// A coder with contexts of `order` bytes, which makes no copy of less than `shortest`.
    ///
    /// # Errors
    /// `InvalidInput` unless `order` is from 1 to 8, and `shortest` at least 1.
    pub fn new(order: usize, shortest: usize) -> Result<Self, Error> {
        let cause = match (order, shortest) {
            (1..=MAX_ORDER, 1..) => return Ok(Self { order, shortest }),
            (_, 1..) => format!("the order must be from 1 to {MAX_ORDER}, not {order}"),
            _ => "the shortest copy must have at least one byte".into(),
        };
        Err(Error::new(ErrorKind::InvalidInput, cause))
    }

    /// The literals and copies of `text`.
    ///
    /// # Errors
    /// `InvalidInput` for a text of 4 GiB or more.
    pub fn tokens(&self, text: &[u8]) -> Result<Vec<Token>, Error> {
        let (mut parser, mut tokens) = (Parser::new(text, self.order)?, Vec::new());
        while let Some((literals, len)) = parser.next(text.len(), [self.shortest; 2]) {
            try_reserve(&mut tokens, literals.len() + 1)?;
            tokens.extend(literals.iter().map(|&byte| Token::Literal(byte)));
            tokens.extend((len > 0).then_some(Token::Copy(len)));
        }
        Ok(tokens)
    }

    /// The packed tokens of `text`.
    ///
    /// # Errors
    /// `InvalidInput` for a text of 4 GiB or more.
    pub fn encode(&self, text: &[u8]) -> Result<Vec<u8>, Error> {
        packing::encode_in_spans(text, self.order, usize::MAX, |_| Ok([self.shortest; 2]))
    }

    /// The text of `packed`, which names its own order, up to `max_output` bytes.
    ///
    /// # Errors
    /// `UnexpectedEof` if the bytes end inside the header or a token, `InvalidData` if they stand
    /// for no text, and `LimitExceeded` if the text is longer than `max_output`.
    pub fn decode(packed: &[u8], max_output: u64) -> Result<Vec<u8>, Error> {
        packing::decode_copies(packed, max_output, |_, _| {})
    }
}
