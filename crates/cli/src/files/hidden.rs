//! A file under a hidden name, which goes when it is dropped or a signal ends the process.
//!
//! Its path stays as relative as the user gave it. Those of `tempfile` are absolute, and fail for
//! a user who may work in a folder but not pass through its parents, as is common after `sudo -u`.

use std::fs::{self, File};
use std::io;
use std::os::unix::fs::OpenOptionsExt;
use std::path::{Path, PathBuf};

use super::signals;

/// The hidden name.
pub struct Hidden(PathBuf);

impl Hidden {
    /// A new file in `folder`. The umask narrows its `mode`.
    pub fn create(folder: &Path, mode: u32) -> io::Result<(File, Self)> {
        let open = |proposal: &Path| {
            let path = folder.join(proposal.file_name().unwrap_or_default());
            Ok((File::options().write(true).create_new(true).mode(mode).open(&path)?, path))
        };
        let mut unfinished = signals::unfinished();
        let mut names = tempfile::Builder::new();
        let made = names.prefix(".bitpress-").disable_cleanup(true).make_in(folder, open)?;
        let (file, path) = made.into_file();
        unfinished.push(path.clone());
        Ok((file, Self(path)))
    }

    /// Gives the file the name `path`, whatever has it now.
    pub fn replace(self, path: &Path) -> io::Result<()> {
        fs::rename(&self.0, path)
    }

    /// Gives the file the name `path`, unless that is taken.
    pub fn claim(self, path: &Path) -> io::Result<()> {
        // Unlike a rename, a link checks and takes the name in one step. FAT has none, though.
        match fs::hard_link(&self.0, path) {
            Ok(()) => Ok(()),
            Err(_) if path.symlink_metadata().is_err() => self.replace(path),
            Err(_) => Err(io::Error::from_raw_os_error(libc::EEXIST)),
        }
    }
}

impl Drop for Hidden {
    fn drop(&mut self) {
        let _ = fs::remove_file(&self.0);
        signals::unfinished().retain(|path| *path != self.0);
    }
}
