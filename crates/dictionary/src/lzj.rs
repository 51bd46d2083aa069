//! LZJ, Jakobsson's coder: the dictionary holds every short string of the text so far.
//!
//! LZW learns one phrase a token. LZJ learns all the strings that end at each symbol, up to a
//! length of h. A token is the number of the longest one that comes next, in a fixed width. When
//! all numbers are taken, the strings that have occurred only once are pruned. This follows the
//! survey of lossless methods at mf.grsu.by (in Russian), as do the defaults: h = 6, and 13 bits.
//!
//! # The plain version
//!
//! ```
//! use bitpress_dictionary::lzj::Lzj;
//!
//! fn plain(text: &[u8], h: usize) -> Vec<u32> {
//!     let mut strings = Vec::from_iter((0..=255).map(|byte| vec![byte]));
//!     let (mut tokens, mut at) = (Vec::new(), 0);
//!     while at < text.len() {
//!         let matching = (0..strings.len()).filter(|&code| text[at..].starts_with(&strings[code]));
//!         let code = matching.max_by_key(|&code| strings[code].len()).unwrap();
//!         tokens.push(code as u32);
//!         for _ in 0..strings[code].len() {
//!             at += 1;
//!             for string in (2..=h.min(at)).map(|len| text[at - len..at].to_vec()) {
//!                 if !strings.contains(&string) {
//!                     strings.push(string);
//!                 }
//!             }
//!         }
//!     }
//!     tokens
//! }
//!
//! let text = b"a rose is a rose is a rose";
//! assert_eq!(Lzj::default().tokens(text)?, plain(text, 6));
//! # Ok::<(), bitpress_dictionary::Error>(())
//! ```
//!
//! # The real version
//!
//! The real coder keeps the strings in a trie, where a string's number is that of its node.
//!
//! 1. The longest match is a walk down from the first symbol, and the decoder spells a number by
//!    walking up. Both work because each start of a known string is known too.
//! 2. It remembers the nodes of the strings that end at the last symbol. Those that end at the next
//!    are their children, so learning takes h - 1 steps a symbol, and no search.
//!
//! # Our choices
//!
//! - Strings are numbered in the order of their ends, the shorter first. A pruned string's number
//!   is used again, the lowest first.
//! - A full dictionary learns nothing more until the token is over, and is pruned then. No string
//!   is learnt that starts before a pruning and ends after it.
//! - Pruning also halves the counts that remain. Otherwise strings that have occurred twice would
//!   fill the dictionary for good.

use alloc::format;
use alloc::vec::Vec;

use bitpress_bitio::{BitString, BitWriter};
use bitpress_stream::internal::{try_extend, try_reserve};
use bitpress_stream::{Alphabet, Error, ErrorKind};

use crate::expand::Expand;
use crate::fault;
use crate::history::History;
use crate::room;
use crate::trace::{Change, Entry, Trace};
use crate::trie::Trie;

/// Learning takes this many steps a symbol.
const MAX_LEN: usize = 32;
const MAX_BITS: u32 = 24;

/// The LZJ coder. A setting that is out of range is refused when it codes, as
/// [`InvalidInput`](ErrorKind::InvalidInput).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Lzj {
    alphabet: Alphabet,
    max_len: usize,
    code_bits: u32,
}

impl Default for Lzj {
    fn default() -> Self {
        Self { alphabet: Alphabet::bytes(), max_len: 6, code_bits: 13 }
    }
}

impl Lzj {
    /// Sets the symbols, which have the first numbers.
    #[must_use]
    pub fn alphabet(self, alphabet: Alphabet) -> Self {
        Self { alphabet, ..self }
    }

    /// Sets h, the length of the longest strings: from 1 to 32, and 6 by default.
    #[must_use]
    pub fn max_len(self, max_len: usize) -> Self {
        Self { max_len, ..self }
    }

    /// Sets the width of a number: from what the alphabet needs up to 24, and 13 by default.
    #[must_use]
    pub fn code_bits(self, code_bits: u32) -> Self {
        Self { code_bits, ..self }
    }

    /// The numbers of the strings into which `text` is cut.
    ///
    /// # Errors
    /// `InvalidInput` for a symbol outside the alphabet.
    pub fn tokens(&self, text: &[u8]) -> Result<Vec<u32>, Error> {
        let mut tokens = Vec::new();
        self.parse(text, |code| try_extend(&mut tokens, &[code]))?;
        Ok(tokens)
    }

    /// The text of `tokens`.
    ///
    /// # Errors
    /// `InvalidData` for a number that no string has, and `LimitExceeded` if the text is longer
    /// than `max_output`.
    pub fn from_tokens(&self, tokens: &[u32], max_output: u64) -> Result<Vec<u8>, Error> {
        Dictionary::new(self)?.decode_tokens(tokens, max_output)
    }

    /// The packed tokens of `text`.
    ///
    /// # Errors
    /// As for [`tokens`](Self::tokens).
    pub fn encode(&self, text: &[u8]) -> Result<BitString, Error> {
        let mut writer = BitWriter::new();
        self.parse(text, |code| {
            room::for_token(&mut writer).map(|()| writer.write_bits(code.into(), self.code_bits))
        })?;
        Ok(writer.into())
    }

    /// The text of `bits`.
    ///
    /// # Errors
    /// `UnexpectedEof` if the bits end inside a token, and those of
    /// [`from_tokens`](Self::from_tokens).
    pub fn decode(&self, bits: &BitString, max_output: u64) -> Result<Vec<u8>, Error> {
        Dictionary::new(self)?.decode(bits, max_output)
    }

    /// The text of bits that were filled up to whole `bytes`, given its length.
    ///
    /// # Errors
    /// `UnexpectedEof` if the bytes hold less text, and `InvalidData` if they hold more, or none.
    pub fn decode_padded(&self, bytes: &[u8], text_len: u64) -> Result<Vec<u8>, Error> {
        Dictionary::new(self)?.decode_padded(bytes, text_len)
    }

    /// The steps that encode `text`.
    ///
    /// # Errors
    /// As for [`tokens`](Self::tokens).
    pub fn trace(&self, text: &[u8]) -> Result<Trace<u32>, Error> {
        self.trace_tokens(&self.tokens(text)?, u64::MAX)
    }

    /// The steps that decode `tokens`.
    ///
    /// # Errors
    /// As for [`from_tokens`](Self::from_tokens).
    pub fn trace_tokens(&self, tokens: &[u32], max_output: u64) -> Result<Trace<u32>, Error> {
        Dictionary::new(self)?.trace(tokens, max_output)
    }

    fn parse(
        &self,
        text: &[u8],
        mut emit: impl FnMut(u32) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let (mut dictionary, mut start) = (Dictionary::new(self)?, 0);
        self.alphabet.check(text)?;
        while let Some((&first, rest)) = text[start..].split_first() {
            let (code, more_len) = dictionary.trie.descend(dictionary.code_of(first), rest);
            emit(code)?;
            dictionary.learn(&text[start..=start + more_len], start, |_| {})?;
            start += 1 + more_len;
        }
        Ok(())
    }
}

/// What the encoder and the decoder both keep.
struct Dictionary<'a> {
    coder: &'a Lzj,
    trie: Trie,
    /// By number. The single symbols come first, and are never pruned.
    nodes: Vec<Node>,
    /// The numbers of pruned strings, the lowest last.
    free: Vec<u32>,
    /// The strings that end at the last symbol and can still grow, the shortest first.
    suffixes: Vec<u32>,
}

#[derive(Clone, Copy)]
struct Node {
    parent: u32,
    /// Never above its parent's, so a string is pruned along with all that extend it. 0 if pruned.
    count: u32,
    symbol: u8,
    len: u8,
}

impl<'a> Dictionary<'a> {
    fn new(coder: &'a Lzj) -> Result<Self, Error> {
        let (least_bits, Lzj { max_len, code_bits, .. }) =
            (coder.alphabet.index_bits().max(1), coder);
        let refuse = |cause| Err(Error::new(ErrorKind::InvalidInput, cause));
        if !(1..=MAX_LEN).contains(max_len) {
            return refuse(format!("the longest string has 1 to {MAX_LEN} symbols, not {max_len}"));
        }
        if !(least_bits..=MAX_BITS).contains(code_bits) {
            return refuse(format!(
                "a number has {least_bits} to {MAX_BITS} bits, not {code_bits}"
            ));
        }
        let root = |&symbol: &u8| Node { parent: 0, count: 1, symbol, len: 1 };
        let nodes = coder.alphabet.symbols().iter().map(root).collect();
        Ok(Self { coder, trie: Trie::default(), nodes, free: Vec::new(), suffixes: Vec::new() })
    }

    fn code_of(&self, symbol: u8) -> u32 {
        self.coder.alphabet.index_of(symbol).unwrap_or(0).into()
    }

    fn is_full(&self) -> bool {
        self.free.is_empty() && self.nodes.len() == 1 << self.coder.code_bits
    }

    /// Learns the strings that end within `phrase`, which stands at `start` in the text.
    fn learn(
        &mut self,
        phrase: &[u8],
        start: usize,
        mut report: impl FnMut(Change),
    ) -> Result<(), Error> {
        let most_new = phrase.len() * self.coder.max_len;
        self.trie.try_reserve(most_new)?;
        try_reserve(&mut self.nodes, most_new)?;
        for (&symbol, end) in phrase.iter().zip(start + 1..) {
            let mut suffixes = core::mem::take(&mut self.suffixes);
            suffixes.retain_mut(|code| {
                self.count(*code, symbol, end, &mut report).map(|child| *code = child).is_some()
            });
            suffixes.insert(0, self.code_of(symbol));
            suffixes
                .pop_if(|code| usize::from(self.nodes[*code as usize].len) == self.coder.max_len);
            self.suffixes = suffixes;
        }
        if self.is_full() {
            try_reserve(&mut self.free, self.nodes.len())?;
            self.prune();
        }
        Ok(())
    }

    /// Counts the string `parent` with `symbol` added, and returns its number if there is room.
    fn count(
        &mut self,
        parent: u32,
        symbol: u8,
        end: usize,
        mut report: impl FnMut(Change),
    ) -> Option<u32> {
        if let Some(code) = self.trie.child(parent, symbol) {
            let count = &mut self.nodes[code as usize].count;
            *count = count.saturating_add(1);
            return Some(code);
        }
        if self.is_full() {
            return None;
        }
        let node = Node { parent, count: 1, symbol, len: self.nodes[parent as usize].len + 1 };
        let code = self.free.pop().unwrap_or(self.nodes.len() as u32);
        match self.nodes.get_mut(code as usize) {
            Some(pruned) => *pruned = node,
            None => self.nodes.push(node),
        }
        report(Change::Add(Entry { code, parent, phrase: end - usize::from(node.len)..end }, 0));
        Some(self.trie.add(parent, symbol, code))
    }

    fn prune(&mut self) {
        let symbol_count = self.coder.alphabet.symbols().len();
        for (node, code) in self.nodes[symbol_count..].iter_mut().zip(symbol_count as u32..) {
            node.count /= 2;
            if node.count == 0 {
                self.trie.remove(node.parent, node.symbol);
                self.free.push(code);
            }
        }
        self.free.reverse();
        self.suffixes.clear();
    }
}

impl Expand for Dictionary<'_> {
    type Token = u32;

    fn token_bits(&self) -> u32 {
        self.coder.code_bits
    }

    /// Only a pruning leaves no suffix, unless h is 1 and nothing is ever learnt.
    fn pruned(&self) -> &[u32] {
        if self.suffixes.is_empty() { &self.free } else { &[] }
    }

    fn unpack(&self, bits: u64) -> Result<u32, Error> {
        Ok(bits as u32)
    }

    fn expand(
        &mut self,
        code: u32,
        text: &mut History,
        report: impl FnMut(Change),
    ) -> Result<(), Error> {
        let unknown = || fault::unknown("code", code.into());
        let mut node =
            *self.nodes.get(code as usize).filter(|node| node.count > 0).ok_or_else(unknown)?;
        let (phrase, start) = (&mut [0; MAX_LEN][..node.len.into()], text.len());
        for symbol in phrase.iter_mut().rev() {
            (*symbol, node) = (node.symbol, self.nodes[node.parent as usize]);
        }
        text.append(phrase)?;
        self.learn(phrase, start, report)
    }
}
