use regex::Regex;

use super::*;

fn scan(name: &str, text: &str) -> Vec<Region> {
    NAMES[index_of(name).unwrap()].1(text)
}

#[track_caller]
fn check(name: &str, text: &str, expected: &[&str]) {
    let found = scan(name, text);
    let found: Vec<&str> = found.iter().map(|region| &text[region.range()]).collect();
    assert_eq!(found, expected, "{name} in {text:?}");
}

#[test]
fn every_kind_of_break_ends_a_line() {
    let text = "a\r\n\r\n b\r\t\nc\n";
    check("Line", text, &["a", "", " b", "\t", "c"]);
    check("BlankLine", text, &["", "\t"]);
    check("Linebreak", text, &["\r\n", "\r\n", "\r", "\n", "\n"]);
    check("Line", "", &[]);
    check("Line", "a\u{c}b\u{2028}c", &["a\u{c}b\u{2028}c"]);
}

#[test]
fn paragraphs_lie_between_blank_lines() {
    check("Paragraph", "\n a\r\nb\n \n\nc\n", &[" a\r\nb", "c"]);
}

#[test]
fn displayed_paragraphs_are_blocks_and_cells() {
    assert_eq!(
        lines::blocks("ab\n\nc\td\n"),
        [0..2, 4..5, 6..7].map(Region::from)
    );
}

#[test]
fn words_keep_inner_apostrophes_and_marks() {
    check(
        "Word",
        "don't 'tis dogs' l’été",
        &["don't", "tis", "dogs", "l’été"],
    );
    check("Word", "5'10 a''b x_1", &["5", "10", "a", "b", "x_1"]);
    check(
        "Word",
        "cafe\u{301} ❤\u{fe0f} हिन्दी",
        &["cafe\u{301}", "हिन्दी"],
    );
}

#[test]
fn letter_case_sorts_words() {
    let text = "Émile NASA iPod x2 42 日本 I";
    check("CapitalizedWord", text, &["Émile", "NASA", "I"]);
    check("UppercaseWord", text, &["NASA", "I"]);
    check("LowercaseWord", text, &["x2"]);
}

#[test]
fn numbers_take_signs_commas_and_decimals() {
    check("Number", "-3 x2 1,200.50.", &["-3", "1,200.50"]);
}

#[test]
fn brackets_nest_and_strays_are_dropped() {
    check("Parentheses", ") ((a) (b (c))", &["(a)", "(b (c))", "(c)"]);
    check("Brackets", "a[b[0]]", &["[b[0]]", "[0]"]);
    check("Braces", "{\n{}}}", &["{\n{}}", "{}"]);
}

#[test]
fn quotations_are_told_from_apostrophes() {
    let quoted = |text, expected: &[&str]| check("Quotation", text, expected);
    quoted(r#"say "a \" b" or """#, &[r#""a \" b""#, r#""""#]);
    quoted("it's 'Jo's hat' and the dogs' too", &["'Jo's hat'"]);
    quoted("“He said ‘don’t’.”", &["“He said ‘don’t’.”", "‘don’t’"]);
    quoted("„ja“ « oui » 「はい」", &["„ja“", "« oui »", "「はい」"]);
    quoted("a 5\" nail, \"two\nlines\"", &["\"two\nlines\""]);
    quoted("\"stray\n\n\"whole\"", &["\"whole\""]);
}

#[test]
fn scanners_agree_with_regexes_across_block_edges() {
    const WORD: &str = r"[\pL\d_][\pL\pM\d_]*(?:['’]\pL[\pL\pM\d_]*)*";
    let oracles = [
        ("Word", WORD),
        ("Letters", r"\pL[\pL\pM]*"),
        ("Digits", r"\d+"),
        ("Token", r"\S+"),
        ("Whitespace", r"\s+"),
        ("Spaces", r"[ \t]+"),
        ("Punctuation", r"[\pP[:punct:]]"),
        ("Linebreak", r"\r\n|\r|\n"),
    ]
    .map(|(name, regex)| (name, Regex::new(regex).unwrap()));
    let ascii = "aZ7_' \t\n\r\u{b}($\"";
    let mixed = format!("{ascii}é日🙂’٣²\u{301}\u{a0}—𐐀");
    let mut random = fastrand::Rng::with_seed(2);
    for round in 0..400 {
        let alphabet: Vec<char> = if round % 2 == 0 { ascii } else { &mixed }
            .chars()
            .collect();
        let mut text = String::new();
        for _ in 0..random.usize(..90) {
            let count = if random.u8(..20) == 0 { 64 } else { 1 };
            text.extend(std::iter::repeat_n(
                random.choice(&alphabet).unwrap(),
                count,
            ));
        }
        for (name, regex) in &oracles {
            let expected = regex.find_iter(&text).map(|found| found.range().into());
            let expected: Vec<Region> = expected.collect();
            assert_eq!(scan(name, &text), expected, "{name} in {text:?}");
        }
        for (name, scan, _) in NAMES {
            assert!(scan(&text).is_sorted_by(|a, b| a < b), "{name} in {text:?}");
        }
    }
}
