//! The dictionary coders and LZW's dialects, through the public API.

mod examples;
mod formats;
mod hybrids;
mod lz77;
mod lzp;
mod memory;
mod naive;
mod properties;
mod streaming;
mod wide;

use bitpress_samples::memory::Watched;

#[global_allocator]
static ALLOCATOR: Watched = Watched;
