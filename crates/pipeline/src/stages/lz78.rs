//! `lz78`: pairs of an earlier phrase and a byte.

use std::sync::Arc;

use bitpress_dictionary::lz78::Lz78;

use super::{Built, Settings, Stage};
use crate::Error;

struct Pairs(Lz78);

pub fn build(settings: &mut Settings<'_>) -> Built {
    let max_bits = settings.number("bits", 1..=24, 16)?;
    Ok(Arc::new(Pairs(Lz78::default().max_bits(max_bits as u32))))
}

impl Stage for Pairs {
    fn encode(&self, plain: &[u8]) -> Result<Vec<u8>, Error> {
        Ok(self.0.encode(plain)?.into_bytes())
    }

    fn decode(&self, coded: &[u8], plain_len: usize) -> Result<Vec<u8>, Error> {
        self.0.decode_padded(coded, plain_len as u64)
    }
}
