//! What the cases were: their inputs for a replay, and their verdicts for the summary.

use std::collections::BTreeSet;
use std::fmt::Debug;
use std::fs;
use std::path::PathBuf;
use std::sync::{Mutex, OnceLock};

use bitpress_stream::Error;

static SAVE_PATH: OnceLock<Option<PathBuf>> = OnceLock::new();
static TALLY: Mutex<Tally> = Mutex::new(Tally { accepted: 0, refused: 0, causes: BTreeSet::new() });

/// It shows how deep a target gets: one whose inputs all fail alike tests little.
struct Tally {
    accepted: u64,
    refused: u64,
    causes: BTreeSet<String>,
}

pub fn save_to(path: Option<PathBuf>) {
    SAVE_PATH.get_or_init(|| path);
}

/// Notes the bytes that our code is about to be given, and with which settings.
pub fn input(bytes: &[u8], settings: impl Debug) {
    if let Some(Some(path)) = SAVE_PATH.get() {
        eprintln!("{} bytes for {settings:?}", bytes.len());
        fs::write(path, bytes).expect("the input cannot be saved");
    }
}

/// Counts what a decoder or parser made of a doubtful input.
pub fn verdict<T>(result: &Result<T, Error>) {
    let mut tally = TALLY.lock().unwrap();
    let Err(error) = result else {
        tally.accepted += 1;
        return;
    };
    assert!(!error.reason().is_empty(), "an error names no cause");
    tally.refused += 1;
    // Numbers and quoted text vary within one cause.
    let is_wording = |word: &&str| {
        word.bytes().all(|c| c.is_ascii_lowercase()) && u32::from_str_radix(word, 16).is_err()
    };
    let unquoted: String = error.reason().split('\'').take(1).collect();
    tally.causes.insert(unquoted.split(' ').filter(is_wording).collect());
}

/// The verdicts so far, as a clause of the summary.
pub fn tally() -> String {
    match &*TALLY.lock().unwrap() {
        Tally { refused: 0, .. } => String::new(),
        Tally { accepted, refused, causes } => {
            format!("; {accepted} inputs accepted, {refused} refused for {} causes", causes.len())
        }
    }
}
