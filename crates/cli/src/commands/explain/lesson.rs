//! What an explanation is made of: tables, facts and trees.

use std::fmt::{self, Display};

use bitpress_bitio::BitString;
use bitpress_entropy::measure::compression_ratio;
use bitpress_stream::Error;

use super::diagram::Diagram;
use super::notation::{self, counted};
use super::request::{MAX_TEXT_LEN, Request};
use crate::table::Table;

/// An explanation, in the order in which it is read.
#[derive(Default)]
pub struct Lesson {
    /// A blank line goes between them.
    paragraphs: Vec<String>,
    /// Whether the last paragraph is a list of facts, which the next fact joins.
    takes_facts: bool,
    diagrams: Vec<Diagram>,
}

impl Lesson {
    /// A line `label: value`.
    pub fn fact(&mut self, label: &str, value: impl Display) {
        let line = format!("{label}: {value}\n");
        match self.paragraphs.last_mut().filter(|_| self.takes_facts) {
            Some(facts) => *facts += &line,
            None => self.paragraphs.push(line),
        }
        self.takes_facts = true;
    }

    /// A heading over indented lines.
    pub fn section(&mut self, heading: &str, lines: impl Display) {
        self.paragraphs.push(format!("{heading}\n{lines}"));
        self.takes_facts = false;
    }

    pub fn table(
        &mut self,
        heading: &str,
        columns: &[&str],
        rows: impl IntoIterator<Item = Vec<String>>,
    ) {
        let mut table = Table::new(columns);
        rows.into_iter().for_each(|row| table.push(row));
        self.section(heading, table);
    }

    /// The plain text: the first fact of an encoding, and the last of a decoding.
    pub fn text(&mut self, text: &[u8]) {
        self.fact("Text", notation::symbols(text));
        if !text.is_ascii() {
            self.fact("Note", r"the coder sees bytes, so a letter outside ASCII is several \xNN");
        }
    }

    /// States the input of a coder that writes bits, and returns the plain text.
    pub fn open(
        &mut self,
        request: &Request,
        decode: impl FnOnce(&BitString, u64) -> Result<Vec<u8>, Error>,
    ) -> Result<Vec<u8>, Error> {
        if !request.decodes {
            return request.text().inspect(|text| self.text(text));
        }
        let bits = notation::read_bits(request.typed)?;
        self.fact("Bits", &bits);
        decode(&bits, MAX_TEXT_LEN)
    }

    /// The coded bits, and how they compare with a text of `text_len` symbols out of
    /// `alphabet_len`.
    pub fn bits(&mut self, bits: &BitString, text_len: usize, alphabet_len: usize) {
        let bit_len = bits.bit_len();
        self.fact("Bits", bits);
        self.fact("Size", counted(bit_len, "bit"));
        if let Some(ratio) = compression_ratio(bit_len, 2, text_len as u64, alphabet_len) {
            self.fact(
                "Ratio",
                format!("{bit_len} / ({text_len} log2 {alphabet_len}) = {ratio:.3}"),
            );
        }
    }

    /// The output of a real format.
    pub fn bytes(&mut self, packed: &[u8], text_len: usize) {
        self.fact("Bytes", notation::hex(packed));
        self.fact("Size", format!("{} for a text of {text_len}", counted(packed.len(), "byte")));
    }

    /// A tree for `--svg`.
    pub fn draw(&mut self, diagram: Diagram) {
        self.diagrams.push(diagram);
    }

    /// A tree for the terminal as well.
    pub fn show(&mut self, diagram: Diagram) {
        self.section(diagram.title(), &diagram);
        self.draw(diagram);
    }

    pub fn diagrams(&self) -> &[Diagram] {
        &self.diagrams
    }
}

impl Display for Lesson {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.paragraphs.join("\n"))
    }
}
