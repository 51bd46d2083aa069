//! Seeded properties of the textbook coders, with dictionaries that fill many times.

use std::collections::BTreeSet;

use bitpress_dictionary::internal::LzwTables;
use bitpress_dictionary::lz78::Lz78;
use bitpress_dictionary::lzw::{Lzw, Variant, WhenFull};
use bitpress_dictionary::static_dictionary::StaticDictionary;
use bitpress_dictionary::{Alphabet, BitString, ErrorKind};
use bitpress_samples::{Rng, letters, noise};

use crate::naive;

const SYMBOLS: &[u8] = b"zab\0c";

fn rules() -> Vec<(Variant, WhenFull)> {
    let policies = [WhenFull::Freeze, WhenFull::Reset, WhenFull::ResetOnRatioDrop];
    [Variant::Lzw, Variant::Lzmw, Variant::Lzap]
        .into_iter()
        .flat_map(|variant| policies.map(|policy| (variant, policy)))
        .chain([(Variant::Lzw, WhenFull::EvictLeastRecent)])
        .collect()
}

/// Gives `check` one to five symbols, a text of repeated words over them, and junk.
fn for_each_case(mut check: impl FnMut(&mut Rng, &[u8], Vec<u8>, Vec<u8>)) {
    let mut rng = Rng::with_seed(1984);
    for seed in 0..600 {
        let (symbols, word_count) = (&SYMBOLS[..rng.usize(1..=SYMBOLS.len())], rng.usize(..40));
        let word = |_| letters(rng.usize(1..5), symbols, rng.u64(..)).repeat(rng.usize(1..9));
        let (text, junk) =
            ((0..word_count).flat_map(word).collect(), noise(rng.usize(..200), seed));
        check(&mut rng, symbols, text, junk);
    }
}

/// The coders share their method names, but no trait.
macro_rules! check_coder {
    ($coder:expr, $text:expr, $junk:expr) => {{
        let (coder, text, len) = (&$coder, &$text[..], $text.len() as u64);
        let (tokens, bits) = (coder.tokens(text).unwrap(), coder.encode(text).unwrap());
        assert!(coder.from_tokens(&tokens, len).unwrap() == text);
        assert!(coder.decode(&bits, len).unwrap() == text);
        assert!(coder.decode_padded(bits.as_bytes(), len).unwrap() == text);
        if len > 0 {
            assert_eq!(coder.decode(&bits, len - 1).unwrap_err().kind(), ErrorKind::LimitExceeded);
        }
        let steps = coder.trace(text).unwrap().steps;
        assert_eq!(steps.iter().map(|step| u64::from(step.bit_len)).sum::<u64>(), bits.bit_len());

        // Junk after a good start meets a dictionary that has some entries.
        for junk in [$junk.to_vec(), [bits.as_bytes(), &$junk[..]].concat()] {
            assert!(coder.decode_padded(&junk, 500).map_or(true, |output| output.len() == 500));
            assert!(coder.decode(&BitString::from(junk), 500).unwrap_or_default().len() <= 500);
        }
    }};
}

#[test]
fn lzw_round_trips_and_agrees_with_its_naive_twin() {
    for_each_case(|rng, symbols, text, junk| {
        let (variant, policy) = rng.choice(rules()).unwrap();
        let (extra_bits, first_code, fixed_width) = (rng.u32(..5), rng.u32(..2), rng.bool());
        let max_bits = (symbols.len() as u32 + first_code - 1).max(1).ilog2() + 1 + extra_bits;
        let coder = Lzw::default().alphabet(Alphabet::new(symbols).unwrap()).first_code(first_code);
        let coder = coder.max_bits(max_bits).fixed_width(fixed_width);
        let coder = coder.variant(variant).when_full(policy);
        check_coder!(coder, text, junk);
        if policy != WhenFull::ResetOnRatioDrop {
            let capacity = (1 << max_bits) - first_code as usize;
            let codes = naive::lzw(symbols, capacity, variant, policy, &text);
            let codes: Vec<_> = codes.iter().map(|code| code + first_code).collect();
            assert_eq!(coder.tokens(&text).unwrap(), codes);
        }
    });
}

#[test]
fn lz78_round_trips() {
    for_each_case(|rng, symbols, text, junk| {
        let coder =
            Lz78::default().alphabet(Alphabet::new(symbols).unwrap()).max_bits(rng.u32(1..8));
        check_coder!(coder, text, junk);
    });
}

#[test]
fn static_dictionary_round_trips_and_agrees_with_its_naive_twin() {
    for_each_case(|rng, symbols, text, junk| {
        let phrases =
            (0..rng.usize(..40)).map(|_| letters(rng.usize(2..7), &SYMBOLS[..3], rng.u64(..)));
        let phrases = BTreeSet::from_iter(phrases);
        let singles = symbols.iter().map(|&symbol| vec![symbol]);
        let phrases: Vec<_> = phrases.into_iter().rev().chain(singles).collect();
        let coder = StaticDictionary::new(&phrases).unwrap();
        check_coder!(coder, text, junk);
        for step in coder.trace(&text).unwrap().steps {
            let expected = naive::longest_match(&phrases, &text[step.phrase.start..]);
            assert_eq!(step.token as usize, expected);
        }
    });
}

#[test]
fn every_coder_round_trips_every_kind_of_data() {
    for (_, text) in bitpress_samples::all(30_000) {
        let junk = noise(100, 1);
        check_coder!(Lz78::default(), text, junk);
        for (variant, policy) in rules() {
            check_coder!(
                Lzw::default().max_bits(10).variant(variant).when_full(policy),
                text,
                junk
            );
        }
    }
}

#[test]
fn a_dictionary_may_outgrow_its_first_table() {
    let text = noise(400_000, 1);
    let (lzw, lz78) = (Lzw::default().max_bits(24), Lz78::default());
    // Until it is full, a dictionary that evicts is the same, but it has another trie.
    let evicting = lzw.clone().when_full(WhenFull::EvictLeastRecent);
    assert!(lzw.tokens(&text).unwrap() == evicting.tokens(&text).unwrap());
    assert!(lzw.decode(&lzw.encode(&text).unwrap(), u64::MAX).unwrap() == text);
    let wide = bitpress_dictionary::lz78::WideLz78::new(0..=255u8).unwrap();
    assert!(lz78.encode(&text).unwrap() == wide.encode(&text).unwrap());
}

#[test]
fn kept_tables_give_what_fresh_ones_do() {
    let mut tables = LzwTables::default();
    for (len, max_bits) in
        [(150_000, 24), (9000, 10), (140_000, 24), (0, 16), (300, 20), (9000, 16)]
    {
        let text = [noise(len, max_bits.into()), bitpress_samples::text(len / 10, 1)].concat();
        for (variant, policy) in
            rules().into_iter().filter(|rule| len < 10_000 || rule.1 == WhenFull::Reset)
        {
            let coder = Lzw::default().max_bits(max_bits).variant(variant).when_full(policy);
            let bits = tables.encode(&coder, &text).unwrap();
            assert!(bits == coder.encode(&text).unwrap());
            assert!(
                tables.decode_padded(&coder, bits.as_bytes(), text.len() as u64).unwrap() == text
            );
        }
    }
}

#[test]
fn the_limit_stops_lzmw_phrases_that_grow_exponentially() {
    let bomb: Vec<u32> = [0, 0].into_iter().chain(256..356).collect();
    let error = Lzw::default().variant(Variant::Lzmw).from_tokens(&bomb, 1 << 20).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::LimitExceeded);
}
