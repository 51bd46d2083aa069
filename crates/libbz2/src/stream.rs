//! The six functions on a `bz_stream`.
#![allow(non_camel_case_types, non_snake_case)]

use std::ffi::{c_char, c_int, c_uint, c_void};
use std::ptr;

use crate::boundary::{self, guarded, require};
use crate::codes::{BZ_MEM_ERROR, BZ_OK, BZ_PARAM_ERROR};
use crate::compressor::{self, Compressor};
use crate::decompressor::Decompressor;
use crate::memory::boxed;
use crate::pump::Buffers;

/// The caller's buffers, and the counts so far. It must not move between `Init` and `End`.
#[derive(Debug)]
#[repr(C)]
pub struct bz_stream {
    /// The next byte of input.
    pub next_in: *const c_char,
    /// How many bytes of input there are.
    pub avail_in: c_uint,
    /// The low half of the count of bytes taken.
    pub total_in_lo32: c_uint,
    /// Its high half.
    pub total_in_hi32: c_uint,
    /// Where the next byte of output goes.
    pub next_out: *mut c_char,
    /// How many bytes fit there.
    pub avail_out: c_uint,
    /// The low half of the count of bytes given.
    pub total_out_lo32: c_uint,
    /// Its high half.
    pub total_out_hi32: c_uint,
    /// The library's own.
    pub state: *mut c_void,
    /// With `bzfree`, the allocator for `state`. The coder's buffers never come from it.
    pub bzalloc: Option<unsafe extern "C" fn(*mut c_void, c_int, c_int) -> *mut c_void>,
    /// Frees what `bzalloc` gave.
    pub bzfree: Option<unsafe extern "C" fn(*mut c_void, *mut c_void)>,
    /// The first argument of both.
    pub opaque: *mut c_void,
}

/// What `bz_stream::state` points at.
struct State {
    /// A copy of the stream is refused, or both could free the state.
    owner: *const bz_stream,
    /// Set if the caller allocated this.
    free: Option<unsafe extern "C" fn(*mut c_void, *mut c_void)>,
    coder: Coder,
}

enum Coder {
    Compressor(Box<Compressor>),
    Decompressor(Box<Decompressor>),
}

/// Starts a stream with blocks of 1 to 9 times 100,000 bytes. `work_factor` must be 0 to 250; it
/// and `verbosity` have no effect.
///
/// # Safety
/// `stream` is null, or valid with its last three fields set.
#[cfg_attr(feature = "export-symbols", unsafe(no_mangle))]
pub unsafe extern "C" fn BZ2_bzCompressInit(
    stream: *mut bz_stream,
    block_size: c_int,
    _verbosity: c_int,
    work_factor: c_int,
) -> c_int {
    let new = || Compressor::new(compressor::level(block_size, work_factor)?);
    // SAFETY: as the caller promises.
    unsafe { init(stream, || boxed(new()?).map(Coder::Compressor)) }
}

/// Compresses until the input or the room runs out. `action` is [`BZ_RUN`](crate::BZ_RUN),
/// [`BZ_FLUSH`](crate::BZ_FLUSH) or [`BZ_FINISH`](crate::BZ_FINISH).
///
/// # Safety
/// `stream` is null, or has a `state` that is null or from `Init`, and two buffers that are as long
/// as it says and do not overlap.
#[cfg_attr(feature = "export-symbols", unsafe(no_mangle))]
pub unsafe extern "C" fn BZ2_bzCompress(stream: *mut bz_stream, action: c_int) -> c_int {
    let work = |coder: &mut Coder, buffers: &mut Buffers<'_, '_>| match coder {
        Coder::Compressor(compressor) => compressor.step(buffers, action),
        Coder::Decompressor(_) => Err(BZ_PARAM_ERROR),
    };
    // SAFETY: as the caller promises.
    unsafe { step(stream, work) }
}

/// Frees a compressor, whether or not its stream has ended.
///
/// # Safety
/// `stream` is null, or has a `state` that is null or from `Init`.
#[cfg_attr(feature = "export-symbols", unsafe(no_mangle))]
pub unsafe extern "C" fn BZ2_bzCompressEnd(stream: *mut bz_stream) -> c_int {
    // SAFETY: as the caller promises.
    unsafe { end(stream) }
}

/// Gets ready to read one stream. If `small` is 1, it takes less memory and more time.
///
/// # Safety
/// As for [`BZ2_bzCompressInit`].
#[cfg_attr(feature = "export-symbols", unsafe(no_mangle))]
pub unsafe extern "C" fn BZ2_bzDecompressInit(
    stream: *mut bz_stream,
    verbosity: c_int,
    small: c_int,
) -> c_int {
    // SAFETY: as the caller promises.
    unsafe { init(stream, || boxed(Decompressor::new(verbosity, small)?).map(Coder::Decompressor)) }
}

/// Decompresses until the input or the room runs out. At the stream's end, the input that is left
/// is exactly what follows the stream.
///
/// # Safety
/// As for [`BZ2_bzCompress`].
#[cfg_attr(feature = "export-symbols", unsafe(no_mangle))]
pub unsafe extern "C" fn BZ2_bzDecompress(stream: *mut bz_stream) -> c_int {
    let work = |coder: &mut Coder, buffers: &mut Buffers<'_, '_>| match coder {
        Coder::Decompressor(decompressor) => decompressor.step(buffers),
        Coder::Compressor(_) => Err(BZ_PARAM_ERROR),
    };
    // SAFETY: as the caller promises.
    unsafe { step(stream, work) }
}

/// Frees a decompressor, whether or not its stream has ended.
///
/// # Safety
/// As for [`BZ2_bzCompressEnd`].
#[cfg_attr(feature = "export-symbols", unsafe(no_mangle))]
pub unsafe extern "C" fn BZ2_bzDecompressEnd(stream: *mut bz_stream) -> c_int {
    // SAFETY: as the caller promises.
    unsafe { end(stream) }
}

unsafe fn init(stream: *mut bz_stream, new: impl FnOnce() -> Result<Coder, c_int>) -> c_int {
    guarded(|| {
        require(!stream.is_null())?;
        let state = State { owner: stream, free: None, coder: new()? };
        // SAFETY: the stream is valid, and of its fields only the last three are read. Its
        // allocator gives null, or memory as `malloc` does.
        unsafe {
            (*stream).state = match (*stream).bzalloc.zip((*stream).bzfree) {
                None => Box::into_raw(boxed(state)?).cast(),
                Some((allocate, free)) => {
                    let memory = allocate((*stream).opaque, size_of::<State>() as c_int, 1);
                    if memory.is_null() {
                        return Err(BZ_MEM_ERROR);
                    }
                    memory.cast::<State>().write(State { free: Some(free), ..state });
                    memory
                }
            };
            ((*stream).total_in_lo32, (*stream).total_in_hi32) = (0, 0);
            ((*stream).total_out_lo32, (*stream).total_out_hi32) = (0, 0);
        }
        Ok(BZ_OK)
    })
}

unsafe fn state_of(stream: *mut bz_stream) -> Result<*mut State, c_int> {
    require(!stream.is_null())?;
    // SAFETY: the stream is valid, and its state is null or from `init`.
    unsafe {
        let state = (*stream).state.cast::<State>();
        require(!state.is_null() && ptr::eq((*state).owner, stream)).map(|()| state)
    }
}

unsafe fn step(
    stream: *mut bz_stream,
    work: impl FnOnce(&mut Coder, &mut Buffers<'_, '_>) -> Result<c_int, c_int>,
) -> c_int {
    // SAFETY: the stream, its state and its buffers are valid, and ours during the call.
    guarded(|| unsafe {
        let (state, stream) = (&mut *state_of(stream)?, &mut *stream);
        let mut buffers = boundary::buffers(
            (stream.next_in.cast(), stream.avail_in as usize),
            (stream.next_out.cast(), stream.avail_out as usize),
        )?;
        let outcome = work(&mut state.coder, &mut buffers);
        stream.advance_to(buffers.lens().map(|len| len as c_uint));
        outcome
    })
}

unsafe fn end(stream: *mut bz_stream) -> c_int {
    // SAFETY: the state goes back to where `init` got it, and the stream no longer points at it.
    guarded(|| unsafe {
        let state = state_of(stream)?;
        (*stream).state = ptr::null_mut();
        if let Some(free) = (*state).free {
            state.drop_in_place();
            free((*stream).opaque, state.cast());
        } else {
            drop(Box::from_raw(state));
        }
        Ok(BZ_OK)
    })
}

impl bz_stream {
    fn advance_to(&mut self, [avail_in, avail_out]: [c_uint; 2]) {
        let (consumed, produced) = (self.avail_in - avail_in, self.avail_out - avail_out);
        (self.avail_in, self.avail_out) = (avail_in, avail_out);
        self.next_in = self.next_in.wrapping_add(consumed as usize);
        self.next_out = self.next_out.wrapping_add(produced as usize);
        // The counts live in the stream alone, since some callers set them.
        count(&mut self.total_in_lo32, &mut self.total_in_hi32, consumed);
        count(&mut self.total_out_lo32, &mut self.total_out_hi32, produced);
    }
}

fn count(low: &mut c_uint, high: &mut c_uint, len: c_uint) {
    let (sum, carry) = low.overflowing_add(len);
    (*low, *high) = (sum, high.wrapping_add(carry.into()));
}
