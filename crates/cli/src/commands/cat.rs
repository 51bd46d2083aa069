//! `bitpress cat`.

use std::ffi::OsString;
use std::io::{Read, Seek, SeekFrom};
use std::ops::Range;
use std::path::PathBuf;

use bitpress_formats::internal::archive::{SeekDecoder, Split, can_seek, is_gzip};
use bitpress_formats::internal::parse_size;
use bitpress_formats::{ErrorKind, Format, Options, Reader, Trailing};
use clap::builder::{OsStringValueParser, TypedValueParser};
use clap::{ArgGroup, Args};

use super::archive::{pass_all, require_archive, require_seeking};
use super::codec::{DecodeFlags, blame, head_of, is_bgzf};
use super::decoding::{decode, warn_of_trailing};
use super::destination::connect;
use super::index_file::{Found, RENEWAL};
use super::inputs::Folders;
use super::voice::{note, sizes};
use crate::console::describe;
use crate::failure::Failure;
use crate::files::{Live, Pump, Sink, Source};

const ESCAPES: &str = r"a backslash must start \n, \r, \t, \0, \xNN or \\";

/// Write files, or a part of one, decompressed to standard output
#[derive(Args)]
#[command(group(ArgGroup::new("part").args(["range", "split"]).conflicts_with("max_output")))]
#[command(
    after_help = "Offsets take units, as in 10M or 1.5GiB. END is not included, may lie past \
    the end, and may be left out."
)]
pub struct Cat {
    /// The files to print; none, or -, means standard input
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    #[command(flatten)]
    folders: Folders,
    #[command(flatten)]
    codec: DecodeFlags,
    /// These decompressed bytes; quick if FILE.bpi is there
    #[arg(long, value_name = "START:END", value_parser = parse_range)]
    range: Option<Range<u64>>,
    /// The blocks that start in these bytes of the compressed file; gzip needs an index
    #[arg(long, value_name = "START:END", value_parser = parse_range)]
    split: Option<Range<u64>>,
    /// With --split: whole lines, each of which comes from exactly one split
    #[arg(long, requires = "split", conflicts_with = "range")]
    lines: bool,
    /// With --split: whole records that end with TEXT, in which \n, \r, \t, \0 and \xNN are bytes
    #[arg(long, value_name = "TEXT", requires = "split", conflicts_with_all = ["range", "lines"])]
    #[arg(allow_hyphen_values = true, value_parser = OsStringValueParser::new().try_map(unescape))]
    delimiter: Option<Box<[u8]>>,
    /// With --range or --split: the index, if it is not FILE.bpi
    #[arg(long, value_name = "INDEX", requires = "part")]
    index: Option<PathBuf>,
}

impl Cat {
    pub fn run(self) -> Result<(), Failure> {
        let inputs = self.folders.compressed(&self.files).coded_ahead(self.codec.plan()?);
        let part = self.range.clone().or(self.split.clone());
        if part.is_some() && inputs.are_several() {
            return Err(Failure::usage("--range and --split take one file"));
        }
        let (mut pump, mut sink) = (Pump::default(), Sink::stdout()?);
        let outcome = inputs.for_each(|mut source| {
            let Some(part) = part.clone() else {
                let (_, mut decoder) = self.codec.decoder(&mut source)?;
                connect(&mut source, &sink)?;
                let totals = decode(&mut pump, &mut decoder, &mut source, &mut sink)?;
                note(source.name(), sizes(totals, &sink));
                return Ok(());
            };
            let (format, options) = self.codec.options(&mut source)?;
            connect(&mut source, &sink)?;
            let head = head_of(&mut source)?;
            let write = if self.range.is_some() { Self::write_range } else { Self::write_split };
            let trailing = write(&self, format, &options, part, &mut source, &mut sink);
            warn_of_trailing(&mut source, format, trailing.map_err(|it| blame(it, format, &head))?);
            Ok(())
        });
        outcome.and(sink.close())
    }

    /// Says what was ignored after the last stream, if the range wanted more than there was.
    fn write_range(
        &self,
        format: Format,
        options: &Options,
        range: Range<u64>,
        source: &mut Source,
        sink: &mut Sink,
    ) -> Result<Option<Trailing>, Failure> {
        let (name, len) = (source.name().to_owned(), range.end - range.start);
        if self.index.is_some() {
            require_archive(format, source, "--index serves")?;
        }
        let found = can_seek(format).then(|| Found::of(format, source, self.index.as_deref()));
        let found = found.transpose()?.flatten();
        let is_file = source.regular_file().is_some();
        // Of gzip, a seeking reader would make an index on its way, which no one would use.
        let jumps = match is_gzip(format) {
            true if is_file => found.is_some() || is_bgzf(source)?,
            true => self.index.is_some() && require_seeking(source).map(|()| true)?,
            false => can_seek(format),
        };
        if !jumps {
            let decoder = format.decoder(options).map_err(Failure::usage)?;
            let mut reader = Reader::with_codec(Live::new(source), decoder);
            pass_all(&mut reader.by_ref().take(range.start), &name, &mut Sink::discard())?;
            let mut reader = reader.take(len);
            pass_all(&mut reader, &name, sink)?;
            return Ok(reader.get_ref().trailing().filter(|_| reader.limit() > 0));
        }
        let file = source.duplicate();
        let decoder = SeekDecoder::new(format, Live::new(source), options);
        let mut decoder = decoder.map_err(Failure::usage)?;
        file.into_iter().for_each(|file| decoder.share_file(file));
        found.and_then(|found| found.offer(|index| decoder.set_index(index)));
        let sought = decoder.seek(SeekFrom::Start(range.start));
        sought.map_err(|error| Failure::io(&name, "seek", error))?;
        let mut reader = decoder.take(len);
        pass_all(&mut reader, &name, sink)?;
        Ok(reader.get_ref().trailing().filter(|_| reader.limit() > 0))
    }

    fn write_split(
        &self,
        format: Format,
        options: &Options,
        bytes: Range<u64>,
        source: &mut Source,
        sink: &mut Sink,
    ) -> Result<Option<Trailing>, Failure> {
        require_archive(format, source, "--split reads")?;
        require_seeking(source)?;
        let name = source.name().to_owned();
        let found = is_gzip(format).then(|| Found::of(format, source, self.index.as_deref()));
        let delimiter = self.delimiter.as_deref().unwrap_or(if self.lines { b"\n" } else { b"" });
        let split = Split::new(format, source, bytes, delimiter, options);
        let mut split = split.map_err(Failure::usage)?;
        let mut advice = "`bitpress index` makes one".to_owned();
        // BGZF is cut alike without its index, and any other file is then refused.
        if let Some(Found { name, index }) = found.transpose()?.flatten()
            && let Err(error) = index.and_then(|index| split.set_index(index))
        {
            advice = format!("{name}: {}; {RENEWAL}", describe(&error));
        }
        pass_all(&mut split, &name, sink).map_err(|failure| match failure {
            Failure::Data { source, .. } if source.kind() == ErrorKind::InvalidInput => {
                Failure::usage(format_args!("{name}: {source}; {advice}"))
            }
            failure => failure,
        })?;
        Ok(split.trailing())
    }
}

fn parse_range(text: &str) -> Result<Range<u64>, String> {
    let (start, end) = text.split_once(':').ok_or("expected START:END, such as 10M:11M")?;
    let parse = |text: &str, open| {
        if text.is_empty() { Ok(open) } else { parse_size(text).map_err(|error| error.to_string()) }
    };
    let range = parse(start, 0)?..parse(end, u64::MAX)?;
    if range.start <= range.end { Ok(range) } else { Err("END lies before START".into()) }
}

/// The bytes of a delimiter, which a shell makes hard to type as they are.
fn unescape(text: OsString) -> Result<Box<[u8]>, &'static str> {
    let hex = |digit: &u8| char::from(*digit).to_digit(16).map(|value| value as u8);
    let (mut text, mut bytes) = (text.as_encoded_bytes(), Vec::new());
    while let Some(&first) = text.first() {
        let (byte, len) = match text {
            [b'\\', b'n', ..] => (b'\n', 2),
            [b'\\', b'r', ..] => (b'\r', 2),
            [b'\\', b't', ..] => (b'\t', 2),
            [b'\\', b'0', rest @ ..] if !rest.first().is_some_and(u8::is_ascii_digit) => (0, 2),
            [b'\\', b'\\', ..] => (b'\\', 2),
            [b'\\', b'x', high, low, ..] => {
                (hex(high).zip(hex(low)).map(|(high, low)| high << 4 | low).ok_or(ESCAPES)?, 4)
            }
            [b'\\', ..] => return Err(ESCAPES),
            _ => (first, 1),
        };
        bytes.push(byte);
        text = &text[len..];
    }
    if bytes.is_empty() { Err("a delimiter has at least one byte") } else { Ok(bytes.into()) }
}
