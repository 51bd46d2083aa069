//! The filters, and the choice among them.

use std::num::NonZeroU8;

use bitpress_samples::{self as samples, Rng};
use bitpress_transform::ErrorKind;
use bitpress_transform::filter::{Filter, decode, encode, encode_with};
use bitpress_transform::internal::{FilterNote, decode_filtered_with_notes};

fn columns(width: u8) -> Filter {
    Filter::Columns(NonZeroU8::new(width).unwrap())
}

/// Where each stretch of `text` starts, and the filter that it gets.
fn chosen(text: &[u8]) -> Vec<(usize, Filter)> {
    let (coded, mut stretches) = (encode(text).unwrap(), Vec::new());
    let decoded = decode_filtered_with_notes(&coded, text.len() as u64, |note| {
        if let FilterNote::Stretch { start, filter, .. } = note {
            stretches.push((start, filter));
        }
    });
    assert!(decoded.unwrap() == text);
    stretches
}

#[test]
fn two_calls_of_one_function_become_the_same() {
    // Both call 0x100, and the first has its operand's end at 5.
    let calls = b"\xe8\xfb\0\0\0\x90\xe8\xf5\0\0\0";
    let coded = b"\x01\x02\0\0\0\0\0\0\0\xe8\xd6\x90\xe8\xd6\0\0\x01\0\0\0\x01\0";
    assert_eq!(encode_with(calls, Filter::X86).unwrap(), coded);
    // `lea rdi, [rip + 0x20]` after `mov rbx, rax`, which shows that the code has 64 bits.
    let load = b"\x48\x89\xc3\x48\x8d\x3d\x20\0\0\0";
    let coded = b"\x01\0\0\0\0\x01\0\0\0\x48\x89\xc3\x48\x8d\x3d\xd6\0\0\0\x2a";
    assert_eq!(encode_with(load, Filter::X86).unwrap(), coded);

    let words = |words: &[u32]| Vec::from_iter(words.iter().flat_map(|word| word.to_le_bytes()));
    let coded = encode_with(&words(&[0x9400_0001, 0x9400_0000, 0x97ff_ffff]), Filter::Arm64);
    assert_eq!(coded.unwrap()[1..], words(&[0x9400_0001; 3]));
    // On page 1, `adrp x5` of 3 pages on names page 4.
    let coded = encode_with(&words(&[0xf000_0005; 1025]), Filter::Arm64).unwrap();
    assert_eq!(coded[1 + 4092..], words(&[0xf000_0005, 0x9000_0025]));
}

#[test]
fn a_borrow_runs_through_the_bytes_of_a_number() {
    let coded = encode_with(&[0xff, 1, 7, 0x02, 2, 7, 0x05, 2, 6], columns(3)).unwrap();
    assert_eq!(coded, [3, 3, 0xff, 1, 7, 3, 0, 0, 3, 0, 0xff]);
}

#[test]
fn every_filter_round_trips_on_any_bytes() {
    let mut rng = Rng::with_seed(1);
    // Opcodes, markers and the ends of operands, in every order and cut at every place.
    let traps = (0..600)
        .map(|seed| samples::letters(seed % 50, b"\xe8\xd6\0\xff\x8b\x05\x48", seed as u64));
    let code = [samples::x86, samples::arm64, samples::records].map(|make| make(3001, 1));
    for text in traps.chain(code).chain(samples::all(3000).into_iter().map(|(_, text)| text)) {
        for filter in [Filter::None, Filter::X86, Filter::Arm64, columns(1), columns(rng.u8(2..))] {
            let (coded, len) = (encode_with(&text, filter).unwrap(), text.len() as u64);
            assert!(decode(&coded, len).unwrap() == text, "{filter:?} on {text:x?}");
            if let Some(less) = len.checked_sub(1) {
                assert_eq!(decode(&coded, less).unwrap_err().kind(), ErrorKind::LimitExceeded);
            }
        }
    }
}

#[test]
fn each_stretch_gets_the_filter_that_suits_it() {
    // The odd length puts the instructions of ARM64 out of step with the block.
    const LEN: usize = 100_001;
    let kinds = [samples::text, samples::x86, samples::records, samples::arm64, samples::noise];
    let mut stretches = chosen(&kinds.map(|make| make(LEN, 1)).concat());
    stretches.retain(|stretch| stretch.1 != Filter::None);
    let filters = Vec::from_iter(stretches.iter().map(|stretch| stretch.1));
    assert_eq!(filters, [Filter::X86, columns(14), Filter::Arm64]);
    for (index, (start, _)) in (1..).zip(&stretches) {
        assert!(start.abs_diff(index * LEN) < 16 << 10, "{stretches:?}");
    }
    assert_eq!(stretches[2].0 % 4, 3 * LEN % 4);
}

#[test]
fn other_data_is_left_alone() {
    // Records of a few words each, whose differences would be many.
    let (mut rng, words) = (Rng::with_seed(1), samples::text(400, 1));
    let record = |_| [&words[8 * rng.usize(..50)..][..8], b"\0\0\0\0"].concat();
    let table = Vec::from_iter((0..8000).flat_map(record));
    let others = [samples::text, samples::markup, samples::noise].map(|make| make(100_000, 1));
    for text in others.into_iter().chain([table, vec![0; 100_000], vec![]]) {
        assert_eq!(chosen(&text), [(0, Filter::None)]);
    }
}

#[test]
fn faults_are_named() {
    let cut = "the input ends inside a filtered stretch";
    for (coded, message, byte_offset) in [
        (&b""[..], cut, 0),
        (b"\x80\x01\0\0\0a", cut, 6),
        (b"\x80\xff\xff\xff\xffa", cut, 0),
        (b"\x04", "there is no filter 4", 0),
        (b"\x03\0", "a record has the width 0", 0),
        (b"\x01\xff\xff\xff\xff\xff\xff\xff\xff", "x86 code lacks some of its addresses", 0),
        (b"\x01\x01\0\0\0\0\0\0\0\xd6abcd", "x86 code has addresses left over", 0),
    ] {
        let error = decode(coded, u64::MAX).unwrap_err();
        assert_eq!((error.reason(), error.byte_offset()), (message, Some(byte_offset)));
    }
}
