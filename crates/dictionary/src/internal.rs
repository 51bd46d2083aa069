//! What the other Bitpress crates use of this one. No part of the API: any release may change it.

pub use crate::dialect::decoder::trace::{TracedCode, trace as dialect_trace};
pub use crate::lz77::flagged::encode_quickly as lzss_encode_quickly;
pub use crate::lzfg::steps::steps as lzfg_steps;
pub use crate::lzp::packing::{
    decode_copies as lzp_decode_copies, encode_in_spans as lzp_encode_in_spans,
};
pub use crate::lzw::tables::Tables as LzwTables;
pub use crate::matching::hash_chains::links::{Keys, Links};
pub use crate::matching::hash_chains::search::Search;
pub use crate::matching::parse::{Coder, Rival, parse};
