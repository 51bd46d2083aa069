//! The rules of each dialect, on streams that are written code by code.

use bitpress_bitio::{BitOrder, BitWriter, Lsb, Msb};
use bitpress_dictionary::WithOptions;
use bitpress_dictionary::dialect::{
    DecodeOptions, Decoder, Dialect, Encoder, compress, decompress, decompress_with,
};
use bitpress_dictionary::lzw::Lzw;
use bitpress_dictionary::{Codec, ErrorKind};
use bitpress_stream::contract::run;

const A: u64 = b'a' as u64;
const CLEAR: u64 = 256;
const END: u64 = 257;

/// Packs groups of codes, each group with its width.
fn pack<O: BitOrder>(groups: &[(u32, &[u64])]) -> Vec<u8> {
    let mut writer = BitWriter::<O>::new();
    for &(width, codes) in groups {
        codes.iter().for_each(|&code| writer.write_bits(code, width));
    }
    writer.into_bytes()
}

fn z_file(flags: u64, groups: &[(u32, &[u64])]) -> Vec<u8> {
    pack::<Lsb>(&[&[(8, &[0x1f, 0x9d, flags][..])], groups].concat())
}

/// The output, the bytes consumed, and the offset and length of the ignored bytes.
fn outcome(input: &[u8], options: DecodeOptions) -> (Vec<u8>, usize, Option<(u64, u64)>) {
    let mut decoder = Decoder::with_options(options);
    let (output, consumed) = run(&mut decoder, input, usize::MAX, 1000);
    (output, consumed.unwrap(), decoder.trailing().map(|junk| (junk.byte_offset, junk.byte_len)))
}

#[test]
fn z_holds_the_textbook_codes_after_its_clear_code() {
    let plain = bitpress_samples::text(100_000, 1);
    let codes = Lzw::default().tokens(&plain).unwrap();
    let mut writer = BitWriter::<Lsb>::new();
    writer.write_bytes(&[0x1f, 0x9d, 0x90]);
    for (highest, code) in (256u32..).zip(codes) {
        writer.write_bits(u64::from(code + u32::from(code >= 256)), highest.ilog2() + 1);
    }
    assert!(compress(&plain, Dialect::Z).unwrap() == writer.into_bytes());
}

#[test]
fn z_skips_to_the_end_of_the_group_after_a_clear_code() {
    let file = z_file(0x90, &[(9, &[A, 257, CLEAR, 1, 2, 3, 4, 5]), (9, &[A + 1, 257])]);
    assert_eq!(decompress(&file).unwrap(), b"aaabbb");
}

#[test]
fn z_without_block_mode_has_entry_256_and_a_gap_where_codes_grow() {
    let file = z_file(0x10, &[(9, &[A, 256]), (9, &[A; 255]), (9, &[0; 7]), (10, &[256])]);
    assert_eq!(decompress(&file).unwrap(), [b'a'; 260]);
}

#[test]
fn z_at_9_bits_has_two_dialects() {
    // No pair of bytes repeats, so each byte is one code.
    let plain: Vec<u8> = (0..=255).chain([1, 3, 5]).collect();
    let codes: Vec<u64> = plain.iter().map(|&byte| byte.into()).collect();
    let growing = z_file(0x89, &[(9, &codes[..256]), (10, &codes[256..])]);
    let strict = z_file(0x89, &[(9, &codes)]);
    assert_eq!(compress(&plain, Dialect::z(9).unwrap()).unwrap(), growing);
    assert_eq!(compress(&plain, Dialect::Z_STRICT_9_BITS).unwrap(), strict);
    assert_eq!(decompress(&growing).unwrap(), plain);
    assert_eq!(decompress_with(&strict, Dialect::Z_STRICT_9_BITS).unwrap(), plain);
}

#[test]
fn z_clears_a_table_that_no_longer_fits_the_data() {
    let halves = [bitpress_samples::text(300_000, 1), bitpress_samples::markup(300_000, 2)];
    let size = |plain: &[u8]| compress(plain, Dialect::z(12).unwrap()).unwrap().len();
    assert!(size(&halves.concat()) < (size(&halves[0]) + size(&halves[1])) * 21 / 20);
}

#[test]
fn z_errors_name_the_cause_and_the_place() {
    let message = |file: &[u8]| decompress(file).unwrap_err().to_string();
    assert_eq!(message(b""), "the input ends inside the .Z header (at byte 0)");
    assert_eq!(message(b"\x1f\x9d"), "the input ends inside the .Z header (at byte 2)");
    assert_eq!(message(b"\x1f\x8b"), "not a .Z file: it does not start with 1F 9D (at byte 0)");
    let wide = "the widest code of a .Z file has 9 to 16 bits, not 17 (at byte 2)";
    assert_eq!(message(&z_file(0x91, &[])), wide);
    let early = "LZW code 258 is not in the table (at byte 4)";
    assert_eq!(message(&z_file(0x90, &[(9, &[A, 258])])), early);
    assert_eq!(decompress(&z_file(0x90, &[])).unwrap(), b"");
}

#[test]
fn pdf_matches_the_example_of_its_specification() {
    let plain = [45, 45, 45, 45, 45, 65, 45, 45, 45, 66];
    let stream = [0x80, 0x0b, 0x60, 0x50, 0x22, 0x0c, 0x0c, 0x85, 0x01];
    assert_eq!(compress(&plain, Dialect::PDF).unwrap(), stream);
    assert_eq!(decompress_with(&stream, Dialect::PDF).unwrap(), plain);
}

#[test]
fn a_pending_width_change_applies_to_the_end_code() {
    for (dialect, len) in [(Dialect::TIFF, 254), (Dialect::pdf(false), 255)] {
        let stream = pack::<Msb>(&[(9, &[CLEAR]), (9, &Vec::from_iter(0..len)), (10, &[END])]);
        assert_eq!(compress(&Vec::from_iter(0..len as u8), dialect).unwrap(), stream);
    }
}

#[test]
fn tiff_recognises_the_old_style() {
    let plain = bitpress_samples::text(30_000, 1);
    let strip = compress(&plain, Dialect::TIFF_OLD_STYLE).unwrap();
    assert!(strip[0] == 0 && strip[1] % 2 == 1);
    assert!(decompress_with(&strip, Dialect::TIFF).unwrap() == plain);
}

#[test]
fn a_full_table_freezes_and_entry_4095_is_usable() {
    let fill = [(9, &[A; 255][..]), (10, &[A; 512]), (11, &[A; 1024]), (12, &[A; 2047])];
    let rest = [(12, &[A + 1, A + 2, 4095, 4095, CLEAR][..]), (9, &[A + 3, 258, END])];
    let stream = pack::<Lsb>(&[&fill[..], &rest].concat());
    assert_eq!(decompress_with(&stream, Dialect::GIF).unwrap()[3837..], *b"abcababddd");
}

#[test]
fn clear_and_end_codes_may_be_missing_or_spare() {
    let streams: [&[u64]; 4] =
        [&[A, 258, END], &[CLEAR, A, 258], &[CLEAR, CLEAR, A, 258, CLEAR, END], &[A, 258]];
    for codes in streams {
        assert_eq!(decompress_with(&pack::<Lsb>(&[(9, codes)]), Dialect::GIF).unwrap(), b"aaa");
    }
}

#[test]
fn bytes_after_the_end_code_are_reported_or_left() {
    let input = [&pack::<Msb>(&[(9, &[CLEAR, A, END])]), &b"junk"[..]].concat();
    let options = DecodeOptions::from(Dialect::PDF);
    assert_eq!(outcome(&input, options), (b"a".to_vec(), 8, Some((4, 4))));
    assert_eq!(outcome(&input, options.one_stream(true)), (b"a".to_vec(), 4, None));
}

#[test]
fn an_expected_length_stops_the_decoder_and_reveals_a_cut() {
    let expecting = |len| DecodeOptions::from(Dialect::GIF).expected_len(len);
    let whole = pack::<Lsb>(&[(9, &[CLEAR, A, 258, END])]);
    assert_eq!(outcome(&whole, expecting(3)), (b"aaa".to_vec(), 5, None));
    assert_eq!(outcome(&whole, expecting(2).max_output(2)), (b"aa".to_vec(), 5, None));
    assert_eq!(outcome(&whole, expecting(3).one_stream(true)), (b"aaa".to_vec(), 4, None));
    let junk = pack::<Lsb>(&[(9, &[CLEAR, A, 511, 511])]);
    assert_eq!(outcome(&junk, expecting(1)), (b"a".to_vec(), 5, Some((3, 2))));
    for input in [&whole[..], &whole[..4]] {
        let error = decompress_with(input, expecting(4)).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::UnexpectedEof);
        assert_eq!(error.reason(), "the stream ends after 3 of 4 bytes");
    }
}

#[test]
fn gif_reads_odd_code_sizes_and_does_not_write_them() {
    let [one, eleven] = [1, 11].map(|size| Dialect::gif(size).unwrap());
    let narrow = pack::<Lsb>(&[(2, &[2, 1]), (3, &[0, 4, 3])]);
    assert_eq!(decompress_with(&narrow, one).unwrap(), [1, 0, 1, 0]);
    let wide = pack::<Lsb>(&[(12, &[2048, A, 2050, 2049])]);
    assert_eq!(decompress_with(&wide, eleven).unwrap(), b"aaa");
    let error = decompress_with(&pack::<Lsb>(&[(12, &[300])]), eleven).unwrap_err();
    assert_eq!(error.reason(), "LZW code 300 does not fit a byte");
    for dialect in [one, eleven] {
        assert_eq!(compress(b"", dialect).unwrap_err().kind(), ErrorKind::InvalidInput);
    }
    assert!(Dialect::gif(0).is_err() && Dialect::gif(12).is_err() && Dialect::z(8).is_err());
}

#[test]
fn gif_refuses_a_byte_that_does_not_fit() {
    for at in [0, 50_000] {
        let pixels = [vec![3; at], vec![4, 0]].concat();
        let [whole, pieces] = [usize::MAX, 7].map(|step| {
            run(&mut Encoder::with_options(Dialect::gif(2).unwrap().into()), &pixels, step, 100)
        });
        let expected = format!("byte 4 does not fit a minimum code size of 2 (at byte {at})");
        assert_eq!(whole, pieces);
        assert_eq!(whole.1.unwrap_err().to_string(), expected);
    }
}
