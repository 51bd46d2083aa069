//! Splits: together they give the whole, or one of them fails.

use std::io::{Cursor, ErrorKind, Read};

use bitpress_deflate::archive::{Index, Split};
use bitpress_deflate::{Level, gzip};
use bitpress_samples::{noise, text};
use bitpress_stream::contract::read_all;

use super::{SAMPLES, sample, threads};
use crate::bgzf;

/// The splits of `packed` at `cuts`, on one and on three threads in turn.
fn splits(
    packed: &[u8],
    index: Option<&Index>,
    cuts: impl IntoIterator<Item = usize>,
    delimiter: &[u8],
) -> Result<Vec<Vec<u8>>, String> {
    let mut ends = Vec::from_iter(cuts.into_iter().chain([0, packed.len()]).map(|at| at as u64));
    ends.sort_unstable();
    let read = |(number, ends): (usize, &[u64])| {
        let split =
            Split::with_options(Cursor::new(packed), ends[0]..ends[1], threads(number % 2 * 2 + 1));
        let mut split = split.by_delimiter(delimiter);
        index
            .map_or(Ok(()), |index| split.set_index(index.clone()))
            .map_err(|it| it.to_string())?;
        let (plain, end) = read_all(split);
        end.map(|()| plain)
    };
    ends.windows(2).enumerate().map(read).collect()
}

fn evenly(packed: &[u8], count: usize) -> impl Iterator<Item = usize> {
    (1..count).map(move |number| packed.len() * number / count)
}

#[test]
fn the_splits_of_an_indexed_file_give_the_whole() {
    for sample in SAMPLES.iter() {
        for (count, delimiter) in [(2, &b""[..]), (13, b""), (7, b"\n")] {
            let cuts = evenly(&sample.packed, count).chain([1, 4096, 4097]);
            let parts = splits(&sample.packed, Some(&sample.index), cuts, delimiter).unwrap();
            assert!(parts.concat() == sample.plain, "{} in {count}", sample.name);
            let parts = Vec::from_iter(parts.iter().filter(|part| !part.is_empty()));
            assert!(parts.iter().rev().skip(1).all(|part| part.ends_with(delimiter)));
            if count == 13 && !matches!(sample.name, "repeats" | "empty") {
                assert!(parts.len() > 1, "{} was not shared out", sample.name);
            }
        }
    }
}

#[test]
fn bgzf_is_cut_at_its_members_with_or_without_an_index() {
    let sample = sample("bgzf");
    let starts = bgzf::starts(&sample.packed);
    let cuts = || starts.iter().step_by(5).flat_map(|&at| [at, at + 1, at + 9000]);
    for delimiter in [&b""[..], b"\n", b"e "] {
        let parts = splits(&sample.packed, None, cuts(), delimiter).unwrap();
        assert!(parts.concat() == sample.plain);
        assert!(parts == splits(&sample.packed, Some(&sample.index), cuts(), delimiter).unwrap());
    }
    let own = splits(&sample.packed, None, [starts[7], starts[7] + 1], b"").unwrap().remove(1);
    assert!(own == sample.plain[7 * 0xff00..8 * 0xff00]);
}

#[test]
fn members_inside_members_mislead_no_split() {
    let pieces = text(300_000, 1);
    let inner = Vec::from_iter(pieces.chunks(700).flat_map(|it| bgzf::compress(it, Level::NONE)));
    let packed = bgzf::compress(&inner, Level::NONE);
    let cuts = evenly(&packed, 60).chain([packed.len() - 400, packed.len() - 20]);
    assert!(splits(&packed, None, cuts, b"").unwrap().concat() == inner);
}

#[test]
fn other_files_need_an_index() {
    let sample = sample("dynamic");
    for bytes in [0..9, 9..u64::MAX] {
        let error = Split::new(Cursor::new(&sample.packed[..]), bytes).read(&mut [0]).unwrap_err();
        assert!(error.kind() == ErrorKind::InvalidInput && error.to_string().contains("index"));
    }
    assert!(splits(b"BZh9", None, [], b"").unwrap_err().contains("not start with a gzip header"));
    let stale = splits(&sample.packed[1..], Some(&sample.index), [], b"");
    assert!(stale.unwrap_err().contains("stale"));
}

#[test]
fn whatever_is_wrong_with_bgzf_fails_a_split() {
    let sound = bgzf::compress(&noise(400_000, 2), Level::FAST);
    let (starts, ordinary) = (bgzf::starts(&sound), gzip::compress(b"ordinary", Level::FAST));
    let (middle, end_block) = (starts[3], *starts.last().unwrap());
    let with = |bytes: &[u8]| [&sound[..middle], bytes, &sound[middle..]].concat();
    let flipped = |at: usize| [&sound[..at], &[sound[at] ^ 2], &sound[at + 1..]].concat();
    for (file, words) in [
        (sound[..middle].to_vec(), "without BGZF's end block"),
        ([&sound[..middle], &[0; 99]].concat(), "without BGZF's end block"),
        (sound[..middle + 5].to_vec(), "ends inside a header"),
        (sound[..end_block - 1].to_vec(), "ends inside a trailer"),
        (with(&ordinary), "only with an index"),
        (with(&[0; 9]), "only with an index"),
        (with(b"junk"), "junk lies before the block"),
        (flipped(middle), "junk lies before the block"),
        (flipped(middle + 16), "ends elsewhere than its header says"),
        (flipped(middle + 999), "the CRC"),
    ] {
        for cuts in [&[][..], &[middle], &[1, middle + 1], &[middle - 1, middle + 20_000]] {
            let cuts = cuts.iter().copied().filter(|&at| at <= file.len());
            let error = splits(&file, None, cuts, b"").map(drop).unwrap_err();
            assert!(error.contains(words), "{error}, not {words}");
        }
    }
}

#[test]
fn junk_at_the_end_is_reported_by_one_split() {
    let sound = bgzf::compress(&text(99_000, 3), Level::FAST);
    let file = [&sound[..], &noise(200_000, 4)].concat();
    let trailing = |bytes| {
        let mut split = Split::new(Cursor::new(&file[..]), bytes);
        read_all(&mut split).1.unwrap();
        split.trailing().map(|trailing| trailing.byte_len)
    };
    let end = sound.len() as u64;
    assert_eq!([0..9, 9..end, end..u64::MAX].map(trailing), [None, Some(200_000), None]);
}
