//! Ranges, with and without an index.

use std::cell::Cell;
use std::io::{self, Cursor, Read, Seek, SeekFrom, Write};

use bitpress_deflate::archive::{Index, SeekDecoder, Split};
use bitpress_stream::contract::read_all;

use super::{Counted, MIB, SAMPLES, sample, threads};

fn range(reader: &mut (impl Read + Seek), start: usize, len: usize) -> Vec<u8> {
    reader.seek(SeekFrom::Start(start as u64)).unwrap();
    let (plain, end) = read_all(reader.take(len as u64));
    end.map(|()| plain).unwrap()
}

#[test]
fn any_range_has_the_right_bytes_in_any_order() {
    for sample in SAMPLES.iter() {
        for (has_index, thread_count) in [(false, 1), (false, 3), (true, 1), (true, 3)] {
            let source = Cursor::new(&sample.packed[..]);
            let mut reader = SeekDecoder::with_options(source, threads(thread_count));
            if has_index {
                reader.set_index(sample.index.clone()).unwrap();
            }
            let len = sample.plain.len();
            let ranges =
                [(0, 9), (60, 9), (59, 300_000), (30, 1), (99, MIB), (10, 5 * MIB), (101, 9)];
            for (percent, wanted_len) in ranges {
                let start = len * percent / 100;
                let expected = &sample.plain[start.min(len)..(start + wanted_len).min(len)];
                assert!(
                    range(&mut reader, start, wanted_len) == expected,
                    "{} {percent}",
                    sample.name
                );
            }
            assert_eq!(reader.seek(SeekFrom::End(0)).unwrap(), len as u64);
            assert_eq!(reader.trailing(), sample.index.trailing());
            assert!(reader.seek(SeekFrom::Current(-(len as i64) - 1)).is_err());
        }
    }
}

#[test]
fn a_range_reads_little_of_the_file() {
    for (name, has_index) in
        [("dynamic", true), ("one block", true), ("stored", true), ("bgzf", false)]
    {
        let (sample, read_len) = (sample(name), Cell::new(0));
        let source = Counted(Cursor::new(&sample.packed[..]), &read_len);
        let mut reader = SeekDecoder::with_options(source, threads(4));
        if has_index {
            reader.set_index(sample.index.clone()).unwrap();
        }
        let start = sample.plain.len() * 7 / 10;
        assert!(range(&mut reader, start, 999) == sample.plain[start..][..999]);
        assert!(read_len.get() < sample.packed.len() / 2, "{name}: {read_len:?}");
    }
}

#[test]
fn threads_read_the_headers_of_bgzf_from_a_shared_file() {
    // BGZF that is stored inside BGZF has false headers, and here some ordinary gzip follows it.
    let stored = |plain: &[u8]| crate::bgzf::compress(plain, bitpress_deflate::Level::NONE);
    let (inner, last) = (&sample("bgzf").packed, sample("one block"));
    let parts = [&last.plain.repeat(3)[..], &inner.repeat(10 * MIB / inner.len()), &last.plain];
    let plain = parts.concat();
    let packed = [stored(parts[0]), stored(parts[1]), last.packed.clone()].concat();
    let mut file = tempfile::tempfile().unwrap();
    file.write_all(&packed).unwrap();
    let cost = |thread_count, is_shared, start: usize| {
        let read_len = Cell::new(0);
        let source = Counted(Cursor::new(&packed[..]), &read_len);
        let mut reader = SeekDecoder::with_options(source, threads(thread_count));
        if is_shared {
            reader.share_file(file.try_clone().unwrap());
        }
        assert!(range(&mut reader, start, 999) == plain[start..][..999]);
        let cost = read_len.get();
        assert!(range(&mut reader, start / 2, 999) == plain[start / 2..][..999]);
        cost
    };
    for (thread_count, start) in [(1, 30 * MIB), (3, 30 * MIB), (3, plain.len() - 6 * MIB)] {
        let [alone, shared] = [false, true].map(|is_shared| cost(thread_count, is_shared, start));
        // It would have read 512 bytes at each of some 200 members.
        assert_eq!(shared + 100_000 < alone, cfg!(unix), "{shared} against {alone}");
    }
    assert_eq!((&file).stream_position().unwrap(), packed.len() as u64);
}

#[test]
fn going_back_does_not_start_from_the_front() {
    let (sample, read_len) = (sample("one block"), Cell::new(0));
    let mut reader = SeekDecoder::new(Counted(Cursor::new(&sample.packed[..]), &read_len));
    assert!(read_all(&mut reader).0 == sample.plain);
    read_len.set(0);
    assert!(range(&mut reader, 5 * MIB, 999) == sample.plain[5 * MIB..][..999]);
    assert!(read_len.get() < sample.packed.len() / 2);
}

#[test]
fn no_byte_of_a_damaged_member_of_bgzf_is_given_out() {
    let plain = bitpress_samples::noise(MIB, 1);
    let mut packed = crate::bgzf::compress(&plain, bitpress_deflate::Level::NONE);
    let start = crate::bgzf::starts(&packed)[9];
    packed[start + 99] ^= 1;
    for options in [threads(1), threads(3)] {
        let mut reader = SeekDecoder::with_options(Cursor::new(&packed[..]), options);
        let split = Split::with_options(Cursor::new(&packed[..]), 0..u64::MAX, options);
        for (output, end) in [read_all(&mut reader), read_all(split)] {
            assert!(output == plain[..9 * 0xff00] && end.unwrap_err().contains("the CRC"));
        }
        assert!(reader.read(&mut [0]).is_err());
        assert!(range(&mut reader, 10 * 0xff00, 99) == plain[10 * 0xff00..][..99]);
    }
}

#[test]
fn a_range_that_reaches_a_cut_fails() {
    for (name, lost_len) in [("dynamic", 1), ("dynamic", 9999), ("bgzf", 28), ("bgzf", 9999)] {
        let sample = sample(name);
        let cut = &sample.packed[..sample.packed.len() - lost_len];
        let mut reader = SeekDecoder::with_options(Cursor::new(cut), threads(2));
        assert!(reader.set_index(sample.index.clone()).is_err());
        assert_eq!(reader.seek(SeekFrom::End(0)).unwrap_err().kind(), io::ErrorKind::UnexpectedEof);
        reader.seek(SeekFrom::Start(MIB as u64)).unwrap();
        let (plain, end) = read_all(reader);
        assert!(sample.plain[MIB..].starts_with(&plain) && end.unwrap_err().contains("input ends"));
    }
}

#[test]
fn every_reader_keeps_the_output_limit() {
    let sample = sample("bgzf");
    let (source, len) = (|| Cursor::new(&sample.packed[..]), sample.plain.len());
    for limit in [0, 1, 0xff00, 2 * MIB, len - 1, len] {
        let expected = if limit == len { Ok(()) } else { Err(io::ErrorKind::FileTooLarge) };
        let drain = |reader: &mut dyn Read| {
            let mut plain = Vec::new();
            let end = reader.read_to_end(&mut plain).map(drop);
            assert!(plain == sample.plain[..limit]);
            assert_eq!(reader.read(&mut [0]).is_ok(), end.is_ok(), "the error must repeat");
            end
        };
        let options = threads(2).max_output(limit as u64);
        let results = [
            Index::build(source(), options).map(drop),
            SeekDecoder::with_options(source(), options).seek(SeekFrom::End(0)).map(drop),
            drain(&mut SeekDecoder::with_options(source(), options)),
            drain(&mut Split::with_options(source(), 0..u64::MAX, options)),
        ];
        assert_eq!(results.map(|result| result.map_err(|error| error.kind())), [expected; 4]);
    }
}
