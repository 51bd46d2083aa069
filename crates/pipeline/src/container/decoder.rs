//! Reading `.bp` streams. No byte of a block is handed over before its checksum has passed.

use std::fmt;
use std::sync::Arc;

use bitpress_stream::Pool;
use bitpress_stream::internal::{Call, Failure};

use super::block::DecodeJob;
use super::memory;
use super::outbox::Outbox;
use super::parser::{Event, Parser};
use crate::pipeline::Link;
use crate::{Codec, Error, Input, Pipeline, Progress, Stage, Status, Trailing, WithOptions};

/// How to decompress.
#[derive(Clone, Debug)]
pub struct DecodeOptions {
    threads: usize,
    max_output: u64,
    one_stream: bool,
    own_stages: Vec<Link>,
}

impl DecodeOptions {
    /// Decodes this many blocks at once: 1 by default, and 0 for one on each core.
    #[must_use]
    pub fn threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// Refuses, without decoding it, the block that would take the output past this many bytes.
    /// That also bounds the memory, to 16 times as much for each thread, and a dictionary. By
    /// default there is no limit.
    #[must_use]
    pub fn max_output(self, max_output: u64) -> Self {
        Self { max_output, ..self }
    }

    /// Stops on the last byte of the first stream. By default all streams are read.
    #[must_use]
    pub fn one_stream(self, one_stream: bool) -> Self {
        Self { one_stream, ..self }
    }

    /// Makes a stage of your own known, under the name that [`Pipeline::then_stage`] gave it.
    #[must_use]
    pub fn stage(mut self, name: &str, stage: impl Stage) -> Self {
        self.own_stages.push(Link::own(name, stage));
        self
    }
}

impl Default for DecodeOptions {
    fn default() -> Self {
        Self { threads: 1, max_output: u64::MAX, one_stream: false, own_stages: Vec::new() }
    }
}

/// The `.bp` decoder, without I/O.
pub struct Decoder {
    options: DecodeOptions,
    outbox: Outbox<DecodeJob>,
    reading: Reading,
    failure: Failure,
}

/// How far the input has been read.
#[derive(Default)]
struct Reading {
    parser: Parser,
    pipeline: Option<Arc<Pipeline>>,
    /// The block whose payload is arriving, and the memory that it will take.
    block: Option<(DecodeJob, u64)>,
    /// The plain bytes of all blocks so far.
    plain_len: u64,
    /// How it ended. The caller learns this after the blocks that come before.
    end: Option<Result<(), Error>>,
    /// Whether that end is only the end of the input.
    can_reopen: bool,
}

impl Decoder {
    /// A decoder on one thread, with no output limit. [`with_options`](WithOptions::with_options)
    /// makes any other.
    pub fn new() -> Self {
        Self::default()
    }

    fn run(&mut self, mut call: Call<'_>, more: Input) -> Result<Progress, Error> {
        self.failure.check()?;
        let outcome = self.advance(&mut call, more);
        self.failure.report(outcome, call)
    }

    fn advance(&mut self, call: &mut Call<'_>, more: Input) -> Result<Status, Error> {
        let mut is_starved = false;
        loop {
            let is_pause = more == Input::Flush || self.reading.parser.is_at_pause();
            let must_wait = self.reading.end.is_some() || is_starved && is_pause;
            if !self.outbox.hand_over(call) {
                return Ok(Status::HasOutput);
            } else if let Some(job) = self.outbox.finished(must_wait) {
                self.accept(job)?;
            } else if let Some(end) = &self.reading.end {
                return end.clone().map(|()| Status::Done);
            } else if !is_starved {
                match self.read(&mut call.input) {
                    Ok(has_event) => is_starved = !has_event,
                    Err(error) => self.reading.end = Some(Err(error)),
                }
            } else if more == Input::Last {
                self.reading.end = Some(self.reading.parser.finish());
                self.reading.can_reopen = true;
            } else {
                return Ok(Status::NeedsInput);
            }
        }
    }

    /// Reads up to the next event, and says whether there was one.
    fn read(&mut self, input: &mut &[u8]) -> Result<bool, Error> {
        let Self { options, outbox, reading, .. } = self;
        let Some(event) = reading.parser.next(input)? else { return Ok(false) };
        let byte_offset = reading.parser.record_offset();
        match event {
            Event::Header(header) => {
                let pipeline = Pipeline::from_header(
                    &header.stage_names,
                    header.block_len,
                    &options.own_stages,
                );
                let unknown = |error: Error| {
                    let cause = format!("the stream's pipeline is unknown: {}", error.reason());
                    Error::invalid_data(cause).at(byte_offset)
                };
                reading.pipeline = Some(Arc::new(pipeline.map_err(unknown)?));
            }
            Event::Block(head) => {
                reading.plain_len = reading.plain_len.saturating_add(head.plain_len as u64);
                if reading.plain_len > options.max_output {
                    return Err(Error::limit_exceeded(options.max_output).at(byte_offset));
                }
                if let Some(pipeline) = reading.pipeline.clone() {
                    let memory = memory::to_decode(&pipeline, &head)
                        .map_err(|error| error.at(byte_offset))?;
                    reading.block = Some((DecodeJob::new(pipeline, head, byte_offset), memory));
                }
            }
            Event::Payload(piece) => {
                reading.block.iter_mut().try_for_each(|(job, _)| job.extend_payload(piece))?;
            }
            Event::BlockEnd => {
                reading
                    .block
                    .take()
                    .into_iter()
                    .for_each(|(job, memory)| outbox.start(job, memory));
            }
            Event::StreamEnd => reading.end = options.one_stream.then_some(Ok(())),
        }
        Ok(true)
    }

    fn accept(&mut self, job: DecodeJob) -> Result<(), Error> {
        let block = job.into_block().inspect_err(|_| self.outbox.clear())?;
        self.outbox.post(block);
        Ok(())
    }
}

impl WithOptions for Decoder {
    type Options = DecodeOptions;

    fn with_options(options: DecodeOptions) -> Self {
        let outbox = Outbox::new(Pool::reading_ahead(options.threads, 0));
        Self { options, outbox, reading: Reading::default(), failure: Failure::default() }
    }
}

impl Default for Decoder {
    fn default() -> Self {
        Self::with_options(DecodeOptions::default())
    }
}

impl Codec for Decoder {
    fn process(&mut self, input: &[u8], output: &mut [u8], more: Input) -> Result<Progress, Error> {
        self.run(Call::new(input, output), more)
    }

    fn drain(&mut self, output: &mut [u8]) -> Result<Progress, Error> {
        self.run(Call::new(&[], output), Input::Flush)
    }

    fn reopen(&mut self) -> bool {
        let reopens = self.reading.can_reopen && self.failure.forget_early_end();
        if reopens {
            (self.reading.end, self.reading.can_reopen) = (None, false);
            self.reading.parser.reopen();
        }
        reopens
    }

    fn reset(&mut self) {
        self.outbox.clear();
        (self.reading, self.failure) = Default::default();
    }

    fn lend_output(&mut self) -> &[u8] {
        self.outbox.lend()
    }

    fn trailing(&self) -> Option<Trailing> {
        self.reading.parser.trailing()
    }

    fn stop_threads(&mut self) {
        self.outbox.stop_threads();
    }
}

impl fmt::Debug for Decoder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Decoder")
            .field("options", &self.options)
            .field("outbox", &self.outbox)
            .finish_non_exhaustive()
    }
}
