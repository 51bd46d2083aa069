//! A codec that pulls its input from a [`BufRead`].

use std::io::{self, BufRead, Read};

use crate::{Codec, Input, Status, Trailing, WithOptions};

/// Reads the output of a codec whose input is a [`BufRead`].
///
/// It consumes only what the codec does, so after a decoder in one-stream mode the source stands
/// on the byte after that stream.
#[derive(Debug)]
pub struct Reader<R, C> {
    source: R,
    codec: C,
    status: Status,
    source_ended: bool,
    total_in: u64,
    total_out: u64,
}

impl<R: BufRead, C: WithOptions> Reader<R, C> {
    /// Reads from `source`, with the default options.
    pub fn new(source: R) -> Self
    where
        C::Options: Default,
    {
        Self::with_options(source, C::Options::default())
    }

    /// Reads from `source`, with these options.
    pub fn with_options(source: R, options: impl Into<C::Options>) -> Self {
        Self::with_codec(source, C::with_options(options.into()))
    }
}

impl<R, C: Codec> Reader<R, C> {
    /// Reads from `source` through `codec`.
    pub fn with_codec(source: R, codec: C) -> Self {
        let status = Status::NeedsInput;
        Self { source, codec, status, source_ended: false, total_in: 0, total_out: 0 }
    }

    /// The source.
    pub fn get_ref(&self) -> &R {
        &self.source
    }

    /// The source. Reading from it takes bytes away from the codec.
    pub fn get_mut(&mut self) -> &mut R {
        &mut self.source
    }

    /// Gives the source back.
    pub fn into_inner(self) -> R {
        self.source
    }

    /// The codec.
    pub fn codec(&self) -> &C {
        &self.codec
    }

    /// Bytes that the codec has consumed.
    pub fn total_in(&self) -> u64 {
        self.total_in
    }

    /// Bytes that were read from this reader.
    pub fn total_out(&self) -> u64 {
        self.total_out
    }

    /// See [`Codec::trailing`].
    pub fn trailing(&self) -> Option<Trailing> {
        self.codec.trailing()
    }

    /// See [`Codec::stop_threads`].
    pub fn stop_threads(&mut self) {
        self.codec.stop_threads();
    }
}

impl<R: BufRead, C: Codec> Read for Reader<R, C> {
    fn read(&mut self, output: &mut [u8]) -> io::Result<usize> {
        while !output.is_empty() && self.status != Status::Done {
            // The source may block, so it is left alone while the codec has something to give.
            let mut input: &[u8] = &[];
            if self.status == Status::NeedsInput && !self.source_ended {
                input = self.source.fill_buf()?;
                self.source_ended = input.is_empty();
            }
            let more = if self.source_ended { Input::Last } else { Input::More };
            let progress = self.codec.process(input, output, more).inspect_err(|_| {
                self.status = Status::HasOutput;
            })?;
            // Input that was left over is in the buffer, so asking for it cannot block.
            let has_input = progress.consumed < input.len() && progress.status != Status::Done;
            self.status = if has_input { Status::NeedsInput } else { progress.status };
            self.source.consume(progress.consumed);
            self.total_in += progress.consumed as u64;
            self.total_out += progress.produced as u64;
            if progress.produced > 0 {
                return Ok(progress.produced);
            }
        }
        Ok(0)
    }
}
