//! Cases from a seed. They are CI's check, and the corpus that libFuzzer starts from.

use std::path::{Path, PathBuf};
use std::sync::mpsc;
use std::time::Duration;
use std::{fs, thread};

use anyhow::Result;
use bitpress_samples::{Rng, mix, noise};

use crate::case::{self, Case, Mode};
use crate::record;
use crate::targets::{PATIENCE_SECONDS, Target};

/// Enough for all but the bulk of most cases.
const CHOICES_LEN: usize = 200;
/// libFuzzer runs its whole corpus before it mutates any, which must not take all its time.
const KEPT_RUNS: u64 = 30;
const MAX_KEPT_LEN: usize = 4096;

/// Runs `runs` cases of each kind in each mode. Gives the file of the first that fails.
pub fn run(
    target: &'static Target,
    seed: u64,
    runs: u64,
    folder: &Path,
) -> Result<Option<PathBuf>> {
    // A case is written before it runs, so that even a crash leaves it behind.
    let (file, mut rng, mut count) = (folder.join("seeded-case"), Rng::with_seed(seed), 0);
    for index in 0..runs * target.kinds.len() as u64 {
        let choices = noise(CHOICES_LEN, rng.u64(..));
        let text = mix(if rng.bool() { rng.usize(..300) } else { 0 }, rng.u64(..));
        for mode in [Mode::Large, Mode::Small, Mode::Direct] {
            let data = match (mode, record::CODED.lock().unwrap().take()) {
                (Mode::Large, _) => Vec::new(),
                (Mode::Small, _) => text.clone(),
                (Mode::Direct, Some(coded)) => coded,
                (Mode::Direct, None) => continue,
            };
            let input = case::input(mode, &choices, &data);
            fs::write(&file, &input)?;
            if !passes(target, Case::new(&input)) {
                return Ok(Some(file));
            }
            if index < KEPT_RUNS * target.kinds.len() as u64 && input.len() <= MAX_KEPT_LEN {
                fs::write(folder.join(format!("corpus/seeded-{count}")), input)?;
            }
            count += 1;
        }
    }
    if count > 0 {
        fs::remove_file(file)?;
    }
    eprint!("{count:>5} seeded cases");
    Ok(None)
}

fn passes(target: &'static Target, mut case: Case) -> bool {
    let (sender, receiver) = mpsc::channel();
    thread::spawn(move || {
        target.run(&mut case);
        sender.send(())
    });
    // Counting waits, and not reading a clock, forgives a machine that was suspended.
    for _ in 0..PATIENCE_SECONDS {
        match receiver.recv_timeout(Duration::from_secs(1)) {
            Err(mpsc::RecvTimeoutError::Timeout) => {}
            end => return end.is_ok(),
        }
    }
    eprint!("a case ran for over {PATIENCE_SECONDS} seconds");
    false
}
