//! zlib-rs as a command, for `cargo xtask bench`: gzip at level 6 from standard input to standard
//! output, or back with `-d`.

use std::io::{self, BufReader, BufWriter, Write};

use flate2::Compression;
use flate2::bufread::{GzEncoder, MultiGzDecoder};

/// As large as our own command's, so that both make as many system calls.
const BUFFER_LEN: usize = 256 << 10;

fn main() -> io::Result<()> {
    let input = BufReader::with_capacity(BUFFER_LEN, io::stdin().lock());
    let mut output = BufWriter::with_capacity(BUFFER_LEN, io::stdout().lock());
    if std::env::args().any(|argument| argument == "-d") {
        io::copy(&mut MultiGzDecoder::new(input), &mut output)?;
    } else {
        io::copy(&mut GzEncoder::new(input, Compression::new(6)), &mut output)?;
    }
    output.flush()
}
