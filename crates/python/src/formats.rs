//! The table of `bitpress-formats`, as Python asks it. A format goes back and forth as its name.

use std::path::PathBuf;

use bitpress_formats::internal;
use bitpress_formats::{Error, ErrorKind, Format, Trailing};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::exceptions::{data_error, file_error, wrong_option};
use crate::threads::thread_count;

/// Enough of the first bytes to tell any format, and BGZF from other gzip.
pub const HEAD_LEN: usize = 256;

/// What is asked of a codec. The values of a format's own options are text, as on a command line.
#[pyclass(frozen, module = "bitpress._native")]
pub struct Options(pub bitpress_formats::Options);

#[pymethods]
impl Options {
    #[new]
    fn new(threads: i64, max_output: Option<u64>, values: Vec<(String, String)>) -> PyResult<Self> {
        let (threads, max_output) = (thread_count(threads)?, max_output.unwrap_or(u64::MAX));
        let all = bitpress_formats::Options::default().threads(threads).max_output(max_output);
        Ok(Self(values.iter().fold(all, |all, (name, value)| all.set(name, value))))
    }
}

pub fn named(name: &str) -> PyResult<Format> {
    Format::named(name).map_err(wrong_option)
}

/// The format `name`, or else the one that an option or the suffix of `path` implies.
#[pyfunction]
pub fn format_to_write(
    name: Option<&str>,
    path: Option<PathBuf>,
    options: &Options,
) -> PyResult<&'static str> {
    if let Some(name) = name {
        return named(name).map(Format::name);
    }
    let format = internal::default_for(&options.0, path.as_deref());
    let by_suffix = path.as_deref().and_then(Format::from_suffix);
    let promised = match path.as_deref().and_then(internal::written_by_others) {
        Some(what) if by_suffix.is_none() => what.to_owned(),
        _ => match by_suffix {
            Some(other) if other != format => format!("{other} data"),
            _ => return Ok(format.name()),
        },
    };
    Err(PyValueError::new_err(format!(
        "the suffix promises {promised}, but {format} would be written; if that is meant, pass format="
    )))
}

/// The format of data that starts with `head`, and may be in a file that has a `path`.
#[pyfunction]
pub fn format_to_read(head: &[u8], path: Option<PathBuf>, is_file: bool) -> PyResult<&'static str> {
    let exception = if is_file { file_error } else { data_error };
    Format::recognise(head, path.as_deref()).map(Format::name).map_err(exception)
}

/// Whether `head` is enough for `format_to_read`.
#[pyfunction]
pub fn is_decisive(head: &[u8]) -> bool {
    internal::is_decisive(head)
}

/// Whether `head` starts gzip whose members say how long they are, as bgzip writes them.
#[pyfunction]
pub fn is_bgzf(head: &[u8]) -> bool {
    internal::archive::starts_as_bgzf(head) == Some(true)
}

/// Whether two files of `format`, joined end to end, decode as one.
#[pyfunction]
pub fn concatenates(format: &str) -> PyResult<bool> {
    Ok(internal::row(named(format)?).concatenates)
}

/// A count of bytes with any usual unit, which was given as the argument `name`.
#[pyfunction]
pub fn parse_size(name: &str, text: &str) -> PyResult<u64> {
    internal::parse_size(text)
        .map_err(|error| PyValueError::new_err(format!("{name} is {text:?}: {error}")))
}

/// Whether the encoder of `format` has the option `name`.
#[pyfunction]
pub fn takes_option(format: &str, name: &str) -> PyResult<bool> {
    Ok(internal::row(named(format)?).encode_settings.iter().any(|setting| setting.is_called(name)))
}

/// The real cause of a decoder's `error`, if its input starts with another format's `head`.
pub fn explain(error: Error, format: Format, head: &[u8]) -> Error {
    let mistake = internal::mistaken_for(format, head);
    mistake.filter(|_| error.kind() == ErrorKind::InvalidData).unwrap_or(error)
}

/// The words for the bytes that a decoder has ignored at the end, and their offset.
pub type Warning = (String, u64);

/// Zeros are taken for padding in every format.
pub fn warning(format: Format, trailing: Option<Trailing>) -> Option<Warning> {
    let trailing = trailing.filter(|trailing| !trailing.all_zero)?;
    Some((internal::warning(format, trailing)?, trailing.byte_offset))
}
