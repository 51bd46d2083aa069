//! The way in: a coder and a text.

use bitpress_pipeline::internal::{Settings, means};
use bitpress_stream::Error;

use crate::charset::{Charset, Unit};
use crate::coders::{self, Coder};
use crate::lesson::Lesson;
use crate::notation::{escaped, refused};
use crate::request::Request;

/// The options that are enough for a lesson without a text.
const TABLES: [&str; 2] = ["counts", "code"];
/// The lines that hold a coder's output. One may be pasted with its label.
const OUTPUTS: &str =
    "Bits,Bytes,Coded,Codes,Codewords,Decimal,Last column,Number,Places,Symbols,Tokens";

/// A coder with its options, and a text to put through it.
#[derive(Clone, Debug)]
pub struct Exercise {
    coder: &'static Coder,
    /// Each is `key=value`.
    options: Vec<String>,
    typed: String,
    decodes: bool,
    counts_bytes: bool,
}

impl Exercise {
    /// `coder` is a name with options, such as `lz77:window=6:longest=4`. In both arguments, `␣`
    /// stands for a space and `\xNN` for any byte. `text` may be empty if the options hold a table
    /// of `counts` or a `code`.
    ///
    /// # Errors
    /// `InvalidInput` for an unknown coder or option, or if there is nothing to explain.
    pub fn new(coder: impl AsRef<[u8]>, text: impl AsRef<[u8]>) -> Result<Self, Error> {
        let spelling = as_text(coder.as_ref());
        let mut parts = spelling.split(':');
        let coder = coders::find(parts.next().unwrap_or_default())?;
        let (options, typed) = (rejoin_tables(parts), as_text(text.as_ref()));
        let exercise = Self { coder, options, typed, decodes: false, counts_bytes: false };
        exercise.check_options()?;
        if exercise.typed.is_empty() && !exercise.options.iter().any(|option| is_table(option)) {
            return Err(nothing_to_show());
        }
        Ok(exercise)
    }

    /// Whether to go the other way, from what the coder put out to the plain text.
    #[must_use]
    pub fn decode(self, decodes: bool) -> Self {
        Self { decodes, ..self }
    }

    /// Whether a symbol is a byte of UTF-8. By default it is a character, except in real formats.
    #[must_use]
    pub fn bytes(self, counts_bytes: bool) -> Self {
        Self { counts_bytes, ..self }
    }

    /// The coder's name as [`help`](crate::help) lists it, however it was typed.
    pub fn coder_name(&self) -> &'static str {
        self.coder.syntax.name
    }

    /// Runs the coder, and lays out its steps. If it has options, the first fact is `Settings`:
    /// the coder with all that it used, which is also what decoding its output takes.
    ///
    /// # Errors
    /// `InvalidInput` for a text or an option that cannot be read, and for a text of over 10,000
    /// symbols; `LimitExceeded` if decoding gives such a text; and `InvalidData` or `UnexpectedEof`
    /// for what no encoder puts out.
    pub fn explain(&self) -> Result<Lesson, Error> {
        let mut request = self.request();
        if request.decodes && request.typed.is_empty() {
            return Err(nothing_to_show());
        }
        let mut lesson = Lesson::new();
        (self.coder.explain)(&mut request, &mut lesson).map_err(|it| restate(&it, &request))?;
        if request.settings.spelled_out() != self.coder_name() {
            lesson.state_first("Settings", request.settings.spelled_out());
        }
        Ok(lesson)
    }

    fn request(&self) -> Request<'_> {
        let unlabelled = |label| self.typed.strip_prefix(label)?.strip_prefix(": ");
        let typed = OUTPUTS.split(',').find_map(unlabelled).filter(|_| self.decodes);
        let unit = if self.counts_bytes { Unit::Byte } else { self.coder.unit };
        let options = self.options.iter().map(String::as_str);
        Request {
            syntax: self.coder.syntax,
            settings: Settings::new(self.coder_name(), options.clone()).without_units(),
            typed: typed.unwrap_or(&self.typed),
            decodes: self.decodes,
            charset: Charset::new(unit, options.chain([&*self.typed])),
        }
    }

    fn check_options(&self) -> Result<(), Error> {
        let (name, keys) = (self.coder_name(), self.coder.syntax.keys());
        let mut settings = self.request().settings;
        settings.check_keys(&keys)?;
        keys.iter().try_for_each(|key| settings.text(key).map(drop))?;
        self.options.iter().try_for_each(|option| {
            let lacks_value =
                || refused(format!("{name}:{} needs a value, after =", option.trim()));
            let (_, value) = option.split_once('=').ok_or_else(lacks_value)?;
            let is_key = |word: &&str| keys.iter().any(|key| means(word, key));
            let words =
                value.split([',', ';', ' ']).filter_map(|part| Some(part.split_once('=')?.0));
            words.into_iter().find(is_key).map_or(Ok(()), |key| {
                Err(refused(format!("a colon goes before each option, as in {name}:{key}=")))
            })
        })
    }
}

/// `typed`, with `\xNN` for each byte that is not UTF-8.
fn as_text(typed: &[u8]) -> String {
    let mut text = String::new();
    for chunk in typed.utf8_chunks() {
        text += chunk.valid();
        text.extend(chunk.invalid().iter().copied().map(escaped));
    }
    text
}

fn is_table(option: &str) -> bool {
    option.split_once('=').is_some_and(|(key, _)| TABLES.iter().any(|table| means(key, table)))
}

/// A colon parts the options, unless it is inside a table, as in `counts=a:5,b:2`.
fn rejoin_tables<'a>(parts: impl Iterator<Item = &'a str>) -> Vec<String> {
    let mut options = Vec::<String>::new();
    for part in parts {
        let starts_with_key = part.trim_start().starts_with(char::is_alphabetic);
        match options.last_mut().filter(|last| is_table(last) && !starts_with_key) {
            Some(table) => table.extend([":", part]),
            None => options.push(part.to_owned()),
        }
    }
    options
}

fn nothing_to_show() -> Error {
    refused("the text is empty, so there are no steps to show")
}

/// `error` in the user's terms: with letters for the bytes that were lent to them, and without
/// the coder's name, which the caller knows.
fn restate(error: &Error, request: &Request) -> Error {
    let own = error.reason().strip_prefix(&format!("{}:", request.syntax.name));
    let reason = request.charset.restate(own.unwrap_or(error.reason()));
    match error.byte_offset() {
        Some(at) if request.charset.has_letters() && !request.decodes => {
            Error::new(error.kind(), format!("{reason} (at character {at})"))
        }
        Some(at) => Error::new(error.kind(), reason).at(at),
        None => Error::new(error.kind(), reason),
    }
}
