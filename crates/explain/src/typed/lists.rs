//! Lists of bits, bytes, numbers and words.

use bitpress_bitio::BitString;
use bitpress_stream::Error;

use super::scanner::{Scanner, in_brackets, in_quotes, is_blank, is_punctuation};

const DOTS: &[char] = &['.', '·', '•', '∙', '⋅'];
const DASHES: &[char] = &['-', '_', '‐', '‑', '–', '—', '−'];

/// The bit that a dot (0) or a dash (1) stands for.
pub fn morse_bit(letter: char) -> Option<bool> {
    DASHES.contains(&letter).then_some(true).or(DOTS.contains(&letter).then_some(false))
}

pub fn digit_bit(letter: char) -> Option<bool> {
    letter.to_digit(2).map(|digit| digit == 1)
}

/// One or more of what `item` reads, where no symbol can be meant by punctuation or by `gaps`.
pub fn read_each<T>(
    typed: &str,
    gaps: &str,
    mut item: impl FnMut(&mut Scanner) -> Result<T, Error>,
) -> Result<Vec<T>, Error> {
    let (mut scanner, mut items) = (Scanner::new(typed), Vec::new());
    let has_digits = typed.contains(|letter: char| letter.is_ascii_alphanumeric());
    loop {
        scanner.take_while(|it| is_blank(it) || is_punctuation(it) || gaps.contains(it));
        let is_at_end = scanner.is_at_end() || has_digits && scanner.rest.trim_end() == ".";
        if is_at_end && !items.is_empty() {
            return Ok(items);
        }
        items.push(item(&mut scanner)?);
    }
}

/// Zeros and ones, or else dots and dashes, in any groups.
pub fn read_bits(typed: &str) -> Result<BitString, Error> {
    let is_morse = !typed.contains(['0', '1']);
    let (bit, gaps): (fn(char) -> Option<bool>, _) =
        if is_morse { (morse_bit, "/") } else { (digit_bit, "/_") };
    // An editor makes one letter of three dots.
    let typed = typed.replace('…', "...");
    let groups = read_each(&typed, gaps, |scanner| {
        scanner.accept("0b");
        let group =
            Vec::from_iter(scanner.take_while(|it| bit(it).is_some()).chars().flat_map(bit));
        if group.is_empty() { Err(scanner.lacks("0 or 1")) } else { Ok(group) }
    })?;
    Ok(groups.into_iter().flatten().collect())
}

/// Bytes of two hexadecimal digits each, perhaps after `0x` or `\x`.
pub fn read_hex(typed: &str) -> Result<Vec<u8>, Error> {
    let groups = read_each(typed, ":-", |scanner| {
        let is_marked = scanner.accept("0x") || scanner.accept(r"\x");
        let mut ahead = *scanner;
        let digits = ahead.take_while(|letter| letter.is_ascii_hexdigit());
        if digits.is_empty() || digits.len() % 2 == 1 && !(is_marked && digits.len() == 1) {
            return Err(scanner.lacks("pairs of hexadecimal digits"));
        }
        *scanner = ahead;
        let value = |pair: &[u8]| {
            pair.iter().flat_map(|&it| char::from(it).to_digit(16)).fold(0, |sum, it| 16 * sum + it)
        };
        Ok(Vec::from_iter(digits.as_bytes().chunks(2).map(|pair| value(pair) as u8)))
    })?;
    Ok(groups.concat())
}

/// A whole number: decimal, or hexadecimal after `0x`.
pub fn read_number<T: TryFrom<u64>>(scanner: &mut Scanner) -> Result<T, Error> {
    let radix = if scanner.accept("0x") { 16 } else { 10 };
    scanner.number_in(radix)
}

pub fn read_numbers<T: TryFrom<u64>>(typed: &str) -> Result<Vec<T>, Error> {
    read_each(typed, "", read_number)
}

/// Decodes `typed` as tokens or as bits. Where it could be either, it is bits if it has only one
/// group of digits, or one that no token would be: with a leading zero, or eight digits long.
pub fn tokens_or_bits<T>(
    typed: &str,
    from_tokens: impl FnOnce() -> Result<T, Error>,
    from_bits: impl FnOnce(&BitString) -> Result<T, Error>,
) -> Result<T, Error> {
    let is_plain = |it| digit_bit(it).is_some() || is_blank(it) || ",|'\"".contains(it);
    let bits = read_bits(typed).ok().filter(|_| typed.chars().all(is_plain));
    let Some(bits) = bits else { return from_tokens() };
    let groups =
        Vec::from_iter(typed.split(|it| digit_bit(it).is_none()).filter(|it| !it.is_empty()));
    let is_packed = |group: &&str| group.len() >= 8 || group.len() > 1 && group.starts_with('0');
    let (tokens, bits) = (from_tokens, || from_bits(&bits));
    if groups.iter().any(is_packed) {
        bits()
    } else if groups.len() == 1 {
        bits().or_else(|_| tokens())
    } else {
        tokens().or_else(|error| bits().map_err(|_| error))
    }
}

/// The items of a list such as `a,b,ab` or `{'a', ','}`, with their quotes. The first kind of
/// separator that it has parts them. White space belongs to the separator if each is followed by
/// it.
pub fn split_list(typed: &str) -> Vec<&str> {
    let typed = in_brackets(typed).filter(|inner| !inner.is_empty()).unwrap_or(typed);
    let kinds = [',', ';', '|', '\n', '\t', ' ', '\u{a0}'];
    let Some(separator) = kinds.into_iter().find(|&it| typed.contains(it)) else {
        return vec![typed];
    };
    let mut items = Vec::new();
    let mut scanner = Scanner::new(typed);
    loop {
        let start = scanner.rest;
        let is_closed = |ahead: &Scanner| ahead.is_at_end() || ahead.rest.starts_with(separator);
        scanner.attempt(|ahead| {
            (ahead.blanks(), ahead.quoted_symbol()).1.filter(|_| is_closed(ahead))
        });
        scanner.take_while(|letter| letter != separator);
        items.push(&start[..start.len() - scanner.rest.len()]);
        match scanner.rest.strip_prefix(separator) {
            Some(rest) => scanner.rest = rest,
            None => break,
        }
    }
    let is_padded = |item: &&str| item.starts_with(is_blank) && item.chars().nth(1).is_some();
    if separator == '\n' || items.len() > 1 && items[1..].iter().all(is_padded) {
        for item in &mut items {
            *item = Some(item.trim_matches(is_blank)).filter(|it| !it.is_empty()).unwrap_or(" ");
        }
    }
    items
}

/// An item of a list, without its quotes.
pub fn unquoted(item: &str) -> &str {
    in_quotes(item).filter(|inner| !inner.is_empty()).unwrap_or(item)
}
