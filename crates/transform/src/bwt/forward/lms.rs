//! Finding the LMS positions, 64 at a time.
//!
//! A position is of type S if its rotation is smaller than the next one, and of type L if it is
//! larger. The first byte decides, and within a run of equal bytes the type is that of the run's
//! end. An S position after an L position is *LMS* (leftmost S): the start of a valley's floor.
//!
//! ```text
//! m i s s i s s i p p i
//! L S L L S L L S L L S
//!   ^     ^     ^     ^
//! ```

use alloc::vec::Vec;

use super::kernels::Kernels;
use super::ring::Ring;

/// The LMS positions of a block, one bit for each byte.
#[derive(Default)]
pub(super) struct Positions {
    words: Vec<u64>,
}

impl Positions {
    /// Finds those of a block that has at least two different bytes.
    pub(super) fn find(&mut self, kernels: impl Kernels, ring: Ring) {
        self.words.resize(ring.len().div_ceil(64), 0);
        let words = &mut self.words[..];
        kernels.run(
            #[inline(always)]
            || {
                // The last word runs on around the ring, so every bit has a true type.
                let mut next_is_s = is_s(ring, 64 * words.len());
                let mut spare = [0; 65];
                for (index, word) in words.iter_mut().enumerate().rev() {
                    let (less, equal) =
                        kernels.compare_neighbours(ring.window(64 * index, &mut spare));
                    *word = s_types(less, equal, next_is_s);
                    next_is_s = *word & 1 != 0;
                }

                let mut previous_is_s = u64::from(is_s(ring, ring.len() - 1));
                for word in words.iter_mut() {
                    let types = *word;
                    *word = types & !(types << 1 | previous_is_s);
                    previous_is_s = types >> 63;
                }
                words[words.len() - 1] &= u64::MAX >> (64 * words.len() - ring.len());
            },
        );
    }

    /// Visits the positions in ascending order.
    #[inline(always)]
    pub(super) fn for_each(&self, mut visit: impl FnMut(usize)) {
        for (index, &word) in self.words.iter().enumerate() {
            let mut rest = word;
            while rest != 0 {
                visit(64 * index + rest.trailing_zeros() as usize);
                rest &= rest - 1;
            }
        }
    }
}

fn is_s(ring: Ring, position: usize) -> bool {
    let first = ring.byte(position);
    let (front, back) = ring.bytes().split_at(position % ring.len());
    back.iter().chain(front).find(|&&byte| byte != first).is_some_and(|&byte| first < byte)
}

/// Spreads each "less than the next byte" down the run before it, twice as far in each step.
#[inline(always)]
fn s_types(less: u64, mut equal: u64, next_is_s: bool) -> u64 {
    let mut types = less | (equal & u64::from(next_is_s) << 63);
    for distance in [1, 2, 4, 8, 16, 32] {
        types |= equal & types >> distance;
        equal &= equal >> distance;
    }
    types
}
