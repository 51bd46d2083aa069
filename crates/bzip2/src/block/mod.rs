//! One block, which is coded without regard to any other.
//!
//! ```text
//! plain ─ runs ─ BWT ─ move-to-front ─ zero runs ─ Huffman, with a table for each 50 symbols
//! ```

pub mod decode;
pub mod encode;
mod selectors;
