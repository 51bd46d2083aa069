//! Cutting a text into literals and copies.

use alloc::vec::Vec;
use core::ops::Range;

use super::{Match, MatchFinder};

/// A piece of a parsed text. These two cases are all that there will be.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Token {
    /// A byte that stands for itself.
    Literal(u8),
    /// Bytes that came before.
    Copy(Match),
}

impl Token {
    /// How many bytes of the text it stands for.
    pub fn byte_len(self) -> usize {
        match self {
            Self::Literal(_) => 1,
            Self::Copy(found) => found.len,
        }
    }
}

/// A way to choose among the matches that a finder offers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Parsing {
    /// Take every match at once.
    #[default]
    Greedy,
    /// Look one byte further first. If a better match starts there, give up this one for a literal.
    Lazy,
}

/// Takes the tokens of a parser, and knows what they cost.
pub trait Coder {
    /// The shortest match that may be worth a copy.
    fn min_len(&self) -> usize;

    /// Whether `found` is cheaper than its literals.
    #[inline(always)]
    fn accepts(&self, _found: Match) -> bool {
        true
    }

    /// The length that a match at the next byte needs, if it is to replace `held`. `None` if it
    /// is not worth looking.
    #[inline(always)]
    fn len_to_rival(&self, held: Match) -> Option<usize> {
        Some(held.len + 1)
    }

    /// Whether the literal `byte` and then `rival` are better than `held`.
    #[inline(always)]
    fn prefers(&self, _byte: u8, _rival: Match, _held: Match) -> bool {
        true
    }

    /// Takes a literal.
    fn literal(&mut self, byte: u8);

    /// Takes a copy.
    fn copy(&mut self, found: Match);
}

impl Parsing {
    /// Resets `finder`, and cuts `text` into literals and copies of at least `min_len` bytes.
    pub fn tokens(self, finder: &mut impl MatchFinder, text: &[u8], min_len: usize) -> Vec<Token> {
        let mut tokens = Vec::new();
        self.for_each_token(finder, text, min_len, |token| tokens.push(token));
        tokens
    }

    pub(crate) fn for_each_token(
        self,
        finder: &mut impl MatchFinder,
        text: &[u8],
        min_len: usize,
        take: impl FnMut(Token),
    ) {
        finder.reset();
        self.parse(finder, text, 0..text.len(), &mut ByLength { min_len, take });
    }

    /// Gives `coder` the tokens that start in `range`, and returns where the last one ends.
    #[doc(hidden)]
    #[inline(always)]
    pub fn parse(
        self,
        finder: &mut impl MatchFinder,
        text: &[u8],
        range: Range<usize>,
        coder: &mut impl Coder,
    ) -> usize {
        let mut position = range.start;
        while position < range.end {
            let mut held = match finder.find(text, position, coder.min_len()) {
                Some(found) if coder.accepts(found) => found,
                _ => {
                    coder.literal(text[position]);
                    position += 1;
                    continue;
                }
            };
            // After a match of one byte, the next position will be asked about anyway.
            while self == Self::Lazy
                && held.len > 1
                && let Some(len) = coder.len_to_rival(held)
                && let Some(rival) = finder.find(text, position + 1, len)
                && coder.prefers(text[position], rival, held)
            {
                coder.literal(text[position]);
                position += 1;
                held = rival;
            }
            coder.copy(held);
            position += held.len;
        }
        position
    }
}

/// The textbook's coder, to which a longer match is always a better one.
struct ByLength<F> {
    min_len: usize,
    take: F,
}

impl<F: FnMut(Token)> Coder for ByLength<F> {
    fn min_len(&self) -> usize {
        self.min_len
    }

    fn literal(&mut self, byte: u8) {
        (self.take)(Token::Literal(byte));
    }

    fn copy(&mut self, found: Match) {
        (self.take)(Token::Copy(found));
    }
}
