//! Sources that stall, pause and grow.

use std::io::{self, ErrorKind, Read, Seek, SeekFrom};

use bitpress_deflate::archive::{SeekDecoder, Split};
use bitpress_deflate::gzip;
use bitpress_stream::contract::{Feed, SharedFeed, Stalling, drained, read_all, retry};
use bitpress_stream::internal::refill;

use super::{MIB, sample, threads};
use crate::bgzf;

#[test]
fn a_source_that_stalls_changes_nothing() {
    let errors: [fn() -> io::Error; 2] = [|| ErrorKind::WouldBlock.into(), refill];
    for (name, has_index) in [("mixed", true), ("mixed", false), ("bgzf", false)] {
        for error in errors {
            let sample = sample(name);
            let source = || Stalling::new(&sample.packed, 3001, error);
            let middle = sample.packed.len() as u64 / 2;
            let mut reader = SeekDecoder::with_options(source(), threads(3));
            let mut splits = [0..middle, middle..u64::MAX]
                .map(|bytes| Split::with_options(source(), bytes, threads(3)).by_lines(true));
            if has_index {
                retry(|| reader.set_index(sample.index.clone())).unwrap();
                for split in &mut splits {
                    retry(|| split.set_index(sample.index.clone())).unwrap();
                }
            }
            retry(|| reader.seek(SeekFrom::End(-2 << 20))).unwrap();
            assert!(
                read_all(reader) == (sample.plain[sample.plain.len() - 2 * MIB..].into(), Ok(()))
            );
            if has_index || name == "bgzf" {
                assert!(splits.map(|split| read_all(split).0).concat() == sample.plain);
            }
        }
    }
}

fn readers<'a>(name: &str, source: SharedFeed<'a>) -> Vec<Box<dyn Read + 'a>> {
    let mut readers: Vec<Box<dyn Read>> =
        vec![Box::new(SeekDecoder::with_options(source, threads(4)))];
    if name == "bgzf" {
        readers.push(Box::new(Split::with_options(source, 0..u64::MAX, threads(4))));
    }
    readers
}

#[test]
fn all_that_has_come_is_out_before_a_wait_or_an_error() {
    for (name, kind) in [
        ("bgzf", ErrorKind::WouldBlock),
        ("bgzf", ErrorKind::TimedOut),
        ("dynamic", ErrorKind::WouldBlock),
    ] {
        let sample = sample(name);
        let arrived = sample.packed.len() - 999;
        // Of BGZF, only whole members are due.
        let starts = (name == "bgzf").then(|| bgzf::starts(&sample.packed));
        let whole_len = starts.map_or(arrived, |starts| starts[starts.len() - 2]);
        let due = drained(&mut gzip::Decoder::default(), &sample.packed[..whole_len], usize::MAX);
        let feed = Feed::new(&sample.packed, 0, None).into();
        for mut reader in readers(name, SharedFeed(&feed)) {
            *feed.borrow_mut() = Feed::new(&sample.packed, arrived, Some(kind));
            let mut output = vec![0; due.len()];
            reader.read_exact(&mut output).unwrap();
            assert_eq!(feed.borrow().dry_reads, 0);
            assert_eq!(reader.read(&mut [0]).unwrap_err().kind(), kind);
            feed.borrow_mut().arrived = sample.packed.len();
            feed.borrow_mut().error = None;
            reader.read_to_end(&mut output).unwrap();
            assert!(output == sample.plain);
        }
    }
}

#[test]
fn a_reader_goes_on_when_the_file_has_grown() {
    let early = Err(ErrorKind::UnexpectedEof);
    for name in ["bgzf", "members"] {
        let sample = sample(name);
        let (packed, len) = (sample.packed.repeat(2), sample.packed.len());
        let boundary = if name == "bgzf" { bgzf::starts(&sample.packed)[9] } else { 3 };
        for (arrived, end) in
            [(len, Ok(())), (0, early), (boundary, early), (boundary + 5, early), (len - 99, early)]
        {
            let feed = Feed::new(&packed, 0, None).into();
            for mut reader in readers(name, SharedFeed(&feed)) {
                *feed.borrow_mut() = Feed::new(&packed, arrived, None);
                let mut output = Vec::new();
                for _ in 0..2 {
                    assert_eq!(
                        reader.read_to_end(&mut output).map(drop).map_err(|it| it.kind()),
                        end
                    );
                }
                feed.borrow_mut().arrived = packed.len();
                reader.read_to_end(&mut output).unwrap();
                assert!(output == sample.plain.repeat(2), "{name} from {arrived}");
            }
        }
    }
}
