//! An output, unbuffered. A new file is written under a hidden name in its folder, and takes its
//! own name only when it is committed; a sink that is dropped first leaves nothing.

use std::fs::{self, File, FileTimes, Metadata, Permissions};
use std::io::{self, IsTerminal, Write};
use std::os::fd::AsFd;
use std::os::unix::fs::{FileTypeExt, MetadataExt, PermissionsExt, fchown};
use std::path::{Path, PathBuf};

use super::hidden::Hidden;
use super::pump::PIPE_LEN;
use super::{names, os};
use crate::failure::Failure;

/// What becomes of a file that already has the output's name.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Existing {
    Keep,
    /// It stays until the new one is whole.
    Replace,
}

/// How far a committed file must have come.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Durability {
    /// To the system's cache, which is enough while the input remains.
    Cached,
    /// To the disk, name and all, since it is about to be the only copy.
    OnDisk,
}

/// An open output.
pub struct Sink {
    name: String,
    /// None if the bytes are discarded.
    file: Option<File>,
    draft: Option<Draft>,
}

/// A file that does not have its name yet.
struct Draft {
    hidden: Hidden,
    path: PathBuf,
    existing: Existing,
    model: Option<Metadata>,
}

impl Sink {
    pub fn discard() -> Self {
        Self { name: String::new(), file: None, draft: None }
    }

    pub fn stdout() -> Result<Self, Failure> {
        // The standard library's handle would search all that we write for line ends.
        Self::direct("(stdout)".into(), io::stdout().as_fd().try_clone_to_owned().map(File::from))
    }

    /// A device or named pipe, which is written in place.
    pub fn device(path: &Path) -> Result<Self, Failure> {
        Self::direct(names::shown(path), File::options().write(true).open(path))
    }

    fn direct(name: String, file: io::Result<File>) -> Result<Self, Failure> {
        let file = file.map_err(|error| Failure::io(&name, "open", error))?;
        if file.metadata().is_ok_and(|metadata| metadata.file_type().is_fifo()) {
            os::widen_pipe(&file, PIPE_LEN);
        }
        Ok(Self { name, file: Some(file), draft: None })
    }

    /// A new file, which will have the owner, mode and times of `model`.
    pub fn create(
        path: &Path,
        existing: Existing,
        model: Option<&Metadata>,
    ) -> Result<Self, Failure> {
        let name = names::shown(path);
        let failure = |error| Failure::io(&name, "create", error);
        check_name(path, existing).map_err(failure)?;

        // A copy of a private file must never be open to others.
        let mode = if model.is_some() { 0o600 } else { 0o666 };
        let (file, hidden) = Hidden::create(folder_of(path), mode).map_err(failure)?;
        let draft = Draft { hidden, path: path.into(), existing, model: model.cloned() };
        Ok(Self { name, file: Some(file), draft: Some(draft) })
    }

    /// Whether it is a new file, and not a stream or a device.
    pub fn is_new_file(&self) -> bool {
        self.draft.is_some()
    }

    pub fn is_terminal(&self) -> bool {
        self.file.as_ref().is_some_and(File::is_terminal)
    }

    pub fn metadata(&self) -> Option<Metadata> {
        self.file.as_ref()?.metadata().ok()
    }

    /// Writes all of `bytes`.
    pub fn put(&mut self, bytes: &[u8]) -> Result<(), Failure> {
        let result = self.file.as_mut().map_or(Ok(()), |file| file.write_all(bytes));
        result.map_err(|error| Failure::io(&self.name, "write", error))
    }

    /// Declares the output whole, and gives a new file its name.
    pub fn commit(self, durability: Durability) -> Result<(), Failure> {
        let (Some(file), Some(draft)) = (self.file, self.draft) else { return Ok(()) };
        let failure = |action, error| Failure::io(&self.name, action, error);
        if let Some(model) = &draft.model {
            imitate(&file, model);
        }
        if durability == Durability::OnDisk {
            sync(&file).map_err(|error| failure("write", error))?;
        }
        let renamed = match draft.existing {
            Existing::Keep => draft.hidden.claim(&draft.path),
            Existing::Replace => draft.hidden.replace(&draft.path),
        };
        renamed.map_err(|error| failure("create", error))?;
        // A folder that we may write but not read cannot be opened to be synced.
        if durability == Durability::OnDisk
            && let Ok(folder) = File::open(folder_of(&draft.path))
        {
            sync(&folder).map_err(|error| failure("write", error))?;
        }
        Ok(())
    }
}

/// Finds out now, and not after all the work, whether a file can be given this name.
fn check_name(path: &Path, existing: Existing) -> io::Result<()> {
    let is_file_name = !path.as_os_str().is_empty() && !names::has_suffix(path, "/");
    match fs::symlink_metadata(path) {
        Ok(_) if existing == Existing::Keep => Err(io::Error::from_raw_os_error(libc::EEXIST)),
        Ok(old) if old.is_dir() => Err(io::Error::from_raw_os_error(libc::EISDIR)),
        Ok(_) => Ok(()),
        Err(error) if error.kind() == io::ErrorKind::NotFound && is_file_name => Ok(()),
        Err(error) => Err(error),
    }
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Gives `file` the owner, mode and times of `model`, as far as we and the file system may.
fn imitate(file: &File, model: &Metadata) {
    if fchown(file, Some(model.uid()), Some(model.gid())).is_err() {
        let _ = fchown(file, None, Some(model.gid()));
    }
    // Never set-user-ID or set-group-ID: the owner may have changed.
    let _ = file.set_permissions(Permissions::from_mode(model.mode() & 0o1777));
    if let (Ok(accessed), Ok(modified)) = (model.accessed(), model.modified()) {
        let _ = file.set_times(FileTimes::new().set_accessed(accessed).set_modified(modified));
    }
}

/// Waits for the disk, on the file systems that offer it.
fn sync(file: &File) -> io::Result<()> {
    file.sync_all().or_else(|error| match error.kind() {
        io::ErrorKind::InvalidInput | io::ErrorKind::Unsupported => Ok(()),
        _ => Err(error),
    })
}
