//! The loop that drives a codec from a source to a sink.
//!
//! The system reads straight into the buffer that the codec takes, and writes straight from the
//! one that it fills. Both fit the second-level cache, and serve every file of a run.

use std::io::Read;

use bitpress_stream::{Codec, Input, Status, Trailing};

use super::{Sink, Source};
use crate::failure::Failure;

const INPUT_LEN: usize = 128 << 10;
const OUTPUT_LEN: usize = 256 << 10;
const SMALL_LEN: usize = 16 << 10;
/// A pipe this wide takes a whole write at once.
pub(super) const PIPE_LEN: i32 = OUTPUT_LEN as i32;

/// Which way a codec works.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Direction {
    Encode,
    Decode,
}

/// What went through the pump.
#[derive(Clone, Copy, Default)]
pub struct Totals {
    pub bytes_in: u64,
    pub bytes_out: u64,
    /// What a decoder ignored after the last stream.
    pub trailing: Option<Trailing>,
}

impl Totals {
    /// Whether ignored bytes may be data, such as a stream whose magic number is damaged.
    pub fn ignored_data(&self) -> bool {
        self.trailing.is_some_and(|trailing| !trailing.all_zero)
    }
}

/// The two buffers.
pub struct Pump {
    input: Buffer,
    output: Buffer,
}

/// Bytes that start on a page. On some processors, Zen 3 among them, the kernel copies three times
/// slower to a buffer that starts a few bytes into one, as large allocations do.
struct Buffer {
    bytes: Vec<u8>,
    start: usize,
}

impl Buffer {
    /// Zeroed memory of some size comes untouched from the system: small files use little of it.
    fn new(len: usize) -> Self {
        const PAGE_LEN: usize = 4096;
        let mut bytes = vec![0; len + PAGE_LEN];
        let start = bytes.as_ptr().addr().wrapping_neg() % PAGE_LEN;
        bytes.truncate(start + len);
        Self { bytes, start }
    }

    fn get(&mut self) -> &mut [u8] {
        &mut self.bytes[self.start..]
    }
}

impl Default for Pump {
    fn default() -> Self {
        Self { input: Buffer::new(INPUT_LEN), output: Buffer::new(OUTPUT_LEN) }
    }
}

impl Pump {
    /// A pump that makes more system calls to take less memory.
    pub fn small() -> Self {
        Self { input: Buffer::new(SMALL_LEN), output: Buffer::new(SMALL_LEN) }
    }

    /// Runs `codec` from its start until it is done. What it gives before a fault is written.
    pub fn run(
        &mut self,
        codec: &mut dyn Codec,
        direction: Direction,
        source: &mut Source,
        sink: &mut Sink,
    ) -> Result<Totals, Failure> {
        codec.reset();
        let mut totals = Totals::default();
        let (mut more, mut lends_blocks) = (Input::More, false);
        loop {
            // While a pipe is idle, its reader should have the blocks that our threads decode.
            // An encoder is never flushed, since its bytes would then depend on timing.
            let mut len = 0;
            if direction == Direction::Decode && more == Input::More && source.has_stalled() {
                more = Input::Flush;
            } else {
                len = self.fill(source)?;
                more = if len == 0 { Input::Last } else { Input::More };
            }

            let mut input = &self.input.get()[..len];
            loop {
                // Large blocks are written from where they lie. Small ones are gathered first.
                let output = if lends_blocks { &mut [] } else { self.output.get() };
                let step = codec.process(input, output, more);
                let step = step.map_err(|error| Failure::data(source.name(), error))?;
                sink.put(&output[..step.produced])?;
                let lent = codec.lend_output();
                sink.put(lent)?;
                if step.status == Status::HasOutput {
                    lends_blocks = lent.len() >= SMALL_LEN;
                }
                input = &input[step.consumed..];
                totals.bytes_in += step.consumed as u64;
                totals.bytes_out += (step.produced + lent.len()) as u64;
                match step.status {
                    Status::HasOutput => {}
                    Status::NeedsInput => break,
                    Status::Done => return Ok(Totals { trailing: codec.trailing(), ..totals }),
                }
            }
        }
    }

    /// Passes the source on as it is.
    pub fn copy(&mut self, source: &mut Source, sink: &mut Sink) -> Result<Totals, Failure> {
        let mut byte_len = 0;
        while let len @ 1.. = self.fill(source)? {
            sink.put(&self.input.get()[..len])?;
            byte_len += len as u64;
        }
        Ok(Totals { bytes_in: byte_len, bytes_out: byte_len, trailing: None })
    }

    fn fill(&mut self, source: &mut Source) -> Result<usize, Failure> {
        source.read(self.input.get()).map_err(|error| Failure::io(source.name(), "read", error))
    }
}
