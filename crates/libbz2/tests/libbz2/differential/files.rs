//! The cases on files. Each library leaves a log of what its calls returned.

use std::ffi::{CStr, CString, c_int};
use std::{fs, ptr, slice};

use bitpress_libbz2::*;
use tempfile::{NamedTempFile, TempPath};

use super::Rng;
use super::data::{self, buffer_len, scale, size};
use super::library::{Handle, Library, with_both};

pub fn file_with(bytes: &[u8]) -> (TempPath, CString) {
    let path = NamedTempFile::new().unwrap().into_temp_path();
    fs::write(&path, bytes).unwrap();
    let name = CString::new(path.to_str().unwrap()).unwrap();
    (path, name)
}

pub fn read_file(rng: &mut Rng, plain: &[u8]) {
    let mut packed = data::packed(rng, plain);
    let harm = data::spoil(rng, &mut packed);
    let unused_len = if rng.bool() { 0 } else { size(rng, packed.len().min(5000)) };
    let (unused, in_file) = packed.split_at(unused_len);
    let (_path, name) = file_with(in_file);
    let [ours, theirs] = with_both(rng, |library, rng| {
        let scale = scale(rng, plain.len());
        // SAFETY: every pointer is valid, and no handle is used after it is freed.
        unsafe {
            match unused.is_empty() && rng.bool() {
                true => read_by_name(library, rng, &name, scale),
                false => read_streams(library, rng, &name, unused.to_vec(), scale),
            }
        }
    });
    let codes = [&ours, &theirs].map(|(log, _)| log[log.len() - 1]);
    if harm.explains(codes, BZ_UNEXPECTED_EOF) {
        assert!(plain.starts_with(&ours.1));
    } else if harm.is_damaged && codes[1] < 0 {
        assert_eq!(codes[0], codes[1]);
        assert!(theirs.1.starts_with(&ours.1));
    } else {
        assert_eq!(ours.0, theirs.0);
        assert!(ours.1 == theirs.1);
    }
}

/// Reads stream after stream until one fails. The log ends with that code.
unsafe fn read_streams(
    library: &Library,
    rng: &mut Rng,
    name: &CStr,
    mut unused: Vec<u8>,
    scale: usize,
) -> (Vec<c_int>, Vec<u8>) {
    let (mut log, mut plain, mut code) = (Vec::new(), Vec::new(), BZ_STREAM_END);
    // SAFETY: every pointer is valid, and no handle is used after it is freed.
    unsafe {
        let file = libc::fopen(name.as_ptr(), c"rb".as_ptr());
        while code == BZ_STREAM_END {
            let (small, unused_len) = (rng.i32(0..=1), unused.len() as c_int);
            let handle =
                (library.read_open)(&mut code, file, 0, small, unused.as_ptr(), unused_len);
            while code == BZ_OK {
                if rng.u8(..10) == 0 {
                    log.extend(misuse(library, rng, handle, false));
                }
                let mut buffer = vec![0; buffer_len(rng, scale)];
                let len = (library.read)(&mut code, handle, buffer.as_mut_ptr(), buffer.len() as _);
                log.extend([len, code]);
                plain.extend(&buffer[..len as usize]);
            }
            let mut other_code = 1;
            if code == BZ_STREAM_END {
                let (mut bytes, mut len) = (ptr::null(), 0);
                (library.get_unused)(&mut other_code, handle, &mut bytes, &mut len);
                unused = slice::from_raw_parts(bytes, len as usize).to_vec();
                log.extend([other_code, len, libc::ftell(file) as c_int]);
                log.extend(unused.iter().map(|&byte| c_int::from(byte)));
                // The reference misses the file's end if its last read stopped exactly there.
                let is_at_end = libc::feof(file) != 0;
                let next = libc::ungetc(libc::fgetc(file), file);
                assert!(!library.is_ours() || len > 0 || is_at_end == (next == libc::EOF));
                log.extend(misuse(library, rng, handle, false));
            }
            (library.read_close)(&mut other_code, handle);
            log.extend([other_code, code]);
        }
        libc::fclose(file);
    }
    (log, plain)
}

unsafe fn read_by_name(
    library: &Library,
    rng: &mut Rng,
    name: &CStr,
    scale: usize,
) -> (Vec<c_int>, Vec<u8>) {
    let (mut log, mut plain, mut ends) = (Vec::new(), Vec::new(), 0);
    // SAFETY: every pointer is valid, and no handle is used after it is freed.
    unsafe {
        let mode = [c"r", c"rb", c"rs", c"", c"w9r", c"a"][rng.usize(..6)];
        let handle = open(library, rng, name, mode, libc::O_RDONLY);
        while ends < 2 && log.last().is_none_or(|&code| code == BZ_OK) {
            let mut buffer = vec![0; buffer_len(rng, scale)];
            let len = (library.bzread)(handle, buffer.as_mut_ptr(), buffer.len() as c_int);
            plain.extend(&buffer[..len.max(0) as usize]);
            ends += usize::from(len < buffer.len() as c_int);
            log.push(len);
            log.extend(error(library, handle));
        }
        (library.bzclose)(handle);
    }
    (log, plain)
}

pub fn write_file(rng: &mut Rng, plain: &[u8]) {
    let [ours, theirs] = with_both(rng, |library, rng| {
        let (path, name) = file_with(b"");
        // SAFETY: the name is of a file.
        let (log, written_len) = unsafe { write(library, rng, &name, plain) };
        let packed = fs::read(path).unwrap();
        assert!(written_len.is_none_or(|len| len == packed.len()));
        let (unpacked, is_whole) = data::unpacked(&packed);
        assert!(if is_whole { unpacked == plain } else { plain.starts_with(&unpacked) });
        (log, is_whole.then(|| packed[..4].to_vec()))
    });
    assert_eq!(ours, theirs);
}

/// Gives the log, and the length that the library says that it wrote.
unsafe fn write(
    library: &Library,
    rng: &mut Rng,
    name: &CStr,
    mut plain: &[u8],
) -> (Vec<c_int>, Option<usize>) {
    let (mut log, mut code, scale) = (Vec::new(), 1, scale(rng, plain.len()));
    // SAFETY: every pointer is valid, and no handle is used after it is freed.
    unsafe {
        let file = rng.bool().then(|| libc::fopen(name.as_ptr(), c"wb".as_ptr()));
        let mode = [c"w", c"wb", c"w0", c"w1", c"3w", c"w52", c"rws"][rng.usize(..7)];
        let handle = match file {
            Some(file) => {
                (library.write_open)(&mut code, file, rng.i32(1..=9), 0, rng.i32(0..=250))
            }
            None => open(library, rng, name, mode, libc::O_WRONLY),
        };
        while !plain.is_empty() {
            let piece = plain.split_off(..buffer_len(rng, scale).min(plain.len())).unwrap();
            if rng.bool() {
                (library.write)(&mut code, handle, piece.as_ptr(), piece.len() as c_int);
            } else {
                log.push((library.bzwrite)(handle, piece.as_ptr(), piece.len() as c_int));
            }
            log.extend([code, (library.bzflush)(handle)]);
            if rng.u8(..10) == 0 {
                log.extend(misuse(library, rng, handle, true));
            }
        }
        let Some(file) = file else {
            (library.bzclose)(handle);
            return (log, None);
        };
        let (abandon, mut totals) = ((rng.u8(..8) == 0).into(), [7; 4]);
        let [in_low, in_high, out_low, out_high] = &mut totals;
        if rng.bool() {
            (library.write_close)(&mut code, handle, abandon, in_low, out_low);
        } else {
            (library.write_close_64)(
                &mut code, handle, abandon, in_low, in_high, out_low, out_high,
            );
        }
        log.extend([code, *in_low as c_int, *in_high as c_int, *out_high as c_int]);
        libc::fclose(file);
        (log, Some(*out_low as usize))
    }
}

unsafe fn open(library: &Library, rng: &mut Rng, name: &CStr, mode: &CStr, flags: c_int) -> Handle {
    // SAFETY: both are C strings.
    unsafe {
        match cfg!(unix) && rng.bool() {
            true => (library.bzdopen)(libc::open(name.as_ptr(), flags), mode.as_ptr()),
            false => (library.bzopen)(name.as_ptr(), mode.as_ptr()),
        }
    }
}

/// Makes a call that must be refused.
unsafe fn misuse(library: &Library, rng: &mut Rng, handle: Handle, writes: bool) -> Vec<c_int> {
    let (mut code, mut byte, none) = (1, 0, ptr::null_mut());
    // SAFETY: every pointer is valid or null.
    unsafe {
        match (rng.u8(..5), writes) {
            (0, true) => drop((library.read)(&mut code, handle, &mut byte, 1)),
            (0, false) => (library.write)(&mut code, handle, &byte, 1),
            (1, true) => (library.read_close)(&mut code, handle),
            (1, false) => (library.write_close)(&mut code, handle, 0, none, none),
            (2, _) => (library.get_unused)(&mut code, handle, &mut ptr::null(), &mut 0),
            (3, _) => drop((library.read)(&mut code, handle, &mut byte, -1)),
            _ => (library.write)(&mut code, handle, ptr::null(), 1),
        }
        [vec![code], error(library, handle)].concat()
    }
}

/// The letters of the last error's name, and then its code.
unsafe fn error(library: &Library, handle: Handle) -> Vec<c_int> {
    let mut code = 1;
    // SAFETY: the handle is valid, and the result is a C string.
    let name = unsafe { CStr::from_ptr((library.bzerror)(handle, &mut code)) };
    name.to_bytes().iter().map(|&letter| letter.into()).chain([code]).collect()
}
