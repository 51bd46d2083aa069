//! Reading a gzip header a byte at a time, so that it may be cut anywhere.

use alloc::format;
use alloc::vec::Vec;

use super::header::{
    HAS_COMMENT, HAS_CRC, HAS_EXTRA, HAS_NAME, Header, IS_TEXT, MAX_FIELD_LEN, METHOD_DEFLATE,
};
use crate::Error;

/// The parts of a header after its magic number, in order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Part {
    Fixed,
    ExtraLen,
    Extra(u16),
    Name,
    Comment,
    Crc,
}

/// Reads what follows the magic number.
pub(crate) struct HeaderParser {
    header: Header,
    flags: u8,
    part: Part,
    /// What has come of the current part.
    bytes: Vec<u8>,
    crc: crc32fast::Hasher,
}

impl HeaderParser {
    pub fn new() -> Self {
        let mut crc = crc32fast::Hasher::new();
        crc.update(&super::MAGIC);
        Self { header: Header::default(), flags: 0, part: Part::Fixed, bytes: Vec::new(), crc }
    }

    /// Takes the next byte, and gives the header if that was its last.
    pub fn push(&mut self, byte: u8) -> Result<Option<Header>, Error> {
        if self.part != Part::Crc {
            self.crc.update(&[byte]);
        }
        let ends_string = matches!(self.part, Part::Name | Part::Comment) && byte == 0;
        if !ends_string && self.bytes.len() < MAX_FIELD_LEN {
            self.bytes.push(byte);
        }
        match (self.part, &self.bytes[..]) {
            (Part::Fixed, &[method]) if method != METHOD_DEFLATE => {
                let cause = format!("the gzip header names the unknown method {method}");
                return Err(Error::invalid_data(cause));
            }
            (Part::Fixed, &[_, flags]) if flags >= 2 * HAS_COMMENT => {
                let cause = format!("the gzip header has reserved flags set in {flags:#04x}");
                return Err(Error::invalid_data(cause));
            }
            (Part::Fixed, &[_, flags, a, b, c, d, _, operating_system]) => {
                self.flags = flags;
                self.header.is_text = flags & IS_TEXT != 0;
                self.header.has_crc = flags & HAS_CRC != 0;
                self.header.mtime = u32::from_le_bytes([a, b, c, d]);
                self.header.operating_system = operating_system;
            }
            (Part::ExtraLen, [0, 0]) => self.header.extra = Some(Vec::new()),
            (Part::ExtraLen, &[low, high]) => {
                self.begin(Part::Extra(u16::from_le_bytes([low, high])));
                return Ok(None);
            }
            (Part::Extra(len), extra) if extra.len() == usize::from(len) => {
                self.header.extra = Some(extra.into());
            }
            (Part::Name, name) if ends_string => self.header.name = Some(name.into()),
            (Part::Comment, comment) if ends_string => self.header.comment = Some(comment.into()),
            (Part::Crc, &[low, high]) => self.check_crc(u16::from_le_bytes([low, high]))?,
            _ => return Ok(None),
        }
        let optional = [
            (Part::ExtraLen, HAS_EXTRA),
            (Part::Name, HAS_NAME),
            (Part::Comment, HAS_COMMENT),
            (Part::Crc, HAS_CRC),
        ];
        match optional.into_iter().find(|&(part, flag)| part > self.part && self.flags & flag != 0)
        {
            Some((part, _)) => self.begin(part),
            None => return Ok(Some(core::mem::take(&mut self.header))),
        }
        Ok(None)
    }

    fn begin(&mut self, part: Part) {
        self.part = part;
        self.bytes.clear();
    }

    fn check_crc(&self, stated: u16) -> Result<(), Error> {
        let found = self.crc.clone().finalize() as u16;
        if found != stated {
            let cause = format!("the gzip header has the CRC {found:04x}, but says {stated:04x}");
            return Err(Error::invalid_data(cause));
        }
        Ok(())
    }
}
