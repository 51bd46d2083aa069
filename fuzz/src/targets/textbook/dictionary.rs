//! The static dictionary, and the LZ77 and LZ78 families.

use bitpress_dictionary::lz77::{Lz77, Lzss, Match, Parsing, Token, Triple};
use bitpress_dictionary::lz78::{self, Lz78};
use bitpress_dictionary::lzfg::{self, Lzfg};
use bitpress_dictionary::lzj::Lzj;
use bitpress_dictionary::lzrw::Lzrw;
use bitpress_dictionary::lzw::{Lzw, Variant, WhenFull};
use bitpress_dictionary::static_dictionary::StaticDictionary;
use bitpress_stream::{Alphabet, ErrorKind};

use super::{check, check_bits};
use crate::case::Case;
use crate::damage::{mangle_tokens, mangled, other_number};
use crate::{plain, record};

/// The bits, the padded bits and the tokens.
macro_rules! check_coder {
    ($case:ident, $coder:expr, $text:ident, $change:expr) => {{
        let coder = $coder;
        record::input(&$text, &coder);
        let bytes = check_bits!($case, coder, $text).into_bytes();

        let len = $text.len() as u64;
        assert!(
            coder.decode_padded(&bytes, len).unwrap() == $text,
            "padded bits give another text"
        );
        let len = other_number($case, len) % $case.cap(1 << 20).max($text.len() + 9) as u64;
        let decoded = coder.decode_padded(&mangled($case, bytes), len);
        assert!(decoded.iter().all(|text| text.len() as u64 == len), "a text of another length");

        let damage = |case: &mut Case, mut tokens: Vec<_>| {
            mangle_tokens(case, &mut tokens, $change);
            tokens
        };
        let tokens = coder.tokens(&$text).unwrap();
        check($case, &$text, tokens, damage, |tokens, max| coder.from_tokens(tokens, max));
    }};
}

pub fn any_coder(case: &mut Case) {
    let (text, alphabet) = any_text(case);
    let [window, min_len, more_len] = [1 << 30, 12, 1 << 20].map(|max| 1 + case.size(max - 1));
    match case.u8(..7) {
        0 => check_coder!(case, static_dictionary(case, &text, &alphabet), text, change_code),
        1 => {
            let coder =
                if case.one_in(4) { Lz77::lzr() } else { Lz77::new(window, more_len).unwrap() };
            check_coder!(case, coder.alphabet(alphabet), text, |case, triple: &mut Triple| {
                let field = if case.bool() { &mut triple.offset } else { &mut triple.len };
                *field = other_number(case, *field as u64) as usize;
            });
        }
        2 => {
            let coder = match case.one_in(4) {
                true => Lzss::lzb(window, min_len),
                false => Lzss::new(window, min_len..=min_len + more_len - 1),
            };
            let coder = coder.unwrap().parsing(case.pick(&[Parsing::Greedy, Parsing::Lazy]));
            check_coder!(case, coder.alphabet(alphabet), text, change_to_copy);
        }
        3 => {
            let coder = Lz78::default().alphabet(alphabet).max_bits(1 + case.size(29) as u32);
            check_coder!(case, coder, text, |case, token: &mut lz78::Token| {
                token.index = other_number(case, token.index.into()) as u32;
            });
        }
        _ => {
            let coder = lzw(case, alphabet);
            match coder.encode(b"") {
                Ok(_) => check_coder!(case, coder, text, change_code),
                Err(error) => assert_eq!(error.kind(), ErrorKind::InvalidInput),
            }
        }
    }
}

pub fn lzrw(case: &mut Case) {
    let (text, alphabet) = any_text(case);
    check_coder!(case, Lzrw::default().alphabet(alphabet), text, change_to_copy);
}

pub fn lzfg(case: &mut Case) {
    let (text, alphabet) = any_text(case);
    let coder = Lzfg::new(1 + case.size((1 << 24) - 1)).unwrap().alphabet(alphabet);
    check_coder!(case, coder, text, |case, token| {
        let [which, how_far] = [3, 1].map(|usual| other_number(case, usual) as usize);
        let node = lzfg::Token::Node { node: which, up: how_far };
        *token = case.pick(&[node, lzfg::Token::Leaf { age: which, down: how_far }]);
    });
}

pub fn lzj(case: &mut Case) {
    let (text, alphabet) = any_text(case);
    let code_bits = alphabet.index_bits().max(1) + case.size(8) as u32;
    let coder = Lzj::default().alphabet(alphabet).max_len(1 + case.size(31)).code_bits(code_bits);
    check_coder!(case, coder, text, change_code);
}

fn any_text(case: &mut Case) -> (Vec<u8>, Alphabet) {
    let max_len = if case.affords(20) { 100_000 } else { 4000 };
    let text = plain::up_to(case, max_len);
    let alphabet = case.alphabet_for(&text);
    (text, alphabet)
}

fn change_code(case: &mut Case, code: &mut u32) {
    *code = other_number(case, (*code).into()) as u32;
}

fn change_to_copy(case: &mut Case, token: &mut Token) {
    let [offset, len] = [3, 3].map(|usual| other_number(case, usual) as usize);
    *token = Token::Copy(Match { offset, len });
}

/// Every symbol, and some stretches of `text`.
fn static_dictionary(case: &mut Case, text: &[u8], alphabet: &Alphabet) -> StaticDictionary {
    let mut phrases: Vec<&[u8]> = alphabet.symbols().chunks(1).collect();
    for _ in 0..case.size(text.len().min(200)) {
        let rest = &text[case.usize(..text.len())..];
        phrases.push(&rest[..1 + case.size(rest.len().min(100) - 1)]);
    }
    phrases.sort_unstable();
    phrases.dedup();
    case.shuffle(&mut phrases);
    StaticDictionary::new(phrases).unwrap()
}

/// Its settings may contradict each other.
fn lzw(case: &mut Case, alphabet: Alphabet) -> Lzw {
    use WhenFull::{EvictLeastRecent, Freeze, Reset, ResetOnRatioDrop};
    let first_code = if case.one_in(8) { case.wild() as u32 } else { case.u32(..2) };
    Lzw::default()
        .max_bits(alphabet.index_bits() + case.size(24) as u32)
        .alphabet(alphabet)
        .first_code(first_code)
        .fixed_width(case.one_in(4))
        .variant(case.pick(&[Variant::Lzw, Variant::Lzw, Variant::Lzmw, Variant::Lzap]))
        .when_full(case.pick(&[Freeze, Reset, ResetOnRatioDrop, EvictLeastRecent]))
}
