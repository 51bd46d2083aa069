//! zlib-rs as a command, for `cargo xtask bench`: gzip from standard input to standard
//! output with `-6`, or back with `-d`.

use std::io::{self, BufReader, BufWriter, Write};

use flate2::Compression;
use flate2::bufread::{GzEncoder, MultiGzDecoder};

/// As large as our own command's, so that both make as many system calls.
const BUFFER_LEN: usize = 256 << 10;

fn main() -> io::Result<()> {
    let input = BufReader::with_capacity(BUFFER_LEN, io::stdin().lock());
    let mut output = BufWriter::with_capacity(BUFFER_LEN, io::stdout().lock());
    match std::env::args().nth(1).as_deref() {
        Some("-6") => io::copy(&mut GzEncoder::new(input, Compression::new(6)), &mut output)?,
        Some("-d") => io::copy(&mut MultiGzDecoder::new(input), &mut output)?,
        _ => return Err(io::Error::other("give -6 or -d")),
    };
    output.flush()
}
