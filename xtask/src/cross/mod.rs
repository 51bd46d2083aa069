//! `cargo xtask cross`: the checks for other processors and systems, under qemu, Wine and Node.

pub mod target;

use std::process::Command;

use anyhow::Result;
use clap::Args;

use self::target::*;
use crate::steps::{self, Step};
use crate::workspace::{NO_STD_CRATES, library_crates, root, run, selecting};

const ROUND_TRIP: &str = "run --package bitpress-formats --example round_trip";

/// The commands' tests that cannot pass under qemu.
const UPSET_BY_QEMU: &[&str] = &[
    // It needs more address space than these allow.
    "memory::many_threads_make_do_with_a_small_address_space",
    "memory::at_any_limit_the_work_is_done_or_memory_is_named_as_the_cause",
    // It has a thread of its own, which this would count.
    "memory::the_flags_and_the_variable_bound_the_threads",
];

const CHECKS: &[Step] = &[
    ("aarch64-golden", || run(&mut AARCH64.cargo("test --package xtask --test fixtures")?)),
    ("wine-round-trip", || run(&mut WINDOWS.cargo(ROUND_TRIP)?)),
    ("aarch64", || test_libraries(AARCH64)),
    ("i686", || test_libraries(I686)),
    ("s390x", || test_libraries(S390X)),
    ("i686-large", || run(libraries(I686)?.args(["--test", "bzip2", "--", "--ignored"]))),
    ("aarch64-commands", test_commands_on_arm),
    ("wine-commands", || {
        let mut cargo = WINDOWS.cargo("test --package bitpress --test commands")?;
        run(cargo.env("INSTA_WORKSPACE_ROOT", root()))
    }),
    ("windows-python", || on_python_crate(WINDOWS, "build", "")),
    ("macos", || lint(MACOS)),
    ("msvc", || lint(MSVC)),
    ("wasm", || run(&mut WASM.cargo(ROUND_TRIP)?)),
    ("wasm-simd128", || {
        run(WASM.cargo(ROUND_TRIP)?.env(WASM.variable("RUSTFLAGS"), "-Ctarget-feature=+simd128"))
    }),
    ("cortex-m", || {
        run(CORTEX_M.cargo("build --no-default-features")?.args(selecting(NO_STD_CRATES)))
    }),
];

/// Build and test for other processors and systems
#[derive(Args)]
pub struct Cross {
    /// The checks to run [default: all]
    #[arg(value_name = "CHECK", value_parser = steps::names(CHECKS))]
    only: Vec<String>,
}

impl Cross {
    pub fn run(self) -> Result<()> {
        steps::run(CHECKS, &self.only, &[])
    }
}

/// The share that CI runs.
pub fn check() -> Result<()> {
    steps::run(&CHECKS[..2], &[], &[])
}

fn test_libraries(target: Target) -> Result<()> {
    run(libraries(target)?.arg("--tests"))
}

fn test_commands_on_arm() -> Result<()> {
    let mut cargo = libraries(AARCH64)?;
    cargo.args("--package bitpress --test commands --test threads -- --exact".split(' '));
    cargo.args(UPSET_BY_QEMU.iter().flat_map(|test| ["--skip", test]));
    run(cargo.env(AARCH64.variable("RUNNER"), root().join("xtask/src/cross/run-aarch64.sh")))
}

/// `cargo test` on the libraries, and on xtask, which has the golden files. Checks that select the
/// same packages get the same features, and so share their builds.
fn libraries(target: Target) -> Result<Command> {
    let mut cargo = target.cargo("test --no-fail-fast")?;
    cargo.args(selecting(&[library_crates(), vec!["xtask"]].concat()));
    if target.is_emulated() {
        cargo.env("BITPRESS_CASES", "0.1");
        // The dev profile does not optimise these, which an emulator makes dear.
        for package in ["bitpress", "bitpress-explain"] {
            cargo.args(["--config", &format!("profile.dev.package.{package}.opt-level=1")]);
        }
    }
    Ok(cargo)
}

fn lint(target: Target) -> Result<()> {
    let packages = "--package bitpress --package bitpress-libbz2";
    run(&mut target.cargo(&format!("clippy {packages} -- --deny warnings"))?)?;
    on_python_crate(target, "clippy", "-- --deny warnings")
}

/// The stable ABI needs no Python of the target's.
fn on_python_crate(target: Target, verb: &str, rest: &str) -> Result<()> {
    let mut cargo =
        target.cargo(&format!("{verb} --manifest-path crates/python/Cargo.toml {rest}"))?;
    run(cargo.env("PYO3_NO_PYTHON", "1").env("PYO3_BUILD_EXTENSION_MODULE", "1"))
}
