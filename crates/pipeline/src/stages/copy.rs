//! A copy for which the memory may be refused.

use bitpress_stream::internal::try_extend;

use crate::Error;

pub fn copy_of(bytes: &[u8]) -> Result<Vec<u8>, Error> {
    let mut copy = Vec::new();
    try_extend(&mut copy, bytes)?;
    Ok(copy)
}
