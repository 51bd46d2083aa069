//! Sorting the LMS positions, in rounds.
//!
//! This is a multikey sort, most significant key first. The [items](super::item) of a bucket are
//! sorted by their keys. Neighbours with equal keys form a *group*. Each group whose
//! [order matters](super::ties) gets new keys from a *window* of the 32 bytes that follow, and is
//! sorted again. On real data that comes to less than one new key for each position.
//!
//! Most groups are tiny, so what counts is the branches between them. A round takes a batch of
//! groups in order of size, which makes its loops predictable, and does one step for all of them
//! before the next, which lets their cache misses overlap.

use alloc::vec::Vec;
use core::hint::select_unpredictable;
use core::ops::{ControlFlow, Range};

use bitpress_cpu::internal::prefetch;

use super::buckets::Buckets;
use super::budget::{Budget, OverBudget};
use super::item::{Layout, PivotKeys};
use super::kernels::{Kernels, SLACK, WINDOW};
use super::ring::Ring;
use super::{deep, ties};

/// A round starts once this many items wait: few enough that their text is still in the cache.
const BATCH_ITEMS: usize = 2048;
/// Groups of this size and more share one list.
const MANY: usize = 17;

/// The text of a large group's members is asked for this many members ahead.
const PREFETCH_DISTANCE: usize = 16;
/// That of a small group's members, this many groups ahead.
const GROUPS_AHEAD: usize = 8;

/// Tied items, whose rotations share `depth` bytes.
#[derive(Clone, Copy)]
struct Group {
    start: u32,
    len: u32,
    depth: u32,
    /// Whether they have yet to be compared at length, which the [`Budget`] forecasts from.
    is_fresh: bool,
}

impl Group {
    #[inline(always)]
    fn range(self) -> Range<usize> {
        self.start as usize..self.start as usize + self.len as usize
    }
}

/// Items that are sorted, but not yet searched for ties.
struct Span {
    range: Range<usize>,
    /// How many bytes they shared before their keys were made.
    depth: usize,
    /// The format of the keys. That of a bucket's plain keys has no reach.
    keys: PivotKeys,
    is_fresh: bool,
}

/// The work that waits. It is kept between blocks only for its memory.
#[derive(Default)]
pub(super) struct Worklists {
    by_size: [Vec<Group>; MANY + 1],
    /// Groups that matched a whole window.
    deep: Vec<Group>,
    waiting_items: usize,
    round: Vec<Group>,
    spans: Vec<Span>,
    sort_space: Vec<u64>,
}

// Not inlined, so that all vector levels share one copy.
impl Worklists {
    #[inline(never)]
    fn clear(&mut self) {
        self.by_size.iter_mut().for_each(Vec::clear);
        self.deep.clear();
        self.spans.clear();
        self.waiting_items = 0;
    }

    /// All the groups of `by_size`, the small ones first.
    #[inline(never)]
    fn take_round(&mut self) -> Vec<Group> {
        let mut round = core::mem::take(&mut self.round);
        round.clear();
        self.by_size.iter_mut().for_each(|list| round.append(list));
        round
    }

    #[inline(never)]
    fn fresh_items_put_off(&self) -> usize {
        self.spans.iter().filter(|span| span.is_fresh).map(|span| span.range.len()).sum()
    }
}

/// Sorts the items of every bucket, as far as their order affects the transform.
pub(super) fn sort(
    kernels: impl Kernels,
    ring: Ring,
    layout: Layout,
    buckets: &Buckets,
    items: &mut [u64],
    lists: &mut Worklists,
    budget_per_byte: u64,
) -> Result<(), OverBudget> {
    lists.clear();
    let plain = PivotKeys::new(layout, 0);
    let budget = Budget::new(ring.len(), buckets.item_count(), budget_per_byte);
    let mut sorter = Sorter { kernels, ring, layout, items, lists, budget, words: [0; SLACK] };
    let mut unsorted = buckets.unsorted();
    let mut reached = 0;
    let sort: &SortFn = &|items, range, ignored, space| kernels.sort(items, range, ignored, space);
    loop {
        kernels.run(
            #[inline(always)]
            || {
                while sorter.lists.waiting_items < BATCH_ITEMS {
                    let span = if let Some(span) = sorter.lists.spans.pop() {
                        span
                    } else if let Some(range) = unsorted.next() {
                        reached = range.end;
                        sorter.sort_by_key(range.clone());
                        let depth = buckets.depth() - plain.byte_count();
                        Span { range, depth, keys: plain, is_fresh: true }
                    } else {
                        break;
                    };
                    sorter.queue_ties(span);
                }
            },
        );
        if sorter.lists.waiting_items == 0 {
            return Ok(());
        }

        sorter.window_round();
        deep_round(ring, layout, sorter.items, sorter.lists, &mut sorter.budget, sort)?;
        sorter.budget.check_forecast(reached - sorter.lists.fresh_items_put_off())?;
    }
}

/// [`Kernels::sort`] at some level, for code that all levels share.
type SortFn<'a> = dyn Fn(&mut [u64], Range<usize>, u64, &mut Vec<u64>) + 'a;

/// Sorts the groups that matched a whole window by where they part, however far on that is.
#[inline(never)]
fn deep_round(
    ring: Ring,
    layout: Layout,
    items: &mut [u64],
    lists: &mut Worklists,
    budget: &mut Budget,
    sort: &SortFn,
) -> Result<(), OverBudget> {
    // The members of a tandem repeat, which may be most of the block, come in order or in reverse.
    let sort_deep = |items: &mut [u64], range: Range<usize>, ignored, space: &mut _| {
        let members = &mut items[range.clone()];
        if members.iter().rev().is_sorted() {
            members.reverse();
        } else if !members.is_sorted() {
            sort(items, range, ignored, space);
        }
    };
    loop {
        let left = budget.left()?;
        let Some(group) = lists.deep.pop() else { return Ok(()) };
        let (range, depth) = (group.range(), group.depth as usize);
        let (is_settled, read) = ties::is_settled(ring, layout, &items[range.clone()]);
        budget.add_compared(read, false);
        if is_settled {
            continue;
        }
        if let [a, b] = &mut items[range.clone()] {
            budget.add_compared(deep::order_pair(ring, layout, [a, b], depth), false);
            continue;
        }

        // The keys are equal, so this sorts by position.
        sort_deep(items, range.clone(), 0, &mut lists.sort_space);
        let members = &mut items[range.clone()];
        let (compared, is_tandem) = deep::rekey(ring, layout, members, depth, left);
        if compared > left {
            return Err(OverBudget);
        }
        let is_typical = group.is_fresh && !is_tandem && range.len() <= 2 * BATCH_ITEMS;
        budget.add_compared(compared, is_typical);
        sort_deep(items, range.clone(), layout.position_mask(), &mut lists.sort_space);
        let (keys, is_fresh) = (deep::keys(ring, layout), group.is_fresh && is_tandem);
        lists.spans.push(Span { range, depth: 0, keys, is_fresh });
    }
}

struct Sorter<'a, K> {
    kernels: K,
    ring: Ring<'a>,
    layout: Layout,
    items: &'a mut [u64],
    lists: &'a mut Worklists,
    budget: Budget,
    words: [u64; SLACK],
}

impl<K: Kernels> Sorter<'_, K> {
    /// Sorts every waiting group by where its members part from one of them, within a window.
    fn window_round(&mut self) {
        self.kernels.run(
            #[inline(always)]
            || self.order_pairs(),
        );
        let round = self.lists.take_round();
        self.budget.add_keys(core::mem::take(&mut self.lists.waiting_items));

        let (kernels, ring, layout) = (self.kernels, self.ring, self.layout);
        let items = &mut *self.items;
        kernels.run(
            #[inline(always)]
            || rekey(kernels, ring, layout, items, &round),
        );
        kernels.run(
            #[inline(always)]
            || {
                for group in &round {
                    self.sort_by_key(group.range());
                }
            },
        );
        kernels.run(
            #[inline(always)]
            || {
                let keys = PivotKeys::new(layout, WINDOW);
                for group in &round {
                    let (range, depth) = (group.range(), group.depth as usize);
                    self.queue_ties(Span { range, depth, keys, is_fresh: group.is_fresh });
                }
            },
        );
        self.lists.round = round;
    }

    /// Half of all groups are pairs, which need no keys: one comparison orders them.
    #[inline(always)]
    fn order_pairs(&mut self) {
        let (ring, layout, items) = (self.ring, self.layout, &mut *self.items);
        let Worklists { by_size: [_, _, pairs, ..], deep, .. } = self.lists;
        let (mut spare, mut other_spare) = ([0; WINDOW], [0; WINDOW]);
        for (rank, pair) in pairs.iter().enumerate() {
            if let Some(ahead) = pairs.get(rank + GROUPS_AHEAD) {
                fetch_window(ring, layout, items[ahead.start as usize], ahead.depth);
                fetch_window(ring, layout, items[ahead.start as usize + 1], ahead.depth);
            }
            let [a, b] = items[pair.start as usize..].first_chunk_mut().expect("it is a pair");
            let ours = ring.window(layout.position(*a) + pair.depth as usize, &mut spare);
            let theirs = ring.window(layout.position(*b) + pair.depth as usize, &mut other_spare);
            match self.kernels.common_prefix(ours, theirs) {
                WINDOW.. => deep.push(Group { depth: pair.depth + WINDOW as u32, ..*pair }),
                at => (*a, *b) = select_unpredictable(ours[at] > theirs[at], (*b, *a), (*a, *b)),
            }
        }
        pairs.clear();
    }

    #[inline(always)]
    fn sort_by_key(&mut self, range: Range<usize>) {
        let ignored = self.layout.position_mask();
        self.kernels.sort(self.items, range, ignored, &mut self.lists.sort_space);
    }

    /// Lists the unsettled groups of `span`. Once the batch is full, a long rest is put off.
    #[inline(always)]
    fn queue_ties(&mut self, Span { range, depth, keys, is_fresh }: Span) {
        let (items, lists, end) = (&*self.items, &mut *self.lists, range.end);
        ties::for_each_unsettled(
            self.kernels,
            self.ring,
            self.layout,
            items,
            range,
            &mut self.words,
            #[inline(always)]
            |tied| {
                let shared = keys.shared(items[tied.start]);
                let group = Group {
                    start: tied.start as u32,
                    len: tied.len() as u32,
                    depth: (depth + shared + keys.byte_count()) as u32,
                    is_fresh,
                };
                let matched_window = keys.reach() == WINDOW && shared == WINDOW;
                let by_size = &mut lists.by_size[tied.len().min(MANY)];
                if matched_window { &mut lists.deep } else { by_size }.push(group);
                lists.waiting_items += tied.len();

                if lists.waiting_items > 2 * BATCH_ITEMS && end - tied.end > SLACK {
                    lists.spans.push(Span { range: tied.end..end, depth, keys, is_fresh });
                    return ControlFlow::Break(());
                }
                ControlFlow::Continue(())
            },
        );
    }
}

/// Gives the members of each group keys that compare their next window with the middle member's.
#[inline(always)]
fn rekey(kernels: impl Kernels, ring: Ring, layout: Layout, items: &mut [u64], groups: &[Group]) {
    /// A window, and room for a word that starts at its end.
    type Padded = [u8; WINDOW + 8];
    let window = |padded: &Padded| -> [u8; WINDOW] { padded.as_chunks().0[0] };

    let keys = PivotKeys::new(layout, WINDOW);
    let (mut pivot_spare, mut spare) = ([0; WINDOW + 8], [0; WINDOW + 8]);
    for (rank, group) in groups.iter().enumerate() {
        let (depth, range) = (group.depth as usize, group.range());
        // The groups are in order of size, so one that comes a little later is about as long.
        let ahead = match range.len() {
            ..PREFETCH_DISTANCE => *groups.get(rank + GROUPS_AHEAD).unwrap_or(group),
            _ => Group { start: group.start + PREFETCH_DISTANCE as u32, ..*group },
        };
        let pivot = layout.position(items[range.start + range.len() / 2]);
        let pivot = ring.window(pivot + depth, &mut pivot_spare);
        for (index, later) in range.zip(ahead.start as usize..) {
            fetch_window(ring, layout, items[later], ahead.depth);
            let position = layout.position(items[index]);
            let bytes = ring.window(position + depth, &mut spare);
            let shared = kernels.common_prefix(&window(bytes), &window(pivot));
            let word = u64::from_be_bytes(bytes[shared..shared + 8].as_chunks().0[0]);
            items[index] = keys.item(shared, bytes[shared] > pivot[shared], word, position);
        }
    }
}

#[inline(always)]
fn fetch_window(ring: Ring, layout: Layout, item: u64, depth: u32) {
    prefetch(ring.bytes(), layout.position(item) + depth as usize);
    prefetch(ring.bytes(), layout.position(item) + depth as usize + WINDOW - 1);
}
