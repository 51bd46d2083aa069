//! The coders and measures for symbols wider than a byte.

use bitpress_dictionary::lz78::{WideLz78, WideToken};
use bitpress_entropy::huffman::WideCode;
use bitpress_transform::suffix::wide_suffix_array;

use super::{check, check_bits};
use crate::case::Case;
use crate::damage::{mangle_tokens, other_number};
use crate::{plain, record};

pub fn any_coder(case: &mut Case) {
    let bytes = plain::up_to(case, 12_000);
    record::input(&bytes, "wide symbols");
    let widen = |chunk: &[u8]| chunk.iter().fold(0, |symbol, &byte| symbol << 8 | u64::from(byte));
    let text: Vec<u64> = bytes.chunks(case.usize(1..=8)).map(widen).collect();
    let code = WideCode::for_text(&text).unwrap();
    match case.u8(..4) {
        0 => drop(check_bits!(case, code, text)),
        1 => {
            let mut lengths: Vec<_> = code.lengths().map(|(&symbol, len)| (symbol, len)).collect();
            mangle_tokens(case, &mut lengths, |case, entry| entry.1 = case.u8(..27));
            let decoded =
                WideCode::from_lengths(lengths).and_then(|it| it.decode(&bytes.into(), 5000));
            record::verdict(&decoded);
        }
        2 => {
            let coder = WideLz78::new(code.lengths().map(|(&symbol, _)| symbol)).unwrap();
            check_bits!(case, coder, text);
            let damage = |case: &mut Case, mut tokens: Vec<_>| {
                mangle_tokens(case, &mut tokens, |case, token: &mut WideToken<u64>| {
                    token.index = other_number(case, token.index.into()) as u32;
                });
                tokens
            };
            let tokens = coder.tokens(&text).unwrap();
            check(case, &text, tokens, damage, |tokens, max| coder.from_tokens(tokens, max));
        }
        _ => {
            let starts = wide_suffix_array(&text).unwrap();
            assert_eq!(starts.len(), text.len());
            assert!(starts.is_sorted_by(|&a, &b| text[a as usize..] < text[b as usize..]));
        }
    }
}
