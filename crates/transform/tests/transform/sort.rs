//! The suffix array and the forward transforms, against sorts that are slow and obvious.

use bitpress_samples as samples;
use bitpress_transform::bwt::Forward;
use bitpress_transform::suffix::{suffix_array, wide_suffix_array};

fn naive_suffix_array<S: Ord>(text: &[S]) -> Vec<u32> {
    let mut starts: Vec<u32> = (0..text.len() as u32).collect();
    starts.sort_by_key(|&start| &text[start as usize..]);
    starts
}

fn naive_cyclic(block: &[u8]) -> (Vec<u8>, usize) {
    let doubled = block.repeat(2);
    let mut rows: Vec<&[u8]> = (0..block.len()).map(|i| &doubled[i..][..block.len()]).collect();
    rows.sort();
    let last = rows.iter().map(|row| row[block.len() - 1]).collect();
    (last, rows.partition_point(|&row| row < block))
}

fn naive_sentinel(text: &[u8]) -> (Vec<u8>, usize) {
    let mut starts: Vec<usize> = (0..=text.len()).collect();
    starts.sort_by_key(|&start| &text[start..]);
    let last = starts.iter().filter_map(|&start| text[..start].last().copied()).collect();
    (last, starts.iter().position(|&start| start == 0).unwrap())
}

#[track_caller]
fn check(forward: &mut Forward, text: &[u8]) {
    let name = format!("{} bytes: {}", text.len(), text[..text.len().min(80)].escape_ascii());
    assert!(suffix_array(text).unwrap() == naive_suffix_array(text), "suffixes of {name}");
    let mut last = vec![1, 2, 3];
    let origin = forward.cyclic(text, &mut last).unwrap();
    assert!((last.clone(), origin) == naive_cyclic(text), "rotations of {name}");
    let row = forward.sentinel(text, &mut last).unwrap();
    assert!((last, row) == naive_sentinel(text), "sentinel form of {name}");
}

#[test]
fn the_textbook_example_comes_out() {
    let mut last = Vec::new();
    let row = Forward::new().sentinel(b"alf_eats_alfalfa", &mut last).unwrap();
    last.insert(row, b'$');
    assert_eq!(last, b"asff$f_e_lllaaata");
}

#[test]
fn every_short_string_is_sorted() {
    let mut forward = Forward::new();
    for (symbols, max_len) in [(&[0, 255][..], 13), (&[0, 1, 2], 8)] {
        for len in 0..=max_len {
            for number in 0..symbols.len().pow(len) {
                let digit = |place| symbols[number / symbols.len().pow(place) % symbols.len()];
                check(&mut forward, &(0..len).map(digit).collect::<Vec<u8>>());
            }
        }
    }
}

#[test]
fn every_kind_of_sample_is_sorted() {
    let mut forward = Forward::new();
    for len in [63, 64, 65, 1000, 20_000] {
        for (_, text) in samples::all(len) {
            check(&mut forward, &text);
        }
    }
}

#[test]
fn random_strings_over_small_alphabets_are_sorted() {
    let mut forward = Forward::new();
    let mut rng = samples::Rng::with_seed(1);
    for seed in 0..600 {
        let symbols = &[0, 255, 1, 128, 127][..rng.usize(2..=5)];
        check(&mut forward, &samples::letters(rng.usize(..1500), symbols, seed));
    }
}

#[test]
fn repeats_with_and_without_changes_are_sorted() {
    let mut forward = Forward::new();
    let mut rng = samples::Rng::with_seed(2);
    for seed in 0..600 {
        let period = samples::letters(rng.usize(1..=1 << (seed % 9)), &[0, 1, 2], seed);
        let whole_len = period.len() * rng.usize(1..=2000 / period.len());
        let mut text = samples::periodic(whole_len + rng.usize(..3), &period);
        for _ in 0..rng.usize(..4) {
            let position = rng.usize(..text.len());
            text[position] = rng.u8(..4);
        }
        check(&mut forward, &text);
    }
}

#[test]
fn strings_of_nested_repeats_are_sorted() {
    let mut forward = Forward::new();
    let mut rng = samples::Rng::with_seed(3);
    for seed in 0..300 {
        let mut text = samples::letters(4, &[0, 1, 255], seed);
        while text.len() < 2000 {
            // A copy that overlaps itself makes a run or a tandem repeat.
            let distance = rng.usize(1..=text.len().min(1 << (text.len() % 11)));
            for _ in 0..rng.usize(..300) {
                text.push(text[text.len() - distance]);
            }
            text.push(rng.u8(..3));
        }
        check(&mut forward, &text);
    }
}

#[test]
fn texts_of_few_long_words_are_sorted() {
    // Their LMS substrings recur, differ only late, start with one another, and end the text.
    let mut rng = samples::Rng::with_seed(4);
    for seed in 0..400 {
        let word = |rng: &mut samples::Rng| {
            let runs = (0..rng.usize(1..5))
                .map(|_| ([0, 0, 1, 254, 255][rng.usize(..5)], rng.usize(1..9)));
            Vec::from_iter(runs.flat_map(|(byte, len)| vec![byte; len]))
        };
        let words = Vec::from_iter((0..1 + seed % 7).map(|_| word(&mut rng)));
        let mut text =
            Vec::from_iter((0..400).flat_map(|_| words[rng.usize(..words.len())].clone()));
        text.truncate(text.len() - rng.usize(..20));
        assert!(suffix_array(&text).unwrap() == naive_suffix_array(&text), "seed {seed}");
    }
}

#[test]
fn a_block_of_bzip2_size_is_sorted() {
    check(&mut Forward::new(), &samples::mix(900_000, 4));
}

#[test]
fn a_block_over_the_limit_is_refused() {
    // Zeroed memory that is never read costs nothing.
    let block = vec![0; (512 << 20) + 1];
    let errors = [
        suffix_array(&block).unwrap_err(),
        Forward::new().cyclic(&block, &mut Vec::new()).unwrap_err(),
        Forward::new().sentinel(&block, &mut Vec::new()).unwrap_err(),
    ];
    for error in errors {
        assert_eq!(error.kind(), bitpress_transform::ErrorKind::InvalidInput);
        assert_eq!(error.reason(), "cannot sort 536870913 bytes at once: the limit is 536870912");
    }
    assert!(wide_suffix_array(&block).unwrap_err().reason().contains("536870913 symbols"));
}

#[test]
fn texts_of_integers_sort_as_their_numbers_do() {
    for (name, bytes) in [0, 1, 2, 9, 3000].into_iter().flat_map(samples::all) {
        // Small numbers are sorted as they are, and large ones by their rank.
        for factor in [1, 9, u64::MAX / 255] {
            let text: Vec<u64> = bytes.iter().map(|&byte| u64::from(byte) * factor).collect();
            assert!(wide_suffix_array(&text).unwrap() == naive_suffix_array(&text), "{name}");
        }
    }
    assert_eq!(wide_suffix_array(&['я', 'a', 'я']).unwrap(), [1, 2, 0]);
}
