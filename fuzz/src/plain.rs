//! Plain data that is hard on encoders: full of repeats, near repeats and runs.

use bitpress_samples as samples;

use crate::case::Case;

/// Up to `max_len` bytes, and mostly far fewer. They are mostly the fuzzer's own, if it gives any.
pub fn up_to(case: &mut Case, max_len: usize) -> Vec<u8> {
    if case.plain_len() > 0 && !case.one_in(4) {
        let len = if case.one_in(4) { case.size(case.plain_len()) } else { case.plain_len() };
        return case.next_plain(len.min(max_len));
    }
    let len = case.len(max_len);
    of_len(case, len)
}

/// Exactly `len` bytes.
pub fn of_len(case: &mut Case, len: usize) -> Vec<u8> {
    if len == 0 {
        return Vec::new();
    }
    if case.plain_len() > 0 && case.one_in(3) {
        return case.next_plain(len);
    }
    let case = &mut case.fork();
    let seed = case.u16(..).into();
    let mut bytes = match case.u8(..20) {
        0 => case.pick(&[samples::text, samples::markup, samples::binary])(len, seed),
        1 => samples::noise(len, seed),
        2 | 3 => samples::letters(len, &symbols(case), seed),
        4 | 5 => runs(case, len),
        6..9 => periodic(case, len),
        9 | 10 => morphic(case, len),
        11 => sturmian(case, len),
        12 | 13 => nested(case, len),
        14 | 15 => phrases(case, len),
        16 => records(case, len),
        17 => zigzag(case, len),
        _ => {
            let front_len = case.usize(..=len);
            [of_len(case, front_len), of_len(case, len - front_len)].concat()
        }
    };
    bytes.truncate(len);
    match case.u8(..12) {
        0 => bytes.reverse(),
        1 => bytes.rotate_left(case.usize(..len)),
        2 => bytes.iter_mut().for_each(|byte| *byte = !*byte),
        3..7 => {
            for _ in 0..case.size(40) {
                let places = [0, len - 1, case.usize(..len), case.usize(..len)];
                let at = case.pick(&places);
                bytes[at] = if case.bool() { bytes[case.usize(..len)] } else { case.u8(..) };
            }
        }
        _ => {}
    }
    bytes
}

/// A few bytes, often the lowest and highest, which padding and sentinels are mistaken for.
fn symbols(case: &mut Case) -> Vec<u8> {
    let count = 2 + if case.bool() { case.usize(..3) } else { case.size(254) };
    let edges = [0, 1, 2, b'\n', 127, 128, 254, 255];
    (0..count).map(|_| if case.bool() { case.pick(&edges) } else { case.u8(..) }).collect()
}

fn runs(case: &mut Case, len: usize) -> Vec<u8> {
    let (symbols, usual_len) = (symbols(case), case.pick(&[2, 4, 8, 32, 255, 259, 518, len / 8]));
    let mut bytes = Vec::new();
    while bytes.len() < len {
        let run_len = if case.bool() { case.near(usual_len) } else { 1 + case.size(usual_len) };
        bytes.resize(bytes.len() + run_len, case.pick(&symbols));
    }
    bytes
}

/// Often a whole number of periods, so that rotations are equal.
fn periodic(case: &mut Case, len: usize) -> Vec<u8> {
    let wanted = if case.bool() { 1 + case.size(len / 2) } else { 1 + len / case.usize(2..9) };
    let divisor = (1..=wanted).rfind(|&period| len.is_multiple_of(period)).unwrap_or(1);
    let period = if case.one_in(3) { divisor } else { wanted };
    samples::periodic(len, &of_len(case, period))
}

/// Each letter is replaced by its word, again and again, as in the Thue-Morse sequence.
fn morphic(case: &mut Case, len: usize) -> Vec<u8> {
    let (symbols, letter_count) = (symbols(case), case.usize(2..5));
    let mut word = |min_len| -> Vec<usize> {
        (0..case.usize(min_len..5)).map(|_| case.usize(..letter_count)).collect()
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
fn sturmian(case: &mut Case, len: usize) -> Vec<u8> {
    let (mut word, mut earlier) = (up_to(case, len.min(9) - 1), vec![case.u8(..)]);
    word.push(case.u8(..));
    let max_copies = case.pick(&[0, 2, 30]);
    while word.len() < len {
        let copies = (1 + case.size(max_copies)).min(len.div_ceil(word.len()));
        (word, earlier) = ([word.repeat(copies), earlier].concat(), word);
    }
    word
}

/// Copies of earlier stretches, which may overlap themselves, with a symbol between them.
fn nested(case: &mut Case, len: usize) -> Vec<u8> {
    let (symbols, max_copy_len) = (symbols(case), case.size(len));
    let mut bytes = Vec::new();
    while bytes.len() < len {
        bytes.push(case.pick(&symbols));
        let distance = 1 + case.size(bytes.len() - 1);
        (0..case.size(max_copy_len)).for_each(|_| bytes.push(bytes[bytes.len() - distance]));
    }
    bytes
}

/// A few long phrases in any order: many suffixes tie for long, and then part.
fn phrases(case: &mut Case, len: usize) -> Vec<u8> {
    let mut phrases = vec![[up_to(case, len / 4), vec![case.u8(..)]].concat()];
    for _ in 0..case.size(30) {
        let mut phrase = case.pick(&phrases);
        phrase.truncate(case.usize(..=phrase.len()).max(case.usize(..=phrase.len())));
        phrase.extend([up_to(case, len / 64), vec![case.u8(..)]].concat());
        phrases.push(phrase);
    }
    let mut bytes = Vec::new();
    while bytes.len() < len {
        bytes.extend(&phrases[case.usize(..phrases.len())]);
    }
    bytes
}

/// Equal records, but for a counter.
fn records(case: &mut Case, len: usize) -> Vec<u8> {
    let (filler, step) = (up_to(case, len / 4), case.wild());
    let (width, is_big_endian) = (case.usize(1..=4), case.bool());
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
fn zigzag(case: &mut Case, len: usize) -> Vec<u8> {
    let (is_low, mask) = (case.bool(), case.pick(&[0, 1, 127]));
    let pair =
        |byte: u8| if is_low { [byte & 127, 128 | byte & mask] } else { [byte & mask, byte | 128] };
    let mut bytes: Vec<u8> = of_len(case, len / 2).into_iter().flat_map(pair).collect();
    bytes.push(case.u8(..));
    bytes
}
