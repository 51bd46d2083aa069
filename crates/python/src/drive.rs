//! Running a codec over Python's bytes.

use std::time::{Duration, Instant};

use bitpress_bzip2::{Codec, Error, ErrorKind, Input, Status};
use pyo3::exceptions::{PyEOFError, PyMemoryError, PyOSError};
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyMemoryView};

/// The output grows by at most this, so it is zeroed just ahead of the codec, in the cache.
const MAX_STEP: usize = 256 << 10;
/// Looking for Ctrl-C takes the GIL, for which a busy thread may make us wait 5 ms.
const SIGNAL_INTERVAL: Duration = Duration::from_millis(200);

/// The contents of any bytes-like object. A mutable one is copied, since other threads run.
pub fn bytes_of<'py>(data: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyBytes>> {
    match data.cast::<PyBytes>() {
        Ok(bytes) => Ok(bytes.clone()),
        Err(_) => Ok(PyMemoryView::from(data)?.call_method0("tobytes")?.cast_into()?),
    }
}

/// Like `PyBytes::new`, but raises `MemoryError` where that would panic.
pub fn to_bytes<'py>(py: Python<'py>, bytes: &[u8]) -> PyResult<Bound<'py, PyBytes>> {
    PyBytes::new_with(py, bytes.len(), |target| {
        target.copy_from_slice(bytes);
        Ok(())
    })
}

/// The exception that the standard `bz2` raises for `error` while it reads a file.
pub fn bz2_error(error: Error) -> PyErr {
    match error.kind() {
        ErrorKind::UnexpectedEof => PyEOFError::new_err(format!(
            "Compressed file ended before the end-of-stream marker was reached: {error}"
        )),
        _ => PyOSError::new_err(format!("Invalid data stream: {error}")),
    }
}

/// Calls `codec` once, and adds up to `max_len` bytes to `output`.
pub fn step(
    codec: &mut (impl Codec + ?Sized),
    input: &mut &[u8],
    more: Input,
    output: &mut Vec<u8>,
    max_len: usize,
) -> PyResult<Result<Status, Error>> {
    let len = output.len();
    let room = (len + 2 * input.len().min(MAX_STEP)).clamp(256, MAX_STEP).min(max_len);
    output.try_reserve(room).map_err(|_| PyMemoryError::new_err(()))?;
    output.resize(len + room, 0);
    let progress = codec.process(input, &mut output[len..], more);
    output.truncate(len + progress.as_ref().map_or(0, |progress| progress.produced));
    Ok(progress.map(|progress| {
        *input = &input[progress.consumed..];
        progress.status
    }))
}

/// Gives `codec` all of its input, without the GIL, and returns all of its output.
pub fn run_whole<'py>(
    codec: &mut (dyn Codec + Send),
    data: &Bound<'py, PyBytes>,
    exception: fn(Error) -> PyErr,
) -> PyResult<Bound<'py, PyBytes>> {
    let (py, mut input) = (data.py(), data.as_bytes());
    let mut output = Vec::new();
    loop {
        let is_done = py.detach(|| -> PyResult<bool> {
            let pause = Instant::now() + SIGNAL_INTERVAL;
            while Instant::now() < pause {
                let status = step(codec, &mut input, Input::Last, &mut output, usize::MAX)?;
                if status.map_err(exception)? == Status::Done {
                    return Ok(true);
                }
            }
            Ok(false)
        })?;
        if is_done {
            return to_bytes(py, &output);
        }
        py.check_signals()?;
    }
}
