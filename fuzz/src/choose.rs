//! Choices that favour the values at which code goes wrong.

use bitpress_stream::Alphabet;

use crate::case::{Case, Mode};
use crate::record;

/// The most that a small case generates of one text. Short cases are many cases.
const SMALL_LEN: usize = 2048;

impl Case {
    pub fn bool(&mut self) -> bool {
        self.one_in(2)
    }

    pub fn one_in(&mut self, count: u32) -> bool {
        self.u32(..count) == 0
    }

    pub fn pick<T: Clone>(&mut self, items: &[T]) -> T {
        items[self.usize(..items.len())].clone()
    }

    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        let mut case = self.fork();
        (1..items.len()).for_each(|at| items.swap(at, case.usize(..=at)));
    }

    /// From 0 to `max`. Each order of magnitude is as likely as any other, and the neighbours of
    /// `max` and of the powers of two are favoured.
    pub fn size(&mut self, max: usize) -> usize {
        let scale = 1 << self.u32(..=max.max(1).ilog2());
        match self.u8(..32) {
            0 => self.near(max),
            1..6 => self.near(scale),
            _ => scale - 1 + self.usize(..=scale),
        }
        .min(max)
    }

    pub fn is_large(&self) -> bool {
        self.mode == Mode::Large
    }

    /// Whether to do something slow, as one in `count` of the large cases does.
    pub fn affords(&mut self, count: u32) -> bool {
        self.one_in(count) && self.is_large()
    }

    /// `len`, or less in a case that is not large.
    pub fn cap(&self, len: usize) -> usize {
        if self.is_large() { len } else { len.min(SMALL_LEN) }
    }

    /// A [`size`](Self::size) of something that takes time.
    pub fn len(&mut self, max: usize) -> usize {
        self.size(self.cap(max))
    }

    /// Within a few of `size`.
    pub fn near(&mut self, size: usize) -> usize {
        let reach = self.pick(&[1, 1, 4, 20]);
        (size + self.usize(..=2 * reach)).saturating_sub(reach)
    }

    /// Any number, often one at the edge of some integer type.
    pub fn wild(&mut self) -> u64 {
        let bits = if self.bool() { u64::MAX } else { self.u64(..) };
        let shift = if self.bool() { 8 * self.u32(..8) } else { self.u32(..64) };
        (bits >> shift).wrapping_add_signed(self.i64(-1..=1))
    }

    pub fn threads(&mut self) -> usize {
        self.pick(&[1, 1, 2, 2, 3, 5])
    }

    /// A limit on a decoder's output, which is mostly too high to matter.
    pub fn max_output(&mut self) -> u64 {
        let usual = if self.is_large() { 3 << 20 } else { 3 << 16 };
        if self.one_in(8) { self.size(usual / 3) as u64 } else { usual as u64 }
    }

    /// The input of a decoder or parser: the fuzzer's own bytes, or else those that `make` gives.
    pub fn coded(&mut self, make: impl FnOnce(&mut Self) -> Vec<u8>) -> Vec<u8> {
        if self.mode == Mode::Direct {
            return self.data().to_vec();
        }
        let bytes = make(self);
        record::coded(&bytes);
        bytes
    }

    /// The symbols of `text` and perhaps others, in any order.
    pub fn alphabet_for(&mut self, text: &[u8]) -> Alphabet {
        if self.one_in(3) {
            return Alphabet::bytes();
        }
        let mut is_used = [false; 256];
        text.iter().for_each(|&byte| is_used[usize::from(byte)] = true);
        for _ in 0..self.size(20) + usize::from(text.is_empty()) {
            is_used[self.usize(..256)] = true;
        }
        let mut symbols: Vec<u8> = (0..=255).filter(|&byte| is_used[usize::from(byte)]).collect();
        self.shuffle(&mut symbols);
        Alphabet::new(&symbols).unwrap()
    }
}
