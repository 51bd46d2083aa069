//! Zip archives of one file: ours, and those of other writers.

use std::fs;
use std::path::{Path, PathBuf};

use bitpress_formats::{Codec, Error, ErrorKind, Format, Options, process_all};
use bitpress_samples::{noise, text};
use bitpress_stream::contract::{Contract, run};

fn zip() -> Format {
    Format::named("zip").unwrap()
}

fn packed(method: &str, plain: &[u8]) -> Vec<u8> {
    let mut encoder = zip().encoder(&Options::default().set("method", method)).unwrap();
    process_all(&mut encoder, plain).unwrap()
}

/// Decodes `packed` whole and a byte at a time, which must come to the same.
fn decode(packed: &[u8]) -> Result<Vec<u8>, Error> {
    let mut decoder = zip().decoder(&Options::default()).unwrap();
    let whole = run(&mut decoder, packed, usize::MAX, 1 << 16);
    decoder.reset();
    assert!(run(&mut decoder, packed, 1, 100) == whole, "chunking changes the result");
    whole.1.map(|_| whole.0)
}

fn fixture(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../../fixtures").join(name)
}

fn by_others(name: &str) -> Vec<u8> {
    fs::read(fixture("zip-by-others").join(name)).unwrap()
}

#[test]
fn every_method_keeps_the_contract() {
    for (method, threads) in
        [("deflate", 1), ("deflate", 3), ("bzip2", 1), ("bzip2", 3), ("stored", 1)]
    {
        let options = Options::default().threads(threads);
        let contract = Contract {
            encoder: &|| zip().encoder(&options.clone().set("method", method)).unwrap(),
            decoder: &|limit| Box::new(zip().decoder(&options.clone().max_output(limit)).unwrap()),
            notices_cuts: true,
            notices_damage: true,
            concatenates: false,
            flushes: method == "deflate",
        };
        for plain in [Vec::new(), text(3000, 1)] {
            contract.check(&plain);
        }
    }
}

#[test]
fn archives_of_other_writers_open() {
    let plain = fs::read(fixture("inputs/prose.txt")).unwrap();
    let paths = fs::read_dir(fixture("zip-by-others")).unwrap().map(|entry| entry.unwrap().path());
    let paths = Vec::from_iter(paths.filter(|path| path.is_file()));
    assert_eq!(paths.len(), 9);
    for path in paths {
        let packed = fs::read(&path).unwrap();
        assert!(decode(&packed).unwrap() == plain, "{path:?}");
        for len in (0..packed.len()).filter(|len| len % 97 == 0 || packed.len() - len < 200) {
            let kind = decode(&packed[..len]).map_err(|error| error.kind());
            assert_eq!(kind, Err(ErrorKind::UnexpectedEof), "{path:?} cut at {len}");
        }
    }
}

#[test]
fn what_is_not_one_plain_file_is_refused_by_name() {
    for (name, words) in [
        ("two", "several entries, and bitpress reads only archives of one file: try `unzip`"),
        ("encrypted", "is encrypted: try `unzip`"),
        ("folder", "holds a folder, and bitpress reads only archives of one file: try `unzip`"),
        ("empty", "holds no file"),
        ("lzma", "compressed with LZMA (14)"),
    ] {
        let error = decode(&by_others(&format!("refused/{name}.zip"))).unwrap_err();
        assert!(
            error.kind() == ErrorKind::InvalidData && error.reason().contains(words),
            "{error}"
        );
    }
}

#[test]
fn a_descriptor_may_lack_its_signature_and_have_either_width() {
    for plain in [Vec::new(), text(500, 2)] {
        let file = packed("deflate", &plain);
        let at = file.windows(4).rposition(|bytes| bytes == b"PK\x07\x08").unwrap();
        let (front, narrow, back) = (&file[..at], &file[at..at + 16], &file[at + 16..]);
        let wide = [&narrow[..12], &[0; 4], &narrow[12..], &[0; 4]].concat();
        for descriptor in [&narrow[4..], &wide, &wide[4..]] {
            assert!(decode(&[front, descriptor, back].concat()).unwrap() == plain);
        }
    }
}

#[test]
fn stored_data_may_look_like_its_own_end() {
    let inner = packed("stored", &noise(300, 3));
    for plain in [inner, b"PPK\x07PK\x07\x08PK".repeat(20), b"P".into()] {
        assert!(decode(&packed("stored", &plain)).unwrap() == plain);
    }
}

#[test]
fn each_statement_of_the_totals_is_checked() {
    let file = by_others("zip-deflate.zip");
    let central = file.windows(4).rposition(|bytes| bytes == b"PK\x01\x02").unwrap();
    for (at, change, words) in [
        (14, 1, "but its header says"),
        (18, 1, "the compressed length"),
        (18, -1, "the compressed data is longer than its header says"),
        (22, 1, "the length 1569, but its header says 1570"),
        (central + 16, 1, "but the central directory says"),
        (file.len() - 12, 1, "counts other entries"),
    ] {
        let mut damaged = file.clone();
        damaged[at] = damaged[at].wrapping_add_signed(change);
        let error = decode(&damaged).unwrap_err();
        assert!(error.reason().contains(words), "{error}");
    }
}

#[test]
fn bytes_around_the_archive_are_accounted_for() {
    let file = packed("deflate", b"abc");
    assert_eq!(decode(&[b"PK00", &file[..]].concat()).unwrap(), b"abc");
    for (tail, warns) in [(&[0; 9][..], false), (&file, true)] {
        let mut decoder = zip().decoder(&Options::default()).unwrap();
        assert_eq!(process_all(&mut decoder, &[&file, tail].concat()).unwrap(), b"abc");
        assert_eq!(decoder.trailing().unwrap().byte_offset, file.len() as u64);
        assert_eq!(decoder.warning().is_some(), warns);
    }
}

#[test]
fn a_name_that_would_unpack_elsewhere_is_refused() {
    let accepts = |name: &str| zip().encoder(&Options::default().set("entry_name", name)).is_ok();
    assert!(accepts("data/é.csv") && accepts(&"a".repeat(65_535)));
    assert!(!["", "/a", "../a", "a/", "a\0", &"a".repeat(65_536)].into_iter().any(accepts));
}
