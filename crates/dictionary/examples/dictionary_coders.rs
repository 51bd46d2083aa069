//! Shows how LZW cuts a text into phrases, and how many bits each coder needs for it.

use bitpress_dictionary::Error;
use bitpress_dictionary::dialect::{self, Dialect};
use bitpress_dictionary::lz77::{Lz77, Lzss};
use bitpress_dictionary::lz78::Lz78;
use bitpress_dictionary::lzw::{Lzw, Variant};

fn main() -> Result<(), Error> {
    let argument = std::env::args_os().nth(1).unwrap_or_else(|| "yabbadabbadabbadoo".into());
    let text = argument.as_encoded_bytes();

    for step in Lzw::default().trace(text)?.steps {
        print!("{:>5} = \"{}\"", step.token, text[step.phrase].escape_ascii());
        for entry in step.added {
            print!(", learn {} = \"{}\"", entry.code, text[entry.phrase].escape_ascii());
        }
        println!();
    }

    println!();
    for (name, bit_len) in [
        ("plain", 8 * text.len() as u64),
        ("LZ77", Lz77::default().encode(text)?.bit_len()),
        ("LZSS", Lzss::default().encode(text)?.bit_len()),
        ("LZ78", Lz78::default().encode(text)?.bit_len()),
        ("LZW", Lzw::default().encode(text)?.bit_len()),
        ("LZMW", Lzw::default().variant(Variant::Lzmw).encode(text)?.bit_len()),
        ("LZAP", Lzw::default().variant(Variant::Lzap).encode(text)?.bit_len()),
        (".Z", 8 * dialect::compress(text, Dialect::Z)?.len() as u64),
    ] {
        println!("{name:>5} {bit_len:>6} bits");
    }
    Ok(())
}
