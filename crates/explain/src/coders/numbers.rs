//! What the lessons of all codes for numbers open and close with.

use bitpress_bitio::BitString;
use bitpress_stream::Error;

use crate::diagram::Diagram;
use crate::lesson::Lesson;
use crate::notation::{counted, list};
use crate::request::{MAX_TEXT_LEN, Request, check_len};
use crate::typed::lists::{read_bits, read_numbers};

/// States the input, and returns the numbers, in either direction.
pub fn open(
    request: &Request,
    lesson: &mut Lesson,
    decode: impl FnOnce(&BitString, u64) -> Result<Vec<u64>, Error>,
) -> Result<Vec<u64>, Error> {
    if request.decodes {
        let bits = read_bits(request.typed)?;
        lesson.state("Bits", &bits);
        return decode(&bits, MAX_TEXT_LEN);
    }
    let numbers = read_numbers(request.typed)?;
    check_len(numbers.len())?;
    lesson.state("Numbers", list(&numbers, ", "));
    Ok(numbers)
}

/// Draws the codewords of `numbers`, and states the output.
pub fn close(numbers: &[u64], codewords: &[BitString], request: &Request, lesson: &mut Lesson) {
    let leaves = codewords.iter().map(BitString::to_string).zip(numbers.iter().map(u64::to_string));
    lesson.draw(Diagram::of_code("The codewords of these numbers", leaves));
    if request.decodes {
        return lesson.state("Numbers", list(numbers, ", "));
    }
    let bits = BitString::from_iter(codewords.iter().flat_map(BitString::iter));
    lesson.state("Codewords", list(codewords, ", "));
    lesson.state("Bits", &bits);
    lesson.state("Size", counted(bits.bit_len(), "bit"));
}
