//! Coding one text after another in the same memory.

use alloc::vec::Vec;
use core::fmt;

use bitpress_bitio::BitString;
use bitpress_stream::Error;

use super::decode::{Decoder, Phrases};
use super::index::Indexes;
use super::{Lzw, encode};
use crate::batch::packed;
use crate::expand::Expand;

/// The dictionary's memory, for any settings. Nothing of one text shows in the next.
#[derive(Default)]
pub struct Tables {
    indexes: Indexes,
    phrases: Phrases,
}

impl Tables {
    /// [`Lzw::encode`] in this memory.
    ///
    /// # Errors
    /// The same.
    pub fn encode(&mut self, coder: &Lzw, text: &[u8]) -> Result<BitString, Error> {
        packed(|sink| encode::parse(&coder.settings, &mut self.indexes, text, sink))
    }

    /// [`Lzw::decode_padded`] in this memory.
    ///
    /// # Errors
    /// The same.
    pub fn decode_padded(
        &mut self,
        coder: &Lzw,
        bytes: &[u8],
        text_len: u64,
    ) -> Result<Vec<u8>, Error> {
        Decoder::new(&coder.settings, &mut self.phrases)?.decode_padded(bytes, text_len)
    }
}

impl fmt::Debug for Tables {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Tables").finish_non_exhaustive()
    }
}
