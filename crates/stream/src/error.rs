//! The one error type of every coder and format.

use alloc::borrow::Cow;
use alloc::format;
use core::fmt;

/// The sort of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The coded data ends too early.
    UnexpectedEof,
    /// The coded data is damaged, or is not of this format.
    InvalidData,
    /// The output would pass the limit that the caller set, or does not fit in memory.
    LimitExceeded,
    /// The caller asked for something impossible: a wrong option, or a symbol that has no code.
    InvalidInput,
}

/// A failure, with its reason and its place in the input.
///
/// The I/O adapters wrap it in an `io::Error` of the matching kind, from which `downcast` gets
/// it back.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{reason}{}", Place(*.byte_offset))]
pub struct Error {
    kind: ErrorKind,
    reason: Cow<'static, str>,
    byte_offset: Option<u64>,
}

impl Error {
    /// An error with no place yet. The reason is a lower-case phrase without a full stop.
    #[cold]
    pub fn new(kind: ErrorKind, reason: impl Into<Cow<'static, str>>) -> Self {
        Self { kind, reason: reason.into(), byte_offset: None }
    }

    /// Short for an error of the kind [`ErrorKind::InvalidData`].
    #[cold]
    pub fn invalid_data(reason: impl Into<Cow<'static, str>>) -> Self {
        Self::new(ErrorKind::InvalidData, reason)
    }

    /// The error of a decoder whose output would be longer than `max_output` bytes.
    #[cold]
    pub fn limit_exceeded(max_output: u64) -> Self {
        let reason = format!("the output is longer than the limit of {max_output} bytes");
        Self::new(ErrorKind::LimitExceeded, reason)
    }

    /// The error of a decoder that is refused the memory for its output.
    #[doc(hidden)]
    #[cold]
    pub fn out_of_memory() -> Self {
        Self::new(ErrorKind::LimitExceeded, "the output does not fit in memory")
    }

    /// The same error, placed at `byte_offset` in the input.
    #[must_use]
    pub fn at(self, byte_offset: u64) -> Self {
        Self { byte_offset: Some(byte_offset), ..self }
    }

    /// What sort of failure it is.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// What went wrong, without the place.
    pub fn reason(&self) -> &str {
        &self.reason
    }

    /// Where in the input it went wrong, if the failure has a place.
    pub fn byte_offset(&self) -> Option<u64> {
        self.byte_offset
    }
}

struct Place(Option<u64>);

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.map_or(Ok(()), |byte_offset| write!(f, " (at byte {byte_offset})"))
    }
}

#[cfg(feature = "std")]
impl From<Error> for std::io::Error {
    fn from(error: Error) -> Self {
        use std::io::ErrorKind as Io;
        let kind = match error.kind {
            ErrorKind::UnexpectedEof => Io::UnexpectedEof,
            ErrorKind::InvalidData => Io::InvalidData,
            ErrorKind::LimitExceeded => Io::FileTooLarge,
            ErrorKind::InvalidInput => Io::InvalidInput,
        };
        Self::new(kind, error)
    }
}
