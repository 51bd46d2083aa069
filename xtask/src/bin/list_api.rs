//! Prints the public API that a JSON file of rustdoc describes, for `cargo xtask api`.

use std::collections::HashSet;
use std::env;

use anyhow::{Context, Result};
use public_api::Builder;

/// Marker traits that we do not promise, and whose set changes with the toolchain.
const UNPROMISED: [&str; 4] = ["Freeze", "Unpin", "UnwindSafe", "StructuralPartialEq"];

const UNREADABLE: &str = "cannot read rustdoc's JSON. Its format changes with the toolchain: if \
    this one is newer than the `public-api` crate, raise that crate's version in the root \
    Cargo.toml, or use Rust 1.95. `cargo xtask ci --skip api` runs the other checks";

fn main() -> Result<()> {
    let json = env::args_os().nth(1).context("name a JSON file")?;
    let api = Builder::from_rustdoc_json(json).omit_blanket_impls(true).build();
    let api = api.context(UNREADABLE)?;

    // A trait settles the methods of its implementations, so those would only be noise.
    let is_trait_impl = |line: &str| line.starts_with("impl") && line.contains(" for ");
    let trait_impls = api.items().filter(|item| is_trait_impl(&item.to_string()));
    let trait_impls: HashSet<_> = trait_impls.map(|item| Some(item.id())).collect();
    for item in api.items() {
        let line = item.to_string();
        let is_settled = line.starts_with("pub fn") && trait_impls.contains(&item.parent_id());
        if !is_settled && !UNPROMISED.iter().any(|name| line.contains(&format!("{name} for "))) {
            println!("{line}");
        }
    }
    Ok(())
}
