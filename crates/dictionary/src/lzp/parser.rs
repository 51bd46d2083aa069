//! Cutting a text into literals and predicted copies.

use bitpress_cpu::internal::swar::common_prefix_len;

use super::table::{MAX_LEN, Table};
use crate::{Error, ErrorKind};

/// A copy from less far back is *near*: from the record before, or nearly.
const NEAR: usize = 400;

pub struct Parser<'a> {
    text: &'a [u8],
    table: Table,
    position: usize,
}

impl<'a> Parser<'a> {
    pub fn new(text: &'a [u8], order: usize) -> Result<Self, Error> {
        if text.len() > MAX_LEN {
            return Err(Error::new(ErrorKind::InvalidInput, "LZP takes less than 4 GiB"));
        }
        Ok(Self { text, table: Table::new(order)?, position: 0 })
    }

    /// The literals up to the next copy and its length; or those up to `end`, and 0. A copy has at
    /// least the first of `shortest` if it is near, and else the second.
    pub fn next(&mut self, end: usize, [near, far]: [usize; 2]) -> Option<(&'a [u8], usize)> {
        let (text, start) = (self.text, self.position);
        if start >= end {
            return None;
        }
        // Most predictions hold for a few bytes, so the end of the shortest copy is the quicker
        // test.
        let probed = near.min(far).checked_sub(8).map(|skipped| text.get(skipped..).unwrap_or(&[]));
        let mut position = start;
        loop {
            let from;
            (position, from) = match probed {
                Some(probed) => self.next_likely(position, end, probed),
                None if position < end => (position, self.table.enter(text, position)),
                None => (end, 0),
            };
            if position == end {
                self.position = end;
                return Some((&text[start..end], 0));
            }
            let len =
                if from == 0 { 0 } else { common_prefix_len(&text[from..], &text[position..]) };
            if len >= if position - from < NEAR { near } else { far } {
                self.position = position + len;
                return Some((&text[start..position], len));
            }
            position += 1;
        }
    }

    /// Enters positions until one has the same word in `probed` as its prediction, and returns
    /// both.
    #[inline(never)]
    fn next_likely(&mut self, start: usize, end: usize, probed: &[u8]) -> (usize, usize) {
        // From this position on, no copy fits.
        let last = probed.len().saturating_sub(7).clamp(start, end);
        let word = |at: usize| &probed[at..at + 8];
        for position in start..last {
            let from = self.table.enter(self.text, position);
            if word(from) == word(position) {
                return (position, from);
            }
        }
        for position in last..end {
            self.table.enter(self.text, position);
        }
        (end, 0)
    }
}
