//! One block's way through the stages, in each direction, as a job for the pool.

use std::sync::Arc;

use bitpress_stream::Job;

use super::records::{BlockHead, StageLens, swell_bound};
use crate::{Error, Pipeline};

pub struct EncodeJob {
    pipeline: Arc<Pipeline>,
    /// The block, and then its payload.
    pub bytes: Vec<u8>,
    pub head: BlockHead,
    /// The length after each stage that ran, even if the block was then stored.
    pub tried_lens: StageLens,
}

impl EncodeJob {
    pub fn new(pipeline: Arc<Pipeline>, bytes: Vec<u8>) -> Self {
        Self { pipeline, bytes, head: BlockHead::default(), tried_lens: StageLens::new() }
    }

    /// The last stage's output, unless the block has to be stored.
    fn code(&mut self) -> Option<Vec<u8>> {
        let mut coded: Option<Vec<u8>> = None;
        for link in self.pipeline.links() {
            let output = link.stage.encode(coded.as_ref().unwrap_or(&self.bytes)).ok()?;
            self.tried_lens.push(output.len());
            if output.len() > swell_bound(self.bytes.len()) {
                return None;
            }
            coded = Some(output);
        }
        coded.filter(|coded| coded.len() <= self.bytes.len())
    }
}

impl Job for EncodeJob {
    type Scratch = ();

    fn run(&mut self, (): &mut ()) {
        self.head.plain_len = self.bytes.len();
        self.head.plain_crc = crc32fast::hash(&self.bytes);
        if let Some(coded) = self.code() {
            (self.bytes, self.head.stage_lens) = (coded, self.tried_lens.clone());
        }
    }
}

pub struct DecodeJob {
    pipeline: Arc<Pipeline>,
    head: BlockHead,
    byte_offset: u64,
    /// The payload, and then the block.
    bytes: Vec<u8>,
    verdict: Result<(), Error>,
}

impl DecodeJob {
    /// A job that still lacks its payload, for the block at `byte_offset`.
    pub fn new(pipeline: Arc<Pipeline>, head: BlockHead, byte_offset: u64) -> Self {
        Self { pipeline, head, byte_offset, bytes: Vec::new(), verdict: Ok(()) }
    }

    pub fn extend_payload(&mut self, piece: &[u8]) {
        self.bytes.extend_from_slice(piece);
    }

    pub fn into_block(self) -> Result<Vec<u8>, Error> {
        self.verdict.map(|()| self.bytes).map_err(|error| error.at(self.byte_offset))
    }

    fn decode(&mut self) -> Result<(), Error> {
        let BlockHead { plain_len, plain_crc, stage_lens } = &self.head;
        for (index, link) in self.pipeline.links()[..stage_lens.len()].iter().enumerate().rev() {
            let len = index.checked_sub(1).map_or(*plain_len, |before| stage_lens[before]);
            // Whatever a stage objects to, the file is at fault: a limit here is the file's own.
            let damaged = |cause: &str| {
                Error::invalid_data(format!("a block is damaged: {}: {cause}", link.spelling.short))
            };
            self.bytes =
                link.stage.decode(&self.bytes, len).map_err(|error| damaged(error.reason()))?;
            if self.bytes.len() != len {
                return Err(damaged(&format!("it gives {} bytes, not {len}", self.bytes.len())));
            }
        }
        if crc32fast::hash(&self.bytes) != *plain_crc {
            return Err(Error::invalid_data("a block fails its checksum"));
        }
        Ok(())
    }
}

impl Job for DecodeJob {
    type Scratch = ();

    fn run(&mut self, (): &mut ()) {
        self.verdict = self.decode();
    }
}
