//! Tables with a value for each symbol: `a=5,b=2`, `{'a': 5, 'b': 2}`, `a 5; b 2`,
//! `[(a,5), (b,2)]`.

use std::fmt::Display;

use bitpress_stream::Error;

use super::scanner::{Scanner, apart_from, is_blank};
use crate::notation::list;
use crate::symbol::Symbol;

/// What may stand between a symbol and its value, besides a comma or white space.
pub const BINDERS: &[char] = &['=', ':', '→'];

/// Each symbol of `typed`, with what `value` reads after it.
pub fn read<'a, T>(
    typed: &'a str,
    value: impl Fn(&mut Scanner<'a>) -> Result<T, Error>,
) -> Result<Vec<(Symbol, T)>, Error> {
    Scanner::whole(typed, |mut scanner| {
        let mut entries = Vec::new();
        while entries.is_empty() || !scanner.is_at_end() {
            let mut ahead = scanner;
            let is_pair =
                ahead.is_at_bracket() && ahead.symbol().is_ok() && !ahead.accept_any(BINDERS);
            let entry = |scanner: &mut Scanner<'a>| {
                Ok((read_key(scanner)?, scanner.perhaps_quoted(&value)?))
            };
            entries.push(if is_pair { scanner.token(entry) } else { entry(&mut scanner) }?);
            scanner.separator();
        }
        Ok(entries)
    })
}

/// `entries` as [`read`] takes them.
pub fn spell(entries: impl Iterator<Item = (Symbol, impl Display)>) -> String {
    list(entries.map(|(symbol, value)| format!("{}={value}", apart_from(":", symbol))), ",")
}

/// A symbol, and what binds it to its value.
fn read_key(scanner: &mut Scanner) -> Result<Symbol, Error> {
    // A space is a symbol only if nothing else could be.
    let after_space = scanner.rest.strip_prefix(' ').map(|rest| rest.trim_start_matches(' '));
    let bound = after_space.and_then(|rest| rest.strip_prefix('='));
    if let Some(rest) = bound.filter(|rest| !rest.trim_start_matches(is_blank).starts_with('=')) {
        scanner.rest = rest;
        return Ok(Symbol::Byte(b' '));
    }
    // A bare list of numbers must not pass for a table of digits.
    let needs_binder = scanner.is_at_digit() && !scanner.is_in_brackets();
    let (start, symbol) = (*scanner, scanner.symbol()?);
    let is_bound = scanner.accept("->") || scanner.accept("=>") || scanner.accept_any(BINDERS);
    if is_bound || !needs_binder && (scanner.separator() || scanner.blanks()) {
        scanner.blanks();
        return Ok(symbol);
    }
    if Symbol::split(scanner.rest).is_some_and(|(next, _)| next.is_accent()) {
        return Err(start.lacks("one character, and not a letter with its accent apart"));
    }
    Err(start.lacks("one character, = and its value"))
}
