//! Move-to-front, and the kinds of run lengths.

use bitpress_bitio::BitString;
use bitpress_transform::{bit_runs, mtf, rle, run_pairs, zero_rle};

use super::check;
use crate::case::Case;
use crate::damage::mangled;
use crate::{damage, plain, record};

pub fn any_coder(case: &mut Case) {
    let text = plain::up_to(case, 40_000);
    record::input(&text, "a transform");
    match case.u8(..4) {
        0 => move_to_front(case, &text),
        1 => check(case, &text, rle::encode(&text), mangled, |coded, max| rle::decode(coded, max)),
        2 => {
            let damage = |case: &mut Case, mut symbols| {
                damage::mangle_tokens(case, &mut symbols, |case, symbol| {
                    *symbol = case.wild() as u16
                });
                symbols.extend((0..case.size(80)).map(|_| case.u16(..2)));
                symbols
            };
            let decode = |symbols: &Vec<u16>, max_output| zero_rle::decode(symbols, max_output);
            check(case, &text, zero_rle::encode(&text), damage, decode);
        }
        _ => {
            let bits: Vec<bool> = BitString::from(text).iter().skip(case.usize(..8)).collect();
            let coded = bit_runs::encode(&bits.iter().copied().collect());
            let damage = |case: &mut Case, coded| damage::mangled_bits(case, &coded);
            check(case, &bits, coded, damage, |coded, max_output| {
                Ok(bit_runs::decode(coded, max_output)?.iter().collect())
            });
        }
    }
}

pub fn run_pairs(case: &mut Case) {
    let text = plain::up_to(case, 40_000);
    let alphabet = case.alphabet_for(&text);
    record::input(&text, &alphabet);
    let bits = run_pairs::encode(&text, &alphabet).unwrap();
    let damage = |case: &mut Case, bits| damage::mangled_bits(case, &bits);
    check(case, &text, bits, damage, |bits, max| run_pairs::decode(bits, &alphabet, max));

    let damage = |case: &mut Case, mut runs| {
        damage::mangle_tokens(case, &mut runs, |case, run: &mut run_pairs::Run| {
            run.len = case.wild()
        });
        runs
    };
    check(case, &text, run_pairs::tokens(&text), damage, |runs, max| {
        run_pairs::from_tokens(runs, max)
    });
}

fn move_to_front(case: &mut Case, text: &[u8]) {
    let alphabet = case.alphabet_for(text);
    let mut list = alphabet.symbols().to_vec();
    let place = |byte| {
        let place = list.iter().position(|symbol| symbol == byte).unwrap();
        list[..=place].rotate_right(1);
        place as u8
    };
    let places: Vec<u8> = text.iter().map(place).collect();
    assert!(mtf::encode(text, &alphabet).unwrap() == places, "a slow list gives other places");
    assert!(mtf::decode(&places, &alphabet).unwrap() == text, "a round trip gives another text");

    let places = mangled(case, places);
    let decoded = mtf::decode(&places, &alphabet);
    record::verdict(&decoded);
    assert_eq!(decoded.is_ok(), places.iter().all(|&place| usize::from(place) < list.len()));
}
