//! Pipelines: their names, their stages and the `.bp` container.

use bitpress_pipeline::{
    DecodeOptions, Decoder, Encoder, Error, Options, Pipeline, Stage, WithOptions, compress,
    inspect, stages,
};

use crate::case::Case;
use crate::{damage, drive, plain, record};

/// The values of all options that are not numbers.
const WORDS: &[&str] = &["reset", "freeze", "lru", "lazy", "greedy", "static", "adaptive"];

/// A stage, with options that it may or may not accept.
fn any_item(case: &mut Case) -> String {
    let defaults = stages()[case.usize(..stages().len())].name_with_defaults();
    let part = |part: &str| match part.split_once('=') {
        Some((key, value)) if case.bool() => match value.starts_with(char::is_alphabetic) {
            true => format!("{key}={}", case.pick(WORDS)),
            false if case.bool() => format!("{key}={}", case.u32(..26)),
            false => format!("{key}={}{}", case.size(70_000), case.pick(&["", "", "", "k", "M"])),
        },
        _ => part.to_owned(),
    };
    defaults.split(':').map(part).collect::<Vec<_>>().join(":")
}

pub fn sound_list(case: &mut Case, stage_count: usize) -> String {
    let items = std::iter::repeat_with(|| any_item(case));
    let sound = items.filter(|item| item.parse::<Pipeline>().is_ok());
    sound.take(stage_count).collect::<Vec<_>>().join(",")
}

pub fn names(case: &mut Case) {
    let item = |case: &mut Case| match case.u8(..12) {
        0 => format!("block={}{}", case.wild() >> case.u32(..64), case.pick(&["", "k", "m", "G"])),
        1 => case.pick(&["best", "", " BWT ", "é", "ß=İ", ":", "lzw:bits=9:bits=9"]).to_owned(),
        _ => any_item(case),
    };
    let list = case.coded(|case| {
        let items: Vec<String> = (0..1 + case.size(17)).map(|_| item(case)).collect();
        let mut list = items.join(",").into_bytes();
        if case.bool() {
            damage::mangle(case, &mut list);
        }
        list
    });
    record::input(&list, "a pipeline's name");
    let parsed = String::from_utf8_lossy(&list).parse::<Pipeline>();
    record::verdict(&parsed);
    if let Ok(pipeline) = parsed {
        let again: Pipeline = pipeline.to_string().parse().unwrap();
        assert!(compress(b"", again) == compress(b"", pipeline), "it prints as another pipeline");
    }
}

/// A text, and a pipeline that cuts it into a few blocks.
fn text_and_list(case: &mut Case, stage_count: usize) -> (Vec<u8>, String) {
    let max_len = if case.affords(20) { 200_000 } else { 10_000 };
    let len = case.len(max_len).max(case.len(max_len));
    let block_len = if case.bool() { 1 + len / case.usize(1..6) } else { Pipeline::MAX_BLOCK_LEN };
    (plain::of_len(case, len), format!("block={block_len},{}", sound_list(case, stage_count)))
}

pub fn damaged(case: &mut Case) {
    let mut known = None;
    let packed = case.coded(|case| {
        let stage_count = 1 + case.size(4);
        let (plain, list) = text_and_list(case, stage_count);
        record::input(&plain, &list);
        let options = Options::from(list.parse::<Pipeline>().unwrap());
        let options = [options.clone(), options.threads(case.threads())];
        let mut packed = drive::encode(case, options.map(Encoder::with_options), &plain);
        let decoder = Decoder::with_options(DecodeOptions::default().threads(case.threads()));
        drive::assert_decodes(case, decoder, &packed, &plain);

        packed = packed.repeat(case.pick(&[1, 1, 2]));
        damage::mangle(case, &mut packed);
        known = Some(plain);
        packed
    });
    check_decoder(case, &packed, known.as_deref());
}

/// A stage that damages what it is given, and so gets damage to any stage before it.
struct Vandal {
    choices: Case,
}

impl Stage for Vandal {
    fn encode(&self, plain: &[u8]) -> Result<Vec<u8>, Error> {
        let (mut case, mut bytes) = (self.choices.clone(), plain.to_vec());
        (0..case.size(5)).for_each(|_| damage::overwrite(&mut case, &mut bytes));
        Ok(bytes)
    }

    fn decode(&self, coded: &[u8], _: usize) -> Result<Vec<u8>, Error> {
        Ok(coded.to_vec())
    }
}

pub fn forged(case: &mut Case) {
    let stage_count = case.pick(&[1, 1, 1, 2]);
    let (plain, list) = text_and_list(case, stage_count);
    record::input(&plain, &list);
    let mut pipeline: Pipeline = list.parse().unwrap();
    let is_vandalised = case.bool();
    if is_vandalised {
        // A block that has grown is stored, so the last stage squeezes it.
        let vandal = Vandal { choices: case.fork() };
        pipeline = pipeline.then_stage("vandal", vandal).unwrap().then("lzmw").unwrap();
    }
    let mut packed = compress(&plain, &pipeline);
    if !is_vandalised || case.one_in(3) {
        packed = forge_records(case, &packed, pipeline.stage_names().len());
    }
    check_decoder(case, &packed, Some(&plain));
}

/// Changes the header, the lengths or the payloads of a sound stream, and repairs its checks.
fn forge_records(case: &mut Case, mut rest: &[u8], stage_count: usize) -> Vec<u8> {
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
    if case.one_in(8) {
        damage::overwrite(case, &mut header[4..]);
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
        if case.bool() {
            payload = damage::mangled(case, payload);
            fields[1 + stage_count] = payload.len() as u32;
        }
        if case.bool() {
            let field = &mut fields[case.usize(..2 + stage_count)];
            *field = damage::other_number(case, (*field).into()) as u32;
        }
        let fields = fields.into_iter().flat_map(u32::to_le_bytes);
        write(&[CODED].into_iter().chain(fields).collect::<Vec<_>>(), &payload);
    }
    write(&[END], &[]);
    forged
}

/// Whatever comes out is copies of `plain`, if that is known, and whole ones unless there is an error.
fn check_decoder(case: &mut Case, packed: &[u8], plain: Option<&[u8]>) {
    let max_output = case.max_output();
    let options = DecodeOptions::default().max_output(max_output).one_stream(case.one_in(4));
    let options = options.stage("vandal", Vandal { choices: Case::new(&[]) });
    let options = [options.clone(), options.threads(case.threads())];
    record::input(packed, &options);
    let ours =
        drive::decode_both_ways(case, options.map(Decoder::with_options), packed, max_output);
    let _ = inspect(packed);
    let Some(plain) = plain else { return };
    let mut copies = ours.output.chunks(plain.len().max(1));
    assert!(copies.all(|copy| plain.starts_with(copy)), "damage gives wrong bytes");
    let is_whole = ours.output.len() >= plain.len() && ours.output.ends_with(plain);
    assert!(ours.end.is_err() || is_whole, "damage loses bytes without an error");
}
