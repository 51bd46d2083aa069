//! The forward transform.

use alloc::vec::Vec;

use crate::Error;
use crate::suffix::{check_len, sais};

/// Computes forward transforms, and keeps its working memory from one block to the next.
#[derive(Debug, Default)]
pub struct Forward {
    doubled: Vec<u8>,
    suffixes: Vec<u32>,
    buckets: Vec<u32>,
}

impl Forward {
    /// A sorter that has allocated nothing yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Replaces `last` with the last column of the sorted rotations of `block`, and returns the
    /// row of the block itself: the first such row, if the block is periodic.
    ///
    /// # Errors
    ///
    /// If the block is longer than 512 MiB.
    pub fn cyclic(&mut self, block: &[u8], last: &mut Vec<u8>) -> Result<usize, Error> {
        let len = block.len();
        check_len(2 * len)?;
        self.doubled.clear();
        self.doubled.extend_from_slice(block);
        self.doubled.extend_from_slice(block);
        self.suffixes.resize(2 * len, 0);
        sais::sort(&self.doubled, 256, &mut self.suffixes, &mut self.buckets);
        self.suffixes.retain(|&start| (start as usize) < len);
        last.clear();
        last.extend(self.suffixes.iter().map(|&start| self.doubled[start as usize + len - 1]));
        Ok(self.suffixes.partition_point(|&start| self.doubled[start as usize..][..len] < *block))
    }

    /// Replaces `last` with the transform of `text` and a sentinel that sorts first. The sentinel
    /// is left out, and its row is returned.
    ///
    /// # Errors
    ///
    /// If the text is longer than 1 GiB.
    pub fn sentinel(&mut self, text: &[u8], last: &mut Vec<u8>) -> Result<usize, Error> {
        check_len(text.len())?;
        self.suffixes.resize(text.len(), 0);
        sais::sort(text, 256, &mut self.suffixes, &mut self.buckets);
        last.clear();
        last.extend(text.last());
        last.extend(self.suffixes.iter().filter_map(|&start| text[..start as usize].last()));
        Ok(self.suffixes.iter().position(|&start| start == 0).map_or(0, |row| row + 1))
    }
}
