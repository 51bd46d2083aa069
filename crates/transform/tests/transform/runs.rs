use bitpress_samples::{Rng, all, letters, noise};
use bitpress_transform::internal::{Expander, Packer};
use bitpress_transform::{Alphabet, ErrorKind, rle, run_pairs, zero_rle};

fn naive_encode(text: &[u8]) -> Vec<u8> {
    let code = |run: &[u8]| match run.len() {
        ..4 => run.to_vec(),
        len => [&run[..4], &[(len - 4) as u8]].concat(),
    };
    text.chunk_by(|a, b| a == b).flat_map(|run| run.chunks(259)).flat_map(code).collect()
}

fn texts() -> impl Iterator<Item = Vec<u8>> {
    let samples = [0, 3, 4, 259, 260, 20_000].into_iter().flat_map(all).map(|(_, text)| text);
    samples.chain((0..20).map(|seed| letters(3000, &[0, 0, 1, 4][..2 + seed % 3], seed as u64)))
}

#[test]
fn runs_match_the_twin_and_come_back() {
    for text in texts() {
        let coded = rle::encode(&text);
        assert!(coded == naive_encode(&text));
        assert!(rle::decode(&coded, text.len() as u64).unwrap() == text);
    }
}

#[test]
fn a_block_is_filled_alike_from_any_pieces() {
    let mut rng = Rng::with_seed(1);
    for text in texts() {
        let mut block = vec![0; rng.usize(..9000)];
        let (mut packer, mut taken) = (Packer::default(), 0);
        while let len @ 1.. =
            packer.pack(&text[taken..text.len().min(taken + rng.usize(1..4000))], &mut block)
        {
            taken += len;
        }
        assert!(block[..packer.byte_len()] == naive_encode(&text[..taken]));
        assert!(taken == text.len() || naive_encode(&text[..=taken]).len() > block.len());
    }
}

#[test]
fn expansion_is_alike_in_any_pieces() {
    let mut rng = Rng::with_seed(2);
    for text in texts() {
        let coded = naive_encode(&text);
        let (mut expander, mut read, mut back) = (Expander::default(), 0, Vec::new());
        while read < coded.len() || expander.has_output() {
            let mut room = vec![0; rng.usize(..700)];
            let end = coded.len().min(read + rng.usize(..200));
            let (consumed, produced) = expander.expand(&coded[read..end], &mut room);
            read += consumed;
            back.extend_from_slice(&room[..produced]);
        }
        assert!(back == text);
    }
}

#[test]
fn a_missing_count_and_a_long_output_are_errors() {
    assert_eq!(rle::decode(b"xaaaa", 99).unwrap_err().kind(), ErrorKind::UnexpectedEof);
    assert_eq!(rle::decode(b"aaaa\x09", 12).unwrap_err().kind(), ErrorKind::LimitExceeded);
    for seed in 0..50 {
        let junk: Vec<u8> = noise(500, seed).iter().map(|byte| byte & 0x81).collect();
        assert!(rle::decode(&junk, 2000).map_or(true, |text| text.len() <= 2000));
    }
}

#[test]
fn zero_runs_count_in_bijective_base_two() {
    let expected: [&[u16]; 7] = [&[0], &[1], &[0, 0], &[1, 0], &[0, 1], &[1, 1], &[0, 0, 0]];
    for (len, digits) in (1..).zip(expected) {
        assert_eq!(zero_rle::encode(&vec![0; len]), digits);
    }
    for text in texts() {
        assert!(zero_rle::decode(&zero_rle::encode(&text), text.len() as u64).unwrap() == text);
    }
    assert_eq!(zero_rle::decode(&[1; 99], 1 << 20).unwrap_err().kind(), ErrorKind::LimitExceeded);
    assert_eq!(zero_rle::decode(&[257], 9).unwrap_err().kind(), ErrorKind::InvalidData);
}

#[test]
fn pairs_are_the_longest_runs_and_come_back() {
    for text in texts() {
        let (runs, len) = (run_pairs::tokens(&text), text.len() as u64);
        assert!(runs.windows(2).all(|pair| pair[0].symbol != pair[1].symbol));
        assert!(run_pairs::from_tokens(&runs, len).unwrap() == text);
        let bits = run_pairs::encode(&text, &Alphabet::bytes()).unwrap();
        let gamma_len = |run: &run_pairs::Run| 2 * u64::from(run.len.ilog2()) + 1;
        assert_eq!(bits.bit_len(), runs.iter().map(|run| gamma_len(run) + 8).sum());
        assert!(run_pairs::decode(&bits, &Alphabet::bytes(), len).unwrap() == text);
    }
}

#[test]
fn bad_pairs_are_refused() {
    let abc = Alphabet::new(b"abc").unwrap();
    let fault = |bits: &str| run_pairs::decode(&bits.parse().unwrap(), &abc, 3).unwrap_err().kind();
    assert_eq!(fault("010 0"), ErrorKind::UnexpectedEof);
    assert_eq!(fault("010 11"), ErrorKind::InvalidData);
    assert_eq!(fault("010 00 010 01"), ErrorKind::LimitExceeded);
    assert_eq!(run_pairs::encode(b"d", &abc).unwrap_err().kind(), ErrorKind::InvalidInput);
}
