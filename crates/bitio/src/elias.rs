//! The raw read and write of the Elias codes.
//!
//! Both say how many binary digits a number has after its leading one, and then give those digits.
//! Gamma says it with that many zeros and a one, and delta says it in gamma.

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

    /// Writes `value` in Elias delta code.
    ///
    /// ```
    /// use bitpress_bitio::{BitString, BitWriter};
    ///
    /// let mut writer = BitWriter::new();
    /// writer.write_delta(5.try_into().unwrap());
    /// assert_eq!(BitString::from(writer).to_string(), "01101");
    /// ```
    #[inline]
    pub fn write_delta(&mut self, value: NonZeroU64) {
        let digits = value.ilog2();
        self.write_gamma(NonZeroU64::MIN.saturating_add(digits.into()));
        if digits > MAX_BITS {
            self.write_bits(value.get() >> MAX_BITS, digits - MAX_BITS);
        }
        self.write_bits(value.get(), digits.min(MAX_BITS));
    }
}

impl BitReader<'_, Msb> {
    /// Reads a number in Elias gamma code.
    ///
    /// # Errors
    /// If the input ends inside the code, or the number does not fit 64 bits. The reader may then
    /// be inside the code.
    #[inline]
    pub fn read_gamma(&mut self) -> Result<NonZeroU64, ReadError> {
        self.refill();
        let zeros = self.peek(MAX_BITS).leading_zeros() - (64 - MAX_BITS);
        let value =
            if 2 * zeros < MAX_BITS { self.read_bits(2 * zeros + 1)? } else { self.long_gamma()? };
        NonZeroU64::new(value).ok_or(ReadError::Overflow)
    }

    /// Reads a number in Elias delta code.
    ///
    /// # Errors
    /// As for [`read_gamma`](Self::read_gamma).
    #[inline]
    pub fn read_delta(&mut self) -> Result<NonZeroU64, ReadError> {
        let digits = match self.read_gamma()?.get() - 1 {
            digits @ ..64 => digits as u32,
            _ => return Err(ReadError::Overflow),
        };
        let high = if digits > MAX_BITS { self.read_bits(digits - MAX_BITS)? } else { 0 };
        let value = 1 << digits | high << MAX_BITS | self.read_bits(digits.min(MAX_BITS))?;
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
