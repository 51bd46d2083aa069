//! Seeking, splits and recovery, on files whose every block is known to the test.

mod index;
mod live;
mod records;
mod recovery;
mod seek;
mod split;

use std::cell::Cell;
use std::io::{self, Read, Seek, SeekFrom};
use std::ops::Range;
use std::panic;

use bitpress_bzip2::{DecodeOptions, Level, archive};
use bitpress_samples::{Rng, letters, text};

use crate::craft::{self, Block};

/// A block of all these bytes spells a block marker in its byte map.
const MARKER_ALPHABET: &[u8] = b"\"#')/1347:=>ACFGIKLO";

#[derive(Clone, Debug, Default)]
struct Sample {
    packed: Vec<u8>,
    /// The bits of each block, and its plain bytes.
    blocks: Vec<(Range<u64>, Vec<u8>)>,
    levels: Vec<u8>,
}

impl Sample {
    fn with_stream(mut self, level: u8, plains: &[Vec<u8>]) -> Self {
        let blocks: Vec<Block> = plains.iter().map(|plain| Block::of(plain)).collect();
        let mut bit = self.packed.len() as u64 * 8 + 32;
        for (block, plain) in blocks.iter().zip(plains) {
            self.blocks.push((bit..bit + block.bit_len(), plain.clone()));
            bit += block.bit_len();
        }
        self.packed.extend(craft::stream(level, &blocks));
        self.levels.push(level);
        self
    }

    fn plain(&self) -> Vec<u8> {
        self.blocks.iter().flat_map(|(_, plain)| plain.clone()).collect()
    }

    fn flipped(&self, bit: u64) -> Vec<u8> {
        let mut packed = self.packed.clone();
        packed[bit as usize / 8] ^= 0x80 >> (bit % 8);
        packed
    }
}

fn with_false_marker(len: usize, seed: u64) -> Vec<u8> {
    // Runs would add their counts to the alphabet.
    let mut plain = [MARKER_ALPHABET, &letters(len, MARKER_ALPHABET, seed)].concat();
    plain.dedup();
    plain
}

/// A file with empty streams, mixed levels, false markers, and lines longer than a block.
fn any_sample(rng: &mut Rng) -> Sample {
    let block = |rng: &mut Rng| {
        let (len, seed) = (rng.usize(1..200), rng.u64(..));
        match rng.u8(..4) {
            0 => with_false_marker(len, seed),
            1 => letters(len % 5 + 1, b"a\n", seed),
            2 => letters(len, b"abcdefgh\n", seed),
            _ => text(len, seed),
        }
    };
    (0..rng.u8(1..5)).fold(Sample::default(), |sample, _| {
        let plains = Vec::from_iter((0..rng.u8(..4)).map(|_| block(rng)));
        sample.with_stream(rng.u8(1..=9), &plains)
    })
}

/// A sample, one of its blocks, and the file with a bit of that block flipped so that it no longer
/// decodes. `bit_in` chooses the bit, given the block's length.
fn any_damage(rng: &mut Rng, bit_in: fn(&mut Rng, u64) -> u64) -> (Sample, usize, u64, Vec<u8>) {
    loop {
        let sample = any_sample(rng);
        let Some(block) = rng.choice(0..sample.blocks.len()) else { continue };
        let bits = &sample.blocks[block].0;
        let bit = bit_in(rng, bits.end - bits.start);
        let packed = sample.flipped(bits.start + bit);
        if bitpress_bzip2::decompress(&packed).is_err() {
            return (sample, block, bit, packed);
        }
    }
}

fn any_options(rng: &mut Rng) -> DecodeOptions {
    DecodeOptions::default().threads(rng.usize(1..=3)).small(rng.u8(..10) == 0)
}

/// Runs `case` with `count` seeds, and names the first that fails.
fn each_case(count: u64, case: fn(&mut Rng)) {
    let fails = |&seed: &u64| panic::catch_unwind(|| case(&mut Rng::with_seed(seed))).is_err();
    assert_eq!((0..count).find(fails), None, "the case of this seed fails");
}

/// One type of source, so that each reader is compiled only once for it.
fn file(bytes: &[u8]) -> io::Cursor<&[u8]> {
    io::Cursor::new(bytes)
}

/// A source of `copies` times the same bytes, which counts what is read from it.
struct Repeated<'a> {
    bytes: &'a [u8],
    copies: u64,
    position: u64,
    read_len: &'a Cell<u64>,
}

impl<'a> Repeated<'a> {
    fn new(bytes: &'a [u8], copies: u64, read_len: &'a Cell<u64>) -> Self {
        Self { bytes, copies, position: 0, read_len }
    }
}

impl Read for Repeated<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let period = self.bytes.len() as u64;
        if self.position >= period * self.copies {
            return Ok(0);
        }
        let len = (&self.bytes[(self.position % period) as usize..]).read(buffer)?;
        self.position += len as u64;
        self.read_len.set(self.read_len.get() + len as u64);
        Ok(len)
    }
}

impl Seek for Repeated<'_> {
    fn seek(&mut self, target: SeekFrom) -> io::Result<u64> {
        self.position = match target {
            SeekFrom::Start(position) => position,
            SeekFrom::End(0) => self.bytes.len() as u64 * self.copies,
            _ => unreachable!("no reader needs {target:?}"),
        };
        Ok(self.position)
    }
}

#[test]
fn a_survey_counts_everything() {
    each_case(64, |rng| {
        let (sample, options, padding) = (any_sample(rng), any_options(rng), rng.u64(..3));
        let packed = [sample.packed.clone(), vec![0; padding as usize]].concat();
        let survey = archive::survey(&packed[..], options).unwrap();
        let levels = (1..=9).filter(|level| sample.levels.contains(level));
        let levels: Vec<Level> = levels.filter_map(|level| Level::new(level.into())).collect();
        assert_eq!(survey.levels, levels);
        assert_eq!(survey.stream_count, sample.levels.len() as u64);
        assert_eq!(survey.block_count, sample.blocks.len() as u64);
        assert_eq!(survey.packed_len, packed.len() as u64);
        assert_eq!(survey.plain_len, sample.plain().len() as u64);
        assert_eq!(survey.trailing.map_or(0, |trailing| trailing.byte_len), padding);
    });
}

#[test]
fn the_samples_do_hold_false_markers() {
    let sample = Sample::default().with_stream(9, &[with_false_marker(99, 1)]);
    let bits: String = sample.packed.iter().map(|byte| format!("{byte:08b}")).collect();
    assert_eq!(bits.matches(&format!("{:048b}", 0x3141_5926_5359u64)).count(), 2);
}

#[test]
fn every_reader_keeps_the_output_limit() {
    let sample = Sample::default().with_stream(9, &[text(60, 1), text(40, 2)]);
    let source = || file(&sample.packed);
    for limit in [0, 1, 59, 60, 61, 99, 100] {
        let expected = if limit == 100 { Ok(()) } else { Err(io::ErrorKind::FileTooLarge) };
        let drain = |reader: &mut dyn Read| {
            let mut plain = Vec::new();
            let end = reader.read_to_end(&mut plain).map(drop);
            assert_eq!(plain, sample.plain()[..limit as usize]);
            assert_eq!(reader.read(&mut [0]).is_ok(), end.is_ok(), "the error must repeat");
            end
        };
        let options = DecodeOptions::default().max_output(limit);
        let results = [
            archive::survey(source(), options).map(drop),
            archive::Index::build(source(), options).map(drop),
            drain(&mut archive::SeekDecoder::with_options(source(), options)),
            drain(&mut archive::Split::with_options(source(), 0..u64::MAX, options)),
            drain(&mut archive::Recovery::with_options(source(), options)),
        ];
        assert_eq!(results.map(|result| result.map_err(|error| error.kind())), [expected; 5]);
    }
}
