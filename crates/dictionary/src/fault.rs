//! The errors that several coders report.

use alloc::format;

use bitpress_stream::{Alphabet, Error, ErrorKind};

#[cold]
pub(crate) fn cut() -> Error {
    Error::new(ErrorKind::UnexpectedEof, "the input ends inside a token")
}

/// A token names a `kind` of entry, a code or a piece, by a number that none has.
#[cold]
pub(crate) fn unknown(kind: &str, number: u64) -> Error {
    Error::invalid_data(format!("{kind} {number} is not in the dictionary"))
}

#[cold]
pub(crate) fn too_short(len: usize, min_len: usize) -> Error {
    Error::invalid_data(format!("a copy has the length {len}, but the shortest is {min_len}"))
}

/// `error`, placed in a list of tokens.
#[cold]
pub(crate) fn at_token(error: Error, index: usize) -> Error {
    let reason = format!("{} (at token {index})", error.reason());
    error.with_reason(reason)
}

/// Refuses a token's symbol unless `alphabet` has it.
#[inline]
pub(crate) fn check_symbol(alphabet: &Alphabet, symbol: u8) -> Result<(), Error> {
    let unknown = || format!("'{}' is not in the alphabet", symbol.escape_ascii());
    alphabet.index_of(symbol).map(drop).ok_or_else(|| Error::invalid_data(unknown()))
}
