//! The cases in memory.

use std::ffi::{c_int, c_uint};

use bitpress_libbz2::*;

use super::Rng;
use super::data::{self, buffer_len, scale, size};
use super::library::{Library, Stream, c_reference, with_both};

#[derive(Debug, Default, PartialEq)]
struct Reading {
    /// The output's length whenever a piece of the input was used up.
    lens: Vec<usize>,
    code: c_int,
    consumed: usize,
    /// The codes of calls that came too late.
    late: Vec<c_int>,
}

pub fn decompress(rng: &mut Rng, plain: &[u8]) {
    let mut packed = data::packed(rng, plain);
    let harm = data::spoil(rng, &mut packed);
    let [(ours, our_bytes), (theirs, their_bytes)] =
        with_both(rng, |library, rng| read(library, rng, &packed, plain.len()));
    if harm.is_damaged && !matches!(theirs.code, BZ_STREAM_END | BZ_DATA_ERROR_MAGIC) {
        assert!(their_bytes.starts_with(&our_bytes) && plain.starts_with(&our_bytes));
        let codes = [ours.code, theirs.code];
        assert!(codes[0] == codes[1] || harm.explains(codes, BZ_OK), "{codes:?}");
    } else {
        assert_eq!(ours, theirs);
        assert!(our_bytes == their_bytes);
    }
}

/// The input arrives in pieces, and each is offered in smaller ones.
fn read(library: &Library, rng: &mut Rng, packed: &[u8], plain_len: usize) -> (Reading, Vec<u8>) {
    let mut stream = Stream::decompressor(library, rng.u8(..6) == 0);
    let (piece_scale, room_scale) = (scale(rng, packed.len()), scale(rng, plain_len));
    // The libraries need different numbers of calls, which must not change the pieces.
    let (mut pieces, mut arrived) = (rng.fork(), 0);
    let mut reading = Reading::default();
    while reading.code == BZ_OK && arrived < packed.len() {
        arrived = packed.len().min(arrived + buffer_len(&mut pieces, piece_scale));
        let mut len_when_used_up = None;
        loop {
            let rest = &packed[stream.consumed..arrived];
            let offer = if rng.u8(..4) == 0 { &rest[..size(rng, rest.len())] } else { rest };
            let (code, unread, room) = stream.call(offer, buffer_len(rng, room_scale), 0);
            reading.code = code;
            assert!(code != BZ_OK || unread == 0 || room == 0, "it stops for no reason");
            if stream.consumed == arrived {
                len_when_used_up.get_or_insert(stream.output.len());
            }
            if code != BZ_OK || stream.consumed == arrived && room > 0 {
                break;
            }
        }
        if library.is_ours() {
            let is_all = len_when_used_up.is_none_or(|len| len == stream.output.len());
            assert!(is_all, "output comes after the input is used up");
        }
        reading.lens.push(stream.output.len());
    }
    // After a wrong magic number, the crate has read further than the C library.
    if reading.code != BZ_DATA_ERROR_MAGIC || c_reference().is_some() {
        reading.consumed = stream.consumed;
    }
    if reading.code == BZ_STREAM_END {
        reading.late.push(stream.call(&packed[stream.consumed..], 10, 0).0);
    }
    reading.late.extend([stream.end(), stream.end(), stream.call(b"B", 10, 0).0]);
    (reading, stream.output.clone())
}

pub fn compress(rng: &mut Rng, plain: &[u8]) {
    let [ours, theirs] = with_both(rng, |library, rng| write(library, rng, plain));
    assert_eq!(ours, theirs);
}

/// Takes each action to its end, with wrong calls between, and gives the codes that must agree.
fn write(library: &Library, rng: &mut Rng, plain: &[u8]) -> Vec<c_int> {
    let mut stream = Stream::compressor(library, if rng.bool() { 1 } else { rng.i32(1..=9) });
    let (piece_scale, room_scale) = (scale(rng, plain.len()), scale(rng, plain.len()));
    let flush_odds = 1 + plain.len() / piece_scale / 4;
    let (mut rooms, mut codes, mut flushed) = (rng.fork(), Vec::new(), (0, 0));
    let mut action = BZ_RUN;
    while action != BZ_FINISH {
        let end = plain.len().min(stream.consumed + buffer_len(rng, piece_scale));
        action = match rng.usize(..2 * flush_odds) {
            0 => BZ_FLUSH,
            _ if end == plain.len() && rng.bool() => BZ_FINISH,
            _ => BZ_RUN,
        };
        if rng.u8(..10) == 0 {
            codes.push(stream.call(b"abc", 10, [-1, 3][rng.usize(..2)]).0);
        }
        if action != BZ_RUN && end > flushed.0 && rng.bool() {
            // With room for one byte, neither library can get to the end.
            codes.push(stream.call(&plain[stream.consumed..end], 1, action).0);
            let rest = &plain[stream.consumed..end];
            codes.push(stream.call(rest, 10, [BZ_RUN, 3 - action, 7][rng.usize(..3)]).0);
            codes.push(stream.call(&[rest, b"!"].concat(), 10, action).0);
        }
        while action != BZ_RUN || stream.consumed < end {
            let (input, room) = (&plain[stream.consumed..end], buffer_len(&mut rooms, room_scale));
            let (code, unread, room_left) = stream.call(input, room, action);
            let is_stuck = (unread, room_left) == (input.len(), room);
            assert!(unread == 0 || room_left == 0, "it stops for no reason");
            match (action, code, is_stuck) {
                (BZ_FLUSH, BZ_RUN_OK, _) | (BZ_FINISH, BZ_STREAM_END, false) => break,
                (BZ_RUN, BZ_RUN_OK, false) => {}
                (BZ_RUN, BZ_PARAM_ERROR, true)
                | (BZ_FLUSH, BZ_FLUSH_OK, _)
                | (BZ_FINISH, BZ_FINISH_OK, false)
                | (BZ_FINISH, BZ_SEQUENCE_ERROR, true) => assert_eq!(room_left, 0),
                other => panic!("a wrong code: {other:?}"),
            }
        }
        assert_eq!(stream.consumed, end);
        if action == BZ_FLUSH {
            flushed = (end, stream.output.len());
            codes.extend([BZ_RUN, BZ_FLUSH].map(|idle| stream.call(&[], 10, idle).0));
        }
    }
    codes.extend([BZ_RUN, BZ_FLUSH, BZ_FINISH].map(|late| stream.call(&[], 10, late).0));
    codes.extend([stream.end(), stream.end(), stream.call(b"a", 10, BZ_RUN).0]);

    assert!(data::unpacked(&stream.output) == (plain.to_vec(), true));
    // A flush leaves only the block's last bits behind.
    assert!(data::unpacked(&stream.output[..flushed.1 + 4]).0.len() >= flushed.0);
    codes
}

pub fn one_shot(rng: &mut Rng, plain: &[u8]) {
    with_both(rng, |library, rng| {
        let level = rng.i32(1..=9);
        let pack = |room| {
            // SAFETY: both buffers are as long as is said.
            convert(plain, room, |to, room, from, len| unsafe {
                (library.compress_buffer)(to, room, from, len, level, 0, 0)
            })
        };
        let packed = pack(plain.len() + plain.len() / 100 + 600).unwrap();
        assert!(data::unpacked(&packed) == (plain.to_vec(), true));
        if plain.len() < 30_000 {
            assert!(pack(packed.len()) == Ok(packed.clone()));
            assert_eq!(pack(packed.len() - 1 - size(rng, packed.len() - 2)), Err(BZ_OUTBUFF_FULL));
        }
    });

    let mut packed = data::packed(rng, plain);
    let harm = data::spoil(rng, &mut packed);
    let room = match rng.u8(..3) {
        // The reference may run out of room in a block that we refuse.
        _ if harm.is_damaged => 300 * plain.len().min(20_000) + 1_000_000,
        0 => plain.len(),
        1 => plain.len() - size(rng, plain.len()),
        _ => plain.len() + size(rng, 100),
    };
    let [ours, theirs] = with_both(rng, |library, rng| {
        let small = rng.i32(0..=1);
        // SAFETY: both buffers are as long as is said.
        convert(&packed, room, |to, room, from, len| unsafe {
            (library.decompress_buffer)(to, room, from, len, small, 0)
        })
    });
    let codes = [&ours, &theirs].map(|outcome| *outcome.as_ref().err().unwrap_or(&BZ_OK));
    assert!(ours == theirs || harm.explains(codes, BZ_UNEXPECTED_EOF), "{codes:?}");
}

fn convert(
    input: &[u8],
    room: usize,
    call: impl FnOnce(*mut u8, *mut c_uint, *const u8, c_uint) -> c_int,
) -> Result<Vec<u8>, c_int> {
    let (mut output, mut len) = (vec![0; room + 1], room as c_uint);
    let code = call(output.as_mut_ptr(), &mut len, input.as_ptr(), input.len() as c_uint);
    assert!(output[len as usize] == 0 && (code == BZ_OK || len as usize == room));
    output.truncate(len as usize);
    if code == BZ_OK { Ok(output) } else { Err(code) }
}
