//! The rules for sources that stay open.

use std::io::{BufRead, ErrorKind, Read, Write};

use super::sources::Feed;
use crate::{Codec, read, write};

/// All that `codec` gives for an input that has not ended, if it is drained after each `step` bytes.
pub fn drained(codec: &mut dyn Codec, input: &[u8], step: usize) -> Vec<u8> {
    let mut writer = write::Writer::with_codec(Vec::new(), codec);
    writer.flush().unwrap();
    for piece in input.chunks(step) {
        writer.write_all(piece).unwrap();
        writer.flush().unwrap();
    }
    writer.into_inner()
}

/// With `arrived` bytes of the input, `due_len` of the output come before any wait or error.
pub fn check_pause(
    codec: &dyn Fn() -> Box<dyn Codec>,
    (input, arrived): (&[u8], usize),
    expected: &[u8],
    due_len: usize,
) {
    let due = &expected[..due_len];
    assert!(drained(&mut *codec(), &input[..arrived], usize::MAX) == due, "a drain at {arrived}");

    for kind in [ErrorKind::WouldBlock, ErrorKind::ConnectionReset] {
        let mut reader = read::Reader::with_codec(Feed::new(input, arrived, Some(kind)), codec());
        let mut output = vec![0; due_len];
        reader.read_exact(&mut output).expect("bytes were held back");
        assert_eq!(reader.get_ref().dry_reads, 0, "it would have waited at {arrived}");
        assert_eq!(reader.read(&mut [0]).map_err(|error| error.kind()), Err(kind));
        *reader.get_mut() = Feed::new(&input[arrived..], usize::MAX, None);
        reader.read_to_end(&mut output).unwrap();
        assert!(output == expected, "wrong bytes after a pause at {arrived}");
    }
}

/// A reader that has met the end of `arrived` bytes goes on with the rest.
pub fn check_growth(decoder: Box<dyn Codec>, (input, arrived): (&[u8], usize), expected: &[u8]) {
    let mut reader = read::Reader::with_codec(Feed::new(input, arrived, None), decoder);
    let mut output = Vec::new();
    let end = reader.read_to_end(&mut output).map(drop).map_err(|error| error.kind());
    assert!(matches!(end, Ok(()) | Err(ErrorKind::UnexpectedEof)), "at {arrived}: {end:?}");
    assert_eq!(reader.get_ref().dry_reads, 1, "a terminal would need a second end of file");
    let again = reader.fill_buf().map(|bytes| assert!(bytes.is_empty()));
    assert_eq!(again.map_err(|error| error.kind()), end, "the end at {arrived} did not repeat");
    reader.get_mut().arrived = input.len();
    reader.read_to_end(&mut output).unwrap();
    assert!(output == expected, "wrong bytes after the file grew from {arrived}");
    assert_eq!(reader.total_in(), input.len() as u64);
}
