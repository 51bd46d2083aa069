//! Encoding: cutting the input into chunks, and putting their output in a frame.
//!
//! Every chunk is compressed on its own, with the 32 KiB before it as its window, and ends on a
//! byte boundary. So chunks can run on any thread and be joined as they are. Where they are cut
//! depends only on the count of bytes and on flushes, and so does the output.

pub(crate) mod block;
mod cheapest;
pub(crate) mod chunk;
mod code_lengths;
mod costs;
mod histogram;
mod parse;
mod split;
pub(crate) mod tokens;

use alloc::vec::Vec;

use bitpress_stream::Pool;

use self::chunk::Chunk;
use crate::checksum::{Checksum, Frame};
use crate::gzip::Header;
use crate::{Codec, Error, Input, Level, Progress, Status, zlib};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Settings {
    frame: Frame,
    pub level: Level,
    pub extreme: bool,
    pub threads: usize,
    pub dictionary: Vec<u8>,
    pub header: Header,
}

impl Settings {
    pub fn new(frame: Frame) -> Self {
        let (level, dictionary, header) = Default::default();
        Self { frame, level, extreme: false, threads: 1, dictionary, header }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum State {
    Open,
    /// Nothing has come since the last flush.
    Flushed,
    /// The last chunk is in the pool.
    Closed,
    /// The trailer is in the outbox, or has left it.
    Done,
}

pub(crate) struct Stream {
    settings: Settings,
    state: State,
    checksum: Checksum,
    filling: Chunk,
    pool: Pool<Chunk>,
    spares: Vec<Chunk>,
    /// Finished bytes, and how many of them were handed over.
    outbox: Vec<u8>,
    sent_len: usize,
}

impl Stream {
    pub fn new(settings: Settings) -> Self {
        let mut stream = Self {
            state: State::Open,
            checksum: Checksum::None,
            filling: Chunk::new(settings.level, settings.extreme),
            pool: Pool::new(settings.threads),
            spares: Vec::new(),
            outbox: Vec::new(),
            sent_len: 0,
            settings,
        };
        stream.reset();
        stream
    }

    fn submit(&mut self, state: State) {
        let Settings { level, extreme, .. } = self.settings;
        let mut next = self.spares.pop().unwrap_or_else(|| Chunk::new(level, extreme));
        self.filling.is_last = state == State::Closed;
        next.restart(if self.filling.is_last { &[] } else { self.filling.text() });
        self.pool.push(core::mem::replace(&mut self.filling, next));
        self.state = state;
    }

    fn post(&mut self, bytes: &[u8]) {
        self.outbox.clear();
        self.outbox.extend_from_slice(bytes);
        self.sent_len = 0;
    }
}

impl Codec for Stream {
    fn process(&mut self, input: &[u8], output: &mut [u8], more: Input) -> Result<Progress, Error> {
        let (mut consumed, mut produced) = (0, 0);
        let status = loop {
            let unsent = &self.outbox[self.sent_len..];
            let len = unsent.len().min(output.len() - produced);
            output[produced..][..len].copy_from_slice(&unsent[..len]);
            self.sent_len += len;
            produced += len;
            if len < unsent.len() {
                break Status::HasOutput;
            }

            let rest = &input[consumed..];
            let is_flushing = self.state == State::Flushed && more == Input::Flush;
            let must_wait = self.pool.is_full() || is_flushing || self.state == State::Closed;
            if let Some(chunk) = if must_wait { self.pool.pop() } else { self.pool.try_pop() } {
                self.post(chunk.packed());
                self.spares.push(chunk);
                continue;
            }
            match (self.state, more) {
                (State::Done, _) => break Status::Done,
                (State::Closed, _) => {
                    self.post(&self.checksum.trailer());
                    self.state = State::Done;
                }
                // A full chunk waits for the next byte: until then it may be the last one.
                _ if !rest.is_empty() && self.filling.is_full() => self.submit(State::Open),
                _ if !rest.is_empty() => {
                    let len = self.filling.append(rest);
                    self.checksum.update(&rest[..len]);
                    consumed += len;
                    self.state = State::Open;
                }
                (_, Input::Last) => self.submit(State::Closed),
                (State::Open, Input::Flush) => self.submit(State::Flushed),
                _ => break Status::NeedsInput,
            }
        };
        Ok(Progress::new(consumed, produced, status))
    }

    fn reset(&mut self) {
        let Settings { frame, level, dictionary, header, .. } = &self.settings;
        self.state = State::Open;
        self.checksum = Checksum::new(*frame);
        self.pool.clear();
        self.filling.restart(dictionary);
        self.post(&match frame {
            Frame::Raw => Vec::new(),
            Frame::Zlib => zlib::header(*level, dictionary),
            Frame::Gzip => header.to_bytes(*level),
        });
    }

    fn stop_threads(&mut self) {
        self.pool.stop_threads();
    }
}
