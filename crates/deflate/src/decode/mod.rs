//! Decoding: the frame around the blocks, from one member to the next.
//!
//! Blocks are decoded into a window of the decoder's own and copied out from there, so the hot
//! loop never depends on the caller's buffers. Nothing moves on, and no error is raised, while the
//! window holds bytes that the caller has not taken.

mod blocks;
mod codes;
mod inflate;
mod tokens;
mod window;

use alloc::vec::Vec;

use self::inflate::{Inflater, Stop};
use crate::checksum::{Checksum, Frame};
use crate::gzip::{Header, HeaderParser, MAGIC};
use crate::{Codec, Error, ErrorKind, Input, Progress, Status, Trailing, zlib};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Settings {
    frame: Frame,
    pub max_output: u64,
    pub one_stream: bool,
    pub dictionary: Vec<u8>,
    pub max_headers: usize,
}

impl Settings {
    pub fn new(frame: Frame) -> Self {
        let dictionary = Vec::new();
        Self { frame, max_output: u64::MAX, one_stream: false, dictionary, max_headers: 1 }
    }
}

enum State {
    GzipMagic,
    GzipHeader(HeaderParser),
    ZlibHeader,
    ZlibDictionary,
    Blocks,
    Trailer,
    Trailing,
    Done,
    Failed(Error),
}

pub(crate) struct Stream {
    settings: Settings,
    state: State,
    inflater: Inflater,
    checksum: Checksum,
    /// What has come so far of a field of fixed length.
    field: Vec<u8>,
    total_in: u64,
    total_out: u64,
    member_count: u64,
    headers: Vec<Header>,
    trailing: Trailing,
}

impl Stream {
    pub fn new(settings: Settings) -> Self {
        let mut stream = Self {
            state: State::Done,
            inflater: Inflater::new(),
            checksum: Checksum::None,
            field: Vec::new(),
            total_in: 0,
            total_out: 0,
            member_count: 0,
            headers: Vec::new(),
            trailing: Trailing::new(0),
            settings,
        };
        stream.reset();
        stream
    }

    pub fn headers(&self) -> &[Header] {
        &self.headers
    }

    pub fn member_count(&self) -> u64 {
        self.member_count
    }

    /// Takes one step, and says whether that got anywhere; if not, `input` is used up.
    fn step(&mut self, input: &mut &[u8]) -> Result<bool, Error> {
        let start = self.total_in - self.field.len() as u64;
        match &mut self.state {
            State::GzipMagic => {
                let is_whole = self.fill_field(input, MAGIC.len());
                if !MAGIC.starts_with(&self.field) {
                    if self.member_count == 0 {
                        let cause = "the data does not start with a gzip header";
                        return Err(Error::invalid_data(cause).at(start));
                    }
                    self.trailing.extend(&self.field);
                    self.enter(State::Trailing);
                } else if is_whole {
                    self.enter(State::GzipHeader(HeaderParser::new()));
                } else {
                    return Ok(false);
                }
            }
            State::GzipHeader(parser) => {
                let Some(&byte) = input.split_off_first() else { return Ok(false) };
                self.total_in += 1;
                if let Some(header) = parser.push(byte).map_err(|error| error.at(start))? {
                    if self.headers.len() < self.settings.max_headers {
                        self.headers.push(header);
                    }
                    self.begin_blocks(false);
                }
            }
            State::ZlibHeader => {
                let Some(header) = self.read_field(input) else { return Ok(false) };
                if zlib::check_header(header).map_err(|error| error.at(start))? {
                    self.enter(State::ZlibDictionary);
                } else {
                    self.begin_blocks(false);
                }
            }
            State::ZlibDictionary => {
                let Some(name) = self.read_field(input) else { return Ok(false) };
                let dictionary = &self.settings.dictionary;
                zlib::check_dictionary(name, dictionary).map_err(|error| error.at(start))?;
                self.begin_blocks(true);
            }
            State::Blocks => {
                let (consumed, stop) = self.inflater.inflate(input, self.total_in)?;
                self.take(input, consumed);
                if stop == Stop::End {
                    self.enter(State::Trailer);
                }
                return Ok(stop != Stop::Starved || !self.inflater.window.unread().is_empty());
            }
            State::Trailer => {
                if !self.fill_field(input, self.checksum.trailer_len()) {
                    return Ok(false);
                }
                self.checksum.verify(&self.field, start)?;
                self.member_count += 1;
                self.trailing = Trailing::new(self.total_in);
                self.enter(match self.settings.frame {
                    _ if self.settings.one_stream => State::Done,
                    Frame::Gzip => State::GzipMagic,
                    Frame::Raw | Frame::Zlib => State::Trailing,
                });
            }
            State::Trailing => {
                let rest = self.take(input, input.len());
                self.trailing.extend(rest);
                return Ok(false);
            }
            State::Done | State::Failed(_) => {}
        }
        Ok(true)
    }

    /// The state that the end of the input leads to.
    fn at_end_of_input(&self) -> State {
        let cause = match self.state {
            State::Trailing => return State::Done,
            State::GzipMagic if self.member_count > 0 && self.field.is_empty() => {
                return State::Done;
            }
            _ if self.total_in == 0 => "the input is empty",
            State::Blocks => "the input ends inside the compressed data",
            State::Trailer => "the input ends inside a trailer",
            _ => "the input ends inside a header",
        };
        State::Failed(Error::new(ErrorKind::UnexpectedEof, cause).at(self.total_in))
    }

    fn enter(&mut self, state: State) {
        self.state = state;
        self.field.clear();
    }

    fn begin_blocks(&mut self, has_dictionary: bool) {
        self.inflater.restart(if has_dictionary { &self.settings.dictionary } else { &[] });
        self.checksum = Checksum::new(self.settings.frame);
        self.enter(State::Blocks);
    }

    fn take<'a>(&mut self, input: &mut &'a [u8], len: usize) -> &'a [u8] {
        let (taken, rest) = input.split_at(len.min(input.len()));
        self.total_in += taken.len() as u64;
        *input = rest;
        taken
    }

    /// Brings the field closer to `len` bytes, and says whether it has them.
    fn fill_field(&mut self, input: &mut &[u8], len: usize) -> bool {
        let taken = self.take(input, len - self.field.len());
        self.field.extend_from_slice(taken);
        self.field.len() == len
    }

    fn read_field<const LEN: usize>(&mut self, input: &mut &[u8]) -> Option<[u8; LEN]> {
        self.fill_field(input, LEN);
        self.field[..].try_into().ok()
    }

    /// Moves decoded bytes to `output`, as far as its room and the limit allow.
    fn hand_over(&mut self, output: &mut [u8]) -> usize {
        let allowed = (self.settings.max_output - self.total_out).min(output.len() as u64);
        let plain = self.inflater.window.read(allowed as usize);
        output[..plain.len()].copy_from_slice(plain);
        self.checksum.update(plain);
        self.total_out += plain.len() as u64;
        plain.len()
    }
}

impl Codec for Stream {
    fn process(&mut self, input: &[u8], output: &mut [u8], more: Input) -> Result<Progress, Error> {
        let (mut rest, mut produced) = (input, 0);
        let status = loop {
            if !self.inflater.window.unread().is_empty() {
                produced += self.hand_over(&mut output[produced..]);
                if !self.inflater.window.unread().is_empty() {
                    if self.total_out < self.settings.max_output {
                        break Status::HasOutput;
                    }
                    self.inflater.restart(&[]);
                    self.state = State::Failed(Error::limit_exceeded(self.settings.max_output));
                }
            }
            match &self.state {
                State::Failed(error) if produced == 0 => return Err(error.clone()),
                State::Failed(_) => break Status::HasOutput,
                State::Done => break Status::Done,
                _ => {}
            }
            match self.step(&mut rest) {
                Ok(true) => {}
                Ok(false) if more == Input::Last => self.state = self.at_end_of_input(),
                Ok(false) => break Status::NeedsInput,
                Err(error) => self.state = State::Failed(error),
            }
        };
        Ok(Progress::new(input.len() - rest.len(), produced, status))
    }

    fn reset(&mut self) {
        (self.total_in, self.total_out, self.member_count) = (0, 0, 0);
        self.headers.clear();
        self.trailing = Trailing::new(0);
        // This empties the window, and is all that a raw stream needs.
        self.begin_blocks(true);
        match self.settings.frame {
            Frame::Raw => {}
            Frame::Zlib => self.enter(State::ZlibHeader),
            Frame::Gzip => self.enter(State::GzipMagic),
        }
    }

    fn trailing(&self) -> Option<Trailing> {
        Some(self.trailing).filter(|trailing| trailing.byte_len > 0)
    }
}
