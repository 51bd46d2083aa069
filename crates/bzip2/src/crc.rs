//! bzip2's checksums: CRC-32 with the high bit first for a block, and a fold of those for a stream.

use crc::{CRC_32_BZIP2, Crc, Table};

static BY_TABLE: Crc<u32, Table<16>> = Crc::<u32, Table<16>>::new(&CRC_32_BZIP2);

/// The CRC of some bytes whose CRC is `crc`, followed by `bytes`. The CRC of nothing is 0.
pub fn extend(crc: u32, bytes: &[u8]) -> u32 {
    // Carry-less multiplication is several times faster, once its set-up is paid for.
    #[cfg(feature = "std")]
    if bytes.len() >= 512
        && (cfg!(not(target_arch = "x86_64"))
            || bitpress_cpu::level() != bitpress_cpu::Level::Scalar)
    {
        let algorithm = crc_fast::CrcAlgorithm::Crc32Bzip2;
        let mut digest = crc_fast::Digest::new_with_init_state(algorithm, (!crc).into());
        digest.update(bytes);
        return digest.finalize() as u32;
    }
    let mut digest = BY_TABLE.digest_with_initial(!crc);
    digest.update(bytes);
    digest.finalize()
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
        assert_eq!(bytes.chunks(1700).fold(0, extend), bytes.chunks(9).fold(0, extend));
    }
}
