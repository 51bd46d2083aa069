//! The table of formats: telling which one a file has, and reading their options.

use std::path::Path;

use bitpress_formats::internal::{Kind, Setting, parse_size, row};
use bitpress_formats::{Decoder, ErrorKind, Format, Options, WithOptions, process_all};

use super::bp::sound_list;
use crate::case::Case;
use crate::{damage, drive, plain, record};

/// The starts of files that we name and refuse.
const FOREIGN: &[&[u8]] = &[b"\xfd7zXZ\0", b"\x5d\0\0", b"BZ3v1", b"GIF89a", b"II*\0", b"%PDF-"];

fn any_format(case: &mut Case) -> Format {
    case.pick(&Vec::from_iter(Format::all()))
}

pub fn any_file(case: &mut Case) {
    let format = any_format(case);
    let mut name = format!("a{}", case.pick(row(format).suffixes).0).into_bytes();
    match case.u8(..6) {
        0 => name.make_ascii_uppercase(),
        1 => damage::overwrite(case, &mut name),
        2 => name.clear(),
        _ => {}
    }
    let name = String::from_utf8_lossy(&name).into_owned();
    let packed = case.coded(|case| {
        let format = if case.bool() { format } else { any_format(case) };
        let mut encoder = format.encoder(&Options::default()).unwrap();
        let packed = process_all(&mut encoder, &plain::up_to(case, 20_000)).unwrap();
        match case.u8(..8) {
            0 => [case.pick(FOREIGN), &packed].concat(),
            1 => packed[..case.size(packed.len().min(8))].to_vec(),
            2 | 3 => packed,
            _ => damage::mangled(case, packed),
        }
    });
    let max_output = case.max_output();
    let options = Options::default().max_output(max_output);
    record::input(&packed, (&name, &options));
    let decoders = [1, case.threads()].map(|threads| {
        Decoder::with_options(options.clone().threads(threads)).with_file_name(&name)
    });

    let found = Format::recognise(&packed[..packed.len().min(32)], Some(Path::new(&name)));
    record::verdict(&found);
    let Ok(format) = found else {
        let ends = decoders.map(|decoder| drive::in_pieces(case, decoder, &packed).end.err());
        return assert_eq!(ends, [found.clone().err(), found.err()]);
    };
    let ours = drive::decode_both_ways(case, decoders, &packed, max_output);
    let named = drive::in_pieces(case, format.decoder(&options).unwrap(), &packed);
    assert_eq!(ours.end, named.end, "{format} has another verdict when it is named");
    assert!(ours.hit_limit() || ours.output == named.output, "{format} gives other bytes");
}

/// A format's name, and then a line `key=value` for each option.
fn typed_options(case: &mut Case) -> Vec<u8> {
    let format = any_format(case);
    let names = [&[format.name(), format.suffix()], row(format).aliases].concat();
    let mut lines = vec![case.pick(&names).to_owned()];
    let owner = row(if case.one_in(8) { any_format(case) } else { format });
    for setting in if case.one_in(4) { owner.decode_settings } else { owner.encode_settings } {
        if case.bool() {
            lines.push(format!("{}={}", setting.name, any_value(case, setting)));
        }
    }
    let typed = lines.join("\n").into_bytes();
    if case.one_in(4) { damage::mangled(case, typed) } else { typed }
}

fn any_value(case: &mut Case, setting: &Setting) -> String {
    match setting.kind {
        _ if case.one_in(8) => case.wild().to_string(),
        Kind::Switch => case.pick(&["true", "False", "1", "0"]).to_owned(),
        Kind::Size => format!("{}{}", case.size(5000), case.pick(&["", "k", " MiB", ".5G", "T"])),
        Kind::Text { .. } if setting.name == "pipeline" => sound_list(case, 2),
        Kind::Text { .. } => case.pick(&["bzip2", "Stored", "deflate", "a/é", "../a"]).to_owned(),
        _ => case.u8(..18).to_string(),
    }
}

/// Options are refused as the caller's mistake, or else they work.
pub fn options(case: &mut Case) {
    let typed = case.coded(typed_options);
    record::input(&typed, "a format and its options");
    let typed = String::from_utf8_lossy(&typed);
    let mut lines = typed.split('\n');
    let format = Format::named(lines.next().unwrap());
    record::verdict(&format);
    let Ok(format) = format else { return };
    let (mut options, mut shared) = (Options::default(), Options::default());
    for (key, value) in lines.map(|line| line.split_once('=').unwrap_or((line, ""))) {
        record::verdict(&parse_size(value));
        options = options.set(key, value);
        if row(format).decode_settings.iter().any(|setting| setting.is_called(key)) {
            shared = shared.set(key, value);
        }
    }
    // Every dialect of LZW has these symbols.
    let plain = Vec::from_iter(plain::up_to(case, 300).iter().map(|byte| byte % 4));
    match format.decoder(&options) {
        Ok(decoder) => record::verdict(&drive::in_pieces(case, decoder, &plain).end),
        Err(error) => assert_eq!(error.kind(), ErrorKind::InvalidInput, "{error}"),
    }
    match format.encoder(&options) {
        Ok(mut encoder) => {
            let packed = process_all(&mut encoder, &plain).unwrap();
            drive::assert_decodes(case, format.decoder(&shared).unwrap(), &packed, &plain);
        }
        Err(error) => assert_eq!(error.kind(), ErrorKind::InvalidInput, "{error}"),
    }
}
