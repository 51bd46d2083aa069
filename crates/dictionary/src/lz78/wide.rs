//! LZ78 for symbols of any type.

use alloc::vec::Vec;
use alloc::{format, vec};
use core::hash::Hash;
use core::ops::Range;

use bitpress_bitio::{BitString, BitWriter};
use bitpress_stream::internal::{try_extend, try_reserve, try_reserve_exact};
use bitpress_stream::{Error, ErrorKind};
use hashbrown::HashMap;

use super::parse::{MAX_BITS, parse};
use crate::expand::bits_for;
use crate::fault;
use crate::room;
use crate::trie::Trie;

const CAPACITY: usize = 1 << MAX_BITS;

/// A piece of the text: an earlier piece, then a symbol. These two fields are all that there will
/// be.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct WideToken<S> {
    /// The number of the earlier piece; 0 is the empty one.
    pub index: u32,
    /// The symbol that follows it.
    pub symbol: S,
}

/// The LZ78 coder for symbols wider than a byte: words, characters or token ids. Its tokens and
/// bits are those that [`Lz78`](super::Lz78) gives by default.
///
/// ```
/// use bitpress_dictionary::lz78::{WideLz78, WideToken};
///
/// let coder = WideLz78::new(["be", "not", "or", "to"])?;
/// let words = ["to", "be", "or", "not", "to", "be"];
/// assert_eq!(coder.tokens(&words)?[4], WideToken { index: 1, symbol: "be" });
/// assert_eq!(coder.decode(&coder.encode(&words)?, 100)?, words);
/// # Ok::<(), bitpress_dictionary::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct WideLz78<S> {
    alphabet: Vec<S>,
    indices: HashMap<S, u32>,
}

impl<S: Clone + Eq + Hash> WideLz78<S> {
    /// A coder over these symbols. Each is packed as its index among them, in at least one bit.
    ///
    /// # Errors
    /// `InvalidInput` for a repeated symbol, or more than 2^30.
    pub fn new(alphabet: impl IntoIterator<Item = S>) -> Result<Self, Error> {
        let refuse = |cause| Err(Error::new(ErrorKind::InvalidInput, cause));
        let mut coder = Self { alphabet: Vec::new(), indices: HashMap::new() };
        for (index, symbol) in alphabet.into_iter().enumerate() {
            if index == CAPACITY {
                return refuse(format!("the alphabet has more than {CAPACITY} symbols"));
            }
            if coder.indices.insert(symbol.clone(), index as u32).is_some() {
                return refuse(format!("the alphabet's symbol at index {index} is listed twice"));
            }
            coder.alphabet.push(symbol);
        }
        Ok(coder)
    }

    /// The pieces of `text`.
    ///
    /// # Errors
    /// `InvalidInput` for a symbol outside the alphabet.
    pub fn tokens(&self, text: &[S]) -> Result<Vec<WideToken<S>>, Error> {
        let mut tokens = Vec::new();
        parse(Trie::default(), &self.indices_of(text)?, CAPACITY, |index, symbol, _| {
            let symbol = self.alphabet[symbol as usize].clone();
            try_extend(&mut tokens, &[WideToken { index, symbol }])
        })?;
        Ok(tokens)
    }

    /// The text that `tokens` stand for, up to `max_output` symbols.
    ///
    /// # Errors
    /// `InvalidData` for a token that this coder could not have made, and `LimitExceeded` if the
    /// text is longer than `max_output`.
    pub fn from_tokens(&self, tokens: &[WideToken<S>], max_output: u64) -> Result<Vec<S>, Error> {
        let mut decoder = Decoder::new(max_output);
        for (at, WideToken { index, symbol }) in tokens.iter().enumerate() {
            let symbol = self.indices.get_key_value(symbol).map(|(symbol, _)| symbol);
            decoder.expand(*index as usize, symbol).map_err(|error| fault::at_token(error, at))?;
        }
        Ok(decoder.text)
    }

    /// The tokens of `text`, packed.
    ///
    /// # Errors
    /// As for [`tokens`](Self::tokens).
    pub fn encode(&self, text: &[S]) -> Result<BitString, Error> {
        let mut writer = BitWriter::new();
        parse(Trie::default(), &self.indices_of(text)?, CAPACITY, |index, symbol, index_bits| {
            room::for_token(&mut writer)?;
            writer.write_bits(index.into(), index_bits);
            writer.write_bits(symbol.into(), self.symbol_bits());
            Ok(())
        })?;
        Ok(writer.into())
    }

    /// The text that `bits` stand for, up to `max_output` symbols.
    ///
    /// # Errors
    /// `UnexpectedEof` if the bits end inside a token, `InvalidData` if they stand for no text, and
    /// `LimitExceeded` if the text is longer than `max_output`.
    pub fn decode(&self, bits: &BitString, max_output: u64) -> Result<Vec<S>, Error> {
        let (mut reader, mut decoder) = (bits.reader(), Decoder::new(max_output));
        while reader.remaining_bits() > 0 {
            let byte_offset = reader.bit_offset() / 8;
            let cut = |_| fault::cut().at(byte_offset);
            let index = reader.read_bits(bits_for(decoder.pieces.len())).map_err(cut)?;
            let symbol =
                self.alphabet.get(reader.read_bits(self.symbol_bits()).map_err(cut)? as usize);
            decoder.expand(index as usize, symbol).map_err(|error| error.at(byte_offset))?;
        }
        Ok(decoder.text)
    }

    fn symbol_bits(&self) -> u32 {
        bits_for(self.alphabet.len()).max(1)
    }

    fn indices_of(&self, text: &[S]) -> Result<Vec<u32>, Error> {
        let mut indices = Vec::new();
        try_reserve_exact(&mut indices, text.len())?;
        for (at, symbol) in text.iter().enumerate() {
            indices.push(*self.indices.get(symbol).ok_or_else(|| {
                let cause = format!("the symbol at index {at} is not in the alphabet");
                Error::new(ErrorKind::InvalidInput, cause)
            })?);
        }
        Ok(indices)
    }
}

struct Decoder<S> {
    text: Vec<S>,
    /// Where each piece stands in the text.
    pieces: Vec<Range<usize>>,
    max_output: u64,
}

impl<S: Clone> Decoder<S> {
    fn new(max_output: u64) -> Self {
        Self { text: Vec::new(), pieces: vec![Range::default()], max_output }
    }

    /// `symbol` is `None` if the alphabet lacks it.
    fn expand(&mut self, index: usize, symbol: Option<&S>) -> Result<(), Error> {
        let unknown = || fault::unknown("piece", index as u64);
        let piece = self.pieces.get(index).ok_or_else(unknown)?.clone();
        let symbol =
            symbol.ok_or_else(|| Error::invalid_data("a symbol is not in the alphabet"))?;
        let start = self.text.len();
        if start as u64 + piece.len() as u64 >= self.max_output {
            return Err(Error::limit_exceeded(self.max_output));
        }
        try_reserve(&mut self.text, piece.len() + 1)?;
        self.text.extend_from_within(piece);
        self.text.push(symbol.clone());
        if self.pieces.len() == CAPACITY {
            self.pieces.truncate(1);
        } else {
            try_reserve(&mut self.pieces, 1)?;
            self.pieces.push(start..self.text.len());
        }
        Ok(())
    }
}
