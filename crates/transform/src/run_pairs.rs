//! Run-length encoding as textbooks first show it: each run is its length and its symbol.
//!
//! ```
//! use bitpress_transform::run_pairs::{self, Run};
//!
//! let runs = [(4, b'W'), (1, b'B'), (3, b'W')].map(|(len, symbol)| Run { len, symbol });
//! assert_eq!(run_pairs::tokens(b"WWWWBWWW"), runs);
//! assert_eq!(run_pairs::from_tokens(&runs, 100)?, b"WWWWBWWW");
//! # Ok::<(), bitpress_transform::Error>(())
//! ```
//!
//! A pair is packed as the length in Elias gamma code, and the symbol's index in the alphabet. So
//! a run has no limit, and a symbol that stands alone costs one bit more than it did.
//! [`rle`](crate::rle) spares that bit, and [`bit_runs`](crate::bit_runs) the symbol.

use alloc::format;
use alloc::vec::Vec;
use core::num::NonZeroU64;

use bitpress_bitio::BitWriter;
use bitpress_stream::internal::try_resize;

use crate::fault::{make_room, unreadable};
use crate::{Alphabet, BitString, Error};

/// The longest gamma code, and a symbol.
const MAX_PAIR_BITS: u64 = 127 + 8;

/// A symbol, several times over. These two fields are all that there will be.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Run {
    /// How often it stands there.
    pub len: u64,
    /// The symbol.
    pub symbol: u8,
}

/// The runs of `text`.
pub fn tokens(text: &[u8]) -> Vec<Run> {
    runs(text).collect()
}

/// The text of `runs`, up to `max_output` symbols.
///
/// # Errors
/// `LimitExceeded` if there are more.
pub fn from_tokens(runs: &[Run], max_output: u64) -> Result<Vec<u8>, Error> {
    let mut text = Vec::new();
    runs.iter().try_for_each(|&run| append(&mut text, run, max_output))?;
    Ok(text)
}

/// The packed runs of `text`.
///
/// ```
/// use bitpress_transform::{Alphabet, run_pairs};
///
/// let bits = run_pairs::encode(b"WWWWBWWW", &Alphabet::new(b"BW")?)?;
/// assert_eq!(bits, "00100 1  1 0  011 1".parse()?);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// `InvalidInput` for a symbol outside the alphabet.
pub fn encode(text: &[u8], alphabet: &Alphabet) -> Result<BitString, Error> {
    alphabet.check(text)?;
    let mut writer = BitWriter::new();
    for Run { len, symbol } in runs(text) {
        make_room(&mut writer, MAX_PAIR_BITS)?;
        writer.write_gamma(NonZeroU64::new(len).unwrap_or(NonZeroU64::MIN));
        writer.write_bits(alphabet.index_of(symbol).unwrap_or(0).into(), alphabet.index_bits());
    }
    Ok(writer.into())
}

/// The text of `bits`, up to `max_output` symbols. A few bits can stand for a great many.
///
/// # Errors
/// `UnexpectedEof` if the bits end inside a pair, `InvalidData` if they stand for no text, and
/// `LimitExceeded` if the text is longer than `max_output`.
pub fn decode(bits: &BitString, alphabet: &Alphabet, max_output: u64) -> Result<Vec<u8>, Error> {
    let (mut reader, mut text) = (bits.reader(), Vec::new());
    while reader.remaining_bits() > 0 {
        let start = reader.bit_offset();
        let pair =
            reader.read_gamma().and_then(|len| Ok((len, reader.read_bits(alphabet.index_bits())?)));
        let (len, index) = pair.map_err(|error| unreadable(error, "pair", start))?;
        let unknown = || {
            let cause = format!("the alphabet has no symbol {index}: the pair at bit {start}");
            Error::invalid_data(cause).at(start / 8)
        };
        let symbol = *alphabet.symbols().get(index as usize).ok_or_else(unknown)?;
        append(&mut text, Run { len: len.get(), symbol }, max_output)?;
    }
    Ok(text)
}

fn runs(text: &[u8]) -> impl Iterator<Item = Run> + '_ {
    text.chunk_by(u8::eq).map(|run| Run { len: run.len() as u64, symbol: run[0] })
}

fn append(text: &mut Vec<u8>, run: Run, max_output: u64) -> Result<(), Error> {
    if run.len > max_output - text.len() as u64 {
        return Err(Error::limit_exceeded(max_output));
    }
    let len = usize::try_from(text.len() as u64 + run.len).map_err(|_| Error::out_of_memory())?;
    try_resize(text, len, run.symbol)
}
