//! Texts and lists of words.

use std::collections::BTreeSet;
use std::fmt;
use std::rc::Rc;

use bitpress_stream::Error;

use crate::notation::refused;
use crate::symbol::Symbol;

/// Some symbols, none of them white space.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Word(Rc<[Symbol]>);

/// What parts options and lists is escaped, so that a word can be typed again anywhere.
impl fmt::Display for Word {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.iter().try_for_each(|symbol| match symbol.letter() {
            Some(',' | ':' | '=' | ';') => f.write_str(&symbol.escaped()),
            _ => symbol.fmt(f),
        })
    }
}

/// The words of a text, which white space parts.
pub fn read_text(typed: &str) -> Result<Vec<Word>, Error> {
    let words = split(typed);
    if words.is_empty() {
        return Err(refused("the text has no words"));
    }
    Ok(words)
}

/// The words of a list, which commas part too.
pub fn read_list(typed: &str) -> Result<Vec<Word>, Error> {
    let words = Vec::from_iter(typed.split(',').flat_map(split));
    let mut seen = BTreeSet::new();
    match words.iter().find(|&word| !seen.insert(word)) {
        Some(word) => Err(refused(format!("'{word}' is listed twice"))),
        None if words.is_empty() => Err(refused("the list has no words")),
        None => Ok(words),
    }
}

/// The symbols of `text`, with one between each two words.
pub fn symbol_count(text: &[Word]) -> usize {
    text.iter().map(|word| word.0.len() + 1).sum::<usize>().saturating_sub(1)
}

fn split(typed: &str) -> Vec<Word> {
    let symbols = Vec::from_iter(Symbol::all_of(typed));
    let words = symbols.split(|symbol| symbol.letter().is_some_and(char::is_whitespace));
    words.filter(|word| !word.is_empty()).map(|word| Word(word.into())).collect()
}
