//! Sources that stall, fail and grow.

use std::cell::RefCell;
use std::io::{self, Cursor, ErrorKind, Read, Seek, SeekFrom};

/// A file of which only the first `arrived` bytes are there yet.
#[derive(Debug)]
pub struct Feed<'a> {
    bytes: Cursor<&'a [u8]>,
    /// How many bytes can be read.
    pub arrived: usize,
    /// What a read after those gives; `None` for the end of the file.
    pub error: Option<ErrorKind>,
    /// How often that has happened.
    pub dry_reads: usize,
}

impl<'a> Feed<'a> {
    /// See the fields.
    pub fn new(bytes: &'a [u8], arrived: usize, error: Option<ErrorKind>) -> Self {
        Self { bytes: Cursor::new(bytes), arrived, error, dry_reads: 0 }
    }
}

impl Read for Feed<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let left = (self.arrived as u64).saturating_sub(self.bytes.position());
        self.dry_reads += usize::from(left == 0);
        match self.error {
            Some(kind) if left == 0 => Err(kind.into()),
            _ => self.bytes.by_ref().take(left).read(buffer),
        }
    }
}

impl Seek for Feed<'_> {
    fn seek(&mut self, target: SeekFrom) -> io::Result<u64> {
        self.bytes.seek(target)
    }
}

/// Lets a test reach a [`Feed`] that a reader owns.
#[derive(Clone, Copy, Debug)]
pub struct SharedFeed<'a>(pub &'a RefCell<Feed<'a>>);

impl Read for SharedFeed<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.borrow_mut().read(buffer)
    }
}

impl Seek for SharedFeed<'_> {
    fn seek(&mut self, target: SeekFrom) -> io::Result<u64> {
        self.0.borrow_mut().seek(target)
    }
}

/// A file that fails on every other read.
#[derive(Debug)]
pub struct Stalling<'a> {
    bytes: Cursor<&'a [u8]>,
    piece_len: u64,
    error: fn() -> io::Error,
    is_stalled: bool,
}

impl<'a> Stalling<'a> {
    /// Between two errors it gives at most `piece_len` bytes.
    pub fn new(bytes: &'a [u8], piece_len: u64, error: fn() -> io::Error) -> Self {
        Self { bytes: Cursor::new(bytes), piece_len, error, is_stalled: false }
    }
}

impl Read for Stalling<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.is_stalled = !self.is_stalled;
        if self.is_stalled {
            return Err((self.error)());
        }
        self.bytes.by_ref().take(self.piece_len).read(buffer)
    }
}

impl Seek for Stalling<'_> {
    fn seek(&mut self, target: SeekFrom) -> io::Result<u64> {
        self.bytes.seek(target)
    }
}

/// Repeats `attempt` while it fails with `WouldBlock`.
///
/// # Errors
/// The words of any other error.
pub fn retry<T>(mut attempt: impl FnMut() -> io::Result<T>) -> Result<T, String> {
    let is_final =
        |end: &io::Result<T>| !matches!(end, Err(e) if e.kind() == ErrorKind::WouldBlock);
    let end = (0..1_000_000).map(|_| attempt()).find(is_final).expect("it starts again each time");
    end.map_err(|error| error.to_string())
}

/// All that `reader` gives, and how it ends. It is asked again after `WouldBlock`.
pub fn read_all(mut reader: impl Read) -> (Vec<u8>, Result<(), String>) {
    /// Compiled once, and not for each type of reader.
    fn of_any(reader: &mut dyn Read) -> (Vec<u8>, Result<(), String>) {
        let mut plain = Vec::new();
        let end = retry(|| reader.read_to_end(&mut plain).map(drop));
        (plain, end)
    }
    of_any(&mut reader)
}
