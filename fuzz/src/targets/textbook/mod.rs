//! The textbook's coders, with any settings: round trips, limits, and damaged bits and tokens.

pub mod best;
pub mod dictionary;
pub mod entropy;
pub mod transform;
pub mod wide;

use std::fmt::Debug;

use bitpress_stream::{Error, ErrorKind};

use crate::case::Case;
use crate::record;

/// `coded` decodes to `text` at an exact limit and at no lower one, and keeps any limit once it
/// is damaged.
fn check<C, T: PartialEq + Debug>(
    case: &mut Case,
    text: &[T],
    coded: C,
    damage: impl FnOnce(&mut Case, C) -> C,
    decode: impl Fn(&C, u64) -> Result<Vec<T>, Error>,
) {
    let len = text.len() as u64;
    assert!(decode(&coded, len).unwrap() == text, "a round trip gives another text");
    if len > 0 {
        let short = len - 1 - case.size(text.len() - 1) as u64;
        assert_eq!(decode(&coded, short).unwrap_err().kind(), ErrorKind::LimitExceeded);
    }
    let max_output = if case.bool() { len } else { case.len(1 << 19) as u64 };
    let decoded = decode(&damage(case, coded), max_output);
    record::verdict(&decoded);
    assert!(decoded.unwrap_or_default().len() as u64 <= max_output, "over the limit");
}

/// [`check`] on a coder's `encode` and `decode`.
macro_rules! check_bits {
    ($case:ident, $coder:ident, $text:ident) => {{
        let bits = $coder.encode(&$text).unwrap();
        let damage = |case: &mut Case, bits| $crate::damage::mangled_bits(case, &bits);
        super::check($case, &$text, bits.clone(), damage, |bits, max| $coder.decode(bits, max));
        bits
    }};
}
use check_bits;
