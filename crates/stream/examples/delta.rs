//! A codec of one's own, which gets the I/O adapters for free.

use std::io::{self, Write};

use bitpress_stream::{Codec, Error, Input, Progress, Status, write};

/// Replaces each byte by its difference from the byte before.
#[derive(Default)]
struct Delta {
    previous: u8,
    is_done: bool,
}

impl Codec for Delta {
    fn process(&mut self, input: &[u8], output: &mut [u8], more: Input) -> Result<Progress, Error> {
        if self.is_done {
            return Ok(Progress::new(0, 0, Status::Done));
        }
        for (slot, &byte) in output.iter_mut().zip(input) {
            *slot = byte.wrapping_sub(std::mem::replace(&mut self.previous, byte));
        }
        let len = input.len().min(output.len());
        let status = match more {
            _ if len < input.len() => Status::HasOutput,
            Input::Last => Status::Done,
            _ => Status::NeedsInput,
        };
        self.is_done = status == Status::Done;
        Ok(Progress::new(len, len, status))
    }

    fn reset(&mut self) {
        *self = Self::default();
    }
}

fn main() -> io::Result<()> {
    let mut writer = write::Writer::with_codec(Vec::new(), Delta::default());
    writer.write_all(&[10, 11, 12, 13, 20])?;
    println!("{:?}", writer.finish()?);
    Ok(())
}
