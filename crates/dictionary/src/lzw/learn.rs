//! The rules by which the dictionary changes.
//!
//! Encoder and decoder both run them, on nothing but codes and lengths, so they cannot disagree.
//! The rules never look at the text: on the rare occasion that LZMW or LZAP learns a phrase twice,
//! it takes a second code, and the encoder keeps to the first.

use alloc::format;
use core::ops::Range;

use bitpress_stream::{Error, ErrorKind};

use super::lru::LruList;
use super::ratio::RatioWatch;
use super::settings::{Settings, Variant, WhenFull};
use crate::expand::bits_for;
use crate::trace::{Change, Entry};

/// The widest code. It keeps every count within 32 bits.
const MAX_BITS: u32 = 30;

pub(super) struct Learner<'a> {
    settings: &'a Settings,
    next_code: u32,
    /// The code of the phrase before, and where that starts.
    previous: Option<(u32, usize)>,
    ratio: RatioWatch,
    lru: LruList,
}

impl<'a> Learner<'a> {
    /// Checks the settings.
    pub fn new(settings: &'a Settings) -> Result<Self, Error> {
        let Settings { max_bits, variant, when_full, .. } = *settings;
        let refuse = |cause| Err(Error::new(ErrorKind::InvalidInput, cause));
        if !(1..=MAX_BITS).contains(&max_bits) {
            return refuse(format!("a code has 1 to {MAX_BITS} bits, not {max_bits}"));
        }
        let last_symbol =
            u64::from(settings.first_code) + settings.alphabet.symbols().len() as u64 - 1;
        if last_symbol >> max_bits != 0 {
            return refuse(format!(
                "the alphabet needs codes up to {last_symbol}, which {max_bits} bits cannot hold"
            ));
        }
        if when_full == WhenFull::EvictLeastRecent && variant != Variant::Lzw {
            return refuse("only plain LZW can evict the least recently used phrase".into());
        }
        Ok(Self {
            settings,
            next_code: settings.first_entry(),
            previous: None,
            ratio: RatioWatch::new(max_bits),
            lru: LruList::new(settings.first_entry()),
        })
    }

    /// The width of the next code.
    #[inline]
    pub fn code_bits(&self) -> u32 {
        if self.settings.fixed_width {
            self.settings.max_bits
        } else {
            bits_for(self.next_code as usize).max(1)
        }
    }

    /// How many of the next codes have one width, and do no more than add an entry each as plain
    /// LZW does, or nothing. And whether they add.
    #[inline]
    pub fn steady_codes(&self) -> (usize, bool) {
        let count = match (self.settings.when_full, self.is_full()) {
            (WhenFull::Freeze, true) => usize::MAX,
            (WhenFull::ResetOnRatioDrop, true) => self.ratio.codes_to_check() - 1,
            _ if self.settings.variant != Variant::Lzw => 0,
            (WhenFull::EvictLeastRecent, _) => 0,
            _ => (self.next_code.next_power_of_two() - self.next_code) as usize,
        };
        (count, !self.is_full())
    }

    /// Takes note of so many [steady codes](Self::steady_codes), which stood for `text_len` bytes.
    pub fn learn_steady(&mut self, count: usize, text_len: usize) {
        self.ratio.count(text_len, count, self.code_bits());
        if !self.is_full() {
            self.next_code += count as u32;
        } else if self.settings.when_full == WhenFull::ResetOnRatioDrop {
            self.ratio.has_dropped(count);
        }
    }

    /// Takes note that `code` was sent for `phrase`, and returns the change that follows.
    #[inline(always)]
    pub fn learn(&mut self, code: u32, phrase: Range<usize>) -> Result<Change, Error> {
        if self.calls_for_reset(phrase.len()) {
            (self.next_code, self.previous) = (self.settings.first_entry(), None);
            self.ratio.reset();
            return Ok(Change::Reset);
        }
        let previous = self.previous.replace((code, phrase.start));
        let (parent, new_phrase, more) = match (self.settings.variant, previous) {
            (Variant::Lzw, _) => (code, phrase.start..phrase.end + 1, 0),
            (Variant::Lzmw, Some((parent, start))) => (parent, start..phrase.end, 0),
            (Variant::Lzap, Some((parent, start))) => {
                (parent, start..phrase.start + 1, phrase.len() - 1)
            }
            (Variant::Lzmw | Variant::Lzap, None) => return Ok(Change::None),
        };
        let mut new_code = self.free_code();
        if self.settings.when_full == WhenFull::EvictLeastRecent {
            self.lru.try_reserve(1)?;
            new_code = self.lru.extend(code, new_code);
        }
        let more = more.min((1 << self.settings.max_bits) - self.next_code as usize) as u32;
        self.next_code += more;
        let entry = |code| Entry { code, parent, phrase: new_phrase };
        Ok(new_code.map_or(Change::None, |code| Change::Add(entry(code), more)))
    }

    /// Whether the policy calls for a reset, after a phrase of this length.
    #[inline(always)]
    fn calls_for_reset(&mut self, phrase_len: usize) -> bool {
        match self.settings.when_full {
            WhenFull::Freeze | WhenFull::EvictLeastRecent => false,
            WhenFull::Reset => self.is_full(),
            WhenFull::ResetOnRatioDrop => {
                self.ratio.count(phrase_len, 1, self.code_bits());
                self.is_full() && self.ratio.has_dropped(1)
            }
        }
    }

    #[inline]
    fn is_full(&self) -> bool {
        self.next_code == 1 << self.settings.max_bits
    }

    #[inline]
    fn free_code(&mut self) -> Option<u32> {
        (!self.is_full()).then(|| {
            self.next_code += 1;
            self.next_code - 1
        })
    }
}
