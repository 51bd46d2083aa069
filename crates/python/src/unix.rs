//! Files that are read without regard to their descriptor's position.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::os::fd::FromRawFd;
use std::os::unix::fs::FileExt;

/// A handle of our own for the file that Python has open as `descriptor`, if the system gives one.
#[allow(unsafe_code)]
pub fn duplicate(descriptor: u32) -> Option<File> {
    // SAFETY: the request takes plain integers, and nothing else has the descriptor that it gives.
    unsafe {
        let own = libc::fcntl(descriptor.try_into().ok()?, libc::F_DUPFD_CLOEXEC, 0);
        (own >= 0).then(|| File::from_raw_fd(own))
    }
}

/// A file with a position of its own, since a forked child shares that of the descriptor.
pub struct Unshared {
    file: File,
    position: u64,
}

impl Unshared {
    pub fn new(file: File) -> Self {
        Self { file, position: 0 }
    }
}

impl Read for Unshared {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.file.read_at(buffer, self.position).inspect(|&len| self.position += len as u64)
    }
}

impl Seek for Unshared {
    fn seek(&mut self, target: SeekFrom) -> io::Result<u64> {
        self.position = match target {
            SeekFrom::Start(position) => position,
            SeekFrom::Current(step) => self.position.saturating_add_signed(step),
            SeekFrom::End(step) => self.file.metadata()?.len().saturating_add_signed(step),
        };
        Ok(self.position)
    }
}
