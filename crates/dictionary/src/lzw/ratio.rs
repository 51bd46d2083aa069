//! LZC's rule for giving up a full dictionary: when the compression ratio drops.
//!
//! The ratio counts from the last reset, so it includes the price of filling the dictionary. It
//! drops exactly when the latest codes did worse than that average, which is also what a fresh
//! dictionary can be expected to give.

#[derive(Clone, Debug)]
pub(crate) struct RatioWatch {
    now: Tally,
    last_check: Tally,
    codes_per_check: usize,
    codes_to_check: usize,
}

#[derive(Clone, Copy, Debug, Default)]
struct Tally {
    text_bytes: u64,
    code_bits: u64,
}

impl RatioWatch {
    /// A watch over a dictionary of 2^`max_bits` codes.
    pub fn new(max_bits: u32) -> Self {
        // A larger dictionary is dearer to lose, so it is judged on a longer stretch.
        let codes_per_check = (1 << max_bits >> 3).max(8);
        let (now, last_check) = Default::default();
        Self { now, last_check, codes_per_check, codes_to_check: codes_per_check }
    }

    pub fn reset(&mut self) {
        (self.now, self.last_check) = Default::default();
        self.codes_to_check = self.codes_per_check;
    }

    /// Counts `codes` of `width` bits each, which stood for `text_bytes`.
    #[inline]
    pub fn count(&mut self, text_bytes: usize, codes: usize, width: u32) {
        self.now.text_bytes += text_bytes as u64;
        self.now.code_bits += codes as u64 * u64::from(width);
    }

    /// How many codes of the full dictionary may pass before the next check.
    pub fn codes_to_check(&self) -> usize {
        self.codes_to_check
    }

    /// Lets `codes` of the full dictionary pass. If a check is then due, gives its verdict.
    #[inline]
    pub fn has_dropped(&mut self, codes: usize) -> bool {
        self.codes_to_check -= codes;
        if self.codes_to_check > 0 {
            return false;
        }
        self.codes_to_check = self.codes_per_check;
        let (now, before) = (self.now, core::mem::replace(&mut self.last_check, self.now));
        u128::from(now.text_bytes) * u128::from(before.code_bits)
            < u128::from(before.text_bytes) * u128::from(now.code_bits)
    }
}
