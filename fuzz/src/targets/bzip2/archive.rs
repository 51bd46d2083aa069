//! Seeking, splitting, recovering and indexing, in files whose every block is known.

use std::io::{Read, Seek, SeekFrom};
use std::ops::Range;

use bitpress_bzip2::archive::{Index, Recovery, SeekDecoder, Split, survey};
use bitpress_bzip2::{DecodeOptions, Decoder, WithOptions, decompress};
use bitpress_samples::letters;
use bitpress_stream::process_all;

use super::any_mode;
use super::craft::{self, Block};
use crate::case::Case;
use crate::source::{Source, read_all, source};
use crate::{damage, plain, record};

/// The map of a block that uses just these bytes spells a block's marker.
const MARKER_BYTES: &[u8] = b"\"#')/1347:=>ACFGIKLO";

#[derive(Default)]
struct Archive {
    packed: Vec<u8>,
    plain: Vec<u8>,
    /// Each block's place in `packed`, and in `plain`.
    blocks: Vec<(Range<usize>, Range<usize>)>,
}

impl Archive {
    fn new(case: &mut Case) -> Self {
        let mut archive = Self::default();
        let max_len = if case.affords(30) { 70_000 } else { 600 };
        for _ in 0..1 + case.size(4) {
            let (mut blocks, mut bit_offset) = (Vec::new(), 8 * archive.packed.len() + 32);
            for _ in 0..case.size(12) {
                let (content, start) = (Self::content(case, max_len), archive.plain.len());
                let block = Block::of(&content);
                let end_bit = bit_offset + block.bit_len() as usize;
                archive.plain.extend(content);
                archive
                    .blocks
                    .push((bit_offset / 8..end_bit.div_ceil(8), start..archive.plain.len()));
                blocks.push(block);
                bit_offset = end_bit;
            }
            archive.packed.extend(craft::stream(case.u8(1..=9), &blocks));
        }
        if case.one_in(6) {
            archive.packed.extend([vec![0], damage::junk(case)].concat());
        }
        archive
    }

    fn content(case: &mut Case, max_len: usize) -> Vec<u8> {
        let len = 1 + case.size(max_len);
        match case.u8(..4) {
            0 => MARKER_BYTES.repeat(len.div_ceil(MARKER_BYTES.len())),
            1 => plain::of_len(case, len),
            _ => letters(len, b"\nabcdefg", case.u64(..)),
        }
    }
}

fn options(case: &mut Case) -> DecodeOptions {
    any_mode(case, DecodeOptions::default())
}

/// Of any bytes, whatever the readers give agrees with the ordinary decoder.
pub fn any_bytes(case: &mut Case) {
    let packed = case.coded(|case| {
        let packed = Archive::new(&mut case.fork()).packed;
        damage::mangled(case, packed)
    });
    record::input(&packed, "seeks, splits and recovery");
    let max_output = case.max_output();
    let limited = |case: &mut Case| options(case).max_output(max_output);
    let whole = process_all(&mut Decoder::with_options(limited(case)), &packed);
    let recovered = read_all(Recovery::with_options(source(case, &packed), limited(case)));
    let cut = case.u64(..=packed.len() as u64);
    let splits = [0..cut, cut..u64::MAX]
        .map(|range| read_all(Split::with_options(source(case, &packed), range, limited(case))));
    let mut reader = SeekDecoder::with_options(source(case, &packed), limited(case));
    let Ok(plain) = whole else {
        reader.seek(SeekFrom::Start(case.size(max_output as usize) as u64)).unwrap();
        return record::verdict(&read_all(reader.take(1000)));
    };
    check_seeks(case, &mut reader, &plain, true);
    // What follows the last stream may hold blocks, which only a scan finds.
    assert!(recovered.iter().all(|bytes| bytes.starts_with(&plain)), "a sound block is lost");
    if let [Ok(front), Ok(back)] = splits {
        assert!([front, back].concat().starts_with(&plain), "the splits give other bytes");
    }
}

pub fn parts(case: &mut Case) {
    let archive = Archive::new(&mut case.fork());
    let mut packed = archive.packed.clone();
    (0..case.pick(&[0, 0, 1, 1, 4])).for_each(|_| damage::overwrite(case, &mut packed));
    if case.one_in(8) {
        packed.truncate(case.usize(..packed.len()));
    }
    record::input(&packed, "seeks, splits and recovery");
    let whole = decompress(&packed);
    record::verdict(&whole);
    let is_sound = packed == archive.packed;
    assert!(!is_sound || whole.as_ref() == Ok(&archive.plain));

    let expected_len = whole.as_ref().ok().map(|plain| plain.len() as u64);
    let found = survey(source(case, &packed), options(case));
    assert_eq!(found.ok().map(|found| found.plain_len), expected_len);
    let index = Index::build(source(case, &packed), options(case)).ok();
    assert_eq!(index.as_ref().map(Index::plain_len), expected_len);

    let mut reader = SeekDecoder::with_options(source(case, &packed), options(case));
    if let Some(index) = index.filter(|_| case.bool()) {
        reader.set_index(Index::from_bytes(&index.to_bytes()).unwrap()).unwrap();
    }
    check_seeks(case, &mut reader, whole.as_ref().unwrap_or(&archive.plain), whole.is_ok());
    check_splits(case, &archive, &packed);
    check_recovery(case, &archive, &packed);
}

/// A read gives the right bytes or, in a damaged file, an error.
fn check_seeks(case: &mut Case, reader: &mut SeekDecoder<Source>, plain: &[u8], is_sound: bool) {
    for _ in 0..6 {
        let (start, len) = (case.usize(..plain.len() + 3), case.size(plain.len()));
        let from_end = is_sound && case.one_in(4);
        let target = match from_end {
            true => SeekFrom::End(start as i64 - plain.len() as i64),
            false => SeekFrom::Start(start as u64),
        };
        assert_eq!(reader.seek(target).unwrap(), start as u64);
        let expected = &plain[start.min(plain.len())..plain.len().min(start + len)];
        match read_all(reader.take(len as u64)) {
            Ok(bytes) => assert!(bytes == expected, "wrong bytes at {start}"),
            Err(error) => assert!(!is_sound, "at {start}: {error}"),
        }
    }
}

/// Together the splits give the whole or, in a damaged file, one of them fails.
fn check_splits(case: &mut Case, archive: &Archive, packed: &[u8]) {
    let mut cuts = vec![0, case.pick(&[packed.len().max(1) as u64, u64::MAX])];
    for _ in 0..case.size(8) {
        let block = archive.blocks.get(case.usize(..=2 * archive.blocks.len()));
        let anywhere = case.usize(..=packed.len());
        cuts.push(block.map_or(anywhere, |(bytes, _)| case.near(bytes.start)) as u64);
    }
    cuts.sort_unstable();
    let lines = case.bool();
    record::input(packed, ("splits, by lines or not", &cuts, lines));
    let mut saw_junk = false;
    let split = |ends: &[u64]| {
        let split = Split::with_options(source(case, packed), ends[0]..ends[1], options(case));
        let mut split = split.by_lines(lines);
        read_all(&mut split).inspect(|_| saw_junk |= split.trailing().is_some())
    };
    let splits: Vec<_> = cuts.windows(2).map(split).collect();
    match splits.into_iter().collect::<Result<Vec<_>, _>>() {
        Ok(splits) => {
            let joined = splits.concat();
            // A last stream that has lost its magic and all its blocks is just trailing bytes, and
            // a cut between two streams leaves no trace.
            let may_be_short = saw_junk || packed.len() < archive.packed.len();
            assert!(archive.plain.starts_with(&joined), "the splits give other bytes");
            assert!(joined.len() == archive.plain.len() || may_be_short, "a silent loss");
            assert!(decompress(packed).iter().all(|whole| *whole == joined), "a decoder differs");
            let mut inner = splits.iter().filter_map(|split| split.last()).rev().skip(1);
            assert!(!lines || inner.all(|&byte| byte == b'\n'), "a line is cut");
        }
        Err(error) => assert!(packed != archive.packed, "{error}"),
    }
}

/// The output is whole blocks in order, with all the unharmed ones among them.
fn check_recovery(case: &mut Case, archive: &Archive, packed: &[u8]) {
    let mut recovery = Recovery::with_options(source(case, packed), options(case));
    let recovered = read_all(&mut recovery).unwrap();
    // Blocks may be alike, so this follows every way of matching them.
    let mut ends = vec![0];
    for (bytes, plain) in archive.blocks.iter().cloned() {
        let is_harmed = packed.get(bytes.clone()) != Some(&archive.packed[bytes]);
        let content = &archive.plain[plain];
        let matches = ends.iter().filter(|&&end| recovered[end..].starts_with(content));
        let after: Vec<usize> = matches.map(|end| end + content.len()).collect();
        ends.retain(|_| is_harmed);
        ends.extend(after);
        ends.sort_unstable();
        ends.dedup();
    }
    assert!(ends.contains(&recovered.len()), "a sound block is lost, or a wrong one is given");
    let losses = recovery.take_losses();
    assert!(packed != archive.packed || losses.is_empty(), "{losses:?}");
    let ends_cleanly = decompress(packed).is_ok_and(|plain| plain == recovered);
    assert!(recovered == archive.plain || !losses.is_empty() || ends_cleanly, "a silent loss");
}

/// A forged index may give wrong bytes, but nothing worse.
pub fn forged_index(case: &mut Case) {
    let archive = Archive::new(&mut case.fork());
    let sound = Index::build(&archive.packed[..], DecodeOptions::default()).unwrap().to_bytes();
    let mut bytes = case.coded(|case| {
        let mut bytes = sound[..sound.len() - 4].to_vec();
        if case.bool() {
            damage::mangle(case, &mut bytes);
        } else {
            change_a_number(case, &mut bytes);
        }
        bytes
    });
    bytes.extend(craft::crc_of(&bytes).to_le_bytes());
    record::input(&bytes, "an index");
    let index = Index::from_bytes(&bytes);
    record::verdict(&index);
    let Ok(index) = index else { return };
    assert!(Index::from_bytes(&index.to_bytes()).as_ref() == Ok(&index));

    let claimed_len = index.plain_len();
    let mut reader = SeekDecoder::with_options(source(case, &archive.packed), options(case));
    if reader.set_index(index).is_err() || bytes == sound {
        return check_seeks(case, &mut reader, &archive.plain, true);
    }
    for _ in 0..8 {
        let start = if case.one_in(8) { case.wild() } else { case.u64(..=claimed_len) };
        reader.seek(SeekFrom::Start(start)).unwrap();
        let read = read_all(reader.by_ref().take(case.size(1 << 20) as u64));
        assert!(read.unwrap_or_default().len() <= archive.plain.len());
    }
}

/// Replaces one of the lengths in a block's record, or in what looks like one.
fn change_a_number(case: &mut Case, bytes: &mut Vec<u8>) {
    const BLOCK: u8 = 0x0b;
    let number_end = |start: usize| (start..bytes.len()).find(|&at| bytes[at] < 0x80);
    let firsts = (1..bytes.len()).filter(|&at| bytes[at - 1] == BLOCK);
    let starts = firsts.flat_map(|start| [Some(start), number_end(start).map(|end| end + 1)]);
    let places: Vec<_> = starts.flatten().filter_map(|at| Some(at..=number_end(at)?)).collect();
    if places.is_empty() {
        return;
    }
    let place = case.pick(&places);
    let old = bytes[place.clone()].iter().rfold(0, |sum, byte| sum << 7 | u64::from(byte & 0x7f));
    let new = damage::other_number(case, old);
    let digit_count = new.max(1).ilog2() / 7 + 1;
    let digit = |at| (new >> (7 * at)) as u8 & 0x7f | u8::from(at + 1 < digit_count) << 7;
    bytes.splice(place, (0..digit_count).map(digit));
}
