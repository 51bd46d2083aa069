//! The two functions from one buffer to another.
#![allow(non_snake_case)]

use std::ffi::{c_char, c_int, c_uint};

use crate::boundary::{self, guarded, is_verbosity, require};
use crate::codes::{BZ_FINISH, BZ_OK, BZ_OUTBUFF_FULL, BZ_STREAM_END, BZ_UNEXPECTED_EOF};
use crate::compressor::{self, Compressor};
use crate::decompressor::Decompressor;
use crate::pump::Buffers;

/// Compresses `source` into one stream. `*dest_len` is the room, and on success becomes the length.
/// A room of `source_len` plus 1% plus 600 bytes is always enough.
///
/// # Safety
/// Each pointer is null, or valid for as many bytes as is said, and no two of them overlap.
#[cfg_attr(feature = "export-symbols", unsafe(no_mangle))]
pub unsafe extern "C" fn BZ2_bzBuffToBuffCompress(
    dest: *mut c_char,
    dest_len: *mut c_uint,
    source: *mut c_char,
    source_len: c_uint,
    block_size: c_int,
    verbosity: c_int,
    work_factor: c_int,
) -> c_int {
    let work = |buffers: &mut Buffers<'_, '_>| {
        require(is_verbosity(verbosity))?;
        let mut compressor = Compressor::new(compressor::level(block_size, work_factor)?)?;
        match compressor.step(buffers, BZ_FINISH)? {
            BZ_STREAM_END => Ok(()),
            _ => Err(BZ_OUTBUFF_FULL),
        }
    };
    // SAFETY: as the caller promises.
    unsafe { convert(dest, dest_len, source, source_len, work) }
}

/// Decompresses the first stream of `source`. `*dest_len` is the room, and on success becomes the
/// length.
///
/// # Safety
/// Each pointer is null, or valid for as many bytes as is said, and no two of them overlap.
#[cfg_attr(feature = "export-symbols", unsafe(no_mangle))]
pub unsafe extern "C" fn BZ2_bzBuffToBuffDecompress(
    dest: *mut c_char,
    dest_len: *mut c_uint,
    source: *mut c_char,
    source_len: c_uint,
    small: c_int,
    verbosity: c_int,
) -> c_int {
    let work =
        |buffers: &mut Buffers<'_, '_>| match Decompressor::new(verbosity, small)?.step(buffers)? {
            BZ_STREAM_END => Ok(()),
            _ if buffers.output.is_empty() => Err(BZ_OUTBUFF_FULL),
            _ => Err(BZ_UNEXPECTED_EOF),
        };
    // SAFETY: as the caller promises.
    unsafe { convert(dest, dest_len, source, source_len, work) }
}

unsafe fn convert(
    dest: *mut c_char,
    dest_len: *mut c_uint,
    source: *const c_char,
    source_len: c_uint,
    work: impl FnOnce(&mut Buffers<'_, '_>) -> Result<(), c_int>,
) -> c_int {
    // SAFETY: pointers that are not null are valid.
    guarded(|| unsafe {
        require(!dest.is_null() && !dest_len.is_null() && !source.is_null())?;
        let (input, output) =
            ((source.cast(), source_len as usize), (dest.cast(), *dest_len as usize));
        let mut buffers = boundary::buffers(input, output)?;
        work(&mut buffers)?;
        *dest_len -= buffers.output.len() as c_uint;
        Ok(BZ_OK)
    })
}
