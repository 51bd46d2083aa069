use std::cell::Cell;
use std::io;

use bitpress_bzip2::archive::{Index, SeekDecoder};
use bitpress_bzip2::{DecodeOptions, ErrorKind};
use bitpress_samples::{noise, text};

use super::seek::read_at;
use super::{Repeated, Sample, file};
use crate::craft::{Block, crc_of};

fn index_of(packed: &[u8]) -> Index {
    Index::build(packed, DecodeOptions::default()).unwrap()
}

fn number(value: u64) -> Vec<u8> {
    if value < 128 {
        vec![value as u8]
    } else {
        [vec![value as u8 | 128], number(value >> 7)].concat()
    }
}

/// The records of a sample that has one stream, as docs/archives.md has them.
fn records(sample: &Sample) -> Vec<u8> {
    let blocks = sample.blocks.iter().flat_map(|(bits, plain)| {
        let lengths = [number(bits.end - bits.start), number(plain.len() as u64)].concat();
        [&[0x0b], &lengths[..], &crc_of(plain).to_le_bytes()].concat()
    });
    [sample.levels[0]].into_iter().chain(blocks).chain([0]).collect()
}

fn sealed(records: &[u8]) -> Vec<u8> {
    let body = [b"BPI\x1a\x01", records].concat();
    [&body[..], &crc_of(&body).to_le_bytes()].concat()
}

#[track_caller]
fn assert_stale(old: &[u8], new: &[u8]) {
    let mut reader = SeekDecoder::new(file(new));
    let error = reader.set_index(index_of(old)).unwrap_err();
    assert_eq!(error.kind(), io::ErrorKind::InvalidData);
    assert!(error.to_string().contains("stale"), "{error}");
    let plain = bitpress_bzip2::decompress(new).unwrap();
    assert!(read_at(&mut reader, 3, u64::MAX).unwrap() == plain[3..]);
}

#[test]
fn the_file_is_laid_out_as_specified() {
    let sample = Sample::default().with_stream(3, &[text(300, 1), text(9, 2)]);
    let packed = [&sample.packed[..], b"junk"].concat();
    assert_eq!(index_of(&packed).to_bytes(), sealed(&[records(&sample), vec![0x0f, 4]].concat()));
}

#[test]
fn every_cut_and_every_flipped_bit_is_noticed() {
    let bytes = index_of(&Sample::default().with_stream(3, &[text(300, 1)]).packed).to_bytes();
    for bit in 0..bytes.len() * 8 {
        let mut damaged = bytes.clone();
        damaged[bit / 8] ^= 1 << (bit % 8);
        for damaged in [&damaged[..], &bytes[..bit / 8]] {
            assert_eq!(Index::from_bytes(damaged).unwrap_err().kind(), ErrorKind::InvalidData);
        }
    }
}

#[test]
fn impossible_records_are_refused_whatever_the_crc() {
    let huge = [&[0x0b][..], &number(1 << 62), &[1, 0, 0, 0, 0]].concat();
    assert!(Index::from_bytes(&sealed(&[9, 0, 0x0e, 0])).is_ok());
    for records in [
        &[0x0e, 0][..],
        &[9, 0x0e, 0],
        &[9, 9, 0, 0x0e, 0],
        &[0, 0x0e, 0],
        &[10, 0, 0x0e, 0],
        &[9, 0, 0x0e, 0, 0],
        &[9, 0, 0x0e],
        &[9, 0],
        &[9, 0x0b, 0, 1, 0, 0, 0, 0, 0, 0x0e, 0],
        &[&[9], &huge.repeat(9)[..], &[0, 0x0e, 0]].concat(),
    ] {
        assert!(Index::from_bytes(&sealed(records)).is_err(), "{records:?}");
    }
}

/// The last block is the same and in the same place, and its bytes have other offsets.
#[test]
fn an_earlier_block_that_changes_and_keeps_its_size_is_noticed() {
    let (short, long, last) = (b"aaaab".to_vec(), b"aaaaaaab".to_vec(), text(99, 1));
    let [short, long] = [short, long].map(|plain| [&b"\0\x03"[..], &plain].concat());
    assert_eq!(Block::of(&short).bit_len(), Block::of(&long).bit_len());
    let one_stream = |first: &[u8], others| {
        let plains = [vec![last.clone(), first.to_vec()], vec![last.clone(); others]].concat();
        Sample::default().with_stream(9, &plains).packed
    };
    assert_stale(&one_stream(&short, 1), &one_stream(&long, 1));
    // So many blocks are only sampled, and the changed one is not among those.
    assert_stale(&one_stream(&short, 600), &one_stream(&long, 600));

    let [short, long, last] =
        [short, long, last].map(|plain| Sample::default().with_stream(9, &[plain]).packed);
    let old = [&short[..], &last, &long].concat();
    assert_stale(&old, &[&long[..], &last, &long].concat());
    assert_stale(&old, &[&long[..], &last, &short].concat());
}

#[test]
fn a_stream_that_is_added_is_noticed_also_in_place_of_padding() {
    let stream = Sample::default().with_stream(9, &[text(99, 1)]).packed;
    assert_stale(&stream, &stream.repeat(2));
    assert_stale(&[stream.clone(), vec![0; stream.len()]].concat(), &stream.repeat(2));
}

#[test]
fn a_block_that_differs_from_its_record_is_never_given() {
    let sample = Sample::default().with_stream(9, &[text(99, 1)]);
    let mut records = [records(&sample), vec![0x0e, 0]].concat();
    *records.iter_mut().find(|byte| **byte == 99).unwrap() = 98;
    let mut reader = SeekDecoder::new(file(&sample.packed));
    reader.set_index(Index::from_bytes(&sealed(&records)).unwrap()).unwrap();
    for _ in 0..2 {
        assert!(read_at(&mut reader, 0, 9).unwrap_err().to_string().contains("stale"));
    }
}

#[test]
fn offsets_pass_four_gibibytes() {
    let (plain, copies) = (noise(200_000, 1), 25_000);
    let sample = Sample::default().with_stream(9, std::slice::from_ref(&plain));
    let index = sealed(&[records(&sample).repeat(copies), vec![0x0e, 0]].concat());
    let read_len = Cell::new(0);
    let mut reader = SeekDecoder::new(Repeated::new(&sample.packed, copies as u64, &read_len));
    reader.set_index(Index::from_bytes(&index).unwrap()).unwrap();
    assert_eq!(read_at(&mut reader, 4_999_999_000, 2000).unwrap(), plain[199_000..]);
}

#[test]
fn the_encoder_makes_the_index_that_decoding_would() {
    use std::io::Write;

    use bitpress_bzip2::{Level, Options, write};

    let plain = [bitpress_samples::runs(400_000, 1), bitpress_samples::text(250_000, 2)].concat();
    for (len, threads, keeps_stream) in [(0, 1, false), (650_000, 1, true), (650_000, 3, false)] {
        let options = Options::from(Level::FAST).threads(threads).flush_ends_block(keeps_stream);
        let mut writer = write::Encoder::with_options(Vec::new(), options.build_index(true));
        for piece in plain[..len].chunks(390_000) {
            writer.write_all(piece).unwrap();
            writer.sync_flush().unwrap();
        }
        assert_eq!(writer.codec().index(), None);
        writer.try_finish().unwrap();
        let built = Index::build(&writer.get_ref()[..], DecodeOptions::default()).unwrap();
        assert_eq!(writer.codec().index(), Some(&built));
    }
}
