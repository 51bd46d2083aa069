//! Damage that knows nothing of a format.

use bitpress_bitio::BitString;
use bitpress_samples::{Rng, noise};

use crate::choose::Choose;

/// Makes a few changes of any kind, and mostly just one.
pub fn mangle(rng: &mut Rng, bytes: &mut Vec<u8>) {
    for _ in 0..rng.pick(&[1, 1, 1, 2, 3, 8]) {
        let at = place(rng, bytes.len() + 1);
        let end = at + rng.size(bytes.len() - at);
        match rng.u8(..12) {
            0 => bytes.truncate(at),
            1 => drop(bytes.drain(at..end)),
            2 => drop(bytes.splice(at..at, junk(rng))),
            3 => {
                let (copy, to) = (bytes[at..end].to_vec(), place(rng, bytes.len() + 1));
                bytes.splice(to..to, copy);
            }
            4 => bytes.extend(junk(rng)),
            _ => overwrite(rng, bytes),
        }
    }
}

/// Makes one change that leaves all other bytes in their places.
pub fn overwrite(rng: &mut Rng, bytes: &mut [u8]) {
    if bytes.is_empty() {
        return;
    }
    let at = place(rng, bytes.len());
    let patch = match rng.u8(..8) {
        0 => junk(rng),
        1 => rng.wild().to_le_bytes()[..rng.usize(1..=4)].to_vec(),
        2 => vec![bytes[at].wrapping_add_signed(rng.i8(-2..=2))],
        3 => vec![rng.u8(..)],
        _ => vec![bytes[at] ^ 1 << rng.u8(..8)],
    };
    bytes[at..].iter_mut().zip(patch).for_each(|(byte, new)| *byte = new);
}

/// `bits` after damage, at any length.
pub fn mangled_bits(rng: &mut Rng, bits: &BitString) -> BitString {
    let mut bytes = bits.as_bytes().to_vec();
    mangle(rng, &mut bytes);
    let padding = if rng.bool() { bits.bit_len().wrapping_neg() % 8 } else { rng.u64(..8) };
    let bit_len = (8 * bytes.len()).saturating_sub(padding as usize);
    BitString::from(bytes).iter().take(bit_len).collect()
}

/// Swaps, repeats, drops or changes a few of `tokens`.
pub fn mangle_tokens<T: Clone>(rng: &mut Rng, tokens: &mut Vec<T>, change: fn(&mut Rng, &mut T)) {
    for _ in 0..rng.usize(1..4).min(tokens.len()) {
        let (at, other) = (place(rng, tokens.len()), rng.usize(..tokens.len()));
        match rng.u8(..6) {
            0 => tokens.swap(at, other),
            1 => tokens.insert(at, tokens[other].clone()),
            2 => drop(tokens.remove(at)),
            _ => change(rng, &mut tokens[at]),
        }
    }
}

/// A number in place of `number`: a neighbour, or any.
pub fn other_number(rng: &mut Rng, number: u64) -> u64 {
    if rng.bool() { number.wrapping_add_signed(rng.i64(-3..=3)) } else { rng.wild() }
}

pub fn junk(rng: &mut Rng) -> Vec<u8> {
    let len = 1 + rng.size(300);
    if rng.bool() {
        noise(len, rng.u64(..))
    } else {
        vec![rng.pick(&[0, 0, 0x55, 0xaa, 0xff]); len]
    }
}

/// An offset below `len`, often near an end, where headers and trailers are.
fn place(rng: &mut Rng, len: usize) -> usize {
    match rng.u8(..4) {
        0 => rng.size(len - 1),
        1 => len - 1 - rng.size(len - 1),
        _ => rng.usize(..len),
    }
}
