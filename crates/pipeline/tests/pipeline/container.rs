//! The streaming contract, damage, concatenation and summaries.

use bitpress_pipeline::*;
use bitpress_samples as samples;
use bitpress_stream::contract::{Contract, check_one_stream, run};
use bitpress_stream::process_all;

use crate::pipeline;

/// Two blocks that shrink and one that does not, in blocks of `len`.
fn mixed_blocks(len: usize) -> Vec<u8> {
    [samples::runs(len, 1), samples::noise(len, 2), vec![9; len / 2]].concat()
}

#[test]
fn the_codecs_keep_the_contract() {
    for threads in [1, 3] {
        let options =
            Options::from(pipeline("bwt,mtf,zero-rle,huffman,block=700")).threads(threads);
        let decoding = DecodeOptions::default().threads(threads);
        let contract = Contract {
            encoder: &|| Box::new(Encoder::with_options(options.clone())),
            decoder: &|limit| Box::new(Decoder::with_options(decoding.clone().max_output(limit))),
            notices_cuts: true,
            notices_damage: true,
            concatenates: true,
            flushes: true,
        };
        for plain in [vec![], vec![1], mixed_blocks(700), samples::text(7000, 1)] {
            contract.check(&plain);
        }
    }
}

#[test]
fn threads_hold_nothing_back_after_a_stream_or_a_flush() {
    let plain = samples::text(10_500, 1);
    for more in [Input::Last, Input::Flush] {
        let (mut packed, mut output) = (vec![0; 20_000], vec![0; 20_000]);
        let written = Encoder::new(pipeline("lzw,block=1k")).process(&plain, &mut packed, more);
        let packed = &packed[..written.unwrap().produced];
        let mut decoder = Decoder::with_options(DecodeOptions::default().threads(4));
        let progress = decoder.process(packed, &mut output, Input::More).unwrap();
        assert!(output[..progress.produced] == plain, "after {more:?}");
    }
}

#[test]
fn a_byte_after_a_stream_may_grow_into_a_damaged_magic_number() {
    let (packed, mut decoder) = (compress(b"one", pipeline("mtf")), Decoder::default());
    assert_eq!(process_all(&mut decoder, &[&packed[..], b"?"].concat()).unwrap(), b"one");
    assert!(decoder.trailing().is_some() && decoder.reopen());
    let error = process_all(&mut decoder, &packed[1..]).unwrap_err();
    assert_eq!(error.reason(), "the magic number of a .bp stream is damaged");
    assert!(!decoder.reopen());
}

#[test]
fn threads_do_not_change_the_output() {
    let (plain, options) = (samples::mix(90_000, 1), Options::from(pipeline("lzw,block=4k")));
    assert!(compress(&plain, options.clone().threads(5)) == compress(&plain, options));
}

#[test]
fn any_cut_or_flipped_bit_gives_an_error_or_the_right_output() {
    let plain = mixed_blocks(120);
    for stage in stages() {
        let stream = compress(&plain, pipeline(&format!("{},rle,block=120", stage.name())));
        let packed = [&stream[..], &compress(b"!", pipeline("mtf"))].concat();
        for len in (0..packed.len()).filter(|&len| len != stream.len()) {
            assert_eq!(decompress(&packed[..len]).unwrap_err().kind(), ErrorKind::UnexpectedEof);
            assert!(inspect(&packed[..len]).is_err());
        }
        for bit in 0..8 * packed.len() {
            let mut damaged = packed.clone();
            damaged[bit / 8] ^= 1 << (bit % 8);
            match decompress(&damaged) {
                Ok(output) => assert!(output.strip_suffix(b"!") == Some(&plain), "bit {bit}"),
                Err(error) => {
                    assert!(matches!(
                        error.kind(),
                        ErrorKind::InvalidData | ErrorKind::UnexpectedEof
                    ));
                    assert!(error.byte_offset().is_some());
                }
            }
        }
    }
}

#[test]
fn a_missing_or_moved_block_is_noticed() {
    let packed = compress(b"abc", pipeline("gamma,block=1"));
    let (header, rest) = packed.split_at(20);
    let (&[a, b, c], end) = rest.as_chunks::<14>() else { panic!("not three stored blocks") };
    for blocks in [&[a, b][..], &[b, c], &[a, c, b], &[a, b, c, c], &[]] {
        let error = decompress(&[header, blocks.as_flattened(), end].concat()).unwrap_err();
        assert!(error.reason().starts_with("a record fails its checksum"), "{error}");
    }
}

#[test]
fn what_follows_a_stream_is_read_reported_or_left() {
    let (first, second) = (compress(b"one ", pipeline("mtf")), compress(b"two", pipeline("rle")));
    let both = [&first[..], &second].concat();
    for (tail, all_zero) in
        [(&b"\0"[..], true), (&[0; 99], true), (b"x", false), (b"\0\0\0\0\0x", false)]
    {
        for step in [1, 1000] {
            let mut decoder = Decoder::default();
            let (output, end) = run(&mut decoder, &[&both, tail].concat(), step, 9);
            assert_eq!((&output[..], end), (&b"one two"[..], Ok(both.len() + tail.len())));
            let trailing = decoder.trailing().unwrap();
            assert_eq!(
                (trailing.byte_offset, trailing.byte_len),
                (both.len() as u64, tail.len() as u64)
            );
            assert_eq!(trailing.all_zero, all_zero);
        }
    }
    let mut decoder = Decoder::with_options(DecodeOptions::default().one_stream(true));
    check_one_stream(&mut decoder, &first, b"one ");
    for foreign in [&b"B"[..], b"BZh91AY&SY"] {
        assert_eq!(decompress(foreign).unwrap_err().reason(), "the input is not a .bp stream");
    }
}

#[test]
fn summaries_count_blocks_and_the_size_after_each_stage() {
    let plain = [[5; 100], std::array::from_fn(|at| at as u8)].concat();
    let mut encoder = Encoder::with_options(pipeline("rle,bwt,block=100").into());
    let packed = process_all(&mut encoder, &plain).unwrap();
    let streams = inspect(&packed.repeat(2)[..]).unwrap();
    assert_eq!(streams[0], streams[1]);
    // The run becomes 5 bytes, and the BWT adds 4. A file does not tell what a stored block became.
    for (summary, after_bwt) in [(encoder.summary(), 9 + 104), (&streams[0], 9 + 100)] {
        assert_eq!(
            (summary.block_count, summary.stored_block_count, summary.block_len),
            (2, 1, 100)
        );
        assert_eq!((summary.plain_len, summary.packed_len), (200, packed.len() as u64));
        let sizes: Vec<_> = summary.stages.iter().map(|s| (s.name.as_str(), s.byte_len)).collect();
        assert_eq!(sizes, [("rle", 5 + 100), ("bwt", after_bwt)]);
    }
}
