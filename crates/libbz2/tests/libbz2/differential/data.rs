//! The sizes, the data and the damage of the cases.

use std::ffi::c_int;

use bitpress_libbz2::{BZ_DATA_ERROR, BZ_FINISH, BZ_FLUSH, BZ_OK, BZ_RUN_OK, BZ_STREAM_END};
use bitpress_samples as samples;

use super::Rng;
use super::library::{BOTH, Stream};

/// From 0 to `max`, with each order of magnitude as likely as any other.
pub fn size(rng: &mut Rng, max: usize) -> usize {
    let bits = rng.u32(..=max.max(1).ilog2() + 1);
    rng.usize(..=max.min(1 << bits))
}

/// The usual size of one case's buffers, which keeps a long case from a million calls.
pub fn scale(rng: &mut Rng, data_len: usize) -> usize {
    1 + data_len / 300 + size(rng, 2 * data_len + 100)
}

/// The size of one buffer: often tiny, or exactly the usual one.
pub fn buffer_len(rng: &mut Rng, scale: usize) -> usize {
    [rng.usize(..3), rng.usize(..=scale), scale, scale][rng.usize(..4)]
}

pub fn plain(rng: &mut Rng) -> Vec<u8> {
    let (seed, len) = (rng.u64(..), size(rng, 20_000));
    match rng.u8(..40) {
        // Enough for the threads, even compressed.
        0 => samples::noise(300_000 + len, seed),
        1 => samples::text(100_000 + 10 * len, seed),
        // One block that is expanded as it is read.
        2 => vec![seed as u8; 2_200_000 + len],
        3..10 => samples::noise(len, seed),
        10..20 => samples::runs(len, seed),
        _ => samples::text(len, seed),
    }
}

/// One stream from either library, with some flushes to make several blocks.
pub fn packed(rng: &mut Rng, mut plain: &[u8]) -> Vec<u8> {
    let library = &BOTH[usize::from(plain.len() < 30_000 && rng.bool())];
    let mut stream = Stream::compressor(library, if rng.bool() { 1 } else { rng.i32(1..=9) });
    let room = 2 * plain.len() + 1000;
    for _ in 0..size(rng, 4) {
        let piece = plain.split_off(..size(rng, plain.len())).unwrap();
        assert_eq!(stream.call(piece, room, BZ_FLUSH).0, BZ_RUN_OK);
    }
    assert_eq!(stream.call(plain, room, BZ_FINISH).0, BZ_STREAM_END);
    stream.output.clone()
}

/// What was done to a stream.
pub struct Harm {
    /// The reference gives out a damaged block before it checks it.
    pub is_damaged: bool,
    is_cut: bool,
}

/// May change a byte of `packed`, and may cut it or add to it.
pub fn spoil(rng: &mut Rng, packed: &mut Vec<u8>) -> Harm {
    let from_edge = size(rng, packed.len() - 1);
    let at = [from_edge, packed.len() - 1 - from_edge, rng.usize(..packed.len())][rng.usize(..3)];
    let (is_damaged, ending) = (rng.u8(..3) == 0, rng.u8(..6));
    if is_damaged {
        packed[at] ^= if rng.bool() { 1 << rng.u8(..8) } else { rng.u8(1..) };
    }
    match ending {
        0 => packed.truncate(rng.usize(at..packed.len())),
        1 => packed.extend(samples::noise(size(rng, 12_000), rng.u64(..))),
        2 => packed.extend_from_within(..),
        _ => {}
    }
    Harm { is_damaged, is_cut: ending == 0 }
}

impl Harm {
    /// Whether the libraries have each named another of two faults. `cut` is the code for a cut.
    pub fn explains(&self, codes: [c_int; 2], cut: c_int) -> bool {
        self.is_damaged && self.is_cut && codes.contains(&BZ_DATA_ERROR) && codes.contains(&cut)
    }
}

/// What the reference reads from the start of a sound stream, and whether that is all of it.
pub fn unpacked(packed: &[u8]) -> (Vec<u8>, bool) {
    let mut stream = Stream::decompressor(&BOTH[1], false);
    loop {
        match stream.call(&packed[stream.consumed..], 1 << 18, 0) {
            (BZ_OK, _, 0) => {}
            (code @ (BZ_OK | BZ_STREAM_END), 0, _) => {
                return (stream.output.clone(), code == BZ_STREAM_END);
            }
            other => panic!("not one sound stream: {other:?}"),
        }
    }
}
