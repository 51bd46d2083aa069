//! Plain data that is hard on encoders: full of repeats, near repeats and runs.

use bitpress_samples::{self as samples, Rng};

use crate::choose::Choose;

/// Up to `max_len` bytes, and mostly far fewer.
pub fn up_to(rng: &mut Rng, max_len: usize) -> Vec<u8> {
    let len = rng.size(max_len);
    of_len(rng, len)
}

/// Exactly `len` bytes.
pub fn of_len(rng: &mut Rng, len: usize) -> Vec<u8> {
    if len == 0 {
        return Vec::new();
    }
    let seed = rng.u64(..);
    let mut bytes = match rng.u8(..20) {
        0 => rng.pick(&[samples::text, samples::markup, samples::binary])(len, seed),
        1 => samples::noise(len, seed),
        2 | 3 => samples::letters(len, &symbols(rng), seed),
        4 | 5 => runs(rng, len),
        6..9 => periodic(rng, len),
        9 | 10 => morphic(rng, len),
        11 => sturmian(rng, len),
        12 | 13 => nested(rng, len),
        14 | 15 => phrases(rng, len),
        16 => records(rng, len),
        17 => zigzag(rng, len),
        _ => {
            let front_len = rng.usize(..=len);
            [of_len(rng, front_len), of_len(rng, len - front_len)].concat()
        }
    };
    bytes.truncate(len);
    match rng.u8(..12) {
        0 => bytes.reverse(),
        1 => bytes.rotate_left(rng.usize(..len)),
        2 => bytes.iter_mut().for_each(|byte| *byte = !*byte),
        3..7 => {
            for _ in 0..rng.size(40) {
                let places = [0, len - 1, rng.usize(..len), rng.usize(..len)];
                let at = rng.pick(&places);
                bytes[at] = if rng.bool() { bytes[rng.usize(..len)] } else { rng.u8(..) };
            }
        }
        _ => {}
    }
    bytes
}

/// A few bytes, often the lowest and highest, which padding and sentinels are mistaken for.
fn symbols(rng: &mut Rng) -> Vec<u8> {
    let count = 2 + if rng.bool() { rng.usize(..3) } else { rng.size(254) };
    let edges = [0, 1, 2, b'\n', 127, 128, 254, 255];
    (0..count).map(|_| if rng.bool() { rng.pick(&edges) } else { rng.u8(..) }).collect()
}

fn runs(rng: &mut Rng, len: usize) -> Vec<u8> {
    let (symbols, usual_len) = (symbols(rng), rng.pick(&[2, 4, 8, 32, 255, 259, 518, len / 8]));
    let mut bytes = Vec::new();
    while bytes.len() < len {
        let run_len = if rng.bool() { rng.near(usual_len) } else { 1 + rng.size(usual_len) };
        bytes.resize(bytes.len() + run_len, rng.pick(&symbols));
    }
    bytes
}

/// Often a whole number of periods, so that rotations are equal.
fn periodic(rng: &mut Rng, len: usize) -> Vec<u8> {
    let wanted = if rng.bool() { 1 + rng.size(len / 2) } else { 1 + len / rng.usize(2..9) };
    let divisor = (1..=wanted).rfind(|&period| len.is_multiple_of(period)).unwrap_or(1);
    let period = if rng.one_in(3) { divisor } else { wanted };
    samples::periodic(len, &of_len(rng, period))
}

/// Each letter is replaced by its word, again and again, as in the Thue-Morse sequence.
fn morphic(rng: &mut Rng, len: usize) -> Vec<u8> {
    let (symbols, letter_count) = (symbols(rng), rng.usize(2..5));
    let mut word = |min_len| -> Vec<usize> {
        (0..rng.usize(min_len..5)).map(|_| rng.usize(..letter_count)).collect()
    };
    let mut words = [word(2), word(1), word(1), word(1)];
    words[0][0] = 0;
    let mut letters = words[0].clone();
    for next in 1..len {
        letters.extend(&words[letters[next]]);
        if letters.len() >= len {
            break;
        }
    }
    letters.into_iter().map(|letter| symbols[letter % symbols.len()]).collect()
}

/// Each word is some copies of the last and then the one before, as in the Fibonacci word.
fn sturmian(rng: &mut Rng, len: usize) -> Vec<u8> {
    let (mut word, mut earlier) = (up_to(rng, len.min(9) - 1), vec![rng.u8(..)]);
    word.push(rng.u8(..));
    let max_copies = rng.pick(&[0, 2, 30]);
    while word.len() < len {
        let copies = (1 + rng.size(max_copies)).min(len.div_ceil(word.len()));
        (word, earlier) = ([word.repeat(copies), earlier].concat(), word);
    }
    word
}

/// Copies of earlier stretches, which may overlap themselves, with a symbol between them.
fn nested(rng: &mut Rng, len: usize) -> Vec<u8> {
    let (symbols, max_copy_len) = (symbols(rng), rng.size(len));
    let mut bytes = Vec::new();
    while bytes.len() < len {
        bytes.push(rng.pick(&symbols));
        let distance = 1 + rng.size(bytes.len() - 1);
        (0..rng.size(max_copy_len)).for_each(|_| bytes.push(bytes[bytes.len() - distance]));
    }
    bytes
}

/// A few long phrases in any order: many suffixes tie for long, and then part.
fn phrases(rng: &mut Rng, len: usize) -> Vec<u8> {
    let mut phrases = vec![[up_to(rng, len / 4), vec![rng.u8(..)]].concat()];
    for _ in 0..rng.size(30) {
        let mut phrase = rng.pick(&phrases);
        phrase.truncate(rng.usize(..=phrase.len()).max(rng.usize(..=phrase.len())));
        phrase.extend([up_to(rng, len / 64), vec![rng.u8(..)]].concat());
        phrases.push(phrase);
    }
    let mut bytes = Vec::new();
    while bytes.len() < len {
        bytes.extend(&phrases[rng.usize(..phrases.len())]);
    }
    bytes
}

/// Equal records, but for a counter.
fn records(rng: &mut Rng, len: usize) -> Vec<u8> {
    let (filler, step) = (up_to(rng, len / 4), rng.wild());
    let (width, is_big_endian) = (rng.usize(1..=4), rng.bool());
    let record = |index: u64| {
        let mut counter = index.wrapping_mul(step).to_le_bytes()[..width].to_vec();
        if is_big_endian {
            counter.reverse();
        }
        counter.into_iter().chain(filler.iter().copied())
    };
    (0..).flat_map(record).take(len).collect()
}

/// Every other byte is a valley, which gives a suffix sorter the most that it can have to sort.
fn zigzag(rng: &mut Rng, len: usize) -> Vec<u8> {
    let (is_low, mask) = (rng.bool(), rng.pick(&[0, 1, 127]));
    let pair =
        |byte: u8| if is_low { [byte & 127, 128 | byte & mask] } else { [byte & mask, byte | 128] };
    let mut bytes: Vec<u8> = of_len(rng, len / 2).into_iter().flat_map(pair).collect();
    bytes.push(rng.u8(..));
    bytes
}
