//! A member of BGZF: a gzip member of at most 64 KiB, whose header says how long it is.

use super::gzip_header::{MAGIC, bgzf_len};

/// Of a member, both packed and plain.
pub const MAX_LEN: usize = 1 << 16;
/// A header with more subfields than fit in this is taken for ordinary gzip.
pub const MAX_HEADER_LEN: usize = 256;
/// The CRC and the plain length.
pub const TRAILER_LEN: usize = 8;
/// The second of those.
pub const PLAIN_LEN_FIELD: usize = 4;

/// The header that we write, but for its last two bytes: the member's length less one.
pub const HEADER: [u8; 16] = *b"\x1f\x8b\x08\x04\0\0\0\0\0\xff\x06\0BC\x02\0";
/// What follows [`HEADER`] in the empty member that ends a file.
pub const END: [u8; 12] = *b"\x1b\0\x03\0\0\0\0\0\0\0\0\0";

/// What the bytes at the start of a member show.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Head {
    /// BGZF, which claims this length.
    Member(usize),
    /// Nothing yet. So many bytes will show more.
    Short(usize),
    Other,
}

impl Head {
    pub fn of(bytes: &[u8]) -> Self {
        const FIXED_LEN: usize = 12;
        let may_be = bytes.iter().zip(&HEADER[..3]).all(|(byte, due)| byte == due);
        if !may_be || bytes.get(3).is_some_and(|flags| flags & 0xe4 != HEADER[3]) {
            return Self::Other;
        }
        let Some(&[.., low, high]) = bytes.first_chunk::<FIXED_LEN>() else {
            return Self::Short(if bytes.len() < MAGIC.len() { MAGIC.len() } else { FIXED_LEN });
        };
        let header_len = FIXED_LEN + usize::from(u16::from_le_bytes([low, high]));
        match bytes.get(FIXED_LEN..header_len).map(bgzf_len) {
            _ if header_len > MAX_HEADER_LEN => Self::Other,
            None => Self::Short(header_len),
            Some(Some(len)) if len > header_len + TRAILER_LEN => Self::Member(len),
            Some(_) => Self::Other,
        }
    }
}

/// The length that a whole member claims to decode to, from its last bytes, if BGZF allows it.
pub fn plain_len(member: &[u8]) -> Option<usize> {
    let len = u32::from_le_bytes(*member.last_chunk()?);
    usize::try_from(len).ok().filter(|&len| len <= MAX_LEN)
}

/// Whether a file that starts with `head` is BGZF, if there is enough of it to tell.
pub fn starts_as_bgzf(head: &[u8]) -> Option<bool> {
    match Head::of(head) {
        Head::Short(_) => None,
        head => Some(head != Head::Other),
    }
}
