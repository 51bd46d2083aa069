//! Pipelines: their names, their stages and the `.bp` container.

use bitpress_pipeline::{
    DecodeOptions, Decoder, Encoder, Error, Options, Pipeline, Stage, WithOptions, compress,
    inspect, stages,
};
use bitpress_samples::Rng;

use crate::choose::Choose;
use crate::{damage, drive, plain, record};

/// The values of all options that are not numbers.
const WORDS: &[&str] = &["reset", "freeze", "lru", "lazy", "greedy", "static", "adaptive"];

/// A stage, with options that it may or may not accept.
fn any_item(rng: &mut Rng) -> String {
    let defaults = stages()[rng.usize(..stages().len())].name_with_defaults();
    let part = |part: &str| match part.split_once('=') {
        Some((key, value)) if rng.bool() => match value.starts_with(char::is_alphabetic) {
            true => format!("{key}={}", rng.pick(WORDS)),
            false if rng.bool() => format!("{key}={}", rng.u32(..26)),
            false => format!("{key}={}{}", rng.size(70_000), rng.pick(&["", "", "", "k", "M"])),
        },
        _ => part.to_owned(),
    };
    defaults.split(':').map(part).collect::<Vec<_>>().join(":")
}

fn sound_list(rng: &mut Rng, stage_count: usize) -> String {
    let items = std::iter::repeat_with(|| any_item(rng));
    let sound = items.filter(|item| item.parse::<Pipeline>().is_ok());
    sound.take(stage_count).collect::<Vec<_>>().join(",")
}

pub fn names(rng: &mut Rng) {
    let item = |rng: &mut Rng| match rng.u8(..12) {
        0 => format!("block={}{}", rng.wild() >> rng.u32(..64), rng.pick(&["", "k", "m", "G"])),
        1 => rng.pick(&["best", "", " BWT ", "é", "ß=İ", ":", "lzw:bits=9:bits=9"]).to_owned(),
        _ => any_item(rng),
    };
    let items: Vec<String> = (0..1 + rng.size(17)).map(|_| item(rng)).collect();
    let mut list = items.join(",").into_bytes();
    if rng.bool() {
        damage::mangle(rng, &mut list);
    }
    record::input(&list, "a pipeline's name");
    let parsed = String::from_utf8_lossy(&list).parse::<Pipeline>();
    record::verdict(&parsed);
    if let Ok(pipeline) = parsed {
        let again: Pipeline = pipeline.to_string().parse().unwrap();
        assert!(compress(b"", again) == compress(b"", pipeline), "it prints as another pipeline");
    }
}

/// A text, and a pipeline that cuts it into a few blocks.
fn text_and_list(rng: &mut Rng, stage_count: usize) -> (Vec<u8>, String) {
    let max_len = if rng.one_in(20) { 200_000 } else { 10_000 };
    let len = rng.size(max_len).max(rng.size(max_len));
    let block_len = if rng.bool() { 1 + len / rng.usize(1..6) } else { Pipeline::MAX_BLOCK_LEN };
    (plain::of_len(rng, len), format!("block={block_len},{}", sound_list(rng, stage_count)))
}

pub fn damaged(rng: &mut Rng) {
    let stage_count = 1 + rng.size(4);
    let (plain, list) = text_and_list(rng, stage_count);
    record::input(&plain, &list);
    let options = Options::from(list.parse::<Pipeline>().unwrap());
    let options = [options.clone(), options.threads(rng.threads())];
    let mut packed = drive::encode(rng, options.map(Encoder::with_options), &plain);
    let decoder = Decoder::with_options(DecodeOptions::default().threads(rng.threads()));
    drive::assert_decodes(rng, decoder, &packed, &plain);

    packed = packed.repeat(rng.pick(&[1, 1, 2]));
    damage::mangle(rng, &mut packed);
    check_decoder(rng, &packed, &plain);
}

/// A stage that damages what it is given, and so gets damage to any stage before it.
struct Vandal {
    seed: u64,
}

impl Stage for Vandal {
    fn encode(&self, plain: &[u8]) -> Result<Vec<u8>, Error> {
        let (mut rng, mut bytes) = (Rng::with_seed(self.seed), plain.to_vec());
        (0..rng.size(5)).for_each(|_| damage::overwrite(&mut rng, &mut bytes));
        Ok(bytes)
    }

    fn decode(&self, coded: &[u8], _: usize) -> Result<Vec<u8>, Error> {
        Ok(coded.to_vec())
    }
}

pub fn forged(rng: &mut Rng) {
    let stage_count = rng.pick(&[1, 1, 1, 2]);
    let (plain, list) = text_and_list(rng, stage_count);
    record::input(&plain, &list);
    let mut pipeline: Pipeline = list.parse().unwrap();
    let is_vandalised = rng.bool();
    if is_vandalised {
        // A block that has grown is stored, so the last stage squeezes it.
        let vandal = Vandal { seed: rng.u64(..) };
        pipeline = pipeline.then_stage("vandal", vandal).unwrap().then("lzmw").unwrap();
    }
    let mut packed = compress(&plain, &pipeline);
    if !is_vandalised || rng.one_in(3) {
        packed = forge_records(rng, &packed, pipeline.stage_names().len());
    }
    check_decoder(rng, &packed, &plain);
}

/// Changes the header, the lengths or the payloads of a sound stream, and repairs its checks.
fn forge_records(rng: &mut Rng, mut rest: &[u8], stage_count: usize) -> Vec<u8> {
    const CHECK_LEN: usize = 4;
    const END: u8 = 0;
    const CODED: u8 = 1;
    let (mut forged, mut chain) = (Vec::new(), crc32fast::Hasher::new());
    let mut write = |record: &[u8], payload: &[u8]| {
        chain.update(record);
        forged.extend([record, &chain.clone().finalize().to_le_bytes(), payload].concat());
    };
    let take = |rest: &mut &[u8], len: usize| rest.split_off(..len).unwrap().to_vec();

    let header_len = 11 + usize::from(u16::from_le_bytes([rest[9], rest[10]]));
    let mut header = take(&mut rest, header_len);
    if rng.one_in(8) {
        damage::overwrite(rng, &mut header[4..]);
    }
    write(&header, &[]);
    take(&mut rest, CHECK_LEN);

    while let [kind @ 1..=u8::MAX] = take(&mut rest, 1)[..] {
        // The plain length, its CRC, and the length after each stage unless the block is stored.
        let field_count = 2 + if kind == CODED { stage_count } else { 0 };
        let field = |_| u32::from_le_bytes(take(&mut rest, 4).try_into().unwrap());
        let mut fields: Vec<u32> = (0..field_count).map(field).collect();
        fields.resize(2 + stage_count, fields[0]);
        take(&mut rest, CHECK_LEN);
        let mut payload = take(&mut rest, fields[1 + stage_count] as usize);
        if rng.bool() {
            damage::mangle(rng, &mut payload);
            fields[1 + stage_count] = payload.len() as u32;
        }
        if rng.bool() {
            let field = &mut fields[rng.usize(..2 + stage_count)];
            *field = damage::other_number(rng, (*field).into()) as u32;
        }
        let fields = fields.into_iter().flat_map(u32::to_le_bytes);
        write(&[CODED].into_iter().chain(fields).collect::<Vec<_>>(), &payload);
    }
    write(&[END], &[]);
    forged
}

/// Whatever comes out is copies of `plain`, and whole ones unless there is an error.
fn check_decoder(rng: &mut Rng, packed: &[u8], plain: &[u8]) {
    let max_output = rng.max_output();
    let options = DecodeOptions::default().max_output(max_output).one_stream(rng.one_in(4));
    let options = options.stage("vandal", Vandal { seed: 0 });
    let options = [options.clone(), options.threads(rng.threads())];
    record::input(packed, &options);
    let ours = drive::decode_both_ways(rng, options.map(Decoder::with_options), packed, max_output);
    let mut copies = ours.output.chunks(plain.len().max(1));
    assert!(copies.all(|copy| plain.starts_with(copy)), "damage gives wrong bytes");
    let is_whole = ours.output.len() >= plain.len() && ours.output.ends_with(plain);
    assert!(ours.end.is_err() || is_whole, "damage loses bytes without an error");
    let _ = inspect(packed);
}
