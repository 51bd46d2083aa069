//! `bitpress compress`.

use std::path::{Path, PathBuf};

use bitpress_formats::internal::archive::{IndexingEncoder, can_seek};
use bitpress_formats::internal::{are_alike, row, written_by_others};
use bitpress_formats::{Error, ErrorKind, Format};
use clap::Args;

use super::codec::EncodeFlags;
use super::destination::{Destination, open_named};
use super::index_file::{INDEX_SUFFIX, index_name};
use super::inputs::Folders;
use super::removal::Removal;
use super::voice::warn;
use crate::failure::Failure;
use crate::files::{Pump, Sink, Source, Totals, names};

/// Compress files, to bzip2 unless told otherwise
#[derive(Args)]
pub struct Compress {
    /// The files to compress; none, or -, means standard input and output
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    #[command(flatten)]
    folders: Folders,
    #[command(flatten)]
    codec: EncodeFlags,
    #[command(flatten)]
    destination: Destination,
    #[command(flatten)]
    removal: Removal,
    /// For bzip2 and gzip: also write the index of each output, as `bitpress index` would
    #[arg(long, conflicts_with = "stdout")]
    index: bool,
    /// gzip's flag for what is always so here.
    #[arg(short, long, hide = true)]
    no_name: bool,
}

impl Compress {
    pub fn run(self) -> Result<(), Failure> {
        let format = self.codec.format(self.destination.named());
        let mut encoder = self.codec.encoder(format)?;
        if self.index && !can_seek(format) {
            return Err(Failure::usage(format_args!(
                "--index does not apply to the format {format}"
            )));
        }
        let is_joined = self.destination.is_stream();
        let inputs = self.folders.inputs(&self.files, |path| {
            let is_output = Format::from_suffix(path) == Some(format);
            let is_index = names::has_suffix(path, INDEX_SUFFIX);
            ((is_output || is_index) && !is_joined).then_some("already compressed, or an index")
        });
        self.destination.check(&inputs)?;
        if inputs.are_several() && is_joined && !row(format).concatenates {
            return Err(Failure::usage(format_args!(
                "several {format} streams in one output could not be read back; compress one file"
            )));
        }
        self.destination.named().inspect(|path| warn_of_misnaming(path, format));

        let inputs = if self.index { inputs } else { inputs.coded_ahead(self.codec.plan(format)?) };
        let packed_name = |path: &Path| names::with_suffix(path, format.suffix());
        let mut pump = Pump::default();
        self.removal.for_each(inputs, packed_name, |mut source, finisher| {
            let mut sink = self.destination.open(&mut source, packed_name)?;
            if sink.is_terminal() && !self.destination.force {
                let message = "compressed data is not written to a terminal; use -f to force it";
                return Err(Failure::usage(message));
            }
            if !self.index {
                let mut own = self.codec.own_encoder(format, &source)?;
                let totals =
                    pump.run(own.as_mut().unwrap_or(&mut encoder), &mut source, &mut sink)?;
                return finisher.finish(source, sink, None, totals);
            }
            let mut index = self.open_index(&source, &sink, packed_name)?;
            let totals =
                self.run_indexing(format, &mut pump, &mut source, [&mut sink, &mut index])?;
            finisher.finish(source, sink, Some(index), totals)
        })
    }

    /// Writes the output and its index in one pass.
    fn run_indexing(
        &self,
        format: Format,
        pump: &mut Pump,
        source: &mut Source,
        [sink, index]: [&mut Sink; 2],
    ) -> Result<Totals, Failure> {
        let mut failure = None;
        let put = |bytes: &[u8]| {
            failure = index.put(bytes).err();
            let stop = Error::new(ErrorKind::InvalidInput, "the index cannot be written");
            if failure.is_some() { Err(stop) } else { Ok(()) }
        };
        let encoder = IndexingEncoder::new(format, &self.codec.options(format)?, put);
        let totals = pump.run(&mut encoder.map_err(Failure::usage)?, source, sink);
        failure.map_or(totals, Err)
    }

    /// The index that goes beside `sink`.
    fn open_index(
        &self,
        source: &Source,
        sink: &Sink,
        packed_name: impl FnOnce(&Path) -> PathBuf,
    ) -> Result<Sink, Failure> {
        let packed = self.destination.named().map(Into::into).or(source.path().map(packed_name));
        let packed = packed.filter(|_| sink.is_new_file());
        let packed =
            packed.ok_or(Failure::usage("--index needs an output file; name one with -o"))?;
        open_named(&index_name(&packed), self.destination.force, Some(source))
    }
}

/// Warns if the suffix of the output `path` promises something else than `format`.
fn warn_of_misnaming(path: &Path, format: Format) {
    let promised = match Format::from_suffix(path) {
        Some(other) if are_alike(other, format) => None,
        Some(other) => Some(other.name()),
        None => written_by_others(path),
    };
    if let Some(promised) = promised {
        warn(
            &names::shown(path),
            format_args!("the name suggests {promised}, but this is {format}"),
        );
    }
}
