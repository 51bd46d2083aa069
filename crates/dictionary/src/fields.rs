//! The fields of a token: how wide they are, and what they may hold.

use alloc::format;
use core::num::NonZeroU64;

use bitpress_bitio::{BitReader, BitWriter, Msb, ReadError};
use bitpress_stream::{Alphabet, Error, ErrorKind};

use crate::fault;

/// The greatest window or match length that can be asked for.
const MAX_SETTING: usize = 1 << 30;

pub(crate) fn check_setting(name: &str, value: usize, least: usize) -> Result<(), Error> {
    if (least..=MAX_SETTING).contains(&value) {
        return Ok(());
    }
    let cause = format!("{name} must be from {least} to {MAX_SETTING}, not {value}");
    Err(Error::new(ErrorKind::InvalidInput, cause))
}

/// A code for the numbers from zero up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Field {
    /// Just enough bits for this number.
    UpTo(usize),
    /// Elias gamma of the number plus one.
    Gamma,
    /// Elias delta of the number plus one.
    Delta,
}

impl Field {
    #[inline(always)]
    pub fn write(self, writer: &mut BitWriter<Msb>, value: usize) {
        let positive = NonZeroU64::MIN.saturating_add(value as u64);
        match self {
            Self::UpTo(max) => writer.write_bits(value as u64, width(max)),
            Self::Gamma => writer.write_gamma(positive),
            Self::Delta => writer.write_delta(positive),
        }
    }

    /// A number too great for `usize` comes out as the greatest, which no later check lets pass.
    #[inline(always)]
    pub fn read(self, reader: &mut BitReader<'_, Msb>) -> Result<usize, Error> {
        let value = match self {
            Self::UpTo(max) => reader.read_bits(width(max)),
            Self::Gamma => reader.read_gamma().map(|value| value.get() - 1),
            Self::Delta => reader.read_delta().map(|value| value.get() - 1),
        };
        Ok(value.map_err(unreadable)?.try_into().unwrap_or(usize::MAX))
    }
}

pub(crate) fn width(max: usize) -> u32 {
    usize::BITS - max.leading_zeros()
}

fn unreadable(error: ReadError) -> Error {
    match error {
        ReadError::UnexpectedEof => fault::cut(),
        other => Error::invalid_data(format!("{other}")),
    }
}

/// Writes a symbol that the alphabet is known to have.
#[inline(always)]
pub(crate) fn write_symbol(writer: &mut BitWriter<Msb>, alphabet: &Alphabet, symbol: u8) {
    writer.write_bits(alphabet.index_of(symbol).unwrap_or(0).into(), alphabet.index_bits());
}

#[inline(always)]
pub(crate) fn read_symbol(
    reader: &mut BitReader<'_, Msb>,
    alphabet: &Alphabet,
) -> Result<u8, Error> {
    let symbols = alphabet.symbols();
    let index = Field::UpTo(symbols.len() - 1).read(reader)?;
    symbols.get(index).copied().ok_or_else(|| {
        Error::invalid_data(format!("an alphabet of {} has no symbol {index}", symbols.len()))
    })
}
