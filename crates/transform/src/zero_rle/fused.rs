//! Move-to-front and the zero runs in one step.
//!
//! A repeated byte always has place 0 and leaves the list alone. So the runs are found first, by
//! vector compares, and move-to-front sees only the first byte of each, its *run head*. The heads'
//! places are then woven with the digits of the lengths between them.

use alloc::vec::Vec;

use super::weave::weave;
use crate::marks::{SLACK, find_runs};
use crate::mtf::encode::newest_first;
use crate::mtf::list::MtfList;
use crate::{Error, zeroed};

/// Codes a last column as bzip2 does. It keeps its memory between calls.
#[derive(Debug, Default)]
pub struct MtfCoder {
    marks: Vec<u64>,
    heads: Vec<u8>,
    symbols: Vec<u16>,
}

impl MtfCoder {
    /// Which bytes occur in `column`; and the zero-run symbols of its move-to-front code, for a
    /// list of those bytes in rising order. The last symbol is an end mark, one above any other.
    ///
    /// # Errors
    /// If the memory is refused.
    pub fn encode(&mut self, column: &[u8]) -> Result<([bool; 256], &[u16]), Error> {
        zeroed::at_least(&mut self.heads, column.len() + SLACK)?;
        zeroed::at_least(&mut self.symbols, column.len() + SLACK)?;
        let head_count = find_runs(column, &mut self.marks, &mut self.heads)?;
        let heads = &self.heads[..head_count];

        let mut is_used = [false; 256];
        newest_first(heads).symbols().iter().for_each(|&head| is_used[usize::from(head)] = true);
        let mut list = MtfList::new((0..=255).filter(|&byte| is_used[usize::from(byte)]));
        // If the first byte is at the front already, it belongs to a run of zeros.
        let skipped = usize::from(!heads.is_empty() && heads[0] == list.symbols()[0]);
        self.marks.iter_mut().take(skipped).for_each(|mask| *mask &= !1);
        list.encode(&mut self.heads[skipped..head_count]);

        let len = weave(&self.marks, &self.heads[skipped..], column.len(), &mut self.symbols);
        self.symbols[len] = list.symbols().len() as u16 + 1;
        Ok((is_used, &self.symbols[..=len]))
    }
}
