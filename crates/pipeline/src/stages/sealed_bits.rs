//! A bit string as bytes: its bits, a 1, and zeros up to the end of the byte.

use bitpress_bitio::{BitString, BitWriter};

use crate::Error;

pub fn seal(bits: BitString) -> Vec<u8> {
    let bit_len = bits.bit_len();
    let (last, mut bytes) = ((bit_len / 8) as usize, bits.into_bytes());
    bytes.resize(last + 1, 0);
    bytes[last] |= 0x80 >> (bit_len % 8);
    bytes
}

pub fn unseal(bytes: &[u8]) -> Result<BitString, Error> {
    let [whole @ .., last @ 1..=255] = bytes else {
        return Err(Error::invalid_data("the bits lack their closing 1"));
    };
    let mut writer = BitWriter::new();
    writer.write_bytes(whole);
    writer.write_bits(u64::from(*last) >> (last.trailing_zeros() + 1), 7 - last.trailing_zeros());
    Ok(writer.into())
}
