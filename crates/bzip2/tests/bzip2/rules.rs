//! The rules for a block, which implementations tend to get wrong.

use bitpress_bzip2::ErrorKind;
use bitpress_samples::{letters, periodic, text};

use crate::craft::{Block, crc_of, stream};
use crate::oracle::their_decompress;
use crate::{assert_decodes, decode_all_ways};

const TEXT: &[u8] = b"a block of no great length, but of more than fifty symbols all the same";

fn changed(change: impl FnOnce(&mut Block)) -> Block {
    let mut block = Block::of(TEXT);
    change(&mut block);
    block
}

fn assert_accepted(block: Block, plain: &[u8]) {
    let packed = stream(1, &[block]);
    assert!(their_decompress(&packed).unwrap() == plain, "the oracle disagrees");
    assert_decodes(&packed, plain);
}

/// The good block before the bad one comes out, and the error names the cause and the block.
fn assert_refused(block: Block, cause: &str) {
    let good = Block::of(b"good");
    let (plain, end) = decode_all_ways(&stream(1, &[good.clone(), block]));
    let error = end.unwrap_err();
    assert_eq!((&plain[..], error.kind()), (&b"good"[..], ErrorKind::InvalidData));
    assert!(error.reason().contains(cause), "{error}");
    assert!(error.byte_offset().unwrap().abs_diff(stream(1, &[good]).len() as u64 - 10) <= 1);
}

#[test]
fn a_block_holds_its_level_inclusive() {
    let plain = periodic(100_001, b"abcdefg");
    assert_accepted(Block::of(&plain[1..]), &plain[1..]);
    assert_refused(Block::of(&plain), "more than the level's 100000 bytes");
    assert_decodes(&stream(2, &[Block::of(&plain)]), &plain);
}

#[test]
fn a_run_of_any_number_of_digits_is_bounded() {
    assert_refused(changed(|block| block.symbols[..40].fill(1)), "more than the level's");
}

#[test]
fn counts_go_up_to_255_and_expand_piece_by_piece() {
    let plain = vec![7; 20_000 * 259];
    assert_accepted(Block::of(&plain), &plain);
}

#[test]
fn four_equal_bytes_need_their_count() {
    assert_refused(Block::of_coded(b"xaaaa", crc_of(b"xaaaa")), "without their count");
}

#[test]
fn spare_selectors_are_ignored() {
    assert_accepted(changed(|block| block.selectors.resize(32_767, 1)), TEXT);
}

#[test]
fn selectors_must_be_there_and_name_a_table() {
    assert_refused(changed(|block| block.selectors.clear()), "no selectors");
    assert_refused(changed(|block| block.selectors.truncate(1)), "too few selectors");
    assert_refused(changed(|block| block.selectors[1] = 2), "a table that is not there");
}

#[test]
fn there_are_two_to_six_tables() {
    let with_tables = |count| changed(|block| block.tables.resize(count, block.tables[0].clone()));
    assert_accepted(with_tables(6), TEXT);
    assert_refused(with_tables(1), "1 Huffman tables");
    assert_refused(with_tables(7), "7 Huffman tables");
}

#[test]
fn code_lengths_run_from_1_to_20() {
    let long = text(5000, 1);
    let mut block = Block::of(&long);
    block.tables[0].fill(20);
    block.tables[0][3] = 1;
    assert_accepted(block, &long);
    assert_refused(changed(|block| block.tables[1][2] = 21), "21 bits");
    assert_refused(changed(|block| block.tables[1][2] = 0), "0 bits");
}

#[test]
fn a_malformed_table_that_no_group_uses_is_accepted() {
    assert_accepted(changed(|block| block.tables[1].fill(1)), TEXT);
}

#[test]
fn an_overfull_table_decodes_the_codes_that_fit() {
    // The map lists a third byte that never occurs, and its place is the one without a code.
    let plain = b"abbabaababbaabab";
    let mut block = Block::of(plain);
    block.bytes.push(b'c');
    *block.symbols.last_mut().unwrap() = 4;
    block.tables = vec![vec![2, 2, 2, 3, 2]; 2];
    assert_accepted(block.clone(), plain);

    // Here the end of the block has none, so the symbols never stop.
    block.tables = vec![vec![2; 5]; 2];
    assert!(decode_all_ways(&stream(1, &[block])).1.is_err());
}

#[test]
fn a_code_without_a_symbol_fails() {
    let unfinished = changed(|block| {
        block.symbols.pop();
        block.extra_bits = (!0, 30);
    });
    assert_refused(unfinished, "has no symbol");
}

#[test]
fn the_origin_the_map_and_the_crc_are_checked() {
    assert_refused(changed(|block| block.origin = TEXT.len() as u64), "origin");
    assert_refused(changed(|block| block.origin = 0xff_ffff), "origin");
    assert_refused(changed(|block| block.bytes.clear()), "map of used bytes");
    assert_refused(changed(|block| block.crc ^= 1), "CRC");
    assert_refused(changed(|block| drop(block.symbols.drain(..block.symbols.len() - 1))), "0 rows");
}

#[test]
fn every_origin_of_a_periodic_block_is_valid() {
    let plain = b"abc".repeat(1000);
    for origin in [0, 1, 500, 999] {
        assert_accepted(Block { origin, ..Block::of(&plain) }, &plain);
    }
}

#[test]
fn randomised_blocks_are_read() {
    // The format's first gaps are 619 and 720, and the table starts again with each block.
    let plain = periodic(1400, b"xyz");
    let mut coded = plain.clone();
    coded[619 - 2] ^= 1;
    coded[619 + 720 - 2] ^= 1;
    let block = Block { is_randomised: true, ..Block::of_coded(&coded, crc_of(&plain)) };
    assert_accepted(block.clone(), &plain);
    assert_decodes(&stream(1, &[block.clone(), block]), &plain.repeat(2));
}

#[test]
fn a_marker_in_the_byte_map_is_no_block() {
    let plain = letters(250_000, b"\"#')/1347:=>ACFGIKLO", 1);
    let mut no_runs = plain;
    no_runs.dedup();
    let blocks: Vec<Block> = no_runs.chunks(70_000).map(Block::of).collect();
    assert_decodes(&stream(1, &blocks), &no_runs);
}

#[test]
fn a_marker_among_the_symbols_is_no_block() {
    // Under a flat 8-bit code the symbols can spell anything, such as a believable block header.
    let mut block = Block::of(&(0..254).collect::<Vec<u8>>());
    block.tables[0].fill(8);
    let spelled =
        b"\x31\x41\x59\x26\x53\x59\x05\x05\x05\x05\x00\x05\x05\x05\x17\x72\x45\x38\x50\x90";
    block.symbols.splice(100..100, spelled.map(u16::from));

    let places =
        bitpress_transform::zero_rle::decode(&block.symbols[..block.symbols.len() - 1], 999);
    let last = bitpress_transform::mtf::decode(&places.unwrap(), &Default::default()).unwrap();
    let mut coded = Vec::new();
    bitpress_transform::bwt::Inverse::new()
        .cyclic(&last, block.origin as usize, &mut coded)
        .unwrap();
    let plain = bitpress_transform::rle::decode(&coded, 99_999).unwrap();
    (block.crc, block.selectors) = (crc_of(&plain), vec![0; 9]);
    assert_accepted(block.clone(), &plain);

    let packed = stream(1, &vec![block; 5]);
    assert_decodes(&packed, &plain.repeat(5));
    crate::streams::assert_stops_after(&packed, &plain.repeat(5));
}
