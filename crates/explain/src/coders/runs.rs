//! The run-length codes: of bits, as pairs, of bytes, and of zeros.

use bitpress_entropy::elias::Elias;
use bitpress_stream::Error;
use bitpress_transform::bit_runs;
use bitpress_transform::internal::Expander;
use bitpress_transform::rle;
use bitpress_transform::run_pairs::{self, Run};
use bitpress_transform::zero_rle::{self, RUN_A, RUN_B};

use super::packing::Packing;
use crate::charset::Charset;
use crate::lesson::Lesson;
use crate::notation::{counted, escaped, list};
use crate::request::{MAX_TEXT_LEN, Request, check_len};
use crate::table::cells;
use crate::typed::lists::{read_bits, read_each, read_numbers};
use crate::typed::pairs;

pub fn of_bits(request: &mut Request, lesson: &mut Lesson) -> Result<(), Error> {
    let input = read_bits(request.typed)?;
    let plain =
        if request.decodes { bit_runs::decode(&input, MAX_TEXT_LEN)? } else { input.clone() };
    check_len(plain.bit_len() as usize)?;
    lesson.state(if request.decodes { "Bits" } else { "Text" }, &input);
    let (runs, mut rows) = (bit_runs::tokens(&plain), Vec::new());
    for run in &runs {
        rows.push(cells![u8::from(run.bit), run.bit_len, Elias::Gamma.encode(&[run.bit_len])?]);
    }
    let heading = "The first bit, then the length of each run in Elias gamma code";
    lesson.table(heading, &["bit", ">length", "gamma"], rows);
    if request.decodes {
        lesson.state("Text", &plain);
        return Ok(());
    }
    let coded = bit_runs::encode(&plain);
    lesson.state("Bits", &coded);
    lesson.state(
        "Size",
        format!("{} for a text of {}", counted(coded.bit_len(), "bit"), plain.bit_len()),
    );
    if runs.len() == 1 {
        lesson.state("Rule", "one run of n bits takes 2⌊log2 n⌋ + 2");
    }
    Ok(())
}

pub fn as_pairs(request: &mut Request, lesson: &mut Lesson) -> Result<(), Error> {
    let alphabet = request.alphabet()?.unwrap_or_default();
    let ((text, runs), bits) = Packing::find(
        request,
        |text| Ok((text.to_vec(), run_pairs::tokens(text))),
        |typed, charset| {
            let run = |(len, symbol): (u32, _)| {
                Ok(Run { len: len.into(), symbol: charset.byte(symbol)? })
            };
            let runs =
                pairs::read_runs(typed)?.into_iter().map(run).collect::<Result<Vec<_>, Error>>()?;
            Ok((run_pairs::from_tokens(&runs, MAX_TEXT_LEN)?, runs))
        },
        |text| run_pairs::encode(text, &alphabet),
        |bits, limit| run_pairs::decode(bits, &alphabet, limit),
    )?;
    let charset = &request.charset;
    let spell = |run: &Run| pairs::spell(run.len, charset.symbol(run.symbol));
    let (tokens, mut rows) = (list(runs.iter().map(spell), " "), Vec::new());
    for run in &runs {
        let own = vec![run.symbol; run.len as usize];
        rows.push(cells![charset.head(&own), spell(run), run_pairs::encode(&own, &alphabet)?]);
    }
    bits.open(charset, &text, &tokens, lesson);
    let heading = "Each run is its length, in Elias gamma code, and its symbol";
    lesson.table(heading, &["run", ">token", "bits"], rows);
    bits.close(charset, &text, &tokens, alphabet.symbols().len(), lesson);
    Ok(())
}

pub fn of_bytes(request: &mut Request, lesson: &mut Lesson) -> Result<(), Error> {
    const RULE: &str = "After four equal bytes comes the count of further ones";
    if request.decodes {
        let coded = request.symbols(request.typed)?;
        let text = rle::decode(&coded, MAX_TEXT_LEN)?;
        lesson.state("Coded", spell_coded(&request.charset, &coded));
        show_byte_runs(RULE, &coded, &request.charset, lesson);
        lesson.text(&request.charset, &text);
        if pairs::read_runs(request.typed).is_ok() {
            lesson.state("Note", "this is bzip2's code; for pairs such as 4W 1B, use rle-pairs");
        }
    } else {
        let text = request.text()?;
        let coded = rle::encode(&text);
        lesson.text(&request.charset, &text);
        show_byte_runs(RULE, &coded, &request.charset, lesson);
        lesson.state("Coded", spell_coded(&request.charset, &coded));
    }
    Ok(())
}

/// Each byte of `coded`, and whether the decoder takes it for a count.
fn with_roles(coded: &[u8]) -> impl Iterator<Item = (u8, bool)> {
    let mut expander = Expander::default();
    coded.iter().map(move |&byte| {
        let is_count = expander.lacks_count();
        expander.expand(&[byte], &mut [0; 256]);
        (byte, is_count)
    })
}

/// The output of `rle`, whose counts are numbers even if they could be printed.
pub fn spell_coded(charset: &Charset, coded: &[u8]) -> String {
    let spell =
        |(byte, is_count)| if is_count { escaped(byte) } else { charset.symbol(byte).to_string() };
    with_roles(coded).map(spell).collect()
}

/// Shows the runs that have a count in `coded`.
pub fn show_byte_runs(heading: &str, coded: &[u8], charset: &Charset, lesson: &mut Lesson) {
    let counts = with_roles(coded).enumerate().filter(|(_, (_, is_count))| *is_count);
    let rows = Vec::from_iter(counts.map(|(at, (count, _))| {
        let run = &coded[at - 4..=at];
        cells![charset.symbol(run[0]), 4 + usize::from(count), spell_coded(charset, run)]
    }));
    if rows.is_empty() {
        lesson.section(heading, "  There is no run of four, so nothing changes.\n");
    } else {
        lesson.table(heading, &["byte", ">run length", "coded"], rows);
    }
}

pub fn of_zeros(request: &mut Request, lesson: &mut Lesson) -> Result<(), Error> {
    let symbols = if request.decodes {
        read_each(request.typed, "", |scanner| {
            if scanner.accept("run") {
                scanner.accept_any(&['_', '-']);
            }
            let digit =
                [("a", RUN_A), ("b", RUN_B)].into_iter().find(|digit| scanner.accept(digit.0));
            digit.map_or_else(|| scanner.number(), |digit| Ok(digit.1))
        })?
    } else {
        let numbers = read_numbers(request.typed)?;
        check_len(numbers.len())?;
        zero_rle::encode(&numbers)
    };
    let values = zero_rle::decode(&symbols, MAX_TEXT_LEN)?;
    let mut facts = [("Numbers", list(&values, ", ")), ("Symbols", spell_zero_runs(&symbols))];
    facts.rotate_left(request.decodes.into());
    lesson.state(facts[0].0, &facts[0].1);
    let mut rows = Vec::new();
    for piece in symbols.chunk_by(|&a, &b| a.max(b) <= RUN_B) {
        let (values, sum) = (zero_rle::decode(piece, MAX_TEXT_LEN)?, digit_sum(piece));
        rows.push(match values[0] {
            0 => cells![counted(values.len(), "zero"), spell_zero_runs(piece), sum],
            value => cells![value, piece[0], ""],
        });
    }
    lesson.table(ZERO_RUN_RULE, &["numbers", "symbols", "length"], rows);
    lesson.state(facts[1].0, &facts[1].1);
    Ok(())
}

pub const ZERO_RUN_RULE: &str =
    "A run of zeros is its length in base 2, with RUNA = 1 and RUNB = 2; other numbers go up by 1";

/// What the digits of a run add up to, low digit first.
fn digit_sum(digits: &[u16]) -> String {
    list(
        digits.iter().zip(0..).map(|(digit, place)| format!("{}×{}", digit + 1, 1u64 << place)),
        " + ",
    )
}

pub fn zero_run_symbol(symbol: u16) -> String {
    match symbol {
        RUN_A => "RUNA".into(),
        RUN_B => "RUNB".into(),
        _ => symbol.to_string(),
    }
}

fn spell_zero_runs(symbols: &[u16]) -> String {
    list(symbols.iter().copied().map(zero_run_symbol), " ")
}
