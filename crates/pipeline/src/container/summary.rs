//! What a stream holds, as its encoder saw it or as its records tell.

use std::io::{self, BufRead, BufReader, Read};

use super::parser::{Event, Parser};
use super::records::{BlockHead, Header};
use crate::Pipeline;
use crate::pipeline::spell_list;

/// The figures of one `.bp` stream, from [`Encoder::summary`](crate::Encoder::summary) or
/// [`inspect`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Summary {
    /// The pipeline, spelled so that it parses.
    pub pipeline: String,
    /// The most plain bytes that a block may have.
    pub block_len: usize,
    /// How many blocks there are.
    pub block_count: u64,
    /// How many of them are stored as they are, because coding would have made them grow.
    pub stored_block_count: u64,
    /// The length of the contents, in bytes.
    pub plain_len: u64,
    /// The length of the stream, in bytes.
    pub packed_len: u64,
    /// The size after each stage.
    pub stages: Vec<StageSize>,
}

/// How large the data is after one stage.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct StageSize {
    /// The stage, with its options.
    pub name: String,
    /// The sum over all blocks. An encoder counts what the stage made even of a block that was
    /// then stored. Where a stage never ran, or a file does not tell, a block keeps its size.
    pub byte_len: u64,
}

impl Summary {
    pub(super) fn of(pipeline: &Pipeline) -> Self {
        Self::new(pipeline.stage_names().map(str::to_owned).collect(), pipeline.block_len())
    }

    /// Stages that are not built in keep the names that the header gives them.
    fn of_header(header: Header) -> Self {
        match Pipeline::from_header(&header.stage_names, header.block_len, &[]) {
            Ok(pipeline) => Self::of(&pipeline),
            Err(_) => Self::new(header.stage_names, header.block_len),
        }
    }

    fn new(stage_names: Vec<String>, block_len: usize) -> Self {
        Self {
            pipeline: spell_list(stage_names.iter().map(String::as_str), block_len),
            block_len,
            block_count: 0,
            stored_block_count: 0,
            plain_len: 0,
            packed_len: 0,
            stages: stage_names.into_iter().map(|name| StageSize { name, byte_len: 0 }).collect(),
        }
    }

    pub(super) fn count_block(&mut self, head: &BlockHead, stage_lens: &[usize]) {
        self.block_count += 1;
        self.stored_block_count += u64::from(head.is_stored());
        self.plain_len += head.plain_len as u64;
        for (index, stage) in self.stages.iter_mut().enumerate() {
            let len = stage_lens.get(index).or(stage_lens.last()).unwrap_or(&head.plain_len);
            stage.byte_len += *len as u64;
        }
    }
}

/// Describes each stream in `source`, without decoding it.
///
/// It checks the records, but not the blocks' contents.
///
/// ```
/// use bitpress_pipeline::{Pipeline, compress, inspect};
///
/// let packed = compress(&[7; 5000], "rle,block=2k".parse::<Pipeline>()?);
/// let streams = inspect(&packed[..])?;
/// assert_eq!((streams[0].pipeline.as_str(), streams[0].block_count), ("rle,block=2k", 3));
/// # Ok::<(), std::io::Error>(())
/// ```
///
/// # Errors
/// Those of `source`. A fault in the data is an [`io::Error`] that wraps an
/// [`Error`](crate::Error).
pub fn inspect(source: impl Read) -> io::Result<Vec<Summary>> {
    let mut source = BufReader::with_capacity(64 << 10, source);
    let (mut parser, mut streams, mut stream_start) = (Parser::default(), Vec::new(), 0);
    while parser.trailing().is_none() {
        let mut input = match source.fill_buf() {
            Ok([]) => break,
            Ok(input) => input,
            Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
            Err(error) => return Err(error),
        };
        let len = input.len();
        while let Some(event) = parser.next(&mut input)? {
            match (event, streams.last_mut()) {
                (Event::Header(header), _) => {
                    stream_start = parser.record_offset();
                    streams.push(Summary::of_header(header));
                }
                (Event::Block(head), Some(stream)) => stream.count_block(&head, &head.stage_lens),
                (Event::StreamEnd, Some(stream)) => {
                    stream.packed_len = parser.byte_offset() - stream_start
                }
                _ => {}
            }
        }
        source.consume(len);
    }
    parser.finish()?;
    Ok(streams)
}
