//! The two scans that induce the order of all suffixes from that of the LMS ones.
//!
//! Each suffix brings in the one that starts a symbol earlier: in the upward scan if that is of
//! type L, and in the downward scan if it is of type S. Which of them is noted in the suffix's slot
//! while its text is at hand. So a scan picks its half of the slots by mask, and reads no text for
//! the others. What is left is waiting for memory, so it asks ahead for all that it will touch.

use bitpress_cpu::internal::{prefetch, rarely};

use super::buckets::Buckets;
use super::mask::{self, WIDTH};
use super::symbol::Symbol;

/// A slot that holds no suffix. Suffix 0 may share the value, since it induces nothing either.
pub(super) const EMPTY: u32 = 0;
/// Marks a suffix that follows one of type S.
const AFTER_S: u32 = 1 << 31;
/// How far ahead of its edge a bucket asks for its slots: over a cache line.
const SLOTS_AHEAD: usize = 24;
/// The edges of more buckets do not stay in the cache.
const MAX_CACHED_EDGES: usize = 1 << 16;

/// A text of names that is shorter than `LOCAL_LEN`, and has each so many times on average, is
/// *local*: so repetitive that asking ahead costs it more than it saves.
const MIN_LOCAL_REPEATS: usize = 32;
const LOCAL_LEN: usize = 1 << 19;

/// Which suffixes remain afterwards.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Keep {
    Lms,
    All,
}

/// Starts from the LMS suffixes at the ends of their buckets, with all other slots empty.
#[inline(never)]
pub(super) fn induce<T: Symbol>(
    text: &[T],
    buckets: &mut Buckets<T>,
    suffixes: &mut [u32],
    keep: Keep,
) {
    // Every suffix but the LMS ones and the first induces once, and is not needed after that.
    let kept_bits = if keep == Keep::All { !AFTER_S } else { EMPTY };
    let starts = buckets.starts();
    place_before::<T, true>(text, starts, suffixes, text.len());
    scan::<T, true>(text, starts, suffixes, kept_bits);
    scan::<T, false>(text, buckets.ends(), suffixes, kept_bits);
}

#[inline(never)]
fn scan<T: Symbol, const UP: bool>(
    text: &[T],
    edges: &mut [u32],
    suffixes: &mut [u32],
    kept_bits: u32,
) {
    let suffixes = &mut suffixes[..text.len()];
    // Bits are taken from the lowest up, so the downward scan mirrors them.
    let mirror = if UP { 0 } else { WIDTH - 1 };
    let is_local =
        size_of::<T>() > 1 && (MIN_LOCAL_REPEATS * edges.len()..LOCAL_LEN).contains(&text.len());
    let window_count = text.len().div_ceil(WIDTH);
    for window in 0..window_count {
        let start = WIDTH * if UP { window } else { window_count - 1 - window };
        let ahead = |len: usize| if UP { start + len } else { start.wrapping_sub(len) };
        let (next, later) =
            (window_at(suffixes, ahead(WIDTH)), window_at(suffixes, ahead(2 * WIDTH)));
        match bytemuck::try_cast_slice(text) {
            _ if is_local => {}
            Ok(names) if size_of::<T>() > 1 => prefetch_for_names(names, edges, next, later, UP),
            _ => prefetch_for_bytes(bytemuck::cast_slice(text), later, UP),
        }
        let mut due = due_slots(&suffixes[start..], UP);
        while let Some(bit) = mask::pop(&mut due) {
            let slot = &mut suffixes[start + (bit ^ mirror)];
            let position = (*slot & !AFTER_S) as usize;
            *slot &= kept_bits;
            let target = place_before::<T, UP>(text, edges, suffixes, position);
            if target.wrapping_sub(start) < WIDTH {
                rarely();
                due |= u64::from(is_due(suffixes[target], UP)) << ((target - start) ^ mirror);
            }
        }
    }
}

#[inline(always)]
fn is_due(entry: u32, is_up: bool) -> bool {
    if is_up { entry as i32 > 0 } else { entry & AFTER_S != 0 }
}

/// Which of the first 64 slots induce in this scan, in the order in which it meets them.
#[inline(never)]
fn due_slots(slots: &[u32], is_up: bool) -> u64 {
    let mut padded;
    let window = match slots.first_chunk() {
        Some(window) => window,
        None => {
            padded = [EMPTY; WIDTH];
            padded[..slots.len()].copy_from_slice(slots);
            &padded
        }
    };
    let zeros = &[0; WIDTH];
    if is_up { mask::less(zeros, window) } else { mask::less(window, zeros).reverse_bits() }
}

fn window_at(suffixes: &[u32], start: usize) -> &[u32] {
    suffixes.get(start..start.wrapping_add(WIDTH)).unwrap_or_default()
}

#[inline(never)]
fn prefetch_for_bytes(text: &[u8], later: &[u32], is_up: bool) {
    for_each_due(later, is_up, |position| prefetch(text, position.wrapping_sub(1)));
}

/// An edge can be asked for only once its symbol has arrived, so a window later.
#[inline(never)]
fn prefetch_for_names(text: &[u32], edges: &[u32], next: &[u32], later: &[u32], is_up: bool) {
    // The two symbols that will be read often lie in two cache lines.
    for_each_due(later, is_up, |position| {
        prefetch(text, position.wrapping_sub(1));
        prefetch(text, position.wrapping_sub(2));
    });
    if edges.len() > MAX_CACHED_EDGES {
        for_each_due(next, is_up, |position| {
            prefetch(edges, text.get(position.saturating_sub(1)).map_or(0, |&name| name as usize));
        });
    }
}

/// Visits the position in each slot that is due so far, and 0 for each other.
#[inline(always)]
fn for_each_due(window: &[u32], is_up: bool, visit: impl Fn(usize)) {
    let flip = if is_up { EMPTY } else { AFTER_S };
    for entries in window.as_chunks::<8>().0 {
        let positions = entries.map(|entry| ((entry ^ flip) as i32).max(0) as u32);
        // By way of memory, the compiler makes them in vectors, and takes each out in one load.
        core::hint::black_box(&positions).iter().for_each(|&position| visit(position as usize));
    }
}

/// Places the suffix before `position`, which is of type L if `UP`, and returns its slot.
#[inline(always)]
fn place_before<T: Symbol, const UP: bool>(
    text: &[T],
    edges: &mut [u32],
    suffixes: &mut [u32],
    position: usize,
) -> usize {
    let Some(&[before, first]) = text[..position].last_chunk() else {
        rarely();
        return push::<UP>(suffixes, &mut edges[text[0].index()], 0);
    };
    // Of equal symbols, the earlier has the type of the later.
    let difference = before.index().wrapping_sub(first.index() + usize::from(!UP));
    let entry = (position as u32 - 1) | (difference as u32 & AFTER_S);
    push::<UP>(suffixes, &mut edges[first.index()], entry)
}

/// Adds `entry` to a bucket that fills from its start if `UP`, or else from its end.
#[inline(always)]
pub(super) fn push<const UP: bool>(suffixes: &mut [u32], edge: &mut u32, entry: u32) -> usize {
    let slot = *edge as usize - usize::from(!UP);
    *edge = slot as u32 + u32::from(UP);
    suffixes[slot] = entry;
    prefetch(suffixes, if UP { slot + SLOTS_AHEAD } else { slot.wrapping_sub(SLOTS_AHEAD) });
    slot
}
