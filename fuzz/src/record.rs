//! What a case gave our code, and what that said.

use std::fmt::Debug;
use std::fs;
use std::path::PathBuf;
use std::sync::{Mutex, OnceLock};

use bitpress_stream::Error;

/// Set for a replay, in which each input is described and written to this file.
pub static SAVE_PATH: OnceLock<PathBuf> = OnceLock::new();
/// The last input that a case has built for a decoder or parser. A corpus starts from these.
pub static CODED: Mutex<Option<Vec<u8>>> = Mutex::new(None);

/// Notes the bytes that our code is about to be given, and with which settings.
pub fn input(bytes: &[u8], settings: impl Debug) {
    if let Some(path) = SAVE_PATH.get() {
        eprintln!("{} bytes for {settings:?}", bytes.len());
        fs::write(path, bytes).expect("the input cannot be saved");
    }
}

pub fn coded(bytes: &[u8]) {
    if !cfg!(fuzzing) {
        *CODED.lock().unwrap() = Some(bytes.to_vec());
    }
}

/// Checks what a decoder or parser made of a doubtful input.
pub fn verdict<T>(result: &Result<T, Error>) {
    assert!(!result.as_ref().is_err_and(|it| it.reason().is_empty()), "an error names no cause");
}
