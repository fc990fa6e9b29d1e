use super::*;
use crate::cancel::Cancel;

fn outline(found: &Found) -> String {
    let parts = found
        .parts
        .iter()
        .map(|part| format!(" {}={}", part.name, outline(part)));
    match parts.collect::<String>() {
        parts if parts.is_empty() => found.text.to_owned(),
        parts => format!("[{}]", parts.trim()),
    }
}

fn scan(pieces: &str, text: &str, read: fn(&Found) -> Option<String>) -> Vec<(String, String)> {
    let grammar = Grammar::read(&[], &[Source::file("test.pieces", pieces)]).unwrap();
    let found = grammar.scan(grammar.piece("it").unwrap(), text, &Cancel::default(), read);
    found
        .unwrap()
        .into_iter()
        .map(|(region, value)| (text[region.range()].to_owned(), value))
        .collect()
}

fn matches(pieces: &str, text: &str) -> Vec<String> {
    scan(pieces, text, |_| Some(String::new()))
        .into_iter()
        .map(|each| each.0)
        .collect()
}

fn groups(pieces: &str, text: &str) -> String {
    scan(pieces, text, |found| Some(outline(found))).remove(0).1
}

fn refusal(pieces: &str) -> String {
    let error = Grammar::read(&[], &[Source::file("test.pieces", pieces)])
        .err()
        .unwrap();
    format!("{:?} {}", error.line_and_column(), error.summary())
}

#[test]
fn the_longest_match_wins_whatever_the_case_or_spacing() {
    let pieces = r#"it = "new|new year|new year's eve""#;
    assert_eq!(
        matches(pieces, "New  Year’s EVE, newer, new yearly"),
        ["New  Year’s EVE", "new"]
    );
}

#[test]
fn a_piece_used_twice_keeps_its_groups() {
    let pieces =
        "it = from:time \"to\" to:time\ntime = hour:1..12 (\"am\" {half=0} | \"pm\" {half=12})";
    assert_eq!(
        groups(pieces, "9am to 5 PM"),
        "[from=[hour=9 half=0] to=[hour=5 half=12]]"
    );
    let pieces = "pair = /(?<byte>[0-9a-f]{2})/\nit = /{pair}:{pair}/";
    assert_eq!(groups(pieces, "at 0a:ff."), "[byte=0a byte=ff]");
}

#[test]
fn ranges_check_value_and_width() {
    assert_eq!(matches("it = 1..31", "0 7 07 007 31 32"), ["7", "07", "31"]);
    assert_eq!(matches("it = 00..59", "5 05 60"), ["05"]);
}

#[test]
fn a_match_never_splits_letters_from_digits() {
    assert_eq!(matches("it = digits", "a1 2b 3 (4) 共5个"), ["3", "4", "5"]);
}

#[test]
fn spacing_and_context_can_be_tested() {
    assert_eq!(matches(r#"it = digits ~ "k""#, "1k 2 k"), ["1k"]);
    assert_eq!(matches(r#"it = digits _ "k""#, "1k 2 k"), ["2 k"]);
    assert_eq!(
        matches(r#"it = <&"on the" digits !"%""#, "1 on the 2 on the 3%"),
        ["2"]
    );
    assert_eq!(
        matches(r#"it = <!("-" ~) digits &"m""#, "-1 m - 2 m"),
        ["2"]
    );
    assert_eq!(matches(r#"it = &uppercase "in""#, "in In IN"), ["IN"]);
}

#[test]
fn skip_hides_and_match_narrows() {
    let pieces = r##"it = "#" digits {skip} | "no" match:digits "of" | "of""##;
    assert_eq!(matches(pieces, "#1 no 2 of"), ["2", "of"]);
}

#[test]
fn a_refused_match_gives_way_to_the_next() {
    let pieces = "it = digits digits {bad} | digits digits {good} | digits";
    let found = scan(pieces, "1 2", |found| {
        (!found.has("bad")).then(|| found.parts[0].name.to_owned())
    });
    assert_eq!(found, [("1 2".to_owned(), "good".to_owned())]);
}

#[test]
fn a_match_crosses_only_the_line_breaks_of_wrapped_prose() {
    let pieces = r#"it = digits "may""#;
    for ending in ["\n", "\r\n", "\r"] {
        let prose = format!("The committee agreed that it would meet again on 5{ending}May.");
        assert_eq!(matches(pieces, &prose).len(), 1);
        assert!(matches(pieces, &prose.replace(ending, &ending.repeat(2))).is_empty());
    }
    assert!(matches(pieces, "Seats: 5\nMay\n5\tMay").is_empty());
    let log = "May  4 10:00:01 host job: gave up after try number 3\nMay  4 10:00:02 host";
    assert!(matches(pieces, log).is_empty());
}

#[test]
fn a_later_file_adds_to_a_piece() {
    assert_eq!(
        matches("it = pet+\npet = \"cat\"\npet |= \"dog\"", "cat dog cow"),
        ["cat dog"]
    );
}

#[test]
fn a_repetition_is_bounded() {
    assert_eq!(matches("it = (word?)*", &"a ".repeat(130)).len(), 3);
}

#[test]
fn errors_name_their_place() {
    assert_eq!(
        refusal("a = b\nb = a"),
        "(1, 1) a piece uses itself: a → b → a; repeat with * or +"
    );
    assert!(refusal("month = \"may\"\nit = monht").starts_with("(2, 6) no piece is named monht; "));
    assert_eq!(
        refusal("it = (\"a\"\nb = \"b\""),
        "(1, 6) this ( is never closed"
    );
    assert_eq!(refusal("it = /a(/"), "(1, 6) bad regex: unclosed group");
    assert!(refusal(&format!("it = {}", "(".repeat(9999))).contains("nest more than"));
    let chain = (0..9999).map(|index| format!("p{index} = p{}\n", index + 1));
    assert!(refusal(&(chain.collect::<String>() + "p9999 = word")).contains("nest more than"));
}
