//! The step `python` of `cargo xtask ci`: the package in crates/python, installed as a user would.
//!
//! It needs `python3` (3.11 or later, or whatever `PYTHON` names) with `venv`, and a package index.

use std::env;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::Result;

use crate::workspace::{cargo, command, root, run, target_dir};

pub fn check() -> Result<()> {
    let target = target_dir()?;
    let environment = target.join("python-ci");
    let in_package = |mut command: Command| {
        command.current_dir(root().join("crates/python"));
        command.env("CARGO_TARGET_DIR", &target).env("PYO3_PYTHON", python_in(&environment));
        run(&mut command)
    };
    let module = |line: &str| in_package(command(python_in(&environment), &format!("-m {line}")));

    let system_python = env::var_os("PYTHON").unwrap_or("python3".into());
    run(command(system_python, "-m venv --clear").arg(&environment))?;
    module("pip install --quiet --disable-pip-version-check --requirement requirements-ci.txt")?;

    // A failed check does not stop the others. mypy runs before the package is installed, so
    // that it sees the source and the stubs alone.
    let mut results = vec![
        in_package(cargo("fmt --check")),
        in_package(cargo("clippy -- --deny warnings")),
        module("ruff format --check"),
        module("ruff check"),
        module("mypy"),
    ];
    module("pip install --disable-pip-version-check .[dask]")?;
    results.push(module("mypy.stubtest --mypy-config-file pyproject.toml bitpress._native"));
    results.push(module("pytest -ra"));
    results.into_iter().collect()
}

fn python_in(environment: &Path) -> PathBuf {
    environment.join("bin/python")
}
