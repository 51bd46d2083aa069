//! The streaming encoder: it checks the input, and hands over what a code writer makes of it.

use alloc::format;
use core::fmt;

use bitpress_bitio::{Lsb, Msb};
use bitpress_stream::{Codec, Error, ErrorKind, Input, Progress, Status, WithOptions};

use super::code_writer::CodeWriter;
use super::{Dialect, Options};

/// The input that is coded before its output is handed over, which bounds the buffer.
const PIECE_LEN: usize = 16 << 10;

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

impl WithOptions for Encoder {
    type Options = Options;

    fn with_options(Options { dialect }: Options) -> Self {
        let stream = if dialect.msb_first {
            Stream::Msb(CodeWriter::new(dialect))
        } else {
            Stream::Lsb(CodeWriter::new(dialect))
        };
        Self { stream, sent: 0, total_in: 0, ended: false, error: unwritable(dialect) }
    }
}

impl Encoder {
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

impl Default for Encoder {
    fn default() -> Self {
        Self::with_options(Options::default())
    }
}

impl fmt::Debug for Encoder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Encoder").field("dialect", &self.dialect()).finish_non_exhaustive()
    }
}
