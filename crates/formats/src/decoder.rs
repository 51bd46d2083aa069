//! The decoder of any format.
//!
//! ```text
//! gathering the head ── it is decisive, or all ──▶ replaying it to the format's codec ──▶ forwarding
//! ```

use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use bitpress_stream::internal::{Files, Offsets};
use bitpress_stream::{Codec, Error, ErrorKind, Input, Progress, Status, Trailing, WithOptions};

use crate::format::Format;
use crate::options::Options;
use crate::recognise::{is_decisive, mistaken_for};

/// Decodes whatever format its input has, or the one that [`Format::decoder`] made it for.
///
/// Beside that format's errors it has those of [`Format::recognise`], and `InvalidInput` for an
/// option that the format turns out not to have.
pub struct Decoder {
    options: Options,
    path: Option<PathBuf>,
    /// Whether the format was named, and so outlasts a reset.
    is_named: bool,
    inner: Option<(Format, Box<dyn Codec + Send>)>,
    /// The first bytes, until the codec has taken them.
    head: Vec<u8>,
    is_gathering: bool,
    /// Why no codec could be chosen.
    failure: Option<Error>,
    /// What to say in place of the codec's errors, if the input looks like another format.
    mistake: Option<Error>,
}

impl Format {
    /// A decoder of this format alone. If the data is of another, its error says so.
    ///
    /// # Errors
    /// `InvalidInput` for an option that this format does not have, or a value that it cannot take.
    pub fn decoder(self, options: &Options) -> Result<Decoder, Error> {
        let inner = Some((self, self.bare_decoder(options)?));
        Ok(Decoder { is_named: true, inner, ..Decoder::default() })
    }
}

impl Decoder {
    /// A decoder of any format, with the default options.
    pub fn new() -> Self {
        Self::default()
    }

    /// Gives it the name of the input, whose suffix tells the formats that have no magic number.
    #[must_use]
    pub fn with_file_name(self, path: impl AsRef<Path>) -> Self {
        Self { path: Some(path.as_ref().to_owned()), ..self }
    }

    /// The format, once it is known.
    pub fn format(&self) -> Option<Format> {
        self.inner.as_ref().map(|(format, _)| *format)
    }

    /// What the user should be told once it is done, if anything: that bytes after the last stream
    /// were ignored, unless they are padding that the format allows.
    pub fn warning(&self) -> Option<String> {
        warning(self.format()?, self.trailing()?)
    }

    fn choose(&mut self, head: &[u8]) -> Result<(), Error> {
        if self.inner.is_none() {
            let format = Format::recognise(head, self.path.as_deref())?;
            self.inner = Some((format, format.bare_decoder(&self.options)?));
        }
        self.mistake = self.format().and_then(|format| mistaken_for(format, head));
        Ok(())
    }

    /// Makes a call to the format's codec, if there is one yet.
    fn forward(
        &mut self,
        call: impl FnOnce(&mut dyn Codec, &[u8]) -> Result<Progress, Error>,
    ) -> Result<Progress, Error> {
        let Some((_, codec)) = &mut self.inner else {
            return Ok(Progress::new(0, 0, Status::NeedsInput));
        };
        call(codec, &self.head).map_err(|error| match (error.kind(), &self.mistake) {
            (ErrorKind::InvalidData | ErrorKind::UnexpectedEof, Some(mistake)) => mistake.clone(),
            _ => error,
        })
    }

    /// Gives the codec the bytes that were gathered. The result is the whole of this call's work,
    /// if there is one.
    fn replay(&mut self, output: &mut [u8]) -> Result<Option<Progress>, Error> {
        if self.head.is_empty() || self.is_gathering {
            return Ok(None);
        }
        let step = self.forward(|codec, head| codec.process(head, output, Input::More))?;
        self.head.drain(..step.consumed);
        Ok(match step.status {
            Status::NeedsInput if step.produced == 0 => None,
            Status::Done => Some(Progress::new(0, step.produced, Status::Done)),
            _ => Some(Progress::new(0, step.produced, Status::HasOutput)),
        })
    }
}

/// The words for bytes that were ignored after the last stream of `format`, if they need any.
pub fn warning(format: Format, trailing: Trailing) -> Option<String> {
    let (count, offset) = (trailing.byte_len, trailing.byte_offset);
    let bytes = if count == 1 { "byte" } else { "bytes" };
    let is_padding = trailing.all_zero && format.0.allows_padding;
    (!is_padding).then(|| format!("ignored {count} trailing {bytes} (at byte {offset})"))
}

impl Codec for Decoder {
    fn process(&mut self, input: &[u8], output: &mut [u8], more: Input) -> Result<Progress, Error> {
        self.failure.clone().map_or(Ok(()), Err)?;
        if self.is_gathering {
            let (mut head, mut rest) = (self.head.clone(), input.iter());
            while !is_decisive(&head)
                && let Some(&byte) = rest.next()
            {
                head.push(byte);
            }
            // The end is reported only by a call that has nothing left to consume.
            if !is_decisive(&head) && (more != Input::Last || !input.is_empty()) {
                self.head = head;
                let status =
                    if more == Input::Last { Status::HasOutput } else { Status::NeedsInput };
                return Ok(Progress::new(input.len(), 0, status));
            }
            self.choose(&head).inspect_err(|error| self.failure = Some(error.clone()))?;
            self.is_gathering = false;
        }
        match self.replay(output)? {
            Some(progress) => Ok(progress),
            None => self.forward(|codec, _| codec.process(input, output, more)),
        }
    }

    fn drain(&mut self, output: &mut [u8]) -> Result<Progress, Error> {
        if self.is_gathering {
            return self.process(&[], output, Input::More);
        }
        match self.replay(output)? {
            Some(progress) => Ok(progress),
            None => self.forward(|codec, _| codec.drain(output)),
        }
    }

    fn reopen(&mut self) -> bool {
        if self.is_gathering {
            return self
                .failure
                .take_if(|error| error.kind() == ErrorKind::UnexpectedEof)
                .is_some();
        }
        self.inner.as_mut().is_some_and(|(_, codec)| codec.reopen())
    }

    fn reset(&mut self) {
        self.inner.take_if(|_| !self.is_named);
        self.inner.iter_mut().for_each(|(_, codec)| codec.reset());
        self.head.clear();
        (self.is_gathering, self.failure, self.mistake) = (true, None, None);
    }

    fn trailing(&self) -> Option<Trailing> {
        self.inner.as_ref()?.1.trailing()
    }

    fn stop_threads(&mut self) {
        self.inner.iter_mut().for_each(|(_, codec)| codec.stop_threads());
    }

    fn lend_output(&mut self) -> &[u8] {
        self.inner.as_mut().map_or(&[], |(_, codec)| codec.lend_output())
    }

    fn process_files(
        &mut self,
        files: &Arc<dyn Files>,
        on_consumed: &mut dyn FnMut(u64),
    ) -> Offsets {
        let mut start = [0; 64];
        let len = files.read_at(&mut start, 0).unwrap_or(0);
        let head = (0..=len).map(|len| &start[..len]).find(|head| is_decisive(head));
        // If no format can be chosen, `process` will say why.
        self.is_gathering = head.is_none_or(|head| self.choose(head).is_err());
        let inner = self.inner.as_mut().filter(|_| !self.is_gathering);
        inner.map_or(Offsets::default(), |(_, codec)| codec.process_files(files, on_consumed))
    }
}

impl WithOptions for Decoder {
    type Options = Options;

    fn with_options(options: Options) -> Self {
        Self {
            options,
            path: None,
            is_named: false,
            inner: None,
            head: Vec::new(),
            is_gathering: true,
            failure: None,
            mistake: None,
        }
    }
}

impl Default for Decoder {
    fn default() -> Self {
        Self::with_options(Options::default())
    }
}

impl fmt::Debug for Decoder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Decoder").field("format", &self.format()).finish_non_exhaustive()
    }
}
