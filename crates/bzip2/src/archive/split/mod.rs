//! One share of a file, found without an index and without regard to the other shares.
//!
//! ```text
//! file     |BZh9|block 0     |block 1     |block 2     |end|
//! splits   [      A      )[ B )[         C               )
//! ```
//!
//! A block belongs to the split that holds the first bit of its marker: here 0 to A, 1 to B, and
//! 2 to C. A split also checks what lies between its last block and the next marker, so every bit
//! of the file is checked by someone.
//!
//! With lines, each split drops its bytes up to the first newline, and reads on past its blocks to
//! the first newline there. What one drops is exactly what an earlier one has added.

mod entry;

use std::fmt;
use std::io::{self, Read, Seek};
use std::ops::Range;

use super::walk::{Search, Walk};
use crate::decoder::{Event, Place};
use crate::{DecodeOptions, Error, Trailing};

/// Reads the plain bytes of the blocks that start in a range of the compressed file.
///
/// However a file is cut into ranges, their splits together give exactly its plain bytes. Each
/// reads only its own range and the rest of its last block.
///
/// A damaged block is an error in the split that owns it or, if its very marker is damaged, in the
/// one that owns the block before. So is junk with a sound block after it. The CRC of a whole
/// stream is checked only by a split that has walked it from its header.
///
/// ```
/// use std::io::{Cursor, read_to_string};
///
/// use bitpress_bzip2::archive::Split;
/// use bitpress_bzip2::{Level, compress};
///
/// let packed = [compress(b"one\ntw", Level::BEST), compress(b"o\nthree\n", Level::BEST)].concat();
/// let split = |bytes| Split::new(Cursor::new(&packed), bytes);
/// assert_eq!(read_to_string(split(0..30))?, "one\ntw");
/// assert_eq!(read_to_string(split(0..30).by_lines(true))?, "one\ntwo\n");
/// assert_eq!(read_to_string(split(30..u64::MAX).by_lines(true))?, "three\n");
/// # Ok::<(), std::io::Error>(())
/// ```
pub struct Split<R> {
    walk: Walk<R>,
    bits: Range<u64>,
    by_lines: bool,
    stage: Stage,
    /// Whether the bytes so far are the end of an earlier split's line.
    is_dropping: bool,
    total_out: u64,
    trailing: Option<Trailing>,
}

#[derive(Clone, Copy)]
enum Stage {
    Unstarted,
    OwnBlocks,
    /// Finishing the last line, in the blocks from `start_bit` on.
    LastLine {
        start_bit: u64,
    },
    Junk {
        start_bit: u64,
    },
    Done,
}

impl<R: Read + Seek> Split<R> {
    /// The split of `source` for the compressed `bytes`, which may go past its end.
    pub fn new(source: R, bytes: Range<u64>) -> Self {
        Self::with_options(source, bytes, DecodeOptions::default())
    }

    /// The same, with options.
    pub fn with_options(source: R, bytes: Range<u64>, options: DecodeOptions) -> Self {
        Self {
            walk: Walk::new(source, options),
            bits: bytes.start.saturating_mul(8)..bytes.end.saturating_mul(8),
            by_lines: false,
            stage: if bytes.is_empty() { Stage::Done } else { Stage::Unstarted },
            is_dropping: false,
            total_out: 0,
            trailing: None,
        }
    }

    /// Moves both ends to just after a `\n`, so that each line comes whole from one split, however
    /// long it is. Set it before the first read, and alike for all splits of a file.
    #[must_use]
    pub fn by_lines(self, by_lines: bool) -> Self {
        Self { by_lines, ..self }
    }

    /// Gets more bytes into the walk's block, or comes nearer to that or to the end.
    fn advance(&mut self) -> io::Result<Stage> {
        match self.stage {
            Stage::Unstarted => self.start(),
            Stage::OwnBlocks | Stage::LastLine { .. } => self.walk_on(),
            Stage::Junk { start_bit } => self.check_junk(start_bit),
            Stage::Done => Ok(Stage::Done),
        }
    }

    fn start(&mut self) -> io::Result<Stage> {
        if self.bits.start == 0 {
            self.walk.resume(Place::START)?;
        } else if entry::pass_first_block(&mut self.walk, self.bits.clone())? {
            self.is_dropping = self.by_lines;
        } else {
            return Ok(Stage::Done);
        }
        self.walk.set_horizon(self.bits.end);
        Ok(Stage::OwnBlocks)
    }

    fn walk_on(&mut self) -> io::Result<Stage> {
        let event = self.walk.next()??;
        let bit_offset = self.walk.bit_offset();
        Ok(match event {
            Event::Horizon if self.by_lines && !self.is_dropping => {
                let start_bit = match self.stage {
                    Stage::LastLine { start_bit } => start_bit,
                    _ => bit_offset,
                };
                // One block nearly always does, but a line may fill the file: double each time.
                self.walk.set_horizon(bit_offset + (bit_offset - start_bit) + 1);
                Stage::LastLine { start_bit }
            }
            Event::Horizon | Event::End => Stage::Done,
            Event::Junk => Stage::Junk { start_bit: bit_offset },
            _ => self.stage,
        })
    }

    /// A decoder would stop at the junk, but a later split would find the blocks after it.
    fn check_junk(&mut self, junk_bit: u64) -> io::Result<Stage> {
        if let Search::Block { start_bit } = self.walk.find_block(junk_bit)? {
            let cause = format!("junk lies before the block at byte {}", start_bit / 8);
            return Err(self.walk.fail(Error::invalid_data(cause).at(junk_bit / 8)).into());
        }
        self.walk.skip_junk(junk_bit)?;
        self.trailing = self.walk.trailing();
        Ok(Stage::Done)
    }

    /// Moves those of `bytes` that are this split's to the front, and says how many they are.
    fn trim(&mut self, bytes: &mut [u8]) -> usize {
        let line_end = |bytes: &[u8]| bytes.iter().position(|&byte| byte == b'\n').map(|at| at + 1);
        if self.is_dropping {
            let Some(end) = line_end(bytes) else { return 0 };
            self.is_dropping = false;
            bytes.copy_within(end.., 0);
            bytes.len() - end
        } else if let Stage::LastLine { .. } = self.stage
            && let Some(end) = line_end(bytes)
        {
            self.stage = Stage::Done;
            end
        } else {
            bytes.len()
        }
    }
}

impl<R> Split<R> {
    /// The source.
    pub fn get_ref(&self) -> &R {
        self.walk.source()
    }

    /// Gives the source back, which may stand anywhere.
    pub fn into_inner(self) -> R {
        self.walk.into_source()
    }

    /// The bytes after the last stream, if there are any and this split has come to them.
    pub fn trailing(&self) -> Option<Trailing> {
        self.trailing
    }

    /// See [`Codec::stop_threads`](crate::Codec::stop_threads).
    pub fn stop_threads(&mut self) {
        self.walk.stop_threads();
    }
}

impl<R: Read + Seek> Read for Split<R> {
    fn read(&mut self, output: &mut [u8]) -> io::Result<usize> {
        let mut len = 0;
        while len == 0 && !output.is_empty() {
            match self.stage {
                Stage::Done => break,
                Stage::OwnBlocks | Stage::LastLine { .. } if !self.walk.plain.is_drained() => {
                    len = self.walk.plain.read(output);
                    len = self.trim(&mut output[..len]);
                }
                _ => self.stage = self.advance()?,
            }
        }
        self.total_out += len as u64;
        self.walk.check_output(self.total_out)?;
        Ok(len)
    }
}

impl<R> fmt::Debug for Split<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Split").field("bits", &self.bits).finish_non_exhaustive()
    }
}
