//! The coders of the preset `best`.

use std::num::NonZeroU8;

use bitpress_dictionary::lzp::Lzp;
use bitpress_entropy::internal::lfcm_encode_with_counts;
use bitpress_entropy::lfcm;
use bitpress_samples as samples;
use bitpress_transform::bwt::Forward;
use bitpress_transform::filter::{self, Filter};

use super::check;
use crate::case::Case;
use crate::damage::mangled;
use crate::{plain, record};

pub fn lfcm(case: &mut Case) {
    let (mut column, mut row) = (plain::up_to(case, 40_000), case.wild() as u32);
    if case.bool() {
        row = Forward::new().sentinel(&column.clone(), &mut column).unwrap() as u32;
    }
    record::input(&column, row);
    let packed = case.pick(&[lfcm::encode, lfcm_encode_with_counts])(&column, row).unwrap();
    assert_eq!(lfcm::decode(&packed, u64::MAX).unwrap().1, row);
    check(case, &column, packed, mangled, |packed, max| Ok(lfcm::decode(packed, max)?.0));
}

pub fn lzp(case: &mut Case) {
    let text = plain::up_to(case, 40_000);
    let coder = Lzp::new(case.usize(1..=8), 1 + case.size(300)).unwrap();
    record::input(&text, coder);
    check(case, &text, coder.encode(&text).unwrap(), mangled, |packed, max| {
        Lzp::decode(packed, max)
    });
}

pub fn filter(case: &mut Case) {
    let piece = |case: &mut Case| {
        let (len, seed) = (case.len(50_000).max(case.len(50_000)), case.u64(..));
        match case.u8(..4) {
            0 => plain::of_len(case, len),
            1 => samples::letters(len, b"\xe8\xd6\0\xff\x8b\x05\x48", seed),
            _ => case.pick(&[samples::x86, samples::arm64, samples::records])(len, seed),
        }
    };
    let text = Vec::from_iter((0..case.u8(..5)).flat_map(|_| piece(case)));
    let columns = Filter::Columns(NonZeroU8::MIN.saturating_add(case.size(254) as u8));
    let forced = case.bool().then(|| case.pick(&[Filter::X86, Filter::Arm64, columns]));
    record::input(&text, forced);
    let coded = forced.map_or_else(|| filter::encode(&text), |it| filter::encode_with(&text, it));
    check(case, &text, coded.unwrap(), mangled, |coded, max| filter::decode(coded, max));
}
