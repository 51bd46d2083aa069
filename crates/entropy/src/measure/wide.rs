//! The same measures, for symbols of any type: words, characters or token ids.
//!
//! ```
//! use bitpress_entropy::measure::wide::{entropy, order_k_entropy};
//!
//! let words: Vec<&str> = "one two three four one two three four".split(' ').collect();
//! assert_eq!(entropy(&words), 2.0);
//! assert_eq!(order_k_entropy(&words, 1), 0.0);
//! ```

#[cfg(not(feature = "std"))]
use alloc::collections::BTreeMap as Map;
use alloc::format;
use alloc::vec::Vec;
use core::hash::Hash;
#[cfg(feature = "std")]
use std::collections::HashMap as Map;

use crate::Error;
use crate::context_counts::total_bits;
use crate::fault::refused;

/// H(A) = -Σ p log2 p, over the symbols of `text`.
pub fn entropy<S: Ord + Hash>(text: &[S]) -> f64 {
    order_k_entropy(text, 0)
}

/// The entropy of a symbol given the `k` before it, averaged over the symbols that have that many.
/// The time grows with the length of the text times `k`.
pub fn order_k_entropy<S: Ord + Hash>(text: &[S], k: usize) -> f64 {
    if text.len() <= k {
        return 0.0;
    }
    per_symbol(bits_given_context(text.windows(k + 1), |a, b| a[..k] == b[..k]), text.len() - k)
}

/// H(A,B): the entropy of the pairs `(a[i], b[i])`.
///
/// # Errors
/// `InvalidInput` if the texts differ in length.
pub fn joint_entropy<A: Ord + Hash, B: Ord + Hash>(a: &[A], b: &[B]) -> Result<f64, Error> {
    check_paired(a.len(), b.len())?;
    Ok(per_symbol(bits_given_context(a.iter().zip(b), |_, _| true), a.len()))
}

/// H(B|A): what is left to learn of `b[i]` for someone who knows `given[i]`.
///
/// # Errors
/// `InvalidInput` if the texts differ in length.
pub fn conditional_entropy<B: Ord + Hash, A: Ord + Hash>(
    b: &[B],
    given: &[A],
) -> Result<f64, Error> {
    check_paired(given.len(), b.len())?;
    Ok(per_symbol(bits_given_context(given.iter().zip(b), |one, other| one.0 == other.0), b.len()))
}

/// The information in `events`, each of which is a context and then a symbol, given the contexts.
fn bits_given_context<E: Ord + Hash>(
    events: impl Iterator<Item = E>,
    share_context: impl Fn(&E, &E) -> bool,
) -> f64 {
    let mut counts = Map::<E, u64>::new();
    events.for_each(|event| *counts.entry(event).or_default() += 1);
    // Sorting brings each context's events together, and fixes the order of the rounding.
    let mut sorted: Vec<_> = counts.into_iter().collect();
    sorted.sort_unstable();
    let contexts = sorted.chunk_by(|a, b| share_context(&a.0, &b.0));
    contexts
        .fold(0.0, |bits, events| bits + total_bits(&Vec::from_iter(events.iter().map(|it| it.1))))
}

pub(super) fn check_paired(a_len: usize, b_len: usize) -> Result<(), Error> {
    if a_len != b_len {
        return Err(refused(format!("texts of {a_len} and {b_len} symbols do not pair up")));
    }
    Ok(())
}

pub(super) fn per_symbol(bits: f64, len: usize) -> f64 {
    bits / len.max(1) as f64
}
