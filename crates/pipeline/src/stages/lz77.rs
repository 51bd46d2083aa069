//! `lz77`: triples of offset, length and next byte.

use std::sync::Arc;

use bitpress_dictionary::lz77::Lz77;

use super::{Built, Settings, Stage};
use crate::Error;

struct Triples(Lz77);

pub fn build(settings: &mut Settings<'_>) -> Built {
    // The defaults make a triple four whole bytes, which suits a byte coder after it.
    let window = settings.number("window", 1..=16 << 20, 65_535)?;
    let max_len = settings.number("length", 1..=64 << 10, 255)?;
    Ok(Arc::new(Triples(Lz77::new(window, max_len)?)))
}

impl Stage for Triples {
    fn encode(&self, plain: &[u8]) -> Result<Vec<u8>, Error> {
        Ok(self.0.encode(plain)?.into_bytes())
    }

    fn decode(&self, coded: &[u8], plain_len: usize) -> Result<Vec<u8>, Error> {
        self.0.decode_padded(coded, plain_len as u64)
    }
}
