//! `bit-rle`: the block as a string of bits, high bit first, coded by its run lengths.

use std::sync::Arc;

use bitpress_transform::bit_runs;
use bitpress_transform::internal::encode_bit_runs;

use super::copy::copy_of;
use super::sealed_bits::{seal, unseal};
use crate::Error;
use crate::spelling::Settings;
use crate::stage::{Built, Stage};

struct BitRle;

pub fn build(_: &mut Settings<'_>) -> Built {
    Ok(Arc::new(BitRle))
}

impl Stage for BitRle {
    fn encode(&self, plain: &[u8]) -> Result<Vec<u8>, Error> {
        seal(encode_bit_runs(&copy_of(plain)?.into())?)
    }

    fn decode(&self, coded: &[u8], plain_len: usize) -> Result<Vec<u8>, Error> {
        Ok(bit_runs::decode(&unseal(coded)?, 8 * plain_len as u64)?.into_bytes())
    }
}
