//! LZP.

use bitpress_dictionary::ErrorKind;
use bitpress_dictionary::lzp::{Lzp, Token};
use bitpress_samples::{self as samples, Rng};

#[test]
fn the_bytes_are_the_order_the_escape_and_the_tokens() {
    // The second `ab` predicts what followed the first, and the copy overlaps itself.
    let text = [&b"ab".repeat(102)[..], b"\0"].concat();
    let lzp = Lzp::new(2, 3).unwrap();
    assert_eq!(
        lzp.tokens(&text).unwrap()[3..],
        [Token::Literal(b'b'), Token::Copy(200), Token::Literal(0)]
    );
    assert_eq!(lzp.encode(&text).unwrap(), b"\x02\x01abab\x01\xc8\x01\0");
    assert_eq!(Lzp::decode(b"\x01xax\0ax\x03", 6).unwrap(), b"axaxax");
}

#[test]
fn any_text_round_trips_at_any_setting() {
    let mut rng = Rng::with_seed(1);
    let short = (0..40).map(|len| samples::letters(len, b"\0a", len as u64));
    let with_every_byte = samples::noise(2000, 1).repeat(3);
    let kinds = samples::all(6000).into_iter().map(|(_, text)| text);
    for text in short.chain([with_every_byte]).chain(kinds) {
        for shortest in [1, rng.usize(2..8), rng.usize(8..200), usize::MAX] {
            let lzp = Lzp::new(rng.usize(1..=8), shortest).unwrap();
            let (packed, len) = (lzp.encode(&text).unwrap(), text.len() as u64);
            assert!(Lzp::decode(&packed, len).unwrap() == text);
            if let Some(less) = len.checked_sub(1) {
                assert_eq!(
                    Lzp::decode(&packed, less).unwrap_err().kind(),
                    ErrorKind::LimitExceeded
                );
            }
            let lens = lzp.tokens(&text).unwrap().into_iter().map(|token| match token {
                Token::Literal(_) => 1,
                Token::Copy(len) => Some(len).filter(|&len| len >= shortest).unwrap(),
            });
            assert_eq!(lens.sum::<usize>(), text.len());
        }
    }
}

#[test]
fn a_long_repeat_costs_a_few_bytes() {
    let once = samples::text(50_000, 1);
    let packed = Lzp::default().encode(&once.repeat(5)).unwrap();
    assert!((50_000..50_100).contains(&packed.len()), "{}", packed.len());
}

#[test]
fn faults_are_named() {
    for (packed, kind, message) in [
        (&b"\x01"[..], ErrorKind::UnexpectedEof, "the input ends inside the LZP code (at byte 0)"),
        (
            b"\x01xaax\x80",
            ErrorKind::UnexpectedEof,
            "the input ends inside the LZP code (at byte 2)",
        ),
        (b"\x09x", ErrorKind::InvalidData, "a context cannot have 9 bytes (at byte 0)"),
        (
            b"\x01xabx\x01",
            ErrorKind::InvalidData,
            "a copy follows a context that has not been seen",
        ),
        (
            b"\x01xaax\x80\x80\x80\x80\x80\0",
            ErrorKind::InvalidData,
            "a copy's length has more than 5",
        ),
        (b"\x01xaax\xff\xff\xff\xff\x7f", ErrorKind::InvalidData, "the text reaches 4 GiB"),
    ] {
        let error = Lzp::decode(packed, u64::MAX).unwrap_err();
        assert!(error.kind() == kind && error.to_string().starts_with(message), "{error}");
    }
    for (order, shortest) in [(0, 1), (9, 1), (1, 0)] {
        assert_eq!(Lzp::new(order, shortest).unwrap_err().kind(), ErrorKind::InvalidInput);
    }
}
