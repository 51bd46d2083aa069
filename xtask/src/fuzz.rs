//! `cargo xtask fuzz`. The targets, the flags and the work are in the package `bitpress-fuzz`.

use std::ffi::OsString;

use anyhow::Result;
use clap::Args;

use crate::workspace::{cargo, run};

/// Feed random, damaged and forged input to the decoders, parsers and encoders
#[derive(Args)]
#[command(disable_help_flag = true)]
pub struct Fuzz {
    #[arg(allow_hyphen_values = true, trailing_var_arg = true)]
    arguments: Vec<OsString>,
}

impl Fuzz {
    /// The dev profile is the one to fuzz: it is optimised, and has assertions and overflow checks.
    pub fn run(self) -> Result<()> {
        run(cargo("run --quiet --package bitpress-fuzz --").args(self.arguments))
    }
}
