//! DEFLATE, zlib and gzip, with parallel compression.
