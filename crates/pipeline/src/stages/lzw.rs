//! `lzw`, `lzmw` and `lzap`: one coder, with three rules for what its dictionary learns.

use std::sync::Arc;

use bitpress_dictionary::lzw::{Lzw, Variant, WhenFull};

use crate::Error;
use crate::kept::{self, Kept};
use crate::spelling::Settings;
use crate::stage::{Built, Stage};
use crate::tables::Tables;

/// Only plain LZW can use the last. `ResetOnRatioDrop` is left out: its decoder repeats the
/// encoder's heuristic, which a file would then freeze.
const POLICIES: [(&str, WhenFull); 3] =
    [("reset", WhenFull::Reset), ("freeze", WhenFull::Freeze), ("lru", WhenFull::EvictLeastRecent)];

struct Codes {
    coder: Lzw,
    max_bits: u32,
}

pub fn build_lzw(settings: &mut Settings<'_>) -> Built {
    build(settings, Variant::Lzw, &POLICIES)
}

pub fn build_lzmw(settings: &mut Settings<'_>) -> Built {
    build(settings, Variant::Lzmw, &POLICIES[..2])
}

pub fn build_lzap(settings: &mut Settings<'_>) -> Built {
    build(settings, Variant::Lzap, &POLICIES[..2])
}

fn build(settings: &mut Settings<'_>, variant: Variant, policies: &[(&str, WhenFull)]) -> Built {
    let max_bits = settings.number("bits", 9..=24, 16)? as u32;
    let when_full = settings.choice("full", policies)?;
    settings.fixed("first", "0")?;
    settings.fixed("width", "growing")?;
    let coder = Lzw::default().first_code(0).fixed_width(false);
    let coder = coder.variant(variant).max_bits(max_bits).when_full(when_full);
    Ok(Arc::new(Codes { coder, max_bits }))
}

impl Stage for Codes {
    fn encode(&self, plain: &[u8]) -> Result<Vec<u8>, Error> {
        self.encode_with(plain, &mut Kept::default())
    }

    fn encode_with(&self, plain: &[u8], kept: &mut Kept) -> Result<Vec<u8>, Error> {
        Ok(kept::with(&mut kept.lzw, plain.len(), |it| it.encode(&self.coder, plain))?.into_bytes())
    }

    fn decode(&self, coded: &[u8], plain_len: usize) -> Result<Vec<u8>, Error> {
        self.coder.decode_padded(coded, plain_len as u64)
    }

    fn decode_owned(
        &self,
        coded: Vec<u8>,
        plain_len: usize,
        kept: &mut Kept,
    ) -> Result<Vec<u8>, Error> {
        kept::with(&mut kept.lzw, plain_len, |it| {
            it.decode_padded(&self.coder, &coded, plain_len as u64)
        })
    }

    fn tables(&self, plain_len: u64) -> Option<Tables> {
        Some(Tables::of_dictionary(self.max_bits, plain_len))
    }
}
