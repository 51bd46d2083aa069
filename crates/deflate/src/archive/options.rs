//! The settings of the archive's readers.

/// The settings of a reader. The default is one thread and no limit.
///
/// An index is always made on one thread.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub struct DecodeOptions {
    pub(super) threads: usize,
    pub(super) max_output: u64,
    pub(super) require_bgzf_end: bool,
}

impl DecodeOptions {
    /// Sets the most threads to use for BGZF, or with an index; 0 means one for each core.
    pub fn threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// Fails with [`LimitExceeded`](crate::ErrorKind::LimitExceeded) rather than give more than
    /// `max_output` bytes.
    pub fn max_output(self, max_output: u64) -> Self {
        Self { max_output, ..self }
    }

    /// Whether BGZF that lacks its empty last member counts as cut, which it does by default. As
    /// gzip it is sound, and some programs write parts of a file that way.
    pub fn require_bgzf_end(self, require_bgzf_end: bool) -> Self {
        Self { require_bgzf_end, ..self }
    }
}

impl Default for DecodeOptions {
    fn default() -> Self {
        Self { threads: 1, max_output: u64::MAX, require_bgzf_end: true }
    }
}
