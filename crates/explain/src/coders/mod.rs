//! The table of coders. Each family has a file that lays out its steps.

mod ans;
mod arithmetic;
mod bzip2;
mod cm;
mod deflate;
mod dialects;
mod elias;
mod filter;
mod frame;
mod golomb;
mod huffman;
mod lfcm;
mod lzfg;
mod lzp;
mod measures;
mod mtf;
mod numbers;
mod pack;
mod packing;
mod phrases;
mod prefix;
mod runs;
mod shannon_fano;
mod sorting;
mod steps;
mod window;
mod words;

use bitpress_pipeline::internal::look_up;
use bitpress_stream::Error;

use crate::charset::Unit;
use crate::lesson::Lesson;
use crate::request::{Request, Syntax};

type Explain = fn(&mut Request, &mut Lesson) -> Result<(), Error>;

/// Something that can be explained.
#[derive(Debug)]
pub struct Coder {
    pub syntax: Syntax,
    about: &'static str,
    pub explain: Explain,
    pub unit: Unit,
}

/// The coder that `typed` names.
pub fn find(typed: &str) -> Result<&'static Coder, Error> {
    let names = Vec::from_iter(CODERS.iter().map(|coder| coder.syntax.name));
    Ok(&CODERS[look_up("a coder", typed, &names)?])
}

const fn row(
    name: &'static str,
    explain: Explain,
    about: &'static str,
    options: &'static str,
) -> Coder {
    Coder { syntax: Syntax { name, options }, about, explain, unit: Unit::Character }
}

/// The row of a coder whose output is a real file's.
const fn format(
    name: &'static str,
    explain: Explain,
    about: &'static str,
    options: &'static str,
) -> Coder {
    Coder { unit: Unit::FormatByte, ..row(name, explain, about, options) }
}

const LZW: &str =
    "alphabet=SYMBOLS first=0 bits=16 width=growing|fixed full=reset|freeze|ratio|lru";
const LZW_WITHOUT_LRU: &str =
    "alphabet=SYMBOLS first=0 bits=16 width=growing|fixed full=reset|freeze|ratio";
const LZW_WITHOUT_POLICY: &str = "alphabet=SYMBOLS first=0 bits=16 width=growing|fixed";

#[rustfmt::skip]
const CODERS: &[Coder] = &[
    row("entropy", measures::entropy, "the information in a text, also beside another", "given=TEXT counts=a=5,b=2,…"),
    row("fixed", prefix::fixed, "a code of one width", "bits=N alphabet=SYMBOLS"),
    row("prefix", prefix::from_table, "a prefix code, its decoder's states and a parallel encoder", "code=a=0,b=10,… register=16"),
    row("shannon-fano", shannon_fano::explain, "a prefix code by cutting the sorted symbols in two", "counts=a=5,b=2,…"),
    row("huffman", huffman::tree, "the Huffman tree and its code", "counts=a=5,b=2,…"),
    row("canonical-huffman", huffman::canonical, "Huffman codes as formats store them", "counts=a=5,b=2,… bits=15"),
    row("adaptive-huffman", huffman::adaptive, "Vitter's one-pass Huffman coder", "alphabet=SYMBOLS"),
    row("arithmetic", arithmetic::explain, "the narrowing interval", "model=static|adaptive counts=a=5,b=2,… alphabet=SYMBOLS length=N"),
    row("ans", ans::explain, "asymmetric numeral systems: the state of rANS", "counts=a=5,b=2,…"),
    format("cm", cm::explain, "context mixing: decisions and their chances", ""),
    format("lfcm", lfcm::explain, "the BWT of TEXT, coded with hints from its LF-mapping", ""),
    row("gamma", elias::gamma, "Elias gamma codes; TEXT is numbers", ""),
    row("delta", elias::delta, "Elias delta codes; TEXT is numbers", ""),
    row("golomb", golomb::golomb, "a quotient in unary, and a remainder; TEXT is numbers", "divisor=M"),
    row("rice", golomb::rice, "Golomb codes whose divisor is 2^bits; TEXT is numbers", "bits=K"),
    row("bit-rle", runs::of_bits, "runs of equal bits; TEXT is bits", ""),
    row("rle-pairs", runs::as_pairs, "runs as pairs of a count and a symbol", "alphabet=SYMBOLS"),
    row("rle", runs::of_bytes, "a count after four equal bytes", ""),
    row("zero-rle", runs::of_zeros, "runs of zeros; TEXT is numbers", ""),
    row("mtf", mtf::explain, "the move-to-front list", "alphabet=SYMBOLS"),
    row("suffix-array", sorting::suffixes, "the sorted suffixes", ""),
    row("bwt", sorting::bwt, "the sorted rotations", "form=sentinel|cyclic row=N"),
    format("filter", filter::explain, "machine code and records, rewritten so that they repeat", "kind=columns|x86|arm64|auto width=4"),
    row("dictionary", phrases::fixed_list, "longest matches in a fixed list", "phrases=a,b,ab,…"),
    row("lz77", window::lz77, "triples of offset, length and next symbol", "window=4095 longest=15 alphabet=SYMBOLS"),
    row("lzr", window::lzr, "LZ77 with no window, in Elias codes", "alphabet=SYMBOLS"),
    row("lzss", window::lzss, "literals and copies", "window=4096 shortest=3 longest=18 parsing=greedy|lazy alphabet=SYMBOLS"),
    row("lzb", window::lzb, "LZSS with fields that grow", "window=4096 shortest=3 parsing=greedy|lazy alphabet=SYMBOLS"),
    row("lzrw", window::lzrw, "LZRW1: LZSS with one look-up for each token", "alphabet=SYMBOLS"),
    format("lzp", lzp::explain, "copies from where the same context last stood", "order=2 shortest=3"),
    row("lzfg", lzfg::explain, "copies as points in a tree of earlier tokens", "window=4096 alphabet=SYMBOLS"),
    row("lz78", phrases::lz78, "an earlier piece and one more symbol", "alphabet=SYMBOLS bits=30"),
    row("lzw", phrases::lzw, "the growing dictionary", LZW),
    row("lzc", phrases::lzc, "LZW that starts again when its ratio drops", LZW_WITHOUT_POLICY),
    row("lzt", phrases::lzt, "LZW that evicts the least recently used phrase", LZW_WITHOUT_POLICY),
    row("lzmw", phrases::lzmw, "LZW that joins the last two phrases", LZW_WITHOUT_LRU),
    row("lzap", phrases::lzap, "LZMW that also learns all prefixes", LZW_WITHOUT_LRU),
    row("lzj", phrases::lzj, "a dictionary of all short strings so far", "longest=6 bits=13 alphabet=SYMBOLS"),
    row("word-huffman", words::huffman, "Huffman codes whose symbols are whole words", "words=to,be,… lengths=1,2,…"),
    row("word-lz78", words::lz78, "LZ78 whose symbols are whole words", "words=to,be,…"),
    row("word-suffix-array", words::suffixes, "the sorted suffixes of a list of words", ""),
    format("pack", pack::explain, "the header and the code of a .z file", ""),
    format("z", dialects::z, "the codes of a .Z file", "max-bits=16"),
    format("gif-lzw", dialects::gif, "the codes of a GIF image", "min-code-size=8"),
    format("tiff-lzw", dialects::tiff, "the codes of a TIFF strip", ""),
    format("pdf-lzw", dialects::pdf, "the codes of a PDF object", "early-change=1|0"),
    format("deflate", deflate::explain, "the tokens and codes of each block; also called lzh", "level=6"),
    format("bzip2", bzip2::explain, "every stage, down to the tables and selectors", ""),
];

/// The coders with their options, and how a text is typed.
pub fn help() -> String {
    let mut text =
        String::from("Coders, and their options (a number or a first choice is the default):\n");
    for Coder { syntax: Syntax { name, options }, about, .. } in CODERS {
        text += &format!("  {name:<19}{about}\n");
        if !options.is_empty() {
            text += &format!("{:23}{}\n", "", options.replace(' ', "  "));
        }
    }
    text + "\nLong names such as move-to-front work too.\n\
            SYMBOLS is a list such as ACGT or a,b,c, with ranges such as a-z, or the word ascii.\n\
            Counts may be probabilities: 0.25, 1/4 or 25%. With counts or a code, TEXT may be left out.\n\
            With --decode, TEXT is what encoding shows: bits, tokens, a number, or hexadecimal bytes."
}
