//! Why work stopped, how the user is told, and the exit status that follows.

use std::fmt::Display;
use std::io::{self, Write};

use bitpress_stream::{Error, ErrorKind};

use crate::files::signals;

/// The exit status for a wrong command line, failed I/O, or a limit that the user set.
pub const EXIT_TROUBLE: u8 = 1;
/// The exit status for damaged or unrecognised data.
pub const EXIT_BAD_DATA: u8 = 2;

/// What stopped a command, or its work on one file.
#[derive(Debug, thiserror::Error)]
pub enum Failure {
    /// The request cannot be met as it stands.
    #[error("{0}")]
    Usage(String),
    /// The system refused `action`, a verb, on the file `name`.
    #[error("{name}: cannot {action}: {}", describe(.source))]
    Io { name: String, action: &'static str, source: io::Error },
    /// A codec refused the contents of the file `name`.
    #[error("{name}: {source}")]
    Data { name: String, source: Error },
    /// Failures that the user has been told of, and the worst of their exit statuses.
    #[error("failed with status {0}")]
    Reported(u8),
}

impl Failure {
    pub fn usage(message: impl Display) -> Self {
        Self::Usage(message.to_string())
    }

    /// The failure of `action` on a file. A codec's error that an I/O adapter wrapped is unwrapped.
    pub fn io(name: &str, action: &'static str, source: io::Error) -> Self {
        match source.downcast::<Error>() {
            Ok(source) => Self::data(name, source),
            Err(source) => Self::Io { name: name.into(), action, source },
        }
    }

    pub fn data(name: &str, source: Error) -> Self {
        Self::Data { name: name.into(), source }
    }

    pub fn exit_status(&self) -> u8 {
        match self {
            Self::Usage(_) | Self::Io { .. } => EXIT_TROUBLE,
            Self::Data { source, .. } => match source.kind() {
                ErrorKind::LimitExceeded | ErrorKind::InvalidInput => EXIT_TROUBLE,
                _ => EXIT_BAD_DATA,
            },
            Self::Reported(status) => *status,
        }
    }

    /// Tells the user, and returns the exit status. A closed pipe ends the process in silence.
    pub fn report(&self, program: &str) -> u8 {
        match self {
            Self::Io { source, .. } if source.kind() == io::ErrorKind::BrokenPipe => {
                signals::die_of(libc::SIGPIPE)
            }
            Self::Reported(_) => {}
            _ => say(format_args!("{program}: {self}\n")),
        }
        self.exit_status()
    }
}

/// Writes to standard error in one piece, so that the lines of parallel jobs do not mingle.
/// Unlike `eprint!`, it does not panic when nobody listens.
pub fn say(text: impl Display) {
    let _ = io::stderr().write_all(text.to_string().as_bytes());
}

/// The system's words for `error`, without the number that Rust appends.
pub fn describe(error: &io::Error) -> String {
    let mut text = error.to_string();
    text.truncate(text.find(" (os error ").unwrap_or(text.len()));
    text
}
