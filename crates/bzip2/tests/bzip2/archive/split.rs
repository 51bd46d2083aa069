use std::cell::Cell;
use std::io::{self, Read};
use std::ops::Range;

use bitpress_bzip2::archive::Split;
use bitpress_bzip2::{DecodeOptions, Level, compress};
use bitpress_samples::{Rng, letters, noise, text};

use super::{Repeated, Sample, any_damage, any_options, any_sample, each_case, file};

fn read(
    packed: &[u8],
    bytes: Range<u64>,
    lines: bool,
    options: DecodeOptions,
) -> io::Result<Vec<u8>> {
    let mut plain = Vec::new();
    let mut split = Split::with_options(file(packed), bytes, options).by_lines(lines);
    split.read_to_end(&mut plain).map(|_| plain)
}

/// Ranges of these lengths in turn, until they cover `packed`.
fn partition(packed: &[u8], lens: &[u64]) -> Vec<Range<u64>> {
    let ranges = lens.iter().chain(&[1]).cycle().scan(0, |end, len| {
        *end += len;
        Some(*end - len..*end)
    });
    ranges.take_while(|range| range.start <= packed.len() as u64).collect()
}

fn any_lens(rng: &mut Rng) -> Vec<u64> {
    let bound = rng.choice([5, 90, 900]).unwrap();
    (0..rng.u8(1..9)).map(|_| rng.u64(..bound)).collect()
}

fn failing_splits(packed: &[u8], lens: &[u64], options: DecodeOptions) -> Vec<Range<u64>> {
    let fails = |bytes: &Range<u64>| read(packed, bytes.clone(), false, options).is_err();
    partition(packed, lens).into_iter().filter(fails).collect()
}

#[test]
fn each_split_is_the_blocks_whose_markers_start_in_it() {
    each_case(150, |rng| {
        let (sample, lens, options) = (any_sample(rng), any_lens(rng), any_options(rng));
        for bytes in partition(&sample.packed, &lens) {
            let own = sample.blocks.iter().filter(|(bits, _)| bytes.contains(&(bits.start / 8)));
            let expected: Vec<u8> = own.flat_map(|(_, plain)| plain.clone()).collect();
            assert_eq!(read(&sample.packed, bytes, false, options).unwrap(), expected);
        }
    });
}

#[test]
fn each_line_comes_whole_from_one_split() {
    each_case(150, |rng| {
        let (sample, lens, options) = (any_sample(rng), any_lens(rng), any_options(rng));
        let (whole, mut joined) = (sample.plain(), Vec::new());
        for bytes in partition(&sample.packed, &lens) {
            joined.extend(read(&sample.packed, bytes, true, options).unwrap());
            assert!(joined.last().is_none_or(|&last| last == b'\n') || joined == whole);
        }
        assert_eq!(joined, whole);
    });
}

#[test]
fn a_damaged_block_fails_its_split_or_that_of_the_block_before() {
    each_case(150, |rng| {
        let bit_in = |rng: &mut Rng, len| {
            let end = if rng.bool() { 48 } else { len };
            rng.u64(..end)
        };
        let (sample, block, bit, packed) = any_damage(rng, bit_in);
        let (bits, lens, options) = (&sample.blocks[block].0, any_lens(rng), any_options(rng));
        let before = block.checked_sub(1).map_or(0, |before| sample.blocks[before].0.start);
        let blamed_byte = if bit < 48 { before } else { bits.start } / 8;
        let failing = failing_splits(&packed, &lens, options);
        assert!(failing.len() == 1 && failing[0].contains(&blamed_byte), "{failing:?}");
    });
}

#[test]
fn damaged_blocks_in_a_row_each_fail_their_own_split() {
    let sample = Sample::default().with_stream(9, &[text(99, 1), text(99, 2), text(99, 3)]);
    let starts: Vec<u64> = sample.blocks.iter().map(|(bits, _)| bits.start / 8).collect();
    let mut packed = sample.packed.clone();
    starts.iter().for_each(|&start| packed[start as usize + 8] ^= 1);
    let failing = failing_splits(&packed, &[1], DecodeOptions::default());
    assert_eq!(failing.iter().map(|bytes| bytes.start).collect::<Vec<_>>(), starts);
}

#[test]
fn junk_is_an_error_only_if_a_sound_block_follows() {
    let (stream, options) = (compress(b"text", Level::BEST), DecodeOptions::default());
    let junk = b"junk with markers: 1AY&SY1AY&SY and so on";
    let trailed = [&stream[..], junk].concat();
    for lens in [[1], [50], [999]] {
        assert_eq!(failing_splits(&trailed, &lens, options), []);
        let failing = failing_splits(&[&trailed[..], &stream].concat(), &lens, options);
        assert!(failing.len() == 1 && failing[0].contains(&4), "{failing:?}");
    }
    let mut split = Split::new(file(&trailed), 4..5);
    assert_eq!(io::read_to_string(&mut split).unwrap(), "text");
    assert_eq!(split.trailing().unwrap().byte_len, junk.len() as u64);
}

#[test]
fn every_cut_fails_a_split() {
    let sample = Sample::default().with_stream(9, &[text(30, 1), text(30, 2)]);
    for len in 0..sample.packed.len() {
        assert_ne!(failing_splits(&sample.packed[..len], &[7], DecodeOptions::default()), []);
    }
}

#[test]
fn a_line_may_fill_many_real_blocks() {
    let line = [letters(550_000, b"abcdefgh", 1), vec![b'\n']].concat();
    let packed = compress(&[b"first\n", &line[..], b"last"].concat(), Level::FAST);
    let options = DecodeOptions::default().threads(2);
    let splits = partition(&packed, &[50_000]).into_iter();
    let parts: Vec<_> = splits.map(|bytes| read(&packed, bytes, true, options).unwrap()).collect();
    let parts: Vec<_> = parts.into_iter().filter(|part| !part.is_empty()).collect();
    assert!(parts == [[b"first\n", &line[..]].concat(), b"last".to_vec()]);
}

#[test]
fn a_split_far_into_a_huge_file_reads_only_its_own_blocks() {
    let plain = noise(90_000, 1);
    let stream = compress(&plain, Level::FAST);
    let period = stream.len() as u64;
    for threads in [1, 8] {
        let (read_len, start) = (Cell::new(0), 100_000 * period - 50);
        let source = Repeated::new(&stream, 200_000, &read_len);
        let options = DecodeOptions::default().threads(threads);
        let mut output = Vec::new();
        let mut split = Split::with_options(source, start..start + 3 * period, options);
        split.read_to_end(&mut output).unwrap();
        assert!(output == plain.repeat(3));
        assert!(read_len.get() <= 3 * period + 50 + (64 << 10), "{read_len:?}");
    }
}
