//! The greedy parse: send the longest known phrase, learn, and go on behind it.

use bitpress_stream::Error;

use super::index::{Index, Indexes};
use super::learn::Learner;
use super::settings::{Settings, Variant, WhenFull};
use crate::batch::{Batch, Sink};
use crate::trace::Change;

/// Gives `sink` each code of `text` with its width.
pub(super) fn parse(
    settings: &Settings,
    indexes: &mut Indexes,
    text: &[u8],
    sink: Sink,
) -> Result<(), Error> {
    match (settings.variant, settings.when_full, settings.max_bits) {
        (Variant::Lzmw, ..) => parse_with(&mut indexes.joined, settings, text, sink),
        (Variant::Lzap, ..) => parse_with(&mut indexes.paths, settings, text, sink),
        (_, WhenFull::EvictLeastRecent, _) => {
            parse_with(&mut indexes.evicting, settings, text, sink)
        }
        (.., ..=16) => parse_with(&mut indexes.narrow, settings, text, sink),
        _ => parse_with(&mut indexes.wide, settings, text, sink),
    }
}

#[inline(never)]
fn parse_with(
    index: &mut impl Index,
    settings: &Settings,
    text: &[u8],
    sink: Sink,
) -> Result<(), Error> {
    let mut learner = Learner::new(settings)?;
    settings.alphabet.check(text)?;
    index.start(settings, text.len())?;
    let (mut batch, mut at) = (Batch::new(sink), 0);
    while at < text.len() {
        let (code, len) = index.find(settings, text, at);
        batch.push(code.into(), learner.code_bits())?;
        if at + len < text.len() {
            match learner.learn(code, at..at + len)? {
                Change::Add(entry, more) => index.insert(settings, text, entry, more)?,
                Change::Reset => index.reset(settings)?,
                Change::None => {}
            }
        }
        at += len;
    }
    batch.flush()
}
