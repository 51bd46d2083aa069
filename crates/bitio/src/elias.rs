//! The raw read and write of the Elias codes.
//!
//! Both say how many binary digits a number has after its leading one, and then give those digits.
//! Gamma says it with that many zeros and a one, and delta says it in gamma.
//!
//! Nearly every codeword fits the register, and is moved in one step. The others, and those
//! at the end of the input, take a path of their own.

use core::mem::take;
use core::num::NonZeroU64;

use crate::reader::{ReaderExt, rarely};
use crate::{BitReader, BitWriter, MAX_BITS, Msb, ReadError};

/// The most binary digits of a number whose delta codeword has at most [`MAX_BITS`].
const MAX_FITTING_DELTA_BITS: u32 = 46;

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
    #[inline(always)]
    pub fn write_gamma(&mut self, value: NonZeroU64) {
        if let Some(short) = Short::of(value) {
            self.write_fitting(value.get(), short.gamma_len.into());
        } else if value.get() >> (MAX_BITS / 2) == 0 {
            self.write_fitting(value.get(), 2 * value.ilog2() + 1);
        } else {
            *self = take(self).with_long_gamma(value);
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
    #[inline(always)]
    pub fn write_delta(&mut self, value: NonZeroU64) {
        if let Some(short) = Short::of(value) {
            self.write_fitting(short.delta.into(), short.delta_len.into());
        } else if value.get() >> MAX_FITTING_DELTA_BITS == 0 {
            let (codeword, bit_len) = delta(value);
            self.write_fitting(codeword, bit_len);
        } else {
            *self = take(self).with_long_delta(value);
        }
    }

    #[cold]
    fn with_long_gamma(mut self, value: NonZeroU64) -> Self {
        let zeros = value.ilog2();
        self.write_bits(0, zeros / 2);
        self.write_bits(0, zeros - zeros / 2);
        self.write_bits(value.get() >> 16, zeros + 1 - 16);
        self.write_bits(value.get(), 16);
        self
    }

    #[cold]
    fn with_long_delta(mut self, value: NonZeroU64) -> Self {
        let digits = value.ilog2();
        self.write_gamma(NonZeroU64::MIN.saturating_add(digits.into()));
        self.write_bits(value.get() >> 16, digits - 16);
        self.write_bits(value.get(), 16);
        self
    }
}

/// The codeword of a number of up to [`MAX_FITTING_DELTA_BITS`], and its length.
#[inline(always)]
const fn delta(value: NonZeroU64) -> (u64, u32) {
    let digits = value.ilog2();
    // The sum turns the leading one into the number of all digits.
    (value.get() + ((digits as u64) << digits), 2 * (digits + 1).ilog2() + 1 + digits)
}

/// The codes of a number under 1,024. Those are the common ones, and a load is quicker than a
/// logarithm.
#[derive(Clone, Copy)]
struct Short {
    delta: u16,
    delta_len: u8,
    gamma_len: u8,
}

impl Short {
    const ALL: &[Self; 1024] = &{
        let mut all = [Self { delta: 0, delta_len: 0, gamma_len: 0 }; 1024];
        let mut value = NonZeroU64::MIN;
        while value.get() < 1024 {
            let ((delta, delta_len), gamma_len) = (delta(value), 2 * value.ilog2() as u8 + 1);
            all[value.get() as usize] =
                Self { delta: delta as u16, delta_len: delta_len as u8, gamma_len };
            value = value.saturating_add(1);
        }
        all
    };

    #[inline(always)]
    fn of(value: NonZeroU64) -> Option<&'static Self> {
        Self::ALL.get(usize::try_from(value.get()).ok()?)
    }
}

impl BitReader<'_, Msb> {
    /// Reads a number in Elias gamma code.
    ///
    /// # Errors
    /// If the input ends inside the code, or the number does not fit 64 bits. The reader may then
    /// be inside the code.
    #[inline(always)]
    pub fn read_gamma(&mut self) -> Result<NonZeroU64, ReadError> {
        if let Some(bit_len) = self.gamma_len(MAX_BITS / 2) {
            let value = self.ahead() >> (64 - bit_len);
            self.consume(bit_len);
            return NonZeroU64::new(value).ok_or(ReadError::Overflow);
        }
        self.aside(Self::any_gamma)
    }

    /// Reads a number in Elias delta code.
    ///
    /// # Errors
    /// As for [`read_gamma`](Self::read_gamma).
    #[inline(always)]
    pub fn read_delta(&mut self) -> Result<NonZeroU64, ReadError> {
        // A gamma code of up to nine bits, and so up to 30 digits.
        if let Some(gamma_len) = self.gamma_len(5) {
            let digits = (self.ahead() >> (64 - gamma_len)) as u32 - 1;
            let value = (self.ahead() << (gamma_len - 1) | 1 << 63) >> (63 - digits);
            self.consume(gamma_len + digits);
            return NonZeroU64::new(value).ok_or(ReadError::Overflow);
        }
        self.aside(Self::any_delta)
    }

    /// Refills, and gives the length of the next gamma code if its first one is among `reach` bits
    /// and the input does not end soon.
    #[inline(always)]
    fn gamma_len(&mut self, reach: u32) -> Option<u32> {
        // The one is mostly there before the refill, so the count need not wait for that.
        let mut ahead = self.ahead();
        self.refill_whole().then_some(())?;
        if ahead >> (64 - reach) == 0 {
            rarely();
            ahead = Some(self.ahead()).filter(|ahead| ahead >> (64 - reach) != 0)?;
        }
        Some(2 * ahead.leading_zeros() + 1)
    }

    /// Has `read` work on a copy, so that this reader can stay in registers.
    #[inline(always)]
    fn aside<T>(&mut self, read: fn(&mut Self) -> T) -> T {
        let mut copy = self.clone();
        let result = read(&mut copy);
        *self = copy;
        result
    }

    #[cold]
    fn any_gamma(&mut self) -> Result<NonZeroU64, ReadError> {
        self.refill();
        let zeros = self.ahead().leading_zeros();
        let value =
            if 2 * zeros < MAX_BITS { self.read_bits(2 * zeros + 1)? } else { self.long_gamma()? };
        NonZeroU64::new(value).ok_or(ReadError::Overflow)
    }

    #[cold]
    fn any_delta(&mut self) -> Result<NonZeroU64, ReadError> {
        let digits = match self.any_gamma()?.get() - 1 {
            digits @ ..64 => digits as u32,
            _ => return Err(ReadError::Overflow),
        };
        self.read_digits(digits)
    }

    fn long_gamma(&mut self) -> Result<u64, ReadError> {
        let mut zeros = 0;
        while !self.read_bit()? {
            zeros += 1;
            if zeros == 64 {
                return Err(ReadError::Overflow);
            }
        }
        Ok(self.read_digits(zeros)?.get())
    }

    /// The number that has these digits after its leading one.
    fn read_digits(&mut self, digits: u32) -> Result<NonZeroU64, ReadError> {
        let high = self.read_bits(digits.saturating_sub(MAX_BITS))?;
        let value = 1 << digits | high << MAX_BITS | self.read_bits(digits.min(MAX_BITS))?;
        NonZeroU64::new(value).ok_or(ReadError::Overflow)
    }
}
