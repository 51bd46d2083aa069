//! Taking the last column run by run, straight from a decoder's loop.
//!
//! A row's entry needs only its byte and how often that byte came before, so it can be written
//! at once. The column is never stored as bytes, counted, or scattered.

#![allow(unsafe_code)]

use alloc::vec::Vec;

use bitpress_cpu::rarely;

use super::{Inverse, MAX_RANKED_ROWS, SPARE_ROWS, check_origin};
use crate::Error;

/// A run of up to this many rows is one vector store.
const SHORT_RUN: usize = 8;

/// The growing column of an [`Inverse`], with its length in a register.
#[derive(Debug)]
pub struct Column<'a> {
    rows: &'a mut [u32],
    len: usize,
    /// A short run can be stored at any row below this.
    short_run_limit: usize,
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

    /// The column, with room for `min_rows` in all, which may not be above `max_rows`.
    ///
    /// It may take a few rows more than `max_rows`, so check the length afterwards.
    #[doc(hidden)]
    #[inline]
    pub fn column(&mut self, min_rows: usize, max_rows: usize) -> Column<'_> {
        const SLACK: usize = 2 * SHORT_RUN + SPARE_ROWS;
        // The stores of `push` rest on this, so no sum in it may wrap.
        assert!(min_rows <= max_rows && max_rows <= MAX_RANKED_ROWS - SLACK);
        if self.rows.len() < min_rows + SLACK {
            // Growing copies the rows, so it takes large steps, and the last is to the limit.
            let room = if 8 * min_rows < max_rows { 2 * min_rows } else { max_rows };
            self.rows.grow(room + SLACK, self.row_count);
        }
        let short_run_limit = max_rows.min(self.rows.len() - SLACK) + 1;
        let Self { rows, row_count, next_entries, .. } = self;
        Column { rows, len: *row_count, short_run_limit, next_entries, row_count }
    }

    /// [`Inverse::cyclic`] of the column, which is used up. `scratch` may grow to just over the
    /// block's length, and holds nothing of use afterwards.
    #[doc(hidden)]
    pub fn invert_column(
        &mut self,
        origin: usize,
        scratch: &mut Vec<u8>,
    ) -> Result<&mut [u8], Error> {
        check_origin(origin, self.row_count)?;
        self.walk_ranks(origin, scratch);
        Ok(self.walked())
    }
}

impl Column<'_> {
    /// Appends `count` copies of `byte`, or returns false if there is no room for them.
    #[inline(always)]
    #[must_use]
    pub fn push(&mut self, byte: u8, count: u32) -> bool {
        let next_entry = &mut self.next_entries[usize::from(byte)];
        let (first, count) = (*next_entry, count as usize);
        let entries = |from| core::array::from_fn(|at| first + (((from + at) as u32) << 8));
        // The rows past the end of the run are overwritten by the next one.
        if count <= SHORT_RUN && self.len < self.short_run_limit {
            // SAFETY: `short_run_limit` is set so that these rows exist.
            unsafe {
                self.rows.as_mut_ptr().add(self.len).cast::<[u32; SHORT_RUN]>().write(entries(0))
            };
        } else {
            rarely();
            if self.len.saturating_add(count) >= self.short_run_limit {
                return false;
            }
            let mut done = 0;
            while done < count {
                // SAFETY: as above, since `len + done` is below the limit too.
                unsafe {
                    self.rows
                        .as_mut_ptr()
                        .add(self.len + done)
                        .cast::<[u32; SHORT_RUN]>()
                        .write(entries(done))
                };
                done += SHORT_RUN;
            }
        }
        *next_entry = first + ((count as u32) << 8);
        self.len += count;
        true
    }

    /// Hands the new rows to the [`Inverse`]. A loop must end with this.
    #[inline(always)]
    pub fn finish(self) {
        *self.row_count = self.len;
    }
}
