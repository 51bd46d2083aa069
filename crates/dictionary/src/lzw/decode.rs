//! Decoding by copying: every entry is a range of the text that was already written.
//!
//! LZW's newest entry reaches one byte past that text. If the next code is that very entry (the
//! "code that is not in the table yet"), the copy supplies the byte just before it is needed.
//!
//! Once a single symbol has been written, it is such a range too. So nearly every code is one copy,
//! with no branch on its kind or its length.

use bitpress_bitio::internal::ReaderExt;
use bitpress_bitio::{BitReader, Msb};
use bitpress_cpu::internal::accelerated;
use bitpress_stream::Error;
use bitpress_stream::internal::try_resize;

use super::learn::Learner;
use super::places::Places;
use super::settings::{Settings, Variant};
use super::steps::Steps;
use crate::expand::Expand;
use crate::fault;
use crate::history::History;
use crate::trace::Change;

/// The entries for which room is made at once.
const BATCH_LEN: usize = 512;

/// Where the phrases stand in the text.
#[derive(Default)]
pub(super) struct Phrases {
    /// From the first code on. A symbol has a place once the text has it.
    entries: Places,
    /// LZAP's entries after the symbols.
    steps: Steps,
}

pub(super) struct Decoder<'a> {
    settings: &'a Settings,
    learner: Learner<'a>,
    entries: &'a mut Places,
    steps: &'a mut Steps,
}

impl<'a> Decoder<'a> {
    /// It forgets the `phrases`, and uses their memory.
    pub fn new(settings: &'a Settings, phrases: &'a mut Phrases) -> Result<Self, Error> {
        let Phrases { entries, steps } = phrases;
        entries.restart(settings.alphabet.symbols().len());
        steps.clear();
        Ok(Self { settings, learner: Learner::new(settings)?, entries, steps })
    }
}

impl Expand for Decoder<'_> {
    type Token = u32;

    fn token_bits(&self) -> u32 {
        self.learner.code_bits()
    }

    fn unpack(&self, bits: u64) -> Result<u32, Error> {
        Ok(bits as u32)
    }

    #[inline(always)]
    fn expand(
        &mut self,
        code: u32,
        text: &mut History,
        mut report: impl FnMut(Change),
    ) -> Result<(), Error> {
        let Self { settings, learner, entries, steps } = self;
        let unknown = || fault::unknown("code", code.into());
        let start = text.len();
        let index = code.checked_sub(settings.first_code).ok_or_else(unknown)? as usize;
        if let Some(&symbol) = settings.alphabet.symbols().get(index) {
            text.push(symbol)?;
            entries.set(index, start..start + 1)?;
        } else {
            let phrase = entries.get(index).or_else(|| steps.get(index - entries.near.len()));
            text.repeat(phrase.ok_or_else(unknown)?)?;
        }
        let change = learner.learn(code, start..text.len())?;
        match &change {
            Change::Add(entry, more) if settings.variant == Variant::Lzap => {
                steps.push(entry.phrase.clone(), *more)?
            }
            Change::Add(entry, _) => {
                entries.set((entry.code - settings.first_code) as usize, entry.phrase.clone())?;
            }
            Change::Reset => {
                entries.near.truncate(settings.alphabet.symbols().len());
                steps.clear();
            }
            Change::None => {}
        }
        report(change);
        Ok(())
    }

    #[inline(always)]
    fn hurry(&mut self, reader: &mut BitReader<Msb>, text: &mut History) -> bool {
        let (count, adds) = self.learner.steady_codes();
        count > 0 && self.expand_steady(count.min(BATCH_LEN), adds, reader, text)
    }
}

impl Decoder<'_> {
    #[inline(never)]
    fn expand_steady(
        &mut self,
        count: usize,
        adds: bool,
        reader: &mut BitReader<Msb>,
        text: &mut History,
    ) -> bool {
        let (width, first_code) = (self.learner.code_bits(), self.settings.first_code as usize);
        let count = (reader.remaining_bits() / u64::from(width)).min(count as u64) as usize;
        let (entries, start) = (&mut self.entries.near, text.len());
        let (known, step) = (entries.len(), usize::from(adds));
        // If no entry is added, a spare one takes the writes.
        let is_near = u32::try_from(text.room_len()).is_ok();
        if !is_near || try_resize(entries, known + step * count + 1, Places::ELSEWHERE).is_err() {
            return false;
        }
        let slots = &mut entries[..];
        let done = accelerated(
            #[inline(always)]
            || {
                text.in_room(
                    #[inline(always)]
                    move |room| {
                        let (mut ahead, mut left, mut next) = (reader.clone(), count, known);
                        while left > 0 && ahead.refill_whole() {
                            let index = (ahead.peek(width) as usize).wrapping_sub(first_code);
                            let Some(&[start, len]) = slots[..next].get(index) else { break };
                            let entry = [room.len() as u32, len + 1];
                            if len == 0 || !room.repeat(start as usize, len as usize) {
                                break;
                            }
                            slots[next] = entry;
                            ahead.consume(width);
                            (left, next) = (left - 1, next + step);
                        }
                        *reader = ahead;
                        count - left
                    },
                )
            },
        );
        entries.truncate(known + done * step);
        self.learner.learn_steady(done, text.len() - start);
        done > 0
    }
}
