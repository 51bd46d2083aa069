//! LZSS with DEFLATE's match finder, for a caller who needs the format and not the textbook's very
//! tokens.
//!
//! A search tries a few places, and so may miss the longest match. That costs 1 to 4% in size. In
//! return it is many times as fast as the tree, which has to sort in every position of the text.

use bitpress_bitio::internal::{Burst, WriterExt};
use bitpress_bitio::{BitString, BitWriter, Msb};
use bitpress_cpu::internal::{Compare, dispatch};
use bitpress_stream::Error;

use crate::fields::width;
use crate::matching::hash_chains::links::{Keys, Links};
use crate::matching::hash_chains::search::Search;
use crate::matching::parse::{Coder, Rival, parse};
use crate::matching::{Match, Parsing};

const MIN_LEN: usize = 3;
const LITERAL_BITS: u32 = 1 + 8;
/// The positions that are linked and then parsed in one go.
const SEGMENT_LEN: usize = 4096;
/// The pairs of places that are tried for a longer match. Twice as many gain 0.5% on prose, markup
/// and executables, and take a fifth longer.
const ROUNDS: usize = 6;
/// The places that are tried if the nearest gives no match of four bytes.
const SHORT_TRIES: usize = 4;

/// Settings that the chains can serve.
#[derive(Clone, Copy)]
pub(super) struct Quick {
    window: usize,
    max_len: usize,
    max_delay: usize,
    len_bits: u32,
    copy_bits: u32,
}

impl Quick {
    pub fn new(
        window: usize,
        (min_len, max_len): (usize, usize),
        parsing: Parsing,
    ) -> Option<Self> {
        (window <= 1 << 15 && min_len == MIN_LEN && max_len <= 258).then(|| {
            let (len_bits, max_delay) =
                (width(max_len - MIN_LEN), 2 * usize::from(parsing == Parsing::Lazy));
            Self {
                window,
                max_len,
                max_delay,
                len_bits,
                copy_bits: 1 + width(window - 1) + len_bits,
            }
        })
    }

    /// The packed tokens of `text`, whose alphabet is all bytes in their order.
    pub fn encode(self, text: &[u8], links: &mut Option<Links>) -> Result<BitString, Error> {
        let Some(&first) = text.first() else { return Ok(BitString::default()) };
        let links = match links {
            Some(links) => links.restart(Keys::Fine).map(|()| links)?,
            None => links.insert(Links::new(Keys::Fine)?),
        };
        let (mut writer, mut position) = (BitWriter::new(), 1);
        writer.write_bits(first.into(), LITERAL_BITS);
        while position < text.len() {
            let end = text.len().min(position + SEGMENT_LEN);
            // A copy has at most 24 bits, and the last one may start at the very end.
            let max_bits = (SEGMENT_LEN + MIN_LEN) * LITERAL_BITS as usize;
            writer.try_reserve(max_bits.div_ceil(8)).map_err(|_| Error::out_of_memory())?;
            links.link(text, end);
            position = dispatch!(|isa| {
                let search = Search::new(isa, links, self.window);
                let mut packer = Packer { quick: self, search, burst: writer.burst(max_bits) };
                // It is the search for a rival that finds the longer matches, whatever their delay.
                parse(Parsing::Lazy, position..end, &mut packer)
            });
        }
        Ok(writer.into())
    }
}

struct Packer<'a, I> {
    quick: Quick,
    search: Search<'a, I>,
    burst: Burst<'a, Msb>,
}

impl<I: Compare> Coder for Packer<'_, I> {
    #[inline(always)]
    fn find(&mut self, position: usize) -> Option<Match> {
        let mut best = self.search.guess(position);
        if best.len <= MIN_LEN {
            let min_len = MIN_LEN.max(best.len + 1);
            self.search.each_short(
                position,
                min_len,
                SHORT_TRIES,
                #[inline(always)]
                |_, found| best = found,
            );
        }
        (best.len >= MIN_LEN).then_some(Match { len: best.len.min(self.quick.max_len), ..best })
    }

    /// All copies cost the same, so a rival must be longer, and more so for each literal before it.
    #[inline(always)]
    fn find_rival(&mut self, position: usize, held: Match) -> Option<Rival> {
        let Quick { max_len, max_delay, .. } = self.quick;
        // In quarters of a byte. One byte more repays a literal only if the match in hand is short.
        let literal_cost = 3 + usize::from(held.len > MIN_LEN + 1);
        let (mut best, mut best_worth) = (None, 4 * held.len);
        if held.len < max_len {
            self.search.each_rival(
                position,
                held.len,
                ROUNDS,
                #[inline(always)]
                |_, Rival { delay, found }| {
                    let found = Match { len: found.len.min(max_len), ..found };
                    let worth = (4 * found.len).saturating_sub(delay * literal_cost);
                    if worth > best_worth && delay <= max_delay {
                        (best, best_worth) = (Some(Rival { delay, found }), worth);
                    }
                },
            );
        }
        best
    }

    #[inline(always)]
    fn literal(&mut self, position: usize) {
        self.burst.put(self.search.byte(position).into(), LITERAL_BITS);
        self.burst.spill();
    }

    #[inline(always)]
    fn copy(&mut self, _: usize, Match { offset, len }: Match) {
        let Quick { len_bits, copy_bits, .. } = self.quick;
        let fields = (offset - 1) << len_bits | (len - MIN_LEN);
        self.burst.put(1 << (copy_bits - 1) | fields as u64, copy_bits);
        self.burst.spill();
    }
}
