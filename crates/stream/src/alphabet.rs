//! The symbols that a coder works over.

use alloc::format;
use core::fmt;

use crate::{Error, ErrorKind};

/// An ordered set of 1 to 256 bytes. Coders number the symbols in this order, from zero.
///
/// ```
/// use bitpress_stream::Alphabet;
///
/// let dna = Alphabet::new(b"ACGT")?;
/// assert_eq!((dna.index_of(b'G'), dna.index_bits()), (Some(2), 2));
/// # Ok::<(), bitpress_stream::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Alphabet {
    symbols: [u8; 256],
    indices: [u8; 256],
    len: u16,
}

impl Alphabet {
    /// All 256 bytes, in numeric order.
    pub fn bytes() -> Self {
        let identity = core::array::from_fn(|byte| byte as u8);
        Self { symbols: identity, indices: identity, len: 256 }
    }

    /// The given symbols, in the given order.
    ///
    /// # Errors
    /// `InvalidInput` for an empty list or a repeated symbol.
    pub fn new(symbols: &[u8]) -> Result<Self, Error> {
        if symbols.is_empty() {
            return Err(Error::new(ErrorKind::InvalidInput, "the alphabet is empty"));
        }
        let mut alphabet = Self { symbols: [0; 256], indices: [0; 256], len: 0 };
        for &symbol in symbols {
            if alphabet.index_of(symbol).is_some() {
                let cause = format!("the alphabet lists '{}' twice", symbol.escape_ascii());
                return Err(Error::new(ErrorKind::InvalidInput, cause));
            }
            alphabet.symbols[usize::from(alphabet.len)] = symbol;
            alphabet.indices[usize::from(symbol)] = alphabet.len as u8;
            alphabet.len += 1;
        }
        Ok(alphabet)
    }

    /// The symbols, in order.
    #[inline]
    pub fn symbols(&self) -> &[u8] {
        &self.symbols[..usize::from(self.len)]
    }

    /// The place of `symbol`, if the alphabet has it.
    #[inline]
    pub fn index_of(&self, symbol: u8) -> Option<u8> {
        let index = self.indices[usize::from(symbol)];
        (self.symbols().get(usize::from(index)) == Some(&symbol)).then_some(index)
    }

    /// The bits that an index takes in a fixed-width code: ⌈log2 size⌉.
    #[inline]
    pub fn index_bits(&self) -> u32 {
        self.len.next_power_of_two().ilog2()
    }

    /// Checks that every byte of `text` is in the alphabet.
    ///
    /// # Errors
    /// `InvalidInput`, placed at the first byte that is not.
    pub fn check(&self, text: &[u8]) -> Result<(), Error> {
        if self.len == 256 {
            return Ok(());
        }
        text.iter().position(|&byte| self.index_of(byte).is_none()).map_or(Ok(()), |at| {
            let cause = format!("'{}' is not in the alphabet", text[at].escape_ascii());
            Err(Error::new(ErrorKind::InvalidInput, cause).at(at as u64))
        })
    }
}

impl Default for Alphabet {
    fn default() -> Self {
        Self::bytes()
    }
}

impl fmt::Debug for Alphabet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Alphabet(\"{}\")", self.symbols().escape_ascii())
    }
}
