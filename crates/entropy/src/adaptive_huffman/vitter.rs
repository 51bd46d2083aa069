//! The tree of Vitter's algorithm Λ.
//!
//! A tree is a Huffman tree exactly if it has the *sibling property*: its nodes can be listed so
//! that weights never rise, and siblings stand side by side. Here the list goes level by level from
//! the root. (Vitter's *implicit numbering* is the same list backwards.) His *invariant* adds that
//! among equal weights the inner nodes come before the leaves, which makes it the shallowest
//! Huffman tree. A *block* is all the leaves, or all the inner nodes, of one weight.
//!
//! Adding 1 to a weight would break that order unless the node is the first of its block, its
//! *leader*. So to count a symbol:
//!
//! 1. Swap its leaf with the leader of its block. Equal weights can trade places freely.
//! 2. *Slide* the node, with its subtree, ahead of the block that it is about to pass, and add 1.
//! 3. Go on with the parent that has become heavier, up to the root.

use alloc::vec::Vec;

use bitpress_bitio::{MAX_BITS, ReadError};

use crate::huffman::{Node, NodeKind, Tree};
use crate::{BitReader, BitWriter, Msb};

/// The escape leaf's stand-in for a symbol.
const ESCAPE: usize = 256;
const ROOT: usize = 0;

#[derive(Clone, Copy)]
struct Vertex {
    /// Twice the weight, plus 1 for an inner node. The invariant says that keys never rise.
    key: u64,
    /// A leaf's symbol, or the index of an inner node's first child. That index is odd, and the
    /// bit 1 leads to it.
    link: usize,
}

impl Vertex {
    fn is_inner(self) -> bool {
        self.key % 2 == 1
    }
}

pub struct VitterTree {
    /// The escape leaf, of weight 0, is always the last.
    list: Vec<Vertex>,
    /// The parent of each index. It stays with the index when nodes move.
    parents: Vec<usize>,
    /// The index of each symbol's leaf, or `ROOT` if it has none.
    leaves: [usize; 256],
}

impl VitterTree {
    pub fn new() -> Self {
        let escape = Vertex { key: 0, link: ESCAPE };
        Self { list: alloc::vec![escape], parents: alloc::vec![ROOT], leaves: [ROOT; 256] }
    }

    pub fn has(&self, symbol: u8) -> bool {
        self.leaves[usize::from(symbol)] != ROOT
    }

    /// Writes the path to `symbol` and returns true, or the path to the escape leaf.
    pub fn write_path(&self, symbol: u8, writer: &mut BitWriter<Msb>) -> bool {
        let is_known = self.has(symbol);
        let index = if is_known { self.leaves[usize::from(symbol)] } else { self.list.len() - 1 };
        self.write_path_to(index, writer);
        is_known
    }

    fn write_path_to(&self, mut index: usize, writer: &mut BitWriter<Msb>) {
        let (mut path, mut bit_len) = (0, 0);
        while index != ROOT && bit_len < MAX_BITS {
            path |= (index as u64 % 2) << bit_len;
            bit_len += 1;
            index = self.parents[index];
        }
        if index != ROOT {
            self.write_path_to(index, writer);
        }
        writer.write_bits(path, bit_len);
    }

    /// Follows bits to a leaf, and returns its symbol unless it is the escape leaf.
    pub fn read_path(&self, reader: &mut BitReader<'_, Msb>) -> Result<Option<u8>, ReadError> {
        let mut vertex = self.list[ROOT];
        while vertex.is_inner() {
            vertex = self.list[vertex.link + usize::from(!reader.read_bit()?)];
        }
        Ok(u8::try_from(vertex.link).ok())
    }

    /// Adds 1 to the weight of `symbol`, and restores the invariant.
    pub fn count(&mut self, symbol: u8) {
        let mut index = if self.has(symbol) { self.lead_block(symbol) } else { self.add(symbol) };
        // The escape's sibling weighs as much as its parent, and would slide past it. So the
        // parent goes first.
        let is_escape_sibling = index == self.list.len() - 2;
        if is_escape_sibling {
            index = self.parents[index];
        }
        while index != ROOT {
            index = self.slide_and_increment(index);
        }
        self.list[ROOT].key += 2;
        if is_escape_sibling {
            self.slide_and_increment(self.leaves[usize::from(symbol)]);
        }
    }

    /// Turns the escape leaf into the parent of a leaf for `symbol` and a new escape leaf.
    fn add(&mut self, symbol: u8) -> usize {
        let (parent, index) = (self.list.len() - 1, self.list.len());
        self.list[parent] = Vertex { key: 1, link: index };
        self.list.extend([symbol.into(), ESCAPE].map(|link| Vertex { key: 0, link }));
        self.parents.extend([parent; 2]);
        self.leaves[usize::from(symbol)] = index;
        index
    }

    /// Swaps the leaf of `symbol` with the first leaf of its weight, and returns its new index.
    fn lead_block(&mut self, symbol: u8) -> usize {
        let index = self.leaves[usize::from(symbol)];
        let vertex = self.list[index];
        if self.list[index - 1].key != vertex.key {
            return index;
        }
        let leader = self.list[..index].partition_point(|other| other.key > vertex.key);
        self.put(index, self.list[leader]);
        self.put(leader, vertex);
        leader
    }

    /// Adds 1 to a node's weight and moves it ahead of the nodes that it should now precede.
    /// Returns the parent whose weight has thereby grown.
    #[inline]
    fn slide_and_increment(&mut self, from: usize) -> usize {
        self.list[from].key += 2;
        let (vertex, mut to) = (self.list[from], from);
        while self.list[to - 1].key < vertex.key {
            self.put(to, self.list[to - 1]);
            to -= 1;
        }
        if to != from {
            self.put(to, vertex);
        }
        // A leaf passes nodes of its old weight, so its new index got heavier. An inner node
        // passes leaves of its new weight, so its old index did.
        self.parents[if vertex.is_inner() { from } else { to }]
    }

    fn put(&mut self, index: usize, vertex: Vertex) {
        self.list[index] = vertex;
        if vertex.is_inner() {
            self.parents[vertex.link..vertex.link + 2].fill(index);
        } else {
            self.leaves[vertex.link] = index;
        }
    }

    pub fn snapshot(&self) -> Tree {
        let last = self.list.len() - 1;
        let node = |vertex: &Vertex| {
            let kind = match vertex.link {
                child if vertex.is_inner() => NodeKind::Inner([last - child - 1, last - child]),
                ESCAPE => NodeKind::Escape,
                symbol => NodeKind::Leaf(symbol as u8),
            };
            Node { weight: vertex.key / 2, kind }
        };
        Tree::from_nodes(self.list.iter().rev().map(node).collect())
    }
}
