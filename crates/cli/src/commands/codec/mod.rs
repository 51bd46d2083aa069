//! The flags that choose a format and set up its codec. They come from the table of formats, so
//! they know no format by name.

mod names;
mod resources;
mod settings;

use std::path::Path;

use bitpress_formats::internal::archive::starts_as_bgzf;
use bitpress_formats::internal::{
    NO_MAGIC, default_for, for_file, is_decisive, mistaken_for, parse_size,
};
use bitpress_formats::{Codec, Decoder, ErrorKind, Format, Options};
use clap::Args;

pub use self::names::FormatParser;
pub use self::resources::Resources;
use self::settings::Settings;
use super::index_file::with_own_index;
use crate::failure::Failure;
use crate::files::{Plan, Source};
use crate::os;

/// The flags of a command that encodes.
#[derive(Args)]
pub struct EncodeFlags {
    /// The format to write [default: as the suffix of OUT says, or else bzip2]
    #[arg(short = 'F', long, value_parser = FormatParser)]
    format: Option<Format>,
    #[command(flatten)]
    resources: Resources,
    #[command(flatten)]
    settings: Settings<true>,
}

impl EncodeFlags {
    /// The format to write, to the file `output` if one is named.
    pub fn format(&self, output: Option<&Path>) -> Format {
        self.format.unwrap_or_else(|| default_for(&self.settings.options(), output))
    }

    pub fn encoder(&self, format: Format) -> Result<Box<dyn Codec + Send>, Failure> {
        format.encoder(&self.options(format)?).map_err(Failure::usage)
    }

    /// An encoder for `source` alone, if `format` stores its name and time.
    pub fn own_encoder(
        &self,
        format: Format,
        source: &Source,
    ) -> Result<Option<Box<dyn Codec + Send>>, Failure> {
        let options = describing(source, format, &self.options(format)?);
        options.map(|options| format.encoder(&options).map_err(Failure::usage)).transpose()
    }

    /// How threads encode small files ahead of their turn.
    pub fn plan(&self, format: Format) -> Result<Plan, Failure> {
        let options = self.options(format)?.threads(1);
        let make = move |source: &Source| {
            let own = describing(source, format, &options);
            Some(format.encoder(own.as_ref().unwrap_or(&options)).ok()? as Box<dyn Codec>)
        };
        Ok(Plan::encoding(self.resources.allot()?, make))
    }

    pub fn options(&self, format: Format) -> Result<Options, Failure> {
        self.settings.check(format)?;
        // Each stage frees a buffer of about a block, and the allocator would keep one or two.
        if self.settings.has_large_blocks() {
            os::return_large_buffers();
        }
        Ok(self.settings.options().threads(self.resources.allot()?))
    }
}

fn describing(source: &Source, format: Format, options: &Options) -> Option<Options> {
    let name = source.path().and_then(Path::file_name).map(|name| name.to_string_lossy());
    let time = source.regular_file().and_then(|metadata| metadata.modified().ok());
    for_file(format, options, name.as_deref(), time)
}

/// The flags of a command that decodes.
#[derive(Args, Clone)]
pub struct DecodeFlags {
    /// The format to read [default: recognised by content]
    #[arg(short = 'F', long, value_parser = FormatParser)]
    format: Option<Format>,
    /// Fail if a file decodes to more than SIZE bytes, such as 500M or 1.5GiB
    #[arg(long, value_name = "SIZE", value_parser = parse_size)]
    pub max_output: Option<u64>,
    #[command(flatten)]
    pub resources: Resources,
    #[command(flatten)]
    settings: Settings<false>,
}

impl DecodeFlags {
    /// The format of `source`, and its decoder.
    pub fn decoder(&self, source: &mut Source) -> Result<(Format, Decoder), Failure> {
        let (format, options) = self.indexed_options(source)?;
        Ok((format, format.decoder(&options).map_err(Failure::usage)?))
    }

    /// The format of `source`, and the options to decode it with.
    pub fn options(&self, source: &mut Source) -> Result<(Format, Options), Failure> {
        self.options_with(source, self.resources.allot()?, u64::MAX)
    }

    /// The same with the index beside it, if threads can share it out by that.
    pub fn indexed_options(&self, source: &mut Source) -> Result<(Format, Options), Failure> {
        let (format, options) = self.options(source)?;
        let is_alone = self.resources.allot()? == 1;
        Ok((format, if is_alone { options } else { with_own_index(options, format, source)? }))
    }

    /// How threads decode small files ahead of their turn.
    pub fn plan(&self) -> Result<Plan, Failure> {
        let flags = self.clone();
        Ok(Plan::decoding(self.resources.allot()?, move |source, max_output| {
            let (format, options) = flags.options_with(source, 1, max_output).ok()?;
            Some(Box::new(format.decoder(&options).ok()?))
        }))
    }

    fn options_with(
        &self,
        source: &mut Source,
        threads: usize,
        max_output: u64,
    ) -> Result<(Format, Options), Failure> {
        refuse_terminal(source)?;
        let format = self.format.map_or_else(|| recognise(source), Ok)?;
        self.settings.check(format)?;
        let max_output = self.max_output.unwrap_or(u64::MAX).min(max_output);
        Ok((format, self.settings.options().threads(threads).max_output(max_output)))
    }
}

pub fn refuse_terminal(source: &Source) -> Result<(), Failure> {
    if source.is_terminal() {
        return Err(Failure::usage("compressed data is not read from a terminal: name a file"));
    }
    Ok(())
}

/// As many of the next bytes as tell a format. They will still be read.
pub fn head_of(source: &mut Source) -> Result<Vec<u8>, Failure> {
    source.peek_until(is_decisive).map(Vec::from)
}

/// Whether the next bytes start BGZF. They will still be read.
pub fn is_bgzf(source: &mut Source) -> Result<bool, Failure> {
    let head = source.peek_until(|head| starts_as_bgzf(head).is_some())?;
    Ok(starts_as_bgzf(head) == Some(true))
}

/// `failure`, or its real cause if the data was read as `format` and its `head` is of another.
/// A [`Decoder`] sees to that itself.
pub fn blame(failure: Failure, format: Format, head: &[u8]) -> Failure {
    match (failure, mistaken_for(format, head)) {
        (Failure::Data { name, source }, Some(mistake))
            if source.kind() == ErrorKind::InvalidData =>
        {
            Failure::Data { name, source: mistake }
        }
        (failure, _) => failure,
    }
}

/// The format of `source`, which loses no bytes.
pub fn recognise(source: &mut Source) -> Result<Format, Failure> {
    let head = head_of(source)?;
    Format::recognise(&head, source.path()).map_err(|error| {
        let is_unknown = error.reason() == NO_MAGIC;
        let error =
            if is_unknown { error.with_reason(format!("{NO_MAGIC} with -F")) } else { error };
        Failure::data(source.name(), error)
    })
}
