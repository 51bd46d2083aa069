//! The dialects against the streaming contract, weezl and arbitrary bytes.

use std::io::{Read, Write};

use bitpress_dictionary::WithOptions;
use bitpress_dictionary::dialect::{self, DecodeOptions, Decoder, Dialect, Encoder};
use bitpress_samples::Rng;
use bitpress_stream::contract::{Contract, check_one_stream, run};
use weezl::BitOrder::{Lsb, Msb};

/// Each dialect that can be written, with the bits of its literals.
fn dialects() -> Vec<(Dialect, u32)> {
    let z = (9..=16).map(|max_bits| Dialect::z(max_bits).unwrap());
    let others = [Dialect::Z_STRICT_9_BITS, Dialect::TIFF, Dialect::PDF, Dialect::pdf(false)];
    let gif = (2..=8).map(|size| (Dialect::gif(size).unwrap(), size));
    z.chain(others).map(|dialect| (dialect, 8)).chain(gif).collect()
}

fn narrowed(bytes: &[u8], literal_bits: u32) -> Vec<u8> {
    bytes.iter().map(|byte| byte & (u8::MAX >> (8 - literal_bits))).collect()
}

#[test]
fn every_dialect_keeps_the_contract() {
    let long = [bitpress_samples::mix(24_000, 1), vec![0; 3000]].concat();
    for (dialect, literal_bits) in dialects() {
        let options = DecodeOptions::from(dialect);
        let contract = Contract {
            encoder: &|| Box::new(Encoder::with_options(dialect.into())),
            decoder: &|limit| Box::new(Decoder::with_options(options.max_output(limit))),
            notices_cuts: false,
            notices_damage: false,
            concatenates: false,
            flushes: true,
        };
        for plain in [&b""[..], b"a", b"abababab", &long] {
            contract.check(&narrowed(plain, literal_bits));
        }
    }
}

#[test]
fn one_stream_stops_on_the_end_code() {
    let text = bitpress_samples::text(6000, 1);
    for dialect in [Dialect::GIF, Dialect::TIFF, Dialect::PDF] {
        for plain in (0..9).chain([6000]).map(|len| &text[..len]) {
            let mut decoder = Decoder::with_options(DecodeOptions::from(dialect).one_stream(true));
            check_one_stream(&mut decoder, &dialect::compress(plain, dialect).unwrap(), plain);
        }
    }
}

#[test]
fn every_dialect_round_trips_every_kind_of_data() {
    let mut samples: Vec<_> = bitpress_samples::all(150_000).into_iter().map(|s| s.1).collect();
    samples.push(samples.concat());
    for (dialect, literal_bits) in dialects() {
        for plain in samples.iter().map(|plain| narrowed(plain, literal_bits)) {
            let packed = dialect::compress(&plain, dialect).unwrap();
            assert!(dialect::decompress_with(&packed, dialect).unwrap() == plain, "{dialect:?}");
        }
    }
}

#[test]
fn the_adapters_write_and_read_z_by_default() {
    let mut writer = dialect::write::Encoder::new(Vec::new());
    writer.write_all(b"abab").unwrap();
    let (file, mut plain) = (writer.finish().unwrap(), String::new());
    dialect::read::Decoder::new(&file[..]).read_to_string(&mut plain).unwrap();
    assert_eq!((&file[..3], &plain[..]), (&[0x1f, 0x9d, 0x90][..], "abab"));
}

#[test]
fn weezl_reads_ours_and_we_read_weezls() {
    let gif = (2..=8).map(|size| (Dialect::gif(size).unwrap(), Lsb, size, false));
    let others = [(Dialect::TIFF, Msb, 8, true), (Dialect::pdf(false), Msb, 8, false)];
    for (dialect, order, size, early) in gif.chain(others) {
        let (mut encoder, mut decoder) = if early {
            let encoder = weezl::encode::Encoder::with_tiff_size_switch(order, 8);
            (encoder, weezl::decode::Decoder::with_tiff_size_switch(order, 8))
        } else {
            let encoder = weezl::encode::Encoder::new(order, size as u8);
            (encoder, weezl::decode::Decoder::new(order, size as u8))
        };
        // Some of the short ones end exactly where the width changes.
        let noise = bitpress_samples::noise(300, 2);
        let long = bitpress_samples::all(60_000).into_iter().map(|sample| sample.1);
        for plain in (0..300).map(|len| noise[..len].to_vec()).chain(long) {
            let plain = narrowed(&plain, size);
            encoder.reset();
            decoder.reset();
            assert!(decoder.decode(&dialect::compress(&plain, dialect).unwrap()).unwrap() == plain);
            let theirs = encoder.encode(&plain).unwrap();
            assert!(dialect::decompress_with(&theirs, dialect).unwrap() == plain);
        }
    }
}

#[test]
fn arbitrary_bytes_give_the_same_result_in_any_pieces() {
    let mut rng = Rng::with_seed(1984);
    for _ in 0..2000 {
        let gif = Dialect::gif(rng.u32(1..=11)).unwrap();
        let dialect = if rng.bool() { gif } else { rng.choice(dialects()).unwrap().0 };
        let flags = rng.u8(9..=16) | u8::from(rng.bool()) << 7;
        // Sparse bits spell low codes, which are mostly valid.
        let junk = Vec::from_iter((0..rng.usize(..900)).map(|_| match rng.u8(..13) {
            0..8 => 0,
            8..12 => 1,
            _ => rng.u8(..),
        }));
        let expected_len = rng.bool().then(|| rng.u64(..600));
        let is_z = dialect::compress(b"", dialect).is_ok_and(|empty| empty[0] == 0x1f);
        let input = if is_z { [&[0x1f, 0x9d, flags], &junk[..]].concat() } else { junk };
        let options = DecodeOptions::from(dialect).max_output(700);
        let options = expected_len.map_or(options, |len| options.expected_len(len));
        let [whole, pieces] = [(usize::MAX, 4096), (1, 3)].map(|(input_step, output_step)| {
            let mut decoder = Decoder::with_options(options);
            let result = run(&mut decoder, &input, input_step, output_step);
            (result, bitpress_dictionary::Codec::trailing(&decoder))
        });
        assert!(whole.0.0.len() <= 700);
        assert_eq!(whole, pieces);
    }
}
