use bitpress_samples::{Rng, all, letters};
use bitpress_transform::internal::MtfCoder;
use bitpress_transform::{Alphabet, ErrorKind, mtf, zero_rle};

fn naive_encode(text: &[u8], mut list: Vec<u8>) -> Vec<u8> {
    let place = |symbol: &u8| {
        let place = list.iter().position(|listed| listed == symbol).unwrap();
        list[..=place].rotate_right(1);
        place as u8
    };
    text.iter().map(place).collect()
}

#[test]
fn the_textbook_example_holds() {
    assert_eq!(mtf::encode(b"GOOD", &Alphabet::new(b"DGO").unwrap()).unwrap(), [1, 2, 0, 2]);
}

#[test]
fn any_starting_list_matches_the_twin_also_in_pieces() {
    let mut rng = Rng::with_seed(1);
    for size in [1, 2, 7, 8, 9, 31, 32, 33, 100, 255, 256] {
        let mut symbols: Vec<u8> = (0..=255).collect();
        rng.shuffle(&mut symbols);
        symbols.truncate(size);
        let alphabet = Alphabet::new(&symbols).unwrap();
        let text = letters(12_345, &symbols, size as u64);

        let (mut coded, mut list) = (text.clone(), mtf::List::new(&alphabet));
        coded.chunks_mut(5000).for_each(|piece| list.encode(piece).unwrap());
        assert!(coded == naive_encode(&text, symbols), "{size} symbols");
        let mut list = mtf::List::new(&alphabet);
        coded.chunks_mut(777).for_each(|piece| list.decode(piece).unwrap());
        assert!(coded == text, "{size} symbols");
    }
}

#[test]
fn runs_of_every_kind_match_the_twin() {
    for (name, text) in [1, 64, 5000, 300_000].into_iter().flat_map(all) {
        let places = mtf::encode(&text, &Alphabet::bytes()).unwrap();
        assert!(places == naive_encode(&text, Vec::from_iter(0..=255)), "{name}");
        assert!(mtf::decode(&places, &Alphabet::bytes()).unwrap() == text, "{name}");
        assert!(
            zero_rle::decode(&zero_rle::encode(&places), u64::MAX).unwrap() == places,
            "{name}"
        );
    }
}

#[test]
fn what_is_not_in_the_list_is_refused() {
    let alphabet = Alphabet::new(b"ab").unwrap();
    assert_eq!(mtf::encode(b"abc", &alphabet).unwrap_err().byte_offset(), Some(2));
    assert_eq!(mtf::decode(&[1, 2], &alphabet).unwrap_err().kind(), ErrorKind::InvalidData);
}

#[test]
fn the_fused_coder_equals_the_two_stages() {
    let mut coder = MtfCoder::default();
    for (name, column) in [0, 1, 31, 32, 33, 1024, 40_001].into_iter().flat_map(all) {
        let used: Vec<u8> = (0..=255).filter(|byte| column.contains(byte)).collect();
        let end_mark = used.len() as u16 + 1;
        let expected = [zero_rle::encode(&naive_encode(&column, used)), vec![end_mark]].concat();
        assert!(coder.encode(&column).unwrap().1 == expected, "{name}, {} bytes", column.len());
    }
}
