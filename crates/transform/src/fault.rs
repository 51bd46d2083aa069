//! The errors of the codes that are written as bits.

use alloc::format;

use bitpress_bitio::internal::WriterExt;
use bitpress_bitio::{BitWriter, Msb, ReadError};

use crate::{Error, ErrorKind};

/// The `field` that starts at `bit_offset` could not be read.
#[cold]
pub fn unreadable(error: ReadError, field: &str, bit_offset: u64) -> Error {
    let is_cut = error == ReadError::UnexpectedEof;
    let kind = if is_cut { ErrorKind::UnexpectedEof } else { ErrorKind::InvalidData };
    Error::new(kind, format!("{error}: the {field} at bit {bit_offset}")).at(bit_offset / 8)
}

/// Takes the memory for `bit_len` more bits.
#[inline]
pub fn make_room(writer: &mut BitWriter<Msb>, bit_len: u64) -> Result<(), Error> {
    let byte_len = usize::try_from(bit_len.div_ceil(8)).unwrap_or(usize::MAX);
    writer.try_reserve(byte_len).map_err(|_| Error::out_of_memory())
}
