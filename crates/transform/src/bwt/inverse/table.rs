//! The LF-mapping of one block, as a table with an entry for each row.

use alloc::format;
use alloc::vec::Vec;

use bitpress_cpu::internal::{Pages, histogram};

use super::column::{self, Column};
use super::walk::{SPARE_ROWS, Walker, max_rows};
use crate::{Error, ErrorKind};

/// Up to this many rows, an entry is `byte << RANK_BITS | rank`. Beyond, the two do not fit, and it is the
/// *link*: LF(row) itself.
const MAX_RANKED_ROWS: usize = max_rows(RANK_BITS);
const RANK_BITS: u32 = 24;
const MAX_ROWS: usize = (1 << 31) - 2;
const _: () = assert!(MAX_ROWS <= max_rows(u32::BITS));

/// The entry of each byte's first row.
const FIRST_ENTRIES: [u32; 256] = {
    let (mut entries, mut byte) = ([0; 256], 0);
    while byte < 256 {
        (entries[byte], byte) = ((byte as u32) << RANK_BITS, byte + 1);
    }
    entries
};

/// The LF-mapping of a last column, which is given whole or run by run. It keeps its memory from
/// block to block.
#[derive(Debug)]
pub struct LfTable {
    rows: Pages<u32>,
    row_count: usize,
    /// For each byte, the entry that its next row gets.
    next_entries: [u32; 256],
    walker: Walker,
}

impl Default for LfTable {
    fn default() -> Self {
        Self::with_rows(Pages::default())
    }
}

impl LfTable {
    /// A table that gives up some speed to take no more memory than it needs.
    pub fn frugal() -> Self {
        Self::with_rows(Pages::frugal())
    }

    fn with_rows(rows: Pages<u32>) -> Self {
        Self { rows, row_count: 0, next_entries: [0; 256], walker: Walker::default() }
    }

    /// Starts an empty column.
    pub fn begin_column(&mut self) {
        self.row_count = 0;
        self.next_entries = FIRST_ENTRIES;
    }

    /// The rows that the column has.
    pub fn column_len(&self) -> usize {
        self.row_count
    }

    /// The column, with room for `min_rows` in all, which may not be above `max_rows`.
    ///
    /// It may take a few rows more than `max_rows`, so check the length afterwards.
    ///
    /// # Errors
    /// If the memory is refused.
    #[inline]
    pub fn column(&mut self, min_rows: usize, max_rows: usize) -> Result<Column<'_>, Error> {
        const SLACK: usize = column::SLACK + SPARE_ROWS;
        assert!(min_rows <= max_rows && max_rows <= MAX_RANKED_ROWS - SLACK);
        if self.rows.len() < min_rows + SLACK {
            // Growing copies the rows, so it takes large steps, and the last is to the limit.
            let room = if 8 * min_rows < max_rows { 2 * min_rows } else { max_rows };
            self.rows.grow(room + SLACK, self.row_count).ok_or_else(Error::out_of_memory)?;
        }
        let room = max_rows.min(self.rows.len() - SLACK);
        let rows = &mut self.rows[..room + column::SLACK];
        Ok(Column::new(rows, &mut self.next_entries, &mut self.row_count))
    }

    /// The block whose last column this is, and which is in row `origin`. The column is used up.
    /// `scratch` may grow to just over the block's length, and holds nothing of use afterwards.
    ///
    /// # Errors
    /// `InvalidData` if there is no such row, and if memory is refused.
    pub fn invert_column(
        &mut self,
        origin: usize,
        scratch: &mut Vec<u8>,
    ) -> Result<&mut [u8], Error> {
        check_origin(origin, self.row_count)?;
        self.walk_ranks(origin, scratch)?;
        Ok(self.walked())
    }

    /// Replaces the last column of a text and its sentinel by that text. It takes one buffer fewer
    /// than `Inverse::sentinel`.
    ///
    /// # Errors
    /// Those of `Inverse::sentinel`.
    pub fn invert_in_place(
        &mut self,
        last: &mut Vec<u8>,
        sentinel_row: usize,
    ) -> Result<(), Error> {
        self.load(last, Some(sentinel_row), sentinel_row)?;
        self.spell_text(sentinel_row, last)
    }

    /// Takes a whole column. A sentinel counts as a zero of the lowest rank.
    pub(super) fn load(
        &mut self,
        last: &[u8],
        sentinel_row: Option<usize>,
        origin: usize,
    ) -> Result<(), Error> {
        let row_count = last.len() + usize::from(sentinel_row.is_some());
        if row_count > MAX_ROWS {
            let cause = format!("a column of {row_count} bytes is over the limit of {MAX_ROWS}");
            return Err(Error::new(ErrorKind::InvalidInput, cause));
        }
        check_origin(origin, row_count)?;
        self.row_count = row_count;
        let is_ranked = row_count <= MAX_RANKED_ROWS;
        let mut counts = if is_ranked { [0; 256] } else { histogram(last) };
        counts[0] += u32::from(sentinel_row.is_some());
        self.next_entries = if is_ranked { FIRST_ENTRIES } else { first_rows(counts) };

        let rows = self.rows.first_mut(row_count + SPARE_ROWS).ok_or_else(Error::out_of_memory)?;
        let (before, after) = last.split_at(sentinel_row.unwrap_or(last.len()));
        if let Some(row) = sentinel_row {
            (rows[row], self.next_entries[0]) = (0, 1);
        }
        for (first_row, bytes) in [(0, before), (row_count - after.len(), after)] {
            for (row, &byte) in rows[first_row..].iter_mut().zip(bytes) {
                *row = self.next_entries[usize::from(byte)];
                self.next_entries[usize::from(byte)] += 1;
            }
        }
        Ok(())
    }

    /// Replaces `block` with that of the loaded column, and returns the length of the origin's
    /// cycle.
    pub(super) fn spell(&mut self, origin: usize, block: &mut Vec<u8>) -> Result<usize, Error> {
        let cycle_len = if self.row_count <= MAX_RANKED_ROWS {
            self.walk_ranks(origin, block)?
        } else {
            self.walk_links(origin, block)?
        };
        block.clear();
        block.extend_from_slice(self.walked());
        Ok(cycle_len)
    }

    /// The same for a column with a sentinel, which is left out.
    pub(super) fn spell_text(
        &mut self,
        sentinel_row: usize,
        text: &mut Vec<u8>,
    ) -> Result<(), Error> {
        if self.spell(sentinel_row, text)? < self.row_count {
            text.clear();
            return Err(Error::invalid_data("no text has this BWT: its rows form several cycles"));
        }
        text.pop();
        Ok(())
    }

    /// The block that a walk has left in place of the rows.
    fn walked(&mut self) -> &mut [u8] {
        &mut bytemuck::cast_slice_mut(&mut self.rows)[..self.row_count]
    }

    fn walk_ranks(&mut self, origin: usize, strips: &mut Vec<u8>) -> Result<usize, Error> {
        let first_rows = first_rows(self.next_entries.map(|entry| entry % (1 << RANK_BITS)));
        // What turns an entry of each byte into its link.
        let addends: [u32; 256] =
            core::array::from_fn(|byte| first_rows[byte].wrapping_sub(FIRST_ENTRIES[byte]));
        let rows = &mut self.rows[..self.row_count + SPARE_ROWS];
        let follow = |entry: &u32| {
            // A load of its own takes fewer steps than a copy and a shift.
            let byte = bytemuck::bytes_of(entry)[if cfg!(target_endian = "big") { 0 } else { 3 }];
            (byte, entry.wrapping_add(addends[usize::from(byte)]))
        };
        self.walker.walk(rows, origin, follow, strips)
    }

    /// A row's last byte is the first byte of the row that it links to. The first column is sorted,
    /// so a coarse sample of it, and a short search from there, tell that byte.
    fn walk_links(&mut self, origin: usize, strips: &mut Vec<u8>) -> Result<usize, Error> {
        /// It fits the first cache, and has 16 samples for the average byte, so few searches take a step.
        const COARSE_LEN: usize = 4096;
        let mut ends = self.next_entries;
        ends[255] = u32::MAX;
        let shift = (self.row_count / COARSE_LEN + 1).next_power_of_two().ilog2();
        let coarse: [u8; COARSE_LEN] = core::array::from_fn(|index| {
            ends.partition_point(|&end| end as usize <= index << shift) as u8
        });
        let follow = |&link: &u32| {
            let mut byte = coarse[(link >> shift) as usize % COARSE_LEN];
            while ends[usize::from(byte)] <= link {
                byte += 1;
            }
            (byte, link)
        };
        let rows = &mut self.rows[..self.row_count + SPARE_ROWS];
        self.walker.walk(rows, origin, follow, strips)
    }
}

fn check_origin(origin: usize, row_count: usize) -> Result<(), Error> {
    if origin >= row_count {
        let cause = format!("the BWT's origin is row {origin}, but there are {row_count} rows");
        return Err(Error::invalid_data(cause));
    }
    Ok(())
}

/// The row at which each byte starts in the first column.
fn first_rows(counts: [u32; 256]) -> [u32; 256] {
    let mut total = 0;
    counts.map(|count| {
        total += count;
        total - count
    })
}
