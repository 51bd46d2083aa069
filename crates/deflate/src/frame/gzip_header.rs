//! The fields at the start of a gzip member.

use alloc::format;
use alloc::vec::Vec;

use crate::{Error, ErrorKind, Level};

pub(crate) const MAGIC: [u8; 2] = [0x1f, 0x8b];
pub(super) const METHOD_DEFLATE: u8 = 8;

pub(super) const IS_TEXT: u8 = 1;
pub(super) const HAS_CRC: u8 = 2;
pub(super) const HAS_EXTRA: u8 = 4;
pub(super) const HAS_NAME: u8 = 8;
pub(super) const HAS_COMMENT: u8 = 16;

/// The format bounds the extra field. The name and comment get the same bound, for flat memory.
pub(super) const MAX_FIELD_LEN: usize = 65_535;

/// What a gzip member says about its data.
///
/// A name or comment is bytes: Latin-1 by the standard, and often UTF-8 in practice. Of one that
/// is longer than 65,535 bytes, a decoder keeps that many: see [`is_truncated`](Self::is_truncated).
/// **A name comes from whoever made the file**, and may hold `/` or `..`: check it before using it
/// as a path.
///
/// ```
/// use bitpress_deflate::gzip::{self, Header, Options};
/// use bitpress_deflate::{Codec, Input};
///
/// let header = Header::default().with_name("notes.txt")?.with_mtime(1_700_000_000);
/// let packed = gzip::compress(b"hello", Options::default().header(header));
///
/// let mut decoder = gzip::Decoder::default();
/// decoder.process(&packed, &mut [0; 5], Input::Last)?;
/// assert_eq!(decoder.headers()[0].name(), Some(&b"notes.txt"[..]));
/// # Ok::<(), bitpress_deflate::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Header {
    pub(super) name: Option<Vec<u8>>,
    pub(super) comment: Option<Vec<u8>>,
    pub(super) extra: Option<Vec<u8>>,
    pub(super) mtime: u32,
    pub(super) operating_system: u8,
    pub(super) is_text: bool,
    pub(super) has_crc: bool,
    pub(super) is_truncated: bool,
}

impl Default for Header {
    fn default() -> Self {
        let [name, comment, extra] = Default::default();
        Self {
            name,
            comment,
            extra,
            mtime: 0,
            operating_system: 255,
            is_text: false,
            has_crc: false,
            is_truncated: false,
        }
    }
}

impl Header {
    /// The name of the original file.
    pub fn name(&self) -> Option<&[u8]> {
        self.name.as_deref()
    }

    /// A remark for people to read.
    pub fn comment(&self) -> Option<&[u8]> {
        self.comment.as_deref()
    }

    /// The extra field, with all its subfields.
    pub fn extra(&self) -> Option<&[u8]> {
        self.extra.as_deref()
    }

    /// When the original was last changed, in seconds since 1970, or 0 if that is not known.
    pub fn mtime(&self) -> u32 {
        self.mtime
    }

    /// Where it was compressed: 0 is FAT, 3 is Unix, 11 is NTFS, and 255, the default, is unknown.
    pub fn operating_system(&self) -> u8 {
        self.operating_system
    }

    /// Whether the data is said to be text.
    pub fn is_text(&self) -> bool {
        self.is_text
    }

    /// Whether the header ends in a checksum of itself.
    pub fn has_crc(&self) -> bool {
        self.has_crc
    }

    /// Whether the file has a name or comment of more than 65,535 bytes, of which this has only
    /// the start. It says nothing of whether the file is cut.
    pub fn is_truncated(&self) -> bool {
        self.is_truncated
    }

    /// Whether the extra field has the subfield `BC`, in which a block of BGZF states its length.
    pub(crate) fn is_bgzf(&self) -> bool {
        self.extra().and_then(bgzf_len).is_some()
    }

    /// Sets the name.
    ///
    /// # Errors
    /// `InvalidInput` if it has more than 65,535 bytes, or a zero among them.
    pub fn with_name(self, name: impl Into<Vec<u8>>) -> Result<Self, Error> {
        Ok(Self { name: Some(string("name", name.into())?), ..self })
    }

    /// Sets the comment.
    ///
    /// # Errors
    /// `InvalidInput` if it has more than 65,535 bytes, or a zero among them.
    pub fn with_comment(self, comment: impl Into<Vec<u8>>) -> Result<Self, Error> {
        Ok(Self { comment: Some(string("comment", comment.into())?), ..self })
    }

    /// Sets the extra field.
    ///
    /// # Errors
    /// `InvalidInput` if it has more than 65,535 bytes.
    pub fn with_extra(self, extra: impl Into<Vec<u8>>) -> Result<Self, Error> {
        Ok(Self { extra: Some(field("extra field", extra.into())?), ..self })
    }

    /// Sets the [`mtime`](Self::mtime).
    #[must_use]
    pub fn with_mtime(self, mtime: u32) -> Self {
        Self { mtime, ..self }
    }

    /// Sets the [`operating_system`](Self::operating_system).
    #[must_use]
    pub fn with_operating_system(self, operating_system: u8) -> Self {
        Self { operating_system, ..self }
    }

    /// Sets [`is_text`](Self::is_text).
    #[must_use]
    pub fn with_text(self, is_text: bool) -> Self {
        Self { is_text, ..self }
    }

    /// Sets [`has_crc`](Self::has_crc).
    #[must_use]
    pub fn with_crc(self, has_crc: bool) -> Self {
        Self { has_crc, ..self }
    }

    pub(crate) fn to_bytes(&self, level: Level) -> Vec<u8> {
        let flags = (u8::from(self.is_text) * IS_TEXT)
            | (u8::from(self.has_crc) * HAS_CRC)
            | (u8::from(self.extra.is_some()) * HAS_EXTRA)
            | (u8::from(self.name.is_some()) * HAS_NAME)
            | (u8::from(self.comment.is_some()) * HAS_COMMENT);
        let effort = match level {
            Level::BEST => 2,
            Level::FAST => 4,
            _ => 0,
        };
        let mut bytes = Vec::from(MAGIC);
        bytes.extend([METHOD_DEFLATE, flags]);
        bytes.extend(self.mtime.to_le_bytes());
        bytes.extend([effort, self.operating_system]);
        if let Some(extra) = &self.extra {
            bytes.extend((extra.len() as u16).to_le_bytes());
            bytes.extend(extra);
        }
        for string in [&self.name, &self.comment].into_iter().flatten() {
            bytes.extend(string);
            bytes.push(0);
        }
        if self.has_crc {
            bytes.extend((crc32fast::hash(&bytes) as u16).to_le_bytes());
        }
        bytes
    }
}

/// The length of the member, if its `extra` field has the subfield `BC` of BGZF.
pub(crate) fn bgzf_len(mut extra: &[u8]) -> Option<usize> {
    while let [a, b, low, high, ref data @ ..] = *extra {
        let len = usize::from(u16::from_le_bytes([low, high]));
        if ([a, b], len) == (*b"BC", 2) {
            return Some(usize::from(u16::from_le_bytes(*data.first_chunk()?)) + 1);
        }
        extra = data.get(len..)?;
    }
    None
}

fn field(what: &str, bytes: Vec<u8>) -> Result<Vec<u8>, Error> {
    if bytes.len() > MAX_FIELD_LEN {
        let cause = format!("a gzip {what} may have {MAX_FIELD_LEN} bytes, not {}", bytes.len());
        return Err(Error::new(ErrorKind::InvalidInput, cause));
    }
    Ok(bytes)
}

fn string(what: &str, bytes: Vec<u8>) -> Result<Vec<u8>, Error> {
    if bytes.contains(&0) {
        let cause = format!("a gzip {what} cannot hold a zero byte");
        return Err(Error::new(ErrorKind::InvalidInput, cause));
    }
    field(what, bytes)
}
