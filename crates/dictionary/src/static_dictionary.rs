//! A dictionary that both sides know beforehand.
//!
//! The encoder replaces the longest phrase that the rest of the text starts with by its number,
//! and goes on behind it. All numbers have the same width. The phrases settle the alphabet.
//! One search reads at most as many bytes as the longest phrase has.
//!
//! ```
//! use bitpress_dictionary::static_dictionary::StaticDictionary;
//!
//! let dictionary = StaticDictionary::new(["a", "b", "c", "d", "r", "ab", "ac", "ad"])?;
//! assert_eq!(dictionary.tokens(b"abra")?, [5, 4, 0]);
//! assert_eq!(dictionary.encode(b"abra")?.to_string(), "101100000");
//! # Ok::<(), bitpress_dictionary::Error>(())
//! ```

use alloc::format;
use alloc::vec::Vec;
use core::ops::Range;

use bitpress_bitio::{BitString, BitWriter};
use bitpress_stream::internal::try_extend;
use bitpress_stream::{Error, ErrorKind};

use crate::expand::{Expand, bits_for};
use crate::fault;
use crate::history::History;
use crate::room;
use crate::trace::{Change, Trace};
use crate::trie::RadixTree;

/// A fixed list of phrases, numbered from zero.
#[derive(Clone, Debug)]
pub struct StaticDictionary {
    /// All phrases, end to end.
    spelling: Vec<u8>,
    phrases: Vec<Range<usize>>,
    tree: RadixTree,
}

impl StaticDictionary {
    /// The given phrases, in order.
    ///
    /// # Errors
    /// `InvalidInput` for no phrases, an empty phrase or a repeated one.
    pub fn new(phrases: impl IntoIterator<Item = impl AsRef<[u8]>>) -> Result<Self, Error> {
        let refuse = |cause| Err(Error::new(ErrorKind::InvalidInput, cause));
        let mut this =
            Self { spelling: Vec::new(), phrases: Vec::new(), tree: RadixTree::default() };
        for (code, phrase) in (0..).zip(phrases) {
            let phrase = phrase.as_ref();
            if phrase.is_empty() {
                return refuse(format!("phrase {code} of the dictionary is empty"));
            }
            let range = this.spelling.len()..this.spelling.len() + phrase.len();
            this.spelling.extend_from_slice(phrase);
            this.phrases.push(range.clone());
            if this.tree.add(&this.spelling, range, code) != code {
                return refuse(format!("the dictionary lists \"{}\" twice", phrase.escape_ascii()));
            }
        }
        if this.phrases.is_empty() {
            return refuse("the dictionary is empty".into());
        }
        Ok(this)
    }

    /// The phrase with the number `code`.
    pub fn phrase(&self, code: u32) -> Option<&[u8]> {
        self.phrases.get(code as usize).map(|range| &self.spelling[range.clone()])
    }

    /// The width of a number: ⌈log2 phrases⌉, and at least one bit.
    pub fn code_bits(&self) -> u32 {
        bits_for(self.phrases.len()).max(1)
    }

    /// The numbers of the phrases that make up `text`.
    ///
    /// # Errors
    /// `InvalidInput`, placed where no phrase matches.
    pub fn tokens(&self, text: &[u8]) -> Result<Vec<u32>, Error> {
        let mut tokens = Vec::new();
        self.parse(text, |code| try_extend(&mut tokens, &[code]))?;
        Ok(tokens)
    }

    /// The text that `tokens` stand for.
    ///
    /// # Errors
    /// `InvalidData` for a token that this coder could not have made, and `LimitExceeded` if the
    /// text is longer than `max_output`.
    pub fn from_tokens(&self, tokens: &[u32], max_output: u64) -> Result<Vec<u8>, Error> {
        Lookup(self).decode_tokens(tokens, max_output)
    }

    /// The tokens of `text`, packed.
    ///
    /// # Errors
    /// As for [`tokens`](Self::tokens).
    pub fn encode(&self, text: &[u8]) -> Result<BitString, Error> {
        let (mut writer, code_bits) = (BitWriter::new(), self.code_bits());
        self.parse(text, |code| {
            room::for_token(&mut writer).map(|()| writer.write_bits(code.into(), code_bits))
        })?;
        Ok(writer.into())
    }

    /// The text that `bits` stand for.
    ///
    /// # Errors
    /// `UnexpectedEof` if the bits end inside a token, `InvalidData` if they stand for no text, and
    /// `LimitExceeded` if the text is longer than `max_output`.
    pub fn decode(&self, bits: &BitString, max_output: u64) -> Result<Vec<u8>, Error> {
        Lookup(self).decode(bits, max_output)
    }

    /// Decodes bits that were padded to whole bytes, given the length of their text.
    ///
    /// # Errors
    /// `UnexpectedEof` if the bytes hold less text, and `InvalidData` if they hold more, or none.
    pub fn decode_padded(&self, bytes: &[u8], text_len: u64) -> Result<Vec<u8>, Error> {
        Lookup(self).decode_padded(bytes, text_len)
    }

    /// The steps that encode `text`.
    ///
    /// # Errors
    /// As for [`tokens`](Self::tokens).
    pub fn trace(&self, text: &[u8]) -> Result<Trace<u32>, Error> {
        self.trace_tokens(&self.tokens(text)?, u64::MAX)
    }

    /// The steps that decode `tokens`.
    ///
    /// # Errors
    /// As for [`from_tokens`](Self::from_tokens).
    pub fn trace_tokens(&self, tokens: &[u32], max_output: u64) -> Result<Trace<u32>, Error> {
        Lookup(self).trace(tokens, max_output)
    }

    fn parse(
        &self,
        text: &[u8],
        mut emit: impl FnMut(u32) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let mut at = 0;
        while at < text.len() {
            let (code, len) =
                self.tree.longest_match(&self.spelling, &text[at..]).ok_or_else(|| {
                    let cause = format!("no phrase matches from '{}' on", text[at].escape_ascii());
                    Error::new(ErrorKind::InvalidInput, cause).at(at as u64)
                })?;
            emit(code)?;
            at += len;
        }
        Ok(())
    }
}

struct Lookup<'a>(&'a StaticDictionary);

impl Expand for Lookup<'_> {
    type Token = u32;

    fn token_bits(&self) -> u32 {
        self.0.code_bits()
    }

    fn unpack(&self, bits: u64) -> Result<u32, Error> {
        Ok(bits as u32)
    }

    fn expand(
        &mut self,
        code: u32,
        text: &mut History,
        _: impl FnMut(Change),
    ) -> Result<(), Error> {
        let unknown = || fault::unknown("code", code.into());
        text.append(self.0.phrase(code).ok_or_else(unknown)?)
    }
}
