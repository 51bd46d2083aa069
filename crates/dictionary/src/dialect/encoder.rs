//! The streaming encoder: it has the matcher fill runs of codes, packs them, and decides when to
//! clear the table.

use alloc::vec::Vec;
use alloc::{format, vec};
use core::fmt;

use bitpress_bitio::{BitOrder, BitWriter, Lsb, Msb};
use bitpress_stream::{Codec, Error, ErrorKind, Input, Progress, Status, WithOptions};

use super::matcher::Matcher;
use super::schedule::Schedule;
use super::{Dialect, Options};
use crate::lzw::ratio::RatioWatch;

/// The input that is coded before its output is handed over, which bounds the buffer.
const PIECE_LEN: usize = 16 << 10;
const MAX_RUN_LEN: usize = 1024;
/// TIFF's rule: clear before the early change would call for 13 bits. It suits GIF and PDF too.
const CLEAR_AT_ENTRY: usize = 4094;

/// Writes a [`Dialect`], without I/O.
///
/// [`Input::Flush`] ends the open phrase and clears the table, so frequent flushes cost much.
#[derive(Clone)]
pub struct Encoder {
    stream: Stream,
    /// How many of the writer's whole bytes are handed over.
    sent: usize,
    total_in: u64,
    ended: bool,
    error: Option<Error>,
}

/// The bit order is chosen once a piece, not once a code.
#[derive(Clone)]
enum Stream {
    Lsb(CodeWriter<Lsb>),
    Msb(CodeWriter<Msb>),
}

macro_rules! in_either_order {
    ($stream:expr, $writer:ident => $action:expr) => {
        match $stream {
            Stream::Lsb($writer) => $action,
            Stream::Msb($writer) => $action,
        }
    };
}

impl Encoder {
    /// An encoder with these options, or for this dialect.
    pub fn new(options: impl Into<Options>) -> Self {
        let dialect = options.into().dialect;
        let stream = if dialect.msb_first {
            Stream::Msb(CodeWriter::new(dialect))
        } else {
            Stream::Lsb(CodeWriter::new(dialect))
        };
        Self { stream, sent: 0, total_in: 0, ended: false, error: unwritable(dialect) }
    }

    fn dialect(&self) -> Dialect {
        in_either_order!(&self.stream, writer => writer.schedule.dialect)
    }

    /// Moves finished bytes to `output`. Returns how many, and whether that was all of them.
    fn hand_over(&mut self, output: &mut [u8]) -> (usize, bool) {
        let bytes = in_either_order!(&self.stream, writer => writer.bits.whole_bytes());
        let len = output.len().min(bytes.len() - self.sent);
        output[..len].copy_from_slice(&bytes[self.sent..][..len]);
        self.sent += len;
        let is_all = self.sent == bytes.len();
        if is_all {
            in_either_order!(&mut self.stream, writer => writer.bits.discard_whole_bytes());
            self.sent = 0;
        }
        (len, is_all)
    }

    /// Codes `piece`, or the part before a byte that has no code. Returns that length.
    fn take(&mut self, piece: &[u8]) -> usize {
        let literal_bits = self.dialect().literal_bits;
        let misfit = |byte: u8| u32::from(byte) >> literal_bits != 0;
        let mut len = piece.len();
        // The OR of all bytes is a vector loop, which a search is not.
        if literal_bits < 8 && misfit(piece.iter().fold(0, |all, byte| all | byte)) {
            len = piece.iter().take_while(|&&byte| !misfit(byte)).count();
            let cause =
                format!("byte {} does not fit a minimum code size of {literal_bits}", piece[len]);
            let error = Error::new(ErrorKind::InvalidInput, cause);
            self.error = Some(error.at(self.total_in + len as u64));
        }
        in_either_order!(&mut self.stream, writer => writer.write(&piece[..len]));
        self.total_in += len as u64;
        len
    }
}

fn unwritable(dialect: Dialect) -> Option<Error> {
    let size = dialect.literal_bits;
    (!(2..=8).contains(&size)).then(|| {
        let cause = format!("GIF is written with a minimum code size of 2 to 8, not {size}");
        Error::new(ErrorKind::InvalidInput, cause)
    })
}

impl Codec for Encoder {
    fn process(&mut self, input: &[u8], output: &mut [u8], more: Input) -> Result<Progress, Error> {
        if let (Some(error), 0) = (&self.error, self.total_in) {
            return Err(error.clone());
        }
        let (mut consumed, mut produced) = (0, 0);
        let status = loop {
            let (len, is_all) = self.hand_over(&mut output[produced..]);
            produced += len;
            match &self.error {
                _ if !is_all => break Status::HasOutput,
                Some(error) if consumed + produced == 0 => return Err(error.clone()),
                Some(_) => break Status::HasOutput,
                None if self.ended => break Status::Done,
                None => {}
            }
            if let Some(piece) = input[consumed..].chunks(PIECE_LEN).next() {
                consumed += self.take(piece);
            } else if more == Input::Last {
                in_either_order!(&mut self.stream, writer => writer.finish());
                self.ended = true;
            } else if more != Input::Flush || !in_either_order!(&mut self.stream, w => w.flush()) {
                break Status::NeedsInput;
            }
        };
        Ok(Progress::new(consumed, produced, status))
    }

    fn reset(&mut self) {
        in_either_order!(&mut self.stream, writer => writer.reset());
        (self.sent, self.total_in, self.ended) = (0, 0, false);
        self.error = unwritable(self.dialect());
    }
}

impl WithOptions for Encoder {
    type Options = Options;

    fn with_options(options: Options) -> Self {
        Self::new(options)
    }
}

impl Default for Encoder {
    fn default() -> Self {
        Self::new(Options::default())
    }
}

impl fmt::Debug for Encoder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Encoder").field("dialect", &self.dialect()).finish_non_exhaustive()
    }
}

#[derive(Clone)]
struct CodeWriter<O> {
    schedule: Schedule,
    matcher: Matcher,
    ratio: RatioWatch,
    codes: Vec<u16>,
    bits: BitWriter<O>,
}

impl<O: BitOrder> CodeWriter<O> {
    fn new(dialect: Dialect) -> Self {
        let mut writer = Self {
            schedule: Schedule::new(dialect),
            matcher: Matcher::new(dialect.table_bits),
            ratio: RatioWatch::new(dialect.table_bits),
            codes: vec![0; MAX_RUN_LEN],
            bits: BitWriter::new(),
        };
        writer.begin();
        writer
    }

    fn reset(&mut self) {
        self.schedule = Schedule::new(self.schedule.dialect);
        self.matcher.end_phrase();
        self.matcher.clear();
        self.ratio.reset();
        self.bits.clear();
        self.begin();
    }

    fn begin(&mut self) {
        let dialect = self.schedule.dialect;
        if dialect.is_z() {
            self.bits.write_bytes(&dialect.z_header());
        } else {
            self.put_clear_code();
        }
    }

    fn write(&mut self, mut input: &[u8]) {
        let dialect = self.schedule.dialect;
        while !input.is_empty() {
            let Schedule { next_entry, width, .. } = self.schedule;
            let last_entry = if dialect.is_z() { dialect.table_len() } else { CLEAR_AT_ENTRY };
            let learns = next_entry < last_entry;
            let to_decision =
                if learns { last_entry - next_entry } else { self.ratio.codes_to_check() };
            let codes =
                &mut self.codes[..self.schedule.run_len().min(to_decision).min(MAX_RUN_LEN)];
            let (consumed, count) = if learns {
                self.matcher.parse::<true>(input, codes, next_entry)
            } else {
                self.matcher.parse::<false>(input, codes, next_entry)
            };
            input = &input[consumed..];
            self.put_data_codes(count);
            self.ratio.count(consumed, count, width);
            let is_worn_out = if dialect.is_z() {
                !learns && self.ratio.has_dropped(count)
            } else {
                self.schedule.next_entry == CLEAR_AT_ENTRY
            };
            if is_worn_out {
                self.clear();
            }
        }
    }

    /// Brings all data codes into whole bytes. Returns whether there was anything to do.
    fn flush(&mut self) -> bool {
        if !self.end_phrase() {
            return false;
        }
        // Clear codes are the only filler that there is.
        let byte_boundary = self.bits.bit_len().next_multiple_of(8);
        self.clear();
        while self.bits.bit_len() < byte_boundary {
            self.put_clear_code();
        }
        true
    }

    fn finish(&mut self) {
        self.end_phrase();
        if let Some(end_code) = self.schedule.dialect.end_code() {
            self.bits.write_bits(end_code.into(), self.schedule.width);
        }
        self.bits.align_to_byte();
    }

    fn end_phrase(&mut self) -> bool {
        let Some(code) = self.matcher.end_phrase() else { return false };
        self.codes[0] = code;
        self.put_data_codes(1);
        true
    }

    fn clear(&mut self) {
        self.put_clear_code();
        self.matcher.clear();
        self.ratio.reset();
    }

    fn put_clear_code(&mut self) {
        let code = self.schedule.dialect.clear_code().expect("only a decoder meets .Z without one");
        self.bits.write_bits(code.into(), self.schedule.width);
        let padding = self.schedule.clear();
        self.pad(padding);
    }

    /// Packs the first `count` of `self.codes`, three to a store.
    fn put_data_codes(&mut self, count: usize) {
        let width = self.schedule.width;
        let (triples, rest) = self.codes[..count].as_chunks::<3>();
        let mut burst = self.bits.burst(count * width as usize);
        for triple in triples {
            triple.iter().for_each(|&code| burst.put(code.into(), width));
            burst.spill();
        }
        rest.iter().for_each(|&code| burst.put(code.into(), width));
        burst.spill();
        drop(burst);
        let padding = self.schedule.advance(count);
        self.pad(padding);
    }

    fn pad(&mut self, bit_len: u32) {
        (0..bit_len).for_each(|_| self.bits.write_bit(false));
    }
}
