//! The list of targets.

mod bp;
mod bwt;
mod bzip2;
mod deflate;
mod formats;
mod lessons;
mod libbz2;
mod lzw;
mod pack;
mod textbook;
mod zip;

use self::textbook::{best, dictionary, entropy, transform, wide};
use crate::case::Case;
use crate::memory;

/// A case that takes longer has hung.
pub const PATIENCE_SECONDS: u32 = 60;

/// Draws one case, and panics if our code gets it wrong.
type Kind = fn(&mut Case);

pub struct Target {
    pub name: &'static str,
    pub kinds: &'static [Kind],
    /// The most memory that a case may hold, with its data and its oracle.
    pub max_mib: usize,
    pub about: &'static str,
}

impl Target {
    pub fn run(&self, case: &mut Case) {
        case.pick(self.kinds)(case);
        assert!(!memory::was_refused(), "the case asks for more than {} MiB", self.max_mib);
    }
}

const fn row(
    name: &'static str,
    kinds: &'static [Kind],
    mib: usize,
    about: &'static str,
) -> Target {
    Target { name, kinds, max_mib: mib, about }
}

#[rustfmt::skip]
pub const TARGETS: &[Target] = &[
    row("bzip2", &[bzip2::damaged, bzip2::forged], 96, "damaged streams, and blocks built field by field, against libbz2"),
    row("bzip2-encode", &[bzip2::round_trip], 128, "round trips, also through libbz2"),
    row("bzip2-files", &[bzip2::between_files], 128, "both ways between files that may fail, against a stream"),
    row("archive", &[bzip2::archive::parts, bzip2::archive::any_bytes], 96, "seeks, splits and recovery, in sound and damaged files"),
    row("bpi", &[bzip2::archive::forged_index], 96, "damaged indexes, with their CRC repaired"),
    row("libbz2", &[libbz2::calls, libbz2::any_bytes], 128, "sequences of calls to the C interface, against libbz2"),
    row("deflate", &[deflate::damaged_gzip, deflate::damaged_zlib, deflate::damaged_raw], 48, "damage and odd codes in all three frames, against flate2"),
    row("deflate-encode", &[deflate::round_trip], 96, "round trips in all three frames, also through flate2"),
    row("bgzf", &[deflate::archive::bgzf], 96, "round trips; damage, on threads and in splits, against one thread"),
    row("gzip-archive", &[deflate::archive::parts], 192, "indexes, seeks and splits, in sound and damaged files"),
    row("gzip-bpi", &[deflate::archive::forged_index], 192, "damaged indexes and checkpoints, with their CRCs repaired"),
    row("zip", &[zip::damaged], 96, "round trips and damage, in every method"),
    row("lzw", &[lzw::z, lzw::gif, lzw::tiff, lzw::pdf], 48, "round trips and damage in .Z, GIF, TIFF and PDF, against weezl"),
    row("pack", &[pack::damaged], 48, "round trips and damage"),
    row("bp", &[bp::damaged, bp::forged], 96, "round trips in any pipeline; damage, also under right checks, which reaches the stages"),
    row("recognition", &[formats::any_file], 96, "any bytes under any file name, against the decoder of the format that they are taken for"),
    row("options", &[formats::options, bp::names], 96, "the spelling of formats, their options, sizes and pipelines"),
    row("lessons", &[lessons::typed], 256, "what a student types; the text, the SVG, and pasting the output back"),
    row("entropy", &[entropy::any_coder, entropy::ans, entropy::golomb, entropy::shannon_fano, wide::any_coder], 48, "the textbook's entropy coders, and the coders of wide symbols"),
    row("dictionary", &[dictionary::any_coder, dictionary::lzrw, dictionary::lzfg, dictionary::lzj], 48, "the textbook's dictionary coders: round trips, and damaged bits and tokens"),
    row("transform", &[transform::any_coder, transform::run_pairs], 48, "the same for move-to-front and the run lengths"),
    row("best", &[best::lfcm, best::lzp, best::filter], 48, "the same for the stages of the preset"),
    row("bwt", &[bwt::short_block, bwt::long_block], 160, "the forward BWT and the suffix array on up to 3 MB, against slow sorts"),
    row("inverse-bwt", &[bwt::any_column], 320, "any column, against a slow walk"),
];
