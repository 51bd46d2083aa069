//! The stages: thin adapters that make each coder map bytes to bytes.
//!
//! A new stage is one file here and one row of [`TABLE`]. What a stage writes is part of the `.bp`
//! format (docs/bp-format.md), so each names every setting that its bytes depend on, and takes no
//! default from the crate below.

mod adaptive_huffman;
mod ans;
mod arithmetic;
mod bit_rle;
mod bwt;
mod cm;
mod copy;
mod filter;
mod gamma;
mod huffman;
mod lfcm;
mod lz77;
mod lz78;
mod lzp;
mod lzss;
mod lzw;
mod mtf;
mod rle;
mod sealed_bits;
mod zero_rle;

use crate::spelling::Settings;
use crate::stage::Built;

/// A built-in stage, for a help text.
#[derive(Debug)]
pub struct StageInfo {
    name: &'static str,
    build: fn(&mut Settings<'_>) -> Built,
    summary: &'static str,
}

impl StageInfo {
    /// Its name in a pipeline.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// What it does, in a few words.
    pub fn summary(&self) -> &'static str {
        self.summary
    }

    /// Its name with every option at its default, such as `lzw:bits=16:full=reset`.
    pub fn name_with_defaults(&self) -> String {
        let mut settings = Settings::new(self.name, std::iter::empty());
        self.build(&mut settings).and_then(|_| settings.finish()).expect("defaults are valid").full
    }

    pub(crate) fn build(&self, settings: &mut Settings<'_>) -> Built {
        (self.build)(settings)
    }
}

/// The built-in stages.
pub fn stages() -> &'static [StageInfo] {
    TABLE
}

const fn row(
    name: &'static str,
    build: fn(&mut Settings<'_>) -> Built,
    summary: &'static str,
) -> StageInfo {
    StageInfo { name, build, summary }
}

pub(crate) const TABLE: &[StageInfo] = &[
    row("huffman", huffman::build, "static Huffman codes, new ones for every 32 KiB"),
    row("adaptive-huffman", adaptive_huffman::build, "Vitter's one-pass Huffman coder"),
    row("arithmetic", arithmetic::build, "arithmetic coding of single bytes"),
    row("ans", ans::build, "asymmetric numeral systems, with stored counts"),
    row("gamma", gamma::build, "Elias gamma codes, short for small bytes"),
    row("bit-rle", bit_rle::build, "lengths of the runs of equal bits"),
    row("rle", rle::build, "a count after four equal bytes"),
    row("zero-rle", zero_rle::build, "lengths of the runs of zero bytes"),
    row("mtf", mtf::build, "move-to-front: recent bytes become small"),
    row("bwt", bwt::build, "the Burrows-Wheeler transform"),
    row("lz77", lz77::build, "triples of offset, length and next byte"),
    row("lzss", lzss::build, "flagged literals and copies"),
    row("lz78", lz78::build, "pairs of an earlier phrase and a byte"),
    row("lzw", lzw::build_lzw, "codes of phrases, which grow a byte at a time"),
    row("lzmw", lzw::build_lzmw, "LZW that joins the last two phrases"),
    row("lzap", lzw::build_lzap, "LZMW that also learns all prefixes"),
    row("cm", cm::build, "context mixing, for the output of bwt"),
    row("lfcm", lfcm::build, "quicker and smaller context mixing, right after bwt"),
    row("lzp", lzp::build, "takes out long repeats, before bwt"),
    row("filter", filter::build, "makes machine code and columns of numbers repeat"),
];
