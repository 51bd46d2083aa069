//! The tree of Vitter's algorithm Λ.
//!
//! The nodes stand in a row, level by level from the root, with siblings side by side. The
//! invariant: weights never rise along the row, and among equal weights the inner nodes come
//! before the leaves. The first half makes it a Huffman tree; the second makes it the shallowest.

use alloc::vec::Vec;

use bitpress_bitio::{MAX_BITS, ReadError};

use crate::huffman::{Node, NodeKind, Tree};
use crate::{BitReader, BitWriter, Msb};

/// The escape leaf's stand-in for a symbol.
const ESCAPE: usize = 256;
const ROOT: usize = 0;

#[derive(Clone, Copy)]
struct Slot {
    /// Twice the weight, plus 1 for an inner node. The invariant says that ranks never rise.
    rank: u64,
    /// A leaf's symbol, or the place of an inner node's first child. That place is odd, and the
    /// bit 1 leads to it.
    link: usize,
}

impl Slot {
    fn is_inner(self) -> bool {
        self.rank % 2 == 1
    }
}

pub struct VitterTree {
    /// The escape leaf, of weight 0, is always the last.
    row: Vec<Slot>,
    /// The parent of each place. It stays with the place when nodes move.
    parents: Vec<usize>,
    /// The place of each symbol's leaf, or `ROOT` if it has none.
    leaves: [usize; 256],
}

impl VitterTree {
    pub fn new() -> Self {
        let escape = Slot { rank: 0, link: ESCAPE };
        Self { row: alloc::vec![escape], parents: alloc::vec![ROOT], leaves: [ROOT; 256] }
    }

    pub fn has(&self, symbol: u8) -> bool {
        self.leaves[usize::from(symbol)] != ROOT
    }

    /// Writes the path to `symbol` and returns true, or the path to the escape leaf.
    pub fn write_path(&self, symbol: u8, writer: &mut BitWriter<Msb>) -> bool {
        let is_known = self.has(symbol);
        let place = if is_known { self.leaves[usize::from(symbol)] } else { self.row.len() - 1 };
        self.write_path_to(place, writer);
        is_known
    }

    fn write_path_to(&self, mut place: usize, writer: &mut BitWriter<Msb>) {
        let (mut path, mut bit_len) = (0, 0);
        while place != ROOT && bit_len < MAX_BITS {
            path |= (place as u64 % 2) << bit_len;
            bit_len += 1;
            place = self.parents[place];
        }
        if place != ROOT {
            self.write_path_to(place, writer);
        }
        writer.write_bits(path, bit_len);
    }

    /// Follows bits to a leaf, and returns its symbol unless it is the escape leaf.
    pub fn read_path(&self, reader: &mut BitReader<'_, Msb>) -> Result<Option<u8>, ReadError> {
        let mut slot = self.row[ROOT];
        while slot.is_inner() {
            slot = self.row[slot.link + usize::from(!reader.read_bit()?)];
        }
        Ok(u8::try_from(slot.link).ok())
    }

    /// Adds 1 to the weight of `symbol`, and restores the invariant.
    pub fn count(&mut self, symbol: u8) {
        let mut place = if self.has(symbol) { self.lead_equals(symbol) } else { self.add(symbol) };
        // The escape's sibling weighs as much as its parent, and would slide past it. So the
        // parent goes first.
        let is_escape_sibling = place == self.row.len() - 2;
        if is_escape_sibling {
            place = self.parents[place];
        }
        while place != ROOT {
            place = self.slide_and_increment(place);
        }
        self.row[ROOT].rank += 2;
        if is_escape_sibling {
            self.slide_and_increment(self.leaves[usize::from(symbol)]);
        }
    }

    /// Turns the escape leaf into the parent of a leaf for `symbol` and a new escape leaf.
    fn add(&mut self, symbol: u8) -> usize {
        let (parent, place) = (self.row.len() - 1, self.row.len());
        self.row[parent] = Slot { rank: 1, link: place };
        self.row.extend([symbol.into(), ESCAPE].map(|link| Slot { rank: 0, link }));
        self.parents.extend([parent; 2]);
        self.leaves[usize::from(symbol)] = place;
        place
    }

    /// Swaps the leaf of `symbol` with the first leaf of its weight, and returns its new place.
    fn lead_equals(&mut self, symbol: u8) -> usize {
        let place = self.leaves[usize::from(symbol)];
        let slot = self.row[place];
        if self.row[place - 1].rank != slot.rank {
            return place;
        }
        let leader = self.row[..place].partition_point(|other| other.rank > slot.rank);
        self.put(place, self.row[leader]);
        self.put(leader, slot);
        leader
    }

    /// Adds 1 to a node's weight and moves it ahead of the nodes that it now outranks. Returns
    /// the parent whose weight has thereby grown.
    #[inline]
    fn slide_and_increment(&mut self, from: usize) -> usize {
        self.row[from].rank += 2;
        let (slot, mut to) = (self.row[from], from);
        while self.row[to - 1].rank < slot.rank {
            self.put(to, self.row[to - 1]);
            to -= 1;
        }
        if to != from {
            self.put(to, slot);
        }
        // A leaf passes nodes of its old weight, so its new place got heavier. An inner node
        // passes leaves of its new weight, so its old place did.
        self.parents[if slot.is_inner() { from } else { to }]
    }

    fn put(&mut self, place: usize, slot: Slot) {
        self.row[place] = slot;
        if slot.is_inner() {
            self.parents[slot.link..slot.link + 2].fill(place);
        } else {
            self.leaves[slot.link] = place;
        }
    }

    pub fn snapshot(&self) -> Tree {
        let last = self.row.len() - 1;
        let node = |slot: &Slot| {
            let kind = match slot.link {
                child if slot.is_inner() => NodeKind::Inner([last - child - 1, last - child]),
                ESCAPE => NodeKind::Escape,
                symbol => NodeKind::Leaf(symbol as u8),
            };
            Node { weight: slot.rank / 2, kind }
        };
        Tree::from_nodes(self.row.iter().rev().map(node).collect())
    }
}
