//! The fuzzer: `cargo xtask fuzz`.
//!
//! A target reads some bytes as a [`case`], and panics if our code gets it wrong. `cargo fuzz`
//! builds this program around libFuzzer, which mutates the bytes and keeps those that reach new
//! code. An ordinary build is the [`command`], which runs seeded cases and then the other.
#![allow(unexpected_cfgs, reason = "`cargo fuzz` sets `fuzzing`")]
#![cfg_attr(fuzzing, no_main, allow(dead_code))]

#[cfg(not(fuzzing))]
mod command;
#[cfg(fuzzing)]
mod guided;

mod case;
mod choose;
mod damage;
mod drive;
mod memory;
mod plain;
mod record;
mod source;
mod targets;

#[cfg(not(fuzzing))]
fn main() -> std::process::ExitCode {
    command::run()
}
