//! bzip2's checksums: CRC-32 with the high bit first for a block, and a fold of those for a stream.

use bitpress_cpu::internal::dispatch;

/// The CRC of some bytes whose CRC is `crc`, followed by `bytes`. The CRC of nothing is 0.
///
/// gzip's CRC is the same but takes the low bit first. So with the bits of each byte reversed on the
/// way in, and those of the sum on the way out, its carry-less multiplication serves both.
pub fn extend(crc: u32, bytes: &[u8]) -> u32 {
    /// Long enough to repay the last steps of a multiplication, and well within the first cache.
    const PIECE_LEN: usize = 4 << 10;
    let mut hasher = crc32fast::Hasher::new_with_initial(crc.reverse_bits());
    let mut reversed = [0; PIECE_LEN];
    for piece in bytes.chunks(PIECE_LEN) {
        let reversed = &mut reversed[..piece.len()];
        // From SSE4 on, the compiler makes two byte shuffles of this.
        dispatch!(|_isa| for (to, byte) in reversed.iter_mut().zip(piece) {
            *to = byte.reverse_bits();
        });
        hasher.update(reversed);
    }
    hasher.finalize().reverse_bits()
}

/// The CRC of a stream, after one more block.
pub fn fold(stream_crc: u32, block_crc: u32) -> u32 {
    stream_crc.rotate_left(1) ^ block_crc
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_catalogue_check_value_holds() {
        assert_eq!(extend(extend(0, b"1234"), b"56789"), 0xfc89_1918);
    }

    #[test]
    fn long_and_short_pieces_agree() {
        let bytes = bitpress_samples::noise(5000, 1);
        assert_eq!(bytes.chunks(4700).fold(0, extend), bytes.chunks(9).fold(0, extend));
    }
}
