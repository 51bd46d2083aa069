//! The match finder that gives the textbook's answer: the longest match, and the nearest of those.
//!
//! Earlier positions form a search tree, ordered by the text that follows them. Each new position
//! becomes the root, and splits the old tree along its own search path into a smaller and a
//! greater half. So every node is newer than those below it: a search meets the nearest matches
//! first, and can stop at the first node that has left the window.

use alloc::vec::Vec;

use bitpress_cpu::internal::swar::common_prefix_len;

use super::{Match, MatchFinder};
use bitpress_stream::Error;
use bitpress_stream::internal::try_reserve_exact;

/// Positions are ordered by this many bytes at most, or each in a long run would compare all of it.
pub(crate) const KEY_LEN: usize = 256;
/// The nodes that one search may visit. What lies below them is dropped.
const MAX_DEPTH: usize = 512;
/// There is one tree for each hash of three bytes, which spares the top levels of every search.
pub(crate) const ROOT_BITS: u32 = 16;
/// A link to nowhere. Other links hold a position plus one.
pub(crate) const NONE: usize = 0;

/// A match finder for any window, which looks for the longest match.
///
/// Two bounds keep its time linear on any input, and are the only ways to miss that match: of
/// several that reach 256 bytes it takes the nearest, and one search looks at 512 places at most.
///
/// ```
/// use bitpress_dictionary::matching::{BinaryTree, Match, MatchFinder};
///
/// let found = BinaryTree::new(100, 10).find(b"banana band banan", 12, 1);
/// assert_eq!(found, Some(Match { offset: 12, len: 5 }));
/// ```
#[derive(Clone, Debug)]
pub struct BinaryTree {
    window: usize,
    max_len: usize,
    /// The first position that is not in the index.
    next_position: usize,
    /// The latest position of each byte and of each pair, for matches too short for the trees.
    bytes: Vec<usize>,
    pairs: Vec<usize>,
    roots: Vec<usize>,
    /// The smaller and the greater child of each position, in a ring that outlasts the window.
    children: Vec<usize>,
}

impl BinaryTree {
    /// A finder of matches that start up to `window` bytes back and have up to `max_len` bytes.
    ///
    /// Its memory follows the shorter of the window and the text.
    pub fn new(window: usize, max_len: usize) -> Self {
        let [bytes, pairs, roots, children] = Default::default();
        Self { window, max_len, next_position: 0, bytes, pairs, roots, children }
    }

    /// Takes the memory for a text of this length, so that a search cannot abort the process.
    pub(crate) fn try_reserve(&mut self, text_len: usize) -> Result<(), Error> {
        self.tables(text_len).into_iter().try_for_each(|(table, len)| try_reserve_exact(table, len))
    }

    fn allocate(&mut self, text_len: usize) {
        self.tables(text_len).into_iter().for_each(|(table, len)| table.resize(len, NONE));
    }

    /// Each table, with the length that it needs.
    fn tables(&mut self, text_len: usize) -> [(&mut Vec<usize>, usize); 4] {
        let ring_len = (self.window.min(text_len) + 1).next_power_of_two();
        [
            (&mut self.bytes, 1 << 8),
            (&mut self.pairs, 1 << 16),
            (&mut self.roots, 1 << ROOT_BITS),
            (&mut self.children, ring_len.saturating_mul(2)),
        ]
    }

    /// Adds the next position to the index, and returns its best match, which may be empty.
    #[inline]
    fn insert(&mut self, text: &[u8]) -> Match {
        let position = self.next_position;
        self.next_position += 1;
        let key = &text[position..][..self.max_len.min(KEY_LEN).min(text.len() - position)];
        // Links up to this one lead nowhere, or out of the window.
        let expired = position.saturating_sub(self.window);
        let mut best = Match { offset: 0, len: 0 };
        let mut replace = |latest: &mut usize, len| {
            let link = core::mem::replace(latest, position + 1);
            if link > expired {
                best = Match { offset: position + 1 - link, len };
            }
        };
        if let [a, ..] = *key {
            replace(&mut self.bytes[usize::from(a)], 1);
        }
        if let [a, b, ..] = *key {
            replace(&mut self.pairs[usize::from(u16::from_le_bytes([a, b]))], 2);
        }
        let [a, b, c, ..] = *key else { return best };
        let root = core::mem::replace(&mut self.roots[root_of([a, b, c])], position + 1);
        let ring_mask = self.children.len() - 1;
        reroot(&mut self.children, ring_mask, position, (root, expired), |node, known| {
            let len = known + common_prefix_len(&key[known..], &text[node + known..]);
            if len > best.len {
                best = Match { offset: position - node, len };
            }
            (len < key.len()).then(|| (len, text[node + len] > key[len]))
        });
        best
    }
}

/// The tree of a key that starts with these bytes.
#[inline(always)]
pub(crate) fn root_of([a, b, c]: [u8; 3]) -> usize {
    (u32::from_le_bytes([a, b, c, 0]).wrapping_mul(0x9e37_79b1) >> (32 - ROOT_BITS)) as usize
}

/// Makes `new` the root of the tree at `link`, in which links up to `expired` lead nowhere. Returns
/// the node that it has replaced, if one had the same key.
///
/// `compare` takes a node, and how many bytes its key is known to share with the new one. Unless
/// the keys are the same, it says how many they do share, and whether the node's is the greater.
#[inline(always)]
pub(crate) fn reroot(
    children: &mut [usize],
    ring_mask: usize,
    new: usize,
    (mut link, expired): (usize, usize),
    mut compare: impl FnMut(usize, usize) -> Option<(usize, bool)>,
) -> Option<usize> {
    // For the smaller and the greater half: the link that its next node will hang from, and
    // how much its last node shares with the key. Nodes between the two share the lesser.
    let mut hooks = [(2 * new) & ring_mask, (2 * new + 1) & ring_mask];
    let mut shared = [0, 0];
    let (mut rest, mut replaced) = ([NONE, NONE], None);
    for _ in 0..MAX_DEPTH {
        if link <= expired {
            break;
        }
        let node = link - 1;
        let below = (2 * node) & ring_mask;
        let Some((len, is_greater)) = compare(node, shared[0].min(shared[1])) else {
            (rest, replaced) = ([children[below], children[below + 1]], Some(node));
            break;
        };
        let half = usize::from(is_greater);
        children[hooks[half]] = link;
        hooks[half] = below + 1 - half;
        shared[half] = len;
        link = children[hooks[half]];
    }
    children[hooks[0]] = rest[0];
    children[hooks[1]] = rest[1];
    replaced
}

impl MatchFinder for BinaryTree {
    fn find(&mut self, text: &[u8], position: usize, min_len: usize) -> Option<Match> {
        if !(self.next_position..text.len()).contains(&position) {
            return None;
        }
        if self.next_position == 0 {
            self.allocate(text.len());
        }
        while self.next_position < position {
            self.insert(text);
        }
        let mut best = self.insert(text);
        if best.len == KEY_LEN {
            let ahead = &text[position..][..self.max_len.min(text.len() - position)];
            best.len = common_prefix_len(ahead, &text[position - best.offset..]);
        }
        (best.len >= min_len.max(1)).then_some(best)
    }

    fn reset(&mut self) {
        self.next_position = 0;
        for table in [&mut self.bytes, &mut self.pairs, &mut self.roots, &mut self.children] {
            table.clear();
        }
    }
}
