//! Kraft's inequality: a prefix code with given lengths exists exactly if Σ 2^-length ≤ 1.

use alloc::vec::Vec;
use core::cmp::Ordering;

/// Σ 2^-length over the codewords' lengths, rounded. [`kraft_check`] compares it with 1 exactly.
pub fn kraft_sum(bit_lens: impl IntoIterator<Item = u64>) -> f64 {
    bit_lens.into_iter().fold(0.0, |sum, bit_len| sum + libm::exp2(-(bit_len as f64)))
}

/// How Kraft's sum compares with 1.
///
/// `Greater`: no prefix code has these lengths. `Equal`: one does, and it wastes nothing.
/// `Less`: one does, with room for more codewords.
///
/// ```
/// use bitpress_entropy::prefix::kraft_check;
///
/// assert!(kraft_check([1, 2, 2]).is_eq());
/// assert!(kraft_check([1, 1, 200]).is_gt());
/// ```
pub fn kraft_check(bit_lens: impl IntoIterator<Item = u64>) -> Ordering {
    let mut bit_lens: Vec<u64> = bit_lens.into_iter().collect();
    bit_lens.sort_unstable();
    // Going down the code tree, each level has twice the free nodes of the one above. The count
    // saturates only far above the number of codewords that could still use it up.
    let (mut free_nodes, mut depth) = (1u128, 0);
    for bit_len in bit_lens {
        let Some(left) = free_nodes.saturating_mul(1 << (bit_len - depth).min(127)).checked_sub(1)
        else {
            return Ordering::Greater;
        };
        (free_nodes, depth) = (left, bit_len);
    }
    0.cmp(&free_nodes)
}
