//! Writes the man pages and shell completions of both commands into a folder:
//! `cargo run --package bitpress --example manuals -- FOLDER`.

use std::path::PathBuf;
use std::{env, fs, io};

use clap_complete::Shell;

fn main() -> io::Result<()> {
    let folder = env::args_os().nth(1).ok_or_else(|| io::Error::other("name a folder"))?;
    let [pages, completions] =
        ["man/man1", "completions"].map(|name| PathBuf::from(&folder).join(name));
    fs::create_dir_all(&pages)?;
    fs::create_dir_all(&completions)?;
    for mut command in [bitpress::bitpress_command(), bitpress::bzpress_command()] {
        clap_mangen::generate_to(command.clone(), &pages)?;
        let name = command.get_name().to_owned();
        for shell in [Shell::Bash, Shell::Zsh, Shell::Fish] {
            clap_complete::generate_to(shell, &mut command, &name, &completions)?;
        }
    }
    Ok(())
}
