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
            Self::Path(path) => Index::open(format, crate::unix::Unshared::new(File::open(path)?)),
            #[cfg(not(unix))]
            Self::Path(path) => Index::open(format, File::open(path)?),
        }
    }
}
