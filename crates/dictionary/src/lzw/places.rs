//! Where each phrase stands in the text.

use alloc::vec::Vec;
use core::ops::Range;

use bitpress_stream::Error;
use bitpress_stream::internal::try_resize;

/// The ranges are kept in 32 bits while they fit, so that they stay in the cache.
#[derive(Default)]
pub(super) struct Places {
    /// The start and the length of each phrase, or [`Self::ELSEWHERE`].
    pub near: Vec<[u32; 2]>,
    far: Vec<Range<usize>>,
}

impl Places {
    /// Stands for a phrase that ends beyond 4 GiB, or that has no place yet.
    pub const ELSEWHERE: [u32; 2] = [0; 2];

    /// Leaves `count` phrases, which have no place yet.
    pub fn restart(&mut self, count: usize) {
        self.far.clear();
        self.near.clear();
        self.near.resize(count, Self::ELSEWHERE);
    }

    #[inline]
    pub fn get(&self, index: usize) -> Option<Range<usize>> {
        match *self.near.get(index)? {
            Self::ELSEWHERE => self.far.get(index).cloned(),
            [start, len] => Some(start as usize..(start + len) as usize),
        }
    }

    #[inline]
    pub fn set(&mut self, index: usize, phrase: Range<usize>) -> Result<(), Error> {
        if index >= self.near.len() {
            try_resize(&mut self.near, index + 1, Self::ELSEWHERE)?;
        }
        if u32::try_from(phrase.end).is_ok() {
            self.near[index] = [phrase.start as u32, phrase.len() as u32];
        } else {
            let len = self.far.len().max(index + 1);
            try_resize(&mut self.far, len, 0..0)?;
            (self.near[index], self.far[index]) = (Self::ELSEWHERE, phrase);
        }
        Ok(())
    }
}

#[cfg(all(test, target_pointer_width = "64"))]
mod tests {
    use super::*;

    #[test]
    fn a_phrase_may_end_beyond_four_gibibytes() {
        let mut places = Places::default();
        let phrases = [0..1, 5..1 << 32, 7..(1 << 32) - 1, 1 << 33..(1 << 33) + 2];
        for (index, phrase) in phrases.iter().enumerate().chain(phrases.iter().rev().enumerate()) {
            places.set(index, phrase.clone()).unwrap();
            assert_eq!(places.get(index).as_ref(), Some(phrase));
        }
        assert_eq!(places.get(phrases.len()), None);
    }
}
