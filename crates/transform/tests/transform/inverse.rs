use bitpress_samples::{Rng, all, letters, periodic};
use bitpress_transform::ErrorKind;
use bitpress_transform::bwt::{Forward, Inverse};
use bitpress_transform::internal::LfTable;

/// Sorts the column to find each row's successor, and follows one chain.
fn naive_inverse(last: &[u8], origin: usize) -> Vec<u8> {
    let mut rows_by_byte = vec![Vec::new(); 256];
    last.iter().zip(0u32..).for_each(|(&byte, row)| rows_by_byte[usize::from(byte)].push(row));
    let (successors, mut row) = (rows_by_byte.concat(), origin);
    let next_byte = |_| {
        row = successors[row] as usize;
        last[row]
    };
    (0..last.len()).map(next_byte).collect()
}

#[test]
fn the_textbook_column_inverts() {
    let mut text = Vec::new();
    Inverse::new().sentinel(b"ardrcaaaabb", 3, &mut text).unwrap();
    assert_eq!(text, b"abracadabra");
}

#[test]
fn any_column_inverts_as_one_chain_would() {
    let (mut rng, mut inverse, mut block) = (Rng::with_seed(1), Inverse::new(), Vec::new());
    for len in (1..300).chain([1023, 1024, 1025, 9000, 70_000, 140_000, 300_000]) {
        let last = letters(len, &b"\0a\xffbc"[..1 + len % 5], len as u64);
        let origin = rng.usize(..len);
        inverse.cyclic(&last, origin, &mut block).unwrap();
        assert!(block == naive_inverse(&last, origin), "{len} bytes");
    }
}

#[test]
fn both_forms_round_trip() {
    let (mut forward, mut inverse) = (Forward::new(), Inverse::new());
    let (mut last, mut back) = (Vec::new(), Vec::new());
    for (name, text) in [0, 1, 2, 500, 150_000].into_iter().flat_map(all) {
        let origin = forward.cyclic(&text, &mut last).unwrap();
        inverse.cyclic(&last, origin, &mut back).unwrap();
        assert!(back == text, "cyclic, {name}");
        let row = forward.sentinel(&text, &mut last).unwrap();
        inverse.sentinel(&last, row, &mut back).unwrap();
        assert!(back == text, "sentinel, {name}");
    }
}

#[test]
fn a_column_too_long_for_ranks_inverts() {
    let last = periodic((16 << 20) + 11, &letters(1001, b"\0\x01acgt\xff", 2));
    let mut block = Vec::new();
    Inverse::new().cyclic(&last, 4321, &mut block).unwrap();
    assert!(block == naive_inverse(&last, 4321));

    // The sorted rotations of a text of one letter end in that letter, but for the last.
    let zeros = vec![0; 17 << 20];
    Inverse::new().sentinel(&zeros, zeros.len(), &mut block).unwrap();
    assert!(block == zeros);
}

#[test]
fn impossible_columns_are_refused() {
    let (mut inverse, mut text) = (Inverse::new(), Vec::new());
    for result in [
        inverse.cyclic(b"abc", 3, &mut text),
        inverse.cyclic(b"", 1, &mut text),
        inverse.sentinel(b"abc", 4, &mut text),
        inverse.sentinel(b"ab", 1, &mut text),
    ] {
        assert_eq!(result.unwrap_err().kind(), ErrorKind::InvalidData);
    }
}

#[test]
#[should_panic(expected = "max_rows <= MAX_RANKED_ROWS")]
fn a_column_whose_size_would_wrap_is_refused() {
    let _ = LfTable::default().column(usize::MAX - 5, usize::MAX - 1);
}
