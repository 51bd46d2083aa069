//! The learnt phrases, arranged for searching. Each kind of dictionary has the tree that suits it.

use alloc::vec::Vec;

use bitpress_stream::Error;
use bitpress_stream::internal::try_reserve;

use super::settings::Settings;
use crate::trace::Entry;
use crate::trie::{RadixTree, Slot, SlotTrie, Trie};

/// One index of each kind. An empty one takes next to no memory.
#[derive(Default)]
pub(super) struct Indexes {
    pub narrow: Growing<u32>,
    pub wide: Growing<u64>,
    pub evicting: Evicting,
    pub paths: Paths,
    pub joined: Joined,
}

pub(super) trait Index {
    /// Gets ready for a text of this length, and keeps its memory.
    fn start(&mut self, settings: &Settings, _text_len: usize) -> Result<(), Error> {
        self.reset(settings)
    }
    /// The code and length of the longest phrase at `at`.
    fn find(&mut self, settings: &Settings, text: &[u8], at: usize) -> (u32, usize);
    /// Adds `entry`, and the `more` after it that are each a byte longer.
    fn insert(
        &mut self,
        settings: &Settings,
        text: &[u8],
        entry: Entry,
        more: u32,
    ) -> Result<(), Error>;
    fn reset(&mut self, settings: &Settings) -> Result<(), Error>;
}

/// For LZW, whose every entry extends the phrase that was just found.
#[derive(Default)]
pub(super) struct Growing<S> {
    trie: SlotTrie<S>,
}

impl<S: Slot> Growing<S> {
    fn add_symbols(&mut self, settings: &Settings) -> Result<(), Error> {
        for (&symbol, code) in settings.alphabet.symbols().iter().zip(settings.first_code..) {
            self.trie.longest(&[symbol]);
            self.trie.extend(code)?;
        }
        Ok(())
    }
}

impl<S: Slot> Index for Growing<S> {
    fn start(&mut self, settings: &Settings, text_len: usize) -> Result<(), Error> {
        self.trie.restart(text_len, settings.max_bits)?;
        self.add_symbols(settings)
    }

    #[inline(always)]
    fn find(&mut self, _: &Settings, text: &[u8], at: usize) -> (u32, usize) {
        self.trie.longest(&text[at..])
    }

    #[inline(always)]
    fn insert(&mut self, _: &Settings, _: &[u8], entry: Entry, _: u32) -> Result<(), Error> {
        self.trie.extend(entry.code)
    }

    fn reset(&mut self, settings: &Settings) -> Result<(), Error> {
        self.trie.clear();
        self.add_symbols(settings)
    }
}

/// For LZT, which also takes phrases away. The codes are the trie's nodes.
#[derive(Default)]
pub(super) struct Evicting {
    trie: Trie,
    /// The edge that leads to each entry.
    edges: Vec<(u32, u8)>,
}

impl Index for Evicting {
    #[inline]
    fn find(&mut self, settings: &Settings, text: &[u8], at: usize) -> (u32, usize) {
        let (code, depth) = self.trie.descend(settings.code_of(text[at]), &text[at + 1..]);
        (code, depth + 1)
    }

    #[inline]
    fn insert(
        &mut self,
        settings: &Settings,
        text: &[u8],
        entry: Entry,
        _: u32,
    ) -> Result<(), Error> {
        let edge = (entry.parent, text[entry.phrase.end - 1]);
        if let Some(evicted) = self.edges.get_mut((entry.code - settings.first_entry()) as usize) {
            self.trie.remove(evicted.0, evicted.1);
            *evicted = edge;
        } else {
            try_reserve(&mut self.edges, 1)?;
            self.edges.push(edge);
        }
        self.trie.try_reserve(1)?;
        self.trie.add(edge.0, edge.1, entry.code);
        Ok(())
    }

    fn reset(&mut self, _: &Settings) -> Result<(), Error> {
        self.trie.clear();
        self.edges.clear();
        Ok(())
    }
}

/// For LZAP, which learns a phrase for every byte of the text. Those of one step form a path with
/// consecutive codes, so only the edge to the first of them needs a place in the hash table.
#[derive(Default)]
pub(super) struct Paths {
    trie: Trie,
    /// For each entry, the byte that leads on to the next, or [`Self::END`].
    next_bytes: Vec<u16>,
}

impl Paths {
    const END: u16 = 256;

    /// Follows `text` down from `code` as far as it goes. Returns the last code and the steps made.
    #[inline]
    fn descend(&self, settings: &Settings, mut code: u32, text: &[u8]) -> (u32, usize) {
        let first_entry = settings.first_entry();
        for (depth, &byte) in text.iter().enumerate() {
            if self.next_bytes.get(code.wrapping_sub(first_entry) as usize) == Some(&byte.into()) {
                code += 1;
            } else if let Some(child) = self.trie.child(code, byte) {
                code = child;
            } else {
                return (code, depth);
            }
        }
        (code, text.len())
    }
}

impl Index for Paths {
    #[inline]
    fn find(&mut self, settings: &Settings, text: &[u8], at: usize) -> (u32, usize) {
        let (code, depth) = self.descend(settings, settings.code_of(text[at]), &text[at + 1..]);
        (code, depth + 1)
    }

    /// The first of the phrases may be known already. No edge then leads to their new codes.
    #[inline]
    fn insert(
        &mut self,
        settings: &Settings,
        text: &[u8],
        entry: Entry,
        more: u32,
    ) -> Result<(), Error> {
        let bytes = &text[entry.phrase.end - 1..][..=more as usize];
        let (parent, known) = self.descend(settings, entry.parent, bytes);
        if let Some(&byte) = bytes.get(known) {
            self.trie.try_reserve(1)?;
            self.trie.add(parent, byte, entry.code + known as u32);
        }
        try_reserve(&mut self.next_bytes, bytes.len())?;
        self.next_bytes.extend(bytes[1..].iter().map(|&byte| u16::from(byte)));
        self.next_bytes.push(Self::END);
        Ok(())
    }

    fn reset(&mut self, _: &Settings) -> Result<(), Error> {
        self.trie.clear();
        self.next_bytes.clear();
        Ok(())
    }
}

/// For LZMW, in which a prefix of a phrase need not be a phrase.
#[derive(Default)]
pub(super) struct Joined {
    tree: RadixTree,
    /// The nodes of the last two phrases. An entry goes on from the first of them.
    found: [u32; 2],
}

impl Index for Joined {
    #[inline]
    fn find(&mut self, settings: &Settings, text: &[u8], at: usize) -> (u32, usize) {
        let node = self.tree.longest_node(text, &text[at..]);
        self.found = [self.found[1], node];
        self.tree.phrase(node).unwrap_or_else(|| (settings.code_of(text[at]), 1))
    }

    #[inline]
    fn insert(&mut self, _: &Settings, text: &[u8], entry: Entry, _: u32) -> Result<(), Error> {
        self.tree.try_reserve(1)?;
        self.tree.add_below(self.found[0], text, entry.phrase, entry.code);
        Ok(())
    }

    fn reset(&mut self, _: &Settings) -> Result<(), Error> {
        self.tree.clear();
        Ok(())
    }
}
