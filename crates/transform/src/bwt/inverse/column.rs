//! Taking the last column run by run, straight from a decoder's loop.
//!
//! A row's entry needs only its byte and how often that byte came before, so it can be written
//! at once. The column is never stored as bytes, counted, or scattered.

use alloc::vec::Vec;

use super::{Inverse, MAX_RANKED_ROWS, SPARE_ROWS, check_origin};
use crate::Error;

/// A run of up to this many rows is one vector store.
const SHORT_RUN: usize = 8;

/// The growing column of an [`Inverse`], with its length in a register.
#[derive(Debug)]
pub struct Column<'a> {
    rows: &'a mut [u32],
    len: usize,
    next_entries: &'a mut [u32; 256],
    row_count: &'a mut usize,
}

impl Inverse {
    /// Starts an empty column.
    #[doc(hidden)]
    pub fn begin_column(&mut self) {
        self.row_count = 0;
        self.next_entries = core::array::from_fn(|byte| byte as u32);
    }

    /// The rows that the column has.
    #[doc(hidden)]
    pub fn column_len(&self) -> usize {
        self.row_count
    }

    /// The column, with room for `min_rows` in all, and for no more than `max_rows`.
    #[doc(hidden)]
    #[inline]
    pub fn column(&mut self, min_rows: usize, max_rows: usize) -> Column<'_> {
        let max_rows = max_rows.min(MAX_RANKED_ROWS);
        if self.rows.len() < min_rows.min(max_rows) + SPARE_ROWS {
            // Growing copies the rows, so it takes large steps, and the last is to the limit.
            let room = if 8 * min_rows < max_rows { 2 * min_rows } else { max_rows };
            self.rows.grow(room + SPARE_ROWS, self.row_count);
        }
        let room = max_rows.min(self.rows.len() - SPARE_ROWS);
        let Self { rows, row_count, next_entries, .. } = self;
        Column { rows: &mut rows[..room], len: *row_count, next_entries, row_count }
    }

    /// [`Inverse::cyclic`] of the column, which is used up.
    #[doc(hidden)]
    pub fn invert_column(&mut self, origin: usize, block: &mut Vec<u8>) -> Result<(), Error> {
        check_origin(origin, self.row_count)?;
        self.walk_ranks(origin, block);
        Ok(())
    }
}

impl Column<'_> {
    /// Appends `count` copies of `byte`, or returns false if there is no room for them.
    #[inline(always)]
    #[must_use]
    pub fn push(&mut self, byte: u8, count: u32) -> bool {
        let next_entry = &mut self.next_entries[usize::from(byte)];
        let first = *next_entry;
        let entry = |offset: usize| first + ((offset as u32) << 8);
        let end = self.len + count as usize;
        if count as usize <= SHORT_RUN
            && let Some(rows) = self.rows.get_mut(self.len..self.len + SHORT_RUN)
        {
            // The rows past the run are overwritten by the next one.
            rows.copy_from_slice(&core::array::from_fn::<_, SHORT_RUN, _>(entry));
        } else if let Some(rows) = self.rows.get_mut(self.len..end) {
            rows.iter_mut().enumerate().for_each(|(offset, row)| *row = entry(offset));
        } else {
            return false;
        }
        *next_entry = first + (count << 8);
        self.len = end;
        true
    }
}

impl Drop for Column<'_> {
    #[inline(always)]
    fn drop(&mut self) {
        *self.row_count = self.len;
    }
}
