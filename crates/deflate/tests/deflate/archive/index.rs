//! Making and reading an index, and decoding with one.

use std::io::{Cursor, Read, Seek, SeekFrom};

use bitpress_deflate::archive::{DecodeOptions, Decoder, Index, Indexer, SeekDecoder};
use bitpress_deflate::{Codec, ErrorKind, Level, WithOptions, gzip};
use bitpress_samples::{noise, text};
use bitpress_stream::contract::{drained, read_all, run};

use super::{MIB, SAMPLES, sample, threads};

fn decoder(index: &Index) -> Decoder {
    Decoder::with_options(threads(3)).with_index(index.clone())
}

#[test]
fn an_index_takes_under_one_percent_and_depends_only_on_the_file() {
    for sample in SAMPLES.iter() {
        let (name, bytes) = (sample.name, sample.index.to_bytes().unwrap());
        assert!(bytes.len() < (sample.packed.len() / 100).max(50), "{name}: {}", bytes.len());
        assert_eq!(sample.index.plain_len(), sample.plain.len() as u64);
        assert_eq!(sample.index.trailing().map(|it| it.byte_len), (name == "mixed").then_some(4));
        let (again, end) = run(&mut Indexer::new(), &sample.packed, 1237, 100);
        assert!(again == bytes && end == Ok(sample.packed.len()), "{name}");
        assert_eq!(Index::open(Cursor::new(bytes)).unwrap(), sample.index);
    }
}

#[test]
fn a_cut_or_damaged_file_gets_no_index() {
    let build = |packed: &[u8]| Index::build(packed, DecodeOptions::default()).unwrap_err().kind();
    let (packed, bgzf) = (&sample("dynamic").packed, &sample("bgzf").packed);
    for cut in
        [&packed[..0], &packed[..8192], &packed[..packed.len() - 1], &bgzf[..bgzf.len() - 28]]
    {
        assert_eq!(build(cut), std::io::ErrorKind::UnexpectedEof);
    }
    let wrong_crc = [&packed[..packed.len() - 8], &[0; 8]].concat();
    assert_eq!(build(&wrong_crc), std::io::ErrorKind::InvalidData);
}

#[test]
fn any_damage_to_an_index_is_noticed() {
    let bytes = sample("dynamic").index.to_bytes().unwrap();
    for at in (0..bytes.len()).filter(|at| at % 50 == 0 || *at < 9 || bytes.len() - at < 120) {
        let mut damaged = bytes.clone();
        damaged[at] ^= 1 << (at % 8);
        for bytes in [&damaged, &bytes[..at]] {
            assert_eq!(Index::from_bytes(bytes).unwrap_err().kind(), ErrorKind::InvalidData);
        }
    }
    let later = [b"BGI\x1a\x02", &bytes[5..]].concat();
    assert!(Index::from_bytes(&later).unwrap_err().reason().contains("version 2"));
}

#[test]
fn threads_with_an_index_give_the_whole() {
    for sample in SAMPLES.iter() {
        let mut decoder = decoder(&sample.index);
        let (plain, end) = run(&mut decoder, &sample.packed, 100_000, 300_000);
        assert!(plain == sample.plain && end == Ok(sample.packed.len()), "{}", sample.name);
        assert_eq!(decoder.trailing(), sample.index.trailing());
        let mut ordinary = gzip::Decoder::default();
        run(&mut ordinary, &sample.packed, MIB, MIB).1.unwrap();
        assert_eq!(decoder.member_count(), ordinary.member_count());
        assert_eq!(decoder.header(), ordinary.headers().first());
    }
}

#[test]
fn the_threads_decode_all_of_a_sound_file() {
    for (name, has_index) in [("dynamic", true), ("one block", true), ("bgzf", false)] {
        let sample = sample(name);
        let serial_len = |thread_count| {
            let decoder = Decoder::with_options(threads(thread_count));
            let index = has_index.then(|| sample.index.clone());
            let mut decoder = index.into_iter().fold(decoder, Decoder::with_index);
            run(&mut decoder, &sample.packed, usize::MAX, MIB).1.unwrap();
            decoder.serial_len()
        };
        assert_eq!([1, 2].map(serial_len), [sample.packed.len() as u64, 0], "{name}");
    }
}

#[test]
fn a_drain_gives_all_that_has_come() {
    let sample = sample("one block");
    let front = &sample.packed[..sample.packed.len() * 9 / 10];
    let expected = drained(&mut gzip::Decoder::default(), front, usize::MAX);
    assert!(drained(&mut decoder(&sample.index), front, 1_700_000) == expected);
}

#[test]
fn an_index_changes_no_verdict() {
    let sample = sample("stored");
    let len = sample.packed.len();
    // Damage to stored bytes shows only in the member's CRC.
    let mut files = vec![sample.packed[..len - 1].to_vec(), sample.packed[..len / 2].to_vec()];
    for at in [100, len / 2, len - 6] {
        files.push(sample.packed.clone());
        files.last_mut().unwrap()[at] ^= 1;
    }
    files.push(gzip::compress(&text(7 * MIB, 9), Level::NONE));
    for file in files {
        let expected = run(&mut gzip::Decoder::default(), &file, usize::MAX, MIB);
        assert!(run(&mut decoder(&sample.index), &file, 70_000, MIB) == expected);
    }
}

#[test]
fn a_change_before_a_range_is_noticed_though_the_length_stays() {
    let member = |plain: &[u8]| gzip::compress(plain, Level::NONE);
    let named = |name: &str, plain: &[u8]| {
        let header = gzip::Header::default().with_name(name).unwrap();
        gzip::compress(plain, gzip::Options::from(Level::NONE).header(header))
    };
    let file = |middle| [member(&noise(20_000, 1)), middle, member(&noise(3 * MIB, 2))].concat();
    let (old, new) = (file(named("ab", &[0; 9000])), file(named("a", &[0; 9001])));
    assert_eq!(old.len(), new.len());
    let index = Index::build(&old[..], DecodeOptions::default()).unwrap();
    for file in [new, [&old[..], &[0]].concat()] {
        let mut reader = SeekDecoder::new(Cursor::new(&file[..]));
        assert!(reader.set_index(index.clone()).unwrap_err().to_string().contains("stale"));
        assert!(read_all(reader).0 == gzip::decompress(&file).unwrap());
    }
}

#[test]
fn no_byte_comes_from_a_span_that_has_changed() {
    let sample = sample("stored");
    let mut file = sample.packed.clone();
    file[3 * MIB] ^= 1;
    for options in [threads(1), threads(3)] {
        let mut reader = SeekDecoder::with_options(Cursor::new(&file[..]), options);
        reader.set_index(sample.index.clone()).unwrap();
        let (plain, end) = read_all(&mut reader);
        assert!(sample.plain.starts_with(&plain) && end.unwrap_err().contains("stale"));
        reader.seek(SeekFrom::Start(5 << 20)).unwrap();
        assert!(read_all(reader.take(99)) == (sample.plain[5 * MIB..][..99].into(), Ok(())));
    }
}
