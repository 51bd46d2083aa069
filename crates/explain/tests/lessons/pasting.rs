//! Whatever a lesson prints as a coder's output can be pasted back, and gives the text.

use bitpress_explain::{Exercise, Lesson};
use bitpress_samples::{Rng, letters};

use crate::{coder_names, fact};

/// The coders that take any text, and the lines with their output.
const OF_TEXT: &[(&str, &[&str])] = &[
    (
        "fixed shannon-fano huffman canonical-huffman canonical-huffman:bits=7",
        &["Codewords", "Bits"],
    ),
    ("adaptive-huffman ans", &["Bits"]),
    ("arithmetic arithmetic:model=adaptive", &["Bits", "Number", "Decimal"]),
    ("mtf", &["Places"]),
    ("rle", &["Coded"]),
    ("bwt bwt:form=cyclic", &["Last column"]),
    ("lz77 lz77:window=3:longest=2 lzr lzss lzss:shortest=1:parsing=lazy lzb", &["Tokens", "Bits"]),
    ("rle-pairs lzrw lzfg lzfg:window=3 lzj lzj:longest=3:bits=8", &["Tokens", "Bits"]),
    ("lz78 lz78:bits=2 lzw lzw:bits=9:first=100 lzc lzt lzt:bits=8 lzmw lzap", &["Tokens", "Bits"]),
    ("z gif-lzw tiff-lzw pdf-lzw pdf-lzw:early-change=0", &["Codes", "Bytes"]),
    ("deflate deflate:level=1 bzip2 cm pack", &["Bytes"]),
    (
        "lfcm lzp lzp:order=1:shortest=1 filter filter:kind=x86 filter:kind=arm64 filter:kind=auto",
        &["Bytes"],
    ),
];
/// Those with a test of their own below, and those that are no codes.
const OTHERS: &str = "prefix dictionary gamma delta golomb rice zero-rle bit-rle entropy suffix-array \
     word-huffman word-lz78 word-suffix-array";

/// Short texts of few symbols repeat, and these are the symbols that could pass for notation.
fn text(rng: &mut Rng) -> Vec<u8> {
    let pool = "0011ab ,;|:=.-_/%()[]{}<>'\"`‘’“”⟨⟩，→½…␣\\xuCEOF\t\n\u{a0}\u{feff}\u{301}éяё中😀";
    let pool = Vec::from_iter(pool.chars());
    let symbols = Vec::from_iter((0..rng.u8(1..9)).map(|_| match rng.u8(..14) {
        0 => vec![rng.u8(..)],
        1 => rng.char(..).to_string().into_bytes(),
        _ => rng.choice(&pool).unwrap().to_string().into_bytes(),
    }));
    (0..rng.u8(1..40).min(rng.u8(1..40)))
        .flat_map(|_| rng.choice(&symbols).unwrap().clone())
        .collect()
}

fn cases() -> impl Iterator<Item = Rng> {
    (0..64).map(Rng::with_seed)
}

fn explain(coder: &str, text: &[u8], decodes: bool, bytes: bool) -> Lesson {
    let lesson =
        Exercise::new(coder, text).and_then(|it| it.decode(decodes).bytes(bytes).explain());
    lesson.unwrap_or_else(|error| panic!("{coder} on {}: {error}", String::from_utf8_lossy(text)))
}

fn check(coder: &str, text: &[u8], input: &str, outputs: &[&str], bytes: bool) {
    let lesson = explain(coder, text, false, bytes);
    assert!(!lesson.to_string().contains(|letter: char| letter.is_control() && letter != '\n'));
    let settings = lesson.fact("Settings").unwrap_or(coder);
    for label in outputs {
        let output = fact(&lesson, label);
        for pasted in [output, &format!("{label}: {output}")] {
            let back = explain(settings, pasted.as_bytes(), true, bytes);
            assert_eq!(fact(&back, input), fact(&lesson, input), "{settings} on {pasted}");
        }
    }
    let again = explain(settings, fact(&lesson, input).as_bytes(), false, bytes);
    assert_eq!(again.to_string(), lesson.to_string(), "the settings and the text, typed again");
}

#[test]
fn no_coder_is_left_out() {
    let listed = OF_TEXT.iter().map(|row| row.0).chain([OTHERS]).flat_map(|row| row.split(' '));
    let listed = Vec::from_iter(listed);
    for name in coder_names() {
        assert!(listed.contains(&&*name), "{name}");
    }
}

#[test]
fn the_output_of_a_text() {
    for mut rng in cases() {
        let (text, bytes) = (text(&mut rng), rng.u8(..5) == 0);
        for (coders, outputs) in OF_TEXT {
            for coder in coders.split(' ').filter(|&coder| coder != "bwt" || !text.contains(&b'$'))
            {
                check(coder, &text, "Text", outputs, bytes);
            }
        }
    }
}

#[test]
fn the_output_of_words() {
    for mut rng in cases() {
        let text = text(&mut rng);
        for coder in ["word-huffman", "word-lz78"] {
            check(coder, &[b"a ", &text[..]].concat(), "Text", &["Bits"], false);
        }
    }
}

#[test]
fn the_output_over_a_small_alphabet() {
    for mut rng in cases() {
        let (text, first) = (letters(rng.usize(1..=12), b"01", rng.u64(..)), rng.u8(..12));
        for coder in ["fixed", "adaptive-huffman"] {
            check(&format!("{coder}:alphabet=0,1"), &text, "Text", &["Bits"], false);
        }
        for coder in
            ["lz77:window=1:longest=1", "lzss:window=2", "lz78", &format!("lzw:first={first}")]
        {
            check(&format!("{coder}:alphabet=01"), &text, "Text", &["Tokens", "Bits"], false);
        }
    }
}

#[test]
fn the_output_of_a_given_table() {
    for mut rng in cases() {
        let text = String::from_iter((0..rng.u8(1..=20)).map(|_| ['a', 'я', ','][rng.usize(..3)]));
        let text = text.as_bytes();
        check(r"prefix:code=a=.,я=-.,\x2c=--", text, "Text", &["Codewords", "Bits"], false);
        check("dictionary:phrases=a,я,',',aa,яa", text, "Text", &["Tokens", "Bits"], false);
        check(
            r"arithmetic:counts=a=1/3,я=0.5,\x2c=1/6",
            text,
            "Text",
            &["Bits", "Number", "Decimal"],
            false,
        );
    }
}

#[test]
fn the_output_of_numbers() {
    for mut rng in cases() {
        let numbers = Vec::from_iter(
            (0..rng.u8(1..30)).map(|_| if rng.bool() { rng.u8(..3) } else { rng.u8(..) }),
        );
        check("zero-rle", format!("{numbers:?}").as_bytes(), "Numbers", &["Symbols"], false);
        let positive = format!("{:?}", Vec::from_iter(numbers.iter().map(|&it| u64::from(it) + 1)));
        for coder in ["gamma", "delta", "golomb", "golomb:divisor=3", "rice", "rice:bits=1"] {
            check(coder, positive.as_bytes(), "Numbers", &["Codewords", "Bits"], false);
        }
        let bits =
            String::from_iter(numbers.iter().map(|number| if number % 2 == 0 { '0' } else { '1' }));
        check("bit-rle", bits.as_bytes(), "Text", &["Bits"], false);
    }
}
