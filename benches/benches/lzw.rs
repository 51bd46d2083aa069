//! The static dictionary, the LZ78 family, and LZW's dialects beside weezl. Repetitive data comes
//! at two lengths, where a linear coder shows the same throughput.

use bitpress_dictionary::dialect::{self, Dialect};
use bitpress_dictionary::lz78::Lz78;
use bitpress_dictionary::lzw::{Lzw, Variant, WhenFull};
use bitpress_dictionary::static_dictionary::StaticDictionary;
use bitpress_samples as samples;
use criterion::{BenchmarkId, Criterion, Throughput, criterion_group, criterion_main};
use weezl::BitOrder::{Lsb, Msb};
use weezl::{decode, encode};

fn measure<Packed>(
    criterion: &mut Criterion,
    name: &str,
    encode: impl Fn(&[u8]) -> Packed,
    decode: impl Fn(&Packed) -> Vec<u8>,
) {
    let repetitive = [200_000, 2_000_000]
        .map(|len| [("zeros", vec![0; len]), ("periodic", samples::periodic(len, b"abracadabra"))]);
    let mut group = criterion.benchmark_group(name);
    group.sample_size(10);
    for (kind, text) in
        [("mix", samples::mix(2_000_000, 1))].iter().chain(repetitive.as_flattened())
    {
        let packed = encode(text);
        assert!(decode(&packed) == *text);
        group.throughput(Throughput::Bytes(text.len() as u64));
        let id = |way| BenchmarkId::new(format!("{way}/{kind}"), text.len());
        group.bench_function(id("encode"), |bencher| bencher.iter(|| encode(text)));
        group.bench_function(id("decode"), |bencher| bencher.iter(|| decode(&packed)));
    }
    group.finish();
}

fn textbook(criterion: &mut Criterion) {
    macro_rules! measure_coder {
        ($name:expr, $coder:expr) => {
            let coder = $coder;
            let encode = |text: &[u8]| coder.encode(text).unwrap();
            measure(criterion, $name, encode, |bits| coder.decode(bits, u64::MAX).unwrap());
        };
    }
    measure_coder!("static-dictionary", bytes_and_words());
    measure_coder!("lz78", Lz78::default());
    measure_coder!("lzw-fixed", Lzw::default().max_bits(12).fixed_width(true));
    measure_coder!("lzw-reset", Lzw::default());
    measure_coder!("lzw-freeze", Lzw::default().when_full(WhenFull::Freeze));
    measure_coder!("lzc", Lzw::default().when_full(WhenFull::ResetOnRatioDrop));
    measure_coder!("lzt", Lzw::default().when_full(WhenFull::EvictLeastRecent));
    measure_coder!("lzmw", Lzw::default().variant(Variant::Lzmw));
    measure_coder!("lzap", Lzw::default().variant(Variant::Lzap));
}

fn bytes_and_words() -> StaticDictionary {
    let (bytes, prose) = (Vec::from_iter(0..=u8::MAX), samples::text(50_000, 1));
    let phrases = bytes.chunks(1).chain(prose.split_inclusive(|&byte| byte == b' '));
    StaticDictionary::new(std::collections::BTreeSet::from_iter(phrases)).unwrap()
}

fn dialects(criterion: &mut Criterion) {
    let all =
        [("z", Dialect::Z), ("gif", Dialect::GIF), ("tiff", Dialect::TIFF), ("pdf", Dialect::PDF)];
    for (name, dialect) in all {
        measure(
            criterion,
            &format!("{name}-bitpress"),
            |text| dialect::compress(text, dialect).unwrap(),
            |packed| dialect::decompress_with(packed, dialect).unwrap(),
        );
    }
    measure(
        criterion,
        "gif-weezl",
        |text| encode::Encoder::new(Lsb, 8).encode(text).unwrap(),
        |packed| decode::Decoder::new(Lsb, 8).decode(packed).unwrap(),
    );
    measure(
        criterion,
        "tiff-weezl",
        |text| encode::Encoder::with_tiff_size_switch(Msb, 8).encode(text).unwrap(),
        |packed| decode::Decoder::with_tiff_size_switch(Msb, 8).decode(packed).unwrap(),
    );
}

criterion_group!(benches, textbook, dialects);
criterion_main!(benches);
