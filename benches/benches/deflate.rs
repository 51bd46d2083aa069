//! gzip at three levels, both ways, beside flate2 with its zlib-rs backend.

use std::io::Read;

use bitpress_deflate::{Level, gzip};
use bitpress_samples as samples;
use criterion::{BenchmarkId, Criterion, Throughput, criterion_group, criterion_main};
use flate2::Compression;
use flate2::bufread::{GzDecoder, GzEncoder};

const LEN: usize = 4 << 20;

fn read_all(mut reader: impl Read) -> Vec<u8> {
    let mut bytes = Vec::new();
    reader.read_to_end(&mut bytes).unwrap();
    bytes
}

fn beside_flate2(criterion: &mut Criterion) {
    let plain = samples::mix(LEN, 1);
    let mut group = criterion.benchmark_group("gzip");
    group.sample_size(10).throughput(Throughput::Bytes(LEN as u64));
    for level in [Level::FAST, Level::default(), Level::BEST] {
        let id = |name| BenchmarkId::new(name, level.get());
        let theirs = || read_all(GzEncoder::new(&plain[..], Compression::new(level.get())));
        group.bench_function(id("encode/bitpress"), |b| b.iter(|| gzip::compress(&plain, level)));
        group.bench_function(id("encode/bitpress-all-cores"), |b| {
            b.iter(|| gzip::compress(&plain, gzip::Options::from(level).threads(0)));
        });
        group.bench_function(id("encode/flate2"), |b| b.iter(theirs));
        let packed = theirs();
        group.bench_function(id("decode/bitpress"), |b| b.iter(|| gzip::decompress(&packed)));
        group.bench_function(id("decode/flate2"), |b| {
            b.iter(|| read_all(GzDecoder::new(&packed[..])))
        });
    }
    group.finish();
}

/// The speed must not fall as the input grows.
fn repetitive(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("gzip-9-repetitive");
    group.sample_size(10);
    for len in [LEN / 10, LEN] {
        group.throughput(Throughput::Bytes(len as u64));
        for (name, plain) in [("zeros", vec![0; len]), ("fibonacci", samples::fibonacci(len))] {
            let id = BenchmarkId::new(name, len);
            group.bench_function(id, |b| b.iter(|| gzip::compress(&plain, Level::BEST)));
        }
    }
    group.finish();
}

criterion_group!(benches, beside_flate2, repetitive);
criterion_main!(benches);
