//! Comparing 32 pairs of bytes at once, which is how runs are found.

/// A way to compare 32 pairs of bytes.
pub(crate) trait Compare: Copy {
    /// Bit `i` is set if `a[i] == b[i]`.
    fn equal_mask(self, a: &[u8; 32], b: &[u8; 32]) -> u32;
}

/// Compares eight bytes in each 64-bit word.
#[derive(Clone, Copy)]
pub(crate) struct Words;

impl Compare for Words {
    #[inline(always)]
    fn equal_mask(self, a: &[u8; 32], b: &[u8; 32]) -> u32 {
        /// Multiplying by this moves the top bit of each byte into the top byte.
        const GATHER: u64 = 0x0002_0408_1020_4081;
        let pairs = a.as_chunks::<8>().0.iter().zip(b.as_chunks::<8>().0);
        pairs.rev().fold(0, |mask, (a, b)| {
            let equal = zero_bytes(u64::from_le_bytes(*a) ^ u64::from_le_bytes(*b));
            mask << 8 | (equal.wrapping_mul(GATHER) >> 56) as u32
        })
    }
}

/// The top bit of each byte of `word` that is zero.
#[inline(always)]
pub(crate) fn zero_bytes(word: u64) -> u64 {
    const LOW_BITS: u64 = u64::from_ne_bytes([0x7f; 8]);
    !(((word & LOW_BITS) + LOW_BITS) | word | LOW_BITS)
}

#[cfg(target_arch = "x86_64")]
impl Compare for bitpress_cpu::simd::Avx2 {
    #[inline(always)]
    fn equal_mask(self, a: &[u8; 32], b: &[u8; 32]) -> u32 {
        use bitpress_cpu::simd::{prelude::*, u8x32};
        u8x32::simd_from(self, *a).simd_eq(u8x32::simd_from(self, *b)).to_bitmask() as u32
    }
}

/// Evaluates `$work` with `$compare` bound to the best [`Compare`], and compiled for it.
macro_rules! with_best_compare {
    (|$compare:ident| $work:expr) => {
        'chosen: {
            #[cfg(target_arch = "x86_64")]
            if let Some($compare) = bitpress_cpu::avx2() {
                break 'chosen bitpress_cpu::simd::Simd::vectorize(
                    $compare,
                    #[inline(always)]
                    || $work,
                );
            }
            let $compare = $crate::compare::Words;
            break 'chosen $work;
        }
    };
}
pub(crate) use with_best_compare;

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn masks_match_a_bytewise_comparison() {
        let bytes = bitpress_samples::letters(6400, &[0, 1, 0x80, 0xff], 1);
        for [a, b] in bytes.as_chunks::<32>().0.as_chunks::<2>().0 {
            let expected = (0..32).map(|i| u32::from(a[i] == b[i]) << i).sum();
            assert_eq!(Words.equal_mask(a, b), expected);
            assert_eq!(with_best_compare!(|compare| compare.equal_mask(a, b)), expected);
        }
    }
}
