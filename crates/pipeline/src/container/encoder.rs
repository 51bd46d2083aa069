//! Writing a `.bp` stream.

use std::sync::Arc;
use std::{fmt, mem};

use super::Summary;
use super::block::EncodeJob;
use super::outbox::Outbox;
use super::records::{Chain, END, Header};
use crate::{Codec, Error, Input, Pipeline, Progress, Status, WithOptions};

/// How to compress. A [`Pipeline`] converts into it.
#[derive(Clone, Debug)]
pub struct Options {
    pipeline: Pipeline,
    threads: usize,
}

impl Options {
    /// Sets the stages and the block size.
    #[must_use]
    pub fn pipeline(self, pipeline: Pipeline) -> Self {
        Self { pipeline, ..self }
    }

    /// Codes this many blocks at once: 1 by default, and 0 for one on each core. The output does
    /// not depend on it.
    #[must_use]
    pub fn threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }
}

impl Default for Options {
    fn default() -> Self {
        Pipeline::default().into()
    }
}

impl From<Pipeline> for Options {
    fn from(pipeline: Pipeline) -> Self {
        Self { pipeline, threads: 1 }
    }
}

impl From<&Pipeline> for Options {
    fn from(pipeline: &Pipeline) -> Self {
        pipeline.clone().into()
    }
}

/// The `.bp` encoder, without I/O. [`Input::Flush`] ends the block, and not the stream.
pub struct Encoder {
    pipeline: Arc<Pipeline>,
    /// The block that is being filled.
    block: Vec<u8>,
    outbox: Outbox<EncodeJob>,
    chain: Chain,
    summary: Summary,
    has_ended: bool,
}

impl Encoder {
    /// The blocks that are finished so far; once the encoder is done, the whole stream.
    pub fn summary(&self) -> &Summary {
        &self.summary
    }

    fn post_record(&mut self, mut record: Vec<u8>) {
        record.extend(self.chain.check_of(&record));
        self.post(record);
    }

    fn post(&mut self, bytes: Vec<u8>) {
        self.summary.packed_len += bytes.len() as u64;
        self.outbox.post(bytes);
    }
}

impl WithOptions for Encoder {
    type Options = Options;

    fn with_options(options: Options) -> Self {
        let mut encoder = Self {
            summary: Summary::of(&options.pipeline),
            pipeline: Arc::new(options.pipeline),
            block: Vec::new(),
            outbox: Outbox::new(options.threads),
            chain: Chain::default(),
            has_ended: false,
        };
        encoder.reset();
        encoder
    }
}

impl Default for Encoder {
    fn default() -> Self {
        Self::with_options(Options::default())
    }
}

impl Codec for Encoder {
    fn process(&mut self, input: &[u8], output: &mut [u8], more: Input) -> Result<Progress, Error> {
        let (mut consumed, mut produced) = (0, 0);
        let status = loop {
            let rest = &input[consumed..];
            let room = self.pipeline.block_len() - self.block.len();
            let is_closing = rest.is_empty() && more != Input::More;
            if !self.outbox.hand_over(output, &mut produced) {
                break Status::HasOutput;
            } else if self.has_ended {
                break Status::Done;
            } else if let Some(job) = self.outbox.finished(is_closing && self.block.is_empty()) {
                self.summary.count_block(&job.head, &job.tried_lens);
                self.post_record(job.head.to_bytes());
                self.post(job.bytes);
            } else if room == 0 || is_closing && !self.block.is_empty() {
                self.outbox
                    .start(EncodeJob::new(self.pipeline.clone(), mem::take(&mut self.block)));
            } else if !rest.is_empty() {
                let piece = &rest[..rest.len().min(room)];
                self.block.extend_from_slice(piece);
                consumed += piece.len();
            } else if more == Input::Last {
                self.post_record(vec![END]);
                self.has_ended = true;
            } else {
                break Status::NeedsInput;
            }
        };
        Ok(Progress::new(consumed, produced, status))
    }

    fn reset(&mut self) {
        self.block.clear();
        self.outbox.clear();
        (self.chain, self.has_ended) = (Chain::default(), false);
        self.summary = Summary::of(&self.pipeline);
        self.post_record(Header::of(&self.pipeline).to_bytes());
    }

    fn stop_threads(&mut self) {
        self.outbox.stop_threads();
    }
}

impl fmt::Debug for Encoder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Encoder").field("summary", &self.summary).finish_non_exhaustive()
    }
}
