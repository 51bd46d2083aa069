//! Zip archives of one file.

use bitpress_formats::{Format, Options};

use crate::case::Case;
use crate::{damage, drive, plain, record};

/// What we do not write: sizes in the header, narrow descriptors, comments, and refusals.
const BY_OTHERS: &[&[u8]] = &[
    include_bytes!("../../../fixtures/zip-by-others/zip-deflate.zip"),
    include_bytes!("../../../fixtures/zip-by-others/zip-stored.zip"),
    include_bytes!("../../../fixtures/zip-by-others/zip-bzip2.zip"),
    include_bytes!("../../../fixtures/zip-by-others/zip-zip64.zip"),
    include_bytes!("../../../fixtures/zip-by-others/python-pipe-stored.zip"),
];
const THEIR_PLAIN: &[u8] = include_bytes!("../../../fixtures/inputs/prose.txt");

pub fn damaged(case: &mut Case) {
    let zip = Format::named("zip").unwrap();
    let mut known = None;
    let packed = case.coded(|case| {
        let (mut packed, plain) = if case.bool() {
            (case.pick(BY_OTHERS).to_vec(), THEIR_PLAIN.to_vec())
        } else {
            let mut plain = plain::up_to(case, 150_000);
            // Stored data that looks like its own end.
            let at = case.usize(..=plain.len());
            plain.splice(at..at, b"PK\x07\x08PK\x07"[..case.usize(..=7)].iter().copied());
            let options =
                Options::default().set("method", case.pick(&["deflate", "bzip2", "stored"]));
            record::input(&plain, &options);
            let encoders =
                [1, case.threads()].map(|n| zip.encoder(&options.clone().threads(n)).unwrap());
            (drive::encode(case, encoders, &plain), plain)
        };
        drive::assert_decodes(case, zip.decoder(&Options::default()).unwrap(), &packed, &plain);

        damage::mangle(case, &mut packed);
        known = Some(plain);
        packed
    });
    let max_output = case.max_output();
    let options = Options::default().max_output(max_output);
    record::input(&packed, &options);
    let decoders = [1, case.threads()].map(|n| zip.decoder(&options.clone().threads(n)).unwrap());
    let outcome = drive::decode_both_ways(case, decoders, &packed, max_output);
    assert!(
        outcome.end.is_err() || known.is_none_or(|plain| outcome.output == plain),
        "damage went unnoticed"
    );
}
