//! Blocks that no encoder writes, legal or nearly so.
//!
//! Blind damage nearly always ends at a CRC, where a wrong output and a right one look alike. Here
//! the CRC is that of whatever libbz2 makes of the block, so the two decoders must really agree.

use bitpress_entropy::huffman::LengthBuilder;
use bitpress_transform::zero_rle;

use super::craft::{self, Block};
use crate::case::Case;
use crate::{damage, plain};

/// A block's marker with the start of a header, and the marker that ends a stream.
const MARKERS: [&[u8]; 2] = [b"1AY&SY\x05\x05\x05\x05\x00\x00\x00\x05", b"\x17rE8P\x90"];

pub fn block(case: &mut Case) -> Block {
    let len = match case.u8(..100) {
        0 if case.is_large() => case.near(100_000),
        1 => case.len(900_000),
        _ => case.len(8000),
    };
    let content = plain::of_len(case, len.max(1));
    let mut block = match case.u8(..4) {
        0 => Block::of(&content),
        1 => Block::of_coded(&content, 0),
        _ => of_places(case, content),
    };
    choose_tables(&mut case.fork(), &mut block);
    if case.one_in(8) {
        spell_markers(case, &mut block);
    }
    block.is_randomised = case.one_in(6);
    if case.one_in(5) {
        bend_a_rule(case, &mut block);
    }
    let mut plain = Vec::new();
    let _ = super::their_stream(&craft::stream(9, &[block.clone()]), &mut plain, 3 << 20);
    Block { crc: craft::crc_of(&plain), ..block }
}

/// A block with these places in the move-to-front list. Its column is seldom the BWT of anything.
fn of_places(case: &mut Case, mut places: Vec<u8>) -> Block {
    let mut bytes: Vec<u8> = (0..=255).collect();
    case.shuffle(&mut bytes);
    bytes.truncate(1 + case.size(255));
    bytes.sort_unstable();
    places.iter_mut().for_each(|place| *place = (usize::from(*place) % bytes.len()) as u8);
    let symbols = [zero_rle::encode(&places), vec![bytes.len() as u16 + 1]].concat();
    Block { origin: case.u64(..places.len() as u64), bytes, symbols, ..Block::of(b"any") }
}

/// Codes that have nothing to do with the symbols' counts, so that long codewords are common.
fn choose_tables(case: &mut Case, block: &mut Block) {
    let symbol_count = block.bytes.len() + 2;
    let table = |case: &mut Case| {
        let spread = case.u32(1..24);
        let counts: Vec<u32> = (0..symbol_count).map(|_| 1 << case.u32(..spread)).collect();
        let mut lengths = vec![0; symbol_count];
        LengthBuilder::new().build(&counts, case.u32(9..=20), &mut lengths).unwrap();
        // A code need not be complete.
        for _ in 0..case.pick(&[0, 0, 1, 30]) {
            let len = &mut lengths[case.usize(..symbol_count)];
            *len = case.u8(*len..=20);
        }
        lengths
    };
    block.tables = (0..case.usize(2..=6)).map(|_| table(case)).collect();
    let spare_count = if case.one_in(20) { case.len(32_767) } else { 0 };
    let count = (block.symbols.len().div_ceil(50) + spare_count).min(32_767);
    block.selectors = (0..count).map(|_| case.u32(..block.tables.len() as u32)).collect();
}

/// Under a flat code of eight bits, the symbols can spell false markers.
fn spell_markers(case: &mut Case, block: &mut Block) {
    block.bytes = (0..254).collect();
    block.symbols.iter_mut().for_each(|symbol| *symbol = 254.min(*symbol));
    block.symbols.pop();
    for _ in 0..1 + case.size(40) {
        let spelled = match case.u8(..3) {
            // A whole block, sound to its CRC, inside this one.
            0 => craft::stream(1, &[Block::of(&[plain::up_to(case, 30), vec![0]].concat())]),
            _ => case.pick(&MARKERS).to_vec(),
        };
        let at = case.usize(..=block.symbols.len());
        block.symbols.splice(at..at, spelled.into_iter().map(|byte| u16::from(byte.min(254))));
    }
    block.symbols.push(255);
    block.tables = vec![vec![8; 256]; 2];
    block.selectors = vec![0; block.symbols.len().div_ceil(50)];
}

fn bend_a_rule(case: &mut Case, block: &mut Block) {
    let (table, symbol_count) = (case.usize(..block.tables.len()), block.tables[0].len());
    let selector = case.usize(..block.selectors.len());
    match case.u8(..9) {
        0 => block.origin = damage::other_number(case, block.origin) & 0xff_ffff,
        1 => block.selectors.truncate(case.pick(&[0, selector, block.selectors.len() - 1])),
        2 => block.selectors[selector] = case.u32(..9),
        3 => block.tables.resize(case.usize(1..8), block.tables[0].clone()),
        4 => block.tables[table][case.usize(..symbol_count)] = case.u8(..=22),
        5 => {
            let at = case.usize(..block.symbols.len());
            block
                .symbols
                .splice(at..at, (0..case.size(70)).map(|_| case.u16(..2)).collect::<Vec<_>>());
            block.selectors.extend([0, 0]);
        }
        6 => block.symbols.truncate(case.usize(..block.symbols.len())),
        7 => drop(block.symbols.drain(..block.symbols.len() - 1)),
        _ => block.extra_bits = (case.wild(), case.u32(..50)),
    }
}
