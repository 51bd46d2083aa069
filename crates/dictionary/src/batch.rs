//! An encoder's tokens, on their way to a list or into bits.
//!
//! They go in batches, so that the search stays a small loop, and is compiled once for both.

use bitpress_bitio::internal::WriterExt;
use bitpress_bitio::{BitString, BitWriter, MAX_BITS};
use bitpress_cpu::internal::accelerated;
use bitpress_stream::Error;

/// Enough to repay the call of a sink, and few enough for the first-level cache.
const BATCH_LEN: usize = 256;

/// Takes tokens, each as its bits and their number, which is at most [`MAX_BITS`].
pub(crate) type Sink<'a> = &'a mut dyn FnMut(&[(u64, u32)]) -> Result<(), Error>;

pub(crate) struct Batch<'a> {
    tokens: [(u64, u32); BATCH_LEN],
    len: usize,
    sink: Sink<'a>,
}

impl<'a> Batch<'a> {
    pub fn new(sink: Sink<'a>) -> Self {
        Self { tokens: [(0, 0); BATCH_LEN], len: 0, sink }
    }

    #[inline(always)]
    pub fn push(&mut self, bits: u64, bit_len: u32) -> Result<(), Error> {
        self.tokens[self.len % BATCH_LEN] = (bits, bit_len);
        self.len += 1;
        if self.len == BATCH_LEN { self.flush() } else { Ok(()) }
    }

    /// An encoder must end with this.
    pub fn flush(&mut self) -> Result<(), Error> {
        (self.sink)(&self.tokens[..core::mem::take(&mut self.len)])
    }
}

/// The bits of the tokens that `parse` makes.
pub(crate) fn packed(parse: impl FnOnce(Sink) -> Result<(), Error>) -> Result<BitString, Error> {
    let mut writer = BitWriter::new();
    parse(&mut |tokens| {
        let max_bits = tokens.len() * MAX_BITS as usize;
        writer.try_reserve(max_bits / 8).map_err(|_| Error::out_of_memory())?;
        accelerated(
            #[inline(always)]
            || {
                let mut burst = writer.burst(max_bits);
                for &(bits, bit_len) in tokens {
                    burst.put(bits, bit_len);
                    burst.spill();
                }
            },
        );
        Ok(())
    })?;
    Ok(writer.into())
}
