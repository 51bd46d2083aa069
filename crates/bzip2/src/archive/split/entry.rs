//! Finding the first block of a split that starts in the middle of a file.
//!
//! A marker whose block decodes, with the right CRC, is taken for true. One whose block does not
//! is either false or damaged, and nothing after it can tell which. So in that rare case the walk
//! backs up to the last sound block: if it then passes over the marker, that was false.

use std::io::{self, Read, Seek};
use std::ops::Range;

use crate::archive::walk::{Candidate, Walk};
use crate::decoder::{Event, Place};
use crate::format::{CRC_BITS, MARKER_BITS, ORIGIN_BITS};

/// From the start of a block to the end of its byte map, where false markers are easily spelled.
const MAX_OPENING_BITS: u64 = (MARKER_BITS + CRC_BITS + 1 + ORIGIN_BITS + 17 * 16) as u64;
/// The search backwards goes in stretches of this length, each of which is searched forwards.
const STRETCH_BITS: u64 = 8 * (60 << 10);

/// Passes the first block that starts in `bits`, or says that there is none.
pub fn pass_first_block(
    walk: &mut Walk<impl Read + Seek>,
    mut bits: Range<u64>,
) -> io::Result<bool> {
    if bits.start / 8 >= walk.source_len()? {
        return Ok(false);
    }
    // No block starts between the last marker that was proved false and this bit.
    let mut excused_until = 0;
    while let Some(Candidate { start_bit, fault }) = walk.try_candidate(bits.clone())? {
        let Some(error) = fault else { return Ok(true) };
        if start_bit >= excused_until {
            excused_until = excuse(walk, start_bit)?.ok_or(error)?;
        }
        bits.start = start_bit + 1;
    }
    Ok(false)
}

/// If the marker at `marker_bit` is false, the end of what it lies in.
fn excuse(walk: &mut Walk<impl Read + Seek>, marker_bit: u64) -> io::Result<Option<u64>> {
    if !pass_last_block(walk, marker_bit)? {
        walk.resume(Place::START)?;
    }
    walk.set_horizon(marker_bit);
    while walk.bit_offset() <= marker_bit {
        let part_bit = walk.bit_offset();
        match walk.next()? {
            Ok(Event::Part(_)) => {}
            Ok(Event::Junk) => return Ok(Some(u64::MAX)),
            // The damage is an earlier split's to report, if this marker is part of that block.
            Err(_) if part_bit < marker_bit => {
                return Ok(Some(part_bit + MAX_OPENING_BITS).filter(|&end| end > marker_bit));
            }
            _ => return Ok(None),
        }
    }
    Ok(Some(walk.bit_offset()))
}

/// Passes the last sound block that starts before `end_bit`, or says that there is none.
fn pass_last_block(walk: &mut Walk<impl Read + Seek>, mut end_bit: u64) -> io::Result<bool> {
    while end_bit > 0 {
        let stretch_start = end_bit.saturating_sub(STRETCH_BITS);
        let mut markers = Vec::new();
        let mut from_bit = stretch_start;
        while let Some(start_bit) = walk.find_marker(from_bit..end_bit)? {
            markers.push(start_bit);
            from_bit = start_bit + 1;
        }
        for &start_bit in markers.iter().rev() {
            let candidate = walk.try_candidate(start_bit..start_bit + 1)?;
            if candidate.is_some_and(|candidate| candidate.fault.is_none()) {
                return Ok(true);
            }
        }
        end_bit = stretch_start;
    }
    Ok(false)
}
