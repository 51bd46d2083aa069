//! LZSS and LZB: a flag says whether a token is a symbol or a copy, so neither drags the other
//! along.

use alloc::vec::Vec;
use core::hint::select_unpredictable;
use core::ops::RangeInclusive;

use bitpress_bitio::internal::ReaderExt;
use bitpress_bitio::{BitReader, BitString, BitWriter, MAX_BITS, Msb};
use bitpress_cpu::internal::accelerated;
use bitpress_stream::{Alphabet, Error};

use super::quick::Quick;
use crate::fault::{self, check_symbol};
use crate::fields::{Field, check_setting, read_symbol, width, write_symbol};
use crate::history::{History, decode_exact, decode_padded, decode_tokens};
use crate::matching::hash_chains::links::Links;
use crate::matching::{BinaryTree, Match, Parsing, Token};
use crate::room;

/// Storer and Szymanski's coder, and Bell's variant LZB.
///
/// A literal is packed as 0 and the index of its symbol. A copy is 1, its offset less one, and its
/// length less the shortest.
///
/// ```
/// use bitpress_dictionary::Alphabet;
/// use bitpress_dictionary::lz77::Lzss;
///
/// let coder = Lzss::new(4, 2..=5)?.alphabet(Alphabet::new(b"ab")?);
/// assert_eq!(coder.encode(b"ababa")?, "0 0  0 1  1 01 01".parse()?);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Lzss {
    alphabet: Alphabet,
    parsing: Parsing,
    window: usize,
    min_len: usize,
    /// `None` for LZB.
    max_len: Option<usize>,
}

impl Default for Lzss {
    /// A window of 4,096 and copies of 3 to 18 bytes: two bytes a copy, after its flag.
    fn default() -> Self {
        let (alphabet, parsing) = Default::default();
        Self { alphabet, parsing, window: 4096, min_len: 3, max_len: Some(18) }
    }
}

impl Lzss {
    /// Copies start up to `window` bytes back, and have one of the `lengths`.
    ///
    /// # Errors
    /// `InvalidInput` unless all three numbers are from 1 to 2<sup>30</sup>, and the range is not
    /// empty.
    pub fn new(window: usize, lengths: RangeInclusive<usize>) -> Result<Self, Error> {
        let (min_len, max_len) = lengths.into_inner();
        let coder = Self::lzb(window, min_len)?;
        check_setting("the longest match", max_len, min_len)?;
        Ok(Self { max_len: Some(max_len), ..coder })
    }

    /// LZB: an offset gets only the bits that the text so far needs, until the window is full.
    /// Lengths have no limit and are in Elias gamma code, in which 1 stands for `min_len`.
    ///
    /// # Errors
    /// `InvalidInput` unless both numbers are from 1 to 2<sup>30</sup>.
    pub fn lzb(window: usize, min_len: usize) -> Result<Self, Error> {
        check_setting("the window", window, 1)?;
        check_setting("the shortest match", min_len, 1)?;
        Ok(Self { window, min_len, max_len: None, ..Self::default() })
    }

    /// Works over these symbols, in place of all 256 bytes.
    #[must_use]
    pub fn alphabet(self, alphabet: Alphabet) -> Self {
        Self { alphabet, ..self }
    }

    /// Chooses matches in this way, in place of greedily. A decoder need not know it.
    #[must_use]
    pub fn parsing(self, parsing: Parsing) -> Self {
        Self { parsing, ..self }
    }

    /// The literals and copies of `text`.
    ///
    /// # Errors
    /// `InvalidInput` for a symbol outside the alphabet.
    pub fn tokens(&self, text: &[u8]) -> Result<Vec<Token>, Error> {
        self.alphabet.check(text)?;
        Ok(self.parsing.tokens(&mut self.finder(text)?, text, self.min_len))
    }

    /// The text of `tokens`.
    ///
    /// # Errors
    /// `InvalidData` for a token that this coder could not have made, and `LimitExceeded` if the
    /// text is longer than `max_output`.
    pub fn from_tokens(&self, tokens: &[Token], max_output: u64) -> Result<Vec<u8>, Error> {
        decode_tokens(tokens, max_output, |token, history| {
            if let Token::Literal(symbol) = token {
                check_symbol(&self.alphabet, symbol)?;
            }
            self.apply(token, history)
        })
    }

    /// The packed tokens of `text`.
    ///
    /// # Errors
    /// `InvalidInput` for a symbol outside the alphabet.
    pub fn encode(&self, text: &[u8]) -> Result<BitString, Error> {
        self.alphabet.check(text)?;
        let (mut writer, mut position, mut outcome) = (BitWriter::new(), 0, Ok(()));
        self.parsing.for_each_token(&mut self.finder(text)?, text, self.min_len, |token| {
            if outcome.is_ok() {
                outcome = room::for_token(&mut writer);
            }
            if outcome.is_err() {
                return;
            }
            writer.write_bit(matches!(token, Token::Copy(_)));
            match token {
                Token::Literal(symbol) => write_symbol(&mut writer, &self.alphabet, symbol),
                Token::Copy(Match { offset, len }) => {
                    let (offsets, lengths) = self.fields(position);
                    offsets.write(&mut writer, offset - 1);
                    lengths.write(&mut writer, len - self.min_len);
                }
            }
            position += token.byte_len();
        });
        outcome.map(|()| writer.into())
    }

    /// The text of `bits`.
    ///
    /// # Errors
    /// `UnexpectedEof` if the bits end inside a token, `InvalidData` if they stand for no text, and
    /// `LimitExceeded` if the text is longer than `max_output`.
    pub fn decode(&self, bits: &BitString, max_output: u64) -> Result<Vec<u8>, Error> {
        decode_exact(
            bits,
            max_output,
            #[inline(always)]
            |reader, history| self.step(reader, history),
        )
    }

    /// The text of bits that were filled up to whole `bytes`. Padding can look like a literal, so
    /// this needs the length of the text.
    ///
    /// # Errors
    /// `UnexpectedEof` if the bytes hold less text, and `InvalidData` if they hold more, or none.
    pub fn decode_padded(&self, bytes: &[u8], text_len: u64) -> Result<Vec<u8>, Error> {
        decode_padded(
            bytes,
            text_len,
            #[inline(always)]
            |reader, history| self.step(reader, history),
        )
    }

    fn finder(&self, text: &[u8]) -> Result<BinaryTree, Error> {
        let mut finder = BinaryTree::new(self.window, self.max_len.unwrap_or(usize::MAX));
        finder.try_reserve(text.len())?;
        Ok(finder)
    }

    /// The codes of the offset and the length of a copy that starts at `position`.
    #[inline]
    fn fields(&self, position: usize) -> (Field, Field) {
        match self.max_len {
            Some(max_len) => (Field::UpTo(self.window - 1), Field::UpTo(max_len - self.min_len)),
            None => (Field::UpTo(position.clamp(1, self.window) - 1), Field::Gamma),
        }
    }

    #[inline(always)]
    fn step(&self, reader: &mut BitReader<'_, Msb>, history: &mut History) -> Result<(), Error> {
        if self.hurry(reader, history) {
            return Ok(());
        }
        let token = if Field::UpTo(1).read(reader)? == 0 {
            Token::Literal(read_symbol(reader, &self.alphabet)?)
        } else {
            let (offsets, lengths) = self.fields(history.len());
            let offset = offsets.read(reader)? + 1;
            Token::Copy(Match { offset, len: lengths.read(reader)?.saturating_add(self.min_len) })
        };
        self.apply(token, history)
    }

    /// Decodes tokens of fixed widths until one is amiss or an end is near, and says whether there
    /// were any. Which kind comes next cannot be predicted, so a literal is a copy too: of any one
    /// byte, which is then replaced.
    #[inline(always)]
    fn hurry(&self, reader: &mut BitReader<'_, Msb>, history: &mut History) -> bool {
        let (&Self { window, min_len, .. }, Some(max_len)) = (self, self.max_len) else {
            return false;
        };
        let (offset_bits, len_bits) = (width(window - 1), width(max_len - min_len));
        let copy_bits = offset_bits + len_bits;
        let (symbols, start) = (self.alphabet.symbols(), history.len());
        if symbols.len() < 256 || copy_bits >= MAX_BITS || start == 0 {
            return false;
        }
        let symbols = &symbols[..256];
        accelerated(
            #[inline(always)]
            || {
                history.in_room(
                    #[inline(always)]
                    |room| {
                        let mut ahead = reader.clone();
                        while ahead.refill_whole() {
                            let (is_literal, fields) =
                                (ahead.peek(1) == 0, ahead.peek(1 + copy_bits));
                            let offset =
                                ((fields >> len_bits) as usize & ((1 << offset_bits) - 1)) + 1;
                            let len = (fields as usize & ((1 << len_bits) - 1)) + min_len;
                            let reach = window.min(room.len());
                            let (offset, len) = (
                                select_unpredictable(is_literal, reach, offset),
                                select_unpredictable(is_literal, 1, len),
                            );
                            if offset > reach
                                || len > max_len
                                || !room.repeat(room.len() - offset, len)
                            {
                                break;
                            }
                            room.patch(is_literal, symbols[usize::from(ahead.peek(1 + 8) as u8)]);
                            ahead.consume(1 + select_unpredictable(is_literal, 8, copy_bits));
                        }
                        *reader = ahead;
                    },
                );
            },
        );
        history.len() > start
    }

    #[inline(always)]
    fn apply(&self, token: Token, history: &mut History) -> Result<(), Error> {
        match token {
            Token::Literal(symbol) => history.push(symbol),
            Token::Copy(Match { len, .. }) if len < self.min_len => {
                Err(fault::too_short(len, self.min_len))
            }
            Token::Copy(copy) => {
                history.copy(copy, self.window, self.max_len.unwrap_or(usize::MAX))
            }
        }
    }
}

/// [`Lzss::encode`], but from a search that may miss the longest match, if the settings allow one.
/// `links` keeps its memory for the next call.
///
/// # Errors
/// Those of [`Lzss::encode`].
pub fn encode_quickly(
    coder: &Lzss,
    text: &[u8],
    links: &mut Option<Links>,
) -> Result<BitString, Error> {
    let lens = (coder.min_len, coder.max_len.unwrap_or(usize::MAX));
    match Quick::new(coder.window, lens, coder.parsing) {
        Some(quick) if coder.alphabet == Alphabet::bytes() => quick.encode(text, links),
        _ => coder.encode(text),
    }
}
