//! Move-to-front: each symbol becomes its place in a list, and then moves to the front of it.
//!
//! A symbol that was seen lately gets a small number, so the clustered output of the BWT turns
//! into mostly zeros and ones.
//!
//! ```
//! use bitpress_transform::{Alphabet, mtf};
//!
//! let alphabet = Alphabet::new(b"DGO")?;
//! assert_eq!(mtf::encode(b"GOOD", &alphabet)?, [1, 2, 0, 2]);
//! assert_eq!(mtf::decode(&[1, 2, 0, 2], &alphabet)?, b"GOOD");
//! # Ok::<(), bitpress_transform::Error>(())
//! ```

mod head;
#[cfg(target_arch = "x86_64")]
mod lanes;

use alloc::format;
use alloc::vec::Vec;

#[doc(hidden)]
pub use head::{Head, HeadUser};

use crate::compare::zero_bytes;
use crate::{Alphabet, Error, ErrorKind};

/// The place of each symbol of `text`, in a list that starts as `alphabet`.
///
/// # Errors
/// `InvalidInput` for a symbol outside the alphabet.
pub fn encode(text: &[u8], alphabet: &Alphabet) -> Result<Vec<u8>, Error> {
    let mut places = text.to_vec();
    List::new(alphabet).encode(&mut places)?;
    Ok(places)
}

/// The symbol at each of `places`, in a list that starts as `alphabet`.
///
/// # Errors
/// `InvalidData` for a place past the list's end.
pub fn decode(places: &[u8], alphabet: &Alphabet) -> Result<Vec<u8>, Error> {
    let mut text = places.to_vec();
    List::new(alphabet).decode(&mut text)?;
    Ok(text)
}

/// The list itself, to code a text in place and in pieces, or to watch it change.
#[derive(Clone, Debug)]
#[repr(C, align(32))]
pub struct List {
    symbols: [u8; 256],
    len: usize,
}

impl List {
    /// A list in the order of `alphabet`.
    pub fn new(alphabet: &Alphabet) -> Self {
        Self::of_distinct(alphabet.symbols().iter().copied())
    }

    /// A list of symbols that the caller knows to be distinct.
    #[doc(hidden)]
    #[inline]
    pub fn of_distinct(symbols: impl Iterator<Item = u8>) -> Self {
        let mut list = Self { symbols: [0; 256], len: 0 };
        list.len =
            list.symbols.iter_mut().zip(symbols).map(|(slot, symbol)| *slot = symbol).count();
        list
    }

    /// The symbols, most recent first.
    pub fn symbols(&self) -> &[u8] {
        &self.symbols[..self.len]
    }

    /// Replaces each symbol by its place.
    ///
    /// # Errors
    /// `InvalidInput` for a symbol that is not in the list. Nothing is changed then.
    pub fn encode(&mut self, text: &mut [u8]) -> Result<(), Error> {
        Alphabet::new(self.symbols())?.check(text)?;
        self.encode_listed(text);
        Ok(())
    }

    /// Replaces each place by its symbol.
    ///
    /// # Errors
    /// `InvalidData` for a place past the list's end. Nothing is changed then.
    pub fn decode(&mut self, places: &mut [u8]) -> Result<(), Error> {
        struct InPlace<'a>(&'a mut [u8]);

        impl HeadUser for InPlace<'_> {
            type Output = ();

            #[inline(always)]
            fn run(self, mut head: impl Head) {
                for place in self.0 {
                    *place = head.promote(*place);
                }
                head.finish();
            }
        }

        if self.len < 256
            && let Some(at) = places.iter().position(|&place| usize::from(place) >= self.len)
        {
            let cause = format!("place {} is not in a list of {} symbols", places[at], self.len);
            return Err(Error::new(ErrorKind::InvalidData, cause).at(at as u64));
        }
        self.lend_head(InPlace(places));
        Ok(())
    }

    /// `encode`, for a text whose symbols are all in the list.
    pub(crate) fn encode_listed(&mut self, text: &mut [u8]) {
        #[cfg(target_arch = "x86_64")]
        let text = match bitpress_cpu::avx2() {
            Some(avx2) => lanes::encode_most(avx2, self, text),
            None => text,
        };
        text.iter_mut().for_each(|symbol| *symbol = self.find_and_promote(*symbol));
    }

    /// Searches and shifts the list in the same pass, eight entries at a time.
    #[inline(always)]
    fn find_and_promote(&mut self, symbol: u8) -> u8 {
        let mut carry = u64::from(symbol);
        for (index, slot) in self.symbols.as_chunks_mut::<8>().0.iter_mut().enumerate() {
            let word = u64::from_le_bytes(*slot);
            let shifted = word << 8 | carry;
            let found = zero_bytes(word ^ u64::from_ne_bytes([symbol; 8]));
            if found != 0 {
                let up_to_found = found ^ (found - 1);
                *slot = (shifted & up_to_found | word & !up_to_found).to_le_bytes();
                return (8 * index) as u8 + (found.trailing_zeros() / 8) as u8;
            }
            (*slot, carry) = (shifted.to_le_bytes(), word >> 56);
        }
        unreachable!("the caller has checked that the symbol is in the list")
    }
}
