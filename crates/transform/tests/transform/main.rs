//! The transforms, mostly against slow and obvious twins.

mod bit_runs;
mod filter;
mod inverse;
mod memory;
mod mtf;
mod runs;
mod sort;

use bitpress_samples::memory::Watched;

#[global_allocator]
static ALLOCATOR: Watched = Watched;
