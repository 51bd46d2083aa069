//! The inverse BWT, move-to-front and the run-length codes, against slow and obvious twins.

mod inverse;
mod mtf;
mod runs;
