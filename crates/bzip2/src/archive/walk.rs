//! The decoder's walk, fed from a source that it can jump about in.
//!
//! Results have two layers. The outer one is the source's: after such an error the same call can
//! be made again. The inner one is the data's: it repeats until the walk is moved.

use std::io::{self, Read, Seek, SeekFrom};
use std::ops::Range;

use crate::block::decode::Plain;
use crate::decoder::{Blocks, Event, Part, Place};
use crate::{DecodeOptions, Error, Input, Trailing};

/// The source is read in pieces of this size, and so at most this much further than is needed.
const PIECE_LEN: usize = 64 << 10;

pub struct Walk<R> {
    source: R,
    piece: Vec<u8>,
    /// Where `piece` starts in the source, which stands at its end. `None` if that is not known.
    piece_start: Option<u64>,
    /// The part of `piece` that was read, and that `blocks` has not taken.
    fresh: Range<usize>,
    more: Input,
    blocks: Blocks,
    failure: Option<Error>,
    max_output: u64,
    /// The last block that was passed.
    pub plain: Plain,
}

/// A block marker that a search has found.
pub struct Candidate {
    pub start_bit: u64,
    /// Why it is no sound block. If it is one, the walk has just passed it.
    pub fault: Option<Error>,
}

impl<R> Walk<R> {
    /// A walk from where `source` stands.
    pub fn new(source: R, options: DecodeOptions) -> Self {
        Self {
            source,
            piece: Vec::new(),
            piece_start: None,
            fresh: 0..0,
            more: Input::More,
            blocks: Blocks::new(options.one_stream(false)),
            failure: None,
            max_output: options.max_output,
            plain: Plain::default(),
        }
    }

    pub fn source(&self) -> &R {
        &self.source
    }

    /// Lends the source. The walk must be moved before it goes on.
    pub fn lend_source(&mut self) -> &mut R {
        self.piece_start = None;
        &mut self.source
    }

    pub fn into_source(self) -> R {
        self.source
    }

    pub fn bit_offset(&self) -> u64 {
        self.blocks.bit_offset()
    }

    pub fn set_horizon(&mut self, horizon_bit: u64) {
        self.blocks.set_horizon(horizon_bit);
    }

    pub fn trailing(&self) -> Option<Trailing> {
        self.blocks.trailing()
    }

    pub fn stop_threads(&mut self) {
        self.blocks.stop_threads();
    }

    /// Stops the walk with `error`, and drops its block.
    pub fn fail(&mut self, error: Error) -> Error {
        self.plain.clear();
        self.failure.insert(error).clone()
    }

    /// Fails if `byte_len` bytes of output are more than the options allow.
    pub fn check_output(&self, byte_len: u64) -> Result<(), Error> {
        if byte_len > self.max_output {
            Err(Error::limit_exceeded(self.max_output))
        } else {
            Ok(())
        }
    }
}

impl<R: Read> Walk<R> {
    /// The next event, which is never `NeedsInput`.
    pub fn next(&mut self) -> io::Result<Result<Event, Error>> {
        if let Some(error) = &self.failure {
            return Ok(Err(error.clone()));
        }
        loop {
            let mut input = &self.piece[self.fresh.clone()];
            let event = self.blocks.next(&mut input, self.more, &mut self.plain);
            self.fresh.start = self.fresh.end - input.len();
            match event {
                Ok(Event::NeedsInput) => self.read_piece()?,
                event => return Ok(event.map_err(|error| self.fail(error))),
            }
        }
    }

    /// The next part, or `None` at the end of the file or at the horizon.
    pub fn next_part(&mut self) -> io::Result<Option<Part>> {
        loop {
            match self.next()?? {
                Event::Part(part) => return Ok(Some(part)),
                Event::End | Event::Horizon => return Ok(None),
                _ => {}
            }
        }
    }

    fn read_piece(&mut self) -> io::Result<()> {
        self.piece.resize(PIECE_LEN, 0);
        self.piece_start = self.piece_start.map(|start| start + self.fresh.end as u64);
        self.fresh = 0..0;
        self.fresh.end = loop {
            match self.source.read(&mut self.piece) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                result => break result?,
            }
        };
        self.more = if self.fresh.is_empty() { Input::Last } else { Input::More };
        Ok(())
    }
}

impl<R: Read + Seek> Walk<R> {
    /// Moves to `place`, and lifts the horizon.
    pub fn resume(&mut self, place: Place) -> io::Result<()> {
        self.feed_from(place.bit_offset / 8)?;
        self.blocks.resume(place);
        Ok(())
    }

    /// Moves to the first block marker that starts in `bits`, if there is one.
    pub fn find_marker(&mut self, bits: Range<u64>) -> io::Result<Option<u64>> {
        self.feed_from(bits.start / 8)?;
        self.blocks.search(bits.start);
        self.set_horizon(bits.end);
        Ok(matches!(self.next()??, Event::Candidate).then(|| self.bit_offset()))
    }

    /// Tries to decode a block at the first marker that starts in `bits`, if there is one.
    pub fn try_candidate(&mut self, bits: Range<u64>) -> io::Result<Option<Candidate>> {
        let Some(start_bit) = self.find_marker(bits)? else { return Ok(None) };
        // The threads would only be stopped again if the marker is false.
        self.set_horizon(start_bit + 1);
        Ok(Some(Candidate { start_bit, fault: self.next()?.err() }))
    }

    /// Searches from `from_bit` to the end of the file for a sound block, and passes it.
    pub fn find_block(&mut self, mut from_bit: u64) -> io::Result<Search> {
        let mut search = Search::Nothing;
        while let Some(Candidate { start_bit, fault }) = self.try_candidate(from_bit..u64::MAX)? {
            if fault.is_none() {
                self.set_horizon(u64::MAX);
                return Ok(Search::Block { start_bit });
            }
            (search, from_bit) = (Search::Markers, start_bit + 1);
        }
        Ok(search)
    }

    /// The length of the source. The walk must be moved before it goes on.
    pub fn source_len(&mut self) -> io::Result<u64> {
        self.lend_source().seek(SeekFrom::End(0))
    }

    /// Takes the junk at `bit_offset` for trailing bytes, and skips to the end.
    pub fn skip_junk(&mut self, bit_offset: u64) -> io::Result<()> {
        self.resume(Place { bit_offset, stream: None })?;
        self.next_part().map(drop)
    }

    fn feed_from(&mut self, byte_offset: u64) -> io::Result<()> {
        match self.piece_start.and_then(|start| byte_offset.checked_sub(start)) {
            Some(skipped) if skipped <= self.fresh.end as u64 => {
                self.fresh.start = skipped as usize
            }
            _ => {
                self.lend_source().seek(SeekFrom::Start(byte_offset))?;
                (self.piece_start, self.fresh) = (Some(byte_offset), 0..0);
            }
        }
        self.plain.clear();
        (self.more, self.failure) = (Input::More, None);
        Ok(())
    }
}

/// What a search to the end of the file has found.
#[derive(PartialEq, Eq)]
pub enum Search {
    Block {
        start_bit: u64,
    },
    /// Markers, but no sound block.
    Markers,
    Nothing,
}
