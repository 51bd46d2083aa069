//! Damage that knows nothing of a format.

use bitpress_bitio::BitString;
use bitpress_samples::noise;

use crate::case::Case;

/// Makes a few changes of any kind, and mostly just one.
pub fn mangle(case: &mut Case, bytes: &mut Vec<u8>) {
    for _ in 0..case.pick(&[1, 1, 1, 2, 3, 8]) {
        let at = place(case, bytes.len() + 1);
        let end = at + case.size(bytes.len() - at);
        match case.u8(..12) {
            0 => bytes.truncate(at),
            1 => drop(bytes.drain(at..end)),
            2 => drop(bytes.splice(at..at, junk(case))),
            3 => {
                let (copy, to) = (bytes[at..end].to_vec(), place(case, bytes.len() + 1));
                bytes.splice(to..to, copy);
            }
            4 => bytes.extend(junk(case)),
            _ => overwrite(case, bytes),
        }
    }
}

/// Makes one change that leaves all other bytes in their places.
pub fn overwrite(case: &mut Case, bytes: &mut [u8]) {
    if bytes.is_empty() {
        return;
    }
    let at = place(case, bytes.len());
    let patch = match case.u8(..8) {
        0 => junk(case),
        1 => case.wild().to_le_bytes()[..case.usize(1..=4)].to_vec(),
        2 => vec![bytes[at].wrapping_add_signed(case.i8(-2..=2))],
        3 => vec![case.u8(..)],
        _ => vec![bytes[at] ^ 1 << case.u8(..8)],
    };
    bytes[at..].iter_mut().zip(patch).for_each(|(byte, new)| *byte = new);
}

/// `bytes` after damage, or the fuzzer's own in their place.
pub fn mangled(case: &mut Case, mut bytes: Vec<u8>) -> Vec<u8> {
    case.coded(|case| {
        mangle(case, &mut bytes);
        bytes
    })
}

/// The same for bits, at any length.
pub fn mangled_bits(case: &mut Case, bits: &BitString) -> BitString {
    let bytes = mangled(case, bits.as_bytes().to_vec());
    let padding = if case.bool() { bits.bit_len().wrapping_neg() % 8 } else { case.u64(..8) };
    let bit_len = (8 * bytes.len()).saturating_sub(padding as usize);
    BitString::from(bytes).iter().take(bit_len).collect()
}

/// Swaps, repeats, drops or changes a few of `tokens`.
pub fn mangle_tokens<T: Clone>(
    case: &mut Case,
    tokens: &mut Vec<T>,
    change: fn(&mut Case, &mut T),
) {
    for _ in 0..case.usize(1..4).min(tokens.len()) {
        let (at, other) = (place(case, tokens.len()), case.usize(..tokens.len()));
        match case.u8(..6) {
            0 => tokens.swap(at, other),
            1 => tokens.insert(at, tokens[other].clone()),
            2 => drop(tokens.remove(at)),
            _ => change(case, &mut tokens[at]),
        }
    }
}

/// A number in place of `number`: a neighbour, or any.
pub fn other_number(case: &mut Case, number: u64) -> u64 {
    if case.bool() { number.wrapping_add_signed(case.i64(-3..=3)) } else { case.wild() }
}

/// Never the fuzzer's data, which may hold a sound block that no oracle knows of.
pub fn junk(case: &mut Case) -> Vec<u8> {
    let len = 1 + case.size(300);
    if case.bool() {
        noise(len, case.u16(..).into())
    } else {
        vec![case.pick(&[0, 0, 0x55, 0xaa, 0xff]); len]
    }
}

/// An offset below `len`, often near an end, where headers and trailers are.
fn place(case: &mut Case, len: usize) -> usize {
    match case.u8(..4) {
        0 => case.size(len - 1),
        1 => len - 1 - case.size(len - 1),
        _ => case.usize(..len),
    }
}
