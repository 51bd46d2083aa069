//! A slow encoder with every field open, for streams that no ordinary encoder writes.
//! The fuzzer uses this file too.

use bitpress_bitio::{BitWriter, Msb};
use bitpress_entropy::huffman::canonical_codes;
use bitpress_transform::{Alphabet, bwt, mtf, rle, zero_rle};

#[derive(Clone)]
pub struct Block {
    pub crc: u32,
    pub is_randomised: bool,
    pub origin: u64,
    pub bytes: Vec<u8>,
    /// As places in the move-to-front list.
    pub selectors: Vec<u32>,
    pub tables: Vec<Vec<u8>>,
    pub symbols: Vec<u16>,
    pub extra_bits: (u64, u32),
}

pub fn crc_of(plain: &[u8]) -> u32 {
    let bit = |crc: u32, _| crc << 1 ^ if crc >> 31 == 1 { 0x04c1_1db7 } else { 0 };
    !plain.iter().fold(!0, |crc, &byte| (0..8).fold(crc ^ u32::from(byte) << 24, bit))
}

impl Block {
    pub fn of(plain: &[u8]) -> Self {
        Self::of_coded(&rle::encode(plain), crc_of(plain))
    }

    /// A block that holds `coded` before its runs are expanded.
    pub fn of_coded(coded: &[u8], crc: u32) -> Self {
        let mut last = Vec::new();
        let origin = bwt::Forward::new().cyclic(coded, &mut last).unwrap() as u64;
        let bytes: Vec<u8> = (0..=255).filter(|byte| coded.contains(byte)).collect();
        let places = mtf::encode(&last, &Alphabet::new(&bytes).unwrap()).unwrap();
        let symbols = [zero_rle::encode(&places), vec![bytes.len() as u16 + 1]].concat();
        let selectors = vec![0; symbols.len().div_ceil(50)];
        let tables = vec![vec![9; bytes.len() + 2]; 2];
        Self {
            crc,
            is_randomised: false,
            origin,
            bytes,
            selectors,
            tables,
            symbols,
            extra_bits: (0, 0),
        }
    }

    pub fn bit_len(&self) -> u64 {
        let mut bits = BitWriter::new();
        self.write(&mut bits);
        bits.bit_len()
    }

    fn write(&self, bits: &mut BitWriter<Msb>) {
        bits.write_bits(0x3141_5926_5359, 48);
        bits.write_bits(self.crc.into(), 32);
        bits.write_bit(self.is_randomised);
        bits.write_bits(self.origin, 24);
        let has_range = |range: &u8| self.bytes.iter().any(|byte| byte / 16 == *range);
        (0..16).for_each(|range| bits.write_bit(has_range(&range)));
        for range in (0..16).filter(has_range) {
            (0..16).for_each(|low| bits.write_bit(self.bytes.contains(&(16 * range + low))));
        }
        bits.write_bits(self.tables.len() as u64, 3);
        bits.write_bits(self.selectors.len() as u64, 15);
        self.selectors.iter().for_each(|&place| bits.write_bits(!1, place + 1));
        for lengths in &self.tables {
            bits.write_bits(lengths[0].into(), 5);
            for (&before, &len) in [lengths[0]].iter().chain(lengths).zip(lengths) {
                (0..len.abs_diff(before))
                    .for_each(|_| bits.write_bits(2 + u64::from(len < before), 2));
                bits.write_bit(false);
            }
        }
        self.write_symbols(bits);
        bits.write_bits(self.extra_bits.0, self.extra_bits.1);
    }

    /// A missing or impossible selector keeps the table. An overfull table loses its last codes.
    fn write_symbols(&self, bits: &mut BitWriter<Msb>) {
        let with_codes = |lengths: &Vec<u8>| {
            let (mut lengths, mut codes) = (lengths.clone(), vec![0; lengths.len()]);
            while canonical_codes::<Msb>(&lengths, &mut codes).is_err() {
                *lengths.iter_mut().max().unwrap() = 0;
            }
            (codes, lengths)
        };
        let mut tables: Vec<_> = self.tables.iter().map(with_codes).collect();
        for (index, group) in self.symbols.chunks(50).enumerate() {
            let place = self.selectors.get(index).map_or(0, |&place| place as usize);
            tables.get_mut(..=place).into_iter().for_each(|front| front.rotate_right(1));
            let (codes, lengths) = &tables[0];
            for symbol in group.iter().map(|&symbol| usize::from(symbol)) {
                bits.write_bits(codes[symbol].into(), lengths[symbol].into());
            }
        }
    }
}

pub fn stream(level: u8, blocks: &[Block]) -> Vec<u8> {
    let mut bits = BitWriter::new();
    bits.write_bytes(&[b'B', b'Z', b'h', b'0' + level]);
    blocks.iter().for_each(|block| block.write(&mut bits));
    bits.write_bits(0x1772_4538_5090, 48);
    bits.write_bits(
        blocks.iter().fold(0u32, |crc, block| crc.rotate_left(1) ^ block.crc).into(),
        32,
    );
    bits.into_bytes()
}
