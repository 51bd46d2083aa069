//! The rivals in `.Z`. The criterion benchmark `lzw` has GIF and TIFF beside weezl.

use super::{Suite, Tool};

pub const Z: Suite = Suite {
    name: "z",
    title: ".Z, 16 bits",
    by_default: false,
    ours: Tool {
        name: "bitpress",
        programs: &["bitpress"],
        encode: Some("compress -F z"),
        decode: Some("decompress"),
    },
    rivals: &[
        // Without -f, it ends with status 2 on data that grows.
        Tool { name: "ncompress", programs: &["compress"], encode: Some("-f"), decode: Some("-d") },
        Tool { name: "gzip", programs: &["gzip"], encode: None, decode: Some("-d") },
    ],
};
