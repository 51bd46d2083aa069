//! Following the chains.
//!
//! [`Search::each_longer`] is the whole search. A fast parser does with less: it takes a first
//! guess from the nearest candidates, and then looks for a [`Rival`]: a match that ends further on,
//! and starts at the same byte or with a *delay* of one or two. The *anchor* of a search is the
//! last byte of the key whose chain it follows.

use core::hint::select_unpredictable;

use bitpress_cpu::internal::Compare;

use super::links::{Key, Keys, Links, MAX_LEN, Rings, WIDTH};
use crate::matching::Match;
use crate::matching::parse::Rival;

/// A match earns its search one more try for each so many bytes, which it spares from searching.
const BYTES_PER_TRY: usize = 16;

const SOLE_LEN: usize = Keys::Sole.len(Key::Short);

/// Searches in the text that [`Links`] has linked.
#[derive(Clone, Copy)]
pub struct Search<'a, I> {
    isa: I,
    rings: Rings<'a>,
    window: usize,
}

impl<'a, I: Compare> Search<'a, I> {
    /// A search for matches that start at most `window` bytes back.
    #[inline(always)]
    pub fn new(isa: I, links: &'a Links, window: usize) -> Self {
        Self { isa, rings: links.rings(), window }
    }

    /// The byte of the text at `position`.
    #[inline(always)]
    pub fn byte(&self, position: usize) -> u8 {
        self.rings.text_at(position)[0]
    }

    /// That byte and the next.
    #[inline(always)]
    pub fn pair(&self, position: usize) -> [u8; 2] {
        self.rings.text_at(position).as_chunks().0[0]
    }

    /// Shows `take` ever longer matches from `min_len` on, each the nearest found of its length.
    #[inline(always)]
    pub fn each_longer(
        &self,
        position: usize,
        min_len: usize,
        mut tries: usize,
        mut take: impl FnMut(Match),
    ) {
        let mut min_len = min_len.max(self.len(Key::Short));
        if min_len < self.len(Key::Long) {
            self.each_short(
                position,
                min_len,
                tries.isqrt(),
                #[inline(always)]
                |_, found| {
                    take(found);
                    min_len = found.len + 1;
                },
            );
        }
        min_len = min_len.max(self.len(Key::Long));
        while min_len <= self.max_len(position) {
            let (anchor, mut offset) = self.rarer_key(position, position + min_len);
            let len = loop {
                if offset > self.max_offset(position) || tries == 0 {
                    return;
                }
                tries -= 1;
                let len = self.agreement(position, offset);
                if len >= min_len {
                    break len.min(self.max_len(position));
                }
                offset += self.rings.link(Key::Long, anchor - offset);
            };
            take(Match { offset, len });
            (min_len, tries) = (len + 1, tries.saturating_add(len / BYTES_PER_TRY));
        }
    }

    /// Shows `take` ever longer matches from `min_len` on, along the chain of the short key, each
    /// after the number of its try. It stops at one that the long key would find.
    #[inline(always)]
    pub fn each_short(
        &self,
        position: usize,
        mut min_len: usize,
        tries: usize,
        mut take: impl FnMut(usize, Match),
    ) {
        let (anchor, mut offset) = (position + self.len(Key::Short) - 1, 0);
        for attempt in 0..tries {
            offset += self.rings.link(Key::Short, anchor - offset);
            if offset > self.max_offset(position) {
                return;
            }
            let len = self.agreement(position, offset).min(self.max_len(position));
            if len >= min_len {
                take(attempt, Match { offset, len });
                if len >= self.len(Key::Long) {
                    return;
                }
                min_len = len + 1;
            }
        }
    }

    /// The longer match of the nearest candidates of the two keys. It may have any length, even 0.
    /// `position` must not be 0.
    #[inline(always)]
    pub fn guess(&self, position: usize) -> Match {
        self.longest_of(position, self.nearest(position))
    }

    /// Whether the [`guess`](Self::guess) is worth making: whether its first bytes agree. That is
    /// known in a third of the time, and a wrongly predicted branch costs that much less.
    #[inline(always)]
    pub fn has_guess(&self, position: usize) -> bool {
        let [short, long] =
            self.nearest(position).map(|offset| self.word(position - offset) ^ self.word(position));
        (short << 8).min(long) == 0
    }

    /// The offsets of the nearest candidates of the two keys.
    #[inline(always)]
    fn nearest(&self, position: usize) -> [usize; 2] {
        let link = |key| self.rings.link(key, position + self.len(key) - 1);
        [link(Key::Short), link(Key::Long)].map(|offset| self.in_window(position, offset))
    }

    /// A guess from chains of four bytes, the sole key, if its nearest candidate matches. The other
    /// two candidates are the next on its chain, and the nearest of a key further on. `position`
    /// must not be 0.
    #[inline(always)]
    pub fn guess_by_sole_key(&self, position: usize) -> Option<Match> {
        let link = |anchor| self.rings.link(Key::Short, anchor);
        let anchor = position + SOLE_LEN - 1;
        let nearest = self.in_window(position, link(anchor));
        if self.word(position - nearest) != self.word(position) {
            return None;
        }
        let next = nearest + link(anchor - nearest);
        let offsets = [nearest, next, link(anchor + SOLE_LEN - 1)];
        let found =
            self.longest_of(position, offsets.map(|offset| self.in_window(position, offset)));
        (found.len >= SOLE_LEN).then_some(found)
    }

    /// Shows `take` the rivals of a match of `len` bytes, at least three, each after the number of
    /// its round of two tries.
    ///
    /// One chain serves for all of them, whatever their delay, since all must cover the bytes from
    /// the latest start to one past the end. A digest of two words of those rules out most
    /// candidates. A delay of two is allowed if that leaves a whole key.
    #[inline(always)]
    pub fn each_rival(
        &self,
        position: usize,
        len: usize,
        rounds: usize,
        mut take: impl FnMut(usize, Rival),
    ) {
        let max_delay = 1 + usize::from(len > self.len(Key::Long));
        let (start, end) = (position + max_delay, position + 1 + len.max(self.len(Key::Long)));
        let (anchor, mut offset) = self.rarer_key(start, end);
        // As one number, the words cost one branch that cannot be predicted, and not two.
        let digest = |offset: usize| {
            let [first, last] = [start, end - 4].map(|at| self.word(at.wrapping_sub(offset)));
            first.wrapping_add(last.wrapping_mul(9))
        };
        let wanted = digest(0);
        let (max_offset, mut round) = (self.max_offset(position), 0);
        loop {
            // A candidate outside the window is tried too, which costs less than a branch would.
            for _ in 0..2 {
                if digest(offset) == wanted && offset <= max_offset {
                    let reach =
                        self.max_len(position).min(max_delay + self.agreement(start, offset));
                    let differs = |at| usize::from(self.byte(at) != self.byte(at - offset));
                    let delay = (2 * differs(position + 1)).max(differs(position));
                    if reach > len {
                        take(round, Rival { delay, found: Match { offset, len: reach - delay } });
                    }
                    if reach == MAX_LEN && delay == 0 {
                        return;
                    }
                }
                offset += self.rings.link(Key::Long, anchor.wrapping_sub(offset));
            }
            round += 1;
            if round >= rounds || offset > max_offset {
                return;
            }
        }
    }

    /// Of the first and the last long key in `start..end`, the one with the longer link: where it
    /// ends, and that link.
    #[inline(always)]
    fn rarer_key(&self, start: usize, end: usize) -> (usize, usize) {
        let (first, last) = (start + self.len(Key::Long) - 1, end - 1);
        let links = (self.rings.link(Key::Long, first), self.rings.link(Key::Long, last));
        (select_unpredictable(links.0 > links.1, first, last), links.0.max(links.1))
    }

    /// The longest match at one of these offsets, and the nearest of those, without a branch: the
    /// two are one number, whose maximum is taken.
    #[inline(always)]
    fn longest_of<const N: usize>(&self, position: usize, offsets: [usize; N]) -> Match {
        let mut best = 0;
        for offset in offsets {
            best = best.max((self.vector_agreement(position, offset, 0) << 16) + 0xffff - offset);
        }
        let (offset, len) = (!best & 0xffff, best >> 16);
        let len =
            if len < WIDTH { len } else { self.long_agreement(position, offset).min(MAX_LEN) };
        Match { offset, len: len.min(self.rings.len - position) }
    }

    /// How many bytes the long key has.
    #[inline(always)]
    pub fn long_key_len(&self) -> usize {
        self.len(Key::Long)
    }

    #[inline(always)]
    fn len(&self, key: Key) -> usize {
        self.rings.key_lens[key as usize]
    }

    /// An offset that is too far back is replaced by the furthest, which is as good a candidate as
    /// any.
    #[inline(always)]
    fn in_window(&self, position: usize, offset: usize) -> usize {
        offset.min(self.max_offset(position))
    }

    #[inline(always)]
    fn max_offset(&self, position: usize) -> usize {
        position.min(self.window)
    }

    #[inline(always)]
    fn max_len(&self, position: usize) -> usize {
        MAX_LEN.min(self.rings.len - position)
    }

    #[inline(always)]
    fn word(&self, position: usize) -> u32 {
        u32::from_le_bytes(self.rings.text_at(position).as_chunks().0[0])
    }

    /// How many bytes agree. It may count on past the end of the text, and past the longest match.
    #[inline(always)]
    fn agreement(&self, position: usize, offset: usize) -> usize {
        let len = self.vector_agreement(position, offset, 0);
        if len < WIDTH { len } else { self.long_agreement(position, offset) }
    }

    /// The same, if the first [`WIDTH`] bytes are known to agree.
    #[inline(always)]
    fn long_agreement(&self, position: usize, offset: usize) -> usize {
        let mut len = WIDTH;
        for vector in 1..MAX_LEN.div_ceil(WIDTH) {
            let agreed = self.vector_agreement(position, offset, vector);
            len = WIDTH * vector + agreed;
            if agreed < WIDTH {
                break;
            }
        }
        len
    }

    #[inline(always)]
    fn vector_agreement(&self, position: usize, offset: usize, vector: usize) -> usize {
        let (here, there) = (self.rings.text_at(position), self.rings.text_at(position - offset));
        self.isa.common_prefix(&here.as_chunks().0[vector], &there.as_chunks().0[vector])
    }
}

impl<I> core::fmt::Debug for Search<'_, I> {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.debug_struct("Search").field("window", &self.window).finish_non_exhaustive()
    }
}
