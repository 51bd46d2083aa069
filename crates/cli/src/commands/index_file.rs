//! The index that lies beside a file, or that the user names.

use std::io::{self, Seek};
use std::path::{Path, PathBuf};

use bitpress_formats::internal::archive::{Index, is_gzip, with_index};
use bitpress_formats::{Format, Options};

use super::voice::warn;
use crate::console::describe;
use crate::failure::Failure;
use crate::files::{Source, names};

pub const INDEX_SUFFIX: &str = ".bpi";
pub const RENEWAL: &str = "`bitpress index -f` makes a new one";

pub fn index_name(path: &Path) -> PathBuf {
    names::with_suffix(path, INDEX_SUFFIX)
}

/// A file that should hold an index.
pub struct Found {
    pub name: String,
    pub index: io::Result<Index>,
}

impl Found {
    /// The index of `source`: the `named` one, which must be there, or else any beside it.
    pub fn of(
        format: Format,
        source: &Source,
        named: Option<&Path>,
    ) -> Result<Option<Self>, Failure> {
        let Some(path) = named.map(Into::into).or_else(|| source.path().map(index_name)) else {
            return Ok(None);
        };
        let index = match Source::open(&path) {
            Ok(file) => Index::open(format, file),
            Err(Failure::Io { source, .. }) if named.is_none() && is_absent(&source) => {
                return Ok(None);
            }
            Err(Failure::Io { source, .. }) if named.is_none() => Err(source),
            Err(failure) => return Err(failure),
        };
        Ok(Some(Self { name: names::shown(&path), index }))
    }

    /// Has `take` use it. It only saves time, so the work goes on without one that is of no use.
    pub fn offer<T>(self, take: impl FnOnce(Index) -> io::Result<T>) -> Option<T> {
        let warn = |error: &io::Error| {
            warn(&self.name, format_args!("{}; reading without it; {RENEWAL}", describe(error)));
        };
        self.index.and_then(take).inspect_err(warn).ok()
    }
}

/// `options` with the index beside `source`, if the threads of its decoder can use one.
pub fn with_own_index(
    options: Options,
    format: Format,
    source: &mut Source,
) -> Result<Options, Failure> {
    if !is_gzip(format) || source.regular_file().is_none() {
        return Ok(options);
    }
    let Some(found) = Found::of(format, source, None)? else { return Ok(options) };
    let indexed = found.offer(|index| with_index(&options, index, &mut *source));
    source.rewind().map_err(|error| Failure::io(source.name(), "seek", error))?;
    Ok(indexed.unwrap_or(options))
}

fn is_absent(error: &io::Error) -> bool {
    matches!(error.kind(), io::ErrorKind::NotFound | io::ErrorKind::InvalidFilename)
}
