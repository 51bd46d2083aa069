//! LZR's match finder: the trees of a [`BinaryTree`](crate::matching::BinaryTree), built one after
//! another.
//!
//! With no window, the trees outgrow the cache, and each position goes to another of them. But no
//! tree depends on the others. So the positions are first sorted by their tree, and each tree is
//! then built in one go, in a small table that also has the first bytes of each key. The matches
//! are the same.

use alloc::vec::Vec;
use core::hint::select_unpredictable;

use bitpress_cpu::internal::prefetch;
use bitpress_cpu::internal::swar::common_prefix_len;
use bitpress_stream::Error;
use bitpress_stream::internal::{try_reserve, try_resize};

use crate::matching::Match;
use crate::matching::binary_tree::{KEY_LEN, NONE, ROOT_BITS, reroot, root_of};

/// How many positions ahead the text is asked for.
const AHEAD: usize = 8;
const HEAD_LEN: usize = size_of::<u128>();

pub(super) struct WholeText<'a> {
    text: &'a [u8],
    /// By tree and then by position: the offset of the best match of three bytes or more, or 0.
    offsets: Vec<u32>,
    /// For each tree, where in `offsets` its next position is.
    cursors: Vec<u32>,
    /// The latest position, plus one, of each pair and then of each byte.
    latest: Vec<u32>,
    next_position: usize,
}

impl<'a> WholeText<'a> {
    /// `text` must be shorter than 4 GiB.
    pub fn new(text: &'a [u8]) -> Result<Self, Error> {
        let [mut offsets, mut cursors, mut latest] = Default::default();
        try_resize(&mut offsets, text.len().saturating_sub(2), 0)?;
        try_resize(&mut cursors, (1 << ROOT_BITS) + 1, 0)?;
        try_resize(&mut latest, (1 << 16) + (1 << 8), 0)?;
        let roots = text.windows(3).map(|key| root_of([key[0], key[1], key[2]]));
        roots.clone().for_each(|root| cursors[root] += 1);
        (1..cursors.len()).for_each(|root| cursors[root] += cursors[root - 1]);
        for (position, root) in roots.enumerate().rev() {
            cursors[root] -= 1;
            offsets[cursors[root] as usize] = position as u32;
        }
        let mut tree = Tree::default();
        for bounds in cursors.windows(2) {
            tree.replace_by_offsets(
                text,
                &mut offsets[bounds[0] as usize..],
                (bounds[1] - bounds[0]) as usize,
            )?;
        }
        Ok(Self { text, offsets, cursors, latest, next_position: 0 })
    }

    /// The longest match at `position`, which must grow with each call.
    pub fn find(&mut self, position: usize) -> Option<Match> {
        let rest = self.text.get(position..).filter(|rest| !rest.is_empty())?;
        (self.next_position..position).for_each(|passed| _ = self.visit(passed));
        self.next_position = position + 1;
        let (short, index) = self.visit(position);
        match index.map_or(0, |index| self.offsets[index] as usize) {
            0 => short,
            offset => Some(Match {
                offset,
                len: common_prefix_len(rest, &self.text[position - offset..]),
            }),
        }
    }

    /// Takes note of a position. Returns its match of up to two bytes, and its place in `offsets`.
    #[inline(always)]
    fn visit(&mut self, position: usize) -> (Option<Match>, Option<usize>) {
        let mut replace = |slot: usize, len| {
            let link = core::mem::replace(&mut self.latest[slot], position as u32 + 1) as usize;
            (link != NONE).then_some(Match { offset: position + 1 - link, len })
        };
        let mut short = replace((1 << 16) + usize::from(self.text[position]), 1);
        if let [a, b, ..] = self.text[position..] {
            short = replace(usize::from(u16::from_le_bytes([a, b])), 2).or(short);
        }
        let index = self.text[position..].first_chunk().map(|&key| {
            self.cursors[root_of(key)] += 1;
            self.cursors[root_of(key)] as usize - 1
        });
        (short, index)
    }
}

#[derive(Default)]
struct Tree {
    children: Vec<usize>,
    /// The first bytes of each node's key, as a number that compares as they do, and its position.
    nodes: Vec<([u8; HEAD_LEN], u32)>,
}

impl Tree {
    /// Builds the tree of the first `count` of `positions`, and puts the offset of each one's match
    /// in its place.
    fn replace_by_offsets(
        &mut self,
        text: &[u8],
        positions: &mut [u32],
        count: usize,
    ) -> Result<(), Error> {
        let Self { children, nodes } = self;
        // A node that another has replaced gives its place to the next.
        let (mut root, mut free, mut used) = (NONE, None, 0);
        for index in 0..count {
            prefetch(text, positions.get(index + AHEAD).map_or(0, |&later| later as usize));
            let position = positions[index] as usize;
            let key = &text[position..text.len().min(position + KEY_LEN)];
            let head = key.first_chunk().copied();
            let head = head
                .unwrap_or_else(|| core::array::from_fn(|at| key.get(at).copied().unwrap_or(0)));
            let node = free.unwrap_or(used);
            used = used.max(node + 1);
            if used > nodes.len() {
                try_resize(children, 2 * used, NONE)?;
                try_reserve(nodes, 1)?;
                nodes.push(Default::default());
            }
            nodes[node] = (head, position as u32);

            let (head, mut best) = (u128::from_be_bytes(head), Match { offset: 0, len: 2 });
            let compare = |other: usize, known: usize| {
                let (other_head, start) =
                    (u128::from_be_bytes(nodes[other].0), nodes[other].1 as usize);
                let mut len = ((head ^ other_head).leading_zeros() as usize / 8).min(key.len());
                let mut is_greater = other_head > head;
                if len == HEAD_LEN {
                    let known = known.max(HEAD_LEN);
                    len = known + common_prefix_len(&key[known..], &text[start + known..]);
                    is_greater = text.get(start + len) > key.get(len);
                }
                best = select_unpredictable(
                    len > best.len,
                    Match { offset: position - start, len },
                    best,
                );
                (len < key.len()).then_some((len, is_greater))
            };
            free = reroot(children, usize::MAX, node, (root, NONE), compare);
            (root, positions[index]) = (node + 1, best.offset as u32);
        }
        Ok(())
    }
}
