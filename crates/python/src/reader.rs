//! The readers of `bitpress_bzip2::archive`, over a Python object with `read` and `seek`.

use std::io::{self, Read, Seek, SeekFrom};

use bitpress_bzip2::archive::{Index, SeekDecoder, Split};
use bitpress_bzip2::{DecodeOptions, Error};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyBytes;

use crate::drive::{bytes_of, bz2_error, to_bytes};
use crate::shared::{Shared, Threaded, thread_count};

/// A read gives no more than this, however much is asked for.
const MAX_READ_LEN: usize = 1 << 20;

/// It takes the GIL for each call. An exception passes through Rust inside an `io::Error`.
struct Source(Py<PyAny>);

impl Read for Source {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        Python::attach(|py| {
            let bytes = bytes_of(&self.0.bind(py).call_method1("read", (buffer.len(),))?)?;
            let too_long = || PyValueError::new_err("read() returned more than was asked for");
            let target = buffer.get_mut(..bytes.as_bytes().len()).ok_or_else(too_long)?;
            target.copy_from_slice(bytes.as_bytes());
            PyResult::Ok(target.len())
        })
        .map_err(io::Error::other)
    }
}

impl Seek for Source {
    fn seek(&mut self, target: SeekFrom) -> io::Result<u64> {
        let arguments: (i128, u8) = match target {
            SeekFrom::Start(offset) => (offset.into(), 0),
            SeekFrom::Current(step) => (step.into(), 1),
            SeekFrom::End(step) => (step.into(), 2),
        };
        Python::attach(|py| self.0.bind(py).call_method1("seek", arguments)?.extract())
            .map_err(io::Error::other::<PyErr>)
    }
}

fn exception(error: io::Error) -> PyErr {
    error.downcast::<Error>().map_or_else(PyErr::from, bz2_error)
}

fn read<'py, R: Read + Threaded>(
    py: Python<'py>,
    reader: &Shared<R>,
    size: usize,
) -> PyResult<Bound<'py, PyBytes>> {
    let mut bytes = vec![0; size.min(MAX_READ_LEN)];
    let len = reader.with(py, |reader| reader.read(&mut bytes).map_err(exception))?;
    to_bytes(py, &bytes[..len])
}

/// The plain bytes of a whole file.
#[pyclass(frozen, module = "bitpress._native")]
pub struct SeekReader(Shared<SeekDecoder<Source>>);

impl Threaded for SeekDecoder<Source> {
    fn stop_threads(&mut self) {
        Self::stop_threads(self);
    }
}

#[pymethods]
impl SeekReader {
    #[new]
    fn new(py: Python<'_>, source: Py<PyAny>, threads: usize) -> Self {
        let options = DecodeOptions::default().threads(thread_count(threads));
        Self(Shared::new(py, SeekDecoder::with_options(Source(source), options)))
    }

    fn read<'py>(&self, py: Python<'py>, size: usize) -> PyResult<Bound<'py, PyBytes>> {
        read(py, &self.0, size)
    }

    /// Goes to `position`, or to the end if that comes first, and says where that is.
    fn seek(&self, py: Python<'_>, position: u64) -> PyResult<u64> {
        let seek = |decoder: &mut SeekDecoder<Source>| {
            let before = decoder.stream_position()?;
            decoder.seek(SeekFrom::Start(position))?;
            match decoder.read(&mut [0]) {
                Ok(0) => decoder.seek(SeekFrom::End(0)),
                Ok(_) => decoder.seek(SeekFrom::Start(position)),
                Err(error) => decoder.seek(SeekFrom::Start(before)).and(Err(error)),
            }
        };
        self.0.with(py, |decoder| seek(decoder).map_err(exception))
    }

    fn plain_len(&self, py: Python<'_>) -> PyResult<u64> {
        self.0.with(py, |decoder| Ok(decoder.index().map_err(exception)?.plain_len()))
    }

    /// The contents of a `.bpi` file.
    fn index<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyBytes>> {
        let index =
            self.0.with(py, |decoder| Ok(decoder.index().map_err(exception)?.to_bytes()))?;
        to_bytes(py, &index)
    }

    /// Uses the contents of a `.bpi` file, or returns the reason why not.
    fn offer_index(&self, py: Python<'_>, index: &[u8]) -> PyResult<Option<String>> {
        self.0.with(py, |decoder| {
            let index = Index::from_bytes(index).map_err(io::Error::from);
            let Err(error) = index.and_then(|index| decoder.set_index(index)) else {
                return Ok(None);
            };
            Ok(Some(error.downcast::<Error>()?.to_string()))
        })
    }
}

/// The whole lines of one split of a file.
#[pyclass(frozen, module = "bitpress._native")]
pub struct SplitReader(Shared<Split<Source>>);

impl Threaded for Split<Source> {
    fn stop_threads(&mut self) {
        Self::stop_threads(self);
    }
}

#[pymethods]
impl SplitReader {
    #[new]
    fn new(py: Python<'_>, source: Py<PyAny>, start: u64, end: u64) -> Self {
        Self(Shared::new(py, Split::new(Source(source), start..end).by_lines(true)))
    }

    fn read<'py>(&self, py: Python<'py>, size: usize) -> PyResult<Bound<'py, PyBytes>> {
        read(py, &self.0, size)
    }
}
