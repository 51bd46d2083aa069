//! Slow and obvious twins of the coders.

use bitpress_dictionary::lzw::{Variant, WhenFull};

/// The number of the first among the longest phrases that `text` starts with.
pub fn longest_match(phrases: &[Vec<u8>], text: &[u8]) -> usize {
    let matches = (0..phrases.len()).rev().filter(|&code| text.starts_with(&phrases[code]));
    matches.max_by_key(|&code| phrases[code].len()).unwrap()
}

/// LZW and its relatives on a list of strings. It does not know LZC's rule.
pub fn lzw(
    symbols: &[u8],
    capacity: usize,
    variant: Variant,
    policy: WhenFull,
    mut text: &[u8],
) -> Vec<u32> {
    let mut phrases: Vec<Vec<u8>> = symbols.iter().map(|&symbol| vec![symbol]).collect();
    let mut last_used = vec![0; capacity];
    let (mut codes, mut previous) = (Vec::new(), None::<Vec<u8>>);
    while !text.is_empty() {
        let code = longest_match(&phrases, text);
        let phrase = phrases[code].clone();
        codes.push(code as u32);
        let with_next = text[..text.len().min(phrase.len() + 1)].to_vec();
        text = &text[phrase.len()..];
        if phrases.len() == capacity && policy == WhenFull::Reset {
            phrases.truncate(symbols.len());
            previous = None;
            continue;
        }
        let learnt = match (variant, previous.replace(phrase.clone())) {
            (Variant::Lzw, _) => vec![with_next],
            (_, None) => vec![],
            (Variant::Lzmw, Some(previous)) => vec![[previous, phrase].concat()],
            (_, Some(previous)) => {
                (1..=phrase.len()).map(|len| [&previous, &phrase[..len]].concat()).collect()
            }
        };
        for new in learnt {
            let evictable = (symbols.len()..phrases.len())
                .filter(|&old| policy == WhenFull::EvictLeastRecent && old != code)
                .filter(|&old| {
                    phrases.iter().filter(|p| p.starts_with(&phrases[old])).count() == 1
                });
            if phrases.len() < capacity {
                phrases.push(new.clone());
            } else if let Some(oldest) = evictable.min_by_key(|&old| last_used[old]) {
                phrases[oldest] = new.clone();
            }
            for prefix in (0..phrases.len()).filter(|&old| new.starts_with(&phrases[old])) {
                last_used[prefix] = codes.len();
            }
        }
    }
    codes
}
