//! The decoding loops of the coders whose tokens name phrases: the static dictionary, LZ78 and LZW.
//!
//! A coder says how to read one token and what it stands for. From that it gets its decoders of
//! bits and of tokens, and its trace.

use alloc::vec::Vec;

use bitpress_bitio::{BitReader, BitString, Msb};
use bitpress_stream::Error;

use crate::fault;
use crate::history::{self, History};
use crate::trace::{Change, Step, Trace};

/// The state of a decoder between two tokens.
pub(crate) trait Expand: Sized {
    type Token: Copy;

    /// The size of the next token: at least one bit, so that the end of the bits is unambiguous.
    fn token_bits(&self) -> u32;

    /// The token that these [`token_bits`](Self::token_bits) bits spell.
    fn unpack(&self, bits: u64) -> Result<Self::Token, Error>;

    /// Appends the token's phrase to `text`, and reports what that does to the dictionary.
    fn expand(
        &mut self,
        token: Self::Token,
        text: &mut History,
        report: impl FnMut(Change),
    ) -> Result<(), Error>;

    /// Expands as many tokens as it can without a surprise, and says whether there were any.
    fn hurry(&mut self, _: &mut BitReader<Msb>, _: &mut History) -> bool {
        false
    }

    /// The numbers of the entries that the last token made it forget.
    fn pruned(&self) -> &[u32] {
        &[]
    }

    fn decode(mut self, bits: &BitString, max_output: u64) -> Result<Vec<u8>, Error> {
        history::decode_exact(
            bits,
            max_output,
            #[inline(always)]
            |reader, text| self.expand_next(reader, text),
        )
    }

    fn decode_padded(mut self, bytes: &[u8], text_len: u64) -> Result<Vec<u8>, Error> {
        history::decode_padded(
            bytes,
            text_len,
            #[inline(always)]
            |reader, text| self.expand_next(reader, text),
        )
    }

    fn decode_tokens(mut self, tokens: &[Self::Token], max_output: u64) -> Result<Vec<u8>, Error> {
        history::decode_tokens(tokens, max_output, |token, text| self.expand(token, text, |_| {}))
    }

    fn trace(
        mut self,
        tokens: &[Self::Token],
        max_output: u64,
    ) -> Result<Trace<Self::Token>, Error> {
        let mut steps = Vec::new();
        let text = history::decode_tokens(tokens, max_output, |token, text| {
            let (start, bit_len) = (text.len(), self.token_bits());
            let (mut added, mut resets) = (Vec::new(), false);
            let record = |change| match change {
                Change::None => {}
                Change::Add(entry, more) => added.extend(entry.and(more)),
                Change::Reset => resets = true,
            };
            self.expand(token, text, record)?;
            let (phrase, removed) = (start..text.len(), self.pruned().to_vec());
            steps.push(Step { token, bit_len, phrase, added, removed, resets });
            Ok(())
        })?;
        if let Some(last) = steps.last_mut() {
            // LZW's last entry waits for a byte that never comes.
            last.added.retain(|entry| entry.phrase.end <= text.len());
        }
        Ok(Trace { text, steps })
    }

    #[inline(always)]
    fn expand_next(
        &mut self,
        reader: &mut BitReader<Msb>,
        text: &mut History,
    ) -> Result<(), Error> {
        if self.hurry(reader, text) {
            return Ok(());
        }
        let cut = |_| fault::cut();
        let token = self.unpack(reader.read_bits(self.token_bits()).map_err(cut)?)?;
        self.expand(token, text, |_| {})
    }
}

/// The bits that tell `count` things apart: ⌈log2 count⌉.
#[inline]
pub(crate) fn bits_for(count: usize) -> u32 {
    count.next_power_of_two().ilog2()
}
