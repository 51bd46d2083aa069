//! What the table knows of one format.

use std::fmt;
use std::hash::{Hash, Hasher};

use bitpress_stream::{Codec, Error};

use crate::options::Options;
use crate::setting::Setting;

/// A suffix of compressed files, and what takes its place once they are decompressed.
pub type Suffix = (&'static str, &'static str);

/// Makes an encoder or a decoder.
pub type MakeCodec = fn(&Options) -> Result<Box<dyn Codec + Send>, Error>;

/// A compressed format, such as bzip2 or gzip. It is shown as its name.
#[derive(Clone, Copy)]
pub struct Format(pub(crate) &'static Row);

/// A row of the table.
#[derive(Debug)]
pub struct Row {
    /// In lower case.
    pub name: &'static str,
    /// Other names that people have for it.
    pub aliases: &'static [&'static str],
    /// A few words for the help.
    pub about: &'static str,
    /// The first is the one that new files get.
    pub suffixes: &'static [Suffix],
    pub(crate) signature: Signature,
    /// Whether two files joined end to end decode as one.
    pub concatenates: bool,
    /// Whether zeros after the last stream are usual, and need no warning.
    pub(crate) allows_padding: bool,
    /// A setting that chooses this format for writing, if none is named.
    pub(crate) implied_by: Option<&'static Setting>,
    /// What `encoder` reads, beside the threads. All others are refused.
    pub encode_settings: &'static [Setting],
    /// What `decoder` reads, beside the threads and the output limit.
    pub decode_settings: &'static [Setting],
    pub(crate) encoder: MakeCodec,
    pub(crate) decoder: MakeCodec,
}

/// How the files of a format start.
#[derive(Debug)]
pub enum Signature {
    /// With anything, so only the suffix tells.
    None,
    /// With one of these. If formats share a magic number, the first in the table reads the file.
    Magic(&'static [&'static [u8]]),
    /// With two bytes that pass a test, as other data may by chance. The suffix of a format that
    /// has no signature counts for more, unless it is `overrules`.
    Likely { test: fn([u8; 2]) -> bool, overrules: &'static str },
}

impl Signature {
    pub fn magics(&self) -> &'static [&'static [u8]] {
        if let Self::Magic(magics) = self { magics } else { &[] }
    }

    pub fn matches(&self, head: &[u8]) -> bool {
        match self {
            Self::Likely { test, .. } => head.first_chunk().is_some_and(|pair| test(*pair)),
            _ => self.magics().iter().any(|magic| head.starts_with(magic)),
        }
    }
}

/// All that the table has on `format`.
pub fn row(format: Format) -> &'static Row {
    format.0
}

/// Whether the decoder of one format reads the files of the other.
pub fn are_alike(one: Format, other: Format) -> bool {
    one == other || one.0.signature.magics().iter().any(|magic| other.0.signature.matches(magic))
}

impl Format {
    /// Its name, such as `bzip2`.
    pub fn name(self) -> &'static str {
        self.0.name
    }

    /// The suffix that new files get, such as `.bz2`.
    pub fn suffix(self) -> &'static str {
        self.0.suffixes[0].0
    }
}

impl PartialEq for Format {
    fn eq(&self, other: &Self) -> bool {
        self.name() == other.name()
    }
}

impl Eq for Format {}

impl Hash for Format {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.name().hash(hasher);
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl fmt::Debug for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Format").field(&self.name()).finish()
    }
}
