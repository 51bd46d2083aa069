//! Cases that each make the same calls to both libraries. The fuzzer runs them too, so the parent
//! module says what makes their choices.

mod data;
pub mod files;
pub mod library;
mod streams;

pub use data::plain;
pub use files::{read_file, write_file};
pub use streams::{compress, decompress, one_shot};

use super::Rng;
