//! The encoder: the values that are not zero are gathered, and then woven with the digits of the
//! runs between them, just as bzip2's places are.

use super::symbols::digits;
use super::weave::weave;
use crate::marks::{SLACK, find_nonzero};

/// The values that are coded in one go, which the first-level cache holds with their symbols.
const BATCH_LEN: usize = 4096;

/// Hands `take` the symbols for `values`, some at a time.
///
/// # Errors
/// Those of `take`.
pub fn for_each_batch<E>(
    mut values: &[u8],
    mut take: impl FnMut(&[u16]) -> Result<(), E>,
) -> Result<(), E> {
    let (mut marks, mut others) = ([0; BATCH_LEN / 64], [0; BATCH_LEN + SLACK]);
    let mut symbols = [0; BATCH_LEN + SLACK];
    while !values.is_empty() {
        // A batch never ends inside a run.
        let front = &values[..values.len().min(BATCH_LEN)];
        let (len, symbol_count) = if let Some(last) = front.iter().rposition(|&value| value != 0) {
            let marks = &mut marks[..last / 64 + 1];
            find_nonzero(&front[..=last], marks, &mut others);
            (last + 1, weave(marks, &others, last + 1, &mut symbols))
        } else {
            let whole =
                64 * values.as_chunks::<64>().0.iter().take_while(|&&it| it == [0; 64]).count();
            let len = whole + values[whole..].iter().take_while(|&&value| value == 0).count();
            (len, symbols.iter_mut().zip(digits(len)).map(|(slot, digit)| *slot = digit).count())
        };
        take(&symbols[..symbol_count])?;
        values = &values[len..];
    }
    Ok(())
}
