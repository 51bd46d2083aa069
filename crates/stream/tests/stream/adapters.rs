//! The I/O adapters, over sources and sinks that stall and fail.

use std::io::{self, BufRead, Read, Write};

use bitpress_stream::contract::Contract;
use bitpress_stream::{Codec, Error, Input, Progress, Status, read, write};

/// Copies its input, up to a limit.
struct Copier {
    limit: u64,
    copied: u64,
    done: bool,
}

fn copier(limit: u64) -> Box<dyn Codec> {
    Box::new(Copier { limit, copied: 0, done: false })
}

impl Codec for Copier {
    fn process(&mut self, input: &[u8], output: &mut [u8], more: Input) -> Result<Progress, Error> {
        if self.done {
            return Ok(Progress::new(0, 0, Status::Done));
        }
        if self.copied == self.limit && !input.is_empty() {
            return Err(Error::limit_exceeded(self.limit));
        }
        let len = (input.len().min(output.len()) as u64).min(self.limit - self.copied) as usize;
        output[..len].copy_from_slice(&input[..len]);
        self.copied += len as u64;
        self.done = len == input.len() && more == Input::Last;
        let idle = if self.done { Status::Done } else { Status::NeedsInput };
        Ok(Progress::new(len, len, if len < input.len() { Status::HasOutput } else { idle }))
    }

    fn reopen(&mut self) -> bool {
        std::mem::take(&mut self.done)
    }

    fn reset(&mut self) {
        (self.copied, self.done) = (0, false);
    }
}

/// Moves three bytes at a time, and fails on every other call.
struct Flaky<T>(T, bool);

impl<T> Flaky<T> {
    fn turn(&mut self, len: usize) -> io::Result<usize> {
        self.1 = !self.1;
        if self.1 { Err(io::ErrorKind::WouldBlock.into()) } else { Ok(len.min(3)) }
    }
}

impl<T: Read> Read for Flaky<T> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let len = self.turn(buffer.len())?;
        self.0.read(&mut buffer[..len])
    }
}

impl<T: Write> Write for Flaky<T> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let len = self.turn(bytes.len())?;
        self.0.write(&bytes[..len])
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

const TEXT: &[u8] = b"neither a stall nor a failure loses a byte";

#[test]
fn a_copier_keeps_the_contract() {
    let contract = Contract {
        encoder: &|| copier(u64::MAX),
        decoder: &copier,
        notices_cuts: false,
        notices_damage: false,
        concatenates: true,
        flushes: true,
    };
    contract.check(b"");
    contract.check(&TEXT.repeat(1000));
}

#[test]
fn reading_goes_on_after_the_source_fails() {
    let mut reader = read::Reader::with_codec(Flaky(TEXT, false), copier(u64::MAX));
    let mut output = Vec::new();
    while reader.read_to_end(&mut output).is_err() {}
    assert_eq!(output, TEXT);
}

#[test]
fn writing_goes_on_after_the_sink_fails() {
    let mut writer = write::Writer::with_codec(Flaky(Vec::new(), false), copier(u64::MAX));
    for piece in TEXT.chunks(10) {
        while writer.write(piece).is_err() {}
    }
    while writer.try_finish().is_err() {}
    assert_eq!(writer.get_ref().0, TEXT);
}

#[test]
fn a_full_sink_is_an_error() {
    let mut space = [0; 5];
    let mut writer = write::Writer::with_codec(&mut space[..], copier(u64::MAX));
    writer.write_all(TEXT).unwrap();
    assert_eq!(writer.finish().unwrap_err().kind(), io::ErrorKind::WriteZero);
}

#[test]
fn the_error_of_the_codec_can_be_taken_out_of_the_io_error() {
    let error = read::Reader::with_codec(TEXT, copier(4)).read_to_end(&mut Vec::new()).unwrap_err();
    assert_eq!(error.downcast::<Error>().unwrap(), Error::limit_exceeded(4));
}

#[test]
fn a_reader_gives_lines_and_counts_only_what_was_taken() {
    let text = b"one\ntwo\nthree\n".repeat(9000);
    let mut reader = read::Reader::with_codec(&text[..], copier(u64::MAX));
    let mut start = String::new();
    reader.read_line(&mut start).unwrap();
    reader.by_ref().take(4).read_to_string(&mut start).unwrap();
    assert_eq!((start.as_str(), reader.total_out()), ("one\ntwo\n", 8));
    assert_eq!(reader.lines().filter(|line| line.as_ref().unwrap() == "three").count(), 9000);
}

/// Writes a full stop at the end, and a comma at each flush.
struct Punctuator(bool);

impl Codec for Punctuator {
    fn process(&mut self, input: &[u8], output: &mut [u8], more: Input) -> Result<Progress, Error> {
        let mark = match more {
            _ if self.0 => "",
            Input::Last => ".",
            Input::Flush => ",",
            _ => "",
        };
        self.0 |= more == Input::Last;
        let len = input.chain(mark.as_bytes()).read(output).unwrap();
        Ok(Progress::new(input.len(), len, if self.0 { Status::Done } else { Status::NeedsInput }))
    }

    fn reset(&mut self) {}
}

#[test]
fn only_a_writer_that_asks_for_it_finishes_on_drop_or_syncs_on_flush() {
    type Writer<'a> = write::Writer<&'a mut Vec<u8>, Punctuator>;
    fn written(wrap: fn(Writer<'_>) -> Box<dyn Write + '_>) -> Vec<u8> {
        let mut sink = Vec::new();
        let mut writer = wrap(write::Writer::with_codec(&mut sink, Punctuator(false)));
        writer.write_all(b"a").and_then(|()| writer.flush()).unwrap();
        drop(writer);
        sink
    }
    assert_eq!(written(|writer| Box::new(writer)), b"a");
    assert_eq!(written(|writer| Box::new(writer.auto_finish())), b"a.");
    assert_eq!(written(|writer| Box::new(writer.sync_on_flush(true))), b"a,");
}

#[test]
fn a_panic_does_not_finish_the_stream() {
    let mut sink = Vec::new();
    let outcome = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| {
        let _writer = write::Writer::with_codec(&mut sink, Punctuator(false)).auto_finish();
        panic!("half way");
    }));
    assert!(outcome.is_err() && sink.is_empty());
}
