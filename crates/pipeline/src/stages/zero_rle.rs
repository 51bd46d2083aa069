//! `zero-rle`: bzip2's code for runs of zeros, with its 257 symbols fitted into bytes.

use std::sync::Arc;

use bitpress_transform::zero_rle;

use super::{Built, Settings, Stage};
use crate::Error;

/// This symbol and the one above it are written as this byte, and then 0 or 1.
const ESCAPE: u8 = 255;

struct ZeroRle;

pub fn build(_: &mut Settings<'_>) -> Built {
    Ok(Arc::new(ZeroRle))
}

impl Stage for ZeroRle {
    fn encode(&self, plain: &[u8]) -> Result<Vec<u8>, Error> {
        let symbols = zero_rle::encode(plain);
        let mut coded = Vec::with_capacity(symbols.len());
        for symbol in symbols {
            match symbol.checked_sub(ESCAPE.into()) {
                None => coded.push(symbol as u8),
                Some(excess) => coded.extend([ESCAPE, excess as u8]),
            }
        }
        Ok(coded)
    }

    fn decode(&self, coded: &[u8], plain_len: usize) -> Result<Vec<u8>, Error> {
        let (mut bytes, mut symbols) = (coded.iter(), Vec::with_capacity(coded.len()));
        while let Some(&byte) = bytes.next() {
            let excess = if byte == ESCAPE { bytes.next().copied() } else { Some(0) };
            let Some(excess @ ..=1) = excess else {
                return Err(Error::invalid_data("an escape is not followed by 0 or 1"));
            };
            symbols.push(u16::from(byte) + u16::from(excess));
        }
        zero_rle::decode(&symbols, plain_len as u64)
    }
}
