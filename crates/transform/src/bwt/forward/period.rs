//! Periodic blocks.
//!
//! A block that is `k` copies of a string has each rotation `k` times, and no comparison could
//! tell the copies apart. Its transform is that of the string, with every row `k` times.

use alloc::vec::Vec;

/// The length of the shortest string of which `block` is a whole number of copies.
pub(super) fn shortest(block: &[u8]) -> usize {
    // That length divides every other such length, so it is enough to try to divide by each prime
    // factor in turn. In ordinary data each attempt fails on the first byte.
    let mut period = block.len();
    let mut unfactored = block.len();
    let mut factor = 2;
    while unfactored > 1 {
        if factor * factor > unfactored {
            factor = unfactored;
        }
        if unfactored.is_multiple_of(factor) {
            unfactored /= factor;
            let shorter = period / factor;
            if block[..period - shorter] == block[shorter..period] {
                period = shorter;
            }
        } else {
            factor += 1;
        }
    }
    period
}

/// Writes each row of `last` `copies` times, and returns the first row that `origin` becomes.
pub(super) fn repeat_rows(last: &mut Vec<u8>, copies: usize, origin: usize) -> usize {
    let period = last.len();
    last.resize(period * copies, 0);
    if copies > 1 {
        for row in (0..period).rev() {
            let byte = last[row];
            last[row * copies..][..copies].fill(byte);
        }
    }
    origin * copies
}
