//! The sequence of blocks, as far as one slice of input holds whole units of it.

use bitpress_bitio::{BitReader, Lsb};

use super::codes::Codes;
use super::inflate::Stop;
use super::tokens::{self, Step};
use super::window::{FULL, Window};
use crate::Error;
use crate::symbols::BlockKind;

pub(super) type Reader<'a> = BitReader<'a, Lsb>;

/// The next `bit_len` bits, which are zeros past the end of the input.
#[inline(always)]
pub(super) fn take_bits(reader: &mut Reader<'_>, bit_len: u32) -> usize {
    reader.refill();
    let value = reader.peek(bit_len);
    reader.consume(bit_len);
    value as usize
}

/// What comes next.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Next {
    #[default]
    Header,
    /// This many stored bytes.
    Stored(usize),
    Tokens,
}

#[derive(Default)]
pub(super) struct Blocks {
    next: Next,
    is_last: bool,
    codes: Codes,
}

impl Blocks {
    pub fn restart(&mut self) {
        (self.next, self.is_last) = (Next::Header, false);
    }

    /// Decodes `input` from `bit_offset`, and moves that past the last whole unit. `byte_offset`
    /// is the place of `input` in the file.
    pub fn decode(
        &mut self,
        input: &[u8],
        byte_offset: u64,
        bit_offset: &mut u64,
        window: &mut Window,
    ) -> Result<Stop, Error> {
        let mut reader = Reader::new(input);
        reader.seek(*bit_offset);
        let place = |reader: &Reader<'_>| byte_offset + reader.bit_offset().saturating_sub(1) / 8;
        loop {
            if self.next == Next::Tokens {
                tokens::decode_many(&mut reader, &self.codes, window)
                    .map_err(|error| error.at(place(&reader)))?;
            }
            *bit_offset = reader.bit_offset();
            match self.next {
                Next::Header if self.is_last => return Ok(Stop::End),
                _ if window.len >= FULL => return Ok(Stop::Full),
                // What was read past the end was made up, so it counts for nothing, faults included.
                Next::Header => match self.read_header(&mut reader) {
                    _ if reader.is_overrun() => return Ok(Stop::Starved),
                    header => {
                        (self.is_last, self.next) = header.map_err(|e| e.at(place(&reader)))?
                    }
                },
                Next::Tokens => match tokens::read_one(&mut reader, &self.codes, window.len) {
                    _ if reader.is_overrun() => return Ok(Stop::Starved),
                    Ok(Step::EndOfBlock) => self.next = Next::Header,
                    Ok(Step::Token(token)) => tokens::apply(token, window),
                    Err(error) => return Err(error.at(place(&reader))),
                },
                Next::Stored(0) => self.next = Next::Header,
                Next::Stored(len) => {
                    let rest = &input[(*bit_offset / 8) as usize..];
                    if rest.is_empty() {
                        return Ok(Stop::Starved);
                    }
                    let copied = window.append(&rest[..len.min(rest.len())]);
                    reader.seek(*bit_offset + 8 * copied as u64);
                    self.next = Next::Stored(len - copied);
                }
            }
        }
    }

    /// Says whether the block is the last, and what follows its header.
    fn read_header(&mut self, reader: &mut Reader<'_>) -> Result<(bool, Next), Error> {
        let is_last = take_bits(reader, 1) == 1;
        match take_bits(reader, 2) {
            kind if kind == BlockKind::Stored as usize => {
                reader.align_to_byte();
                let len = take_bits(reader, 16);
                if take_bits(reader, 16) != len ^ 0xffff {
                    return Err(Error::invalid_data("the two lengths of a stored block disagree"));
                }
                return Ok((is_last, Next::Stored(len)));
            }
            kind if kind == BlockKind::Fixed as usize => self.codes.use_fixed()?,
            kind if kind == BlockKind::Dynamic as usize => self.codes.read(reader)?,
            _ => return Err(Error::invalid_data("a block has the reserved type 3")),
        }
        Ok((is_last, Next::Tokens))
    }
}
