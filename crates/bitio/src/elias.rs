//! The raw read and write of an Elias gamma code: as many zeros as the number has bits after its
//! leading one, then the number.

use core::num::NonZeroU64;

use crate::{BitReader, BitWriter, MAX_BITS, Msb, ReadError};

impl BitWriter<Msb> {
    /// Writes `value` in Elias gamma code.
    ///
    /// ```
    /// use bitpress_bitio::{BitString, BitWriter};
    ///
    /// let mut writer = BitWriter::new();
    /// writer.write_gamma(5.try_into().unwrap());
    /// assert_eq!(BitString::from(writer).to_string(), "00101");
    /// ```
    #[inline]
    pub fn write_gamma(&mut self, value: NonZeroU64) {
        let zeros = value.ilog2();
        if 2 * zeros < MAX_BITS {
            self.write_bits(value.get(), 2 * zeros + 1);
        } else {
            self.write_bits(0, zeros / 2);
            self.write_bits(0, zeros - zeros / 2);
            self.write_bits(value.get() >> 16, zeros + 1 - 16);
            self.write_bits(value.get(), 16);
        }
    }
}

impl BitReader<'_, Msb> {
    /// Reads a number in Elias gamma code. After an error the reader may be inside the code.
    #[inline]
    pub fn read_gamma(&mut self) -> Result<NonZeroU64, ReadError> {
        self.refill();
        let zeros = self.peek(MAX_BITS).leading_zeros() - (64 - MAX_BITS);
        let value =
            if 2 * zeros < MAX_BITS { self.read_bits(2 * zeros + 1)? } else { self.long_gamma()? };
        NonZeroU64::new(value).ok_or(ReadError::Overflow)
    }

    #[cold]
    fn long_gamma(&mut self) -> Result<u64, ReadError> {
        let mut zeros = 0;
        while !self.read_bit()? {
            zeros += 1;
            if zeros == 64 {
                return Err(ReadError::Overflow);
            }
        }
        let high = self.read_bits(zeros - 16)?;
        Ok(1 << zeros | high << 16 | self.read_bits(16)?)
    }
}
