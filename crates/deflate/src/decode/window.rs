//! The decoded bytes: those that copies can still reach, and those not yet handed over.

use alloc::boxed::Box;
use alloc::vec;

use crate::symbols::{MAX_MATCH, WINDOW};

/// Tokens start below this. The more there is beyond [`WINDOW`], the rarer the slides; but the
/// whole should stay in the second-level cache, beside the caller's buffers.
pub(super) const FULL: usize = WINDOW + (128 << 10);
/// Copies move this many bytes at a time, and so write past their ends.
const STRIDE: usize = 32;

pub(super) type Bytes = [u8; FULL + MAX_MATCH + 3 * STRIDE];

pub(super) struct Window {
    pub bytes: Box<Bytes>,
    pub len: usize,
    /// How many of the bytes were handed over.
    read_len: usize,
}

impl Window {
    pub fn new() -> Self {
        let bytes = vec![0; size_of::<Bytes>()].try_into().expect("it has the array's length");
        Self { bytes, len: 0, read_len: 0 }
    }

    /// Starts again, with the end of `dictionary` as the past.
    pub fn restart(&mut self, dictionary: &[u8]) {
        self.len = 0;
        self.append(&dictionary[dictionary.len().saturating_sub(WINDOW)..]);
        self.read_len = self.len;
    }

    /// Appends as much of `plain` as fits, and says how much that was.
    pub fn append(&mut self, plain: &[u8]) -> usize {
        let len = plain.len().min(FULL.saturating_sub(self.len));
        self.bytes[self.len..][..len].copy_from_slice(&plain[..len]);
        self.len += len;
        len
    }

    pub fn unread(&self) -> &[u8] {
        &self.bytes[self.read_len..self.len]
    }

    /// Hands over up to `max_len` bytes.
    pub fn read(&mut self, max_len: usize) -> &[u8] {
        let start = self.read_len;
        self.read_len += max_len.min(self.len - start);
        &self.bytes[start..self.read_len]
    }

    /// If it is full and all was read, drops what no copy can reach.
    pub fn slide(&mut self) {
        if self.len >= FULL && self.read_len == self.len {
            self.bytes.copy_within(self.len - WINDOW..self.len, 0);
            (self.len, self.read_len) = (WINDOW, WINDOW);
        }
    }
}

/// Repeats at `end` the `len` bytes that start `offset` before it.
///
/// Nearly every copy is done after one wide move, whatever its length.
#[inline(always)]
pub(super) fn copy(bytes: &mut Bytes, end: usize, offset: usize, len: usize) {
    let mut stride = |to: usize, offset: usize| {
        bytes.copy_within(to - offset..to - offset + STRIDE, to);
    };
    stride(end, offset);
    if len <= offset.min(STRIDE) {
        return;
    }
    // A move is right only as far as its source was there. The bytes repeat with any multiple of
    // the offset, so that can double until it spans a whole move.
    let (mut done, mut offset) = (offset.min(STRIDE), offset);
    while offset < STRIDE && done < len {
        offset *= 2;
        stride(end + done, offset);
        done += offset.min(STRIDE);
    }
    while done < len {
        stride(end + done, offset);
        done += STRIDE;
    }
}
