//! Streams that no encoder writes: codes up to 15 bits deep, and any copy that the format allows.

use bitpress_bitio::{BitWriter, Lsb};
use bitpress_deflate::internal::trace::{length_symbol, offset_symbol};
use bitpress_entropy::huffman::{LengthBuilder, canonical_codes};

use crate::case::Case;

const END_OF_BLOCK: usize = 256;
const DYNAMIC: u64 = 2;
/// The order in which a header gives the lengths of the code of the code lengths.
const PRECODE_ORDER: [usize; 19] =
    [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15];

struct Code {
    lengths: Vec<u8>,
    codewords: Vec<u32>,
}

impl Code {
    /// Any complete code for `count` symbols in which those that are `used` have a codeword.
    fn new(case: &mut Case, count: usize, max_len: u32, used: impl Iterator<Item = usize>) -> Self {
        let case = &mut case.fork();
        let (spread, has_spares) = (case.u32(1..22), case.bool());
        let mut counts: Vec<u32> =
            (0..count).map(|_| u32::from(has_spares && case.bool())).collect();
        used.for_each(|symbol| counts[symbol] = 1);
        counts.iter_mut().for_each(|count| *count <<= case.u32(..spread));
        let (mut lengths, mut codewords) = (vec![0; count], vec![0; count]);
        LengthBuilder::new().build(&counts, max_len, &mut lengths).unwrap();
        canonical_codes::<Lsb>(&lengths, &mut codewords).unwrap();
        Self { lengths, codewords }
    }

    fn write(&self, bits: &mut BitWriter<Lsb>, symbol: usize) {
        bits.write_bits(self.codewords[symbol].into(), self.lengths[symbol].into());
    }
}

/// A symbol, and the extra bits after it with their width.
type Field = (usize, u64, u32);

pub fn stream(case: &mut Case) -> Vec<u8> {
    let (mut bits, mut plain_len) = (BitWriter::new(), 0);
    for blocks_left in (0..=case.size(6)).rev() {
        bits.write_bit(blocks_left == 0);
        bits.write_bits(DYNAMIC, 2);
        block(case, &mut bits, &mut plain_len);
    }
    bits.into_bytes()
}

fn block(case: &mut Case, bits: &mut BitWriter<Lsb>, plain_len: &mut usize) {
    let copy_odds = case.pick(&[1, 2, 10, 1000]);
    let mut tokens: Vec<(Field, Option<Field>)> = Vec::new();
    for _ in 0..case.len(3000) {
        if *plain_len > 0 && case.one_in(copy_odds) {
            let (len, offset) = (3 + case.size(255), 1 + case.size((*plain_len).min(32_768) - 1));
            let [length, offset] = [length_symbol(len), offset_symbol(offset)]
                .map(|coded| (coded.symbol, coded.extra as u64, coded.extra_bits));
            tokens.push((length, Some(offset)));
            *plain_len += len;
        } else {
            tokens.push(((case.size(255), 0, 0), None));
            *plain_len += 1;
        }
    }
    tokens.push(((END_OF_BLOCK, 0, 0), None));

    let main = Code::new(case, 286, 15, tokens.iter().map(|token| token.0.0));
    let offsets = Code::new(case, 30, 15, tokens.iter().filter_map(|token| Some(token.1?.0)));
    write_codes(case, bits, &main, &offsets);
    for (first, second) in tokens {
        for (code, field) in [(&main, Some(first)), (&offsets, second)] {
            if let Some((symbol, extra, extra_bits)) = field {
                code.write(bits, symbol);
                bits.write_bits(extra, extra_bits);
            }
        }
    }
}

/// Repeats have any length that fits, and may run on from one code into the other.
fn write_codes(case: &mut Case, bits: &mut BitWriter<Lsb>, main: &Code, offsets: &Code) {
    let lengths = [&main.lengths[..], &offsets.lengths].concat();
    let (mut fields, mut at) = (Vec::<Field>::new(), 0);
    while let Some(&len) = lengths.get(at) {
        let run = lengths[at..].iter().take_while(|&&other| other == len).count();
        let (symbol, min_run, extra_bits) = match case.usize(1..=run) {
            11.. if len == 0 => (18, 11, 7),
            3.. if len == 0 && case.bool() => (17, 3, 3),
            3.. if at > 0 && lengths[at - 1] == len => (16, 3, 2),
            _ => (usize::from(len), 1, 0),
        };
        let extra = case.usize(..=run - min_run) % (1 << extra_bits);
        fields.push((symbol, extra as u64, extra_bits));
        at += min_run + extra;
    }
    let precode = Code::new(case, 19, 7, fields.iter().map(|field| field.0));
    bits.write_bits(main.lengths.len() as u64 - 257, 5);
    bits.write_bits(offsets.lengths.len() as u64 - 1, 5);
    bits.write_bits(PRECODE_ORDER.len() as u64 - 4, 4);
    PRECODE_ORDER.iter().for_each(|&symbol| bits.write_bits(precode.lengths[symbol].into(), 3));
    for (symbol, extra, extra_bits) in fields {
        precode.write(bits, symbol);
        bits.write_bits(extra, extra_bits);
    }
}
