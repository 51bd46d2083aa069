//! The quick trie, for a dictionary that only grows until it is emptied.
//!
//! For each byte an encoder asks the trie: has this phrase a child by this byte? The classic answer
//! is a hash table, keyed by the phrase's code and the byte. It has *open addressing*: a key's
//! *home* is the slot that it hashes to, and if that is taken, the search *probes* the next slots
//! in turn.
//!
//! 1. There, the key for the next byte is a code that has to be loaded from this byte's slot, so
//!    each load waits for the one before. Here a phrase is known by its slot, not by its code. The
//!    home of a child is arithmetic on the parent's slot and the byte. Most entries lie at home, so
//!    the processor can run ahead through a whole phrase while the loads only confirm it.
//! 2. A slot need not hold its parent. For a given byte, different parents have different homes. So
//!    the byte and the distance from home prove whose child it is, and four bytes hold those and a
//!    code of 16 bits. That keeps the table small enough for the cache.

use alloc::vec::Vec;

use bitpress_cpu::internal::rarely;
use bitpress_stream::Error;
use bitpress_stream::internal::{try_reserve, try_resize};

use super::edges::Trie;

/// A slot is `code << 16 | probes << 8 | byte`, with `probes` from 1; zero is an empty slot. The
/// last two fields are its *tag*.
const ONE_PROBE: u32 = 1 << 8;
/// A search gives up here, which bounds the work on any input. No search finds a slot with this
/// count.
pub(crate) const TOO_MANY_PROBES: u32 = 255 << 8;

/// `u32` for codes of up to 16 bits, and `u64` for wider ones.
pub(crate) trait Slot: Copy + Default + Into<u64> {
    fn truncate(bits: u64) -> Self;
}

impl Slot for u32 {
    fn truncate(bits: u64) -> Self {
        bits as u32
    }
}

impl Slot for u64 {
    fn truncate(bits: u64) -> Self {
        bits
    }
}

/// How many slots suit codes of this width: mostly empty ones, so that the first probe nearly
/// always settles it.
pub(crate) fn slot_count(code_bits: u32) -> usize {
    1 << (code_bits + 3).min(18)
}

/// The first slot to probe for a child, before masking.
///
/// Both factors are odd, so either argument can be told from the other and the result. The first
/// is 1 modulo 4 and the addend is odd, so a run of one byte visits every slot before it repeats.
#[inline(always)]
pub(crate) fn home(parent: usize, byte: u8) -> usize {
    parent.wrapping_mul(0x9e37_79b1).wrapping_add((2 * usize::from(byte) + 1) * 0x1_3c6f)
}

/// The slot of a child, among a power of two of them. Or else where the search ended, and the tag
/// that the child would have there. That slot is empty, unless the probes were too many.
#[inline(always)]
pub(crate) fn probe(slots: &[impl Slot], parent: usize, byte: u8) -> Result<usize, (usize, u32)> {
    let mask = slots.len() - 1;
    let (mut slot, mut tag) = (home(parent, byte) & mask, ONE_PROBE | u32::from(byte));
    while slots[slot].into() as u16 != tag as u16 {
        if slots[slot].into() == 0 {
            return Err((slot, tag));
        }
        (slot, tag) = ((slot + 1) & mask, tag + ONE_PROBE);
        if tag >= TOO_MANY_PROBES {
            return Err((slot, tag));
        }
    }
    Ok(slot)
}

/// The textbook coders' trie. Unlike a file format's, it grows as needed, and never drops a phrase.
#[derive(Default)]
pub(crate) struct SlotTrie<S> {
    slots: Vec<S>,
    /// The slots of each parent and child, in the order of their making, to make them again in a
    /// larger table.
    edges: Vec<[u32; 2]>,
    /// The edges for which the probes were too many. Their children take any slot.
    strays: Trie,
    /// No slot before this one is empty.
    first_empty: usize,
    /// Where the last search ended.
    miss: Miss,
}

#[derive(Clone, Copy, Default)]
struct Miss {
    parent: usize,
    slot: usize,
    tag: u32,
}

impl<S: Slot> SlotTrie<S> {
    /// The slot of the empty phrase, whose code is 0.
    const ROOT: usize = 0;

    /// An empty trie for a text of this length, and codes of this width.
    pub fn new(text_len: usize, code_bits: u32) -> Result<Self, Error> {
        let mut trie = Self::default();
        trie.restart(text_len, code_bits).map(|()| trie)
    }

    /// The same, in the memory that it has. It stays as large as it has grown, if this text could
    /// fill that.
    pub fn restart(&mut self, text_len: usize, code_bits: u32) -> Result<(), Error> {
        let code_bits = code_bits.min((text_len | 1).ilog2());
        let grown_count = self.slots.len().min(4usize.saturating_mul(1 << code_bits));
        self.empty_with(slot_count(code_bits).max(grown_count))
    }

    fn with_slots(slot_count: usize) -> Result<Self, Error> {
        let mut trie = Self::default();
        trie.empty_with(slot_count).map(|()| trie)
    }

    fn empty_with(&mut self, slot_count: usize) -> Result<(), Error> {
        self.slots.clear();
        self.edges.clear();
        self.strays.clear();
        self.first_empty = 0;
        try_resize(&mut self.slots, slot_count, S::default())?;
        self.slots[Self::ROOT] = S::truncate(TOO_MANY_PROBES.into());
        Ok(())
    }

    /// The code and the length of the longest phrase that `text` starts with.
    #[inline(always)]
    pub fn longest(&mut self, text: &[u8]) -> (u32, usize) {
        let (mut node, mut len) = (Self::ROOT, 0);
        assert!(!self.slots.is_empty());
        while let Some(&byte) = text.get(len) {
            match self.child(node, byte) {
                Ok(child) => (node, len) = (child, len + 1),
                Err(miss) => {
                    self.miss = miss;
                    break;
                }
            }
        }
        ((self.slots[node].into() >> 16) as u32, len)
    }

    /// Gives `code` to the phrase last found and the byte after it. There must have been such a
    /// byte.
    #[inline(always)]
    pub fn extend(&mut self, code: u32) -> Result<(), Error> {
        self.fill(self.miss, code)?;
        if 2 * self.edges.len() > self.slots.len() { self.grow() } else { Ok(()) }
    }

    pub fn clear(&mut self) {
        self.empty_with(self.slots.len()).expect("the slots are there");
    }

    #[inline(always)]
    fn child(&self, parent: usize, byte: u8) -> Result<usize, Miss> {
        probe(&self.slots, parent, byte).or_else(|(slot, tag)| {
            let miss = Miss { parent, slot, tag };
            if tag < TOO_MANY_PROBES {
                return Err(miss);
            }
            rarely();
            self.strays.child(parent as u32, byte).map(|slot| slot as usize).ok_or(miss)
        })
    }

    /// Makes the missing child, and returns its slot.
    #[inline(always)]
    fn fill(&mut self, Miss { parent, mut slot, tag }: Miss, code: u32) -> Result<usize, Error> {
        if tag >= TOO_MANY_PROBES {
            slot = self.place_stray(parent, tag as u8)?;
        }
        self.slots[slot] = S::truncate(u64::from(code) << 16 | u64::from(tag));
        try_reserve(&mut self.edges, 1)?;
        self.edges.push([parent as u32, slot as u32]);
        Ok(slot)
    }

    #[cold]
    fn place_stray(&mut self, parent: usize, byte: u8) -> Result<usize, Error> {
        while self.slots[self.first_empty].into() != 0 {
            self.first_empty += 1;
        }
        self.strays.try_reserve(1)?;
        Ok(self.strays.add(parent as u32, byte, self.first_empty as u32) as usize)
    }

    /// Each old slot, once it is read, is made to hold its new place for its children.
    #[cold]
    fn grow(&mut self) -> Result<(), Error> {
        let larger = Self::with_slots(self.slots.len().saturating_mul(2))?;
        let Self { mut slots, edges, .. } = core::mem::replace(self, larger);
        slots[Self::ROOT] = S::default();
        for [parent, slot] in edges.into_iter().map(|edge| edge.map(|slot| slot as usize)) {
            let bits = slots[slot].into();
            if let Err(miss) = self.child(slots[parent].into() as usize, bits as u8) {
                slots[slot] = S::truncate(self.fill(miss, (bits >> 16) as u32)? as u64);
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn phrases_that_crowd_one_place_are_all_kept() {
        const SLOTS: usize = 1 << 12;
        let (mut trie, mut phrases) = (SlotTrie::<u32>::with_slots(SLOTS).unwrap(), Vec::new());
        let mut add = |trie: &mut SlotTrie<u32>, phrase: &[u8]| {
            assert_eq!(trie.longest(phrase).1, phrase.len() - 1);
            phrases.push(phrase.to_vec());
            trie.extend(phrases.len() as u32).unwrap();
            phrases.clone()
        };
        let pairs = || (0..=255).flat_map(|first| (0..=255).map(move |second| [first, second]));
        let mut known = (0..=255).map(|byte| add(&mut trie, &[byte])).last().unwrap();
        for [first, second] in pairs() {
            if home(trie.child(0, first).ok().unwrap(), second) % SLOTS < 40 {
                known = add(&mut trie, &[first, second]);
            }
        }
        assert!(trie.first_empty > 0 && trie.slots.len() == SLOTS);
        for _ in 0..2 {
            for (phrase, code) in known.iter().zip(1..) {
                assert_eq!(trie.longest(phrase), (code, phrase.len()));
            }
            trie.grow().unwrap();
        }
    }
}
