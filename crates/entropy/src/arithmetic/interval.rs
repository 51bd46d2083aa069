//! The interval of an arithmetic coder, in 32-bit integers.
//!
//! After each symbol the interval is doubled until it is wider than a quarter of the whole range,
//! as Witten, Neal and Cleary do. All doublings of one kind are done in a single shift.

use core::ops::Range;

use crate::{BitWriter, Msb};

const HALF: u32 = 1 << 31;

/// Both ends belong to the interval.
#[derive(Clone, Copy, Debug)]
pub struct Interval {
    pub low: u32,
    pub high: u32,
}

/// How an interval was widened.
pub struct Doublings {
    /// First, once for each leading bit that the two ends had in common.
    pub settled: u32,
    /// Then about the middle, while it lay within the two middle quarters.
    pub undecided: u32,
}

impl Interval {
    pub const WHOLE: Self = Self { low: 0, high: u32::MAX };

    /// What one count out of `total` is worth. Rounding leaves a sliver at the top unused, and
    /// in return a symbol costs one division.
    #[inline(always)]
    pub fn unit(self, total: u32) -> u32 {
        (self.high - self.low) / total
    }

    #[inline(always)]
    pub fn narrow(&mut self, unit: u32, share: Range<u32>) {
        self.high = self.low + unit * share.end - 1;
        self.low += unit * share.start;
    }

    #[inline(always)]
    pub fn widen(&mut self) -> Doublings {
        let settled = (self.low ^ self.high).leading_zeros();
        // With `high` inverted, both ends take in zeros from the right.
        let (low, not_high) = (self.low << settled, !self.high << settled);
        let undecided = ((low & not_high) << 1).leading_ones();
        self.low = low << undecided & !HALF;
        self.high = !(not_high << undecided) | HALF;
        Doublings { settled, undecided }
    }
}

/// The encoder's output.
pub struct Output {
    pub writer: BitWriter<Msb>,
    /// Bits that are not known yet, except that they will be the opposite of the next one.
    pub pending_bits: u64,
}

impl Output {
    /// Widens `interval`, and writes the bits that this settles.
    #[inline(always)]
    pub fn widen(&mut self, interval: &mut Interval) {
        let low = u64::from(interval.low);
        let Doublings { settled, undecided } = interval.widen();
        if settled > 0 {
            self.settle(low >> (32 - settled), settled);
        }
        self.pending_bits += u64::from(undecided);
    }

    /// Writes two bits that name a quarter inside `interval`, whatever bits follow them.
    pub fn finish(&mut self, interval: Interval) {
        self.settle(if interval.low < HALF / 2 { 0b01 } else { 0b10 }, 2);
    }

    /// Writes `bits`, with the pending bits after the first of them.
    #[inline(always)]
    fn settle(&mut self, bits: u64, bit_len: u32) {
        let pending = core::mem::take(&mut self.pending_bits);
        if pending <= 24 {
            // 0 1…1 plus the first bit is 0 1…1 or 1 0…0, as needed.
            let filler = ((1 << pending) - 1) << (bit_len - 1);
            self.writer.write_bits(bits + filler, bit_len + pending as u32);
        } else {
            let first = bits >> (bit_len - 1) == 1;
            self.writer.write_bit(first);
            (0..pending).for_each(|_| self.writer.write_bit(!first));
            self.writer.write_bits(bits, bit_len - 1);
        }
    }
}
