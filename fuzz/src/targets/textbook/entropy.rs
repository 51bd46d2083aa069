//! Prefix, Huffman, Elias and arithmetic codes, and context mixing.

use std::num::NonZeroU8;

use bitpress_entropy::adaptive_huffman::AdaptiveHuffman;
use bitpress_entropy::ans::{self, Rans};
use bitpress_entropy::arithmetic::Arithmetic;
use bitpress_entropy::cm;
use bitpress_entropy::elias::Elias;
use bitpress_entropy::golomb::Golomb;
use bitpress_entropy::huffman::{self, Tree};
use bitpress_entropy::prefix::PrefixCode;

use super::{check, check_bits};
use crate::case::Case;
use crate::damage::mangled;
use crate::{damage, plain, record};

/// The bits, and then the tokens, of a coder that gives one token for each symbol.
macro_rules! check_coder {
    ($case:ident, $coder:expr, $text:ident, $change:expr) => {{
        let coder = $coder;
        record::input(&[], &coder);
        check_bits!($case, coder, $text);
        let mut tokens = coder.tokens(&$text[..$text.len().min(500)]).unwrap();
        assert!($text.starts_with(&coder.from_tokens(&tokens).unwrap()));
        damage::mangle_tokens($case, &mut tokens, $change);
        record::verdict(&coder.from_tokens(&tokens));
    }};
}

pub fn any_coder(case: &mut Case) {
    let max_len = if case.affords(10) { 150_000 } else { 3000 };
    let text = plain::up_to(case, max_len);
    match case.u8(..6) {
        0 => {
            record::input(&text, "huffman::encode");
            let decode = |packed: &Vec<u8>, max_output| huffman::decode(packed, max_output);
            check(case, &text, huffman::encode(&text), mangled, decode);
        }
        1 => check_coder!(case, prefix_code(case, &text), text, |case, token| {
            token.codeword = damage::mangled_bits(case, &token.codeword);
        }),
        2 => {
            check_coder!(
                case,
                AdaptiveHuffman::new(case.alphabet_for(&text)),
                text,
                |case, token| {
                    token.symbol = case.u8(..);
                }
            )
        }
        3 => check_coder!(case, arithmetic(case, &text), text, |case, token| {
            token.share = case.wild() as u32..case.wild() as u32;
        }),
        4 => {
            record::input(&text, "cm::encode");
            let decode = |packed: &Vec<u8>, max_output| cm::decode(packed, max_output);
            check(case, &text, cm::encode(&text), mangled, decode);
        }
        _ => {
            let numbers: Vec<u64> = (0..case.size(300)).map(|_| case.wild().max(1)).collect();
            check_coder!(case, case.pick(&[Elias::Gamma, Elias::Delta]), numbers, |case, token| {
                token.codeword = damage::mangled_bits(case, &token.codeword);
            });
        }
    }
}

pub fn shannon_fano(case: &mut Case) {
    let text = plain::up_to(case, 3000);
    let alphabet = case.alphabet_for(&text);
    let weights = alphabet.symbols().iter().map(|&symbol| (symbol, case.wild()));
    let code = bitpress_entropy::shannon_fano::code(weights).unwrap();
    check_coder!(case, code, text, |case, token| {
        token.codeword = damage::mangled_bits(case, &token.codeword);
    });
}

pub fn ans(case: &mut Case) {
    // From 64 KiB on, a chunk has 32 states, and from 1 MiB on there are several chunks.
    let len = if case.affords(100) { case.near(1 << 20) } else { case.len(200_000) };
    let text = plain::of_len(case, len);
    record::input(&text, "ans::encode");
    check(case, &text, ans::encode(&text), mangled, |packed, max| ans::decode(packed, max));

    let text = &text[..len.min(3000)];
    let counts = Vec::from_iter(arithmetic(case, text).counts());
    check_coder!(case, Rans::with_counts(counts).unwrap(), text, |case, token| {
        token.state = case.wild();
    });
}

pub fn golomb(case: &mut Case) {
    let code = match case.bool() {
        true => Golomb::rice(case.u32(..=56)),
        false => Golomb::new(1 + (case.wild() >> 8)),
    };
    let (code, count) = (code.unwrap(), case.size(300));
    let numbers =
        Vec::from_iter((0..count).map(|_| case.wild() % code.divisor().saturating_mul(300)));
    check_coder!(case, code, numbers, |case, token| {
        token.codeword = damage::mangled_bits(case, &token.codeword);
    });
}

fn prefix_code(case: &mut Case, text: &[u8]) -> PrefixCode {
    let (alphabet, case) = (case.alphabet_for(text), &mut case.fork());
    match case.u8(..3) {
        0 => {
            PrefixCode::fixed_width(&alphabet, case.u32(alphabet.index_bits().max(1)..=56)).unwrap()
        }
        1 => case.pick(&[Elias::Gamma, Elias::Delta]).code(&alphabet),
        _ => {
            let weights = alphabet.symbols().iter().map(|&symbol| (symbol, case.wild() >> 8));
            Tree::new(weights).unwrap().code()
        }
    }
}

fn arithmetic(case: &mut Case, text: &[u8]) -> Arithmetic {
    let (alphabet, case) = (case.alphabet_for(text), &mut case.fork());
    match case.u8(..3) {
        0 if !text.is_empty() => Arithmetic::for_text(text).unwrap(),
        1 => {
            let max_count = (1 << 24) / alphabet.symbols().len();
            let count = |&symbol| (symbol, 1 + case.size(max_count - 1) as u32);
            Arithmetic::with_counts(alphabet.symbols().iter().map(count)).unwrap()
        }
        _ => Arithmetic::adaptive_with_step(alphabet, NonZeroU8::new(case.u8(1..)).unwrap()),
    }
}
