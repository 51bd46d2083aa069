//! A file for the readers that seek.

use std::io::{self, Cursor, Read, Seek, SeekFrom};

use bitpress_stream::Error;

use crate::case::Case;

/// A source that gives fewer bytes than it is asked for, and is sometimes interrupted.
pub struct Source<'a> {
    bytes: Cursor<&'a [u8]>,
    case: Case,
}

pub fn source<'a>(case: &mut Case, bytes: &'a [u8]) -> Source<'a> {
    Source { bytes: Cursor::new(bytes), case: case.fork() }
}

impl Read for Source<'_> {
    fn read(&mut self, output: &mut [u8]) -> io::Result<usize> {
        if self.case.one_in(20) {
            return Err(io::ErrorKind::Interrupted.into());
        }
        let len = output.len().min(1 + self.case.size(output.len()));
        self.bytes.read(&mut output[..len])
    }
}

impl Seek for Source<'_> {
    fn seek(&mut self, target: SeekFrom) -> io::Result<u64> {
        self.bytes.seek(target)
    }
}

/// The source never fails, so every error must be one of ours.
pub fn read_all(mut reader: impl Read) -> Result<Vec<u8>, Error> {
    let mut bytes = Vec::new();
    reader.read_to_end(&mut bytes).map(|_| bytes).map_err(|error| error.downcast().unwrap())
}
