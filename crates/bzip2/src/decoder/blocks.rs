//! Walking through the streams of the input, block by block.
//!
//! This walk alone decides where blocks are and what is an error. Threads only try to have a block
//! ready when the walk gets to it; whatever they have not decoded, for any reason, it decodes
//! itself. So neither the output nor an error can depend on the threads.

use alloc::boxed::Box;
use alloc::format;

use super::ahead::{Ahead, Claim};
use super::window::Window;
use crate::block::decode::{BlockDecoder, Plain, Stop};
use crate::format::{BLOCK_MARKER, CRC_BITS, END_MARKER, MAGIC, MARKER_BITS};
use crate::{DecodeOptions, Error, ErrorKind, Input, Level, Trailing, crc};

/// What the walk has come to.
pub enum Event {
    /// A block is decoded.
    Block,
    /// All input is taken, and no block can be given yet.
    NeedsInput,
    /// There are no more blocks.
    End,
}

/// What comes next in the input.
#[derive(Clone, Copy, Debug)]
enum Expect {
    Header,
    Marker,
    /// The rest of a block that is being decoded here.
    Block {
        start_bit: u64,
    },
    Junk,
    Nothing,
}

/// The outcome of one step of the walk.
enum Step {
    Continue,
    Starved,
    Report(Event),
}

pub struct Blocks {
    options: DecodeOptions,
    window: Window,
    ahead: Option<Ahead>,
    decoder: Option<Box<BlockDecoder>>,
    bit_offset: u64,
    expect: Expect,
    level: Level,
    stream_crc: u32,
    trailing: Option<Trailing>,
}

impl Blocks {
    pub fn new(options: DecodeOptions) -> Self {
        let mut blocks = Self {
            options,
            window: Window::default(),
            ahead: if options.small { None } else { Ahead::new(options.threads) },
            decoder: None,
            bit_offset: 0,
            expect: Expect::Header,
            level: Level::BEST,
            stream_crc: 0,
            trailing: None,
        };
        blocks.reset();
        blocks
    }

    pub fn reset(&mut self) {
        self.window.reset(self.options.one_stream);
        self.ahead.iter_mut().for_each(Ahead::reset);
        (self.bit_offset, self.expect, self.trailing) = (0, Expect::Header, None);
    }

    pub fn trailing(&self) -> Option<Trailing> {
        self.trailing.filter(|_| matches!(self.expect, Expect::Nothing))
    }

    pub fn stop_threads(&mut self) {
        self.ahead.iter_mut().for_each(Ahead::stop_threads);
    }

    /// Takes from the front of `input` until there is something to report. A block goes to `plain`.
    pub fn next(
        &mut self,
        input: &mut &[u8],
        more: Input,
        plain: &mut Plain,
    ) -> Result<Event, Error> {
        loop {
            let step = match self.expect {
                Expect::Header => self.read_header()?,
                Expect::Marker => self.read_marker(input, more, plain)?,
                Expect::Block { start_bit } => self.read_block(start_bit, plain)?,
                Expect::Junk => self.skip_junk(),
                Expect::Nothing => Step::Report(Event::End),
            };
            match step {
                Step::Continue => {}
                Step::Report(event) => return Ok(event),
                Step::Starved if !input.is_empty() => {
                    self.window.release(self.bit_offset / 8);
                    self.window.pull(input);
                }
                Step::Starved if more == Input::Last => self.end_input()?,
                Step::Starved => return Ok(Event::NeedsInput),
            }
        }
    }

    fn read_header(&mut self) -> Result<Step, Error> {
        let byte_offset = self.bit_offset / 8;
        let bytes = self.window.bytes_from(byte_offset);
        if bytes.iter().zip(MAGIC).all(|(byte, magic)| byte == magic) {
            let Some(&digit) = bytes.get(MAGIC.len()) else { return Ok(Step::Starved) };
            if let Some(level) = char::from(digit).to_digit(10).and_then(Level::new) {
                (self.level, self.stream_crc, self.expect) = (level, 0, Expect::Marker);
                self.bit_offset += 8 * (MAGIC.len() as u64 + 1);
                return Ok(Step::Continue);
            }
        }
        if byte_offset == 0 {
            return Err(
                Error::invalid_data("not bzip2 data: it does not start with BZh1 to BZh9").at(0)
            );
        }
        (self.trailing, self.expect) = (Some(Trailing::new(byte_offset)), Expect::Junk);
        Ok(Step::Continue)
    }

    fn read_marker(
        &mut self,
        input: &mut &[u8],
        more: Input,
        plain: &mut Plain,
    ) -> Result<Step, Error> {
        let start_bit = self.bit_offset;
        let mut reader = self.window.reader(start_bit);
        match reader.read_bits(MARKER_BITS) {
            Err(_) => Ok(Step::Starved),
            Ok(BLOCK_MARKER) => Ok(self.begin_block(input, more, plain)),
            Ok(END_MARKER) => {
                let Ok(stored) = reader.read_bits(CRC_BITS) else { return Ok(Step::Starved) };
                let crc = self.stream_crc;
                if stored != crc.into() {
                    let cause =
                        format!("the stream's CRC is {crc:08x}, but {stored:08x} is stored");
                    return Err(Error::invalid_data(cause).at(start_bit / 8));
                }
                self.bit_offset =
                    (start_bit + u64::from(MARKER_BITS + CRC_BITS)).next_multiple_of(8);
                self.expect =
                    if self.options.one_stream { Expect::Nothing } else { Expect::Header };
                Ok(Step::Continue)
            }
            Ok(_) => {
                let cause = "neither a block nor the stream's end starts where one must";
                Err(Error::invalid_data(cause).at(start_bit / 8))
            }
        }
    }

    fn begin_block(&mut self, input: &mut &[u8], more: Input, plain: &mut Plain) -> Step {
        let start_bit = self.bit_offset;
        if let Some(ahead) = &mut self.ahead {
            self.window.release(start_bit / 8);
            match ahead.claim(start_bit, &mut self.window, input, more, plain) {
                Claim::Later => return Step::Report(Event::NeedsInput),
                Claim::Decoded { end_bit } if plain.coded_len() <= self.level.block_len() => {
                    return self.end_block(end_bit, plain);
                }
                Claim::Decoded { .. } | Claim::Refused => plain.clear(),
            }
        }
        let new_decoder =
            if self.options.small { BlockDecoder::frugal } else { BlockDecoder::default };
        self.decoder.get_or_insert_with(|| Box::new(new_decoder())).begin();
        self.bit_offset += u64::from(MARKER_BITS);
        self.expect = Expect::Block { start_bit };
        Step::Continue
    }

    fn read_block(&mut self, start_bit: u64, plain: &mut Plain) -> Result<Step, Error> {
        let mut reader = self.window.reader(self.bit_offset);
        let decoder = self.decoder.get_or_insert_default();
        let outcome = decoder.decode(&mut reader, self.level.block_len(), plain);
        self.bit_offset = self.bit_offset / 8 * 8 + reader.bit_offset();
        match outcome {
            Ok(()) => Ok(self.end_block(self.bit_offset, plain)),
            Err(Stop::Starved) => Ok(Step::Starved),
            Err(Stop::Damaged(error)) => {
                Err(Error::invalid_data(format!("damaged block: {error}")).at(start_bit / 8))
            }
        }
    }

    fn end_block(&mut self, end_bit: u64, plain: &Plain) -> Step {
        self.stream_crc = crc::fold(self.stream_crc, plain.crc());
        (self.bit_offset, self.expect) = (end_bit, Expect::Marker);
        Step::Report(Event::Block)
    }

    fn skip_junk(&mut self) -> Step {
        if let Some(trailing) = &mut self.trailing {
            trailing.extend(self.window.bytes_from(self.bit_offset / 8));
        }
        self.bit_offset = self.window.end_byte() * 8;
        Step::Starved
    }

    /// The input has ended while more was expected. That is fine only between streams.
    fn end_input(&mut self) -> Result<(), Error> {
        let end_byte = self.window.end_byte();
        let cause = match self.expect {
            Expect::Header if end_byte == 0 => "the input is empty",
            Expect::Header if self.bit_offset < end_byte * 8 => {
                "the input ends inside a stream header"
            }
            Expect::Marker => "the input ends before the stream does",
            Expect::Block { .. } => "the input ends inside a block",
            Expect::Header | Expect::Junk | Expect::Nothing => {
                self.expect = Expect::Nothing;
                return Ok(());
            }
        };
        Err(Error::new(ErrorKind::UnexpectedEof, cause).at(end_byte))
    }
}
