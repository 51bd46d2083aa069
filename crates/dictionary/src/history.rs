//! The text that a decoder has rebuilt so far, which is also its dictionary.

use alloc::format;
use alloc::vec::Vec;
use core::ops::Range;

use bitpress_bitio::{BitReader, BitString, Msb};
use bitpress_cpu::internal::{accelerated, rarely};
use bitpress_stream::Error;
use bitpress_stream::internal::try_resize;

use crate::fault;
use crate::matching::Match;

/// Nearly every copy is shorter than this. So that many bytes are moved, with no branch on the
/// length, and the next token overwrites the excess.
const STRIDE: usize = 32;
/// The most that is zeroed ahead of need, so that it is still in the cache when the text gets
/// there.
const MAX_AHEAD: usize = 16 << 10;

pub(crate) struct History {
    /// The text, and room after it.
    bytes: Vec<u8>,
    len: usize,
    /// The text may grow to this length, and still has a stride after it.
    max_len: usize,
    max_output: u64,
}

impl History {
    fn new(max_output: u64) -> Self {
        Self { bytes: Vec::new(), len: 0, max_len: 0, max_output }
    }

    pub fn len(&self) -> usize {
        self.len
    }

    #[inline(always)]
    pub fn push(&mut self, symbol: u8) -> Result<(), Error> {
        self.append(&[symbol])
    }

    #[inline(always)]
    pub fn append(&mut self, bytes: &[u8]) -> Result<(), Error> {
        self.make_room(bytes.len())?;
        self.bytes[self.len..][..bytes.len()].copy_from_slice(bytes);
        self.len += bytes.len();
        Ok(())
    }

    /// Appends an earlier phrase. It may reach into what this call appends.
    #[inline(always)]
    pub fn repeat(&mut self, Range { start, end }: Range<usize>) -> Result<(), Error> {
        self.make_room(end - start)?;
        self.len = repeat(&mut self.bytes, start, self.len, end - start);
        Ok(())
    }

    /// Appends a copy, if it is one that a coder with this window and longest match could make.
    #[inline(always)]
    pub fn copy(&mut self, copy: Match, window: usize, max_len: usize) -> Result<(), Error> {
        let Match { offset, len } = copy;
        let reach = window.min(self.len);
        if !(1..=reach).contains(&offset) {
            let cause = format!("a copy has the offset {offset}, but the window holds {reach}");
            return Err(Error::invalid_data(cause));
        }
        if len > max_len {
            let cause = format!("a copy has the length {len}, but the longest is {max_len}");
            return Err(Error::invalid_data(cause));
        }
        self.make_room(len)?;
        self.len = repeat(&mut self.bytes, self.len - offset, self.len, len);
        Ok(())
    }

    /// The text and the room after it.
    pub fn room_len(&self) -> usize {
        self.bytes.len()
    }

    /// Lends the room that is there already to `work`, a loop that needs no errors.
    #[inline(always)]
    pub fn in_room<R>(&mut self, work: impl FnOnce(&mut Room) -> R) -> R {
        let mut room = Room { bytes: &mut self.bytes, len: self.len };
        let result = work(&mut room);
        self.len = room.len;
        result
    }

    #[inline(always)]
    fn make_room(&mut self, len: usize) -> Result<(), Error> {
        if len >= self.max_len - self.len { self.grow(len) } else { Ok(()) }
    }

    #[cold]
    fn grow(&mut self, len: usize) -> Result<(), Error> {
        let allowed = usize::try_from(self.max_output - self.len as u64).unwrap_or(usize::MAX);
        if len > allowed {
            return Err(Error::limit_exceeded(self.max_output));
        }
        let ahead = self.len.clamp(STRIDE, MAX_AHEAD).clamp(len, allowed);
        try_resize(&mut self.bytes, ahead.saturating_add(self.len + STRIDE), 0)
            .map_err(|error| error.with_reason("the output does not fit in memory"))?;
        self.max_len = self.len + ahead;
        Ok(())
    }

    fn into_text(mut self) -> Vec<u8> {
        self.bytes.truncate(self.len);
        self.bytes
    }
}

/// A [`History`] that cannot grow, and so can live in registers.
pub(crate) struct Room<'a> {
    bytes: &'a mut [u8],
    len: usize,
}

impl Room<'_> {
    #[inline(always)]
    pub fn len(&self) -> usize {
        self.len
    }

    /// Appends `len` bytes from `start`, which must lie in the text, and says whether they fitted.
    #[inline(always)]
    pub fn repeat(&mut self, start: usize, len: usize) -> bool {
        let fits = self.len + len + STRIDE < self.bytes.len();
        if fits {
            self.len = repeat(self.bytes, start, self.len, len);
        }
        fits
    }

    /// Replaces the last byte with `symbol`, if `is_due`. There is no branch.
    #[inline(always)]
    pub fn patch(&mut self, is_due: bool, symbol: u8) {
        self.bytes[self.len - usize::from(is_due)] = symbol;
    }
}

/// Copies `len` bytes from `start` to `end`, and returns the new end.
#[inline(always)]
fn repeat(bytes: &mut [u8], start: usize, end: usize, len: usize) -> usize {
    if len <= STRIDE.min(end - start) {
        bytes.copy_within(start..start + STRIDE, end);
    } else {
        rarely();
        repeat_any(&mut bytes[start..end + len], end - start);
    }
    end + len
}

/// Fills `bytes` with copies of the first `done`. Each round doubles what the next one can take.
#[inline(never)]
fn repeat_any(bytes: &mut [u8], mut done: usize) {
    while done < bytes.len() {
        let step = done.min(bytes.len() - done);
        bytes.copy_within(..step, done);
        done += step;
    }
}

/// Decodes `tokens` with `step`. An error names its token.
pub(crate) fn decode_tokens<T: Copy>(
    tokens: &[T],
    max_output: u64,
    mut step: impl FnMut(T, &mut History) -> Result<(), Error>,
) -> Result<Vec<u8>, Error> {
    let mut history = History::new(max_output);
    for (index, &token) in tokens.iter().enumerate() {
        step(token, &mut history).map_err(|error| fault::at_token(error, index))?;
    }
    Ok(history.into_text())
}

/// Decodes tokens with `step`, up to the last of `bits`.
pub(crate) fn decode_exact(
    bits: &BitString,
    max_output: u64,
    mut step: impl FnMut(&mut BitReader<'_, Msb>, &mut History) -> Result<(), Error>,
) -> Result<Vec<u8>, Error> {
    accelerated(
        #[inline(always)]
        || {
            let (mut reader, mut history) = (bits.reader(), History::new(max_output));
            while reader.remaining_bits() > 0 {
                let byte_offset = reader.bit_offset() / 8;
                step(&mut reader, &mut history).map_err(|error| error.at(byte_offset))?;
            }
            Ok(history.into_text())
        },
    )
}

/// Decodes tokens with `step` until the text has `text_len` bytes. Only padding may be left.
pub(crate) fn decode_padded(
    bytes: &[u8],
    text_len: u64,
    mut step: impl FnMut(&mut BitReader<'_, Msb>, &mut History) -> Result<(), Error>,
) -> Result<Vec<u8>, Error> {
    accelerated(
        #[inline(always)]
        || {
            let (mut reader, mut history) = (BitReader::new(bytes), History::new(text_len));
            let too_long =
                || Error::invalid_data(format!("the tokens hold more than {text_len} bytes"));
            while (history.len() as u64) < text_len {
                let byte_offset = reader.bit_offset() / 8;
                step(&mut reader, &mut history).map_err(|error| {
                    let passes_end = error == Error::limit_exceeded(text_len);
                    if passes_end { too_long() } else { error }.at(byte_offset)
                })?;
            }
            let (byte_offset, left) = (reader.bit_offset() / 8, reader.remaining_bits());
            if left >= 8 || reader.read_bits(left as u32) != Ok(0) {
                return Err(too_long().at(byte_offset));
            }
            Ok(history.into_text())
        },
    )
}
