//! A bit string as bytes: its bits, a 1, and zeros up to the end of the byte.

use bitpress_bitio::BitString;
use bitpress_stream::internal::try_resize;

use super::copy::copy_of;
use crate::Error;

pub fn seal(bits: BitString) -> Result<Vec<u8>, Error> {
    let bit_len = bits.bit_len();
    let (last, mut bytes) = ((bit_len / 8) as usize, bits.into_bytes());
    try_resize(&mut bytes, last + 1, 0)?;
    bytes[last] |= 0x80 >> (bit_len % 8);
    Ok(bytes)
}

pub fn unseal(sealed: &[u8]) -> Result<BitString, Error> {
    let [whole @ .., last @ 1..=255] = sealed else {
        return Err(Error::invalid_data("the bits lack their closing 1"));
    };
    let bit_len = 8 * whole.len() as u64 + 7 - u64::from(last.trailing_zeros());
    Ok(BitString::from_bytes(copy_of(sealed)?, bit_len).expect("the bytes hold these bits"))
}
