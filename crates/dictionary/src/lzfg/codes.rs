//! The codes of a token's fields.

use bitpress_bitio::{BitReader, BitWriter, Msb};
use bitpress_stream::Error;

use crate::fields::Field;

/// Truncated binary: of `count` values, the first `2^k - count` are one bit shorter than the rest.
fn short_values(count: usize) -> (usize, u32) {
    let bit_len = count.max(1).ilog2();
    ((2 << bit_len) - count.max(1), bit_len)
}

pub fn write_one_of(writer: &mut BitWriter<Msb>, value: usize, count: usize) {
    match short_values(count) {
        (short_count, bit_len) if value < short_count => writer.write_bits(value as u64, bit_len),
        (short_count, bit_len) => writer.write_bits((value + short_count) as u64, bit_len + 1),
    }
}

pub fn read_one_of(reader: &mut BitReader<'_, Msb>, count: usize) -> Result<usize, Error> {
    let (short_count, bit_len) = short_values(count);
    match Field::UpTo((1 << bit_len) - 1).read(reader)? {
        value if value < short_count => Ok(value),
        high => Ok(2 * high + Field::UpTo(1).read(reader)? - short_count),
    }
}

pub fn write_length(writer: &mut BitWriter<Msb>, len: usize) {
    Field::Gamma.write(writer, len / 2);
    writer.write_bit(len % 2 == 1);
}

pub fn read_length(reader: &mut BitReader<'_, Msb>) -> Result<usize, Error> {
    Ok(Field::Gamma.read(reader)?.saturating_mul(2) | Field::UpTo(1).read(reader)?)
}
