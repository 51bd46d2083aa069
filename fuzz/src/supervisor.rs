//! Running a target in a process of its own.
//!
//! The worker announces each case. So however it ends, by a panic, a crash, a refused allocation
//! or a hang, the last announcement says how to replay it.

use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;
use std::{env, thread};

use anyhow::{Context, Result, bail};

use crate::Settings;
use crate::targets::Target;

/// A case that takes longer has hung.
const PATIENCE_SECONDS: u32 = 60;
const VALGRIND_SLOWDOWN: u32 = 30;

/// Prints the target's summary, or fails with the way to replay the case that went wrong.
pub fn watch(target: &Target, seed: u64, settings: &Settings) -> Result<()> {
    let mut command = worker(target, seed, settings)?;
    let mut child = command.spawn().with_context(|| format!("cannot start {command:?}"))?;
    let lines = BufReader::new(child.stdout.take().context("the worker has no pipe")?).lines();
    let (sender, receiver) = mpsc::channel();
    thread::spawn(move || lines.map_while(Result::ok).try_for_each(|line| sender.send(line)));

    // Counting waits, and not reading a clock, forgives a machine that was suspended.
    let patience = PATIENCE_SECONDS * if settings.valgrind { VALGRIND_SLOWDOWN } else { 1 };
    let (mut last_line, mut waits) = (seed.to_string(), 0);
    while waits < patience {
        match receiver.recv_timeout(Duration::from_secs(1)) {
            Ok(line) => (last_line, waits) = (line, 0),
            Err(RecvTimeoutError::Timeout) => waits += 1,
            Err(RecvTimeoutError::Disconnected) => break,
        }
    }
    let fault = if waits == patience {
        child.kill()?;
        child.wait()?;
        format!("a case ran for over {patience} seconds")
    } else {
        let status = child.wait()?;
        if status.success() {
            println!("{:<16}{last_line}", target.name);
            return Ok(());
        }
        format!("a case failed ({status})")
    };
    let level = env::var("BITPRESS_SIMD").map(|level| format!("BITPRESS_SIMD={level} "));
    let (level, name) = (level.unwrap_or_default(), target.name);
    let valgrind = if settings.valgrind { " --valgrind" } else { "" };
    bail!(
        "{fault}. To replay it:\n  \
         {level}cargo xtask fuzz {name} --seed {last_line} --runs 1{valgrind} --save target/failed"
    )
}

fn worker(target: &Target, seed: u64, settings: &Settings) -> Result<Command> {
    let program = env::current_exe()?;
    let mut command = Command::new(&program);
    if settings.valgrind {
        command = Command::new("valgrind");
        command.args(["--quiet", "--error-exitcode=1", "--exit-on-first-error=yes"]).arg(program);
    }
    command.args(["--worker", target.name, &format!("--seed={seed}")]).stdout(Stdio::piped());
    command.arg(match settings.runs {
        Some(runs) => format!("--runs={runs}"),
        None => format!("--seconds={}", settings.seconds),
    });
    if let Some(path) = &settings.save {
        command.arg("--save").arg(path);
    }
    Ok(command)
}
