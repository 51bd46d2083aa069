//! The decoder: the blocks of the input, one after another, up to the output limit.

mod ahead;
mod blocks;
mod parts;
mod window;

use core::fmt;

use crate::block::decode::Plain;
use crate::{Codec, DecodeOptions, Error, Input, Progress, Status, Trailing, WithOptions};
pub(crate) use blocks::{Blocks, Event};
#[cfg(feature = "std")]
pub(crate) use parts::{Part, Place, Stream};

/// The decoder, without I/O.
///
/// It gives out a block only after the block's CRC has been checked. An error in a block is
/// placed at the byte in which that block starts.
pub struct Decoder {
    options: DecodeOptions,
    blocks: Blocks,
    plain: Plain,
    total_out: u64,
    failure: Option<Error>,
}

impl WithOptions for Decoder {
    type Options = DecodeOptions;

    fn with_options(options: DecodeOptions) -> Self {
        let (blocks, plain) = (Blocks::new(options), Plain::default());
        Self { options, blocks, plain, total_out: 0, failure: None }
    }
}

impl Decoder {
    fn advance(
        &mut self,
        input: &mut &[u8],
        output: &mut [u8],
        produced: &mut usize,
        more: Input,
    ) -> Result<Status, Error> {
        loop {
            let allowed = self.options.max_output - self.total_out;
            let room = ((output.len() - *produced) as u64).min(allowed) as usize;
            let len = self.plain.read(&mut output[*produced..][..room]);
            *produced += len;
            self.total_out += len as u64;
            if !self.plain.is_drained() {
                if len as u64 == allowed {
                    return Err(Error::limit_exceeded(self.options.max_output));
                }
                return Ok(Status::HasOutput);
            }
            while self.plain.is_drained() {
                match self.blocks.next(input, more, &mut self.plain)? {
                    Event::NeedsInput => return Ok(Status::NeedsInput),
                    Event::End => return Ok(Status::Done),
                    _ => {}
                }
            }
        }
    }
}

impl Codec for Decoder {
    fn process(&mut self, input: &[u8], output: &mut [u8], more: Input) -> Result<Progress, Error> {
        if let Some(error) = &self.failure {
            return Err(error.clone());
        }
        let (mut rest, mut produced) = (input, 0);
        let status = match self.advance(&mut rest, output, &mut produced, more) {
            Ok(status) => status,
            Err(error) if produced == 0 => return Err(self.failure.insert(error).clone()),
            // The good bytes go out first, and the next call fails.
            Err(error) => {
                self.failure = Some(error);
                Status::HasOutput
            }
        };
        Ok(Progress::new(input.len() - rest.len(), produced, status))
    }

    fn reset(&mut self) {
        self.blocks.resume(parts::Place::START);
        self.plain.clear();
        (self.total_out, self.failure) = (0, None);
    }

    fn trailing(&self) -> Option<Trailing> {
        self.blocks.trailing()
    }

    fn stop_threads(&mut self) {
        self.blocks.stop_threads();
    }

    fn lend_output(&mut self) -> &[u8] {
        let bytes = self.plain.lend(self.options.max_output - self.total_out);
        self.total_out += bytes.len() as u64;
        bytes
    }
}

impl Default for Decoder {
    fn default() -> Self {
        Self::with_options(DecodeOptions::default())
    }
}

impl fmt::Debug for Decoder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Decoder").field("options", &self.options).finish_non_exhaustive()
    }
}
