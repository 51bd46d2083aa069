//! Packs the same fields in both bit orders, and reads them back.

use bitpress_bitio::{BitOrder, BitReader, BitWriter, Lsb, Msb, ReadError};

/// (value, bits)
const FIELDS: [(u64, u32); 3] = [(0b1, 1), (0b10, 2), (0b1_1110_0000, 9)];

fn show<O: BitOrder>() -> Result<(), ReadError> {
    let mut writer = BitWriter::<O>::new();
    for (value, bit_len) in FIELDS {
        writer.write_bits(value, bit_len);
    }
    let bytes = writer.into_bytes();
    println!("{:?}: {:08b} {:08b}", O::default(), bytes[0], bytes[1]);

    let mut reader = BitReader::<O>::new(&bytes);
    for (value, bit_len) in FIELDS {
        assert_eq!(reader.read_bits(bit_len)?, value);
    }
    Ok(())
}

fn main() -> Result<(), ReadError> {
    show::<Msb>()?;
    show::<Lsb>()
}
