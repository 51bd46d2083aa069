//! The BWT in both directions. A wrong forward transform would lose data without any sign.

use bitpress_transform::bwt::{Forward, Inverse};
use bitpress_transform::suffix::suffix_array;

use crate::case::Case;
use crate::{damage, plain, record};

/// Up to here, comparing whole rotations is quick however alike they are.
const MAX_NAIVE_LEN: usize = 1500;

/// Several blocks go through one sorter, whose memory must carry nothing over.
pub fn short_block(case: &mut Case) {
    let mut forward = Forward::new();
    for _ in 0..4 {
        let block = plain::up_to(case, 1 << 16);
        check_forward(case, &mut forward, &block);
    }
}

pub fn long_block(case: &mut Case) {
    if !case.is_large() {
        return short_block(case);
    }
    let mut forward = Forward::new();
    let long_len = match case.u8(..16) {
        0 => case.usize(..3 << 20),
        1 => case.near(1 << 20),
        2..6 => 900_000 - case.size(30),
        _ => case.usize(1 << 16..900_000) >> case.u32(..3),
    };
    for len in [case.size(1 << 17), long_len] {
        let block = plain::of_len(case, len);
        check_forward(case, &mut forward, &block);
    }
}

fn check_forward(case: &mut Case, forward: &mut Forward, block: &[u8]) {
    record::input(block, "the forward BWT");
    let (mut last, mut back) = (damage::junk(case), damage::junk(case));
    let origin = forward.cyclic(block, &mut last).unwrap();
    assert!(walk(&last, origin) == block, "the column does not lead back to the block");
    // Only one column leads back to an aperiodic block, so long ones need not all be sorted again.
    if block.len() > MAX_NAIVE_LEN && !case.one_in(5) {
        return;
    }
    assert!((last.clone(), origin) == sorted_rotations(block), "the rotations are out of order");

    let row = forward.sentinel(block, &mut last).unwrap();
    let starts = [vec![block.len()], sorted_suffixes(block)].concat();
    let before = starts.iter().filter_map(|&start| block[..start].last());
    assert!(before.eq(&last) && starts[row] == 0, "the sentinel form is out of order");
    Inverse::new().sentinel(&last, row, &mut back).unwrap();
    assert!(back == block, "the sentinel form does not lead back");
}

fn sorted_rotations(block: &[u8]) -> (Vec<u8>, usize) {
    let (doubled, len) = (block.repeat(2), block.len());
    let mut starts = sorted_suffixes(&doubled);
    starts.retain(|&start| start < len);
    let origin = starts.partition_point(|&start| &doubled[start..][..len] < block);
    (starts.iter().map(|&start| doubled[start + len - 1]).collect(), origin)
}

/// Our suffix array, once it is proved right.
fn sorted_suffixes(text: &[u8]) -> Vec<usize> {
    let starts: Vec<usize> = suffix_array(text).unwrap().iter().map(|&at| at as usize).collect();
    assert_eq!(starts.len(), text.len());
    if text.len() <= 2 * MAX_NAIVE_LEN {
        assert!(starts.is_sorted_by(|&a, &b| text[a..] < text[b..]), "suffixes are out of order");
    }
    // Suffixes are in order if their first bytes are, and among equal ones the suffixes after those.
    let mut ranks = vec![0; text.len() + 1];
    (1u32..).zip(&starts).for_each(|(rank, &start)| ranks[start] = rank);
    let key = |start: usize| (text[start], ranks[start + 1]);
    assert!(starts.is_sorted_by(|&a, &b| key(a) < key(b)), "suffixes are out of order");
    starts
}

/// The textbook's inverse: one step for each row, on the cycle through `origin`.
fn walk(last: &[u8], origin: usize) -> Vec<u8> {
    let mut rows_by_byte = vec![Vec::new(); 256];
    (0u32..).zip(last).for_each(|(row, &byte)| rows_by_byte[usize::from(byte)].push(row));
    let (next_rows, mut row) = (rows_by_byte.concat(), origin);
    let step = |_| {
        row = next_rows[row] as usize;
        last[row]
    };
    (0..last.len()).map(step).collect()
}

/// Most columns are the BWT of nothing: their rows form several cycles.
pub fn any_column(case: &mut Case) {
    let mut inverse = Inverse::new();
    for _ in 0..2 {
        // From 2^23 rows on, the entries have another layout.
        let len = if case.affords(1000) { case.near(1 << 23) } else { case.len(1 << 17) };
        let last = case.coded(|case| plain::of_len(case, len));
        let len = last.len();
        let origin = if case.one_in(10) { case.wild() as usize } else { case.usize(..=len) };
        record::input(&last, ("the inverse BWT from row", origin));
        let mut block = damage::junk(case);

        let end = inverse.cyclic(&last, origin, &mut block);
        assert_eq!(end.is_ok(), origin < len.max(1));
        assert!(end.is_err() || block == walk(&last, origin), "the walk gives other bytes");

        let end = inverse.sentinel(&last, origin, &mut block);
        record::verdict(&end);
        if end.is_ok() {
            let mut again = Vec::new();
            assert_eq!(Forward::new().sentinel(&block, &mut again), Ok(origin));
            assert!(again == last, "a column that is no BWT was accepted");
        }
    }
}
