use std::io::{Cursor, Read};

use bitpress_bzip2::archive::{Loss, Recovery};
use bitpress_bzip2::{DecodeOptions, ErrorKind, Level, compress};
use bitpress_samples::text;

use super::{Sample, any_damage, any_options, each_case};

fn recover(packed: &[u8], options: DecodeOptions) -> (Vec<u8>, Vec<Loss>) {
    let (mut recovery, mut plain) = (Recovery::with_options(Cursor::new(packed), options), vec![]);
    recovery.read_to_end(&mut plain).unwrap();
    (plain, recovery.take_losses())
}

/// The output, and the start and end of each lost stretch.
fn outcome(packed: &[u8]) -> (String, Vec<(u64, u64)>) {
    let (plain, losses) = recover(packed, DecodeOptions::default());
    let stretches = losses.iter().map(|loss| (loss.bytes.start, loss.bytes.end));
    (String::from_utf8(plain).unwrap(), stretches.collect())
}

#[test]
fn one_damaged_block_loses_that_block_alone() {
    each_case(300, |rng| {
        let (sample, block, _, packed) = any_damage(rng, |rng, len| rng.u64(..len));
        let options = any_options(rng);
        assert_eq!(recover(&sample.packed, options), (sample.plain(), vec![]));
        let mut rest = sample.clone();
        let (bits, _) = rest.blocks.remove(block);

        let (plain, losses) = recover(&packed, options);
        assert_eq!(plain, rest.plain());
        let next = rest.blocks.get(block).map(|(bits, _)| bits.start.div_ceil(8));
        let before: usize = rest.blocks[..block].iter().map(|(_, plain)| plain.len()).sum();
        assert_eq!(losses.len(), 1);
        assert_eq!(&losses[0].bytes, &(bits.start / 8..next.unwrap_or(packed.len() as u64)));
        assert_eq!(losses[0].plain_offset, before as u64);
    });
}

#[test]
fn every_cut_keeps_the_whole_blocks_and_is_reported() {
    let sample = Sample::default().with_stream(9, &[text(30, 1), text(30, 2)]);
    for len in 0..sample.packed.len() {
        let (plain, losses) = recover(&sample.packed[..len], DecodeOptions::default());
        let whole = sample.blocks.iter().filter(|(bits, _)| bits.end <= 8 * len as u64).count();
        assert_eq!(plain, sample.plain()[..30 * whole]);
        assert_eq!((losses.len(), losses[0].cause.kind()), (1, ErrorKind::UnexpectedEof));
    }
}

#[test]
fn damage_around_blocks_loses_no_block() {
    let [one, two] = [b"one", b"two"].map(|plain| compress(plain, Level::BEST));
    let len = one.len() as u64;
    assert_eq!(outcome(&one[2..]), ("one".into(), vec![(0, 2)]));
    assert_eq!(outcome(&[&one[..], b"junk"].concat()), ("one".into(), vec![]));
    let joined = [&one[..], b"junk", &two].concat();
    assert_eq!(outcome(&joined), ("onetwo".into(), vec![(len, len + 8)]));
    let cut_stream = [&one[..], b"junk", &two[..20]].concat();
    assert_eq!(outcome(&cut_stream), ("one".into(), vec![(len, len + 24)]));
}

#[test]
fn a_wrong_stream_crc_is_reported_since_a_whole_block_may_be_gone() {
    let sample = Sample::default().with_stream(9, &[b"one".to_vec()]);
    let end_bit = sample.blocks[0].0.end;
    let stretch = (end_bit / 8, sample.packed.len() as u64);
    assert_eq!(outcome(&sample.flipped(end_bit + 50)), ("one".into(), vec![stretch]));
}

#[test]
fn a_level_digit_that_is_too_low_loses_nothing() {
    let plain = text(150_000, 1);
    let mut packed = compress(&plain, Level::BEST);
    packed[3] = b'1';
    assert!(recover(&packed, DecodeOptions::default()) == (plain, vec![]));
}
