//! The decoder's hot loop.
//!
//! A codeword cannot be looked up before the one ahead of it, but lanes are independent, so the
//! look-ups of the eight lanes of two chunks overlap. Eight bit readers and eight places in the
//! output are far more than the processor has registers for, so a [`Lane`] is both in one. Its
//! fields are so narrow that they cannot point outside the buffers, and the loop has no checks.

use alloc::vec::Vec;
use core::array::from_fn;

use bitpress_bitio::MAX_BITS;
use bitpress_cpu::internal::accelerated;
use bitpress_stream::internal::try_resize;

use super::lanes::{self, CHUNK_LEN, LANES};
use super::table::{Entries, LEN_BITS, MAX_BYTES, MAX_LEN, Table};
use crate::{BitReader, Error, Msb};

/// How many entries of the table one word of input is sure to serve.
const GROUP: usize = (MAX_BITS / MAX_LEN) as usize;
/// A shorter text does not repay the buffers.
const MIN_LEN: usize = 256;
/// The two sizes of the output's buffer. A short text would not repay the large one. That of the
/// input is twice as long, and each has a word to spare.
const SMALL: usize = 8 << 10;
const LARGE: usize = 2 * CHUNK_LEN;
const SPARE: usize = 8;

/// What the header of a chunk says.
pub struct Chunk {
    pub len: usize,
    pub table: Table,
    /// The bit offsets at which the lanes start, and at which the last one ends.
    pub bounds: [u64; LANES + 1],
}

#[derive(Default)]
pub struct Output {
    /// The text, and room after it.
    bytes: Vec<u8>,
    len: usize,
    /// The end of the input, with room after it.
    last_input: Vec<u8>,
}

impl Output {
    pub fn len(&self) -> usize {
        self.len
    }

    /// Takes the memory for a text that is likely to have `len` bytes, if it is to be had.
    pub fn expect(&mut self, len: usize) {
        let _ = self.bytes.try_reserve_exact(len.saturating_add(LARGE + SPARE));
    }

    /// Appends one chunk or two, which have these `entries`.
    pub fn append(
        &mut self,
        packed: &[u8],
        chunks: &[&Chunk],
        entries: &[Entries; 2],
    ) -> Result<(), Error> {
        // For each lane: how far it has got in the input and in the output, and where it ends
        // there.
        let (mut lanes, mut len) = ([(0, 0, 0); 2 * LANES], 0usize);
        for (chunk, lanes) in chunks.iter().zip(lanes.as_chunks_mut::<LANES>().0) {
            let start = |lane| len + lanes::start(chunk.len, lane);
            *lanes = from_fn(|lane| (chunk.bounds[lane], start(lane), start(lane + 1)));
            len += chunk.len;
        }
        let lanes = &mut lanes[..LANES * chunks.len()];
        // Only damage makes lanes so long that they could be read past the end of a buffer.
        let base = lanes[0].0 / 8 * 8;
        let size = if len <= SMALL { SMALL } else { LARGE };
        let is_usual = len >= MIN_LEN
            && chunks.iter().all(|chunk| chunk.len <= CHUNK_LEN)
            && lanes[lanes.len() - 1].0 - base <= size as u64 * u64::from(MAX_LEN);
        let room = if is_usual { size + SPARE } else { len };
        try_resize(&mut self.bytes, self.len.saturating_add(room), 0)?;
        let output = &mut self.bytes[self.len..];
        self.len += len;
        if is_usual {
            let input =
                padded(&packed[(base / 8) as usize..], 2 * size + SPARE, &mut self.last_input)?;
            let mut all = [(Lane(0), 0); 2 * LANES];
            for (lane, &(offset, place, end)) in all.iter_mut().zip(&*lanes) {
                *lane = (Lane::new(offset - base, place), end);
            }
            if size == SMALL {
                Loop::<SMALL> { input, output, entries }.run_all(&mut all);
            } else {
                Loop::<LARGE> { input, output, entries }.run_all(&mut all);
            }
            for ((offset, place, _), (lane, _)) in lanes.iter_mut().zip(all) {
                (*offset, *place) = (base + lane.bit_offset(), lane.place());
            }
        }
        // The rest goes a byte at a time.
        for (index, &mut (offset, place, end)) in lanes.iter_mut().enumerate() {
            let (Chunk { table, bounds, .. }, entries) =
                (chunks[index / LANES], &entries[index / LANES]);
            let mut reader = BitReader::<Msb>::new(packed);
            reader.seek(offset);
            output[place..end].fill_with(|| table.read_one(entries, &mut reader));
            if reader.bit_offset() != bounds[index % LANES + 1] {
                let cause = "Huffman codes do not end where their header says";
                return Err(Error::invalid_data(cause).at(bounds[0] / 8));
            }
        }
        Ok(())
    }

    pub fn into_text(mut self) -> Vec<u8> {
        self.bytes.truncate(self.len);
        self.bytes.shrink_to(2 * self.len);
        self.bytes
    }
}

/// `len` bytes that start with `bytes`.
fn padded<'a>(bytes: &'a [u8], len: usize, copy: &'a mut Vec<u8>) -> Result<&'a [u8], Error> {
    if bytes.len() >= len {
        return Ok(bytes);
    }
    try_resize(copy, len, 0)?;
    copy[..bytes.len()].copy_from_slice(bytes);
    Ok(copy)
}

struct Loop<'a, const SIZE: usize> {
    input: &'a [u8],
    output: &'a mut [u8],
    entries: &'a [Entries; 2],
}

impl<const SIZE: usize> Loop<'_, SIZE> {
    /// Takes each lane to within a group of its end. They differ in their bytes for each look-up,
    /// so they get there one after another. In the place of one that has, another of its chunk runs
    /// twice.
    fn run_all(&mut self, lanes: &mut [(Lane, usize); 2 * LANES]) {
        loop {
            // Each entry is stored whole, with a byte that is no text.
            let safe_groups = lanes
                .map(|(lane, end)| (end - lane.place()).saturating_sub(1) / (GROUP * MAX_BYTES));
            let Some(groups) = safe_groups.into_iter().filter(|&groups| groups > 0).min() else {
                break;
            };
            let busy = |lane: usize| {
                let chunk = lane / LANES * LANES..(lane / LANES + 1) * LANES;
                [lane].into_iter().chain(chunk).find(|&lane| safe_groups[lane] > 0)
            };
            match [busy(0), busy(LANES)] {
                [Some(_), Some(_)] => {
                    self.run::<8>(from_fn(|lane| busy(lane).unwrap_or(0)), lanes, groups)
                }
                [first, _] => {
                    let start = if first.is_some() { 0 } else { LANES };
                    self.run::<4>(from_fn(|lane| busy(start + lane).unwrap_or(0)), lanes, groups);
                }
            }
        }
    }

    #[inline(always)]
    fn run<const N: usize>(
        &mut self,
        chosen: [usize; N],
        all: &mut [(Lane, usize); 2 * LANES],
        groups: usize,
    ) {
        let (input, output) = (self.input, &mut *self.output);
        let entries = &self.entries[chosen[0] / LANES..][..N / LANES];
        accelerated(
            #[inline(always)]
            move || {
                let (mut lanes, entries) = (chosen.map(|lane| all[lane].0), &entries[..N / LANES]);
                let (input, output) = (&input[..2 * SIZE + SPARE], &mut output[..SIZE + SPARE]);
                for _ in 0..groups {
                    let mut words = [0; N];
                    for (word, lane) in words.iter_mut().zip(&mut lanes) {
                        *word = lane.word::<SIZE>(input);
                    }
                    // The words stay in memory, which leaves the registers to the lanes.
                    let words = core::hint::black_box(&words);
                    for _ in 0..GROUP {
                        for lane in 0..N {
                            lanes[lane].step::<SIZE>(words[lane], &entries[lane / LANES], output);
                        }
                    }
                }
                (0..N).for_each(|lane| all[chosen[lane]].0 = lanes[lane]);
            },
        );
    }
}

/// In the top bits, a byte offset in the input. In the low six, how many bits from there are used
/// up, and above those the place in the output. The low byte of an entry has that form too, so one
/// addition moves both.
#[derive(Clone, Copy)]
struct Lane(u64);

impl Lane {
    const INPUT_SHIFT: u32 = 64 - (2 * LARGE).ilog2();

    fn new(bit_offset: u64, place: usize) -> Self {
        Self((bit_offset / 8) << Self::INPUT_SHIFT | (place as u64) << LEN_BITS | (bit_offset % 8))
    }

    #[inline(always)]
    fn place(self) -> usize {
        usize::from((self.0 >> LEN_BITS) as u16)
    }

    fn bit_offset(self) -> u64 {
        8 * (self.0 >> Self::INPUT_SHIFT) + self.0 % 64
    }

    /// Moves the whole bytes that are used up to the byte offset, and returns the word there.
    #[inline(always)]
    fn word<const SIZE: usize>(&mut self, input: &[u8]) -> u64 {
        self.0 += (self.0 & 0b111_000) * ((1 << Self::INPUT_SHIFT) / 8 - 1);
        u64::from_be_bytes(
            input[(self.0 >> Self::INPUT_SHIFT) as usize % (2 * SIZE)..].as_chunks().0[0],
        )
    }

    #[inline(always)]
    fn step<const SIZE: usize>(&mut self, word: u64, entries: &Entries, output: &mut [u8]) {
        let entry = entries[(word << (self.0 % 64) >> (64 - MAX_LEN)) as usize];
        output[self.place() % SIZE..][..4].copy_from_slice(&entry.to_be_bytes());
        self.0 += u64::from(entry as u8);
    }
}
