//! LZ77 and LZR: every token is a copy, which may be empty, and the symbol after it.

use alloc::vec::Vec;

use bitpress_bitio::{BitReader, BitString, BitWriter, Msb};
use bitpress_stream::{Alphabet, Error};

use super::whole_text::WholeText;
use crate::fault::check_symbol;
use crate::fields::{Field, check_setting, read_symbol, write_symbol};
use crate::history::{History, decode_exact, decode_padded, decode_tokens};
use crate::matching::{BinaryTree, Match, MatchFinder};
use crate::room;

/// A token of [`Lz77`]: copy `len` bytes from `offset` bytes back, then write `next`. These three
/// fields are all that there will be.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Triple {
    /// How far back the copy starts, or 0 if it is empty.
    pub offset: usize,
    /// How long the copy is.
    pub len: usize,
    /// The symbol after the copy.
    pub next: u8,
}

/// Ziv and Lempel's coder of 1977, and its variant LZR.
///
/// A triple is packed as its offset, its length and the index of its symbol. The last copy stops
/// one short of the end of the text, so that its triple has a symbol too.
///
/// ```
/// use bitpress_dictionary::Alphabet;
/// use bitpress_dictionary::lz77::Lz77;
///
/// let coder = Lz77::new(3, 7)?.alphabet(Alphabet::new(b"ab")?);
/// assert_eq!(coder.encode(b"aaaab")?, "00 000 0  01 011 1".parse()?);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Lz77 {
    alphabet: Alphabet,
    window: usize,
    max_len: usize,
    offsets: Field,
    lengths: Field,
}

impl Default for Lz77 {
    /// A window of 4,095 and copies of up to 15 bytes: three bytes a triple.
    fn default() -> Self {
        Self::bounded(4095, 15)
    }
}

impl Lz77 {
    /// Copies start up to `window` bytes back, and have up to `max_len` bytes: the look-ahead, less
    /// one. Both get just the bits that they need.
    ///
    /// # Errors
    /// `InvalidInput` unless both numbers are from 1 to 2<sup>30</sup>.
    pub fn new(window: usize, max_len: usize) -> Result<Self, Error> {
        check_setting("the window", window, 1)?;
        check_setting("the longest match", max_len, 1)?;
        Ok(Self::bounded(window, max_len))
    }

    fn bounded(window: usize, max_len: usize) -> Self {
        let (offsets, lengths) = (Field::UpTo(window), Field::UpTo(max_len));
        Self { alphabet: Alphabet::bytes(), window, max_len, offsets, lengths }
    }

    /// LZR, by Rodeh, Pratt and Even: no window and no longest match. The offset plus one is in
    /// Elias delta code, and the length plus one in gamma.
    pub fn lzr() -> Self {
        Self {
            offsets: Field::Delta,
            lengths: Field::Gamma,
            ..Self::bounded(usize::MAX, usize::MAX)
        }
    }

    /// Works over these symbols, in place of all 256 bytes.
    #[must_use]
    pub fn alphabet(self, alphabet: Alphabet) -> Self {
        Self { alphabet, ..self }
    }

    /// The triples of `text`.
    ///
    /// # Errors
    /// `InvalidInput` for a symbol outside the alphabet.
    pub fn tokens(&self, text: &[u8]) -> Result<Vec<Triple>, Error> {
        Ok(self.triples(text)?.collect())
    }

    /// The text of `tokens`.
    ///
    /// # Errors
    /// `InvalidData` for a token that this coder could not have made, and `LimitExceeded` if the
    /// text is longer than `max_output`.
    pub fn from_tokens(&self, tokens: &[Triple], max_output: u64) -> Result<Vec<u8>, Error> {
        decode_tokens(tokens, max_output, |triple, history| {
            check_symbol(&self.alphabet, triple.next)?;
            self.apply(triple, history)
        })
    }

    /// The packed triples of `text`.
    ///
    /// # Errors
    /// `InvalidInput` for a symbol outside the alphabet.
    pub fn encode(&self, text: &[u8]) -> Result<BitString, Error> {
        let mut writer = BitWriter::new();
        for Triple { offset, len, next } in self.triples(text)? {
            room::for_token(&mut writer)?;
            self.offsets.write(&mut writer, offset);
            self.lengths.write(&mut writer, len);
            write_symbol(&mut writer, &self.alphabet, next);
        }
        Ok(writer.into())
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

    /// The text of bits that were filled up to whole `bytes`. Padding can look like a triple, so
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

    fn triples<'a>(&self, text: &'a [u8]) -> Result<impl Iterator<Item = Triple> + 'a, Error> {
        self.alphabet.check(text)?;
        let copyable = &text[..text.len().saturating_sub(1)];
        let mut finder = BinaryTree::new(self.window, self.max_len);
        let is_lzr = self.window == usize::MAX && u32::try_from(text.len()).is_ok();
        let mut whole_text = is_lzr.then(|| WholeText::new(copyable)).transpose()?;
        if !is_lzr {
            finder.try_reserve(copyable.len())?;
        }
        let mut position = 0;
        Ok(core::iter::from_fn(move || {
            let found = match &mut whole_text {
                Some(whole_text) => whole_text.find(position),
                None => finder.find(copyable, position, 1),
            };
            let Match { offset, len } = found.unwrap_or(Match { offset: 0, len: 0 });
            let next = *text.get(position + len)?;
            position += len + 1;
            Some(Triple { offset, len, next })
        }))
    }

    #[inline(always)]
    fn step(&self, reader: &mut BitReader<'_, Msb>, history: &mut History) -> Result<(), Error> {
        let (offset, len) = (self.offsets.read(reader)?, self.lengths.read(reader)?);
        self.apply(Triple { offset, len, next: read_symbol(reader, &self.alphabet)? }, history)
    }

    #[inline(always)]
    fn apply(&self, triple: Triple, history: &mut History) -> Result<(), Error> {
        let Triple { offset, len, next } = triple;
        if (offset, len) != (0, 0) {
            history.copy(Match { offset, len }, self.window, self.max_len)?;
        }
        history.push(next)
    }
}
