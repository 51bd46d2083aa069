//! Removing unfinished files when a signal ends the process.
//!
//! A thread waits for the signals, so that it can act while the main one is blocked in a read. It
//! starts with the first unfinished file: work on a pipe does not pay for it.

use std::ffi::c_int;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, MutexGuard, Once, OnceLock, PoisonError, mpsc};
use std::{fs, process, thread};

use libc::{SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGXCPU, SIGXFSZ};
use signal_hook::iterator::Signals;

use super::os;
use crate::failure::{EXIT_TROUBLE, say};

static UNFINISHED: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());
static FAREWELL: OnceLock<String> = OnceLock::new();

/// The files that a signal removes. While this is held, the signal waits.
pub(super) fn unfinished() -> MutexGuard<'static, Vec<PathBuf>> {
    static WATCH: Once = Once::new();
    WATCH.call_once(watch);
    UNFINISHED.lock().unwrap_or_else(PoisonError::into_inner)
}

/// After a signal, prints `message` and exits with status 1, where we would die of the signal.
pub fn exit_on_signal(message: String) {
    FAREWELL.get_or_init(|| message);
}

/// Removes the unfinished files, and ends the process as `signal` does by default, which tells a
/// shell what happened.
pub fn die_of(signal: c_int) -> ! {
    let _lock = remove_unfinished();
    let _ = signal_hook::low_level::emulate_default_handler(signal);
    process::exit(EXIT_TROUBLE.into())
}

fn watch() {
    // With any handler, a write past `ulimit -f` fails like other writes, and does not kill.
    let _ = signal_hook::flag::register(SIGXFSZ, Arc::default());

    // The thread itself catches the signals: if it cannot start, they must stay fatal.
    let (ready, wait) = mpsc::channel::<()>();
    let _ = thread::Builder::new().spawn(move || {
        let fatal = [SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGXCPU];
        let signals = Signals::new(fatal.into_iter().filter(|&signal| !os::is_ignored(signal)));
        drop(ready);
        if let Some(signal) = signals.ok().and_then(|mut signals| signals.forever().next()) {
            clean_up_and_end(signal);
        }
    });
    let _ = wait.recv();
}

/// The lock is to be held to the end, so that no other file is begun.
fn remove_unfinished() -> MutexGuard<'static, Vec<PathBuf>> {
    let paths = UNFINISHED.lock().unwrap_or_else(PoisonError::into_inner);
    for path in paths.iter() {
        let _ = fs::remove_file(path);
    }
    paths
}

fn clean_up_and_end(signal: c_int) -> ! {
    match FAREWELL.get() {
        Some(message) if matches!(signal, SIGINT | SIGTERM | SIGHUP) => {
            let _lock = remove_unfinished();
            say(message);
            process::exit(EXIT_TROUBLE.into())
        }
        _ => die_of(signal),
    }
}
