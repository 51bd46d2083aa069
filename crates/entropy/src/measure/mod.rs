//! How much information a text holds, in bits per symbol, and how well a coder did.
//!
//! The probabilities are the frequencies in the text itself, so each entropy is a bound for coders
//! that keep one model of that kind throughout. An empty text has entropy 0. These
//! functions take bytes, and those of [`wide`] any other symbols.
//!
//! ```
//! use bitpress_entropy::measure::{entropy, order_k_entropy};
//!
//! assert_eq!(entropy(b"abababab"), 1.0);
//! assert_eq!(order_k_entropy(b"abababab", 1), 0.0);
//! ```

pub mod wide;

use alloc::vec;
use alloc::vec::Vec;

use bitpress_cpu::internal::histogram;
use libm::log2;

use self::wide::{check_paired, per_symbol};
use crate::Error;
use crate::context_counts::{ContextCounts, total_bits};
use crate::fault::refused;

/// How often each byte value occurs in `text`.
pub fn count_bytes(text: &[u8]) -> [u64; 256] {
    text.chunks(1 << 30).map(histogram).fold([0; 256], |total, counts| {
        core::array::from_fn(|byte| total[byte] + u64::from(counts[byte]))
    })
}

/// H(A) = -Σ p log2 p, over the symbols of `text`.
pub fn entropy(text: &[u8]) -> f64 {
    order_k_entropy(text, 0)
}

/// The entropy of a source whose probabilities are in proportion to `weights`.
///
/// # Errors
/// `InvalidInput` if a weight is negative or not finite, or all are zero.
pub fn entropy_of_weights(weights: &[f64]) -> Result<f64, Error> {
    let total: f64 = weights.iter().sum();
    if !(total > 0.0 && total.is_finite()) || weights.iter().any(|&weight| weight < 0.0) {
        return Err(refused("weights must be finite, not negative, and not all zero"));
    }
    let probabilities = weights.iter().map(|weight| weight / total).filter(|&p| p > 0.0);
    Ok(probabilities.fold(0.0, |sum, p| sum - p * log2(p)))
}

/// H(A,B): the entropy of the pairs `(a[i], b[i])`.
///
/// # Errors
/// `InvalidInput` if the texts differ in length.
pub fn joint_entropy(a: &[u8], b: &[u8]) -> Result<f64, Error> {
    Ok(per_symbol(total_bits(&count_pairs(a, b)?), a.len()))
}

/// H(B|A): what is left to learn of `b[i]` for someone who knows `given[i]`.
///
/// # Errors
/// `InvalidInput` if the texts differ in length.
pub fn conditional_entropy(b: &[u8], given: &[u8]) -> Result<f64, Error> {
    Ok(per_symbol(count_pairs(given, b)?.chunks(256).map(total_bits).sum(), b.len()))
}

/// The entropy of a symbol given the `k` before it, averaged over the symbols that have that many.
/// The time grows with the length of the text times `k`.
pub fn order_k_entropy(text: &[u8], k: usize) -> f64 {
    if text.len() <= k {
        return 0.0;
    }
    let bits = match k {
        0 => total_bits(&count_bytes(text)),
        1 | 2 if text.len() >= 4 << (8 * k) => {
            let mut counts = ContextCounts::new(k);
            counts.extend(text);
            return counts.entropy();
        }
        _ => return wide::order_k_entropy(text, k),
    };
    per_symbol(bits, text.len() - k)
}

/// |C| log|Σc| / (|S| log|Σs|): the size of the coded text over that of the source, each given
/// by its length and by the size of its alphabet. Under 1 is a gain.
///
/// `None` if the source holds no information, or an alphabet is empty.
pub fn compression_ratio(
    coded_len: u64,
    coded_alphabet_len: usize,
    source_len: u64,
    source_alphabet_len: usize,
) -> Option<f64> {
    let bits = |len: u64, alphabet_len: usize| len as f64 * log2(alphabet_len as f64);
    (source_len > 0 && source_alphabet_len > 1 && coded_alphabet_len > 0)
        .then(|| bits(coded_len, coded_alphabet_len) / bits(source_len, source_alphabet_len))
}

fn count_pairs(a: &[u8], b: &[u8]) -> Result<Vec<u64>, Error> {
    check_paired(a.len(), b.len())?;
    let mut counts = vec![0; 1 << 16];
    a.iter().zip(b).for_each(|(&a, &b)| counts[usize::from(a) << 8 | usize::from(b)] += 1);
    Ok(counts)
}
