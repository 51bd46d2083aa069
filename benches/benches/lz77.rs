//! The LZ77 family: speed on ordinary data, and the same speed on ten times the repetitive data.

use bitpress_dictionary::lz77::{Lz77, Lzss, Parsing};
use bitpress_samples as samples;
use criterion::{BenchmarkId, Criterion, Throughput, criterion_group, criterion_main};

macro_rules! bench_coder {
    ($criterion:expr, $name:expr, $coder:expr) => {
        let coder = $coder;
        let mut group = $criterion.benchmark_group($name);
        group.sample_size(10);
        for (kind, text) in inputs() {
            let packed = coder.encode(&text).unwrap();
            let id = |way| BenchmarkId::new(format!("{way}/{kind}"), text.len());
            group.throughput(Throughput::Bytes(text.len() as u64));
            group.bench_function(id("encode"), |b| b.iter(|| coder.encode(&text)));
            group.bench_function(id("decode"), |b| b.iter(|| coder.decode(&packed, u64::MAX)));
        }
        group.finish();
    };
}

fn inputs() -> Vec<(&'static str, Vec<u8>)> {
    let mut inputs = vec![("mix", samples::mix(1_000_000, 1))];
    for len in [100_000, 1_000_000] {
        inputs.push(("zeros", vec![0; len]));
        inputs.push(("periodic", samples::periodic(len, b"abracadabra")));
    }
    inputs
}

fn family(criterion: &mut Criterion) {
    bench_coder!(criterion, "lz77", Lz77::default());
    bench_coder!(criterion, "lzr", Lz77::lzr());
    bench_coder!(criterion, "lzss-greedy", Lzss::default());
    bench_coder!(criterion, "lzss-lazy", Lzss::default().parsing(Parsing::Lazy));
    bench_coder!(criterion, "lzb", Lzss::lzb(1 << 16, 3).unwrap());
}

criterion_group!(benches, family);
criterion_main!(benches);
