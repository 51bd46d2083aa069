//! What each format can tell of a file. One that is not named here gives its sizes.

use std::collections::BTreeSet;
use std::io::{self, Read};

use bitpress_bzip2::archive;
use bitpress_deflate::gzip;
use bitpress_formats::internal::gzip_decoder;
use bitpress_formats::{Format, Options};
use bitpress_stream::{Codec, Error, Trailing};
use serde_json::{Value, json};

use crate::commands::codec::{DecodeFlags, is_bgzf};
use crate::failure::Failure;
use crate::files::{Pump, Sink, Source};

/// The low bits of a `.Z` file's third byte give the widest code.
const Z_WIDTH_MASK: u8 = 0x1f;

/// A key in JSON, and its value, which is null if the format does not tell.
pub type Fact = (&'static str, Value);

pub struct Report {
    pub streams: u64,
    pub blocks: Option<u64>,
    pub levels: Option<Vec<u32>>,
    pub packed_len: u64,
    pub plain_len: u64,
    pub trailing: Option<Trailing>,
    /// What only this format has.
    pub details: Vec<Fact>,
}

impl Report {
    /// Reads all of `source`, which `decoder` can decode.
    pub fn of(
        format: Format,
        options: &Options,
        flags: &DecodeFlags,
        source: &mut Source,
    ) -> Result<Self, Failure> {
        let mut decoder = format.decoder(options).map_err(Failure::usage)?;
        let max_output = flags.max_output.unwrap_or(u64::MAX);
        match format.name() {
            "bzip2" => Self::of_bzip2(source, flags.resources.allot()?, max_output),
            "gzip" | "bgzf" => Self::of_gzip(source, options),
            "bp" => Self::of_bp(source, max_output),
            "z" => {
                let max_bits = source
                    .peek_until(|head| head.len() > 2)?
                    .get(2)
                    .map(|flags| flags & Z_WIDTH_MASK);
                let details = vec![("max_bits", json!(max_bits))];
                Ok(Self { details, ..Self::by_decoding(&mut decoder, source)? })
            }
            _ => Self::by_decoding(&mut decoder, source),
        }
    }

    fn by_decoding(decoder: &mut dyn Codec, source: &mut Source) -> Result<Self, Failure> {
        let totals = Pump::default().run(decoder, source, &mut Sink::discard())?;
        Ok(Self {
            streams: 1,
            blocks: None,
            levels: None,
            packed_len: totals.bytes_in,
            plain_len: totals.bytes_out,
            trailing: totals.trailing,
            details: Vec::new(),
        })
    }

    fn of_bzip2(source: &mut Source, threads: usize, max_output: u64) -> Result<Self, Failure> {
        let options = bitpress_bzip2::DecodeOptions::default().threads(threads);
        let survey = archive::survey(&mut *source, options.max_output(max_output));
        let survey = survey.map_err(|error| Failure::io(source.name(), "read", error))?;
        Ok(Self {
            streams: survey.stream_count,
            blocks: Some(survey.block_count),
            levels: Some(survey.levels.iter().map(|level| level.get()).collect()),
            packed_len: survey.packed_len,
            plain_len: survey.plain_len,
            trailing: survey.trailing,
            details: Vec::new(),
        })
    }

    fn of_gzip(source: &mut Source, options: &Options) -> Result<Self, Failure> {
        let is_bgzf = is_bgzf(source)?;
        let mut decoder = gzip_decoder(options).map_err(Failure::usage)?;
        let report = Self::by_decoding(&mut decoder, source)?;
        let header = decoder.header();
        let text = |bytes: Option<&[u8]>| json!(bytes.map(String::from_utf8_lossy));
        let details = vec![
            ("name", text(header.and_then(gzip::Header::name))),
            ("comment", text(header.and_then(gzip::Header::comment))),
            ("mtime", json!(header.map(gzip::Header::mtime).filter(|&mtime| mtime > 0))),
            ("bgzf", json!(is_bgzf)),
        ];
        Ok(Self { streams: decoder.member_count(), details, ..report })
    }

    /// Its records hold all the figures, so nothing is decoded, and unknown stages do no harm.
    fn of_bp(source: &mut Source, max_output: u64) -> Result<Self, Failure> {
        let inspect = |source: &mut Source| {
            let mut counted = source.take(u64::MAX);
            let streams = bitpress_pipeline::inspect(&mut counted)?;
            io::copy(&mut counted, &mut io::sink())?;
            Ok((streams, u64::MAX - counted.limit()))
        };
        let (streams, packed_len) =
            inspect(source).map_err(|error| Failure::io(source.name(), "read", error))?;
        let sum = |of: fn(&bitpress_pipeline::Summary) -> u64| streams.iter().map(of).sum::<u64>();
        let plain_len = sum(|stream| stream.plain_len);
        if plain_len > max_output {
            return Err(Failure::data(source.name(), Error::limit_exceeded(max_output)));
        }
        let mut trailing = Trailing::new(sum(|stream| stream.packed_len));
        trailing.byte_len = packed_len - trailing.byte_offset;
        let pipelines: BTreeSet<_> = streams.iter().map(|stream| &stream.pipeline).collect();
        Ok(Self {
            streams: streams.len() as u64,
            blocks: Some(sum(|stream| stream.block_count)),
            levels: None,
            packed_len,
            plain_len,
            trailing: (trailing.byte_len > 0).then_some(trailing),
            details: vec![
                ("pipelines", json!(pipelines)),
                ("stored_blocks", json!(sum(|stream| stream.stored_block_count))),
            ],
        })
    }
}
