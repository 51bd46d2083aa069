//! `-F z`, `gif-lzw`, `tiff-lzw` and `pdf-lzw`, and their flags.

use bitpress_dictionary::dialect::{Dialect, compress};

use crate::sandbox::Sandbox;

#[test]
fn each_flag_reaches_its_dialect_both_ways() {
    let (sandbox, plain) = (Sandbox::new(), bitpress_samples::letters(40_000, &[0, 1, 2, 7], 1));
    sandbox.write("a", &plain);
    for (flags, dialect) in [
        ("z", Dialect::Z),
        ("z --max-bits 9", Dialect::z(9).unwrap()),
        ("gif-lzw", Dialect::GIF),
        ("gif-lzw --min-code-size 3", Dialect::gif(3).unwrap()),
        ("tiff-lzw", Dialect::TIFF),
        ("pdf-lzw", Dialect::PDF),
        ("pdf-lzw --early-change 0", Dialect::pdf(false)),
    ] {
        sandbox.ok(&format!("bitpress compress -f -o packed a -F {flags}"));
        assert!(sandbox.read("packed") == compress(&plain, dialect).unwrap(), "{flags}");
        let flags = if flags.starts_with('z') { String::new() } else { format!("-F {flags}") };
        assert!(sandbox.ok(&format!("bitpress decompress -c packed {flags}")) == plain, "{flags}");
    }
}

#[test]
fn z_files_get_their_suffix_and_lose_it() {
    let sandbox = Sandbox::new();
    sandbox.write("a", "abab").ok("bitpress compress -F z --rm a");
    assert_eq!(sandbox.read("a.Z"), [0x1f, 0x9d, 0x90, 0x61, 0xc4, 0x04, 0x04]);
    sandbox.ok("bitpress decompress a.Z");
    assert_eq!(sandbox.read("a"), b"abab");
}

#[test]
fn the_other_9_bit_dialect_is_read_on_request() {
    let (sandbox, plain) = (Sandbox::new(), bitpress_samples::text(5000, 1));
    sandbox.write("a.Z", compress(&plain, Dialect::Z_STRICT_9_BITS).unwrap());
    assert!(sandbox.ok("bitpress decompress -c --strict-9-bits a.Z") == plain);
    sandbox.exits(2, "bitpress test a.Z");
}

#[test]
fn a_size_stops_the_stream_and_reveals_a_cut() {
    let sandbox = Sandbox::new();
    sandbox.write("a", "abcdefgh").ok("bitpress compress -F tiff-lzw --rm a");
    assert_eq!(sandbox.ok("bitpress decompress -c --size 8 a.tiff-lzw"), b"abcdefgh");
    let message = sandbox.exits(2, "bitpress decompress --size 9 a.tiff-lzw");
    assert!(message.contains("ends after 8 of 9 bytes"), "{message}");
    sandbox.exits(1, "bitpress decompress --max-output 7 a.tiff-lzw");

    // The rest of the stream would be lost, so the input stays.
    sandbox.exits(0, "bitpress decompress --rm --size 3 a.tiff-lzw");
    assert_eq!(sandbox.read("a"), b"abc");
    assert_eq!(sandbox.names(), ["a", "a.tiff-lzw"]);
}

#[test]
fn impossible_requests_are_usage_errors_and_leave_no_file() {
    let sandbox = Sandbox::new();
    sandbox.write("a", [0, 1, 4]);
    for (flags, cause) in [
        ("z --max-bits 17", "17"),
        ("gif-lzw --min-code-size 1", "2..=8"),
        ("gif-lzw --min-code-size 2", "byte 4 does not fit a minimum code size of 2 (at byte 2)"),
        ("pdf-lzw --early-change 2", "0..=1"),
        ("tiff-lzw --max-bits 12", "does not apply"),
    ] {
        let message = sandbox.exits(1, &format!("bitpress compress a -F {flags}"));
        assert!(message.contains(cause), "{message}");
    }
    assert_eq!(sandbox.names(), ["a"]);
}
