//! The trie with a whole string on each edge.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use bitpress_cpu::internal::swar::common_prefix_len;
use bitpress_stream::Error;
use bitpress_stream::internal::try_reserve;

use super::edges::Trie;

/// A trie for phrases whose prefixes need not be phrases.
///
/// Phrases are ranges of a text that the caller keeps, and a path without branches is one edge.
/// So a phrase costs at most two nodes, however long it is.
#[derive(Clone, Debug)]
pub(crate) struct RadixTree {
    edges: Trie,
    nodes: Vec<Node>,
}

#[derive(Clone, Debug)]
struct Node {
    /// The bytes on the path from the root.
    path: Range<usize>,
    code: Option<u32>,
}

impl Default for RadixTree {
    fn default() -> Self {
        Self { edges: Trie::default(), nodes: vec![Node { path: 0..0, code: None }] }
    }
}

impl RadixTree {
    pub const ROOT: u32 = 0;

    /// Takes the memory for `phrase_count` more phrases.
    #[inline]
    pub fn try_reserve(&mut self, phrase_count: usize) -> Result<(), Error> {
        try_reserve(&mut self.nodes, 2 * phrase_count)?;
        self.edges.try_reserve(3 * phrase_count)
    }

    /// Gives `text[phrase]` a code unless it has one already. Returns the code that it has.
    pub fn add(&mut self, text: &[u8], phrase: Range<usize>, code: u32) -> u32 {
        self.add_below(Self::ROOT, text, phrase, code)
    }

    /// The same, for a phrase that is known to pass through `node`.
    pub fn add_below(
        &mut self,
        mut node: u32,
        text: &[u8],
        phrase: Range<usize>,
        code: u32,
    ) -> u32 {
        let (key, mut depth) = (&text[phrase.clone()], self.nodes[node as usize].path.len());
        while let Some(&byte) = key.get(depth) {
            let Some(child) = self.edges.child(node, byte) else {
                node = self.branch(node, byte, phrase);
                break;
            };
            let path = &text[self.nodes[child as usize].path.clone()];
            depth += 1 + common_prefix_len(&path[depth + 1..], &key[depth + 1..]);
            if let Some(&next_byte) = path.get(depth) {
                // The key leaves this edge midway, so a new node splits it.
                self.edges.remove(node, byte);
                node = self.branch(node, byte, phrase.start..phrase.start + depth);
                self.edges.add(node, next_byte, child);
            } else {
                node = child;
            }
        }
        *self.nodes[node as usize].code.get_or_insert(code)
    }

    /// The code and length of the longest phrase that `query` starts with.
    pub fn longest_match(&self, text: &[u8], query: &[u8]) -> Option<(u32, usize)> {
        self.phrase(self.longest_node(text, query))
    }

    /// The code and length of the phrase that ends at `node`, if one does.
    pub fn phrase(&self, node: u32) -> Option<(u32, usize)> {
        let Node { path, code } = &self.nodes[node as usize];
        code.map(|code| (code, path.len()))
    }

    /// The node of the longest phrase that `query` starts with, or the root.
    pub fn longest_node(&self, text: &[u8], query: &[u8]) -> u32 {
        let (mut node, mut depth, mut best) = (Self::ROOT, 0, Self::ROOT);
        while let Some(child) = query.get(depth).and_then(|&byte| self.edges.child(node, byte)) {
            let Node { path, code } = &self.nodes[child as usize];
            let label = &text[path.start + depth..path.end];
            if label.len() > 1 && !query[depth..].starts_with(label) {
                break;
            }
            (node, depth) = (child, path.len());
            best = if code.is_some() { node } else { best };
        }
        best
    }

    pub fn clear(&mut self) {
        self.edges.clear();
        self.nodes.truncate(1);
    }

    fn branch(&mut self, parent: u32, byte: u8, path: Range<usize>) -> u32 {
        self.nodes.push(Node { path, code: None });
        self.edges.add(parent, byte, self.nodes.len() as u32 - 1)
    }
}
