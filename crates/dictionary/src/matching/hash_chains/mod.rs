//! The match finder of DEFLATE encoders. [`HashChains`] describes it, [`links`] builds the chains,
//! and [`search`] follows them.

pub(crate) mod links;
pub(crate) mod search;

use core::fmt;

use bitpress_cpu::internal::dispatch;

use self::links::{Keys, Links, WINDOW};
use self::search::Search;
use super::{Match, MatchFinder};

/// A quick match finder, for a window of 32 KiB and matches of 3 to 258 bytes, as in DEFLATE.
///
/// ```
/// use bitpress_dictionary::matching::{HashChains, Match, MatchFinder};
///
/// let found = HashChains::new(16).find(b"banana band banan", 12, 3);
/// assert_eq!(found, Some(Match { offset: 12, len: 5 }));
/// ```
///
/// # The algorithm
///
/// A match can only start at an earlier position that has the same first few bytes, the *key*. So
/// the positions whose keys have one hash are kept in a linked list, the newest first: a *hash
/// chain*. A table holds the *head* of each chain, and each position a *link* to the next older
/// one. A search compares the text with each *candidate* on its own chain, until the chain leaves
/// the window or the search has used up its tries. Section 4 of RFC 1951 outlines the method.
///
/// ```
/// use bitpress_dictionary::matching::{HashChains, Match, MatchFinder};
///
/// let text = b"she sells sea shells, and the shells she sells are sea shells";
/// let (mut heads, mut links) = ([None; 64], Vec::new());
/// let mut finder = HashChains::new(100);
/// for (position, key) in text.windows(3).enumerate() {
///     let hash = key.iter().fold(0, |hash, &byte| 31 * hash + usize::from(byte)) % heads.len();
///     links.push(heads[hash].replace(position));
///
///     let (mut best, mut next) = (None::<Match>, links[position]);
///     while let Some(candidate) = next {
///         let len = text[position..].iter().zip(&text[candidate..]).take_while(|(a, b)| a == b).count();
///         if len > best.map_or(2, |best| best.len) {
///             best = Some(Match { offset: position - candidate, len });
///         }
///         next = links[candidate];
///     }
///     assert_eq!(finder.find(text, position, 3), best);
/// }
/// ```
///
/// # From there to this one
///
/// With enough tries, none of these steps changes the match that is found.
///
/// 1. **Link ahead.** The links depend on the text alone, so they are made for thousands of
///    positions at a time, in a loop with no branch that depends on the data.
/// 2. **Two keys.** A chain of three bytes is crowded with candidates that match no further. So a
///    second set of chains has keys of five bytes, and the first serves only for shorter matches.
/// 3. **Any key inside the match will do.** A match of ten bytes repeats the key at its start, and
///    just as well the one that ends with its tenth byte, at the same offset. So to beat a match of
///    nine, a search may follow the chain of either. It takes the one whose first link is longer,
///    as that key is likely the rarer. If that link leaves the window, no longer match exists.
/// 4. **Compare many bytes at once.** One vector comparison covers 32 bytes, and the count of its
///    low bits that say "equal" is the length.
/// 5. **Rings.** The text and the links are kept in rings of 2^16 entries, and a link is an offset
///    of 16 bits. They then fit the second-level cache, and no index needs a check.
#[derive(Clone)]
pub struct HashChains {
    depth: usize,
    links: Links,
}

impl HashChains {
    /// A finder that tries `depth` candidates for each match, at least one, and some more after
    /// meeting a long match.
    ///
    /// # Panics
    /// If its 450 KiB of memory are refused.
    pub fn new(depth: usize) -> Self {
        Self {
            depth: depth.max(1),
            links: Links::new(Keys::Compact).unwrap_or_else(|error| panic!("{error}")),
        }
    }
}

impl MatchFinder for HashChains {
    fn find(&mut self, text: &[u8], position: usize, min_len: usize) -> Option<Match> {
        if position >= text.len() {
            return None;
        }
        self.links.link(text, position + 1);
        let (Self { depth, links }, mut best) = (&*self, None);
        dispatch!(|isa| {
            let search = Search::new(isa, links, WINDOW);
            search.each_longer(position, min_len, *depth, |found| best = Some(found));
        });
        best
    }

    fn reset(&mut self) {
        self.links.restart(Keys::Compact).expect("the same keys need no more memory");
    }
}

impl fmt::Debug for HashChains {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("HashChains").field("depth", &self.depth).finish_non_exhaustive()
    }
}
