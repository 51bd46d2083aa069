//! The flags of `cargo xtask fuzz`, and its steps.

mod campaign;
mod seeded;

use std::path::PathBuf;
use std::process::ExitCode;
use std::{env, fs};

use anyhow::{Context, Result, bail};
use clap::Parser;
use clap::builder::{PossibleValue, PossibleValuesParser};

use crate::case::Case;
use crate::targets::{TARGETS, Target};
use crate::{memory, record};

/// Feed random, damaged and forged input to the decoders, parsers and encoders
#[derive(Parser)]
#[command(bin_name = "cargo xtask fuzz")]
struct Settings {
    /// What to fuzz [default: all]
    #[arg(value_name = "TARGET", value_parser = target_names())]
    targets: Vec<String>,
    /// How long libFuzzer runs each target, after the seeded cases. With 0, stable Rust is enough
    #[arg(long, value_name = "N", default_value_t = 10)]
    seconds: u64,
    /// What `cargo fuzz` builds with
    #[arg(long, value_name = "NAME", default_value = "address")]
    sanitizer: String,
    /// How many seeded cases to run of each kind and size
    #[arg(long, value_name = "N", default_value_t = 100)]
    runs: u64,
    /// Chooses the seeded cases
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u64,
    /// Where each target has its corpus, its log and its findings [default: target/fuzz]
    #[arg(long, value_name = "DIR")]
    folder: Option<PathBuf>,
    /// Run only the case in FILE, describe each input, and leave the last in FILE.input
    #[arg(long, value_name = "FILE", requires = "targets")]
    replay: Option<PathBuf>,
}

fn target_names() -> PossibleValuesParser {
    TARGETS.iter().map(|target| PossibleValue::new(target.name).help(target.about)).into()
}

pub fn run() -> ExitCode {
    let settings = Settings::parse();
    let is_chosen = |target: &&Target| {
        settings.targets.is_empty() || settings.targets.iter().any(|name| name == target.name)
    };
    let mut status = ExitCode::SUCCESS;
    for target in TARGETS.iter().filter(is_chosen) {
        eprint!("{:<16}", target.name);
        if let Err(error) = fuzz(target, &settings) {
            eprintln!("{error:#}");
            status = ExitCode::FAILURE;
        }
    }
    status
}

fn fuzz(target: &'static Target, settings: &Settings) -> Result<()> {
    memory::allow(target.max_mib);
    if let Some(file) = &settings.replay {
        let input = fs::read(file).with_context(|| format!("cannot read {}", file.display()))?;
        record::SAVE_PATH.get_or_init(|| file.with_extension("input"));
        target.run(&mut Case::new(&input));
        eprintln!("the case passes");
        return Ok(());
    }
    let folder = match &settings.folder {
        Some(folder) => std::path::absolute(folder)?,
        None => env::current_exe()?.ancestors().nth(2).context("no target folder")?.join("fuzz"),
    };
    let (name, folder) = (target.name, folder.join(target.name));
    fs::create_dir_all(folder.join("corpus"))?;
    let mut finding = seeded::run(target, settings.seed, settings.runs, &folder)?;
    if finding.is_none() && settings.seconds > 0 {
        finding = campaign::run(name, settings.seconds, &settings.sanitizer, &folder)?;
    }
    eprintln!();
    let Some(file) = finding else { return Ok(()) };
    let level = env::var("BITPRESS_SIMD").map(|level| format!("BITPRESS_SIMD={level} "));
    let (level, file) = (level.unwrap_or_default(), file.display());
    bail!(
        "A case of {name} fails. To replay it on stable Rust, or under the sanitizer:\n  \
         {level}cargo xtask fuzz {name} --replay {file}\n  \
         {level}FUZZ_TARGET={name} cargo +nightly fuzz run bitpress-fuzz {file}"
    )
}
