//! The decoder of whole files, on several threads.

use std::fmt;

use bitpress_stream::internal::{Call, Failure};

use super::index::Index;
use super::options::DecodeOptions;
use super::pull::Event;
use super::serial::Place;
use super::walk::{Checks, Walk};
use crate::gzip::Header;
use crate::{Codec, Error, Input, Progress, Status, Trailing, WithOptions};

/// A [`Codec`] that decodes any gzip file, on several threads if it is BGZF or has an index.
///
/// It gives the bytes and the errors of [`gzip::Decoder`](crate::gzip::Decoder), and so checks the
/// CRC of every member. It also [notices](DecodeOptions::require_bgzf_end) BGZF that was cut
/// between two members.
pub struct Decoder {
    walk: Box<Walk>,
    index: Option<Index>,
    max_output: u64,
    is_done: bool,
    failure: Failure,
}

impl Decoder {
    /// A decoder with the default options.
    pub fn new() -> Self {
        Self::default()
    }

    /// Lets the threads start at the entries of `index`. It only saves time: with one that belongs
    /// to another file, the decoder goes on alone.
    #[must_use]
    pub fn with_index(self, index: Index) -> Self {
        Self { index: Some(index), ..self }
    }

    /// The header of the first member, once it has been read.
    pub fn header(&self) -> Option<&Header> {
        self.walk.serial().passed.first_header.as_ref()
    }

    /// How many members have been read and checked.
    pub fn member_count(&self) -> u64 {
        self.walk.serial().passed.member_count
    }

    /// How many bytes of input no thread has decoded. That costs only time, so no test of the
    /// output would notice.
    #[doc(hidden)]
    pub fn serial_len(&self) -> u64 {
        self.walk.serial_len
    }

    fn advance(&mut self, call: &mut Call<'_>, more: Input) -> Result<Status, Error> {
        while !self.is_done {
            let allowed = self.max_output - self.walk.output_offset();
            let len = allowed.min(call.room().len() as u64) as usize;
            let mut input = call.input;
            let event =
                self.walk.next(self.index.as_ref(), &mut input, &mut call.room()[..len], more);
            call.input = input;
            match event? {
                Event::Output(0) if allowed == 0 => {
                    return Err(Error::limit_exceeded(self.max_output));
                }
                Event::Output(0) => return Ok(Status::HasOutput),
                Event::Output(len) => call.produce(len),
                Event::NeedsInput => return Ok(Status::NeedsInput),
                _ => self.is_done = true,
            }
        }
        Ok(Status::Done)
    }
}

impl Codec for Decoder {
    fn process(&mut self, input: &[u8], output: &mut [u8], more: Input) -> Result<Progress, Error> {
        self.failure.check()?;
        let mut call = Call::new(input, output);
        let outcome = self.advance(&mut call, more);
        self.failure.report(outcome, call)
    }

    fn drain(&mut self, output: &mut [u8]) -> Result<Progress, Error> {
        self.process(&[], output, Input::Flush)
    }

    fn reopen(&mut self) -> bool {
        self.walk.reopen();
        self.is_done = false;
        self.failure.forget_early_end()
    }

    fn reset(&mut self) {
        self.walk.resume(Place::default(), None).expect("the start needs no checkpoint");
        (self.is_done, self.failure) = Default::default();
    }

    fn trailing(&self) -> Option<Trailing> {
        self.walk.serial().trailing().filter(|_| self.is_done)
    }

    fn stop_threads(&mut self) {
        self.walk.stop_threads();
    }

    fn lend_output(&mut self) -> &[u8] {
        if self.max_output == u64::MAX { self.walk.lend_output() } else { &[] }
    }
}

impl WithOptions for Decoder {
    type Options = DecodeOptions;

    fn with_options(options: DecodeOptions) -> Self {
        let (index, is_done, failure) = Default::default();
        let walk = Box::new(Walk::new(options, Checks::None));
        Self { walk, index, max_output: options.max_output, is_done, failure }
    }
}

impl Default for Decoder {
    fn default() -> Self {
        Self::with_options(DecodeOptions::default())
    }
}

impl fmt::Debug for Decoder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Decoder").field("index", &self.index).finish_non_exhaustive()
    }
}
