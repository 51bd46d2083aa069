//! Finding the ties that matter.
//!
//! All that the induction sees of an LMS position is its *chain*: the bytes before it, back over a
//! hill to the previous LMS position, and one more. Positions with equal chains can change places
//! without changing the output. So a group of tied rotations needs more sorting only if its chains
//! differ. Inside a long repeat they never do: only its first position has to be compared to the
//! end, and the rest cost nothing.
//!
//! The quick test looks at eight bytes, and takes a longer chain to be different. So it does with
//! the chain that holds position 0, which has to be in its true row because that is the origin.

use core::ops::{ControlFlow, Range};

use super::item::Layout;
use super::kernels::{Kernels, PAIRS, SLACK};
use super::ring::Ring;

/// Reports each group of equal keys in the sorted `span` of `items` whose chains may differ.
///
/// Neighbours are compared many at a time into bit masks, so the only branch that is hard to
/// predict comes once for each group that is reported.
#[inline(always)]
pub(super) fn for_each_unsettled(
    kernels: impl Kernels,
    ring: Ring,
    layout: Layout,
    items: &[u64],
    span: Range<usize>,
    words_before: &mut [u64; SLACK],
    mut report: impl FnMut(Range<usize>) -> ControlFlow<()>,
) {
    let mut group_start = span.start;
    let mut base = span.start;
    while base + 1 < span.end {
        // Bit `i` of each mask is about the items at `base + i` and `base + i + 1`.
        let pair_count = PAIRS.min(span.end - 1 - base);
        let chunk = items[base..].first_chunk().expect("the table has slack");
        let ties = kernels.equal_keys(chunk, pair_count, layout.position_mask());
        let mut next_base = base + pair_count;
        if ties == 0 {
            (group_start, base) = (next_base, next_base);
            continue;
        }

        let mut tied = ties | ties << 1;
        while tied != 0 {
            let i = tied.trailing_zeros() as usize;
            words_before[i] = ring.word_before(layout.position(chunk[i]));
            tied &= tied - 1;
        }
        let mut unsettled = ties & kernels.chains_may_differ(words_before, pair_count);

        let start_of_group_at = |i: usize| match !ties & ((1 << i) - 1) {
            0 => group_start,
            breaks => base + breaks.ilog2() as usize + 1,
        };
        while unsettled != 0 {
            let i = unsettled.trailing_zeros() as usize;
            let last = i + (ties >> i).trailing_ones() as usize;
            let mut end = base + last + 1;
            if last == PAIRS {
                let is_tied = |&&item: &&u64| layout.same_key(item, chunk[last]);
                end += items[end..span.end].iter().take_while(is_tied).count();
                next_base = end - 1;
            }
            if report(start_of_group_at(i)..end).is_break() {
                return;
            }
            unsettled &= u64::MAX << last;
        }
        (group_start, base) = (start_of_group_at(pair_count), next_base);
    }
}

/// The exact test: whether all of `group` have one chain. Also returns how many bytes it read.
pub(super) fn is_settled(ring: Ring, layout: Layout, group: &[u64]) -> (bool, usize) {
    let before = |item: u64| &ring.bytes()[..layout.position(item)];
    let first = before(group[0]);
    let mut steps = first.windows(2).rev();
    steps.find(|pair| pair[0] < pair[1]);
    if steps.find(|pair| pair[0] > pair[1]).is_none() {
        return (false, first.len());
    }
    let chain = &first[steps.len()..];
    let alike_count = group.iter().take_while(|&&item| before(item).ends_with(chain)).count();
    (alike_count == group.len(), alike_count * chain.len())
}
