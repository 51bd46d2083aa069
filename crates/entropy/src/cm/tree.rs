//! The search tree that turns a byte into decisions.
//!
//! Like a Huffman tree it is shallow for frequent bytes. Unlike one it keeps the bytes in order,
//! so that a node parts digits from letters, or low samples from high ones, and what is learnt
//! about one byte also serves its neighbours.

use alloc::vec::Vec;

use super::coder::Coder;

/// A link from here up is a leaf: this plus its byte. A link below is an inner node, named by the
/// least byte on its high side.
pub const LEAF: u16 = 256;

pub struct SearchTree {
    pub root: u16,
    /// The low and the high side of each inner node.
    pub links: [[u16; 2]; 256],
}

/// How often each byte follows a different one. A zero stands before the text.
pub fn count_changes(text: &[u8]) -> [u64; 256] {
    let (mut counts, mut before) = ([0; 256], 0);
    for &byte in text {
        counts[usize::from(byte)] += u64::from(byte != before);
        before = byte;
    }
    counts
}

impl SearchTree {
    /// Codes which bytes are leaves, and the shape. An encoder gives the `counts` to build it from.
    pub fn code(coder: &mut impl Coder, counts: &[u64; 256]) -> Self {
        let mut leaves: Vec<(u8, u64)> = (0..=255).zip(*counts).collect();
        leaves.retain(|&(_, count)| coder.code_bits((count > 0).into(), 1) == 1);
        let mut tree = Self { root: LEAF, links: [[LEAF; 2]; 256] };
        if !leaves.is_empty() {
            tree.root = tree.code_branch(coder, &leaves);
        }
        tree
    }

    fn code_branch(&mut self, coder: &mut impl Coder, leaves: &[(u8, u64)]) -> u16 {
        if let [(only, _)] = *leaves {
            return LEAF + u16::from(only);
        }
        let choices = leaves.len() - 1;
        let bit_len = choices.next_power_of_two().ilog2();
        let choice = coder.code_bits(evenest_split(leaves) as u64 - 1, bit_len) as usize % choices;
        let (low, high) = leaves.split_at(choice + 1);
        let links = [self.code_branch(coder, low), self.code_branch(coder, high)];
        self.links[usize::from(high[0].0)] = links;
        high[0].0.into()
    }
}

/// How many leaves go to the low side, for the two sides to weigh most nearly the same.
fn evenest_split(leaves: &[(u8, u64)]) -> usize {
    let total: u64 = leaves.iter().map(|leaf| leaf.1).sum();
    let mut low = 0;
    let imbalance = |&len: &usize| {
        low += leaves[len - 1].1;
        low.abs_diff(total - low)
    };
    (1..leaves.len()).min_by_key(imbalance).unwrap_or(1)
}
