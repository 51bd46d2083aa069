//! What an explanation is made of: tables, facts and trees.

use std::fmt::{self, Display};

use bitpress_stream::Error;

use crate::diagram::{self, Diagram};
use crate::table::Table;

/// An explanation: facts and tables in the order in which they are read. It prints as text.
#[derive(Clone, Debug)]
pub struct Lesson {
    /// A blank line goes between them.
    paragraphs: Vec<String>,
    /// Whether the last paragraph is a list of facts, which the next fact joins.
    takes_facts: bool,
    diagrams: Vec<Diagram>,
}

impl Lesson {
    /// The value of the first line `label: value`, such as the `Bits` or the `Tokens`.
    pub fn fact(&self, label: &str) -> Option<&str> {
        let mut lines = self.paragraphs.iter().flat_map(|paragraph| paragraph.lines());
        lines.find_map(|line| line.strip_prefix(label)?.strip_prefix(": "))
    }

    /// The lesson's trees and tries, as the text of an SVG file.
    ///
    /// # Errors
    /// `InvalidInput` if it has none, or one of more than 600 nodes.
    pub fn svg(&self) -> Result<String, Error> {
        diagram::draw(&self.diagrams)
    }

    pub(crate) fn new() -> Self {
        Self { paragraphs: Vec::new(), takes_facts: false, diagrams: Vec::new() }
    }

    /// A line `label: value`.
    pub(crate) fn state(&mut self, label: &str, value: impl Display) {
        let line = format!("{label}: {value}\n");
        match self.paragraphs.last_mut().filter(|_| self.takes_facts) {
            Some(facts) => *facts += &line,
            None => self.paragraphs.push(line),
        }
        self.takes_facts = true;
    }

    /// The same, above all else.
    pub(crate) fn state_first(&mut self, label: &str, value: &str) {
        self.paragraphs.insert(0, format!("{label}: {value}\n"));
    }

    /// A heading over indented lines.
    pub(crate) fn section(&mut self, heading: &str, lines: impl Display) {
        self.paragraphs.push(format!("{heading}\n{lines}"));
        self.takes_facts = false;
    }

    pub(crate) fn table(
        &mut self,
        heading: &str,
        columns: &[&str],
        rows: impl IntoIterator<Item = Vec<String>>,
    ) {
        let mut table = Table::new(columns);
        rows.into_iter().for_each(|row| table.push(row));
        self.section(heading, table);
    }

    /// A tree for `--svg`.
    pub(crate) fn draw(&mut self, diagram: Diagram) {
        self.diagrams.push(diagram);
    }

    /// A tree for the terminal as well.
    pub(crate) fn show(&mut self, diagram: Diagram) {
        self.section(diagram.title(), &diagram);
        self.draw(diagram);
    }
}

impl Display for Lesson {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.paragraphs.join("\n"))
    }
}
