//! What the LF-mapping tells about where runs end.
//!
//! The k-th row that ends in a byte maps to the k-th row that starts with it: call that its
//! *image*. Two neighbours that end alike have neighbouring images, whose contexts agree for one
//! byte more. So the images of a run tend to be a run again, which ends where that one did.
//!
//! ```text
//! row      context    last byte         image
//!   40     he cat…    t          ─┐
//!   41     he cow…    t           ├─    rows 90 to 92: the cat…, the cow…, the dog…
//!   42     he dog…    t          ─┘
//!   43     he lay…    s                 row 71: she lay…
//!   44     he men…    t                 row 93: the men…, after an edge
//! ```
//!
//! With the count of each byte, a decoder knows the image of each row as soon as it has its byte.
//! Of the two rows, whichever is coded later learns from the other:
//!
//! - An image that lies ahead gets a *mark*, which says whether its source began a run.
//! - An image that lies behind has left a *trail*, which says whether it began a run itself.

use alloc::vec::Vec;

use bitpress_cpu::internal::prefetch;
use bitpress_stream::internal::try_resize;

use super::header::Header;
use crate::Error;

/// A row's cell has its mark in the low four bits, and its trail in the next two. Each is 0 until
/// it is known.
const MARK: u8 = 0x0f;
const TRAIL: u8 = 0x30;
const INSIDE: u8 = 0x10;
const INSIDE_OVER_EDGE: u8 = 0x20;
const EDGE: u8 = 0x30;
/// How many values a mark and a trail have together.
pub const HINTS: usize = 64;

/// A source that began a run leaves a mark of 1 to 7: the longer its byte had been away, the less
/// the image's context has in common with the one before.
const MARK_BY_AGE: [u8; 16] = [1, 1, 2, 3, 3, 3, 4, 4, 5, 5, 5, 6, 6, 6, 6, 7];

/// A row inside a run passes on the kind of its own hint: as a mark for its image, and as its
/// trail.
const PASSED_ON: [[u8; 2]; HINTS] = {
    let (mut table, mut hint) = ([[0; 2]; HINTS], 0);
    while hint < HINTS as u8 {
        let mark = 8 + (hint & MARK > 0) as u8 + (hint & MARK > 7) as u8;
        let trail = if hint & TRAIL == EDGE { INSIDE_OVER_EDGE } else { INSIDE };
        (table[hint as usize], hint) = ([hint & TRAIL | mark, trail], hint + 1);
    }
    table
};

/// The edges that a hint tells of: one bit for a weak mark, two for a strong one, and a third for
/// a trail.
pub const fn edges_of(hint: u8) -> u8 {
    let marked = match hint & MARK {
        1..=3 => 1,
        4..=7 => 3,
        _ => 0,
    };
    marked | ((hint & TRAIL == EDGE) as u8) << 2
}

pub struct Images {
    /// One for each row but the sentinel's, and one after the end.
    pub cells: Vec<u8>,
    /// For each byte but that of the current run, the row of its next image. Without counts there
    /// are none, and each row stands for its own image.
    next_rows: Option<[usize; 256]>,
    sentinel_row: usize,
    /// Whether the sentinel's row lies before the first image of the current run.
    skipped: usize,
}

/// The next cell to be coded, and its image if the run goes on.
#[derive(Clone, Copy)]
pub struct Cursor {
    pub position: usize,
    image: usize,
}

impl Images {
    pub fn new(header: &Header) -> Result<(Self, Cursor), Error> {
        let (mut cells, mut row) = (Vec::new(), 1);
        try_resize(&mut cells, header.len as usize + 1, 0)?;
        let first_row = |count: u32| {
            row += count as usize;
            row - count as usize
        };
        let next_rows = header.counts.map(|counts| counts.map(first_row));
        let sentinel_row = header.sentinel_row as usize;
        let mut images = Self { cells, next_rows, sentinel_row, skipped: 0 };
        let cursor = images.start_run(0, 0);
        Ok((images, cursor))
    }

    /// The hint for a run of `byte`, which is not that of the current one, to start at `position`.
    #[inline(always)]
    pub fn hint_for(&self, byte: u8, position: usize) -> usize {
        self.locate(byte, position).0.hint(&self.cells)
    }

    /// Ends the run of `old`, and starts one with `new`, which has been away for this class of
    /// time.
    #[inline(always)]
    pub fn change(&mut self, cursor: &mut Cursor, [old, new]: [u8; 2], age: usize) {
        if let Some(next_rows) = &mut self.next_rows {
            next_rows[usize::from(old)] = cursor.image + self.skipped;
        }
        *cursor = self.start_run(new, cursor.position);
        prefetch(&self.cells, cursor.image + 64);
        let trail = cursor.hint(&self.cells) as u8 & TRAIL;
        cursor.advance(&mut self.cells, [trail | MARK_BY_AGE[age % 16], EDGE]);
    }

    #[inline(always)]
    fn start_run(&mut self, byte: u8, position: usize) -> Cursor {
        let cursor;
        (cursor, self.skipped) = self.locate(byte, position);
        cursor
    }

    #[inline(always)]
    fn locate(&self, byte: u8, position: usize) -> (Cursor, usize) {
        let Some(next_rows) = &self.next_rows else {
            return (Cursor { position, image: position }, 0);
        };
        let row = next_rows[usize::from(byte)];
        let skipped = usize::from(row > self.sentinel_row);
        (Cursor { position, image: row - skipped }, skipped)
    }
}

impl Cursor {
    /// This row's mark, and its image's trail. Only forged counts put an image beyond the cells.
    #[inline(always)]
    pub fn hint(self, cells: &[u8]) -> usize {
        let trail = cells.get(self.image).map_or(0, |cell| cell & TRAIL);
        usize::from(cells[self.position] | trail) % HINTS
    }

    /// Passes a row that repeats the byte before, and had this `hint`.
    #[inline(always)]
    pub fn repeat(&mut self, cells: &mut [u8], hint: usize) {
        self.advance(cells, PASSED_ON[hint]);
    }

    #[inline(always)]
    fn advance(&mut self, cells: &mut [u8], [image, own]: [u8; 2]) {
        if let Some(cell) = cells.get_mut(self.image) {
            *cell = image;
        }
        cells[self.position] = own;
        (self.position, self.image) = (self.position + 1, self.image + 1);
    }
}
