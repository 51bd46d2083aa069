//! `cargo xtask fixtures`. The cases, and the work, are in the test `xtask/tests/fixtures`.

use anyhow::Result;
use clap::Args;

use crate::workspace::{cargo, run};

/// Write the golden files in fixtures/ again
#[derive(Args)]
pub struct Fixtures {
    /// Write nothing, and fail if a file differs
    #[arg(long)]
    check: bool,
}

impl Fixtures {
    pub fn run(self) -> Result<()> {
        let mode = if self.check { "check" } else { "write" };
        let mut test = cargo("test --quiet --package xtask --test fixtures -- --nocapture");
        run(test.env("BITPRESS_FIXTURES", mode))
    }
}
