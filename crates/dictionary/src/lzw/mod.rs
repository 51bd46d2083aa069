//! LZW as the textbooks give it, and its relatives LZC, LZT, LZMW and LZAP.
//!
//! The *dictionary* is a list of strings, the *phrases*, and a phrase's number is its *code*. It
//! starts with every single symbol. The encoder sends the code of the longest phrase that the rest
//! of the text starts with, and then adds that phrase and the next symbol as a new *entry*. The
//! decoder makes the same entries from the codes alone, so the dictionary is never sent. See Welch,
//! *A Technique for High-Performance Data Compression*, 1984.
//!
//! # The plain version
//!
//! ```
//! use bitpress_dictionary::lzw::Lzw;
//!
//! fn encode(mut text: &[u8]) -> Vec<u32> {
//!     let mut phrases: Vec<Vec<u8>> = (0..=255).map(|byte| vec![byte]).collect();
//!     let mut codes = Vec::new();
//!     while !text.is_empty() {
//!         let known = (0..phrases.len()).filter(|&code| text.starts_with(&phrases[code]));
//!         let code = known.max_by_key(|&code| phrases[code].len()).unwrap();
//!         let len = phrases[code].len();
//!         codes.push(code as u32);
//!         phrases.extend(text.get(..len + 1).map(<[u8]>::to_vec));
//!         text = &text[len..];
//!     }
//!     codes
//! }
//!
//! // An entry ends with the first symbol of the next phrase, so the decoder is one step behind.
//! // The next code may even be that unfinished entry, whose first symbol is known all the same.
//! fn decode(codes: &[u32]) -> Vec<u8> {
//!     let mut phrases: Vec<Vec<u8>> = (0..=255).map(|byte| vec![byte]).collect();
//!     let mut text = Vec::new();
//!     for (step, &code) in codes.iter().enumerate() {
//!         let first_symbol = phrases[code as usize][0];
//!         if step > 0 {
//!             phrases.last_mut().unwrap().push(first_symbol);
//!         }
//!         let phrase = phrases[code as usize].clone();
//!         text.extend(&phrase);
//!         phrases.push(phrase); // Unfinished, until the next step.
//!     }
//!     text
//! }
//!
//! let lzw = Lzw::default();
//! assert_eq!(lzw.tokens(b"abababa")?, [97, 98, 256, 258]); // a, b, ab, and the unfinished aba
//! for text in [&b"abababa"[..], b"aaaaaaaaaa", b"to be or not to be, that is the question"] {
//!     assert_eq!(lzw.tokens(text)?, encode(text));
//!     assert_eq!(lzw.from_tokens(&encode(text), 100)?, decode(&encode(text)));
//!     assert_eq!(lzw.decode(&lzw.encode(text)?, 100)?, text);
//! }
//! # Ok::<(), bitpress_dictionary::Error>(())
//! ```
//!
//! # The real version
//!
//! 1. Every prefix of a phrase is a phrase too. So the encoder keeps them as a trie, and finds the
//!    longest by following one edge for each symbol (`index.rs`).
//! 2. Every phrase stands somewhere in the text so far. So the decoder keeps only where, and copies
//!    it from there (`decode.rs`).
//! 3. Codes are packed in the fewest bits that hold the highest one so far.
//! 4. [`Variant`] changes what is added, and [`WhenFull`] what happens once all codes are taken.
//!    Both sides run the same code for that (`learn.rs`).
//!
//! The LZW of `.Z`, GIF, TIFF and PDF files, which has the same trie, is in
//! [`dialect`](crate::dialect).

mod decode;
mod encode;
mod index;
mod learn;
mod lru;
mod places;
pub(crate) mod ratio;
mod settings;
mod steps;
pub(crate) mod tables;

use alloc::vec::Vec;

use bitpress_bitio::BitString;
use bitpress_stream::internal::try_reserve;
use bitpress_stream::{Alphabet, Error};

use self::decode::{Decoder, Phrases};
use self::index::Indexes;
use self::settings::Settings;
pub use self::settings::{Variant, WhenFull};
use crate::batch::packed;
use crate::expand::Expand;
use crate::trace::Trace;

/// The LZW coder. By default it works over bytes, with codes that grow to 16 bits, and resets a
/// full dictionary.
///
/// Settings that contradict each other are refused when it codes, as
/// [`InvalidInput`](crate::ErrorKind::InvalidInput).
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Lzw {
    settings: Settings,
}

impl Lzw {
    /// Sets the symbols. They take the first codes, in order, and new phrases take the next.
    #[must_use]
    pub fn alphabet(self, alphabet: Alphabet) -> Self {
        Self { settings: Settings { alphabet, ..self.settings } }
    }

    /// Sets the code of the first symbol. The default is 0; some books count from 1.
    #[must_use]
    pub fn first_code(self, first_code: u32) -> Self {
        Self { settings: Settings { first_code, ..self.settings } }
    }

    /// Sets the widest code, which bounds the dictionary: enough for the alphabet, and at most 30.
    #[must_use]
    pub fn max_bits(self, max_bits: u32) -> Self {
        Self { settings: Settings { max_bits, ..self.settings } }
    }

    /// Packs every code in [`max_bits`](Self::max_bits) bits, not in the fewest that hold the
    /// highest code so far.
    #[must_use]
    pub fn fixed_width(self, fixed_width: bool) -> Self {
        Self { settings: Settings { fixed_width, ..self.settings } }
    }

    /// Sets what the dictionary learns.
    #[must_use]
    pub fn variant(self, variant: Variant) -> Self {
        Self { settings: Settings { variant, ..self.settings } }
    }

    /// Sets the policy for a full dictionary.
    #[must_use]
    pub fn when_full(self, when_full: WhenFull) -> Self {
        Self { settings: Settings { when_full, ..self.settings } }
    }

    /// The codes of `text`.
    ///
    /// # Errors
    /// `InvalidInput` for a symbol outside the alphabet.
    pub fn tokens(&self, text: &[u8]) -> Result<Vec<u32>, Error> {
        let mut tokens = Vec::new();
        encode::parse(&self.settings, &mut Indexes::default(), text, &mut |batch| {
            try_reserve(&mut tokens, batch.len())?;
            tokens.extend(batch.iter().map(|&(code, _)| code as u32));
            Ok(())
        })?;
        Ok(tokens)
    }

    /// The text that `tokens` stand for.
    ///
    /// # Errors
    /// `InvalidData` for a token that this coder could not have made, and `LimitExceeded` if the
    /// text is longer than `max_output`.
    pub fn from_tokens(&self, tokens: &[u32], max_output: u64) -> Result<Vec<u8>, Error> {
        Decoder::new(&self.settings, &mut Phrases::default())?.decode_tokens(tokens, max_output)
    }

    /// The codes of `text`, packed.
    ///
    /// # Errors
    /// As for [`tokens`](Self::tokens).
    pub fn encode(&self, text: &[u8]) -> Result<BitString, Error> {
        packed(|sink| encode::parse(&self.settings, &mut Indexes::default(), text, sink))
    }

    /// The text that `bits` stand for.
    ///
    /// # Errors
    /// `UnexpectedEof` if the bits end inside a token, `InvalidData` if they stand for no text, and
    /// `LimitExceeded` if the text is longer than `max_output`.
    pub fn decode(&self, bits: &BitString, max_output: u64) -> Result<Vec<u8>, Error> {
        Decoder::new(&self.settings, &mut Phrases::default())?.decode(bits, max_output)
    }

    /// Decodes bits that were padded to whole bytes, given the length of their text.
    ///
    /// # Errors
    /// `UnexpectedEof` if the bytes hold less text, and `InvalidData` if they hold more, or none.
    pub fn decode_padded(&self, bytes: &[u8], text_len: u64) -> Result<Vec<u8>, Error> {
        Decoder::new(&self.settings, &mut Phrases::default())?.decode_padded(bytes, text_len)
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
        Decoder::new(&self.settings, &mut Phrases::default())?.trace(tokens, max_output)
    }
}
