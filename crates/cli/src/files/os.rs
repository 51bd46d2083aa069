//! The three system calls that the standard library lacks.
#![allow(unsafe_code)]

use std::ffi::c_int;
use std::fs::File;
use std::os::fd::AsRawFd;
use std::{mem, ptr};

/// Whether the parent process had `signal` ignored, as `nohup` does.
pub fn is_ignored(signal: c_int) -> bool {
    // SAFETY: all zeros is a valid `sigaction`, and with no new action the call only fills it in.
    unsafe {
        let mut action: libc::sigaction = mem::zeroed();
        libc::sigaction(signal, ptr::null(), &mut action) == 0
            && action.sa_sigaction == libc::SIG_IGN
    }
}

/// Waits until `file` can be read, and says whether `millis` passed first.
pub fn stays_silent(file: &File, millis: c_int) -> bool {
    let mut watched = libc::pollfd { fd: file.as_raw_fd(), events: libc::POLLIN, revents: 0 };
    // SAFETY: the pointer is to one live `pollfd`, and the count is one.
    unsafe { libc::poll(&mut watched, 1, millis) == 0 }
}

/// Lets a pipe hold `byte_len` bytes, if the system allows, so that its two ends take fewer turns.
#[cfg_attr(not(target_os = "linux"), allow(unused_variables))]
pub fn widen_pipe(pipe: &File, byte_len: c_int) {
    #[cfg(target_os = "linux")]
    // SAFETY: these two requests take and give plain integers, and fail on anything but a pipe.
    unsafe {
        if libc::fcntl(pipe.as_raw_fd(), libc::F_GETPIPE_SZ) < byte_len {
            libc::fcntl(pipe.as_raw_fd(), libc::F_SETPIPE_SZ, byte_len);
        }
    }
}
