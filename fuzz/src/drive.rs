//! Driving a codec in random pieces, and holding each call to the contract of [`Codec`].

use bitpress_stream::{Codec, Error, ErrorKind, Input, Status, Trailing};

use crate::case::Case;
use crate::record;

/// All that a caller can learn from one input.
pub struct Outcome {
    pub output: Vec<u8>,
    /// The error, or how many bytes were consumed and which of them were ignored.
    pub end: Result<(usize, Option<Trailing>), Error>,
}

impl Outcome {
    pub fn hit_limit(&self) -> bool {
        self.end.as_ref().is_err_and(|error| error.kind() == ErrorKind::LimitExceeded)
    }

    /// Compares with another implementation: its output, and the bytes that it consumed or its
    /// complaint.
    pub fn assert_matches(&self, output: &[u8], end: Result<usize, String>) {
        let agree = self.output.iter().zip(output).all(|(ours, theirs)| ours == theirs);
        assert!(agree, "the oracle gives other bytes");
        match (&self.end, end) {
            _ if self.hit_limit() => {}
            (Ok((consumed, _)), Ok(their_consumed)) => {
                assert_eq!((*consumed, self.output.len()), (their_consumed, output.len()));
            }
            (Err(_), Err(_)) => {}
            (ours, theirs) => panic!("we say {ours:?}, and the oracle says {theirs:?}"),
        }
    }
}

/// How the input and the room for output are dealt out.
#[derive(Clone, Copy, PartialEq)]
enum Pace {
    Whole,
    Pieces,
    PiecesAndFlushes,
}

/// Decodes `input` whole with `first`, and in pieces with `second`, which must agree.
pub fn decode_both_ways(
    case: &mut Case,
    [mut first, mut second]: [impl Codec; 2],
    input: &[u8],
    max_output: u64,
) -> Outcome {
    let whole = run(case, &mut first, input, Pace::Whole);
    record::verdict(&whole.end);
    soil(case, &mut second, input);
    let pace = case.pick(&[Pace::Pieces, Pace::PiecesAndFlushes]);
    let pieces = run(case, &mut second, input, pace);

    assert_eq!(whole.end, pieces.end, "the verdict depends on pieces, threads or earlier use");
    assert!(whole.output.len().max(pieces.output.len()) as u64 <= max_output, "over the limit");
    // How near to its limit a decoder gets may depend on the room that it is given.
    let lens_agree = whole.hit_limit() || whole.output.len() == pieces.output.len();
    let bytes_agree = whole.output.iter().zip(&pieces.output).all(|(a, b)| a == b);
    assert!(lens_agree && bytes_agree, "the output depends on pieces, threads or earlier use");
    if let (Err(error), false) = (&whole.end, whole.hit_limit()) {
        assert!(error.byte_offset().is_some_and(|at| at <= input.len() as u64), "{error}");
    }
    whole
}

/// Encodes `plain` in pieces. Unless it flushes, the bytes must be those that `first` gives whole.
pub fn encode(case: &mut Case, [mut first, mut second]: [impl Codec; 2], plain: &[u8]) -> Vec<u8> {
    soil(case, &mut second, plain);
    let pace = case.pick(&[Pace::Pieces, Pace::Pieces, Pace::PiecesAndFlushes]);
    let pieces = run(case, &mut second, plain, pace);
    assert_eq!(pieces.end, Ok((plain.len(), None)));
    if pace == Pace::Pieces {
        let whole = run(case, &mut first, plain, Pace::Whole);
        assert!(
            whole.output == pieces.output,
            "the bytes depend on pieces, threads or earlier use"
        );
    }
    pieces.output
}

pub fn in_pieces(case: &mut Case, mut codec: impl Codec, input: &[u8]) -> Outcome {
    run(case, &mut codec, input, Pace::Pieces)
}

/// Decodes `packed`, which is sound, in pieces.
pub fn assert_decodes(case: &mut Case, decoder: impl Codec, packed: &[u8], plain: &[u8]) {
    let Outcome { output, end } = in_pieces(case, decoder, packed);
    assert_eq!(end, Ok((packed.len(), None)));
    assert!(output == plain, "a round trip gives other bytes");
}

/// Sometimes abandons a part of `input` in `codec`, of which a reset must leave no trace.
fn soil(case: &mut Case, codec: &mut impl Codec, input: &[u8]) {
    if case.one_in(4) {
        let start = if case.one_in(4) { case.usize(..=input.len()) } else { 0 };
        let part = &input[start..case.usize(start..=input.len())];
        let more = case.pick(&[Input::More, Input::Flush, Input::Last]);
        let _ = codec.process(part, &mut vec![0; case.len(1 << 16)], more);
        codec.reset();
    }
}

fn run(case: &mut Case, codec: &mut impl Codec, input: &[u8], pace: Pace) -> Outcome {
    // Threads decide how many calls there are, which must not change the rest of the case.
    let (mut pieces, mut rooms) = (case.fork(), case.fork());
    let max_piece = input.len() / 2000 + 1 + case.size(input.len());
    let max_room = if pace == Pace::Whole { 1 << 17 } else { 1 + case.len(1 << 17) };
    let (mut output, mut window, mut consumed) = (Vec::new(), Vec::new(), 0);
    let (mut end, mut more, mut status) = (0, Input::More, Status::NeedsInput);
    let mut flushes_left = if pace == Pace::PiecesAndFlushes { 20 } else { 0 };
    while status != Status::Done {
        if status == Status::NeedsInput {
            let len = if pace == Pace::Whole { input.len() } else { pieces.size(max_piece) };
            end = input.len().min(end + len);
            more = Input::More;
            if end == input.len() && (pace == Pace::Whole || pieces.bool()) {
                more = Input::Last;
            } else if flushes_left > 0 && pieces.usize(..=input.len()) < 4 * (len + 1) {
                (more, flushes_left) = (Input::Flush, flushes_left - 1);
            }
            if pieces.usize(..=8 * input.len()) < len {
                codec.stop_threads();
            }
        }
        // The room grows with the output, or a long one would take millions of calls.
        let room = match pace {
            Pace::Whole => max_room.min(4096 + 4 * (input.len() + output.len())),
            _ => rooms.size(max_room + output.len() / 256),
        };
        window.resize(window.len().max(room), 0xa5);
        let piece = &input[consumed..end];
        let progress = match codec.process(piece, &mut window[..room], more) {
            Ok(progress) => progress,
            Err(error) => {
                assert_eq!(codec.process(piece, &mut window, more), Err(error.clone()));
                return Outcome { output, end: Err(error) };
            }
        };
        assert!(progress.consumed <= piece.len() && progress.produced <= room, "{progress:?}");
        (consumed, status) = (consumed + progress.consumed, progress.status);
        output.extend_from_slice(&window[..progress.produced]);
        let is_sound = match status {
            Status::NeedsInput => more != Input::Last && consumed == end,
            Status::HasOutput => room == 0 || progress.consumed + progress.produced > 0,
            Status::Done => true,
        };
        assert!(
            is_sound,
            "{progress:?} after {} bytes and {more:?}, with room {room}",
            piece.len()
        );
    }
    Outcome { output, end: Ok((consumed, codec.trailing())) }
}
