//! Prints the last kilobyte of a .bz2 file, and saves an index so that the next run is instant.
//!
//! `cargo run --release -p bitpress-bzip2 --example bzip2_tail -- FILE.bz2`

use std::error::Error;
use std::fs::{self, File};
use std::io::{self, Seek, SeekFrom};

use bitpress_bzip2::DecodeOptions;
use bitpress_bzip2::archive::{Index, SeekDecoder};

fn main() -> Result<(), Box<dyn Error>> {
    let path = std::env::args().nth(1).ok_or("name a .bz2 file")?;
    let index_path = format!("{path}.bpi");
    let options = DecodeOptions::default().threads(0);
    let mut reader = SeekDecoder::with_options(File::open(&path)?, options);

    let saved = fs::read(&index_path).and_then(|bytes| Ok(Index::from_bytes(&bytes)?));
    if let Err(reason) = saved.and_then(|index| reader.set_index(index)) {
        eprintln!("{index_path}: {reason}; making it");
        fs::write(&index_path, reader.index()?.to_bytes())?;
    }

    let plain_len = reader.seek(SeekFrom::End(0))?;
    reader.seek(SeekFrom::Start(plain_len.saturating_sub(1024)))?;
    io::copy(&mut reader, &mut io::stdout())?;
    Ok(())
}
