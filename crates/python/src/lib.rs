//! `bitpress._native`: the codecs, for the Python modules in `python/bitpress`.
//!
//! All coding is done with the GIL released. `_native.pyi` declares what is exported here.

mod drive;
mod formats;
mod incremental;
mod reader;
mod shared;

#[pyo3::pymodule(gil_used = true)]
mod _native {
    #[pymodule_export]
    use crate::formats::{DataError, bz2_compress, bz2_decompress, compress, decompress};
    #[pymodule_export]
    use crate::incremental::{BZ2Compressor, BZ2Decompressor};
    #[pymodule_export]
    use crate::reader::{SeekReader, SplitReader};
    #[pymodule_export]
    use crate::shared::stop_threads;

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
