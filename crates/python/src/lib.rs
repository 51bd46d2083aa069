//! `bitpress._native`: the codecs, for the Python modules in `python/bitpress`.
//!
//! Nothing here calls Python code. A greenlet that switched, or a daemon thread that was ended,
//! inside such a call would take Rust's frames with it. So every call does a bounded piece of work
//! on bytes that it was handed, with the GIL released, and the loops around it are in Python.
//!
//! `_native.pyi` declares what is exported here.

mod coder;
mod exceptions;
mod feed;
mod formats;
mod index_file;
mod reader;
mod rewinding;
mod shared;
mod threads;
#[cfg(unix)]
mod unix;

#[pyo3::pymodule(gil_used = true)]
mod _native {
    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::coder::Coder;
    #[pymodule_export]
    use crate::exceptions::DataError;
    #[pymodule_export]
    use crate::feed::Feed;
    #[pymodule_export]
    use crate::formats::{
        Options, concatenates, format_to_read, format_to_write, is_bgzf, is_decisive, parse_size,
        takes_option,
    };
    #[pymodule_export]
    use crate::reader::Reader;

    #[pymodule_export]
    const HEAD_SIZE: usize = crate::formats::HEAD_LEN;
    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    #[pymodule_init]
    fn init(module: &Bound<'_, PyModule>) -> PyResult<()> {
        crate::coder::CONSTANTS.iter().try_for_each(|(name, value)| module.add(name, value))?;
        crate::threads::survive_fork()
    }
}
