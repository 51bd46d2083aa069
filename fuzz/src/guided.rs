//! libFuzzer's way in. One build serves all targets: `FUZZ_TARGET` names one, and without it the
//! first byte of each input does.

use std::env;
use std::sync::{LazyLock, Mutex};
use std::time::{Duration, Instant};

use libfuzzer_sys::{Corpus, fuzz_target};

use crate::case::Case;
use crate::memory;
use crate::targets::{TARGETS, Target};

static CHOSEN: LazyLock<Option<&Target>> = LazyLock::new(|| {
    let name = env::var("FUZZ_TARGET").ok()?;
    Some(TARGETS.iter().find(|target| target.name == name).expect("FUZZ_TARGET names no target"))
});

/// libFuzzer counts cases, not seconds, so the large ones would take nearly all the time. They are
/// passed over while they have had more than a third of it.
static CLOCK: LazyLock<(Instant, Mutex<Duration>)> =
    LazyLock::new(|| (Instant::now(), Mutex::default()));

fn run(mut input: &[u8]) -> Corpus {
    let by_byte = || Some(&TARGETS[usize::from(*input.split_off_first()?) % TARGETS.len()]);
    let Some(target) = CHOSEN.or_else(by_byte) else { return Corpus::Reject };
    let (mut case, start) = (Case::new(input), Instant::now());
    let mut time_of_large = CLOCK.1.lock().unwrap();
    if case.is_large() && 3 * *time_of_large > CLOCK.0.elapsed() {
        return Corpus::Reject;
    }
    // Leaks are the sanitizer's to find.
    memory::allow(target.max_mib);
    target.run(&mut case);
    if case.is_large() {
        *time_of_large += start.elapsed();
    }
    Corpus::Keep
}

fuzz_target!(|input: &[u8]| -> Corpus { run(input) });
