//! Pipelines beside the `bzip2`, `flate2` and `weezl` crates, on one thread. Each name carries the
//! size that the compressor reached.

use std::io::Read;

use bitpress_pipeline::{Pipeline, compress, decompress};
use criterion::{Criterion, Throughput, criterion_group, criterion_main};
use weezl::BitOrder;

const PIPELINES: &[&str] = &[
    "huffman",
    "adaptive-huffman",
    "arithmetic",
    "lz77,huffman",
    "lzss",
    "lz78",
    "lzw:bits=12",
    "lzw",
    "lzmw",
    "lzap",
    "bwt,mtf,bit-rle",
    "bwt,mtf,zero-rle,gamma",
    "rle,bwt,mtf,zero-rle,huffman",
    "bwt,mtf,zero-rle,arithmetic",
    "best",
];

fn read_all(mut reader: impl Read) -> Vec<u8> {
    let mut bytes = Vec::new();
    reader.read_to_end(&mut bytes).unwrap();
    bytes
}

fn pipelines(criterion: &mut Criterion) {
    let plain = bitpress_samples::mix(2_000_000, 1);
    let mut group = criterion.benchmark_group("pipelines");
    group.throughput(Throughput::Bytes(plain.len() as u64)).sample_size(10);
    let mut race = |name: &str, encode: &dyn Fn() -> Vec<u8>, decode: &dyn Fn(&[u8]) -> Vec<u8>| {
        let packed = encode();
        assert!(decode(&packed) == plain, "{name} does not round-trip");
        let name = format!("{name} ({} kB)", packed.len() / 1000);
        group.bench_function(format!("encode/{name}"), |bench| bench.iter(encode));
        group.bench_function(format!("decode/{name}"), |bench| bench.iter(|| decode(&packed)));
    };
    for list in PIPELINES {
        let pipeline: Pipeline = list.parse().unwrap();
        race(list, &|| compress(&plain, &pipeline), &|packed| decompress(packed).unwrap());
    }
    race(
        "bzip2 crate",
        &|| read_all(bzip2::bufread::BzEncoder::new(&plain[..], bzip2::Compression::best())),
        &|packed| read_all(bzip2::bufread::BzDecoder::new(packed)),
    );
    race(
        "flate2 crate",
        &|| read_all(flate2::bufread::GzEncoder::new(&plain[..], flate2::Compression::default())),
        &|packed| read_all(flate2::bufread::GzDecoder::new(packed)),
    );
    race(
        "weezl crate",
        &|| weezl::encode::Encoder::new(BitOrder::Lsb, 8).encode(&plain).unwrap(),
        &|packed| weezl::decode::Decoder::new(BitOrder::Lsb, 8).decode(packed).unwrap(),
    );
}

criterion_group!(benches, pipelines);
criterion_main!(benches);
