//! Random choices that favour the values at which code goes wrong.

use bitpress_samples::Rng;
use bitpress_stream::Alphabet;

pub trait Choose {
    fn one_in(&mut self, count: u32) -> bool;

    fn pick<T: Clone>(&mut self, items: &[T]) -> T;

    /// From 0 to `max`. Each order of magnitude is as likely as any other, and the neighbours of
    /// `max` and of the powers of two are favoured.
    fn size(&mut self, max: usize) -> usize;

    /// Within a few of `size`.
    fn near(&mut self, size: usize) -> usize;

    /// Any number, often one at the edge of some integer type.
    fn wild(&mut self) -> u64;

    fn threads(&mut self) -> usize;

    /// A limit on a decoder's output, which is mostly too high to matter.
    fn max_output(&mut self) -> u64;

    /// The symbols of `text` and perhaps others, in any order.
    fn alphabet_for(&mut self, text: &[u8]) -> Alphabet;
}

impl Choose for Rng {
    fn one_in(&mut self, count: u32) -> bool {
        self.u32(..count) == 0
    }

    fn pick<T: Clone>(&mut self, items: &[T]) -> T {
        items[self.usize(..items.len())].clone()
    }

    fn size(&mut self, max: usize) -> usize {
        let scale = 1 << self.u32(..=max.max(1).ilog2());
        match self.u8(..32) {
            0 => self.near(max),
            1..6 => self.near(scale),
            _ => scale - 1 + self.usize(..=scale),
        }
        .min(max)
    }

    fn near(&mut self, size: usize) -> usize {
        let reach = self.pick(&[1, 1, 4, 20]);
        (size + self.usize(..=2 * reach)).saturating_sub(reach)
    }

    fn wild(&mut self) -> u64 {
        let bits = if self.bool() { u64::MAX } else { self.u64(..) };
        let shift = if self.bool() { 8 * self.u32(..8) } else { self.u32(..64) };
        (bits >> shift).wrapping_add_signed(self.i64(-1..=1))
    }

    fn threads(&mut self) -> usize {
        self.pick(&[1, 1, 2, 2, 3, 5])
    }

    fn max_output(&mut self) -> u64 {
        if self.one_in(8) { self.size(1 << 20) as u64 } else { 3 << 20 }
    }

    fn alphabet_for(&mut self, text: &[u8]) -> Alphabet {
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
