//! Running one target under `cargo fuzz`, and reading libFuzzer's log.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::OnceLock;

use anyhow::{Context, Result, ensure};

use crate::targets::PATIENCE_SECONDS;

/// The slowest cases take some seconds, and this many times longer once they are instrumented.
const SLOWDOWN: u32 = 5;

/// Prints how far libFuzzer got. Gives the file of the case that failed, if one did.
pub fn run(name: &str, seconds: u64, sanitizer: &str, folder: &Path) -> Result<Option<PathBuf>> {
    let cargo_fuzz = |action| {
        let mut command = Command::new("cargo");
        command.args(["+nightly", "fuzz", action, "--sanitizer", sanitizer, "bitpress-fuzz"]);
        command.current_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join(".."));
        command
    };
    static IS_BUILT: OnceLock<bool> = OnceLock::new();
    ensure!(
        *IS_BUILT.get_or_init(|| cargo_fuzz("build").status().is_ok_and(|it| it.success())),
        "; `cargo +nightly fuzz build` fails. It needs `rustup toolchain install nightly`, \
         `cargo install cargo-fuzz` and a C++ compiler; `--seconds 0` needs none of them"
    );

    let log_path = folder.join("log");
    let status = cargo_fuzz("run")
        .arg(folder.join("corpus"))
        .args(["--", "-max_len=8192", "-entropic_scale_per_exec_time=1", "-print_final_stats=1"])
        .arg(format!("-max_total_time={seconds}"))
        .arg(format!("-timeout={}", SLOWDOWN * PATIENCE_SECONDS))
        .arg(format!("-artifact_prefix={}/", folder.display()))
        .env("FUZZ_TARGET", name)
        .stderr(File::create(&log_path)?)
        .status()?;
    let log = String::from_utf8_lossy(&fs::read(&log_path)?).into_owned();
    let last_after = |label| log.rsplit_once(label)?.1.split_whitespace().next();
    if status.success() {
        let start = log.split_once("INITED cov: ").and_then(|it| it.1.split(' ').next());
        let [runs, start, end] = [last_after("executed_units: "), start, last_after(" cov: ")]
            .map(|figure| figure.unwrap_or("?"));
        eprint!(", then {runs:>7} guided ones: from {start} to {end} edges");
        return Ok(None);
    }
    let report = log.rsplit_once(" cov: ").and_then(|it| it.1.split_once('\n'));
    eprintln!("\n{}", report.map_or(&*log, |it| it.1));
    let file = log.rsplit_once("Test unit written to ").and_then(|it| it.1.lines().next());
    Ok(Some(file.context("libFuzzer failed, and has not written a case")?.into()))
}
