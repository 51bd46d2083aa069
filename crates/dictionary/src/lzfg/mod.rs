//! LZFG, Fiala and Greene's coder: a copy names a point in a tree of the earlier phrases.
//!
//! As in LZ77, a copy has any length and comes from a window. As in LZ78, it must start where an
//! earlier token did, so the dictionary grows by one entry a token. This follows the survey of
//! lossless methods at mf.grsu.by (in Russian), and the first claim of their US patent 4,906,991.
//!
//! # The plain version
//!
//! It cuts the text like this:
//!
//! ```
//! use bitpress_dictionary::lzfg::Lzfg;
//!
//! fn plain(text: &[u8], window: usize) -> Vec<usize> {
//!     let (mut starts, mut at) = (Vec::<usize>::new(), 0);
//!     while at < text.len() {
//!         let agree = |&from: &usize| text[at..].iter().zip(&text[from..]).take_while(|(a, b)| a == b).count();
//!         let longest = starts.iter().rev().take(window).map(agree).max().unwrap_or(0);
//!         starts.push(at);
//!         at += longest.max(1);
//!     }
//!     starts
//! }
//!
//! let (coder, text) = (Lzfg::new(8)?, b"a rose is a rose is a rose, a rosy rose");
//! let tokens = coder.tokens(text)?;
//! let starts = (0..tokens.len()).map(|count| coder.from_tokens(&tokens[..count], 99).unwrap().len());
//! assert!(starts.eq(plain(text, 8)));
//! # Ok::<(), bitpress_dictionary::Error>(())
//! ```
//!
//! # The real version
//!
//! 1. The rest of the text from each of those starts is a leaf of a Patricia tree: a trie in which
//!    a path without branches is one arc. The longest match is one walk down that tree.
//! 2. Several starts may give that match, and an offset would spend bits on choosing among them.
//!    A [`Token`] names the point in the tree instead, of which there is only one.
//! 3. The match ends where the text parts from the tree, which is just where its own leaf belongs.
//!    So the decoder can build the same tree without comparing a symbol.
//!
//! # Our choices
//!
//! Those two sources call for codes of variable length, and do not say which. Ours are these, so
//! the bits are not those of Fiala and Greene's program:
//!
//! | Token | Bits |
//! |---|---|
//! | [`Node`](Token::Node) | `1`; `node` out of the numbers used so far; `up` out of the arc's length |
//! | [`Leaf`](Token::Leaf) | `0`; `down` as a length; `age` out of the leaves in the window |
//! | a run of [`Literal`](Token::Literal)s | `0`; the length 0; their count in Elias gamma code; the symbols |
//!
//! One out of n is in truncated binary, which takes ⌊log2 n⌋ bits or one more. A length is its half
//! plus one in gamma code, and then its low bit. Every match of two symbols or more is a copy. The
//! window counts tokens, and a node that is left with one child gives its number to the next new
//! one.

mod codes;
pub(crate) mod steps;
mod tree;

use alloc::format;
use alloc::vec::Vec;

use bitpress_bitio::{BitReader, BitString, BitWriter, Msb};
use bitpress_stream::internal::try_extend;
use bitpress_stream::{Alphabet, Error, ErrorKind};

use self::codes::{read_length, read_one_of, write_length, write_one_of};
pub use self::tree::Token;
use self::tree::Tree;
use crate::fault::check_symbol;
use crate::fields::{Field, read_symbol, write_symbol};
use crate::history::{History, decode_exact, decode_padded, decode_tokens};
use crate::matching::Match;
use crate::room;

const MAX_WINDOW: usize = 1 << 24;

/// The LZFG coder.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Lzfg {
    alphabet: Alphabet,
    window: usize,
}

impl Default for Lzfg {
    /// A window of 4,096 tokens.
    fn default() -> Self {
        Self { alphabet: Alphabet::bytes(), window: 4096 }
    }
}

impl Lzfg {
    /// Copies start where one of the last `window` tokens did.
    ///
    /// # Errors
    /// `InvalidInput` unless that is from 1 to 2<sup>24</sup>.
    pub fn new(window: usize) -> Result<Self, Error> {
        if !(1..=MAX_WINDOW).contains(&window) {
            let cause = format!("the window must be from 1 to {MAX_WINDOW}, not {window}");
            return Err(Error::new(ErrorKind::InvalidInput, cause));
        }
        Ok(Self { window, ..Self::default() })
    }

    /// Works over these symbols, in place of all 256 bytes.
    #[must_use]
    pub fn alphabet(self, alphabet: Alphabet) -> Self {
        Self { alphabet, ..self }
    }

    /// The literals and copies of `text`.
    ///
    /// # Errors
    /// `InvalidInput` for a symbol outside the alphabet.
    pub fn tokens(&self, text: &[u8]) -> Result<Vec<Token>, Error> {
        let mut tokens = Vec::new();
        self.parse(text, |token, _, _| try_extend(&mut tokens, &[token]))?;
        Ok(tokens)
    }

    /// The text of `tokens`.
    ///
    /// # Errors
    /// `InvalidData` for a token that names no point of the tree, and `LimitExceeded` if the text
    /// is longer than `max_output`.
    pub fn from_tokens(&self, tokens: &[Token], max_output: u64) -> Result<Vec<u8>, Error> {
        let mut tree = self.tree();
        decode_tokens(tokens, max_output, |token, history| self.apply(token, &mut tree, history))
    }

    /// The packed tokens of `text`.
    ///
    /// # Errors
    /// `InvalidInput` for a symbol outside the alphabet.
    pub fn encode(&self, text: &[u8]) -> Result<BitString, Error> {
        let (mut writer, mut run_len) = (BitWriter::new(), 0);
        self.parse(text, |token, position, tree| {
            if matches!(token, Token::Literal(_)) {
                run_len += 1;
                return Ok(());
            }
            self.write_run(&mut writer, &text[position - core::mem::take(&mut run_len)..position])?;
            room::for_token(&mut writer)?;
            writer.write_bit(matches!(token, Token::Node { .. }));
            if let Token::Node { node, up } = token {
                write_one_of(&mut writer, node, tree.node_count());
                write_one_of(&mut writer, up, tree.arc_len(node).unwrap_or(1));
            } else if let Token::Leaf { age, down } = token {
                write_length(&mut writer, down);
                write_one_of(&mut writer, age - 1, tree.leaf_count());
            }
            Ok(())
        })?;
        self.write_run(&mut writer, &text[text.len() - run_len..])?;
        Ok(writer.into())
    }

    /// The text of `bits`.
    ///
    /// # Errors
    /// `UnexpectedEof` if the bits end inside a token, and those of
    /// [`from_tokens`](Self::from_tokens).
    pub fn decode(&self, bits: &BitString, max_output: u64) -> Result<Vec<u8>, Error> {
        let mut tree = self.tree();
        decode_exact(bits, max_output, |reader, history| self.step(reader, &mut tree, history))
    }

    /// The text of bits that were filled up to whole `bytes`, given its length.
    ///
    /// # Errors
    /// `UnexpectedEof` if the bytes hold less text, and `InvalidData` if they hold more, or none.
    pub fn decode_padded(&self, bytes: &[u8], text_len: u64) -> Result<Vec<u8>, Error> {
        let mut tree = self.tree();
        decode_padded(bytes, text_len, |reader, history| self.step(reader, &mut tree, history))
    }

    fn tree(&self) -> Tree<'_> {
        Tree::new(&self.alphabet, self.window)
    }

    /// Emits each token with its position, and the tree that it refers to.
    fn parse(
        &self,
        text: &[u8],
        mut emit: impl FnMut(Token, usize, &Tree) -> Result<(), Error>,
    ) -> Result<(), Error> {
        self.alphabet.check(text)?;
        let (mut tree, mut position) = (self.tree(), 0);
        while position < text.len() {
            let token = tree.longest_match(text, position);
            emit(token, position, &tree)?;
            position += tree.grow(token, position)?.len;
        }
        Ok(())
    }

    fn write_run(&self, writer: &mut BitWriter<Msb>, run: &[u8]) -> Result<(), Error> {
        for (at, &symbol) in run.iter().enumerate() {
            room::for_token(writer)?;
            if at == 0 {
                writer.write_bit(false);
                write_length(writer, 0);
                Field::Gamma.write(writer, run.len() - 1);
            }
            write_symbol(writer, &self.alphabet, symbol);
        }
        Ok(())
    }

    /// Decodes a copy, or a run of literals.
    fn step(
        &self,
        reader: &mut BitReader<'_, Msb>,
        tree: &mut Tree,
        history: &mut History,
    ) -> Result<(), Error> {
        if Field::UpTo(1).read(reader)? == 1 {
            let node = read_one_of(reader, tree.node_count())?;
            let up = read_one_of(reader, tree.arc_len(node)?)?;
            return self.apply(Token::Node { node, up }, tree, history);
        }
        match read_length(reader)? {
            0 => (0..=Field::Gamma.read(reader)?).try_for_each(|_| {
                self.apply(Token::Literal(read_symbol(reader, &self.alphabet)?), tree, history)
            }),
            down => {
                let age = read_one_of(reader, tree.leaf_count())? + 1;
                self.apply(Token::Leaf { age, down }, tree, history)
            }
        }
    }

    fn apply(&self, token: Token, tree: &mut Tree, history: &mut History) -> Result<(), Error> {
        if let Token::Literal(symbol) = token {
            check_symbol(&self.alphabet, symbol)?;
            tree.grow(token, history.len())?;
            return history.push(symbol);
        }
        let growth = tree.grow(token, history.len())?;
        let copy = Match { offset: history.len() - growth.from, len: growth.len };
        history.copy(copy, usize::MAX, usize::MAX)
    }
}
