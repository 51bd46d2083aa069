//! The functions of either library, and safe ways to call the commonest.

use std::ffi::{c_char, c_int, c_uint, c_void};
use std::mem;
use std::sync::LazyLock;

use bitpress_libbz2::{BZ_OK, bz_stream};

use super::Rng;

pub type Handle = *mut c_void;
type Code = *mut c_int;
type Count = *mut c_uint;
type File = *mut libc::FILE;
type Text = *const c_char;

macro_rules! functions {
    ($($field:ident = $name:ident($($argument:ty),*) $(-> $result:ty)?;)*) => {
        pub struct Library {
            $(pub $field: unsafe extern "C" fn($($argument),*) $(-> $result)?,)*
        }

        /// Ours, then the reference.
        #[allow(clippy::missing_transmute_annotations)]
        pub static BOTH: LazyLock<[Library; 2]> = LazyLock::new(|| {
            // SAFETY: these are the functions' types in C.
            unsafe {
                let ours = Library { $($field: mem::transmute(bitpress_libbz2::$name as *const ()),)* };
                let reference = Library { $($field: mem::transmute(
                    loaded(stringify!($name)).unwrap_or(libbz2_rs_sys::$name as *const ())
                ),)* };
                [ours, reference]
            }
        });
    };
}

functions! {
    compress_init = BZ2_bzCompressInit(*mut bz_stream, c_int, c_int, c_int) -> c_int;
    compress = BZ2_bzCompress(*mut bz_stream, c_int) -> c_int;
    compress_end = BZ2_bzCompressEnd(*mut bz_stream) -> c_int;
    decompress_init = BZ2_bzDecompressInit(*mut bz_stream, c_int, c_int) -> c_int;
    decompress = BZ2_bzDecompress(*mut bz_stream) -> c_int;
    decompress_end = BZ2_bzDecompressEnd(*mut bz_stream) -> c_int;
    compress_buffer = BZ2_bzBuffToBuffCompress(*mut u8, Count, *const u8, c_uint, c_int, c_int, c_int) -> c_int;
    decompress_buffer = BZ2_bzBuffToBuffDecompress(*mut u8, Count, *const u8, c_uint, c_int, c_int) -> c_int;
    read_open = BZ2_bzReadOpen(Code, File, c_int, c_int, *const u8, c_int) -> Handle;
    read = BZ2_bzRead(Code, Handle, *mut u8, c_int) -> c_int;
    get_unused = BZ2_bzReadGetUnused(Code, Handle, *mut *const u8, *mut c_int);
    read_close = BZ2_bzReadClose(Code, Handle);
    write_open = BZ2_bzWriteOpen(Code, File, c_int, c_int, c_int) -> Handle;
    write = BZ2_bzWrite(Code, Handle, *const u8, c_int);
    write_close = BZ2_bzWriteClose(Code, Handle, c_int, Count, Count);
    write_close_64 = BZ2_bzWriteClose64(Code, Handle, c_int, Count, Count, Count, Count);
    bzopen = BZ2_bzopen(Text, Text) -> Handle;
    bzdopen = BZ2_bzdopen(c_int, Text) -> Handle;
    bzread = BZ2_bzread(Handle, *mut u8, c_int) -> c_int;
    bzwrite = BZ2_bzwrite(Handle, *const u8, c_int) -> c_int;
    bzflush = BZ2_bzflush(Handle) -> c_int;
    bzclose = BZ2_bzclose(Handle);
    bzerror = BZ2_bzerror(Handle, Code) -> Text;
}

impl Library {
    pub fn is_ours(&self) -> bool {
        std::ptr::eq(self, &BOTH[0])
    }
}

/// The C library that is the reference, if the crate is not.
pub fn c_reference() -> Option<String> {
    std::env::var("BITPRESS_REFERENCE").ok()
}

#[cfg(unix)]
fn loaded(name: &str) -> Option<*const ()> {
    let [path, name] = [&c_reference()?, name].map(|text| std::ffi::CString::new(text).unwrap());
    // SAFETY: both are C strings.
    unsafe {
        let library = libc::dlopen(path.as_ptr(), libc::RTLD_NOW);
        assert!(!library.is_null(), "cannot load {path:?}");
        Some(libc::dlsym(library, name.as_ptr()).cast_const().cast())
    }
}

#[cfg(not(unix))]
fn loaded(_: &str) -> Option<*const ()> {
    None
}

/// What each library makes of the same random choices.
pub fn with_both<T>(rng: &mut Rng, mut run: impl FnMut(&Library, &mut Rng) -> T) -> [T; 2] {
    let choices = rng.fork();
    BOTH.each_ref().map(|library| run(library, &mut choices.clone()))
}

pub fn zeroed() -> Box<bz_stream> {
    // SAFETY: it has only numbers and pointers.
    Box::new(unsafe { mem::zeroed() })
}

/// A stream, and all that it has given.
pub struct Stream<'a> {
    library: &'a Library,
    raw: Box<bz_stream>,
    compresses: bool,
    pub consumed: usize,
    pub output: Vec<u8>,
}

impl<'a> Stream<'a> {
    pub fn compressor(library: &'a Library, level: c_int) -> Self {
        let mut raw = zeroed();
        // SAFETY: the stream is valid, and stays in its box.
        assert_eq!(unsafe { (library.compress_init)(&mut *raw, level, 0, 0) }, BZ_OK);
        Self { library, raw, compresses: true, consumed: 0, output: Vec::new() }
    }

    pub fn decompressor(library: &'a Library, small: bool) -> Self {
        let mut raw = zeroed();
        // SAFETY: the stream is valid, and stays in its box.
        assert_eq!(unsafe { (library.decompress_init)(&mut *raw, 0, small.into()) }, BZ_OK);
        Self { library, raw, compresses: false, consumed: 0, output: Vec::new() }
    }

    /// Makes one call, and checks its bookkeeping. Gives the code, and the input and room left.
    pub fn call(&mut self, input: &[u8], room: usize, action: c_int) -> (c_int, usize, usize) {
        const UNTOUCHED: u8 = 0xa5;
        // A copy shows a library that keeps a pointer to the input.
        let (input, mut output) = (input.to_vec(), vec![UNTOUCHED; room + 40]);
        let raw = &mut *self.raw;
        (raw.next_in, raw.avail_in) = (input.as_ptr().cast(), input.len() as c_uint);
        (raw.next_out, raw.avail_out) = (output.as_mut_ptr().cast(), room as c_uint);
        // SAFETY: the stream and its buffers are valid.
        let code = unsafe {
            match self.compresses {
                true => (self.library.compress)(raw, action),
                false => (self.library.decompress)(raw),
            }
        };
        let (unread, room_left) = (raw.avail_in as usize, raw.avail_out as usize);
        let (given, rest) = output.split_at(room - room_left);
        let is_untouched = rest.iter().take(100).all(|&byte| byte == UNTOUCHED);
        assert!(is_untouched || !self.library.is_ours(), "it writes past its output");
        self.consumed += input.len() - unread;
        self.output.extend(given);
        assert_eq!(raw.next_in.cast(), input[input.len() - unread..].as_ptr());
        assert_eq!(raw.next_out.cast_const().cast(), rest.as_ptr());
        let totals = [raw.total_in_lo32, raw.total_in_hi32, raw.total_out_lo32, raw.total_out_hi32];
        assert_eq!(totals.map(|it| it as usize), [self.consumed, 0, self.output.len(), 0]);
        (code, unread, room_left)
    }

    pub fn end(&mut self) -> c_int {
        let Library { compress_end, decompress_end, .. } = self.library;
        // SAFETY: the stream is valid.
        unsafe { (if self.compresses { compress_end } else { decompress_end })(&mut *self.raw) }
    }
}

impl Drop for Stream<'_> {
    fn drop(&mut self) {
        self.end();
    }
}
