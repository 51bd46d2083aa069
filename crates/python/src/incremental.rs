//! `BZ2Compressor` and `BZ2Decompressor`, which behave as those of the standard `bz2` do.

use bitpress_bzip2::{
    Codec, DecodeOptions, Decoder, Encoder, Input, Level, Options, Status, WithOptions,
};
use pyo3::exceptions::{PyEOFError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::PyBytes;

use crate::drive::{bytes_of, bz2_error, step, to_bytes};
use crate::shared::{Shared, Threaded, thread_count};

pub fn bz2_level(compresslevel: i64) -> PyResult<Level> {
    let level = u32::try_from(compresslevel).ok().and_then(Level::new);
    level.ok_or_else(|| PyValueError::new_err("compresslevel must be between 1 and 9"))
}

/// Compresses data that comes in pieces into one bzip2 stream.
#[pyclass(frozen, module = "bitpress.bz2")]
pub struct BZ2Compressor(Shared<Option<Encoder>>);

impl Threaded for Option<Encoder> {
    fn stop_threads(&mut self) {
        self.iter_mut().for_each(Codec::stop_threads);
    }
}

#[pymethods]
impl BZ2Compressor {
    #[new]
    #[pyo3(signature = (compresslevel = 9, /, *, threads = 0))]
    fn new(py: Python<'_>, compresslevel: i64, threads: usize) -> PyResult<Self> {
        let options = Options::from(bz2_level(compresslevel)?).threads(thread_count(threads));
        Ok(Self(Shared::new(py, Some(Encoder::with_options(options)))))
    }

    /// Take more data, and return the compressed bytes that are ready, which may be none.
    #[pyo3(signature = (data, /))]
    fn compress<'py>(&self, data: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyBytes>> {
        self.encode(data.py(), bytes_of(data)?.as_bytes(), Input::More)
    }

    /// End the stream, and return the rest of it. The compressor cannot be used afterwards.
    fn flush<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyBytes>> {
        self.encode(py, &[], Input::Last)
    }
}

impl BZ2Compressor {
    fn encode<'py>(
        &self,
        py: Python<'py>,
        mut input: &[u8],
        more: Input,
    ) -> PyResult<Bound<'py, PyBytes>> {
        let output = self.0.with(py, |state| {
            let flushed = || PyValueError::new_err("Compressor has been flushed");
            let (encoder, mut output) = (state.as_mut().ok_or_else(flushed)?, Vec::new());
            loop {
                match step(encoder, &mut input, more, &mut output, usize::MAX)?
                    .map_err(bz2_error)?
                {
                    Status::HasOutput => {}
                    Status::NeedsInput => return Ok(output),
                    Status::Done => {
                        *state = None;
                        return Ok(output);
                    }
                }
            }
        })?;
        to_bytes(py, &output)
    }
}

/// Decompresses one bzip2 stream that comes in pieces.
#[pyclass(frozen, module = "bitpress.bz2")]
pub struct BZ2Decompressor(Shared<Decoding>);

struct Decoding {
    /// `None` after the end of the stream.
    decoder: Option<Decoder>,
    /// `pending[taken..]` was given to us, and not yet to the decoder.
    pending: Vec<u8>,
    taken: usize,
    needs_input: bool,
}

impl Threaded for Decoding {
    fn stop_threads(&mut self) {
        self.decoder.iter_mut().for_each(Codec::stop_threads);
    }
}

impl Decoding {
    fn decode(&mut self, data: &[u8], max_len: usize) -> PyResult<Vec<u8>> {
        let ended = || PyEOFError::new_err("End of stream already reached");
        let decoder = self.decoder.as_mut().ok_or_else(ended)?;
        // Moving the rest only once half is taken keeps many small calls linear.
        if self.taken >= self.pending.len() / 2 {
            self.pending.drain(..std::mem::take(&mut self.taken));
        }
        self.pending.extend_from_slice(data);

        let (mut input, mut output) = (&self.pending[self.taken..], Vec::new());
        let status = loop {
            // The caller is owed all that its data holds, so blocks in flight are waited for.
            let room = max_len - output.len();
            let status = step(decoder, &mut input, Input::Flush, &mut output, room)?;
            let status = status.map_err(bz2_error)?;
            if status != Status::HasOutput || output.len() == max_len {
                break status;
            }
        };
        self.taken = self.pending.len() - input.len();
        self.needs_input = status == Status::NeedsInput;
        if status == Status::Done {
            self.decoder = None;
        }
        Ok(output)
    }
}

#[pymethods]
impl BZ2Decompressor {
    #[new]
    #[pyo3(signature = (*, threads = 0))]
    fn new(py: Python<'_>, threads: usize) -> Self {
        let options = DecodeOptions::default().one_stream(true).threads(thread_count(threads));
        let decoder = Some(Decoder::with_options(options));
        Self(Shared::new(
            py,
            Decoding { decoder, pending: Vec::new(), taken: 0, needs_input: true },
        ))
    }

    /// Take more data, and return what can be decompressed, up to `max_length` bytes unless that
    /// is negative. The rest is kept for the next call, which may pass `b""`.
    #[pyo3(signature = (data, max_length = -1), text_signature = "($self, data, max_length=-1)")]
    fn decompress<'py>(
        &self,
        data: &Bound<'py, PyAny>,
        max_length: isize,
    ) -> PyResult<Bound<'py, PyBytes>> {
        let (py, data) = (data.py(), bytes_of(data)?);
        let (data, max_len) = (data.as_bytes(), usize::try_from(max_length).unwrap_or(usize::MAX));
        to_bytes(py, &self.0.with(py, |state| state.decode(data, max_len))?)
    }

    /// Whether the end of the stream has been reached.
    #[getter]
    fn eof(&self, py: Python<'_>) -> PyResult<bool> {
        self.0.with(py, |state| Ok(state.decoder.is_none()))
    }

    /// Whether `decompress` can give nothing more until it gets more data.
    #[getter]
    fn needs_input(&self, py: Python<'_>) -> PyResult<bool> {
        self.0.with(py, |state| Ok(state.needs_input))
    }

    /// The data that came after the end of the stream.
    #[getter]
    fn unused_data<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyBytes>> {
        let unused = self.0.with(py, |state| match state.decoder {
            Some(_) => Ok(Vec::new()),
            None => Ok(state.pending[state.taken..].to_vec()),
        })?;
        to_bytes(py, &unused)
    }
}
