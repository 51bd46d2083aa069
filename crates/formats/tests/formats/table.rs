//! The table of formats, as a program that depends on it sees it.

use std::io::{self, Read, Write};

use bitpress_formats::{Decoder, ErrorKind, Format, Options, WithOptions, open, process_all};
use bitpress_samples::text;
use bitpress_stream::contract::Contract;

fn format(name: &str) -> Format {
    Format::named(name).unwrap()
}

fn packed(name: &str, options: &Options, plain: &[u8]) -> Vec<u8> {
    process_all(&mut format(name).encoder(options).unwrap(), plain).unwrap()
}

#[test]
fn every_format_opens_under_its_suffix() {
    let (folder, plain) = (tempfile::tempdir().unwrap(), text(20_000, 1));
    for format in Format::all() {
        let path = folder.path().join(format!("a{}", format.suffix()));
        std::fs::write(&path, packed(format.name(), &Options::default(), &plain)).unwrap();
        let mut read = Vec::new();
        open(&path).unwrap().read_to_end(&mut read).unwrap();
        assert!(read == plain, "{format}");
        assert_eq!(Format::from_suffix(&path), Some(format));
    }
}

#[test]
fn the_decoder_of_any_format_keeps_the_contract() {
    for (name, is_checked) in [("bzip2", true), ("gzip", true), ("bp", true), ("z", false)] {
        let contract = Contract {
            encoder: &|| format(name).encoder(&Options::default()).unwrap(),
            decoder: &|limit| Box::new(Decoder::with_options(Options::default().max_output(limit))),
            notices_cuts: is_checked,
            notices_damage: is_checked,
            concatenates: is_checked,
            flushes: is_checked,
        };
        contract.check(&text(3000, 2));
    }
}

#[test]
fn a_file_that_grows_from_nothing_is_read_on() {
    let (plain, file) = (text(300, 5), tempfile::NamedTempFile::new().unwrap());
    let (mut reader, mut read) = (open(file.path()).unwrap(), Vec::new());
    for byte in packed("bzip2", &Options::default(), &plain) {
        let error = reader.read_to_end(&mut read).unwrap_err();
        assert_eq!(error.kind(), io::ErrorKind::UnexpectedEof);
        file.as_file().write_all(&[byte]).unwrap();
    }
    reader.read_to_end(&mut read).unwrap();
    assert!(read == plain);
}

#[test]
fn formats_go_by_their_usual_names() {
    let names = [("GZ", "gzip"), (".tar.bz2", "bzip2"), ("tgz", "gzip"), ("Z", "z")];
    for (typed, name) in names.into_iter().chain([("gif_lzw", "gif-lzw"), ("raw", "deflate")]) {
        assert_eq!(format(typed).name(), name);
    }
    let refusal = |name| Format::named(name).unwrap_err().to_string();
    assert!(refusal("xz").starts_with("bitpress cannot code an xz file; the formats are bzip2, "));
    assert!(refusal("").starts_with("unknown format \"\"; the formats are bzip2, "));
    for (path, name) in [("A.GZ", Some("gzip")), ("a.bzip2", Some("bzip2")), ("a.raw", None)] {
        assert_eq!(Format::from_suffix(path).map(Format::name), name);
    }
}

#[test]
fn zlib_is_recognised_unless_a_suffix_knows_better() {
    let recognised = |head: &[u8], path: &str| {
        Format::recognise(head, Some(path.as_ref())).map(Format::name).map_err(|error| error.kind())
    };
    for path in ["objects/3f/a1", "000000_0.deflate", "a.gz"] {
        assert_eq!(recognised(b"\x78\x9c\x03\0", path), Ok("zlib"));
    }
    assert_eq!(recognised(b"\x78\x9c\x03\0", "a.gif-lzw"), Ok("gif-lzw"));
    assert_eq!(recognised(b"\x03\0", "a.deflate"), Ok("deflate"));
    assert_eq!(recognised(b"80 columns", "a"), Err(ErrorKind::InvalidData));
    assert_eq!(recognised(b"BZ", "a"), Err(ErrorKind::UnexpectedEof));
}

#[test]
fn data_of_another_format_is_named_as_the_cause() {
    let fault = |name, data: &[u8]| {
        let mut decoder = format(name).decoder(&Options::default()).unwrap();
        process_all(&mut decoder, data).unwrap_err().to_string()
    };
    let gzip = packed("gzip", &Options::default(), &text(500, 3));
    for name in ["bzip2", "zlib", "deflate", "z", "bp"] {
        assert_eq!(
            fault(name, &gzip),
            format!("this looks like gzip data, not {name} (at byte 0)")
        );
    }
    assert!(fault("gif-lzw", b"GIF89a\x01\0\x01\0").starts_with("this is a whole GIF image"));
    assert!(fault("tiff-lzw", b"II*\0\x08\0\0\0").starts_with("this is a whole TIFF image"));
    assert!(fault("pdf-lzw", b"%PDF-1.7\n").starts_with("this is a whole PDF document"));
}

#[test]
fn options_reach_the_codec() {
    let set = |name, value| Options::default().set(name, value);
    assert!(packed("bzip2", &set("level", "9").set("level", 3), b"a").starts_with(b"BZh3"));
    assert_eq!(packed("z", &set("max_bits", "12"), b"a")[2], 0x80 | 12);
    assert_eq!(packed("zlib", &set("window_bits", "9"), b"a")[0], 0x18);
    let repeat = bitpress_samples::noise(600, 1).repeat(2);
    for name in ["gzip", "zlib", "deflate"] {
        let len = |bits| packed(name, &set("window-bits", bits), &repeat).len();
        assert!(len("9") > 1200 && len("10") < 700, "{name}");
    }
    let strip = packed("pdf-lzw", &set("early_change", "False"), &text(9000, 4));
    let decoder = format("pdf-lzw").decoder(&set("early-change", "0").set("size", "8 KiB"));
    assert!(process_all(&mut decoder.unwrap(), &strip).unwrap() == text(9000, 4)[..8192]);
}

#[test]
fn wrong_options_are_refused() {
    let refusal = |name, option, value| {
        let outcome = format(name).encoder(&Options::default().set(option, value));
        outcome.err().map(|error| error.to_string()).unwrap_or_default()
    };
    assert_eq!(refusal("z", "level", "1"), "level does not apply to writing the format z");
    assert_eq!(refusal("z", "levle", "1"), "no format has the option \"levle\"");
    assert_eq!(refusal("z", "max-bits", "8"), "max-bits must be from 9 to 16, not '8'");
    assert_eq!(refusal("gzip", "extreme", "very"), "extreme must be true or false, not 'very'");
    assert_eq!(refusal("bzip2", "level", "-1"), "the levels of bzip2 are 1 to 9");
    assert_eq!(refusal("z", "extreme", "false"), "");
}
