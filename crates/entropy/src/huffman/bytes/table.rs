//! A table that decodes up to three bytes in one look-up.
//!
//! The slots that start with one codeword lie side by side, and are told apart by the bits after
//! it. So they are a narrower table, for one byte less, with that codeword added to each entry. All
//! codewords of one length share that narrower table, and it is made in the same way.

use bitpress_cpu::internal::accelerated;

use crate::huffman::canonical::{PerLength, Shape};
use crate::{BitReader, Msb};

/// The longest codeword, and the bits of an index.
pub const MAX_LEN: u32 = 12;
/// The most bytes in an entry.
pub const MAX_BYTES: usize = 3;
/// The bits of an entry that hold the length of its codewords.
pub const LEN_BITS: u32 = 6;
const SLOTS: usize = 1 << MAX_LEN;

/// Three bytes of text, the first highest. The lowest byte has their count in its top two bits, and
/// the length of their codewords in the others. No field overflows, so entries add up as numbers.
type Entry = u32;
pub type Entries = [Entry; SLOTS];

/// What goes with the [`Entries`] of a code.
pub struct Table {
    lengths: [u8; 256],
}

impl Table {
    /// Fills `entries`. `None` unless the lengths, of up to [`MAX_LEN`], are those of a complete
    /// code.
    pub fn new(
        lengths: [u8; 256],
        entries: &mut Entries,
        [second, third]: &mut [Entries; 2],
    ) -> Option<Self> {
        let shape = Shape::of(&lengths).ok().filter(|shape| shape.is_complete)?;
        let mut symbols = [0; 256];
        let code = Code { starts: shape.sort_symbols(&lengths, &mut symbols), symbols };
        let min_len = shape.counts.iter().position(|&count| count > 0)?;
        // The narrower tables lie together, that of `width` bits from 2^`width` on.
        let widths = |spent: usize| 0..(MAX_LEN as usize + 1).saturating_sub(spent * min_len);
        widths(2).for_each(|width| code.fill(2, &mut third[1 << width..2 << width], &[0; SLOTS]));
        widths(1).for_each(|width| code.fill(1, &mut second[1 << width..2 << width], third));
        code.fill(0, entries, second);
        Some(Self { lengths })
    }

    pub fn read_one(&self, entries: &Entries, reader: &mut BitReader<'_, Msb>) -> u8 {
        reader.refill();
        let [byte, ..] = entries[reader.peek(MAX_LEN) as usize].to_be_bytes();
        reader.consume(self.lengths[usize::from(byte)].into());
        byte
    }
}

struct Code {
    /// In the order of their codewords.
    symbols: [u32; 256],
    starts: PerLength,
}

impl Code {
    /// Fills a table for the bytes from number `place` on. `later` has those for the next place.
    fn fill(&self, place: usize, table: &mut [Entry], later: &Entries) {
        accelerated(
            #[inline(always)]
            || {
                let (width, mut table) = (table.len().ilog2() as usize, table);
                for len in 1..=width {
                    let symbols =
                        &self.symbols[self.starts[len] as usize..self.starts[len + 1] as usize];
                    let later = &later[1 << (width - len)..2 << (width - len)];
                    let runs;
                    (runs, table) = table.split_at_mut(symbols.len() * later.len());
                    let entry =
                        |symbol: u32| symbol << (24 - 8 * place) | 1 << LEN_BITS | len as u32;
                    match later.len() {
                        1 => add_to_each::<1>(runs, symbols, later, entry),
                        2 => add_to_each::<2>(runs, symbols, later, entry),
                        4 => add_to_each::<4>(runs, symbols, later, entry),
                        8 => add_to_each::<8>(runs, symbols, later, entry),
                        _ => add_to_each::<16>(runs, symbols, later, entry),
                    }
                }
                // These start with a codeword that is too long.
                table.fill(0);
            },
        );
    }
}

/// Fills `runs` with `later` plus the entry of each symbol in turn, `N` slots at a time.
#[inline(always)]
fn add_to_each<const N: usize>(
    runs: &mut [Entry],
    symbols: &[u32],
    later: &[Entry],
    entry: impl Fn(u32) -> Entry,
) {
    let (runs, later) = (runs.as_chunks_mut::<N>().0, later.as_chunks::<N>().0);
    for (index, &piece) in later.iter().enumerate() {
        for (run, &symbol) in runs.chunks_exact_mut(later.len()).zip(symbols) {
            run[index] = piece.map(|later| later + entry(symbol));
        }
    }
}
