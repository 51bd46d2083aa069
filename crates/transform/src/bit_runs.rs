//! Run lengths of a bit string: the first bit, and then each run's length in Elias gamma code.
//!
//! Runs of zeros and of ones take turns, so only the first needs its bit. This pays on long
//! runs, as in a scanned page; at worst, on runs of two, three bits stand for two.
//!
//! # The plain version
//!
//! ```
//! use bitpress_transform::bit_runs;
//!
//! fn encode(bits: &str) -> String {
//!     let gamma = |len: usize| format!("{}{len:b}", "0".repeat(len.ilog2() as usize));
//!     let runs = bits.as_bytes().chunk_by(|a, b| a == b);
//!     bits[..1].to_owned() + &runs.map(|run| gamma(run.len())).collect::<String>()
//! }
//!
//! let bits = "1111111 00 1".parse()?;
//! let runs = bit_runs::tokens(&bits);
//! assert_eq!(runs.iter().map(|run| run.bit_len).collect::<Vec<_>>(), [7, 2, 1]);
//! assert_eq!(bit_runs::encode(&bits), "1 00111 010 1".parse()?);
//! assert_eq!(bit_runs::encode(&bits).to_string(), encode("1111111001"));
//! assert_eq!(bit_runs::decode(&bit_runs::encode(&bits), 10)?, bits);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! The real one measures a run 56 bits at a time, by counting leading zeros.

use alloc::format;
use alloc::vec::Vec;
use core::num::NonZeroU64;

use bitpress_bitio::{BitWriter, MAX_BITS, Msb};

use crate::fault::{make_room, unreadable};
use crate::{BitString, Error, ErrorKind};

/// Equal bits in a row. These two fields are all that there will be.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Run {
    /// The bit.
    pub bit: bool,
    /// How often it stands there.
    pub bit_len: u64,
}

/// The runs of `bits`.
pub fn tokens(bits: &BitString) -> Vec<Run> {
    runs(bits).map(|(bit, bit_len)| Run { bit, bit_len: bit_len.get() }).collect()
}

/// The bits of `runs`, up to `max_output` bits.
///
/// # Errors
/// `LimitExceeded` if there are more.
pub fn from_tokens(runs: &[Run], max_output: u64) -> Result<BitString, Error> {
    let mut writer = BitWriter::new();
    runs.iter().try_for_each(|&run| write_run(&mut writer, run, max_output))?;
    Ok(writer.into())
}

/// The first of `bits`, and the length of each run. No bits give no bits.
///
/// # Panics
/// If the memory is refused.
pub fn encode(bits: &BitString) -> BitString {
    try_encode(bits).expect("memory for the output")
}

pub(crate) fn try_encode(bits: &BitString) -> Result<BitString, Error> {
    let mut writer = BitWriter::new();
    bits.iter().take(1).for_each(|first| writer.write_bit(first));
    for (_, bit_len) in runs(bits) {
        make_room(&mut writer, 2 * u64::from(u64::BITS))?;
        writer.write_gamma(bit_len);
    }
    Ok(writer.into())
}

/// The bits that `coded` stands for, up to `max_output` bits. A few can stand for a great many.
///
/// # Errors
/// `UnexpectedEof` if `coded` ends inside a length, `InvalidData` if a length does not fit 64 bits,
/// and `LimitExceeded` if there are more bits.
pub fn decode(coded: &BitString, max_output: u64) -> Result<BitString, Error> {
    let (mut reader, mut writer) = (coded.reader(), BitWriter::new());
    let Ok(mut bit) = reader.read_bit() else { return Ok(BitString::default()) };
    loop {
        let start = reader.bit_offset();
        let bit_len =
            reader.read_gamma().map_err(|error| unreadable(error, "run length", start))?;
        write_run(&mut writer, Run { bit, bit_len: bit_len.get() }, max_output)?;
        if reader.remaining_bits() == 0 {
            return Ok(writer.into());
        }
        bit = !bit;
    }
}

/// Measures each run a word at a time, by counting leading zeros.
fn runs(bits: &BitString) -> impl Iterator<Item = (bool, NonZeroU64)> + '_ {
    let mut reader = bits.reader();
    core::iter::from_fn(move || {
        reader.refill();
        let (bit, remaining_bits) = (reader.peek(1) == 1, reader.remaining_bits());
        let mut bit_len = 0;
        loop {
            let ahead = reader.peek(MAX_BITS) << (64 - MAX_BITS);
            let equal = (if bit { !ahead } else { ahead }).leading_zeros().min(MAX_BITS);
            reader.consume(equal);
            bit_len += u64::from(equal);
            if equal < MAX_BITS || bit_len >= remaining_bits {
                return Some((bit, NonZeroU64::new(bit_len.min(remaining_bits))?));
            }
            reader.refill();
        }
    })
}

#[inline]
fn write_run(writer: &mut BitWriter<Msb>, run: Run, max_output: u64) -> Result<(), Error> {
    if run.bit_len > max_output - writer.bit_len() {
        let cause = format!("the output is longer than the limit of {max_output} bits");
        return Err(Error::new(ErrorKind::LimitExceeded, cause));
    }
    make_room(writer, run.bit_len)?;
    let (word, mut left) = (if run.bit { u64::MAX } else { 0 }, run.bit_len);
    while left > MAX_BITS.into() {
        writer.write_bits(word, MAX_BITS);
        left -= u64::from(MAX_BITS);
    }
    writer.write_bits(word, left as u32);
    Ok(())
}
