//! What `index`, `cat` and `recover` share: they read one file, through a reader of the library.

use std::io::{ErrorKind, Read, Seek, SeekFrom};
use std::path::PathBuf;

use bitpress_formats::internal::archive::can_seek;
use bitpress_formats::{Error, Format};
use clap::Args;

use super::codec::{Resources, refuse_terminal};
use crate::failure::Failure;
use crate::files::{Sink, Source};

/// The file, and how to decode it.
#[derive(Args)]
pub struct Archive {
    /// The compressed file; - means standard input
    #[arg(value_name = "FILE")]
    file: PathBuf,
    #[command(flatten)]
    pub resources: Resources,
}

impl Archive {
    /// Opens the file, whatever it starts with.
    pub fn open(&self) -> Result<Source, Failure> {
        let source = Source::from_argument(&self.file)?;
        refuse_terminal(&source)?;
        Ok(source)
    }
}

/// Refuses a `format` of `source` that has no index and no splits, in words that start with
/// `what_reads`.
pub fn require_archive(format: Format, source: &Source, what_reads: &str) -> Result<(), Failure> {
    if !can_seek(format) {
        let cause = format!("{what_reads} only bzip2 and gzip, and the format is {format}");
        return Err(Failure::data(source.name(), Error::invalid_data(cause)));
    }
    Ok(())
}

/// Refuses a pipe now, and not after half the work.
pub fn require_seeking(source: &mut Source) -> Result<(), Failure> {
    let result = source.seek(SeekFrom::End(0));
    result.map(drop).map_err(|error| Failure::io(source.name(), "seek", error))
}

/// Moves one buffer's worth from `reader`, which reads the file `name`, and says how much.
pub fn pass_on(
    reader: &mut impl Read,
    name: &str,
    buffer: &mut [u8],
    sink: &mut Sink,
) -> Result<usize, Failure> {
    loop {
        match reader.read(buffer) {
            Ok(len) => return sink.put(&buffer[..len]).map(|()| len),
            // A live source has paused, and the reader has given all that it could.
            Err(error) if error.kind() == ErrorKind::WouldBlock => {}
            Err(error) => return Err(Failure::io(name, "read", error)),
        }
    }
}

/// Moves all of `reader`.
pub fn pass_all(reader: &mut impl Read, name: &str, sink: &mut Sink) -> Result<(), Failure> {
    /// A decoder takes the size of a read as a hint of how much to give to its threads.
    const BUFFER_LEN: usize = 4 << 20;
    let mut buffer = vec![0; BUFFER_LEN];
    while pass_on(reader, name, &mut buffer, sink)? > 0 {}
    Ok(())
}
