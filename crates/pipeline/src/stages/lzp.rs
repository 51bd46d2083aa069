//! `lzp`: takes out long repeats, before `bwt`.
//!
//! Short copies mostly harm the BWT, which would have coded those bytes better. The exception is
//! a record that repeats fields of the one just before, as in a map or a log: sorting forgets which
//! record that was. So for each span of the block, short copies from nearby are tried on a sample.

use std::sync::Arc;

use bitpress_dictionary::internal::lzp_encode_in_spans;
use bitpress_dictionary::lzp::Lzp;
use bitpress_entropy::lfcm;
use bitpress_stream::internal::try_extend;
use bitpress_transform::bwt::Forward;

use super::copy::copy_of;
use crate::Error;
use crate::spelling::Settings;
use crate::stage::{Built, Stage};

/// In the place of the order, this says that the block follows as it is.
const UNCHANGED: u8 = 0;
const ORDER: usize = 8;
/// The least lengths of copies from nearby and from afar.
const LONG: [usize; 2] = [192, 192];
const SHORT_IF_NEAR: [usize; 2] = [48, 192];

const SPAN_LEN: usize = 1 << 20;
const SAMPLE_LEN: usize = 32 << 10;
/// What the short copies must save of a sample, which tells only roughly how its span will do.
/// Chosen on XML, JSON, HTML and source code.
const MIN_SAVING_PERCENT: usize = 5;

struct Predicted;

pub fn build(_: &mut Settings<'_>) -> Built {
    Ok(Arc::new(Predicted))
}

impl Stage for Predicted {
    fn encode(&self, plain: &[u8]) -> Result<Vec<u8>, Error> {
        let mut coded = lzp_encode_in_spans(plain, ORDER, SPAN_LEN, |span| {
            Ok(if gains_from_near_copies(span)? { SHORT_IF_NEAR } else { LONG })
        })?;
        if coded.len() > plain.len() {
            coded.clear();
            coded.push(UNCHANGED);
            try_extend(&mut coded, plain)?;
        }
        Ok(coded)
    }

    fn decode(&self, coded: &[u8], plain_len: usize) -> Result<Vec<u8>, Error> {
        match coded {
            [UNCHANGED, plain @ ..] => copy_of(plain),
            _ => Lzp::decode(coded, plain_len as u64),
        }
    }

    fn is_quick_to_undo(&self) -> bool {
        true
    }
}

fn gains_from_near_copies(span: &[u8]) -> Result<bool, Error> {
    let Some(spare) = span.len().checked_sub(SAMPLE_LEN) else { return Ok(false) };
    let sample = &span[spare / 2..][..SAMPLE_LEN];
    let encode = |shortest| lzp_encode_in_spans(sample, ORDER, SAMPLE_LEN, |_| Ok(shortest));
    let with = encode(SHORT_IF_NEAR)?;
    // Where they are few, the sorting is spared.
    Ok(with.len() < SAMPLE_LEN * 3 / 4
        && final_len(&with)? * 100 < final_len(&encode(LONG)?)? * (100 - MIN_SAVING_PERCENT))
}

/// The size after the rest of `best`.
fn final_len(sample: &[u8]) -> Result<usize, Error> {
    let mut column = Vec::new();
    let row = Forward::new().sentinel(sample, &mut column)?;
    Ok(lfcm::encode(&column, row as u32)?.len())
}
