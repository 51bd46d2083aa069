//! What a block takes, and what happens when it is refused.

use std::cell::RefCell;

use bitpress_pipeline::*;
use bitpress_samples as samples;
use bitpress_samples::memory::{peak_of, starve};
use bitpress_stream::process_all;

use crate::pipeline;
use crate::round_trips::variants;

fn check_starved(work: impl Fn() -> Result<Vec<u8>, Error>, expected: &[u8], list: &str) {
    let short_runs = starve(work, |result| match result {
        Ok(output) => assert!(output == expected, "{list} gave other bytes"),
        Err(error) => assert!(error.is_out_of_memory(), "{list}: {error}"),
    });
    assert!(short_runs > 0);
}

#[test]
fn every_stage_reports_a_refusal_of_memory() {
    // Noise makes the outputs large, and the zeros keep the block from being stored.
    let plain = [samples::noise(50_000, 1), vec![0; 30_000]].concat();
    for stage in variants() {
        let list = format!("{stage},bwt,mtf,zero-rle,huffman");
        let alone = compress(&plain, pipeline(stage));
        check_starved(|| process_all(&mut Encoder::new(pipeline(stage)), &plain), &alone, stage);
        let plain = plain[..10_000].repeat(6);
        let packed = compress(&plain, pipeline(&list));
        check_starved(|| decompress(&packed), &plain, &list);
    }
}

#[test]
fn later_blocks_take_no_new_tables() {
    // The tables are large, but the block and its codes are not.
    let block = samples::text(20_000, 1);
    for stage in ["lzss", "lzw", "lzw:bits=24", "lzmw", "lzap"] {
        let list = pipeline(&format!("{stage},block=20000"));
        let large_requests = |block_count| {
            let (plain, room) = (block.repeat(block_count), RefCell::new(vec![0; 100_000]));
            let packed = compress(&plain, &list);
            let run = |codec: &mut dyn Codec, input| {
                codec.process(input, &mut room.borrow_mut(), Input::Last)
            };
            let encoding = starve(|| run(&mut Encoder::new(&list), &plain), drop);
            (encoding, starve(|| run(&mut Decoder::new(), &packed), drop))
        };
        let counts = large_requests(1);
        assert!(counts.0 > 0 && large_requests(3) == counts, "{stage}");
    }
}

/// Leaves a block as it is, and then appends two copies of it: the most that it may swell.
struct Triple;

impl Stage for Triple {
    fn encode(&self, plain: &[u8]) -> Result<Vec<u8>, Error> {
        Ok(plain.repeat(3))
    }

    fn decode(&self, coded: &[u8], plain_len: usize) -> Result<Vec<u8>, Error> {
        Ok(coded[..plain_len].to_vec())
    }
}

#[test]
fn no_stage_takes_more_than_sixteen_times_its_block() {
    let plain = samples::periodic(1 << 20, b"\0\0\0\0\0\0\x01");
    for stage in stages().iter().map(StageInfo::name) {
        let chain = Pipeline::from_stage("triple", Triple).unwrap();
        let packed = compress(&plain, chain.then(stage).unwrap().then("lz77").unwrap());
        assert_eq!(inspect(&packed[..]).unwrap()[0].stored_block_count, 0, "{stage}");
        let options = DecodeOptions::default().stage("triple", Triple);
        let (output, peak) = peak_of(|| decompress_with(&packed, options));
        assert!(output.unwrap() == plain);
        assert!(peak <= 16 * plain.len() + (4 << 20), "{stage} took {peak} bytes");
    }
}

/// Never has enough memory.
struct Greedy;

impl Stage for Greedy {
    fn encode(&self, _: &[u8]) -> Result<Vec<u8>, Error> {
        Err(Error::out_of_memory())
    }

    fn decode(&self, _: &[u8], _: usize) -> Result<Vec<u8>, Error> {
        Err(Error::out_of_memory())
    }
}

#[test]
fn a_block_is_never_stored_for_lack_of_memory() {
    let mut encoder = Encoder::new(Pipeline::from_stage("greedy", Greedy).unwrap());
    assert!(process_all(&mut encoder, b"text").unwrap_err().is_out_of_memory());
}
