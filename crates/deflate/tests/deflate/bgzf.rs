//! BGZF: what the encoder writes, and the decoder that shares its members among threads.

use std::io::Read;

use bitpress_deflate::bgzf::{DecodeOptions, Decoder, Encoder, Options};
use bitpress_deflate::{Codec, ErrorKind, Input, Level, Status, WithOptions, gzip, process_buf};
use bitpress_samples::{mix, noise, text};
use bitpress_stream::contract::{Contract, run};
use bitpress_stream::process_all;

/// From the SAM specification.
const END_BLOCK: &[u8; 28] =
    b"\x1f\x8b\x08\x04\0\0\0\0\0\xff\x06\0\x42\x43\x02\0\x1b\0\x03\0\0\0\0\0\0\0\0\0";

pub fn compress(plain: &[u8], options: impl Into<Options>) -> Vec<u8> {
    process_all(&mut Encoder::new(options), plain).unwrap()
}

/// The offsets of the members, by the lengths in their headers.
pub fn starts(packed: &[u8]) -> Vec<usize> {
    let next = |&at: &usize| {
        let len = usize::from(u16::from_le_bytes([packed[at + 16], packed[at + 17]])) + 1;
        Some(at + len).filter(|&end| end < packed.len())
    };
    std::iter::successors(Some(0), next).collect()
}

fn decoder(threads: usize) -> Decoder {
    Decoder::with_options(DecodeOptions::default().threads(threads))
}

#[test]
fn the_codecs_keep_the_contract() {
    for (threads, plain) in [(1, text(3000, 1)), (3, Vec::new()), (3, text(140_000, 2))] {
        let options = DecodeOptions::default().threads(threads);
        let contract = Contract {
            encoder: &|| {
                Box::new(Encoder::with_options(Options::from(Level::FAST).threads(threads)))
            },
            decoder: &|limit| Box::new(Decoder::with_options(options.max_output(limit))),
            notices_cuts: true,
            notices_damage: true,
            concatenates: true,
            flushes: true,
        };
        contract.check(&plain);
    }
}

#[test]
fn members_fit_in_64_kib_and_an_empty_one_ends_the_file() {
    assert_eq!(compress(b"", Level::BEST), END_BLOCK);
    let plain = [noise(200_000, 1), mix(200_000, 2)].concat();
    for level in [Level::NONE, Level::FAST, Level::BEST] {
        let packed = compress(&plain, Options::from(level).threads(2));
        assert!(packed == compress(&plain, level) && packed.ends_with(END_BLOCK));
        assert_eq!(starts(&packed).len(), plain.len().div_ceil(0xff00) + 1);
        let mut theirs = Vec::new();
        flate2::read::MultiGzDecoder::new(&packed[..]).read_to_end(&mut theirs).unwrap();
        assert!(theirs == plain);
    }
}

#[test]
fn a_cut_between_members_is_noticed_after_all_bytes() {
    let plain = text(700_000, 3);
    let packed = compress(&plain, Level::FAST);
    let cut = &packed[..packed.len() - END_BLOCK.len()];
    for threads in [1, 3] {
        let (output, end) = run(&mut decoder(threads), cut, 50_000, 1 << 16);
        assert!(output == plain && end.unwrap_err().kind() == ErrorKind::UnexpectedEof);
        let options = DecodeOptions::default().threads(threads).require_bgzf_end(false);
        assert!(process_all(&mut Decoder::with_options(options), cut).unwrap() == plain);
    }
}

#[test]
fn threads_give_the_bytes_and_the_errors_of_the_ordinary_decoder() {
    let bgzf = compress(&text(1_500_000, 4), Level::FAST);
    let ordinary = gzip::compress(b"an ordinary member", Level::FAST);
    let mut files = vec![[&bgzf[..], &ordinary, &[0; 9], &bgzf, b"junk"].concat()];
    // A header's magic, flags and length; the data; the CRC and the length of the member before.
    for step in [0, 3, 16, 17, 900, -8, -4, -2] {
        files.push(bgzf.clone());
        files.last_mut().unwrap()[starts(&bgzf)[13].wrapping_add_signed(step)] ^= 4;
    }
    for file in files {
        let (mut ours, mut ordinary) = (decoder(3), gzip::Decoder::default());
        let expected = run(&mut ordinary, &file, usize::MAX, 1 << 16);
        let (output, end) = run(&mut ours, &file, 40_000, 1 << 16);
        assert!(output == expected.0);
        if ordinary.lacks_bgzf_end() && expected.1.is_ok() {
            assert_eq!(end.unwrap_err().kind(), ErrorKind::UnexpectedEof);
        } else {
            assert_eq!((end, ours.trailing()), (expected.1, ordinary.trailing()));
        }
    }
}

#[test]
fn all_is_out_at_an_end_block_without_a_drain() {
    let plain = text(900_000, 5);
    let (packed, mut output) = (compress(&plain, Level::FAST), Vec::new());
    let progress = process_buf(&mut decoder(4), &mut &packed[..], &mut output, Input::More);
    assert!(progress.unwrap().status == Status::NeedsInput && output == plain);
}
