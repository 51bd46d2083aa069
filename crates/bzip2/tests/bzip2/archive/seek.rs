use std::cell::Cell;
use std::io::{self, Cursor, Read, Seek, SeekFrom};

use bitpress_bzip2::archive::{Index, SeekDecoder};
use bitpress_bzip2::{DecodeOptions, Level, compress};
use bitpress_samples::{noise, text};
use bitpress_stream::contract::Stalling;

use super::{Repeated, Sample, any_options, any_sample, each_case, file};

pub fn read_at(reader: &mut (impl Read + Seek), start: u64, len: u64) -> io::Result<Vec<u8>> {
    reader.seek(SeekFrom::Start(start))?;
    let mut bytes = Vec::new();
    reader.take(len).read_to_end(&mut bytes).map(|_| bytes)
}

#[test]
fn random_ranges_match() {
    each_case(200, |rng| {
        let (sample, options) = (any_sample(rng), any_options(rng));
        let index = Index::build(&sample.packed[..], options).unwrap();
        let mut reader = SeekDecoder::with_options(file(&sample.packed), options);
        if rng.bool() {
            reader.set_index(Index::from_bytes(&index.to_bytes()).unwrap()).unwrap();
        }
        let mut model = Cursor::new(sample.plain());
        for _ in 0..rng.u8(1..8) {
            let (start, len) = (rng.u64(..900), rng.u64(..300));
            let expected = read_at(&mut model, start, len).unwrap();
            assert_eq!(read_at(&mut reader, start, len).unwrap(), expected);
        }
        for target in [SeekFrom::Current(-3), SeekFrom::End(-40), SeekFrom::End(9)] {
            assert_eq!(reader.seek(target).ok(), model.seek(target).ok());
        }
        assert_eq!(reader.index().unwrap(), &index);
    });
}

#[test]
fn an_indexed_range_reads_little_and_a_long_one_is_whole() {
    let plain = noise(1_500_000, 1);
    let packed = compress(&plain, Level::FAST);
    let options = DecodeOptions::default().threads(4);
    let read_len = Cell::new(0);
    let mut reader = SeekDecoder::with_options(Repeated::new(&packed, 1, &read_len), options);
    reader.set_index(Index::build(&packed[..], options).unwrap()).unwrap();
    read_len.set(0);
    assert_eq!(read_at(&mut reader, 730_000, 1000).unwrap(), plain[730_000..731_000]);
    assert!(read_len.get() <= 2 << 16, "{read_len:?} bytes were read for one block");
    assert!(read_at(&mut reader, 5, u64::MAX).unwrap() == plain[5..]);
}

#[test]
fn a_block_that_is_kept_with_its_runs_coded_is_sought_both_ways() {
    let plain: Vec<u8> = (0..3_000_000).map(|at| (at / 1000) as u8).collect();
    let packed = compress(&plain, Level::BEST);
    let mut reader = SeekDecoder::new(file(&packed));
    for start in [2_500_990, 999, 1500, 2_999_980] {
        assert_eq!(read_at(&mut reader, start as u64, 20).unwrap(), plain[start..start + 20]);
    }
}

#[test]
fn damage_is_an_error_only_for_reads_that_need_the_block() {
    let sample = Sample::default().with_stream(9, &[text(100, 1), text(100, 2), text(100, 3)]);
    let index = Index::build(&sample.packed[..], DecodeOptions::default()).unwrap();
    let damaged = sample.flipped(sample.blocks[1].0.end - 200);
    let mut reader = SeekDecoder::new(file(&damaged));
    for _ in 0..2 {
        assert_eq!(read_at(&mut reader, 250, 9).unwrap_err().kind(), io::ErrorKind::InvalidData);
        assert_eq!(read_at(&mut reader, 0, 100).unwrap(), text(100, 1));
    }
    reader.set_index(index).unwrap();
    assert!(read_at(&mut reader, 150, 9).is_err());
    assert_eq!(read_at(&mut reader, 200, 999).unwrap(), text(100, 3));
}

#[test]
fn a_read_can_be_repeated_after_the_source_has_failed() {
    let sample = Sample::default().with_stream(9, &[text(500, 1), text(500, 2)]);
    let options = DecodeOptions::default().threads(2);
    let source = Stalling::new(&sample.packed, 99, || io::ErrorKind::TimedOut.into());
    let (mut reader, mut plain) = (SeekDecoder::with_options(source, options), Vec::new());
    while let Err(error) = reader.read_to_end(&mut plain) {
        assert_eq!(error.kind(), io::ErrorKind::TimedOut);
    }
    assert_eq!(plain, sample.plain());
}
