//! DEFLATE, zlib and gzip, against flate2 and against streams written bit by bit.

mod archive;
mod bgzf;
mod blocks;
mod differential;
mod encoder;
mod frames;
mod memory;
mod sizes;
mod streaming;

use bitpress_deflate::{Codec, Error, Level};
use bitpress_stream::contract::run;

fn levels() -> impl Iterator<Item = Level> {
    (0..).map_while(Level::new)
}

/// Decodes `packed` whole and a byte at a time, which must come to the same.
fn decode(decoder: &mut dyn Codec, packed: &[u8]) -> Result<Vec<u8>, Error> {
    let whole = run(decoder, packed, usize::MAX, 1 << 16);
    decoder.reset();
    assert!(run(decoder, packed, 1, 1000) == whole, "chunking changes the result");
    whole.1.map(|_| whole.0)
}
