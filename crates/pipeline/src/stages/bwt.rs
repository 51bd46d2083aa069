//! `bwt`: the last column without its sentinel, and then the sentinel's row.
//!
//! The working memory is freed after each block, so that it does not add to the next stage's.

use std::sync::Arc;

use bitpress_transform::bwt::{Forward, Inverse};

use super::{Built, Settings, Stage};
use crate::Error;

struct Bwt;

pub fn build(_: &mut Settings<'_>) -> Built {
    Ok(Arc::new(Bwt))
}

impl Stage for Bwt {
    fn encode(&self, plain: &[u8]) -> Result<Vec<u8>, Error> {
        let mut coded = Vec::with_capacity(plain.len() + 4);
        let row = Forward::new().sentinel(plain, &mut coded)?;
        coded.extend((row as u32).to_le_bytes());
        Ok(coded)
    }

    fn decode(&self, coded: &[u8], plain_len: usize) -> Result<Vec<u8>, Error> {
        let split = coded.split_last_chunk().filter(|(last, _)| last.len() == plain_len);
        let (last, row) =
            split.ok_or_else(|| Error::invalid_data("the column has the wrong length"))?;
        let mut plain = Vec::new();
        Inverse::new().sentinel(last, u32::from_le_bytes(*row) as usize, &mut plain)?;
        Ok(plain)
    }
}
