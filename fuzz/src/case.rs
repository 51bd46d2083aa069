//! One input of the fuzzer, read as the choices that make a case.
//!
//! ```text
//! mode (1 byte) ─ seed (2 bytes) ─ choices ─ "::" ─ data
//! ```
//!
//! Each choice takes the next byte or few, so a changed byte is one changed choice. When they run
//! out, a generator goes on from the seed. The data are used as they are: the [`Mode`] says for what.

use std::ops::{Bound, RangeBounds};
use std::sync::Arc;

use bitpress_samples::Rng;

const SEPARATOR: &[u8] = b"::";

#[derive(Clone, Copy, PartialEq)]
#[repr(u8)]
pub enum Mode {
    /// The data are the input of the decoder or parser.
    Direct,
    /// The data are plain text, of which a few kB are coded.
    Small,
    /// The same with up to megabytes, which have several blocks and keep threads busy.
    Large,
}

#[derive(Clone)]
pub struct Case {
    pub mode: Mode,
    /// The next one is the last.
    choices: Vec<u8>,
    rest: Rng,
    data: Arc<[u8]>,
    /// Where the next piece of the data starts.
    cursor: usize,
}

/// The input that [`Case::new`] takes apart. `choices` start with the seed.
pub fn input(mode: Mode, choices: &[u8], data: &[u8]) -> Vec<u8> {
    [&[mode as u8], choices, SEPARATOR, data].concat()
}

macro_rules! numbers {
    ($($type:ident)*) => {$(
        pub fn $type(&mut self, range: impl RangeBounds<$type>) -> $type {
            let low = match range.start_bound() {
                Bound::Included(&low) => low,
                Bound::Excluded(&below) => below + 1,
                Bound::Unbounded => $type::MIN,
            };
            let high = match range.end_bound() {
                Bound::Included(&high) => high as i128,
                Bound::Excluded(&end) => end as i128 - 1,
                Bound::Unbounded => $type::MAX as i128,
            };
            let max = (high - low as i128).try_into().expect("the range is empty");
            low.wrapping_add(self.up_to(max) as $type)
        }
    )*};
}

impl Case {
    pub fn new(input: &[u8]) -> Self {
        let (&mode, input) = input.split_first().unwrap_or((&0, &[]));
        let mode = match mode {
            2 => Mode::Large,
            _ if mode % 2 == 0 => Mode::Direct,
            _ => Mode::Small,
        };
        let (choices, data) = match input.windows(SEPARATOR.len()).position(|it| it == SEPARATOR) {
            Some(at) => (&input[..at], &input[at + SEPARATOR.len()..]),
            None => (input, &[][..]),
        };
        let choices = choices.iter().rev().copied().collect();
        Self { mode, choices, rest: Rng::with_seed(0), data: data.into(), cursor: 0 }.seeded()
    }

    fn seeded(mut self) -> Self {
        self.rest = Rng::with_seed(self.rest.u64(..) ^ u64::from(self.u16(..)));
        self
    }

    /// The choices for one part of the case. However many that makes, those after it stay in place.
    pub fn fork(&mut self) -> Self {
        let len = 6 << self.u8(..).leading_zeros().min(5);
        let choices = self.choices.split_off(self.choices.len().saturating_sub(len));
        Self { choices, rest: self.rest.fork(), data: self.data.clone(), ..*self }.seeded()
    }

    /// From 0 to `max`. Near bytes give near numbers.
    fn up_to(&mut self, max: u64) -> u64 {
        let byte_len = max.checked_ilog2().map_or(0, |bits| bits / 8 + 1);
        let Some(start) = self.choices.len().checked_sub(byte_len as usize) else {
            self.choices.clear();
            return self.rest.u64(..=max);
        };
        let fraction = self.choices.drain(start..).rfold(0, |sum, it| sum << 8 | u128::from(it));
        ((fraction * (u128::from(max) + 1)) >> (8 * byte_len)) as u64
    }

    numbers!(u8 u16 u32 u64 usize i8 i32 i64);

    pub fn data(&self) -> &[u8] {
        &self.data
    }

    /// How many bytes of plain text the fuzzer gives.
    pub fn plain_len(&self) -> usize {
        if self.mode == Mode::Direct { 0 } else { self.data.len() }
    }

    /// The next `len` bytes of that text, which starts again at its end.
    pub fn next_plain(&mut self, len: usize) -> Vec<u8> {
        let start = self.cursor;
        self.cursor = (start + len) % self.plain_len();
        self.data.iter().copied().cycle().skip(start).take(len).collect()
    }
}
