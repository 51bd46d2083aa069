//! The dialects of LZW, with weezl as the oracle for all but `.Z`.

use bitpress_dictionary::WithOptions;
use bitpress_dictionary::dialect::{DecodeOptions, Decoder, Dialect, Encoder, Options};
use weezl::BitOrder::{Lsb, Msb};
use weezl::{decode, encode};

use crate::case::Case;
use crate::{damage, drive, plain, record};

type Oracle = (encode::Encoder, decode::Decoder);

pub fn z(case: &mut Case) {
    let dialect = Dialect::z(case.u32(9..=16)).unwrap();
    let dialect = if case.one_in(8) { Dialect::Z_STRICT_9_BITS } else { dialect };
    check(case, dialect, 8, None);
}

pub fn gif(case: &mut Case) {
    let size = case.u8(2..=8);
    let oracle = (encode::Encoder::new(Lsb, size), decode::Decoder::new(Lsb, size));
    check(case, Dialect::gif(size.into()).unwrap(), size, Some(oracle));
}

pub fn tiff(case: &mut Case) {
    check(case, Dialect::TIFF, 8, Some(high_first(true)));
}

pub fn pdf(case: &mut Case) {
    let early_change = case.bool();
    check(case, Dialect::pdf(early_change), 8, Some(high_first(early_change)));
}

fn high_first(early_change: bool) -> Oracle {
    if early_change {
        let encoder = encode::Encoder::with_tiff_size_switch(Msb, 8);
        (encoder, decode::Decoder::with_tiff_size_switch(Msb, 8))
    } else {
        (encode::Encoder::new(Msb, 8), decode::Decoder::new(Msb, 8))
    }
}

fn check(case: &mut Case, dialect: Dialect, symbol_bits: u8, mut oracle: Option<Oracle>) {
    let mut plain_len = 0;
    let packed = case.coded(|case| {
        let max_len = if case.affords(10) { 1 << 20 } else { 40_000 };
        let mut plain = plain::up_to(case, max_len);
        plain.iter_mut().for_each(|byte| *byte &= 0xff >> (8 - symbol_bits));
        record::input(&plain, dialect);
        let encoders = [Options::from(dialect); 2].map(Encoder::with_options);
        let mut packed = drive::encode(case, encoders, &plain);
        if let Some((encoder, decoder)) = &mut oracle {
            assert!(decoder.decode(&packed).unwrap() == plain, "the oracle reads other bytes");
            decoder.reset();
            if case.bool() {
                packed = encoder.encode(&plain).unwrap();
            }
        }
        drive::assert_decodes(case, Decoder::with_options(dialect.into()), &packed, &plain);

        damage::mangle(case, &mut packed);
        plain_len = plain.len();
        packed
    });
    let (max_output, has_len) = (case.max_output(), case.one_in(4));
    let mut options = DecodeOptions::from(dialect).max_output(max_output).one_stream(case.bool());
    if has_len {
        options = options.expected_len(damage::other_number(case, plain_len as u64));
    } else if case.one_in(8) {
        // These sizes can be read, but not written.
        (options, oracle) = (options.dialect(Dialect::gif(case.u32(1..=11)).unwrap()), None);
    }
    record::input(&packed, options);
    let decoders = [options; 2].map(Decoder::with_options);
    let ours = drive::decode_both_ways(case, decoders, &packed, max_output);

    // We also read streams without an end code, and TIFF's old style, which starts with a zero.
    let is_comparable =
        ours.end.is_ok() && !has_len && (dialect != Dialect::TIFF || packed.first() != Some(&0));
    if let Some((_, mut decoder)) = oracle.filter(|_| is_comparable)
        && let Ok(theirs) = decoder.decode(&packed)
    {
        assert!(theirs == ours.output, "the oracle gives other bytes");
    }
}
