//! What lessons open and close with: the input as it was read, and the output with its size.

use bitpress_bitio::BitString;
use bitpress_entropy::measure::compression_ratio;
use bitpress_stream::Error;

use crate::charset::{Charset, Unit};
use crate::lesson::Lesson;
use crate::notation::{self, counted, refused};
use crate::request::{MAX_TEXT_LEN, Request};
use crate::symbol::Symbol;
use crate::typed::lists::{read_bits, read_hex};

/// No format makes the longest text as long as this. It bounds what stands for no text at all, such
/// as empty blocks, each of which gets its tables and trees.
const MAX_PACKED_LEN: usize = 3 * MAX_TEXT_LEN as usize;

impl Lesson {
    /// The plain text: the first fact of an encoding, and the last of a decoding.
    pub(crate) fn text(&mut self, charset: &Charset, text: &[u8]) {
        self.state("Text", charset.text(text));
        let has = |kind: fn(Symbol) -> bool| text.iter().any(|&byte| kind(charset.symbol(byte)));
        if has(Symbol::is_accent) {
            self.state(
                "Note",
                "an accent that is typed apart from its letter is a symbol of its own",
            );
        } else if charset.has_letters() {
            self.state("Note", "each character is one symbol; --bytes takes the bytes of UTF-8");
        }
        if has(|symbol| symbol.letter().is_none()) {
            let note = match charset.unit {
                Unit::Character => r"\xNN is one byte; a letter is read as such only in UTF-8",
                _ => r"the coder sees bytes, so a letter outside ASCII is several \xNN",
            };
            self.state("Note", note);
        }
    }

    /// States the input of a coder that writes bits, and returns the plain text. That is empty
    /// if only a table is to be explained.
    pub(crate) fn open(
        &mut self,
        request: &mut Request,
        decode: impl FnOnce(&BitString, u64) -> Result<Vec<u8>, Error>,
    ) -> Result<Vec<u8>, Error> {
        if !request.decodes {
            let text = request.text()?;
            if !text.is_empty() {
                self.text(&request.charset, &text);
            }
            return Ok(text);
        }
        let bits = read_bits(request.typed)?;
        self.state("Bits", &bits);
        decode(&bits, MAX_TEXT_LEN)
    }

    /// States the input of a real format. Returns the coded bytes, in either direction.
    pub(crate) fn open_format(
        &mut self,
        request: &mut Request,
        encode: impl FnOnce(&[u8]) -> Result<Vec<u8>, Error>,
    ) -> Result<Vec<u8>, Error> {
        if request.decodes {
            let packed = read_hex(request.typed)?;
            if packed.len() > MAX_PACKED_LEN {
                let len = packed.len();
                return Err(refused(format!(
                    "there are {len} bytes; the most is {MAX_PACKED_LEN}"
                )));
            }
            self.state("Bytes", notation::hex(&packed));
            return Ok(packed);
        }
        encode(&request.text().inspect(|text| self.text(&request.charset, text))?)
    }

    /// States the output of a real format.
    pub(crate) fn close_format(&mut self, request: &Request, packed: &[u8], text: &[u8]) {
        if request.decodes {
            return self.text(&request.charset, text);
        }
        self.state("Bytes", notation::hex(packed));
        self.state(
            "Size",
            format!("{} for a text of {}", counted(packed.len(), "byte"), text.len()),
        );
    }

    /// The coded bits, and how they compare with a text of `text_len` symbols out of
    /// `alphabet_len`.
    pub(crate) fn bits(&mut self, bits: &BitString, text_len: usize, alphabet_len: usize) {
        let bit_len = bits.bit_len();
        self.state("Bits", bits);
        self.state("Size", counted(bit_len, "bit"));
        if let Some(ratio) = compression_ratio(bit_len, 2, text_len as u64, alphabet_len) {
            self.state(
                "Ratio",
                format!("{bit_len} / ({text_len} log2 {alphabet_len}) = {ratio:.3}"),
            );
        }
    }
}
