//! `bwt`: the last column without its sentinel, and then the sentinel's row.

use std::sync::Arc;

use bitpress_stream::internal::try_reserve_exact;
use bitpress_transform::internal::MAX_SORTED_LEN;

use super::copy::copy_of;
use crate::Error;
use crate::kept::{self, Kept};
use crate::spelling::Settings;
use crate::stage::{Built, Stage};
use crate::tables::Tables;

struct Bwt;

pub fn build(_: &mut Settings<'_>) -> Built {
    Ok(Arc::new(Bwt))
}

impl Stage for Bwt {
    fn encode(&self, plain: &[u8]) -> Result<Vec<u8>, Error> {
        self.encode_with(plain, &mut Kept::default())
    }

    fn encode_with(&self, plain: &[u8], kept: &mut Kept) -> Result<Vec<u8>, Error> {
        let mut coded = Vec::new();
        let row = kept::with(&mut kept.sorter, plain.len(), |it| it.sentinel(plain, &mut coded))?;
        let row = (row as u32).to_le_bytes();
        try_reserve_exact(&mut coded, row.len())?;
        coded.extend(row);
        Ok(coded)
    }

    fn decode(&self, coded: &[u8], plain_len: usize) -> Result<Vec<u8>, Error> {
        self.decode_owned(copy_of(coded)?, plain_len, &mut Kept::default())
    }

    fn decode_owned(
        &self,
        mut bytes: Vec<u8>,
        plain_len: usize,
        kept: &mut Kept,
    ) -> Result<Vec<u8>, Error> {
        let split = bytes.split_last_chunk().filter(|(last, _)| last.len() == plain_len);
        let (_, &row) =
            split.ok_or_else(|| Error::invalid_data("the column has the wrong length"))?;
        // The stage before may have left as much again to spare.
        if bytes.capacity() > plain_len + plain_len / 8 {
            bytes.shrink_to_fit();
        }
        bytes.truncate(plain_len);
        let row = u32::from_le_bytes(row) as usize;
        kept::with(&mut kept.rows, plain_len, |it| it.invert_in_place(&mut bytes, row))?;
        Ok(bytes)
    }

    fn tables(&self, plain_len: u64) -> Option<Tables> {
        // The sort has 4 bytes for each of a copy of the text, which a long run of zeros makes up
        // to twice as long. The inverse has 4 too, but its output takes the place of its input.
        (plain_len <= MAX_SORTED_LEN as u64).then(|| Tables {
            encoding: 5 * plain_len..=11 * plain_len + (8 << 20),
            decoding: 3 * plain_len..=3 * plain_len + (4 << 20),
        })
    }
}
