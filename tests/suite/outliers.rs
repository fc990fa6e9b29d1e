//! `lazuli outliers`.

use serde_json::Value;

use crate::support::{Folder, lazuli};

/// Twelve lines of prices, with `odd` as the eighth.
fn prices(odd: &str) -> String {
    let line = |index| match index {
        7 => format!("{odd}\n"),
        _ => format!("tea ${} each\n", 20 + index * 3),
    };
    (0..12).map(line).collect()
}

fn outliers(pattern: &str, format: &str, text: &str) -> Vec<Value> {
    let command = lazuli(["outliers", pattern, "--as", format, "--json"]);
    command.stdin(text).objects()
}

/// The text and the first reason of the only outlier.
fn alone(pattern: &str, format: &str, text: &str) -> [String; 2] {
    let found = outliers(pattern, format, text);
    assert_eq!(found.len(), 1, "{found:?}");
    [&found[0]["text"], &found[0]["reasons"][0]].map(|each| each.as_str().unwrap().to_owned())
}

#[test]
fn the_odd_match_is_printed_with_its_place_and_reason() {
    let folder = Folder::with(&[("prices", &prices("tea 41 each"))]);
    let command = lazuli(["outliers", "Number", "prices"]).in_folder(&folder);
    assert_eq!(
        command.output(),
        "prices:8:5:41\tthe only one not just after \"$\"\n"
    );
}

#[test]
fn alike_few_or_evenly_split_matches_have_no_outlier() {
    let halves = "tea $20\n30 cups\n".repeat(6);
    for text in [&prices("tea $41 each"), &halves, "$1 $2 three 3", "1", ""] {
        let outcome = lazuli(["outliers", "Number"]).stdin(text).run();
        assert_eq!(
            (outcome.status, &*outcome.stdout, &*outcome.stderr),
            (1, "", ""),
            "{text}"
        );
    }
}

#[test]
fn outliers_that_share_a_fault_are_counted_together() {
    let text = prices("tea $41 each").repeat(8) + "tea 41 each\ntea 42 each\n";
    let found = outliers("Number", "text", &text);
    let reasons: Vec<_> = found.iter().map(|each| &each["reasons"][0]).collect();
    assert_eq!(reasons, ["one of 2 not just after \"$\""; 2]);
}

#[test]
fn shape_and_length_are_reasons() {
    let text = prices("tea $41.000000001 each");
    let found = outliers("Number", "text", &text);
    let reasons = found[0]["reasons"].as_array().unwrap();
    for reason in [
        "the only one far longer than most",
        "the only one containing \".\"",
    ] {
        assert!(reasons.contains(&reason.into()), "{reasons:?}");
    }
}

#[test]
fn names_are_reasons() {
    let code = "a = f(1)\n".repeat(9) + "'''\na = f(2)\n'''\n";
    let found = outliers("Digits", "python", &code);
    assert_eq!((found.len(), &found[0]["text"]), (1, &"2".into()));
    let reasons = found[0]["reasons"].to_string();
    assert!(
        reasons.contains("the only one not equal to Argument"),
        "{reasons}"
    );
}

#[test]
fn a_page_is_judged_by_what_it_displays() {
    let page = "<p>tea <i>&#36;</i>20<p>tea $21".repeat(5) + "<p>tea &euro;22";
    assert_eq!(
        alone("Number", "html", &page),
        ["22", "the only one not just after \"$\""]
    );
}

#[test]
fn what_a_page_does_not_display_is_judged_by_its_source() {
    let page = "<a href='/tea'>x</a>\n".repeat(9) + "<a href='mailto:somebody@example.org'>x</a>";
    assert_eq!(
        alone("Attribute.value", "html", &page)[0],
        "mailto:somebody@example.org"
    );
}

#[test]
fn all_ranks_every_match_with_offsets_in_characters() {
    let text = prices("thé 41 each").replace('\n', "\r\n");
    let ranking = lazuli(["outliers", "Number", "--all", "--json"])
        .stdin(&*text)
        .objects();
    assert_eq!(ranking.len(), 12);
    assert_eq!(
        (&ranking[0]["start"], &ranking[0]["line"]),
        (&102.into(), &8.into())
    );
    let oddness = ranking.iter().map(|each| each["oddness"].as_f64().unwrap());
    assert!(oddness.is_sorted_by(|a, b| a >= b));
    assert_eq!(ranking[11]["reasons"], Value::Array(Vec::new()));
}

#[test]
fn each_file_has_its_own_typical_match() {
    let euros = prices("tea $41 each")
        .replace('$', "€")
        .replace("€41", "$41");
    let folder = Folder::with(&[("a", &prices("tea €41 each")), ("b", &euros)]);
    let output = lazuli(["outliers", "Number", "a", "b"])
        .in_folder(&folder)
        .output();
    let expected = "a:8:6:41\tthe only one not just after \"$\"\n\
                    b:8:6:41\tthe only one not just after \"€\"\n";
    assert_eq!(output, expected);
}

#[test]
fn a_reason_quotes_control_characters() {
    let text = prices("tea 41 each").replace('$', "\u{1b}");
    assert_eq!(
        alone("Number", "text", &text)[1],
        r#"the only one not just after "\u{1b}""#
    );
}

#[test]
fn empty_nested_and_very_long_matches_are_ranked() {
    let text = format!(
        "{}{}{}",
        "(é".repeat(300),
        "語".repeat(300),
        ")".repeat(300)
    );
    for pattern in ["Parentheses", "start of Parentheses", "end of Parentheses"] {
        let ranking = lazuli(["outliers", pattern, "--all"])
            .stdin(&*text)
            .output();
        assert_eq!(ranking.lines().count(), 300, "{pattern}");
    }
}
