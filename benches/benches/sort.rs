//! The forward BWT on every kind of data and size of block, and the suffix array.

use bitpress_samples as samples;
use bitpress_transform::bwt::Forward;
use bitpress_transform::suffix::suffix_array;
use criterion::{BenchmarkId, Criterion, Throughput, criterion_group, criterion_main};

const BZIP2_BLOCK_LEN: usize = 900_000;

/// Many copies of one text, each with a change: the most work that comparing can be given.
fn near_repeats(len: usize) -> Vec<u8> {
    let mut block = samples::periodic(len, &samples::text(1000, 1));
    let mut rng = samples::Rng::with_seed(1);
    for _ in 0..len / 1000 {
        block[rng.usize(..len)] = rng.u8(..);
    }
    block
}

fn cyclic(criterion: &mut Criterion) {
    let mut blocks = samples::all(BZIP2_BLOCK_LEN);
    blocks.push(("near-repeats", near_repeats(BZIP2_BLOCK_LEN)));
    blocks.extend([1000, 30_000, 16 << 20].map(|len| ("mix", samples::mix(len, 1))));

    let (mut forward, mut last) = (Forward::new(), Vec::new());
    let mut group = criterion.benchmark_group("bwt-forward");
    group.sample_size(10);
    for (kind, block) in blocks {
        group.throughput(Throughput::Bytes(block.len() as u64));
        let id = BenchmarkId::new(kind, block.len());
        group.bench_function(id, |b| b.iter(|| forward.cyclic(&block, &mut last)));
    }
    group.finish();
}

fn suffixes(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("suffix-array");
    group.sample_size(10).throughput(Throughput::Bytes(BZIP2_BLOCK_LEN as u64));
    for (kind, text) in samples::all(BZIP2_BLOCK_LEN) {
        group.bench_function(kind, |b| b.iter(|| suffix_array(&text)));
    }
    group.finish();
}

criterion_group!(benches, cyclic, suffixes);
criterion_main!(benches);
