//! Indexes, seeking and splits, on files with every kind of block and member.

mod index;
mod live;
mod seek;
mod split;

use std::cell::Cell;
use std::io::{self, Cursor, Read, Seek, SeekFrom, Write};
use std::sync::LazyLock;

use bitpress_deflate::archive::{DecodeOptions, Index};
use bitpress_deflate::{Level, gzip};
use bitpress_samples::{markup, noise, periodic, text};

use crate::bgzf;

const MIB: usize = 1 << 20;

struct Sample {
    name: &'static str,
    plain: Vec<u8>,
    packed: Vec<u8>,
    index: Index,
}

static SAMPLES: LazyLock<Vec<Sample>> = LazyLock::new(|| {
    let ours = |plain: &[u8], level| gzip::compress(plain, Level::new(level).unwrap());
    let members = |plain: &[u8], len| Vec::from_iter(plain.chunks(len).flat_map(|it| ours(it, 1)));
    let sample = |name, plain: &[u8], packed: Vec<u8>| {
        let index = Index::build(&packed[..], DecodeOptions::default()).unwrap();
        Sample { name, plain: plain.into(), packed, index }
    };
    let (prose, tags, zeros) = (text(7 * MIB, 1), markup(9 * MIB, 2), vec![0; 30 * MIB]);
    let repeats = periodic(15 * MIB, &noise(20_000, 3));
    // At this level zlib-rs writes one fixed block, however long.
    let mut quick = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    quick.write_all(&prose).unwrap();
    let (front, back) = prose.split_at(3 * MIB / 2);
    let mixed = [bgzf::compress(front, Level::FAST), vec![0; 5000], ours(back, 1), b"junk".into()];
    vec![
        sample("dynamic", &tags, ours(&tags, 2)),
        sample("one block", &prose, quick.finish().unwrap()),
        sample("stored", &prose, ours(&prose, 0)),
        sample("zeros", &zeros, ours(&zeros, 2)),
        sample("repeats", &repeats, ours(&repeats, 2)),
        sample("members", &prose[..3 * MIB], members(&prose[..3 * MIB], 3000)),
        sample("members of zeros", &zeros, ours(&zeros[..MIB], 6).repeat(30)),
        sample("bgzf", &prose[..3 * MIB], bgzf::compress(&prose[..3 * MIB], Level::FAST)),
        sample("mixed", &prose, mixed.concat()),
        sample("empty", b"", ours(b"", 6)),
    ]
});

fn sample(name: &str) -> &'static Sample {
    SAMPLES.iter().find(|sample| sample.name == name).unwrap()
}

fn threads(threads: usize) -> DecodeOptions {
    DecodeOptions::default().threads(threads)
}

/// A source that counts what is read from it.
struct Counted<'a>(Cursor<&'a [u8]>, &'a Cell<usize>);

impl Read for Counted<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer).inspect(|len| self.1.set(self.1.get() + len))
    }
}

impl Seek for Counted<'_> {
    fn seek(&mut self, target: SeekFrom) -> io::Result<u64> {
        self.0.seek(target)
    }
}
