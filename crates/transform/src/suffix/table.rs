//! Naming the LMS substrings of a text of bytes with a hash table.
//!
//! The LMS substrings of most texts are a few bytes long and recur many times: a megabyte of prose
//! has 300,000, of which 17,000 differ. So it is quicker to collect the distinct ones and sort only
//! those than to sort all by induction. A text with too many is given up early.
//!
//! Substrings compare as strings do, but for a proper prefix, which is the greater: its last symbol
//! is of type S, and the same symbol of the longer one is of type L.

use bitpress_cpu::internal::{prefetch, rarely};

use super::lms;

/// The bytes of a substring that its key holds.
const KEY_LEN: usize = 8;
/// Bounds the number of substrings that are sorted by comparison, so that the time stays linear.
const MAX_SLOTS: usize = 1 << 22;
/// How many slots are asked for before the first of them is read.
const BATCH_LEN: usize = 64;

/// The low and the high half of a substring's key, its position, and its length: 0 in an empty
/// slot.
type Slot = [u32; 4];

/// Writes the names, from 0 and in the order of the text, to the end of `suffixes`. Returns how
/// many there are and how many differ, or `None` if the table does not pay.
pub(super) fn assign(text: &[u8], suffixes: &mut [u32]) -> Option<(usize, usize)> {
    let (room, names) = suffixes.split_at_mut(text.len() / 2);
    let slot_count = (room.len() / 4).min(MAX_SLOTS);
    let room = &mut room[..4 * slot_count];
    room.fill(0);
    let names = look_up_all(text, room.as_chunks_mut().0, names)?;

    let slots = room.as_chunks_mut::<4>().0;
    let mut name_count = 0;
    for index in 0..slot_count {
        let [low, high, position, len] = slots[index];
        slots[name_count] = [low, high, position, index as u32];
        name_count += usize::from(len != 0);
    }
    // At most three quarters were full, which leaves a word for each slot.
    let (slots, name_of_slot) = room.split_at_mut(4 * name_count);
    let slots = slots.as_chunks_mut().0;
    // Substrings that differ are in the order of their suffixes.
    let suffix = |&[_, _, position, _]: &Slot| &text[position as usize..];
    slots.sort_unstable_by(|a, b| key_of(a).cmp(&key_of(b)).then_with(|| suffix(a).cmp(suffix(b))));
    for (name, &[.., index]) in (0..).zip(&*slots) {
        name_of_slot[index as usize] = name;
    }
    names.iter_mut().for_each(|name| *name = name_of_slot[*name as usize]);
    Some((names.len(), name_count))
}

/// Fills the end of `indices` with the slot of each substring, and returns that part.
fn look_up_all<'a>(
    text: &[u8],
    slots: &mut [Slot],
    indices: &'a mut [u32],
) -> Option<&'a mut [u32]> {
    let max_count = slots.len() / 4 * 3;
    let mut table = Table { text, slots, count: 0, budget: text.len() };
    let (mut end, mut next) = (text.len(), indices.len());
    let (mut positions, mut batch) = (lms::Backwards::new(text), [([0; 4], 0); BATCH_LEN]);
    loop {
        let mut len = 0;
        for (item, position) in batch.iter_mut().zip(&mut positions) {
            let (slot, hash) = slot_and_hash(text, position, end + 1 - position);
            let home = (((hash >> 32) * table.slots.len() as u64) >> 32) as usize;
            prefetch(table.slots, home);
            (*item, end, len) = ((slot, home), position, len + 1);
        }
        next -= len;
        for (index, (slot, home)) in indices[next..][..len].iter_mut().rev().zip(&batch) {
            *index = table.find_or_add(slot, *home)? as u32;
        }
        // New substrings get rarer, so the start may have a third of all on top of its share.
        let allowed_len = text.len().min(text.len() - end + text.len() / 3);
        if table.count as u64 * text.len() as u64 > max_count as u64 * allowed_len as u64 {
            return None;
        }
        if len < BATCH_LEN {
            return Some(&mut indices[next..]);
        }
    }
}

struct Table<'a> {
    text: &'a [u8],
    slots: &'a mut [Slot],
    count: usize,
    /// The steps that collisions may still take, which bounds the work on any text.
    budget: usize,
}

impl Table<'_> {
    #[inline(always)]
    fn find_or_add(&mut self, sought: &Slot, mut index: usize) -> Option<usize> {
        let &[_, _, position, len] = sought;
        loop {
            let slot = self.slots.get_mut(index)?;
            if key_of(slot) == key_of(sought) && slot[3] == len {
                // The last substring takes in the end of the text, and equals no other.
                let bytes = |start: u32| self.text.get(start as usize..(start + len) as usize);
                if len < KEY_LEN as u32 || bytes(slot[2]) == bytes(position) {
                    return Some(index);
                }
                self.budget = self.budget.checked_sub(len as usize)?;
            } else if slot[3] == 0 {
                (*slot, self.count) = (*sought, self.count + 1);
                return Some(index);
            }
            self.budget = self.budget.checked_sub(1)?;
            index = if index + 1 == self.slots.len() { 0 } else { index + 1 };
        }
    }
}

fn key_of(slot: &Slot) -> u64 {
    u64::from(slot[1]) << 32 | u64::from(slot[0])
}

/// A key is the first bytes, as a number that compares as substrings do: it is filled up with ones,
/// or with zeros after the end of the text.
#[inline(always)]
fn slot_and_hash(text: &[u8], position: usize, len: usize) -> (Slot, u64) {
    let slot = |key: u64| [key as u32, (key >> 32) as u32, position as u32, len as u32];
    let mix = |word: u64| (word ^ word >> 29).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    if let Some(&word) = text[position..].first_chunk()
        && len < KEY_LEN
    {
        let key = u64::from_be_bytes(word) | u64::MAX >> (8 * len);
        return (slot(key), mix(key));
    }
    rarely();
    let bytes = &text[position..text.len().min(position + len)];
    let filler = if bytes.len() < len { 0 } else { u8::MAX };
    let key = u64::from_be_bytes(core::array::from_fn(|at| *bytes.get(at).unwrap_or(&filler)));
    let later = bytes.rchunks_exact(KEY_LEN).map(bytemuck::pod_read_unaligned::<u64>);
    (slot(key), later.fold(mix(key), |hash, word| mix(hash ^ word)))
}
