//! Splits whose ends are moved to a delimiter.

use std::io::Read;

use bitpress_bzip2::archive::Split;
use bitpress_samples::letters;

use super::{Sample, each_case, file};

/// Blocks are so short that delimiters straddle several, and records many splits.
#[test]
fn every_record_comes_whole_and_once() {
    each_case(400, |rng| {
        let delimiter = rng.choice(["a", "ab", "aa", "aba", "abc", "abab", "aabaa"]).unwrap();
        let (split_len, piece_len) = (rng.u64(20..90), rng.u64(1..9));
        let blocks = (0..rng.u8(1..14)).map(|_| letters(rng.usize(1..9), b"aaabbc", rng.u64(..)));
        let plains = Vec::from_iter(blocks);
        let sample = Sample::default().with_stream(9, &plains);
        let mut shares = Vec::new();
        for start in (0..sample.packed.len() as u64).step_by(split_len as usize) {
            let split = Split::new(file(&sample.packed), start..start + split_len);
            let mut split = split.by_delimiter(delimiter.as_bytes());
            let mut share = String::new();
            while split.by_ref().take(piece_len).read_to_string(&mut share).unwrap() > 0 {}
            shares.push(share);
        }
        let records: Vec<_> = shares.iter().flat_map(|it| it.split_inclusive(delimiter)).collect();
        let whole = String::from_utf8(sample.plain()).unwrap();
        assert_eq!(records, whole.split_inclusive(delimiter).collect::<Vec<_>>());
    });
}

#[test]
fn a_split_ends_after_the_first_delimiter_past_its_blocks() {
    let plains = ["<p>1</p><p>2</", "p><p>3</p><p>4</p>"].map(|text| text.as_bytes().to_vec());
    let sample = Sample::default().with_stream(9, &plains);
    let share = |bytes| {
        let split = Split::new(file(&sample.packed), bytes).by_delimiter(b"</p>");
        std::io::read_to_string(split).unwrap()
    };
    assert_eq!([share(0..9), share(9..999)], ["<p>1</p><p>2</p><p>3</p>", "<p>4</p>"]);
}
