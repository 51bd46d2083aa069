//! Sizes on the command line, such as `64K` and `2g`.

/// A count of bytes: digits, then perhaps `K`, `M` or `G` (powers of 1024) in either case.
pub fn parse(text: &str) -> Result<u64, String> {
    let (digits, unit) = text.split_at(text.bytes().take_while(u8::is_ascii_digit).count());
    let shift = ["", "K", "M", "G"].iter().position(|name| name.eq_ignore_ascii_case(unit));
    let shift = shift.filter(|_| !digits.is_empty()).ok_or("expected a size such as 500 or 64K")?;
    let size = digits.parse::<u64>().ok().and_then(|count| count.checked_mul(1 << (10 * shift)));
    size.ok_or_else(|| "the size does not fit in 64 bits".into())
}

#[cfg(test)]
mod tests {
    use super::parse;

    #[test]
    fn units_are_powers_of_1024_in_either_case() {
        for (text, size) in [("0", 0), ("2k", 2048), ("3M", 3_145_728), ("5g", 5_368_709_120)] {
            assert_eq!(parse(text), Ok(size));
        }
    }

    #[test]
    fn anything_else_is_refused() {
        for text in ["", "K", "-1", "+1", "1.5M", "1KB", "1 K", "1é", "17179869184G"] {
            assert!(parse(text).is_err(), "{text}");
        }
    }
}
