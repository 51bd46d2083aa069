//! Decoding in order, with threads running ahead wherever the start of a run is known.
//!
//! ```text
//! caller's thread   read ─ cut into runs ─┐                 ┌─ confirm in order ─ write
//! workers                                 └─ inflate ─ CRC ─┘
//! ```
//!
//! One serial decoder decides what the output is, and what is an error. An index, or the lengths in
//! BGZF's headers, only *claim* where runs start. A thread's result counts if the run was as
//! claimed and began in the state that the serial decoder is in, which then takes over the thread's
//! state. If not, the bytes go back, and the serial decoder reads them itself. It also reads the
//! runs that are too long to hold, so memory follows neither the file nor its ratio.

mod held;
mod plan;
mod run;
mod state;

use std::mem;

use bitpress_stream::internal::try_extend;

use self::plan::Plan;
use self::run::{Claim, Piece, Run};
use self::state::Turn;
pub use self::state::{Checks, Walk};
use super::index::Index;
use super::pull::Event;
use super::serial::Stop;
use crate::{Error, Input};

impl Walk {
    /// Takes from the front of `input` until it has something to say.
    pub fn next(
        &mut self,
        index: Option<&Index>,
        input: &mut &[u8],
        output: &mut [u8],
        more: Input,
    ) -> Result<Event, Error> {
        loop {
            if !self.unsent.is_empty() {
                let len = self.unsent.len().min(output.len());
                output[..len].copy_from_slice(&self.plain[self.unsent.start..][..len]);
                self.unsent.start += len;
                return Ok(Event::Output(len));
            } else if let Some(turn) = self.turn {
                match self.decode_serially(turn, input, output, more)? {
                    Some(event) => return Ok(event),
                    None => continue,
                }
            }
            let mut run = if self.pool.is_full() { self.pool.pop() } else { self.pool.try_pop() };
            if run.is_none() {
                // A peer may fall silent after an end block, until it has an answer.
                let is_at_pause = self.has_met_end_block && input.is_empty();
                let more = if is_at_pause && more == Input::More { Input::Flush } else { more };
                match self.plan(index, input, more)? {
                    Plan::Again => {}
                    Plan::Stop(Event::NeedsInput) if more == Input::More => {
                        return Ok(Event::NeedsInput);
                    }
                    _ if !self.pool.is_empty() => run = self.pool.pop(),
                    Plan::Wait => unreachable!("there is no run to wait for"),
                    Plan::Serial(turn) => (self.turn, self.claim) = (Some(turn), Claim::default()),
                    Plan::Stop(event) => return Ok(event),
                }
            }
            run.map_or(Ok(()), |run| self.confirm(run))?;
        }
    }

    fn decode_serially(
        &mut self,
        turn: Turn,
        input: &mut &[u8],
        output: &mut [u8],
        more: Input,
    ) -> Result<Option<Event>, Error> {
        let (Turn::Until(end)
        | Turn::Member { claimed_end: end }
        | Turn::BadMember { claimed_end: end }) = turn;
        let is_held = !self.held.bytes().is_empty();
        let at_hand = if is_held { self.held.bytes() } else { *input };
        let left = match turn {
            Turn::Until(end) => end - self.serial.place.packed,
            _ => u64::MAX,
        };
        let mut piece = &at_hand[..left.min(at_hand.len() as u64) as usize];
        let (piece_len, is_all) = (piece.len(), at_hand.is_empty() && left > 0);
        if is_all && self.serial.is_between && more == Input::Last {
            // If the file grows, the next member is planned like any other.
            self.turn = None;
        }
        let (len, stop) =
            self.serial.step(&mut piece, output, if is_all { more } else { Input::More })?;
        let taken_len = piece_len - piece.len();
        if is_held {
            self.held.consume(taken_len);
        } else {
            *input = &input[taken_len..];
        }
        self.serial_len += taken_len as u64;
        self.planned = self.serial.place;

        let is_at_end = self.planned.packed == end;
        let is_bad = matches!(turn, Turn::BadMember { .. });
        match (turn, stop) {
            (Turn::Until(_), Stop::NeedsInput | Stop::MemberEnd) if is_at_end => self.turn = None,
            (Turn::Member { .. } | Turn::BadMember { .. }, Stop::MemberEnd) => {
                self.turn = None;
                if !is_at_end && (is_bad || self.checks == Checks::Bgzf) {
                    let cause = "a block of BGZF ends elsewhere than its header says";
                    self.failure.defer(Error::invalid_data(cause).at(self.planned.packed));
                } else if is_bad {
                    // Nothing else fails the run of a sound member.
                    self.failure.defer(Error::out_of_memory());
                }
            }
            _ => {}
        }
        Ok(match stop {
            _ if len > 0 && !is_bad => Some(Event::Output(len)),
            Stop::HasOutput if output.is_empty() => Some(Event::Output(0)),
            Stop::NeedsInput if is_all => Some(Event::NeedsInput),
            Stop::End => Some(Event::End),
            _ => None,
        })
    }

    /// Takes over the oldest run's result, or else takes back all the bytes in flight.
    fn confirm(&mut self, mut run: Run) -> Result<(), Error> {
        if run.follows(&self.serial) {
            run.serial.succeed(&mut self.serial);
            mem::swap(&mut self.plain, &mut run.plain);
            self.unsent = 0..run.claim.plain_len;
            self.spares.push(run);
            return Ok(());
        }
        self.bad_member =
            matches!(run.claim.pieces[..], [Piece::Member(_)]).then_some(run.start.packed);
        let mut packed = run.packed;
        let mut take_back = || {
            while let Some(later) = self.pool.pop() {
                try_extend(&mut packed, &later.packed)?;
            }
            self.held.put_back(mem::take(&mut packed))
        };
        take_back().inspect_err(|error| _ = self.failure.defer(error.clone()))?;
        self.serial_until = self.planned.packed;
        (self.planned, self.claim, self.has_failed_a_run) =
            (self.serial.place, Claim::default(), true);
        Ok(())
    }
}
