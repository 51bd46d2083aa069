//! BGZF, the blocked gzip of `bgzip`, BAM and tabix. Needs the feature `std`.
//!
//! It is gzip in members of at most 64 KiB, each of which states its length in its header, and an
//! empty member marks the end. Any gzip decoder reads it. One that knows BGZF can share the members
//! among threads, and [seek and split](crate::archive) without an index.
//!
//! ```
//! use std::io::{Write, read_to_string};
//!
//! use bitpress_deflate::bgzf::{DecodeOptions, read, write};
//!
//! let mut writer = write::Encoder::new(Vec::new());
//! writer.write_all(b"ACGT")?;
//! let packed = writer.finish()?;
//!
//! let reader = read::Decoder::with_options(&packed[..], DecodeOptions::default().threads(0));
//! assert_eq!(read_to_string(reader)?, "ACGT");
//! # Ok::<(), std::io::Error>(())
//! ```

use std::{fmt, mem};

use bitpress_stream::internal::{Call, Failure, Sent, try_extend, try_resize};
use bitpress_stream::{Job, Pool};

pub use crate::archive::{DecodeOptions, Decoder};
use crate::frame::bgzf_member::{END, HEADER, MAX_LEN, TRAILER_LEN};
use crate::{Codec, Error, Input, Level, Progress, Status, WithOptions, raw};

bitpress_stream::adapter_modules!();

/// As in bgzip. It leaves room for the frame around data that does not compress.
const PLAIN_LEN: usize = 0xff00;
const MEMORY_PER_THREAD: u64 = 4 << 20;

/// The settings of an [`Encoder`]. A [`Level`] converts into them.
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct Options {
    member: raw::Options,
    threads: usize,
}

impl Options {
    /// How hard to try. The default is level 6.
    pub fn level(self, level: Level) -> Self {
        Self { member: self.member.level(level), ..self }
    }

    /// How many threads compress: 1 by default, and 0 for all cores. It does not change the output.
    pub fn threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// See [`raw::Options::extreme`].
    pub fn extreme(self, extreme: bool) -> Self {
        Self { member: self.member.extreme(extreme), ..self }
    }
}

impl Default for Options {
    fn default() -> Self {
        Self { member: raw::Options::default(), threads: 1 }
    }
}

impl From<Level> for Options {
    fn from(level: Level) -> Self {
        Self::default().level(level)
    }
}

/// The encoder, as a [`Codec`] that does no I/O. [`Input::Flush`] ends the member.
pub struct Encoder {
    options: Options,
    filling: Member,
    pool: Pool<Member>,
    spares: Vec<Member>,
    /// The member that is being handed over.
    finished: Member,
    sent: Sent,
    has_ended: bool,
    failure: Failure,
}

impl Encoder {
    /// An encoder with a [`Level`], or with [`Options`].
    pub fn new(options: impl Into<Options>) -> Self {
        Self::with_options(options.into())
    }

    fn run(&mut self, mut call: Call<'_>, more: Input, drains: bool) -> Result<Progress, Error> {
        self.failure.check()?;
        let outcome = self.advance(&mut call, more, drains);
        self.failure.report(outcome, call)
    }

    fn advance(&mut self, call: &mut Call<'_>, more: Input, drains: bool) -> Result<Status, Error> {
        while self.sent.send(&self.finished.packed, call) {
            let room = PLAIN_LEN - self.filling.plain.len();
            let is_cut = call.input.is_empty() && more != Input::More;
            let is_ready = room == 0 || is_cut && room < PLAIN_LEN;
            let must_wait = self.pool.is_full() || (drains || is_cut) && !is_ready;
            if self.has_ended {
                return Ok(Status::Done);
            } else if let Some(member) =
                if must_wait { self.pool.pop() } else { self.pool.try_pop() }
            {
                member.failure.clone().map_or(Ok(()), Err)?;
                self.spares.push(mem::replace(&mut self.finished, member));
                self.sent = Sent::default();
            } else if is_ready {
                let mut member =
                    mem::replace(&mut self.filling, self.spares.pop().unwrap_or_default());
                self.filling.plain.clear();
                member.options = self.options.member.clone();
                self.pool.push(member);
            } else if !call.input.is_empty() {
                let taken;
                (taken, call.input) = call.input.split_at(room.min(call.input.len()));
                try_extend(&mut self.filling.plain, taken)?;
            } else if more == Input::Last {
                self.finished.packed = [&HEADER[..], &END].concat();
                (self.sent, self.has_ended) = (Sent::default(), true);
            } else {
                return Ok(Status::NeedsInput);
            }
        }
        Ok(Status::HasOutput)
    }
}

impl Codec for Encoder {
    fn process(&mut self, input: &[u8], output: &mut [u8], more: Input) -> Result<Progress, Error> {
        self.run(Call::new(input, output), more, false)
    }

    fn drain(&mut self, output: &mut [u8]) -> Result<Progress, Error> {
        self.run(Call::new(&[], output), Input::More, true)
    }

    fn reset(&mut self) {
        self.pool.clear();
        self.filling.plain.clear();
        self.finished.packed.clear();
        (self.sent, self.has_ended, self.failure) = Default::default();
    }

    fn stop_threads(&mut self) {
        self.pool.stop_threads();
    }

    fn lend_output(&mut self) -> &[u8] {
        self.sent.lend(&self.finished.packed)
    }
}

impl WithOptions for Encoder {
    type Options = Options;

    fn with_options(options: Options) -> Self {
        let (filling, spares, finished, sent, has_ended, failure) = Default::default();
        let pool = Pool::shared(options.threads, MEMORY_PER_THREAD);
        Self { options, filling, pool, spares, finished, sent, has_ended, failure }
    }
}

impl Default for Encoder {
    fn default() -> Self {
        Self::with_options(Options::default())
    }
}

impl fmt::Debug for Encoder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Encoder").field("options", &self.options).finish_non_exhaustive()
    }
}

#[derive(Default)]
struct Member {
    options: raw::Options,
    plain: Vec<u8>,
    packed: Vec<u8>,
    failure: Option<Error>,
}

impl Member {
    /// Says whether the member came out short enough.
    fn pack(&mut self, encoder: &mut raw::Encoder) -> Result<bool, Error> {
        try_resize(&mut self.packed, MAX_LEN - TRAILER_LEN, 0)?;
        let (header, body) = self.packed.split_at_mut(HEADER.len() + size_of::<u16>());
        encoder.reset();
        let progress = encoder.process(&self.plain, body, Input::Last)?;
        let len = header.len() + progress.produced;
        header[..HEADER.len()].copy_from_slice(&HEADER);
        header[HEADER.len()..].copy_from_slice(&((len + TRAILER_LEN - 1) as u16).to_le_bytes());
        self.packed.truncate(len);
        let trailer = [crc32fast::hash(&self.plain), self.plain.len() as u32];
        try_extend(&mut self.packed, trailer.map(u32::to_le_bytes).as_flattened())?;
        Ok(progress.status == Status::Done)
    }
}

impl Job for Member {
    /// A thread may serve encoders with different options in turn.
    type Scratch = (raw::Options, raw::Encoder);

    fn run(&mut self, (options, encoder): &mut Self::Scratch) {
        if *options != self.options {
            *options = self.options.clone();
            *encoder = raw::Encoder::with_options(options.clone());
        }
        let stored = || raw::Encoder::with_options(Level::NONE.into());
        let outcome = self.pack(encoder);
        self.failure = if outcome == Ok(false) { self.pack(&mut stored()) } else { outcome }.err();
    }
}
