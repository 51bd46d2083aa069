//! Coding runs into a block of fixed size, from input that comes in pieces.

use super::{RUN_START, STRIDE, WINDOW, find_run};
use crate::compare::{Compare, with_best_compare};

const MAX_RUN: u32 = RUN_START + u8::MAX as u32;

/// Fills one block. A count is written with the fourth byte of its run and raised in place, so
/// the block is valid after every call, however the input was cut.
#[derive(Clone, Debug, Default)]
pub struct Packer {
    byte_len: usize,
    last: u8,
    /// How long the run of `last` is. It may be too low for a run that is known to stay short.
    run: u32,
}

impl Packer {
    /// How much of the block is filled.
    pub fn byte_len(&self) -> usize {
        self.byte_len
    }

    /// Appends `text` to what earlier calls wrote to `block`, and says how much of it fitted.
    pub fn pack(&mut self, text: &[u8], block: &mut [u8]) -> usize {
        with_best_compare!(|compare| self.pack_with(compare, text, block))
    }

    #[inline(always)]
    fn pack_with(&mut self, compare: impl Compare, text: &[u8], block: &mut [u8]) -> usize {
        let mut read = 0;
        while let Some(&byte) = text.get(read) {
            if byte != self.last || self.run == MAX_RUN {
                self.run = 0;
            }
            if self.run == 0 {
                let taken = self.pack_strides(compare, &text[read..], block);
                read += taken;
                if taken > 0 {
                    continue;
                }
            }
            let free = &mut block[self.byte_len..];
            match (self.run + 1, free) {
                (1..RUN_START, [slot, ..]) => (*slot, self.byte_len) = (byte, self.byte_len + 1),
                (RUN_START, [slot, count, ..]) => {
                    (*slot, *count, self.byte_len) = (byte, 0, self.byte_len + 2);
                }
                (..=RUN_START, _) => break,
                _ => block[self.byte_len - 1] += 1,
            }
            (self.last, self.run, read) = (byte, self.run + 1, read + 1);
        }
        read
    }

    /// Copies whole strides while searching them, and codes a run once its end is in sight.
    #[inline(always)]
    fn pack_strides(&mut self, compare: impl Compare, text: &[u8], block: &mut [u8]) -> usize {
        const LOOKAHEAD: usize = 2 * STRIDE + MAX_RUN as usize + 1;
        let (mut read, mut written) = (0, self.byte_len);
        while let Some(ahead) = text[read..].first_chunk::<LOOKAHEAD>()
            && let Some(target) = block[written..].first_chunk_mut::<WINDOW>()
        {
            let window = ahead.first_chunk().expect("the look-ahead is longer than a window");
            *target = *window;
            let Some(start) = find_run(compare, window) else {
                (read, written) = (read + STRIDE, written + STRIDE);
                continue;
            };
            let run_end = start + RUN_START as usize;
            let count = count_copies(compare, &ahead[run_end..], ahead[start]);
            target[run_end] = count;
            (read, written) = (read + run_end + usize::from(count), written + run_end + 1);
        }
        self.byte_len = written;
        read
    }
}

/// How many copies of `byte` start `text`, up to 255. The text has at least 256 bytes.
#[inline(always)]
fn count_copies(compare: impl Compare, text: &[u8], byte: u8) -> u8 {
    for (index, stride) in text[..256].as_chunks::<STRIDE>().0.iter().enumerate() {
        let equal = compare.equal_mask(stride, &[byte; STRIDE]);
        if equal != u32::MAX {
            return (index * STRIDE) as u8 + equal.trailing_ones() as u8;
        }
    }
    u8::MAX
}
