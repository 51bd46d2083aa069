//! The rivals in gzip. zlib-rs is a library: `cargo install --path xtask --example zlib-rs` makes a
//! command of it.

use super::{Suite, Tool};

pub const DEFAULT: Suite = Suite {
    name: "gzip",
    title: "gzip, level 6",
    by_default: true,
    ours: Tool {
        name: "bitpress",
        programs: &["bitpress"],
        encode: Some("compress -F gzip -l 6 -T {threads}"),
        decode: Some("decompress"),
    },
    rivals: &[
        Tool { name: "gzip", programs: &["gzip"], encode: Some("-6"), decode: Some("-d") },
        Tool {
            name: "libdeflate",
            programs: &["libdeflate-gzip"],
            encode: Some("-6 -c"),
            decode: Some("-d -c"),
        },
        Tool {
            name: "pigz",
            programs: &["pigz"],
            encode: Some("-6 -p {threads}"),
            decode: Some("-d -p {threads}"),
        },
        Tool { name: "zlib-rs", programs: &["zlib-rs"], encode: Some("-6"), decode: Some("-d") },
    ],
};
