//! LZRW1: LZSS with all given up for speed (Ross Williams, "An Extremely Fast Ziv-Lempel Data
//! Compression Algorithm", 1991).
//!
//! It does not search. A table remembers, for each hash of three symbols, where the last token
//! with that hash began, and that one position is the only candidate for a copy.
//!
//! # The plain version
//!
//! ```
//! use bitpress_dictionary::lzrw::{Lzrw, Match, Token};
//!
//! fn plain(text: &[u8]) -> Vec<Token> {
//!     let (mut last_seen, mut tokens, mut at) = (std::collections::HashMap::new(), Vec::new(), 0);
//!     while at < text.len() {
//!         let from = text.get(at..at + 3).and_then(|three| last_seen.insert(three, at));
//!         let copy = from.filter(|from| at - from <= 4095).map(|from| {
//!             let len = text[at..].iter().zip(&text[from..]).take(16).take_while(|(a, b)| a == b);
//!             Token::Copy(Match { offset: at - from, len: len.count() })
//!         });
//!         tokens.push(copy.unwrap_or(Token::Literal(text[at])));
//!         at += tokens[tokens.len() - 1].byte_len();
//!     }
//!     tokens
//! }
//!
//! let text = b"a rose is a rose is a rose";
//! assert_eq!(Lzrw::default().tokens(text)?, plain(text));
//! # Ok::<(), bitpress_dictionary::Error>(())
//! ```
//!
//! # The real version
//!
//! The real coder has 4,096 slots in place of that map, and they hold no keys. Two strings may
//! share a slot, which can cost a copy but never gives a wrong one, since the symbols are compared.
//!
//! Over bytes, no field straddles two bytes. Each 16 tokens follow two bytes of flags, in which 1
//! stands for a copy, from the low bit of the first byte up. A literal is its symbol. A copy is
//! the high 4 bits of its offset, its length less one in 4 bits, and the low 8 bits of its offset.
//!
//! # Our choices
//!
//! - Williams's program starts with a flag that lets a block be stored as it is, and may end with
//!   literals where a copy would fit. Both are left out, so his files need their header removed.
//! - He leaves the table as he finds it. Here it starts empty, so the output is always the same.
//! - Over a smaller alphabet, the symbols' indices are hashed, and written in the bits they need.

use alloc::vec::Vec;
use alloc::{format, vec};

use bitpress_bitio::{BitReader, BitString, BitWriter, Msb};
use bitpress_cpu::internal::swar::common_prefix_len;
use bitpress_stream::{Alphabet, Error};

use crate::fault::{self, check_symbol};
use crate::fields::Field;
use crate::history::{History, decode_exact, decode_padded, decode_tokens};
pub use crate::matching::{Match, Token};
use crate::room;

const WINDOW: usize = 4095;
const MIN_LEN: usize = 3;
const MAX_LEN: usize = 16;
const SLOTS: usize = 4096;
/// The tokens that share two bytes of flags.
const GROUP_LEN: usize = 16;
/// Williams's multiplier: 2^16 divided by the golden ratio, roughly.
const SPREAD: u32 = 40_543;

/// The LZRW1 coder. Its copies have 3 to 16 symbols, from up to 4,095 back.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Lzrw {
    alphabet: Alphabet,
}

impl Lzrw {
    /// Works over these symbols, in place of all 256 bytes.
    #[must_use]
    pub fn alphabet(self, alphabet: Alphabet) -> Self {
        Self { alphabet }
    }

    /// The literals and copies of `text`.
    ///
    /// # Errors
    /// `InvalidInput` for a symbol outside the alphabet.
    pub fn tokens(&self, text: &[u8]) -> Result<Vec<Token>, Error> {
        Ok(self.parse(text)?.collect())
    }

    /// The text of `tokens`.
    ///
    /// # Errors
    /// `InvalidData` for a token that this coder could not have made, and `LimitExceeded` if the
    /// text is longer than `max_output`.
    pub fn from_tokens(&self, tokens: &[Token], max_output: u64) -> Result<Vec<u8>, Error> {
        decode_tokens(tokens, max_output, |token, history| self.apply(token, history))
    }

    /// The packed tokens of `text`.
    ///
    /// # Errors
    /// `InvalidInput` for a symbol outside the alphabet.
    pub fn encode(&self, text: &[u8]) -> Result<BitString, Error> {
        let (mut tokens, mut writer) = (self.parse(text)?, BitWriter::new());
        loop {
            let (mut fields, mut flags, mut count) = ([(0, 0); GROUP_LEN], 0u16, 0);
            for (field, token) in fields.iter_mut().zip(&mut tokens) {
                *field = match token {
                    Token::Literal(symbol) => (self.index(symbol).into(), self.symbol_bits()),
                    Token::Copy(Match { offset, len }) => {
                        flags |= 1 << count;
                        ((offset >> 8 << 12 | (len - 1) << 8 | offset & 0xff) as u64, 16)
                    }
                };
                count += 1;
            }
            if count == 0 {
                return Ok(writer.into());
            }
            for &(bits, bit_len) in [(flags.swap_bytes().into(), 16)].iter().chain(&fields[..count])
            {
                room::for_token(&mut writer)?;
                writer.write_bits(bits, bit_len);
            }
        }
    }

    /// The text of `bits`.
    ///
    /// # Errors
    /// `UnexpectedEof` if the bits end inside a token, `InvalidData` if they stand for no text, and
    /// `LimitExceeded` if the text is longer than `max_output`.
    pub fn decode(&self, bits: &BitString, max_output: u64) -> Result<Vec<u8>, Error> {
        decode_exact(bits, max_output, self.steps())
    }

    /// The text of bits that were filled up to whole `bytes`, given its length.
    ///
    /// # Errors
    /// `UnexpectedEof` if the bytes hold less text, and `InvalidData` if they hold more, or none.
    pub fn decode_padded(&self, bytes: &[u8], text_len: u64) -> Result<Vec<u8>, Error> {
        decode_padded(bytes, text_len, self.steps())
    }

    fn index(&self, symbol: u8) -> u32 {
        self.alphabet.index_of(symbol).unwrap_or(0).into()
    }

    /// At least one, or the last flags could stand for any number of literals.
    fn symbol_bits(&self) -> u32 {
        self.alphabet.index_bits().max(1)
    }

    fn parse<'a>(&'a self, text: &'a [u8]) -> Result<impl Iterator<Item = Token> + 'a, Error> {
        self.alphabet.check(text)?;
        let (mut last_seen, mut position) = (vec![usize::MAX; SLOTS], 0);
        Ok(core::iter::from_fn(move || {
            let ahead = &text[position..text.len().min(position + MAX_LEN)];
            let copy = ahead.first_chunk::<MIN_LEN>().and_then(|three| {
                let key = three.iter().fold(0, |key, &symbol| (key << 4) ^ self.index(symbol));
                let from = core::mem::replace(
                    &mut last_seen[((SPREAD * key) >> 4) as usize % SLOTS],
                    position,
                );
                let offset = position.checked_sub(from).filter(|&offset| offset <= WINDOW)?;
                Some(Match { offset, len: common_prefix_len(&text[from..], ahead) })
            });
            let literal = Token::Literal(*ahead.first()?);
            let token = copy.filter(|copy| copy.len >= MIN_LEN).map_or(literal, Token::Copy);
            position += token.byte_len();
            Some(token)
        }))
    }

    /// Reads one token a call, and the flags when they are due.
    fn steps(&self) -> impl FnMut(&mut BitReader<'_, Msb>, &mut History) -> Result<(), Error> {
        // A 1 above the flags that are left shows when they run out.
        let mut flags = 1;
        move |reader, history| {
            if flags == 1 {
                flags = 1 << GROUP_LEN
                    | u32::from((Field::UpTo(0xffff).read(reader)? as u16).swap_bytes());
            }
            let token = if flags & 1 == 1 {
                let bits = Field::UpTo(0xffff).read(reader)?;
                Token::Copy(Match {
                    offset: bits >> 12 << 8 | bits & 0xff,
                    len: (bits >> 8 & 0xf) + 1,
                })
            } else {
                let index = Field::UpTo((1 << self.symbol_bits()) - 1).read(reader)?;
                let unknown = || Error::invalid_data(format!("the alphabet has no symbol {index}"));
                Token::Literal(*self.alphabet.symbols().get(index).ok_or_else(unknown)?)
            };
            flags >>= 1;
            self.apply(token, history)
        }
    }

    #[inline]
    fn apply(&self, token: Token, history: &mut History) -> Result<(), Error> {
        match token {
            Token::Literal(symbol) => {
                check_symbol(&self.alphabet, symbol).and_then(|()| history.push(symbol))
            }
            Token::Copy(Match { len: len @ ..MIN_LEN, .. }) => Err(fault::too_short(len, MIN_LEN)),
            Token::Copy(copy) => history.copy(copy, WINDOW, MAX_LEN),
        }
    }
}
