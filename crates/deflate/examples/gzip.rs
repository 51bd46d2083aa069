//! A small gzip: compresses standard input to standard output on all cores, or with `-d` decompresses it.

use std::io;

use bitpress_deflate::gzip::{Options, bufread, write};

fn main() -> io::Result<()> {
    let (mut input, mut output) = (io::stdin().lock(), io::stdout().lock());
    if std::env::args().any(|argument| argument == "-d") {
        io::copy(&mut bufread::Decoder::new(input), &mut output)?;
        return io::Write::flush(&mut output);
    }
    let mut encoder = write::Encoder::with_options(output, Options::default().threads(0));
    io::copy(&mut input, &mut encoder)?;
    encoder.try_finish()
}
