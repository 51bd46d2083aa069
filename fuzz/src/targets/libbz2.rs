//! The C interface, with the cases of its differential test.
#![allow(unsafe_code)]

#[path = "../../../crates/libbz2/tests/libbz2/differential/mod.rs"]
mod differential;

use bitpress_bzip2::{Level, compress};
use bitpress_libbz2::{BZ_OK, BZ_STREAM_END};

use self::differential::library::{Stream, with_both};
use self::differential::{decompress, one_shot, read_file, write_file};
use crate::case::Case;
use crate::{damage, plain, record};

/// What makes the choices of `differential`.
type Rng = Case;

pub fn calls(case: &mut Case) {
    let threads = case.pick(&["", "", "3"]);
    // SAFETY: cases take turns, and the idle workers of earlier ones do not read the environment.
    unsafe { std::env::set_var("BITPRESS_THREADS", threads) };
    let kinds = [decompress, decompress, differential::compress, one_shot, read_file, write_file];
    let calls = case.pick(&kinds);
    let plain =
        if case.is_large() { differential::plain(case) } else { plain::up_to(case, 20_000) };
    record::input(&plain, ("threads", threads));
    calls(case, &plain);
}

/// The libraries accept the same streams. Of the others, ours gives nothing that theirs does not.
pub fn any_bytes(case: &mut Case) {
    let packed = case.coded(|case| {
        let packed = compress(&plain::up_to(case, 150_000), Level::FAST);
        damage::mangled(case, packed)
    });
    let max_output = case.max_output() as usize;
    record::input(&packed, "BZ2_bzDecompress");
    let [ours, theirs] = with_both(case, |library, case| {
        let mut stream = Stream::decompressor(library, case.one_in(6));
        while stream.output.len() <= max_output {
            let (rest, room) = (&packed[stream.consumed..], 1 + stream.output.len() / 8);
            let piece = &rest[..rest.len().min(1 + stream.consumed / 64 + case.size(rest.len()))];
            match stream.call(piece, room + case.size(5000), 0) {
                (BZ_OK, _, room_left) if room_left == 0 || !rest.is_empty() => {}
                (code, ..) => {
                    let end = (code == BZ_STREAM_END).then_some(stream.consumed);
                    return Some((end, stream.output.clone()));
                }
            }
        }
        None
    });
    if let (Some((end, output)), Some((their_end, their_output))) = (ours, theirs) {
        assert_eq!(end, their_end);
        let is_whole = output.len() == their_output.len();
        assert!(their_output.starts_with(&output) && (is_whole || end.is_none()), "other bytes");
    }
}
