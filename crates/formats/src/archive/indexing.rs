//! Writing a file and its index in one pass.

use std::fmt;
use std::sync::Arc;

use bitpress_bzip2 as bzip2;
use bitpress_deflate::archive::Indexer;
use bitpress_stream::internal::{Files, Offsets};
use bitpress_stream::{Codec, Error, Input, Progress, Status};

use super::family::{Family, is_gzip};
use crate::format::Format;
use crate::options::Options;
use crate::table::bzip2_options;

/// An encoder that also hands the bytes of its output's index to `put`.
pub struct IndexingEncoder<F> {
    kind: Kind,
    put: F,
    is_done: bool,
}

enum Kind {
    /// It knows its blocks.
    Bzip2(Box<bzip2::Encoder>),
    /// Entries lie inside blocks, so the output is decoded again, at a tenth of the cost.
    Gzip(Box<dyn Codec + Send>, Indexer),
}

impl<F: FnMut(&[u8]) -> Result<(), Error>> IndexingEncoder<F> {
    /// An error of `put` becomes the encoder's.
    ///
    /// # Errors
    /// `InvalidInput` for a format without indexes, or a wrong option.
    pub fn new(format: Format, options: &Options, put: F) -> Result<Self, Error> {
        Family::of(format, &Options::default())?;
        let encoder = format.encoder(options)?;
        let kind = match is_gzip(format) {
            true => Kind::Gzip(encoder, Indexer::new()),
            false => {
                Kind::Bzip2(bzip2::Encoder::new(bzip2_options(options)?.build_index(true)).into())
            }
        };
        Ok(Self { kind, put, is_done: false })
    }

    fn encoder(&mut self) -> &mut dyn Codec {
        match &mut self.kind {
            Kind::Bzip2(encoder) => encoder,
            Kind::Gzip(encoder, _) => encoder,
        }
    }

    /// Follows a call of the encoder.
    fn follow(&mut self, progress: Progress, output: &[u8]) -> Result<Progress, Error> {
        let was_done = std::mem::replace(&mut self.is_done, progress.status == Status::Done);
        match &mut self.kind {
            Kind::Bzip2(encoder) if self.is_done && !was_done => {
                (self.put)(&encoder.index().expect("the encoder is done").to_bytes())?;
            }
            Kind::Bzip2(_) => {}
            Kind::Gzip(_, indexer) => {
                let (mut packed, mut buffer) = (&output[..progress.produced], [0; 4096]);
                let more = if self.is_done { Input::Last } else { Input::More };
                loop {
                    let step = indexer.process(packed, &mut buffer, more)?;
                    packed = &packed[step.consumed..];
                    if step.produced > 0 {
                        (self.put)(&buffer[..step.produced])?;
                    }
                    if step.status != Status::HasOutput {
                        break;
                    }
                }
            }
        }
        Ok(progress)
    }
}

impl<F: FnMut(&[u8]) -> Result<(), Error>> Codec for IndexingEncoder<F> {
    fn process(&mut self, input: &[u8], output: &mut [u8], more: Input) -> Result<Progress, Error> {
        let progress = self.encoder().process(input, output, more)?;
        self.follow(progress, output)
    }

    fn drain(&mut self, output: &mut [u8]) -> Result<Progress, Error> {
        let progress = self.encoder().drain(output)?;
        self.follow(progress, output)
    }

    fn reset(&mut self) {
        self.encoder().reset();
        if let Kind::Gzip(_, indexer) = &mut self.kind {
            indexer.reset();
        }
        self.is_done = false;
    }

    fn stop_threads(&mut self) {
        self.encoder().stop_threads();
    }

    fn lend_output(&mut self) -> &[u8] {
        if let Kind::Bzip2(encoder) = &mut self.kind { encoder.lend_output() } else { &[] }
    }

    fn process_files(
        &mut self,
        files: &Arc<dyn Files>,
        on_consumed: &mut dyn FnMut(u64),
    ) -> Offsets {
        let Kind::Bzip2(encoder) = &mut self.kind else { return Offsets::default() };
        encoder.process_files(files, on_consumed)
    }
}

impl<F> fmt::Debug for IndexingEncoder<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("IndexingEncoder").finish_non_exhaustive()
    }
}
