//! The parallel encoder of Lei and Sun, which takes a whole codeword in each cycle of its clock
//! ("An Entropy Coding System for Digital HDTV Applications", 1991).
//!
//! Two registers of one width stand side by side, the upper and the lower. An adder sums the
//! lengths of the codewords modulo that width, and so tells a shifter where the next one goes.
//! When the sum carries, the upper register is full: it is put out, and the lower takes its place.

use alloc::format;
use alloc::vec::Vec;

use super::code::PrefixCode;
use crate::fault::refused;
use crate::{BitString, Error};

/// It holds any codeword of a Huffman tree. Each step keeps a copy of the registers, so wider ones
/// would make the memory grow with the square of the text.
const MAX_REGISTER_BITS: u32 = 256;

/// A parallel encoder, just after it has placed a codeword.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Registers {
    /// The sum of the lengths so far, modulo the width of a register.
    pub sum: u32,
    /// Whether this codeword made the sum carry, and so filled the upper register.
    pub carries: bool,
    /// The bits that are in use in the upper register.
    pub upper: BitString,
    /// Those that did not fit there.
    pub lower: BitString,
}

impl PrefixCode {
    /// The state after each symbol of `text` in Lei and Sun's parallel encoder, whose two registers
    /// have `register_bits` each.
    ///
    /// ```
    /// use bitpress_entropy::prefix::PrefixCode;
    ///
    /// let codewords = ["00", "01", "100", "101", "110", "1110", "11110", "11111"];
    /// let code = PrefixCode::new((b'a'..).zip(codewords.map(|bits| bits.parse().unwrap())))?;
    /// let steps = code.registers(b"gbacbfd", 16)?;
    /// assert!(steps.iter().map(|step| step.sum).eq([5, 7, 9, 12, 14, 2, 5]));
    ///
    /// let [.., f, d] = &steps[..] else { unreachable!() };
    /// assert!(f.carries && f.upper == "1111001001000111".parse()? && f.lower == "10".parse()?);
    /// assert_eq!(d.upper, "10101".parse()?);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// `InvalidInput` unless a register has 1 to 256 bits, and for a symbol that has no codeword,
    /// or one that is longer than a register.
    pub fn registers(&self, text: &[u8], register_bits: u32) -> Result<Vec<Registers>, Error> {
        if !(1..=MAX_REGISTER_BITS).contains(&register_bits) {
            let cause =
                format!("a register has 1 to {MAX_REGISTER_BITS} bits, not {register_bits}");
            return Err(refused(cause));
        }
        let (width, mut held, mut steps) = (register_bits as usize, Vec::new(), Vec::new());
        for token in self.tokens(text)? {
            if token.codeword.bit_len() > register_bits.into() {
                let (symbol, bit_len) = (token.symbol.escape_ascii(), token.codeword.bit_len());
                return Err(refused(format!(
                    "'{symbol}' takes {bit_len} bits, and a register has {width}"
                )));
            }
            held.extend(token.codeword.iter());
            let (sum, carries) = ((held.len() % width) as u32, held.len() >= width);
            let mut bits = held.iter().copied();
            let (upper, lower) = (bits.by_ref().take(width).collect(), bits.collect());
            steps.push(Registers { sum, carries, upper, lower });
            held.drain(..held.len() - sum as usize);
        }
        Ok(steps)
    }
}
