//! LZ78, Ziv and Lempel's coder of 1978: each piece of the text, or *phrase*, is an earlier piece
//! and one more symbol.
//!
//! Piece 0 is empty, and the others are numbered as they come, so they form a trie. Piece k can
//! only extend one of the k before it, so its index takes ⌈log2 k⌉ bits. A text that ends inside a
//! known phrase ends with that phrase's own token again, which needs no special case to decode.
//!
//! # The plain version
//!
//! ```
//! use bitpress_dictionary::lz78::{Lz78, Token};
//!
//! fn encode(mut text: &[u8]) -> Vec<Token> {
//!     let (mut pieces, mut tokens) = (vec![&text[..0]], Vec::new());
//!     while let Some((_, but_last)) = text.split_last() {
//!         let known = (0..pieces.len()).filter(|&index| but_last.starts_with(pieces[index]));
//!         let index = known.max_by_key(|&index| pieces[index].len()).unwrap();
//!         let (piece, rest) = text.split_at(pieces[index].len() + 1);
//!         tokens.push(Token::new(index as u32, piece[piece.len() - 1]));
//!         pieces.push(piece);
//!         text = rest;
//!     }
//!     tokens
//! }
//!
//! let lz78 = Lz78::default();
//! let tokens = [Token::new(0, b'a'), Token::new(1, b'b'), Token::new(1, b'a')];
//! assert_eq!(lz78.tokens(b"aabaa")?, tokens);
//! assert_eq!(lz78.encode(b"aabaa")?.bit_len(), (0 + 8) + (1 + 8) + (2 + 8));
//! assert_eq!(lz78.tokens(b"she sells sea shells")?, encode(b"she sells sea shells"));
//! # Ok::<(), bitpress_dictionary::Error>(())
//! ```
//!
//! The real encoder walks down the trie, one edge for each symbol, and tries no other piece.
//! [`WideLz78`] is the same coder for symbols of any type.

mod parse;
mod wide;

use alloc::vec::Vec;
use alloc::{format, vec};
use core::ops::Range;

use bitpress_bitio::BitString;
use bitpress_stream::internal::try_reserve;
use bitpress_stream::{Alphabet, Error, ErrorKind};

use self::parse::{MAX_BITS, parse};
pub use self::wide::{WideLz78, WideToken};
use crate::batch::{Batch, Sink, packed};
use crate::expand::{Expand, bits_for};
use crate::fault::{self, check_symbol};
use crate::history::History;
use crate::trace::{Change, Entry, Trace};
use crate::trie::SlotTrie;

/// A piece of the text: an earlier piece, then a symbol.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Token {
    /// The number of the earlier piece; 0 is the empty one.
    pub index: u32,
    /// The byte that follows it.
    pub symbol: u8,
}

impl Token {
    /// Piece `index`, then `symbol`.
    pub const fn new(index: u32, symbol: u8) -> Self {
        Self { index, symbol }
    }
}

/// The LZ78 coder. By default it works over bytes, and its dictionary is as good as open-ended.
///
/// A setting that is out of range is refused when it codes, as
/// [`InvalidInput`](ErrorKind::InvalidInput).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Lz78 {
    alphabet: Alphabet,
    max_bits: u32,
}

impl Default for Lz78 {
    fn default() -> Self {
        Self { alphabet: Alphabet::bytes(), max_bits: MAX_BITS }
    }
}

impl Lz78 {
    /// Sets the symbols. Each is packed as its index in the alphabet, in at least one bit.
    #[must_use]
    pub fn alphabet(self, alphabet: Alphabet) -> Self {
        Self { alphabet, ..self }
    }

    /// Sets the widest index, from 1 to 30 bits (the default); coding refuses any other. The
    /// dictionary is emptied when it would outgrow that width.
    #[must_use]
    pub fn max_bits(self, max_bits: u32) -> Self {
        Self { max_bits, ..self }
    }

    /// The pieces of `text`.
    ///
    /// # Errors
    /// `InvalidInput` for a symbol outside the alphabet.
    pub fn tokens(&self, text: &[u8]) -> Result<Vec<Token>, Error> {
        let mut tokens = Vec::new();
        let (symbols, symbol_bits) = (self.alphabet.symbols(), self.symbol_bits());
        self.parse(text, &mut |batch| {
            try_reserve(&mut tokens, batch.len())?;
            tokens.extend(batch.iter().map(|&(bits, _)| {
                Token::new(
                    (bits >> symbol_bits) as u32,
                    symbols[bits as usize % (1 << symbol_bits)],
                )
            }));
            Ok(())
        })?;
        Ok(tokens)
    }

    /// The text that `tokens` stand for.
    ///
    /// # Errors
    /// `InvalidData` for a token that this coder could not have made, and `LimitExceeded` if the
    /// text is longer than `max_output`.
    pub fn from_tokens(&self, tokens: &[Token], max_output: u64) -> Result<Vec<u8>, Error> {
        Decoder::new(self)?.decode_tokens(tokens, max_output)
    }

    /// The tokens of `text`, packed.
    ///
    /// # Errors
    /// As for [`tokens`](Self::tokens).
    pub fn encode(&self, text: &[u8]) -> Result<BitString, Error> {
        packed(|sink| self.parse(text, sink))
    }

    /// The text that `bits` stand for.
    ///
    /// # Errors
    /// `UnexpectedEof` if the bits end inside a token, `InvalidData` if they stand for no text, and
    /// `LimitExceeded` if the text is longer than `max_output`.
    pub fn decode(&self, bits: &BitString, max_output: u64) -> Result<Vec<u8>, Error> {
        Decoder::new(self)?.decode(bits, max_output)
    }

    /// Decodes bits that were padded to whole bytes, given the length of their text.
    ///
    /// # Errors
    /// `UnexpectedEof` if the bytes hold less text, and `InvalidData` if they hold more, or none.
    pub fn decode_padded(&self, bytes: &[u8], text_len: u64) -> Result<Vec<u8>, Error> {
        Decoder::new(self)?.decode_padded(bytes, text_len)
    }

    /// The steps that encode `text`.
    ///
    /// # Errors
    /// As for [`tokens`](Self::tokens).
    pub fn trace(&self, text: &[u8]) -> Result<Trace<Token>, Error> {
        let mut trace = self.trace_tokens(&self.tokens(text)?, u64::MAX)?;
        // A last piece that repeats a known phrase is no new node of the trie.
        if let Some((last, earlier)) = trace.steps.split_last_mut() {
            let mut since_reset = earlier.iter().rev().take_while(|step| !step.resets);
            if since_reset.any(|step| step.token == last.token) {
                last.added.clear();
            }
        }
        Ok(trace)
    }

    /// The steps that decode `tokens`.
    ///
    /// # Errors
    /// As for [`from_tokens`](Self::from_tokens).
    pub fn trace_tokens(&self, tokens: &[Token], max_output: u64) -> Result<Trace<Token>, Error> {
        Decoder::new(self)?.trace(tokens, max_output)
    }

    fn symbol_bits(&self) -> u32 {
        self.alphabet.index_bits().max(1)
    }

    /// How many pieces the dictionary holds, the empty one included.
    fn capacity(&self) -> Result<usize, Error> {
        if !(1..=MAX_BITS).contains(&self.max_bits) {
            let cause = format!("an index has 1 to {MAX_BITS} bits, not {}", self.max_bits);
            return Err(Error::new(ErrorKind::InvalidInput, cause));
        }
        Ok(1 << self.max_bits)
    }

    fn parse(&self, text: &[u8], sink: Sink) -> Result<(), Error> {
        let (capacity, symbol_bits) = (self.capacity()?, self.symbol_bits());
        self.alphabet.check(text)?;
        let mut batch = Batch::new(sink);
        let emit = |index: u32, symbol, index_bits| {
            let symbol_index = self.alphabet.index_of(symbol).unwrap_or_default();
            batch.push(
                u64::from(index) << symbol_bits | u64::from(symbol_index),
                index_bits + symbol_bits,
            )
        };
        if self.max_bits <= 16 {
            parse(SlotTrie::<u32>::new(text.len(), self.max_bits)?, text, capacity, emit)?;
        } else {
            parse(SlotTrie::<u64>::new(text.len(), self.max_bits)?, text, capacity, emit)?;
        }
        batch.flush()
    }
}

/// It needs no trie, since every piece stands somewhere in the text that it has written.
struct Decoder<'a> {
    coder: &'a Lz78,
    capacity: usize,
    pieces: Vec<Range<usize>>,
}

impl<'a> Decoder<'a> {
    fn new(coder: &'a Lz78) -> Result<Self, Error> {
        Ok(Self { coder, capacity: coder.capacity()?, pieces: vec![Range::default()] })
    }
}

impl Expand for Decoder<'_> {
    type Token = Token;

    fn token_bits(&self) -> u32 {
        bits_for(self.pieces.len()) + self.coder.symbol_bits()
    }

    #[inline(always)]
    fn unpack(&self, bits: u64) -> Result<Token, Error> {
        let symbol_bits = self.coder.symbol_bits();
        let symbol_index = bits as usize & ((1 << symbol_bits) - 1);
        let unknown =
            || Error::invalid_data(format!("the alphabet has no symbol number {symbol_index}"));
        let symbol = self.coder.alphabet.symbols().get(symbol_index).ok_or_else(unknown)?;
        Ok(Token::new((bits >> symbol_bits) as u32, *symbol))
    }

    #[inline(always)]
    fn expand(
        &mut self,
        Token { index, symbol }: Token,
        text: &mut History,
        mut report: impl FnMut(Change),
    ) -> Result<(), Error> {
        let unknown = || fault::unknown("piece", index.into());
        let piece = self.pieces.get(index as usize).ok_or_else(unknown)?;
        check_symbol(&self.coder.alphabet, symbol)?;
        let start = text.len();
        text.repeat(piece.clone())?;
        text.push(symbol)?;
        if self.pieces.len() < self.capacity {
            let code = self.pieces.len() as u32;
            try_reserve(&mut self.pieces, 1)?;
            self.pieces.push(start..text.len());
            report(Change::Add(Entry { code, parent: index, phrase: start..text.len() }, 0));
        } else {
            self.pieces.truncate(1);
            report(Change::Reset);
        }
        Ok(())
    }
}
