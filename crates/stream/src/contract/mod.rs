//! The test suite that holds a pair of codecs to the contract of [`Codec`].

mod live;
mod sources;

use std::io::{Read, Write};

pub use self::live::drained;
pub use self::sources::{Feed, SharedFeed, Stalling, read_all, retry};
use crate::{
    Codec, Error, ErrorKind, Input, Status, bufread, process_all, process_buf, read, write,
};

/// A pair of codecs, and what their format promises.
#[allow(missing_debug_implementations)]
pub struct Contract<'a> {
    /// Makes an encoder.
    pub encoder: &'a dyn Fn() -> Box<dyn Codec>,
    /// Makes a decoder with the given output limit.
    pub decoder: &'a dyn Fn(u64) -> Box<dyn Codec>,
    /// The format has an end mark, so every cut is noticed.
    pub notices_cuts: bool,
    /// The format has checksums, so damage never gives wrong bytes and success.
    pub notices_damage: bool,
    /// Two streams in a row decode to both their contents.
    pub concatenates: bool,
    /// After [`Input::Flush`], all that was written can be decoded.
    pub flushes: bool,
}

impl Contract<'_> {
    /// Panics unless the codecs keep every rule on `plain`.
    pub fn check(&self, plain: &[u8]) {
        let packed = process_all(&mut (self.encoder)(), plain).expect("encoding");
        check_any_chunking(&mut *(self.encoder)(), plain, &packed);
        check_any_chunking(&mut *self.unlimited(), &packed, plain);
        check_adapters(self.encoder, plain, &packed);
        check_adapters(&|| self.unlimited(), &packed, plain);
        self.check_limit(plain, &packed);
        self.check_cuts(plain, &packed);
        self.check_damage(plain, &packed);
        if self.concatenates {
            check_any_chunking(&mut *self.unlimited(), &packed.repeat(2), &plain.repeat(2));
        }
        self.check_flushes(plain);
        self.check_live(plain, &packed);
    }

    /// Rule 6, and that the decoder goes on when its file has grown.
    fn check_live(&self, plain: &[u8], packed: &[u8]) {
        for len in [plain.len() / 2, plain.len()] {
            let due = drained(&mut *(self.encoder)(), &plain[..len], 4099);
            assert!(packed.starts_with(&due), "a drain changed the output");
            live::check_pause(self.encoder, (plain, len), packed, due.len());
        }
        let len = packed.len();
        for len in [0, 1, len / 3, len - len / 4, len.saturating_sub(1), len].map(|at| at.min(len))
        {
            let due = run(&mut *self.unlimited(), &packed[..len], usize::MAX, 1 << 16).0;
            live::check_pause(&|| self.unlimited(), (packed, len), plain, due.len());
            live::check_growth(self.unlimited(), (packed, len), plain);
        }
        if self.concatenates {
            live::check_growth(self.unlimited(), (&packed.repeat(2), len), &plain.repeat(2));
        }
    }

    fn unlimited(&self) -> Box<dyn Codec> {
        (self.decoder)(u64::MAX)
    }

    fn check_limit(&self, plain: &[u8], packed: &[u8]) {
        let len = plain.len() as u64;
        assert!(process_all(&mut (self.decoder)(len), packed).unwrap() == plain, "an exact limit");
        for limit in [0, len / 2, len.saturating_sub(1)].into_iter().filter(|&limit| limit < len) {
            let (output, end) = run(&mut *(self.decoder)(limit), packed, 1000, 1000);
            assert_eq!(end.map_err(|error| error.kind()), Err(ErrorKind::LimitExceeded));
            assert!(output.len() as u64 <= limit && plain.starts_with(&output));
        }
    }

    fn check_cuts(&self, plain: &[u8], packed: &[u8]) {
        for len in places(packed.len()) {
            let (output, end) = run(&mut *self.unlimited(), &packed[..len], 777, 4096);
            assert!(plain.starts_with(&output), "a cut at {len} gave wrong bytes");
            if self.notices_cuts {
                let error = end.expect_err("a cut must be noticed");
                assert_eq!(error.kind(), ErrorKind::UnexpectedEof, "a cut at {len}: {error}");
                assert!(error.byte_offset().is_some(), "no offset in: {error}");
            }
        }
    }

    fn check_damage(&self, plain: &[u8], packed: &[u8]) {
        let limit = 100 * plain.len() as u64 + (1 << 20);
        for at in places(packed.len()) {
            let mut damaged = packed.to_vec();
            damaged[at] ^= 1 << (at * 3 % 8);
            let whole = run(&mut *(self.decoder)(limit), &damaged, usize::MAX, 1 << 16);
            let pieces = run(&mut *(self.decoder)(limit), &damaged, 61, 509);
            assert_eq!(whole.1, pieces.1, "the verdict on damage at {at} depends on chunking");
            assert!(whole.0 == pieces.0, "the output before damage at {at} depends on chunking");
            let unnoticed = whole.1.is_ok() && whole.0 != plain;
            assert!(!(self.notices_damage && unnoticed), "damage at {at} went unnoticed");
        }
    }

    fn check_flushes(&self, plain: &[u8]) {
        let mut encoder = write::Writer::with_codec(Vec::new(), (self.encoder)());
        let mut written = 0;
        for end in [0, plain.len() / 3, plain.len() / 3, plain.len()] {
            encoder.write_all(&plain[written..end]).unwrap();
            encoder.sync_flush().unwrap();
            written = end;
            if self.flushes {
                let mut decoder = write::Writer::with_codec(Vec::new(), self.unlimited());
                decoder.write_all(encoder.get_ref()).unwrap();
                decoder.sync_flush().unwrap();
                assert!(decoder.get_ref() == &plain[..end], "a flush at {end} held bytes back");
            }
        }
        let packed = encoder.finish().unwrap();
        assert!(process_all(&mut self.unlimited(), &packed).unwrap() == plain, "after flushes");
    }
}

/// Panics unless `decoder`, which is in one-stream mode, gives `plain` for `stream`, stops on its
/// last byte whatever follows, and waits for nothing after it.
pub fn check_one_stream(decoder: &mut dyn Codec, stream: &[u8], plain: &[u8]) {
    let input = stream.repeat(2);
    for (input_step, output_step) in [(1, 5000), (2, 100), (13, 7), (333, 100), (usize::MAX, 100)] {
        let (output, end) = run(decoder, &input, input_step, output_step);
        assert!(output == plain, "wrong bytes in steps of {input_step} and {output_step}");
        assert_eq!((end, decoder.trailing()), (Ok(stream.len()), None), "in steps of {input_step}");
        decoder.reset();
    }

    let mut output = Vec::new();
    let progress = process_buf(decoder, &mut &*stream, &mut output, Input::More).unwrap();
    assert!(progress.status == Status::Done && output == plain, "it waits after the stream's end");
    decoder.reset();

    let mut reader = bufread::Reader::with_codec(&input[..], decoder);
    reader.read_to_end(&mut Vec::new()).unwrap();
    assert!(reader.into_inner() == stream, "the reader took bytes after the stream's end");
}

/// Every offset near the two ends, where headers and trailers are, and some between.
fn places(len: usize) -> impl Iterator<Item = usize> {
    let edge = if len > 10_000 { 6 } else { 24 };
    let stride = (len / edge).max(1);
    (0..len).filter(move |&at| at < edge || len - at <= edge || at % stride == 0)
}

/// One codec serves every run, which also tests `reset`.
fn check_any_chunking(codec: &mut dyn Codec, input: &[u8], expected: &[u8]) {
    for (input_step, output_step) in [(1, 1), (1, 4096), (usize::MAX, 1), (7, 13), (5000, 70_001)] {
        let (output, end) = run(codec, input, input_step, output_step);
        assert_eq!(end, Ok(input.len()), "in steps of {input_step} and {output_step}");
        assert!(output == expected, "wrong bytes in steps of {input_step} and {output_step}");
        codec.reset();
        // An input that is abandoned midway leaves no trace either.
        codec.process(&input[..input.len() / 2], &mut [0; 9], Input::More).unwrap();
        codec.reset();
    }
}

fn check_adapters(codec: &dyn Fn() -> Box<dyn Codec>, input: &[u8], expected: &[u8]) {
    let mut reader = read::Reader::with_codec(input, codec());
    let mut output = Vec::new();
    reader.by_ref().take(expected.len() as u64 / 2).read_to_end(&mut output).unwrap();
    reader.stop_threads();
    reader.read_to_end(&mut output).unwrap();
    assert!(output == expected, "wrong bytes from the reader");
    assert_eq!((reader.total_in(), reader.total_out()), (input.len() as u64, output.len() as u64));

    let mut writer = write::Writer::with_codec(Vec::new(), codec());
    for piece in input.chunks(input.len() / 3 + 1) {
        writer.write_all(piece).unwrap();
        writer.flush().unwrap();
    }
    writer.try_finish().unwrap();
    writer.flush().unwrap();
    assert!(writer.write(b"late").is_err(), "a write after the end must fail");
    assert!(writer.finish().unwrap() == expected, "wrong bytes from the writer");

    let (front, back) = input.split_at(input.len() / 2);
    let mut output = Vec::new();
    let mut pieces = bytes::Buf::chain(front, back);
    let progress = process_buf(&mut codec(), &mut pieces, &mut output, Input::Last).unwrap();
    assert!(progress.status == Status::Done && output == expected, "wrong bytes from buffers");
}

/// Drives `codec` with buffers of the given sizes, and checks every call.
///
/// Returns the output, and the error or the number of bytes consumed.
pub fn run(
    codec: &mut dyn Codec,
    input: &[u8],
    input_step: usize,
    output_step: usize,
) -> (Vec<u8>, Result<usize, Error>) {
    let (mut output, mut window, mut consumed) = (Vec::new(), vec![0; output_step], 0);
    for call in 0u64.. {
        let rest = &input[consumed..];
        let piece = &rest[..rest.len().min(input_step)];
        let more = if piece.len() == rest.len() { Input::Last } else { Input::More };
        let room = if call % 5 == 1 { 0 } else { output_step };
        let progress = match codec.process(piece, &mut window[..room], more) {
            Ok(progress) => progress,
            Err(error) => {
                assert_eq!(codec.process(piece, &mut window, more), Err(error.clone()));
                return (output, Err(error));
            }
        };
        consumed += progress.consumed;
        output.extend_from_slice(&window[..progress.produced]);
        if call % 7 == 3 {
            output.extend_from_slice(codec.lend_output());
        }
        match progress.status {
            Status::NeedsInput => {
                assert!(more != Input::Last, "asked for input after the last");
                assert_eq!(progress.consumed, piece.len(), "asked for input and left some");
            }
            Status::HasOutput => {
                assert!(room == 0 || progress.consumed + progress.produced > 0, "no progress");
            }
            Status::Done => break,
        }
    }
    let after = codec.process(b"late", &mut window, Input::More).expect("a call after the end");
    assert_eq!((after.consumed, after.produced, after.status), (0, 0, Status::Done));
    (output, Ok(consumed))
}
