//! The C library's `FILE`, behind safe methods.

use std::ffi::{CStr, c_int};
use std::mem::MaybeUninit;
use std::ptr::NonNull;

use libc::FILE;
#[cfg(not(all(target_os = "linux", target_env = "gnu")))]
use libc::{fopen, ftell};
// With 32 bits, the others fail on a file of 2 GiB.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
use libc::{fopen64 as fopen, ftello64 as ftell};

use crate::codes::BZ_IO_ERROR;

/// An open file. Dropping it does not close it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct File(NonNull<FILE>);

impl File {
    /// # Safety
    /// `file` is null, or stays open while the result is used.
    pub unsafe fn new(file: *mut FILE) -> Option<Self> {
        NonNull::new(file).map(Self)
    }

    pub fn open(path: &CStr, writes: bool) -> Option<Self> {
        // SAFETY: both are C strings.
        unsafe { Self::new(fopen(path.as_ptr(), mode(writes).as_ptr())) }
    }

    /// # Safety
    /// Nothing else closes `descriptor` while the result is used.
    pub unsafe fn adopt(descriptor: c_int, writes: bool) -> Option<Self> {
        // SAFETY: the mode is a C string.
        unsafe { Self::new(libc::fdopen(descriptor, mode(writes).as_ptr())) }
    }

    /// Standard output or standard input.
    pub fn standard(writes: bool) -> Option<Self> {
        // SAFETY: the C library keeps these open.
        unsafe { Self::new(standard(writes)) }
    }

    /// Sets a file that was given to us to pass its bytes unchanged.
    pub fn set_binary(self) {
        #[cfg(windows)]
        {
            unsafe extern "C" {
                fn _setmode(descriptor: c_int, mode: c_int) -> c_int;
            }
            // SAFETY: the file is open.
            unsafe { _setmode(libc::fileno(self.0.as_ptr()), libc::O_BINARY) };
        }
    }

    /// Closes it, unless it is standard input or output.
    ///
    /// # Safety
    /// No copy of it is used again.
    pub unsafe fn close(self) {
        if [false, true].into_iter().all(|writes| Self::standard(writes) != Some(self)) {
            // SAFETY: the file is open.
            unsafe { libc::fclose(self.0.as_ptr()) };
        }
    }

    /// Fails if the file has ever failed, and the caller has not cleared that.
    pub fn check(self) -> Result<(), c_int> {
        // SAFETY: the file is open.
        if unsafe { libc::ferror(self.0.as_ptr()) } == 0 { Ok(()) } else { Err(BZ_IO_ERROR) }
    }

    /// Fills `bytes`, but for the file's end or an error, and says how many were read.
    pub fn read(self, bytes: &mut [u8]) -> usize {
        // SAFETY: the file is open, and the length is that of the slice.
        unsafe { libc::fread(bytes.as_mut_ptr().cast(), 1, bytes.len(), self.0.as_ptr()) }
    }

    /// Makes `feof` true if no byte is left.
    pub fn look_for_end(self) {
        // SAFETY: the file is open. Putting back `EOF` does nothing.
        unsafe { libc::ungetc(libc::fgetc(self.0.as_ptr()), self.0.as_ptr()) };
    }

    pub fn write(self, bytes: &[MaybeUninit<u8>]) -> Result<(), c_int> {
        // SAFETY: the file is open, and the length is that of the slice.
        let len = unsafe { libc::fwrite(bytes.as_ptr().cast(), 1, bytes.len(), self.0.as_ptr()) };
        if len == bytes.len() { self.check() } else { Err(BZ_IO_ERROR) }
    }

    pub fn flush(self) -> Result<(), c_int> {
        // SAFETY: the file is open.
        if unsafe { libc::fflush(self.0.as_ptr()) } == 0 { Ok(()) } else { Err(BZ_IO_ERROR) }
    }

    /// Whether it can seek, and so never waits for a writer.
    pub fn is_stored(self) -> bool {
        // SAFETY: the file is open.
        cfg!(unix) && unsafe { ftell(self.0.as_ptr()) } >= 0
    }

    /// How many bytes a pipe or socket can give without waiting, as far as is known.
    #[cfg(unix)]
    pub fn ready_len(self) -> usize {
        /// Time for a busy writer to fill the pipe again, and too little for a person to notice.
        const PATIENCE_MS: c_int = 5;
        let mut len: c_int = 0;
        // SAFETY: the file is open, and both pointers are to live values of the right types.
        unsafe {
            let fd = libc::fileno(self.0.as_ptr());
            if fd >= 0 {
                libc::poll(
                    &mut libc::pollfd { fd, events: libc::POLLIN, revents: 0 },
                    1,
                    PATIENCE_MS,
                );
                libc::ioctl(fd, libc::FIONREAD, &mut len);
            }
        }
        usize::try_from(len).unwrap_or(0)
    }

    #[cfg(not(unix))]
    pub fn ready_len(self) -> usize {
        0
    }
}

fn mode(writes: bool) -> &'static CStr {
    if writes { c"wb" } else { c"rb" }
}

#[cfg(not(windows))]
fn standard(writes: bool) -> *mut FILE {
    unsafe extern "C" {
        #[cfg_attr(any(target_vendor = "apple", target_os = "freebsd"), link_name = "__stdinp")]
        static mut stdin: *mut FILE;
        #[cfg_attr(any(target_vendor = "apple", target_os = "freebsd"), link_name = "__stdoutp")]
        static mut stdout: *mut FILE;
    }
    // SAFETY: the C library sets both before any of our code runs.
    unsafe { if writes { stdout } else { stdin } }
}

#[cfg(windows)]
fn standard(writes: bool) -> *mut FILE {
    unsafe extern "C" {
        fn __acrt_iob_func(index: std::ffi::c_uint) -> *mut FILE;
    }
    // SAFETY: 0 and 1 are standard input and output.
    unsafe { __acrt_iob_func(writes.into()) }
}

#[cfg(all(test, target_os = "linux", target_env = "gnu"))]
mod tests {
    use std::ffi::CString;
    use std::io::{Seek, SeekFrom};
    use std::os::fd::IntoRawFd;
    use std::os::unix::ffi::OsStrExt;

    use super::*;

    /// It tells most where `long` has 32 bits. The file is all a hole, and takes no room.
    #[test]
    fn a_file_opens_and_counts_as_stored_beyond_2_gib() {
        let (mut large, path) = tempfile::NamedTempFile::new().unwrap().into_parts();
        large.set_len(3 << 30).unwrap();
        large.seek(SeekFrom::End(-1)).unwrap();
        let name = CString::new(path.as_os_str().as_bytes()).unwrap();
        // SAFETY: nothing else has the descriptor.
        let far = unsafe { File::adopt(large.into_raw_fd(), false) };
        for file in [File::open(&name, false), far].map(Option::unwrap) {
            assert!(file.is_stored());
            // SAFETY: it is not used again.
            unsafe { file.close() };
        }
    }
}
