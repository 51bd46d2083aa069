//! Telling a file's format from its first bytes.

use bitpress_stream::{Error, ErrorKind};

use super::Format;
use crate::failure::Failure;
use crate::files::{Source, names};

/// No magic number is longer.
const HEAD_LEN: usize = 8;

/// Files that we cannot read: their magic number, what they are, and the command that can.
const FOREIGN: &[(&[u8], &str, &str)] = &[
    (b"PK\x03\x04", "a zip archive", "unzip"),
    (b"PK\x05\x06", "a zip archive", "unzip"),
    (b"PK\x07\x08", "a zip archive", "unzip"),
    (b"\xFD7zXZ\0", "an xz file", "xz -d"),
    (b"\x28\xB5\x2F\xFD", "a zstd file", "zstd -d"),
    (b"\x50\x2A\x4D\x18", "a zstd file", "zstd -d"),
    (b"7z\xBC\xAF\x27\x1C", "a 7z archive", "7z x"),
    (b"\x04\x22\x4D\x18", "an lz4 file", "lz4 -d"),
    (b"BZ3v1", "a bzip3 file", "bzip3 -d"),
];

/// The format of `source`, which loses no bytes. The name counts only for the formats that have
/// no magic number.
pub fn recognise(source: &mut Source) -> Result<&'static Format, Failure> {
    let head = source.peek(HEAD_LEN)?.to_vec();
    let by_content = |format: &&Format| !format.magic.is_empty() && head.starts_with(format.magic);
    let by_name = |format: &&Format| {
        let is_named =
            |path| format.suffixes.iter().any(|suffix| names::has_suffix(path, suffix.0));
        format.magic.is_empty() && source.path().is_some_and(is_named)
    };
    let format = super::all().find(by_content).or_else(|| super::all().find(by_name));
    format.ok_or_else(|| Failure::data(source.name(), explain(&head)))
}

/// Why a file that starts with `head` is of no format of ours.
fn explain(head: &[u8]) -> Error {
    if let Some((_, what, tool)) = FOREIGN.iter().find(|(magic, ..)| head.starts_with(magic)) {
        Error::invalid_data(format!("this is {what}, which bitpress does not read: try `{tool}`"))
    } else if head.is_empty() {
        Error::new(ErrorKind::UnexpectedEof, "the input is empty").at(0)
    } else if super::all().any(|format| format.magic.starts_with(head)) {
        let cause = "the input ends inside a magic number";
        Error::new(ErrorKind::UnexpectedEof, cause).at(head.len() as u64)
    } else {
        Error::invalid_data("no known magic number; if the format has none, name it with -F").at(0)
    }
}
