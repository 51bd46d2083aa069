//! `cargo xtask ci`: every check that a change must pass.

use anyhow::Result;
use clap::Args;

use crate::api::Api;
use crate::steps::{self, Step};
use crate::workspace::{NO_STD_CRATES, cargo, run, selecting};

/// The crates with vector kernels, and xtask for its golden files, which no CPU may change.
const KERNEL_CRATES: &[&str] = &[
    "bitpress-cpu",
    "bitpress-entropy",
    "bitpress-dictionary",
    "bitpress-transform",
    "bitpress-bzip2",
    "bitpress-deflate",
    "xtask",
];

const STEPS: &[Step] = &[
    ("fmt", || run(&mut cargo("fmt --all --check"))),
    ("test", || run(&mut cargo("test --workspace"))),
    ("scalar", || test_at("scalar")),
    ("128-bit", || test_at("sse4")),
    ("fuzz", || run(&mut cargo("run --package bitpress-fuzz -- --seconds 0"))),
    ("clippy", || {
        run(&mut cargo("clippy --workspace --all-targets --all-features -- --deny warnings"))
    }),
    // Without the tests, whose dependencies switch on features that the source may forget to.
    ("check", || run(&mut cargo("check --workspace"))),
    ("api", || Api { check: true }.run()),
    ("no-std", || run(cargo("build --no-default-features").args(selecting(NO_STD_CRATES)))),
    ("doc-no-std", || {
        let mut doc = cargo("doc --no-deps --no-default-features");
        run(doc.args(selecting(NO_STD_CRATES)).env("RUSTDOCFLAGS", "--deny warnings"))
    }),
    ("doc", || run(cargo("doc --workspace --no-deps").env("RUSTDOCFLAGS", "--deny warnings"))),
    ("libbz2", crate::libbz2::check),
    ("cross", crate::cross::check),
    ("python", crate::python::check),
];

/// Run the tests, the lints and the other checks
#[derive(Args)]
pub struct Ci {
    /// The steps to run [default: all]
    #[arg(value_name = "STEP", value_parser = steps::names(STEPS))]
    only: Vec<String>,
    /// Leave out a step
    #[arg(long, value_name = "STEP", value_parser = steps::names(STEPS))]
    skip: Vec<String>,
}

impl Ci {
    pub fn run(self) -> Result<()> {
        steps::run(STEPS, &self.only, &self.skip)
    }
}

fn test_at(level: &str) -> Result<()> {
    run(cargo("test --tests").args(selecting(KERNEL_CRATES)).env("BITPRESS_SIMD", level))
}
