//! A stage of your own: differences of neighbouring bytes, which suit a smooth signal.

use std::io::{self, Write};

use bitpress_pipeline::{DecodeOptions, Error, Pipeline, Stage, decompress_with, write};

struct Delta;

impl Stage for Delta {
    fn encode(&self, plain: &[u8]) -> Result<Vec<u8>, Error> {
        let before = [0].iter().chain(plain);
        Ok(plain.iter().zip(before).map(|(byte, before)| byte.wrapping_sub(*before)).collect())
    }

    fn decode(&self, coded: &[u8], _plain_len: usize) -> Result<Vec<u8>, Error> {
        let mut byte = 0u8;
        let restore = |difference: &u8| {
            byte = byte.wrapping_add(*difference);
            byte
        };
        Ok(coded.iter().map(restore).collect())
    }
}

fn main() -> io::Result<()> {
    let wave = |time: i32| (128.0 + 100.0 * (f64::from(time) / 40.0).sin()) as u8;
    let signal: Vec<u8> = (0..100_000).map(wave).collect();
    for pipeline in ["huffman".parse()?, Pipeline::from_stage("delta", Delta)?.then("huffman")?] {
        let mut encoder = write::Encoder::with_options(Vec::new(), pipeline);
        encoder.write_all(&signal)?;
        encoder.try_finish()?;
        let summary = encoder.codec().summary();
        println!("{:>13}: {} bytes to {}", summary.pipeline, summary.plain_len, summary.packed_len);

        let options = DecodeOptions::default().stage("delta", Delta);
        assert_eq!(decompress_with(encoder.get_ref(), options)?, signal);
    }
    Ok(())
}
