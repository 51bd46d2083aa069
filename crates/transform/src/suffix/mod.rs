//! The suffix array: the start of every suffix of a text, in the order of the suffixes. A suffix
//! that is a prefix of another comes first.
//!
//! # The plain version
//!
//! ```
//! use bitpress_transform::suffix::suffix_array;
//!
//! fn plain(text: &[u8]) -> Vec<u32> {
//!     let mut starts: Vec<u32> = (0..text.len() as u32).collect();
//!     starts.sort_by_key(|&start| &text[start as usize..]);
//!     starts
//! }
//!
//! // a, ana, anana, banana, na, nana
//! assert_eq!(suffix_array(b"banana")?, [5, 3, 1, 0, 4, 2]);
//! assert_eq!(suffix_array(b"abracadabra, abracadabra")?, plain(b"abracadabra, abracadabra"));
//! # Ok::<(), bitpress_transform::Error>(())
//! ```
//!
//! There one comparison can read the whole text. The real one takes linear time, by Nong, Zhang and
//! Chan's SA-IS (2009), whose steps are in `sais.rs`.

mod buckets;
mod induce;
mod lms;
mod mask;
mod names;
pub(crate) mod sais;
mod symbol;
mod table;
mod ties;

use alloc::format;
use alloc::vec::Vec;

use bitpress_stream::internal::try_reserve_exact;

use self::buckets::Spare;
use crate::{Error, ErrorKind, zeroed};

/// The longest text that can be sorted.
pub(crate) const MAX_LEN: usize = 1 << 29;

/// The starts of the suffixes of `text`, from the least suffix to the greatest.
///
/// The time is linear in the length, whatever the text.
///
/// # Errors
///
/// [`ErrorKind::InvalidInput`] if the text is longer than 512 MiB.
pub fn suffix_array(text: &[u8]) -> Result<Vec<u32>, Error> {
    check_len(text.len())?;
    let mut suffixes = empty_slots(text.len())?;
    sais::sort_bytes(text, &mut suffixes, &mut Spare::new(&mut Vec::new()))?;
    Ok(suffixes)
}

/// [`suffix_array`] of a text of integers or characters, such as token ids.
///
/// If the largest symbol is under the length of the text, the time is linear. Otherwise the symbols
/// are first sorted, and numbered in that order.
///
/// ```
/// use bitpress_transform::suffix::wide_suffix_array;
///
/// assert_eq!(wide_suffix_array(&[70_000u32, 9, 70_000, 9, 300])?, [3, 1, 4, 2, 0]);
/// # Ok::<(), bitpress_transform::Error>(())
/// ```
///
/// # Errors
///
/// [`ErrorKind::InvalidInput`] if the text has more than 2^29 symbols.
pub fn wide_suffix_array<S: Copy + Into<u64>>(text: &[S]) -> Result<Vec<u32>, Error> {
    if text.len() > MAX_LEN {
        let cause = format!("cannot sort {} symbols at once: the limit is {MAX_LEN}", text.len());
        return Err(Error::new(ErrorKind::InvalidInput, cause));
    }
    let (symbols, mut names) = (text.iter().map(|&symbol| symbol.into()), Vec::new());
    try_reserve_exact(&mut names, text.len())?;
    let largest: u64 = symbols.clone().max().unwrap_or(0);
    if largest < text.len() as u64 {
        names.extend(symbols.map(|symbol| symbol as u32));
        return sorted_starts(&names, largest as usize + 1);
    }
    let mut alphabet = Vec::new();
    try_reserve_exact(&mut alphabet, text.len())?;
    alphabet.extend(symbols.clone());
    alphabet.sort_unstable();
    alphabet.dedup();
    names.extend(symbols.map(|symbol| alphabet.partition_point(|&other| other < symbol) as u32));
    sorted_starts(&names, alphabet.len())
}

fn sorted_starts(text: &[u32], alphabet_len: usize) -> Result<Vec<u32>, Error> {
    let mut suffixes = empty_slots(text.len())?;
    sais::sort(text, alphabet_len, &mut suffixes, &mut Spare::new(&mut Vec::new()))?;
    Ok(suffixes)
}

fn empty_slots(len: usize) -> Result<Vec<u32>, Error> {
    let mut suffixes = Vec::new();
    zeroed::at_least(&mut suffixes, len)?;
    Ok(suffixes)
}

/// Refuses a text whose positions would not fit the sorters' tables.
pub(crate) fn check_len(byte_len: usize) -> Result<(), Error> {
    if byte_len > MAX_LEN {
        let cause = format!("cannot sort {byte_len} bytes at once: the limit is {MAX_LEN}");
        return Err(Error::new(ErrorKind::InvalidInput, cause));
    }
    Ok(())
}
