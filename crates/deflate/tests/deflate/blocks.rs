//! Rare and faulty blocks, written bit by bit from RFC 1951.

use bitpress_bitio::{BitWriter, Lsb};
use bitpress_deflate::{Error, ErrorKind, raw};

#[derive(Default)]
struct Bits(BitWriter<Lsb>);

impl Bits {
    fn number(mut self, value: u64, bit_len: u32) -> Self {
        self.0.write_bits(value, bit_len);
        self
    }

    /// Codewords, first bit first.
    fn codes(mut self, bits: &str) -> Self {
        bits.chars().filter(|&bit| bit != ' ').for_each(|bit| self.0.write_bit(bit == '1'));
        self
    }

    fn stored(self, bytes: &[u8]) -> Self {
        let mut bits = self.number(0, 3);
        bits.0.align_to_byte();
        bits = bits.number(bytes.len() as u64, 16).number(!bytes.len() as u64, 16);
        bits.0.write_bytes(bytes);
        bits
    }

    fn last_fixed(self) -> Self {
        self.number(1, 1).number(1, 2)
    }

    /// A header for 258 literals and lengths, in which the lengths 0 to 15 are their own codewords.
    fn last_dynamic(self, litlens: &[(usize, u8)], offsets: &[u8]) -> Self {
        let mut bits = self.number(1, 1).number(2, 2).number(1, 5);
        bits = bits.number(offsets.len() as u64 - 1, 5).number(15, 4).number(0, 9);
        bits = (0..16).fold(bits, |bits, _| bits.number(4, 3));
        let mut lengths = vec![0; 258];
        litlens.iter().for_each(|&(symbol, len)| lengths[symbol] = len);
        lengths.iter().chain(offsets).fold(bits, |bits, len| bits.codes(&format!("{len:04b}")))
    }

    /// A header for 257 and 1 lengths, with the codewords 0 for symbol 16 and 1 for symbol 18.
    fn last_of_repeats(self) -> Self {
        self.number(1, 1).number(2, 2).number(0, 14).number(1, 3).number(0, 3).number(1, 6)
    }

    /// The bytes after the end give the fast loop the slack that it needs.
    fn decode(self) -> Result<Vec<u8>, Error> {
        crate::decode(&mut raw::Decoder::default(), &[self.0.into_bytes(), vec![0; 40]].concat())
    }

    #[track_caller]
    fn fails(self, cause: &str) {
        let error = self.decode().unwrap_err();
        assert_eq!((error.kind(), error.reason()), (ErrorKind::InvalidData, cause));
        assert!(error.byte_offset().is_some());
    }
}

fn start() -> Bits {
    Bits::default()
}

/// The codewords 0 for `a`, 10 for the end and 11 for the length 3.
const A_END_THREE: &[(usize, u8)] = &[(97, 1), (256, 2), (257, 2)];

#[test]
fn a_block_may_have_one_offset_code_or_none() {
    assert_eq!(
        start().last_dynamic(A_END_THREE, &[1]).codes("0 11 0 10").decode().unwrap(),
        b"aaaa"
    );
    assert_eq!(start().last_dynamic(A_END_THREE, &[0]).codes("0 0 10").decode().unwrap(), b"aa");
    assert_eq!(start().last_dynamic(&[(256, 1)], &[0]).codes("0").decode().unwrap(), b"");
}

#[test]
fn codewords_may_have_15_bits() {
    let litlens: Vec<_> = (0..14).zip(1..).chain([(256, 15), (257, 15)]).collect();
    let offsets: Vec<u8> = [15].into_iter().chain((1..=15).rev()).collect();
    let [thirteen, end, three] = ["11111111111110", "111111111111110", "111111111111111"];
    let block = start().last_dynamic(&litlens, &offsets).codes(thirteen).codes(three);
    assert_eq!(block.codes("111111111111110").codes(end).decode().unwrap(), [13; 4]);
}

#[test]
fn copies_cross_blocks_and_reach_back_32768_bytes() {
    // The longer pasts make the window slide.
    for past_len in [32_768, 163_839, 163_840, 163_841, 200_000] {
        let past = bitpress_samples::noise(past_len, 1);
        let bits = past.chunks(65_535).fold(start(), Bits::stored).last_fixed();
        let plain =
            bits.codes("11000101 11101").number(8191, 13).codes("0000000").decode().unwrap();
        assert!(plain == [&past, &past[past_len - 32_768..][..258]].concat());
    }
}

#[test]
fn each_fault_is_named() {
    start().number(7, 3).fails("a block has the reserved type 3");
    start()
        .number(1, 8)
        .number(5, 16)
        .number(5, 16)
        .fails("the two lengths of a stored block disagree");
    start().last_fixed().codes("11000110").fails("a code stands for no literal or length");
    start().stored(b"ab").last_fixed().codes("0000001 11110").fails("a code stands for no offset");
    let too_far = start().stored(b"ab").last_fixed().codes("0000001 00010");
    too_far.fails("a copy starts 3 bytes back, but only 2 came before");

    start().number(5, 3).number(30, 5).fails("a block has codes for more symbols than there are");
    start().number(5, 3).fails("the Huffman code of a block's code lengths is incomplete");
    start().last_of_repeats().codes("0").fails("the first code length is a repeat");
    let zeros = start().last_of_repeats().number(0xffff, 16);
    zeros.fails("a run of code lengths passes the last symbol");

    let dynamic = |litlens, offsets| start().last_dynamic(litlens, offsets);
    dynamic(&[(97, 1), (98, 1)], &[0]).fails("a block has no code for its end");
    dynamic(&[(97, 1), (98, 1), (256, 1)], &[0]).fails("a Huffman table has more codes than fit");
    let gap = dynamic(&[(97, 1), (256, 2)], &[0]);
    gap.fails("the Huffman code of a block's literals and lengths is incomplete");
    dynamic(A_END_THREE, &[2, 2]).fails("the Huffman code of a block's offsets is incomplete");
    dynamic(A_END_THREE, &[1]).codes("0 11 1").fails("a code stands for no offset");
    dynamic(A_END_THREE, &[0]).codes("0 11").fails("a code stands for no offset");
}
