//! BGZF, and indexes, seeks and splits of any gzip file, with the ordinary decoder as the oracle.

use std::io::{Cursor, Read, Seek, SeekFrom};
use std::sync::LazyLock;

use bitpress_deflate::archive::{DecodeOptions, Decoder, Index, SeekDecoder, Split};
use bitpress_deflate::{Error, Level, WithOptions, bgzf, gzip, raw};
use bitpress_samples::{markup, noise};
use bitpress_stream::internal::{read_number, write_number};
use bitpress_stream::process_all;

use crate::case::Case;
use crate::source::{read_all, source};
use crate::{damage, drive, plain, record};

const MAX_OUTPUT: u64 = 40 << 20;

fn options(case: &mut Case) -> DecodeOptions {
    DecodeOptions::default().threads(case.threads()).max_output(MAX_OUTPUT)
}

fn quick_level(case: &mut Case) -> Level {
    Level::new(case.u32(..3)).unwrap()
}

/// Holds the decoder, on threads and with `index`, to the ordinary one. Gives the verdict.
fn decode(case: &mut Case, packed: &[u8], index: Option<&Index>) -> Result<Vec<u8>, Error> {
    let decoders = [1, 1 + case.threads()].map(|threads| {
        let decoder = Decoder::with_options(options(case).threads(threads));
        index.into_iter().cloned().fold(decoder, Decoder::with_index)
    });
    let ours = drive::decode_both_ways(case, decoders, packed, MAX_OUTPUT);
    let ours = ours.end.map(|_| ours.output);
    let limit = gzip::DecodeOptions::default().max_output(MAX_OUTPUT);
    let mut ordinary = gzip::Decoder::with_options(limit);
    match process_all(&mut ordinary, packed) {
        Ok(_) if ordinary.lacks_bgzf_end() => assert!(ours.is_err(), "a cut went unnoticed"),
        expected => assert!(ours == expected, "the ordinary decoder disagrees"),
    }
    ours
}

/// All splits between random cuts, joined, or the first error.
fn splits(case: &mut Case, packed: &[u8], index: Option<&Index>) -> Result<Vec<u8>, Error> {
    let mut cuts = Vec::from_iter((0..case.size(12)).map(|_| case.u64(..=packed.len() as u64)));
    cuts.extend([0, u64::MAX]);
    cuts.sort_unstable();
    let (delimiter, mut joined) = (case.pick(&[&b""[..], b"\n", b"\0\0", b"e "]), Vec::new());
    for ends in cuts.windows(2) {
        let split = Split::with_options(source(case, packed), ends[0]..ends[1], options(case));
        let mut split = split.by_delimiter(delimiter);
        if let Some(index) = index {
            split.set_index(index.clone()).map_err(|error| error.downcast::<Error>().unwrap())?;
        }
        joined.extend(read_all(split)?);
    }
    Ok(joined)
}

/// Reads some ranges. If the file has the bytes `plain`, each must be right; if it only `may_fail`,
/// each must be right or an error.
fn check_ranges(
    case: &mut Case,
    mut reader: impl Read + Seek,
    plain: Option<&[u8]>,
    may_fail: bool,
) {
    let len = plain.map_or(9 << 20, <[u8]>::len);
    for _ in 0..4 {
        let (start, wanted_len) = (case.usize(..len + 9), case.size(3 << 20));
        reader.seek(SeekFrom::Start(start as u64)).unwrap();
        match (read_all(reader.by_ref().take(wanted_len as u64)), plain) {
            (Ok(range), Some(plain)) => {
                assert!(
                    range == plain[start.min(len)..(start + wanted_len).min(len)],
                    "at {start}"
                );
            }
            (Err(error), _) => assert!(may_fail, "{error}"),
            _ => {}
        }
    }
}

/// A BGZF file, which may hold another, and its plain bytes.
fn sound_bgzf(case: &mut Case) -> (Vec<u8>, Vec<u8>) {
    let len = if case.affords(4) { case.usize(..900_000) } else { case.len(200_000) };
    let mut plain = plain::of_len(case, len);
    let mut packed = Vec::new();
    for depth in 0..case.pick(&[1, 1, 2]) {
        plain = if depth > 0 { packed } else { plain };
        let level = bgzf::Options::from(quick_level(case));
        record::input(&plain, &level);
        let encoders = [level.clone(), level.threads(case.threads())];
        packed = drive::encode(case, encoders.map(bgzf::Encoder::with_options), &plain);
    }
    (packed, plain)
}

pub fn bgzf(case: &mut Case) {
    let (mut is_sound, mut plain) = (false, Vec::new());
    let packed = case.coded(|case| {
        let packed;
        ((packed, plain), is_sound) = (sound_bgzf(case), case.one_in(3));
        if is_sound { packed } else { damage::mangled(case, packed) }
    });
    record::input(&packed, "threads, seeks and splits");
    let whole = decode(case, &packed, None);
    assert!(!is_sound || whole.as_ref() == Ok(&plain));
    match splits(case, &packed, None) {
        Ok(joined) => assert!(whole.as_ref() == Ok(&joined), "the splits are not the whole"),
        Err(error) => assert!(!is_sound, "{error}"),
    }
    let reader = SeekDecoder::with_options(source(case, &packed), options(case));
    check_ranges(case, reader, is_sound.then_some(&plain), !is_sound);
}

pub fn parts(case: &mut Case) {
    let (mut packed, mut plain) = (Vec::new(), Vec::new());
    for _ in 0..1 + case.size(3) {
        // Spans are megabytes long, and repeats fill them quickly.
        let piece = plain::up_to(case, 100_000);
        let piece = piece.repeat(case.usize(..case.cap(5 << 20)) / piece.len().max(1) + 1);
        packed.extend(match case.u8(..4) {
            0 => process_all(&mut bgzf::Encoder::with_options(Level::FAST.into()), &piece).unwrap(),
            _ => gzip::compress(&piece, quick_level(case)),
        });
        packed.extend(vec![0; if case.one_in(6) { case.len(3 << 20) } else { 0 }]);
        plain.extend(piece);
    }
    if case.one_in(6) {
        packed.extend([vec![1], damage::junk(case)].concat());
    }
    record::input(&packed, "a sound file");
    let index = Index::build(source(case, &packed), options(case)).unwrap();
    assert!(index.to_bytes().unwrap().len() < packed.len() / 100 + 80, "the index is too large");

    let is_sound = case.bool();
    if !is_sound {
        damage::overwrite(case, &mut packed);
        record::input(&packed, "the index of the file before its damage");
    }
    let whole = decode(case, &packed, Some(&index));
    assert!(!is_sound || whole.as_ref() == Ok(&plain));
    match splits(case, &packed, Some(&index)) {
        Ok(joined) => assert!(whole.as_ref() == Ok(&joined), "the splits are not the whole"),
        Err(error) => assert!(!is_sound, "{error}"),
    }
    let mut reader = SeekDecoder::with_options(source(case, &packed), options(case));
    let has_index = case.bool() && reader.set_index(index).is_ok();
    check_ranges(case, reader, (is_sound || has_index).then_some(&plain), !is_sound);
}

/// A file with a checkpoint in a coded block and one in a stored block, and its index.
static INDEXED: LazyLock<(Vec<u8>, Vec<u8>)> = LazyLock::new(|| {
    let packed = gzip::compress(&[markup(3 << 20, 1), noise(3 << 19, 2)].concat(), Level::FAST);
    let index = Index::build(&packed[..], DecodeOptions::default()).unwrap();
    (packed, index.to_bytes().unwrap())
});

pub fn forged_index(case: &mut Case) {
    const HEADER_LEN: usize = 5;
    let (packed, sound) = &*INDEXED;
    let (body, footer) = sound.split_last_chunk::<12>().unwrap();
    let table_len = u64::from_le_bytes(*footer.first_chunk().unwrap()) as usize;
    let (front, mut rest) = body.split_at(body.len() - table_len);
    let (mut file, mut stored) = (front[..HEADER_LEN].to_vec(), &front[HEADER_LEN..]);

    let (mut table, harms_table) = (Vec::new(), case.bool());
    while let packed_len @ 1.. = read_number(&mut rest).unwrap() {
        for len in [packed_len, read_number(&mut rest).unwrap()] {
            let harms = harms_table && case.one_in(8);
            write_number(if harms { damage::other_number(case, len) } else { len }, &mut table);
        }
        table.extend(rest.split_off(..4).unwrap());
        let entry = read_number(&mut rest).unwrap();
        if entry < 2 {
            write_number(entry, &mut table);
            continue;
        }
        let mut state = raw::decompress(stored.split_off(..entry as usize).unwrap()).unwrap();
        if !harms_table {
            let fields_len = state.len().min(case.pick(&[16, 16, 350, usize::MAX]));
            let fields = damage::mangled(case, state[..fields_len].to_vec());
            state.splice(..fields_len, fields);
        }
        let checkpoint = raw::compress(&state, Level::FAST);
        write_number(checkpoint.len() as u64, &mut table);
        table.extend(crc32fast::hash(&checkpoint).to_le_bytes());
        file.extend(checkpoint);
        rest = &rest[4..];
    }
    table.push(0);
    table.extend(rest);
    if harms_table && case.bool() {
        table = damage::mangled(case, table);
    }
    let footer = [&(table.len() as u64).to_le_bytes()[..], &crc32fast::hash(&table).to_le_bytes()];
    file.extend([&table, footer[0], footer[1]].concat());

    record::input(&file, "a forged index");
    let index = Index::from_bytes(&file);
    record::verdict(&index);
    let Ok(index) = index else { return };
    if !case.is_large() {
        let mut reader = SeekDecoder::new(Cursor::new(packed));
        if reader.set_index(index).is_ok() {
            reader.seek(SeekFrom::Start(case.u64(..5 << 20))).unwrap();
            record::verdict(&read_all(reader.take(1)));
        }
        return;
    }
    // Whatever it says, wrong bytes do not get past the member's CRC.
    let mut decoder = Decoder::with_options(options(case).threads(3)).with_index(index.clone());
    if let Ok(plain) = process_all(&mut decoder, packed) {
        assert!(packed[packed.len() - 8..].starts_with(&crc32fast::hash(&plain).to_le_bytes()));
    }
    let _ = splits(case, packed, Some(&index));
    let mut reader = SeekDecoder::with_options(source(case, packed), options(case));
    if reader.set_index(index).is_ok() {
        check_ranges(case, reader, None, true);
    }
}
