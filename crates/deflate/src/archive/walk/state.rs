//! What a walk knows, and how it is moved and steered.

use std::ops::Range;

use bitpress_stream::Pool;
use bitpress_stream::internal::Failure;

use super::held::Held;
use super::run::{Claim, Run};
use crate::Error;
use crate::archive::options::DecodeOptions;
use crate::archive::serial::{Place, Serial};
use crate::decode::Checkpoint;

/// What must hold beyond the rules of gzip, for a walk that has not read the file from its start.
/// Such a walk may also stop anywhere, so it gives no byte of BGZF before the member's CRC holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Checks {
    None,
    /// A span has the CRC that the index has for it, before any of it is decoded.
    Spans,
    /// Every member is BGZF, and is as long as it says.
    Bgzf,
}

/// How far the serial decoder goes before the next plan.
#[derive(Clone, Copy, Debug)]
pub(super) enum Turn {
    Until(u64),
    /// To the end of a member.
    Member {
        claimed_end: u64,
    },
    /// The same for a member that is known to be bad, only to learn why.
    BadMember {
        claimed_end: u64,
    },
}

/// In the order of the file: what `serial` has passed, the runs in the `pool`, the bytes that are
/// `held`, and the caller's input.
pub struct Walk {
    pub checks: Checks,
    /// It stops at the first entry, or member of BGZF, from this compressed offset on.
    pub horizon: u64,
    /// Threads work ahead only up to this plain offset.
    pub demand: u64,
    /// How many compressed bytes the serial decoder has read itself.
    pub serial_len: u64,
    pub(super) options: DecodeOptions,
    pub(super) serial: Serial,
    /// Only while the pool is empty.
    pub(super) turn: Option<Turn>,
    /// The output of the last run, and the part of it that has not been handed over.
    pub(super) plain: Vec<u8>,
    pub(super) unsent: Range<usize>,
    pub(super) pool: Pool<Run>,
    pub(super) spares: Vec<Run>,
    /// Where the held bytes start, if the runs in the pool are as claimed.
    pub(super) planned: Place,
    pub(super) held: Held,
    /// The whole members of BGZF at the front of the held bytes.
    pub(super) claim: Claim,
    /// Threads have failed on the bytes before this.
    pub(super) serial_until: u64,
    pub(super) has_failed_a_run: bool,
    /// The start of a member of BGZF that has failed as a run of its own.
    pub(super) bad_member: Option<u64>,
    pub(super) has_met_end_block: bool,
    /// An error that the serial decoder does not know of.
    pub(super) failure: Failure,
}

impl Walk {
    /// A walk from the start of the file.
    pub fn new(options: DecodeOptions, checks: Checks) -> Self {
        Self {
            checks,
            horizon: u64::MAX,
            demand: u64::MAX,
            serial_len: 0,
            options,
            serial: Serial::new(options.require_bgzf_end),
            turn: None,
            plain: Vec::new(),
            unsent: 0..0,
            pool: Pool::reading_ahead(options.threads, 0),
            spares: Vec::new(),
            planned: Place::default(),
            held: Held::default(),
            claim: Claim::default(),
            serial_until: 0,
            has_failed_a_run: false,
            bad_member: None,
            has_met_end_block: false,
            failure: Failure::default(),
        }
    }

    /// Moves to `place`, which is inside a member if there is a checkpoint, and else between two.
    pub fn resume(&mut self, place: Place, inside: Option<&Checkpoint>) -> Result<(), Error> {
        self.pool.clear();
        self.held.clear();
        (self.turn, self.unsent, self.claim, self.serial_until, self.failure) = Default::default();
        (self.has_failed_a_run, self.has_met_end_block, self.bad_member) = Default::default();
        self.planned = place;
        self.serial.resume(place, inside).inspect_err(|error| _ = self.failure.defer(error.clone()))
    }

    /// The offset of the next byte that it will take.
    pub fn input_offset(&self) -> u64 {
        self.planned.packed + self.held.bytes().len() as u64
    }

    /// The offset of the next byte that it will give.
    pub fn output_offset(&self) -> u64 {
        self.serial.place.plain - self.unsent.len() as u64
    }

    pub fn serial(&self) -> &Serial {
        &self.serial
    }

    pub fn reopen(&mut self) {
        self.serial.reopen();
    }

    pub fn stop_threads(&mut self) {
        self.pool.stop_threads();
    }

    pub fn lend_output(&mut self) -> &[u8] {
        if self.turn.is_some() {
            return self.serial.lend_output();
        }
        &self.plain[std::mem::take(&mut self.unsent)]
    }
}
