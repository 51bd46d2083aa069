//! An index from bytes or from a path. That of a large gzip file is mostly left on the disk.

use std::fs::File;
use std::io;
use std::path::PathBuf;

use bitpress_formats::Format;
use bitpress_formats::internal::archive::Index;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;

#[derive(FromPyObject)]
pub enum IndexSource {
    Bytes(PyBackedBytes),
    Path(PathBuf),
}

impl IndexSource {
    pub fn open(&self, format: Format) -> io::Result<Index> {
        match self {
            Self::Bytes(bytes) => Ok(Index::from_bytes(format, bytes)?),
            #[cfg(unix)]
            Self::Path(path) => Index::open(format, unix::Unshared::new(File::open(path)?)),
            #[cfg(not(unix))]
            Self::Path(path) => Index::open(format, File::open(path)?),
        }
    }
}

#[cfg(unix)]
mod unix {
    use std::fs::File;
    use std::io::{self, Read, Seek, SeekFrom};
    use std::os::unix::fs::FileExt;

    /// A file with a position of its own, since a forked child shares that of the descriptor.
    pub struct Unshared {
        file: File,
        position: u64,
    }

    impl Unshared {
        pub fn new(file: File) -> Self {
            Self { file, position: 0 }
        }
    }

    impl Read for Unshared {
        fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
            self.file.read_at(buffer, self.position).inspect(|&len| self.position += len as u64)
        }
    }

    impl Seek for Unshared {
        fn seek(&mut self, target: SeekFrom) -> io::Result<u64> {
            self.position = match target {
                SeekFrom::Start(position) => position,
                SeekFrom::Current(step) => self.position.saturating_add_signed(step),
                SeekFrom::End(step) => self.file.metadata()?.len().saturating_add_signed(step),
            };
            Ok(self.position)
        }
    }
}
