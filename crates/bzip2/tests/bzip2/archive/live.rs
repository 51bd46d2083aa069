//! Sources that stall, pause and grow.

use std::io::{ErrorKind, Read};

use bitpress_bzip2::archive::{Index, Recovery, SeekDecoder, Split};
use bitpress_bzip2::{DecodeOptions, Level, compress};
use bitpress_samples::text;
use bitpress_stream::contract::{Feed, SharedFeed, Stalling, read_all, retry};

use super::{any_options, any_sample, each_case, file};

#[test]
fn a_source_that_stalls_changes_nothing() {
    each_case(150, |rng| {
        let (sample, options, piece_len) = (any_sample(rng), any_options(rng), rng.u64(1..60));
        let packed = match rng.u8(..3) {
            0 => sample.packed.clone(),
            1 => sample.flipped(rng.u64(..8 * sample.packed.len() as u64)),
            _ => [&sample.packed[..], &text(99, 1)].concat(),
        };
        let steady = || file(&packed);
        let stalling = || Stalling::new(&packed, piece_len, || ErrorKind::WouldBlock.into());

        let bytes = rng.u64(..packed.len() as u64)..u64::MAX;
        assert_eq!(
            read_all(Split::with_options(stalling(), bytes.clone(), options).by_lines(true)),
            read_all(Split::new(steady(), bytes).by_lines(true)),
        );

        let mut ours = Recovery::with_options(stalling(), options);
        let mut expected = Recovery::new(steady());
        assert_eq!(read_all(&mut ours), read_all(&mut expected));
        assert_eq!(ours.take_losses(), expected.take_losses());
        assert_eq!(ours.trailing(), expected.trailing());

        let mut decoder = SeekDecoder::with_options(stalling(), options);
        if let Ok(index) = Index::build(steady(), options) {
            assert_eq!(retry(|| decoder.set_index(index.clone())), Ok(()));
        }
        assert_eq!(read_all(decoder), read_all(SeekDecoder::new(steady())));
    });
}

fn readers(source: SharedFeed<'_>) -> [Box<dyn Read + '_>; 3] {
    let options = DecodeOptions::default().threads(4);
    [
        Box::new(SeekDecoder::with_options(source, options)),
        Box::new(Split::with_options(source, 0..u64::MAX, options)),
        Box::new(Recovery::with_options(source, options)),
    ]
}

#[test]
fn whole_blocks_come_before_a_wait_or_an_error() {
    let plain = text(350_000, 1);
    let packed = compress(&plain, Level::FAST);
    for kind in [ErrorKind::WouldBlock, ErrorKind::TimedOut] {
        let feed = Feed::new(&packed, 0, Some(kind)).into();
        for mut reader in readers(SharedFeed(&feed)) {
            *feed.borrow_mut() = Feed::new(&packed, packed.len() - 99, Some(kind));
            let mut output = vec![0; 290_000];
            reader.read_exact(&mut output).unwrap();
            assert_eq!(feed.borrow().dry_reads, 0);
            assert_eq!(reader.read_to_end(&mut output).unwrap_err().kind(), kind);
            feed.borrow_mut().arrived = packed.len();
            feed.borrow_mut().error = None;
            reader.read_to_end(&mut output).unwrap();
            assert!(output == plain);
        }
    }
}

#[test]
fn a_reader_goes_on_when_the_file_has_grown() {
    let plain = text(150_000, 2);
    let stream = compress(&plain, Level::FAST);
    let packed = stream.repeat(2);
    let early = Err(ErrorKind::UnexpectedEof);
    // For a recovery, a cut is a loss.
    for (arrived, end, reader_count) in [(stream.len(), Ok(()), 3), (stream.len() - 99, early, 2)] {
        let feed = Feed::new(&packed, 0, None).into();
        for mut reader in readers(SharedFeed(&feed)).into_iter().take(reader_count) {
            *feed.borrow_mut() = Feed::new(&packed, arrived, None);
            let mut output = Vec::new();
            for _ in 0..2 {
                assert_eq!(reader.read_to_end(&mut output).map(drop).map_err(|it| it.kind()), end);
            }
            feed.borrow_mut().arrived = packed.len();
            reader.read_to_end(&mut output).unwrap();
            assert!(output == plain.repeat(2));
        }
    }
}
