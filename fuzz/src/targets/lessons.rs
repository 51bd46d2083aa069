//! The lessons of `bitpress explain`. An input is a line with the coder, and then the text.

use std::sync::LazyLock;

use bitpress_explain::{Error, ErrorKind, Exercise, Lesson};

use crate::case::Case;
use crate::{damage, plain, record};

/// What means something to one of the parsers, with spaces between.
const NOTATION: &str = r#"0 1 a b , ; | : = . - _ / % ( ) [ ] { } < > ⟨ ⟩ ' " ` “ ” & $ ， → ½ … ..
    ␣ \ \x00 \xff \u{301} \u{fffe} \u{10ffff} é я 中 😀 EOF RUNA RUNB C(a) space ascii 0x 0b leaf node
    255 256 65536 4294967296 18446744073709551615 1/3 0.5 0,25 1e9 ]]> Bits: Tokens: decimal"#;

/// Each coder in the help, with its options as `key=example`.
static CODERS: LazyLock<Vec<Vec<String>>> = LazyLock::new(|| {
    let mut coders = Vec::<Vec<String>>::new();
    for line in bitpress_explain::help().lines().filter_map(|line| line.strip_prefix("  ")) {
        let words = line.split_whitespace().map(String::from);
        match line.starts_with(' ') {
            true => coders.last_mut().unwrap().extend(words),
            false => coders.push(words.take(1).collect()),
        }
    }
    coders
});

pub fn typed(case: &mut Case) {
    let (decodes, counts_bytes) = (case.bool(), case.one_in(5));
    let explain = |coder: &[u8], text: &[u8], decodes| {
        record::input(text, (String::from_utf8_lossy(coder), decodes, counts_bytes));
        Exercise::new(coder, text)?.decode(decodes).bytes(counts_bytes).explain()
    };
    let typed = case.coded(|case| {
        let (mut coder, mut text) = exercise(case);
        if decodes && let Ok(lesson) = explain(coder.as_bytes(), &text, false) {
            coder = lesson.fact("Settings").unwrap_or(&coder).to_owned();
            text = case.pick(&[outputs(&lesson), vec!["0"]].concat()).into();
        }
        let mut typed = [coder.as_bytes(), b"\n", &text].concat();
        for _ in 0..case.pick(&[0, 0, 0, 1, 1, 3]) {
            let at = case.usize(..=typed.len());
            typed.splice(at..typed.len().min(at + case.usize(..3)), notation(case).bytes());
        }
        if case.one_in(8) { damage::mangled(case, typed) } else { typed }
    });
    let mut parts = typed.splitn(2, |&byte| byte == b'\n');
    let (coder, text) = (parts.next().unwrap(), parts.next().unwrap_or_default());
    let lesson = explain(coder, text, decodes);
    check_display(&lesson);
    let (Ok(lesson), false) = (lesson, decodes) else { return };

    let settings = lesson.fact("Settings").map_or(coder, str::as_bytes);
    let Some(text) = plain_text(&lesson) else { return };
    for output in outputs(&lesson) {
        match explain(settings, output.as_bytes(), true) {
            Ok(back) => assert_eq!(plain_text(&back), Some(text), "{output} in\n{lesson}"),
            Err(error) => panic!("{output} cannot be pasted back: {error}\n{lesson}"),
        }
    }
}

fn plain_text(lesson: &Lesson) -> Option<&str> {
    lesson.fact("Text").or_else(|| lesson.fact("Numbers"))
}

/// The lines that `--decode` takes back.
fn outputs(lesson: &Lesson) -> Vec<&str> {
    let labels: &[&str] = if lesson.fact("Bytes").is_some() {
        &["Bytes", "Codes"]
    } else if lesson.fact("Numbers").is_some() {
        &["Bits", "Codewords", "Symbols"]
    } else {
        &["Bits", "Codewords", "Tokens", "Coded", "Places", "Last column", "Number", "Decimal"]
    };
    labels.iter().filter_map(|label| lesson.fact(label)).collect()
}

/// What was typed cannot steer a terminal, nor become markup in a picture.
fn check_display(lesson: &Result<Lesson, Error>) {
    record::verdict(lesson);
    let shown = lesson.as_ref().map_or_else(Error::to_string, Lesson::to_string);
    assert!(!shown.contains(|letter: char| letter.is_control() && letter != '\n'), "{shown:?}");
    match lesson.as_ref().map(Lesson::svg) {
        Ok(Ok(svg)) => {
            let document = roxmltree::Document::parse(&svg).expect("the SVG is not well-formed");
            for element in document.descendants().filter(|node| node.is_element()) {
                let name = element.tag_name().name();
                let is_ours = ["svg", "rect", "text", "line", "polyline", "polygon", "circle"];
                assert!(is_ours.contains(&name), "the SVG has an element {name}");
            }
        }
        Ok(Err(error)) => assert_eq!(error.kind(), ErrorKind::InvalidInput),
        Err(_) => {}
    }
}

fn notation(case: &mut Case) -> &'static str {
    case.pick(&Vec::from_iter(NOTATION.split_whitespace().chain([" ", "\t", "\u{feff}"])))
}

/// A coder with some of its options, and a text that mostly suits them.
fn exercise(case: &mut Case) -> (String, Vec<u8>) {
    let words = &CODERS[case.usize(..CODERS.len())];
    let mut symbols = vec!["a", "b", "n"];
    symbols.extend((0..case.size(4)).map(|_| notation(case)));
    let mut coder = words[0].clone();
    for (key, example) in words.iter().filter_map(|word| word.split_once('=')) {
        if case.one_in(3) || ["code", "phrases"].contains(&key) {
            coder += &format!(":{key}={}", value(case, key, example, &symbols));
        }
    }
    let len = 1 + case.size(if case.is_large() { 3000 } else { 30 });
    let case = &mut case.fork();
    let (symbols, gap) = match &*words[0] {
        _ if case.one_in(8) => return (coder, plain::up_to(case, len)),
        "gamma" | "delta" | "golomb" | "rice" => (vec!["1", "2", "7", "255", "1000"], " "),
        "zero-rle" => (vec!["0", "0", "1", "255"], ", "),
        "bit-rle" => (vec!["0", "1"], ""),
        name => (symbols, if name.starts_with("word") { " " } else { "" }),
    };
    (coder, Vec::from_iter((0..len).map(|_| case.pick(&symbols))).join(gap).into_bytes())
}

fn value(case: &mut Case, key: &str, example: &str, symbols: &[&str]) -> String {
    let mut table = |value: fn(&mut Case, usize) -> String| {
        let (is, gap) = case.pick(&[("=", ","), (" ", "; "), (": ", ", ")]);
        let entry = |(at, symbol)| format!("{symbol}{is}{}", value(case, at));
        Vec::from_iter(symbols.iter().enumerate().map(entry)).join(gap)
    };
    match key {
        "counts" => table(|case, _| {
            let (front, back) = case.pick(&[("", ""), ("", ""), ("0.", ""), ("1/", ""), ("", "%")]);
            format!("{front}{}{back}", 1 + case.size(99))
        }),
        "code" => table(|_, at| "1".repeat(at) + "0"),
        "alphabet" if case.bool() => case.pick(&["ascii", "a-z0-9", "a, b, …, z"]).to_owned(),
        "alphabet" | "words" | "phrases" | "given" => symbols.join(","),
        _ if example.contains('|') => case.pick(&Vec::from_iter(example.split('|'))).to_owned(),
        _ if case.one_in(8) => case.wild().to_string(),
        _ => case.size(20).to_string(),
    }
}
