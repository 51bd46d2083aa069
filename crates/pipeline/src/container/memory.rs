//! The memory that a block takes on its way through the stages, and whether the process has it.
//!
//! While a stage runs, it holds its input, its output and its tables. The least that these come to
//! decides whether a block is refused, so that none is refused which would have fitted. The most
//! decides how many threads there are. It counts the tables of all stages of a short block
//! together, since they may be kept for the next.

use bitpress_stream::internal::memory_limit;

use super::records::BlockHead;
use crate::kept::MAX_KEPT_LEN;
use crate::pipeline::Link;
use crate::{Error, Pipeline};

/// Room for the tables whose size is fixed.
const FIXED_TABLES: u64 = 2 << 20;
/// Asking the system for its limits takes longer than coding a block that needs less than this.
const MIN_CHECKED: u64 = 4 << 20;

/// The most that a thread takes to encode blocks of `plain_len` bytes, if no stage swells them.
pub fn to_encode(pipeline: &Pipeline, plain_len: usize) -> u64 {
    let len = plain_len as u64;
    let tables = pipeline.links().iter().filter_map(|link| link.stage.tables(len));
    let tables = tables.map(|tables| *tables.encoding.end());
    let tables = if plain_len <= MAX_KEPT_LEN { tables.sum() } else { tables.max().unwrap_or(0) };
    // This block and the next, and a stage's input and output in vectors that double.
    6 * len + tables + FIXED_TABLES
}

/// Refuses to run a stage on `input_len` bytes, beside `held` others, if that cannot fit.
pub fn admit_to_stage(link: &Link, input_len: usize, held: usize) -> Result<(), Error> {
    let tables = link.stage.tables(input_len as u64).map_or(0, |tables| *tables.encoding.start());
    admit(input_len as u64 + held as u64 + tables)
}

/// The most that a thread takes to decode the block of `head`, unless that block cannot fit.
pub fn to_decode(pipeline: &Pipeline, head: &BlockHead) -> Result<u64, Error> {
    let (mut least, mut most) = (head.plain_len as u64, head.plain_len as u64);
    let mut kept = 0;
    for (link, (plain_len, coded_len)) in pipeline.links().iter().zip(head.lens_by_stage()) {
        let Some(tables) = link.stage.tables(plain_len as u64) else {
            let stage = &link.spelling.short;
            let cause = format!("a block claims {plain_len} bytes, more than {stage} ever codes");
            return Err(Error::invalid_data(cause));
        };
        let ends = plain_len as u64 + coded_len as u64;
        least = least.max(ends + tables.decoding.start());
        // Both are in vectors that double, and the input may be copied.
        let own = if plain_len <= MAX_KEPT_LEN { 0 } else { *tables.decoding.end() };
        kept += tables.decoding.end() - own;
        most = most.max(2 * ends + coded_len as u64 + own);
    }
    admit(least)?;
    // The block before waits to be read meanwhile.
    Ok(most + kept + head.plain_len as u64 + FIXED_TABLES)
}

/// Refuses a block that needs more than the process can ever have.
pub fn admit(needed: u64) -> Result<(), Error> {
    match (needed >= MIN_CHECKED).then(memory_limit).flatten() {
        Some(limit) if needed > limit => {
            let (error, needed, limit) =
                (Error::out_of_memory(), needed.div_ceil(1 << 20), limit >> 20);
            let reason = error.reason();
            let reason = format!(
                "{reason}: a block needs at least {needed} MiB, and the limit is {limit} MiB"
            );
            Err(error.with_reason(reason))
        }
        _ => Ok(()),
    }
}
