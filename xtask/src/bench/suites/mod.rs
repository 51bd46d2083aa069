//! Who is measured against whom: one file for each format, and a line in [`ALL`].

mod bzip2;
mod gzip;
mod lzw;

/// Every suite.
#[rustfmt::skip]
pub const ALL: &[Suite] = &[
    bzip2::BEST,
    bzip2::EXTREME,
    gzip::DEFAULT,
    lzw::Z,
];

/// One format at one setting.
pub struct Suite {
    /// The value of `--format`. It also names the table's marks and the chart's file.
    pub name: &'static str,
    pub title: &'static str,
    /// Whether it runs when no format is chosen.
    pub by_default: bool,
    pub ours: Tool,
    /// The first installed one that works both ways is the reference: it checks what the others
    /// encode, and writes the file that all decode.
    pub rivals: &'static [Tool],
}

/// A command that reads standard input and writes standard output. In its arguments, `{threads}`
/// stands for a number; without that, it is measured on one core only.
pub struct Tool {
    /// Its name in flags and tables.
    pub name: &'static str,
    /// The names that it may have on `PATH`.
    pub programs: &'static [&'static str],
    pub encode: Option<&'static str>,
    pub decode: Option<&'static str>,
}
