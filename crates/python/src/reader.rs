//! The plain bytes of a file or of a split, from a [`Feed`].
//!
//! A method returns `None` when the feed must be filled, and is then called again.

use std::io::{self, Read, Seek, SeekFrom};

use bitpress_bzip2::{self as bzip2, DecodeOptions};
use bitpress_formats::internal::BZIP2;
use bitpress_formats::internal::archive::{IndexFile, SeekDecoder, Split, can_seek};
use bitpress_formats::{Error, Format};
use bitpress_stream::internal::try_resize;
use pyo3::prelude::*;
use pyo3::types::PyBytes;

use crate::exceptions::{file_error, to_bytes, wrong_option};
use crate::feed::Feed;
use crate::formats::{self, Options, Warning};
use crate::index_file::IndexSource;
use crate::rewinding::Rewinding;
use crate::shared::Shared;
use crate::threads::thread_count;

/// A read gives no more than this, however much is asked for.
const MAX_READ_LEN: usize = 1 << 20;

#[pyclass(frozen, module = "bitpress._native")]
pub struct Reader {
    decoder: Shared<Decoder>,
    format: Format,
    feed: Feed,
}

/// A gzip file is read by `Rewinding` until it [starts seeking](Reader::start_seeking), since what
/// `Seeking` remembers of it grows with the file.
enum Decoder {
    Seeking(SeekDecoder<Feed>),
    Rewinding(Box<Rewinding>),
    Split(Split<Feed>),
    /// It gives the bytes of an index file.
    Indexing(Box<IndexFile<Feed>>),
}

impl Decoder {
    fn read_at(&mut self, position: u64, buffer: &mut [u8]) -> io::Result<usize> {
        match self {
            Self::Seeking(decoder) => {
                decoder.seek(SeekFrom::Start(position)).and_then(|_| decoder.read(buffer))
            }
            Self::Rewinding(reader) => reader.read_at(position, buffer),
            Self::Split(split) => split.read(buffer),
            Self::Indexing(index) => index.read(buffer),
        }
    }

    fn plain_len(&mut self) -> io::Result<u64> {
        match self {
            Self::Seeking(decoder) => {
                // A read finds what has been added to the file since its end was last seen.
                decoder.seek(SeekFrom::Start(u64::MAX)).and_then(|_| decoder.read(&mut [0]))?;
                decoder.seek(SeekFrom::End(0))
            }
            Self::Rewinding(reader) => reader.skip_to(u64::MAX),
            _ => Err(io::ErrorKind::Unsupported.into()),
        }
    }

    fn start_seeking(&mut self, format: Format) -> io::Result<()> {
        if let Self::Rewinding(reader) = self
            && can_seek(format)
        {
            *self = Self::Seeking(SeekDecoder::new(format, reader.rewound()?, reader.options())?);
        }
        Ok(())
    }

    fn use_index(&mut self, format: Format, index: Option<&IndexSource>) -> io::Result<()> {
        let index = index.map(|index| index.open(format)).transpose()?;
        self.start_seeking(format)?;
        match (self, index) {
            (Self::Seeking(decoder), Some(index)) => decoder.set_index(index),
            (Self::Seeking(decoder), None) => decoder.resume_index_check(),
            (Self::Split(split), Some(index)) => split.set_index(index),
            (Self::Split(split), None) => split.resume_index_check(),
            _ => Ok(()),
        }
    }
}

impl Reader {
    fn new(decoder: Decoder, format: Format, feed: &Feed) -> Self {
        Self { decoder: Shared::new(decoder), format, feed: feed.clone() }
    }

    fn attempt<T: Send>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&mut Decoder) -> io::Result<T> + Send,
    ) -> PyResult<Option<T>> {
        let work = |decoder: &mut Decoder| {
            self.feed.forget_end();
            work(decoder)
        };
        self.decoder.with(py, |decoder| match work(decoder) {
            Ok(result) => Ok(Some(result)),
            Err(error) if error.kind() == io::ErrorKind::WouldBlock => Ok(None),
            Err(error) => {
                let error = error.downcast::<Error>()?;
                Err(file_error(formats::explain(error, self.format, &self.feed.head())))
            }
        })
    }
}

#[pymethods]
impl Reader {
    #[staticmethod]
    fn of_format(feed: &Feed, format: &str, options: &Options) -> PyResult<Self> {
        let (format, source) = (formats::named(format)?, feed.clone());
        let decoder = if format == BZIP2 {
            SeekDecoder::new(format, source, &options.0).map(Decoder::Seeking)
        } else {
            Rewinding::new(source, format, options.0.clone())
                .map(|it| Decoder::Rewinding(it.into()))
        };
        Ok(Self::new(decoder.map_err(wrong_option)?, format, feed))
    }

    #[staticmethod]
    fn bz2(feed: &Feed, threads: i64) -> PyResult<Self> {
        let options = DecodeOptions::default().threads(thread_count(threads)?);
        let decoder = bzip2::archive::SeekDecoder::with_options(feed.clone(), options);
        Ok(Self::new(Decoder::Seeking(SeekDecoder::Bzip2(decoder.into())), BZIP2, feed))
    }

    /// The split for the compressed bytes in `span`, in whole records unless `delimiter` is empty.
    #[staticmethod]
    fn split(
        feed: &Feed,
        format: &str,
        span: (u64, u64),
        delimiter: &[u8],
        options: &Options,
    ) -> PyResult<Self> {
        let format = formats::named(format)?;
        let split = Split::new(format, feed.clone(), span.0..span.1, delimiter, &options.0);
        Ok(Self::new(Decoder::Split(split.map_err(wrong_option)?), format, feed))
    }

    /// Whether the format has indexes.
    #[getter]
    fn has_indexes(&self) -> bool {
        can_seek(self.format)
    }

    /// Whether it keeps its own index from the start, and needs none to use its threads.
    #[getter]
    fn is_bzip2(&self) -> bool {
        self.format == BZIP2
    }

    /// Up to `size` bytes from `position` on, and none only at the end. A split just goes on.
    fn read<'py>(
        &self,
        py: Python<'py>,
        position: u64,
        size: usize,
    ) -> PyResult<Option<Bound<'py, PyBytes>>> {
        let mut bytes = Vec::new();
        let len = self.attempt(py, |decoder| {
            try_resize(&mut bytes, size.min(MAX_READ_LEN), 0)?;
            decoder.read_at(position, &mut bytes)
        })?;
        len.map(|len| to_bytes(py, &bytes[..len])).transpose()
    }

    fn plain_len(&self, py: Python<'_>) -> PyResult<Option<u64>> {
        self.attempt(py, Decoder::plain_len)
    }

    /// From now on it remembers where it has been, if the format allows that.
    fn start_seeking(&self, py: Python<'_>) -> PyResult<()> {
        self.attempt(py, |decoder| decoder.start_seeking(self.format)).map(drop)
    }

    /// Lets the threads of a seeking reader read BGZF's headers from the open file `descriptor`.
    /// Only Unix makes use of it.
    #[cfg_attr(not(unix), allow(unused_variables))]
    fn share_file(&self, py: Python<'_>, descriptor: u32) -> PyResult<()> {
        #[cfg(unix)]
        if let Some(file) = crate::unix::duplicate(descriptor) {
            self.decoder.with(py, |decoder| {
                if let Decoder::Seeking(decoder) = decoder {
                    decoder.share_file(file);
                }
                Ok(())
            })?;
        }
        Ok(())
    }

    /// The index file of bzip2, which is made in passing.
    fn own_index<'py>(&self, py: Python<'py>) -> PyResult<Option<Bound<'py, PyBytes>>> {
        let index = self.attempt(py, |decoder| {
            decoder.plain_len()?;
            match decoder {
                Decoder::Seeking(SeekDecoder::Bzip2(decoder)) => Ok(decoder.index()?.to_bytes()),
                _ => Err(io::ErrorKind::Unsupported.into()),
            }
        })?;
        index.map(|index| to_bytes(py, &index)).transpose()
    }

    /// A reader of the index file of gzip, which it makes from another `feed` of the same source.
    fn indexer(&self, feed: &Feed, options: &Options) -> PyResult<Self> {
        let index = IndexFile::of(self.format, feed.clone(), &options.0)?;
        Ok(Self::new(Decoder::Indexing(index.into()), self.format, feed))
    }

    /// Uses an index, and returns the reason why not, or an empty one. To go on after the feed was
    /// filled, it is called without the index.
    #[pyo3(signature = (index = None))]
    fn use_index(&self, py: Python<'_>, index: Option<IndexSource>) -> PyResult<Option<String>> {
        let index = index.as_ref();
        self.attempt(py, |decoder| match decoder.use_index(self.format, index) {
            Ok(()) => Ok(String::new()),
            Err(error) if error.kind() == io::ErrorKind::WouldBlock => Err(error),
            Err(error) => Ok(error.to_string()),
        })
    }

    /// What the user should be told, once the end has been read.
    fn warning(&self, py: Python<'_>) -> PyResult<Option<Warning>> {
        let trailing = self.decoder.with(py, |decoder| {
            Ok(match decoder {
                Decoder::Seeking(decoder) => decoder.trailing(),
                Decoder::Rewinding(reader) => reader.trailing(),
                Decoder::Split(split) => split.trailing(),
                Decoder::Indexing(index) => index.trailing(),
            })
        })?;
        Ok(formats::warning(self.format, trailing))
    }
}
