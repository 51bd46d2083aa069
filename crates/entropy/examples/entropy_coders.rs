//! Codes a text with each coder, and sets the sizes beside its entropy.

use bitpress_entropy::adaptive_huffman::AdaptiveHuffman;
use bitpress_entropy::arithmetic::Arithmetic;
use bitpress_entropy::elias::Elias;
use bitpress_entropy::huffman::Tree;
use bitpress_entropy::prefix::PrefixCode;
use bitpress_entropy::{Alphabet, Error, measure};

fn main() -> Result<(), Error> {
    let text = std::env::args().nth(1).unwrap_or_else(|| "GREENENERGY".into()).into_bytes();
    let huffman = Tree::for_text(&text)?.code();
    for entry in huffman.entries() {
        println!("{:>4} {}", entry.symbol.escape_ascii().to_string(), entry.codeword);
    }

    let symbols: Vec<u8> = huffman.entries().iter().map(|entry| entry.symbol).collect();
    let alphabet = Alphabet::new(&symbols)?;
    let fixed = PrefixCode::fixed_width(&alphabet, alphabet.index_bits().max(1))?;
    println!("{:>20} {:.1} bits", "entropy", measure::entropy(&text) * text.len() as f64);
    for (name, bits) in [
        ("fixed width", fixed.encode(&text)?),
        ("Elias gamma", Elias::Gamma.code(&alphabet).encode(&text)?),
        ("Huffman", huffman.encode(&text)?),
        ("adaptive Huffman", AdaptiveHuffman::new(alphabet.clone()).encode(&text)?),
        ("static arithmetic", Arithmetic::for_text(&text)?.encode(&text)?),
        ("adaptive arithmetic", Arithmetic::adaptive(alphabet).encode(&text)?),
    ] {
        println!("{name:>20} {} bits: {bits}", bits.bit_len());
    }
    Ok(())
}
