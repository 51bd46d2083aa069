//! What students type: each spelling gives the right result, or a refusal that says why.

use bitpress_explain::Exercise;
use bitpress_pipeline::{Pipeline, stages};

use crate::{decoded, encoded, explain, fact};

#[track_caller]
fn refuses(coder: &str, text: &str, decodes: bool, cause: &str) {
    let message = explain(coder, text, decodes).expect_err(coder).to_string();
    assert!(message.contains(cause), "{coder} on {text}: {message}");
}

#[test]
fn alphabets() {
    let abcd = [
        "abcd",
        "a,b,c,d",
        "a, b, c, d",
        "a b c d",
        "a;b;c;d",
        "a|b|c|d",
        "{a,b,c,d}",
        "[abcd]",
        "['a', 'b', 'c', 'd']",
        "“abcd”",
        "a-d",
        "a–d",
        "[a-d]",
        "a..d",
        "a...d",
        "a…d",
        "a-b,c-d",
        "a-bc-d",
        "{a, …, d}",
        "a,b,...,d",
        "a,b,c,d,",
        "a\r\nb\r\nc\r\nd\r",
        "\u{feff}a, b, c, d",
    ];
    let others = [
        ("a-c0-2", "abc012"),
        ("+-*", r"+\x2d*"),
        ("a-", r"a\x2d"),
        (r"a\x2dc", r"a\x2dc"),
        ("ab,", r"ab\x2c"),
        ("',',a", r"\x2ca"),
        ("a, ,b", "a␣b"),
        ("a-c ", "abc␣"),
        ("()", r"\x28\x29"),
        ("а-г", "абвг"),
    ];
    for (typed, symbols) in abcd.map(|typed| (typed, "abcd")).into_iter().chain(others) {
        let lesson = decoded(&format!("mtf:alphabet={typed}"), "0");
        assert_eq!(fact(&lesson, "Settings"), format!("mtf:alphabet={symbols}"), "{typed}");
    }
    for (typed, cause) in [
        ("z-a", "no rising range"),
        ("A-z", "for the range write A..z"),
        ("1-26", "not two numbers"),
        ("ab,cd", r"write \x2c"),
        ("a,b,…", "the last symbol is missing"),
        ("aя,я", "each symbol is one character"),
        ("яaя", "lists 'я' twice"),
    ] {
        refuses(&format!("mtf:alphabet={typed}"), "a", false, cause);
    }
    refuses("lzw:alphabet=ab,first=1", "a", false, "a colon goes before each option");
}

#[test]
fn probabilities() {
    for table in [
        "a=12,b=5,c=3",
        "a=0.6,b=0.25,c=15%",
        "a=.6, b=.25, c=.15",
        "a=3/5;b=1/4;c=3/20",
        "a = 60 %, b = ¼, c = 1.5e-1",
        "a=0,6;b=0,25;c=0,15",
        "a=0,6,b=0,25,c=0,15",
        "a:60,b:25,c:15",
        "{'a': 0.6, 'b': 0.25, 'c': 0.15}",
        "[(a, 12), (b, 5), (c, 3)]",
        "P(a)=0.6 P(b)=0.25 P(c)=0.15",
        "a 60, b 25, c 15",
        "\u{feff}a\t0.6\r\nb\t0.25\r\nc\t0.15\r",
        "\"a\",12\n\"b\",5\n\"c\",3",
        r#"{"a": "0.6", "b": "25%", "c": "0.15"}"#,
        "a→12, b -> 5, c=>3",
    ] {
        let lesson = encoded(&format!("huffman:probabilities={table}"), "abcaa");
        assert_eq!(fact(&lesson, "Size"), "7 bits", "{table}");
        assert_eq!(fact(&lesson, "Average"), "1.400 bits a symbol", "{table}");
    }
    for (table, counts) in [
        ("0=5,1=2", "0=5,1=2"),
        ("a=1, =2,==3,%=4", "a=1,␣=2,==3,%=4"),
        ("space=1/3,a=1/2", "␣=2/6,a=3/6"),
        ("a=0.3333333333333333,b=0.6666666666666666", "a=0.3333333,b=0.6666667"),
    ] {
        assert_eq!(fact(&encoded(&format!("huffman:counts={table}"), ""), "Counts"), counts);
    }
    for (table, cause) in [
        ("a=60,b=25,c=15%", "'a' has a count, but others have probabilities"),
        ("a=1,250,b=3", "expected 1250 or 1.250"),
        ("5,2,1,1", "expected one character, = and its value"),
        ("a1=0.5,a2=0.5", "expected one character, = and its value"),
        ("e\u{301}=1", "its accent apart"),
        ("a=1/0", "a count or a probability"),
        ("a=-1", "a count or a probability"),
        ("a=1,a=2", "counts lists 'a' twice"),
        ("a=10000001", "a count is a number from 1 to"),
    ] {
        refuses(&format!("huffman:counts={table}"), "a", false, cause);
    }
}

#[test]
fn a_table_needs_no_text_and_is_not_silently_taken_for_one() {
    for coder in ["entropy", "shannon-fano", "huffman", "canonical-huffman", "arithmetic"] {
        let lesson = encoded(&format!("{coder}:counts=a=1/2,b=1/4,c=1/4"), "");
        assert_eq!(fact(&lesson, "Entropy"), "1.500 bits a symbol");
        assert!(fact(&encoded(coder, "a=0.5,b=0.5"), "Note").contains("taken as a text"));
    }
    assert!(encoded("prefix:code=a=0,b=10", "").to_string().contains("Kraft sum is 0.75"));
    refuses("huffman:counts=a=1", "", true, "the text is empty");
}

#[test]
fn a_list_of_nothing_but_gaps_is_refused() {
    for text in [" ", ",", "[]"] {
        for coder in ["gamma", "delta", "golomb", "rice", "zero-rle", "bit-rle"] {
            refuses(coder, text, false, "but found the end");
        }
        for coder in ["gamma", "zero-rle", "bit-rle", "mtf:alphabet=ab", "fixed", "bzip2", "z"] {
            refuses(coder, text, true, "but found the end");
        }
    }
}

#[test]
fn tokens() {
    let cases: &[(&str, &str, &[&str])] = &[
        (
            "lz77",
            "aaac",
            &[
                "<0,0,a> <1,2,c>",
                "⟨0, 0, C(a)⟩⟨1, 2, C(c)⟩",
                "[(0, 0, 'a'), (1, 2, 'c')]",
                "((0,0,a),(1,2,c))",
                "(0;0;“a”);(1;2;“c”).",
                "0,0,a 1,2,c",
                "0 0 a\r\n1 2 c\r",
                "(-,0,a) | (1,2,c)",
                "\"(0,0,a) (1,2,c)\"",
                "\u{feff}(0,0,a)\u{a0}(1,2,c)",
            ],
        ),
        (
            "lz77",
            "aaa",
            &["(0,0,a) (1,2,EOF)", "(0,0,a) (1,2,)", "[(0,0,'a'), (1,2,'')]", "(0,0,a) (1,2)"],
        ),
        ("lz77", "␣,)", &["(0,0, ) (0,0,,) (0,0,))", "(0,0,' ') (0,0,',') (0,0,')')"]),
        (
            "lzss",
            "ababa",
            &[
                "ab(2,3)",
                "a, b, <2,3>",
                "a | b | (2, 3)",
                "a|b|(2,3)",
                "['a', 'b', (2, 3)]",
                "[a, b, [2,3]]",
                "(0,a) (0,b) (1,2,3)",
                "“a b (2,3)”",
            ],
        ),
        ("lzss", "ab;c,", &["a b ; c ,"]),
        (
            "lz78",
            "aaab",
            &[
                "0a|1a|0b",
                "0a1a0b",
                "0a, 1a, 0b.",
                "<0,a><1,a><0,b>",
                "[(0, 'a'), (1, 'a'), (0, 'b')]",
                "0,a; 1,a; 0,b",
                "0 a 1 a 0 b",
                "(0a)(1a)(0b)",
            ],
        ),
        ("lz78", "aba", &["0a 0b 1", "(0,a) (0,b) (1,)", "(0,a) (0,b) (1,EOF)"]),
        (
            "lzw",
            "BABA",
            &[
                "[66, 65, 256]",
                "<66><65><256>",
                "66;65;256.",
                "0x42 0x41 0x100",
                "B A 256",
                "['B', 'A', 256]",
                "BA<256>",
            ],
        ),
        (
            "rle-pairs",
            "WWWWBWWW",
            &["4W1B3W", "(4,W), (1,B), (3,W)", "W4 B1 W3", "[('W', 4), ('B', 1), ('W', 3)]"],
        ),
        ("mtf:alphabet=ab", "bb", &["(1, 0)", "1|0"]),
        ("fixed:alphabet=ab", "bab", &["[1, 0, 1]", "0b101", "'1 0 1'", "-.-", "− · −"]),
        ("prefix:code=W .--, A .-., T -", "WATT", &[".-- .-. - -", "011/010/1/1"]),
        (
            "z",
            "abab",
            &[
                "1F9D9061C40404",
                "0x1f, 0x9d, 0x90, 0x61, 0xc4, 0x4, 0x4",
                r"\x1f\x9d\x90\x61\xc4\x04\x04",
                "1f:9d:90:61:c4:04:04",
                "[97, 98, 257]",
            ],
        ),
        (
            "arithmetic:counts=a=2,b=1,c=1:length=3",
            "bac",
            &["0.10011", "0.6", "0,6", "19/32", ".10011₂", "0.59375."],
        ),
        ("arithmetic:counts=a=2,b=1,c=1:length=3", "aab", &["0.001", "0.125"]),
        ("arithmetic:counts=a=2,b=1,c=1:length=3", "aaa", &["0.1 in decimal"]),
    ];
    for (coder, text, spellings) in cases {
        for typed in *spellings {
            assert_eq!(fact(&decoded(coder, typed), "Text"), *text, "{coder} on {typed}");
        }
    }
    assert_eq!(fact(&decoded("zero-rle", "[8, RUN_A, B, 2]"), "Numbers"), "7, 0, 0, 0, 0, 0, 1");
    for (coder, typed, cause) in [
        ("lz77", "(0,0,a) (1,2, )", "␣ for a space, or EOF"),
        ("lz77", "(0,0,) (1,2,c)", "expected a symbol"),
        ("lz77", "(0,0,ab)", "expected ')'"),
        ("lz77", "[(0,0,a), (1,x,c)]", "expected a number, but found 'x"),
        ("lz78", "0a 01", "with a digit, write (0,1)"),
        ("lzw", "66 -1", "expected a number"),
        ("lzw", "66 65 EOF", "expected a number, but found 'EOF'"),
        ("lzw", "66.5", "expected a number"),
        ("bzip2", "[66, 90, 104]", "pairs of hexadecimal digits"),
        ("arithmetic:counts=a=0.5,b=0.5", "0.25", "needs the option length"),
        ("arithmetic:counts=a=1,b=1", "3/2", "a number below 1"),
    ] {
        refuses(coder, typed, true, cause);
    }
}

#[test]
fn a_textbooks_interval_keeps_its_digits_and_its_low_end_decodes() {
    let lesson = encoded("arithmetic", "BILL GATES");
    assert!(lesson.to_string().contains("[0.25721677520, 0.25721677560)"), "{lesson}");
    assert_eq!(fact(&lesson, "Decimal"), "0.2572167752");
    let coder = format!("arithmetic:counts={}", fact(&lesson, "Counts"));
    assert_eq!(fact(&decoded(&coder, "0.2572167752"), "Text"), "BILL␣GATES");
    assert_ne!(fact(&decoded(&coder, "0.2572167751"), "Text"), "BILL␣GATES");
}

#[test]
fn a_character_is_one_symbol_unless_bytes_are_asked_for() {
    assert_eq!(fact(&encoded("huffman", "абракадабра"), "Size"), "23 bits");
    assert_eq!(fact(&encoded("bwt", "банан"), "Last column"), "ннб$аа");
    assert_eq!(fact(&encoded("lzw", "абаб"), "Tokens"), "0 1 2");
    assert_eq!(fact(&encoded("lz78", "中😀中😀"), "Tokens"), "0中 0😀 1😀");
    assert_eq!(fact(&encoded("mtf", "\u{feff}e\u{301}"), "Alphabet"), r"e\u{301}");
    assert!(fact(&encoded("mtf", "e\u{301}"), "Note").starts_with("an accent"));
    assert!(fact(&encoded("mtf", b"caf\xe9"), "Note").ends_with("only in UTF-8"));
    let bytes = Exercise::new("lzw", "аб").unwrap().bytes(true).explain().unwrap();
    assert_eq!(fact(&bytes, "Tokens"), "208 176 208 177");
    assert_eq!(fact(&decoded("z", "208 176"), "Text"), "а");
    refuses("mtf:alphabet=аб", "абв", false, "'в' is not in the alphabet (at character 2)");
    refuses("huffman", &String::from_iter(('一'..).take(129)), false, "--bytes has no such limit");
}

#[test]
fn long_names_work_and_a_hint_is_never_another_coder() {
    for (typed, name) in [
        ("elias-gamma", "gamma"),
        ("Move to Front", "mtf"),
        ("Burrows–Wheeler Transform", "bwt"),
        ("Lempel-Ziv-Welch", "lzw"),
        ("Huffman coding", "huffman"),
        ("run_length_encoding", "rle"),
        ("LZRW1", "lzrw"),
        ("LZH", "deflate"),
    ] {
        assert_eq!(Exercise::new(typed, "a").unwrap().coder_name(), name);
    }
    for typed in
        "lz4 lzo lzx lzma lzjb lzs xz zip gzip zstd fse ppm range elias-omega lempel-ziv".split(' ')
    {
        refuses(typed, "a", false, "is not a coder; choose from");
    }
    refuses("burrows-weeler", "a", false, "did you mean 'bwt'?");
}

#[test]
fn lessons_and_pipelines_take_each_others_spellings() {
    for stage in stages() {
        assert!(Exercise::new(stage.name_with_defaults(), "1").is_ok(), "{}", stage.name());
    }
    assert_eq!(
        fact(&encoded("fixed:alphabet=a-e", "a"), "Settings"),
        "fixed:alphabet=abcde:bits=3"
    );
    for (typed, used, stored) in [
        (
            "lzss:length=9:parse=greedy",
            "lzss:window=4096:shortest=3:longest=9:parsing=greedy",
            "lzss:window=4k:length=9:parse=greedy",
        ),
        ("lz77:Length=4:window=6", "lz77:window=6:longest=4", "lz77:window=6:length=4"),
        ("lzw:max-bits=12", "lzw:full=reset:first=0:bits=12:width=growing", "lzw:bits=12"),
    ] {
        assert_eq!(fact(&encoded(typed, "abc"), "Settings"), used);
        assert_eq!(used.parse::<Pipeline>().unwrap().to_string(), stored);
    }
}

#[test]
fn no_lesson_takes_more_than_the_longest_text_or_its_bytes() {
    for coder in ["gamma", "delta", "golomb", "rice", "bit-rle", "zero-rle"] {
        refuses(coder, &"1 ".repeat(10_001), false, "the text has 10001 symbols");
    }
    // Four empty blocks with the fixed codes, over and over, and then a last one.
    let blocks = "02 08 20 80 00 ".repeat(6000) + "03 00";
    refuses("deflate", &blocks, true, "there are 30002 bytes; the most is 30000");
}
