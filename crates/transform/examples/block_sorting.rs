//! Takes a text through the stages of a block-sorting compressor, and back.

use bitpress_transform::{Alphabet, Error, bwt, mtf, zero_rle};

fn main() -> Result<(), Error> {
    let text = b"she sells sea shells on the sea shore";
    let alphabet = Alphabet::bytes();

    let mut last = Vec::new();
    let origin = bwt::Forward::new().cyclic(text, &mut last)?;
    let places = mtf::encode(&last, &alphabet)?;
    let symbols = zero_rle::encode(&places);
    println!("BWT       {} (origin {origin})", last.escape_ascii());
    println!("MTF       {places:?}");
    println!("zero runs {symbols:?}");

    let last = mtf::decode(&zero_rle::decode(&symbols, 1000)?, &alphabet)?;
    let mut back = Vec::new();
    bwt::Inverse::new().cyclic(&last, origin, &mut back)?;
    assert_eq!(back, text);
    Ok(())
}
