use std::collections::HashSet;

use super::*;

fn texts(scan: fn(&str) -> Vec<Region>, text: &str) -> Vec<&str> {
    (scan(text).iter().map(|region| &text[region.range()])).collect()
}

/// A `|` stands for the space between two sentences, and a `¶` for a line break between them.
#[track_caller]
fn check(marked: &str) {
    let text = marked.replace('|', " ").replace('¶', "\n");
    let expected: Vec<_> = marked.split(['|', '¶']).collect();
    assert_eq!(texts(sentences, &text), expected);
}

#[test]
fn stops_end_sentences_and_abbreviations_do_not() {
    check("Dr. J. A. Okafor joined Acme Inc. in Jan. 2020.|She said no.|See Fig. 3, e.g. Oslo.");
    check("He has a Ph.D.|It took 40 ms.|Open main.c.|Tests pass.|we left early.|did you?");
    check("\"Why?\" Ann asked.|\"Go!\"|Nobody moved (it was late. Very late) at all.");
    check("It is blue.[1][2]|It is rare.[citation needed]|Use a[0] here.|Nice! :)|Bye");
    assert_eq!(
        texts(sentences, "晴れ。「雨？」雪"),
        ["晴れ。", "「雨？」", "雪"]
    );
}

#[test]
fn wrapped_lines_join_and_headings_and_items_do_not() {
    check("We met Mr.\nLee and then\r\nAnn in\n1999.|It was\n- I think - May.");
    check("Results¶The second trial ran for a week, and found nothing at all.");
    check("Bring:¶- a map of\n  the hills¶- water");
    check("Steps:¶1. Set it to 2.|Then wait¶2. stop");
    assert_eq!(
        texts(sentences, "Title\n=====\nno stop\n\nnext"),
        ["Title", "no stop", "next"]
    );
    let comment = "/**\n * Adds one\n * item.\n * Is quick.\n */";
    assert_eq!(
        texts(sentences, comment),
        ["Adds one\n * item.", "Is quick."]
    );
}

#[test]
fn displayed_blocks_and_cells_end_sentences() {
    let found = texts(displayed_sentences, "Ask Dr.\nname\tprice. Two");
    assert_eq!(found, ["Ask Dr.", "name", "price.", "Two"]);
}

#[test]
fn abbreviations_keep_their_stops() {
    let text = "Mr. J. Li (e.g., No. 5) left the U.S. at 5p.m. on the 1st. So did I. He said no.";
    let expected = ["Mr.", "J.", "e.g.", "No.", "U.S.", "p.m."];
    assert_eq!(texts(abbreviations, text), expected);
}

#[test]
fn any_text_gives_ordered_sentences_that_hold_every_letter() {
    let pieces: Vec<_> = "a|É|Mr|1|.|.|?|(|)|[|]|\"|•|。|-|>|/*| | | |\n|\r|\t"
        .split('|')
        .collect();
    let mut random = fastrand::Rng::with_seed(4);
    let letters = |text: &str| text.matches(char::is_alphanumeric).count();
    for _ in 0..5000 {
        let text: String = (0..24)
            .map(|_| pieces[random.usize(..pieces.len())])
            .collect();
        assert!(sentences(&text).is_sorted_by(|a, b| a.end <= b.start));
        assert_eq!(letters(&texts(sentences, &text).concat()), letters(&text));
        assert!(texts(abbreviations, &text).iter().all(|a| a.ends_with('.')));
    }
}

#[derive(serde::Deserialize)]
struct Case {
    text: String,
    sentences: Vec<String>,
}

fn cases(file: &str) -> Option<Vec<Case>> {
    let path = format!(
        "{}/../shared/data/sentences/{file}",
        env!("CARGO_MANIFEST_DIR")
    );
    let lines =
        std::fs::read_to_string(&path).inspect_err(|_| eprintln!("skipped: {path} is absent"));
    Some(
        (lines
            .ok()?
            .lines()
            .map(|line| serde_json::from_str(line).unwrap()))
        .collect(),
    )
}

#[test]
fn passes_the_golden_rules() {
    for case in cases("golden-rules-en.jsonl").unwrap_or_default() {
        assert_eq!(texts(sentences, &case.text), case.sentences);
    }
}

/// `text` with some spaces turned to line breaks, so that offsets stay.
fn wrapped(text: &str, width: usize) -> String {
    let (mut wrapped, mut column) = (String::new(), 0);
    for word in text.split_inclusive(' ') {
        if column > 0 && column + word.len() > width {
            wrapped.pop();
            wrapped.push('\n');
            column = 0;
        }
        wrapped += word;
        column += word.len();
    }
    wrapped
}

#[test]
fn finds_the_boundaries_of_the_web_treebank() {
    let Some(cases) = cases("ewt-dev.jsonl") else {
        return;
    };
    for width in [usize::MAX, 72, 40] {
        let (mut right, mut found, mut wanted) = (0.0, 0.0, 0.0);
        for case in &cases {
            let ends = case.sentences.iter().scan(0, |end, sentence| {
                *end += case.text[*end..].find(sentence).unwrap() + sentence.len();
                Some(*end)
            });
            let is_inner = |end: &usize| *end < case.text.trim_end().len();
            let gold: HashSet<_> = ends.filter(is_inner).collect();
            let own = sentences(&wrapped(&case.text, width));
            let own: HashSet<_> = own.iter().map(|s| s.range().end).filter(is_inner).collect();
            right += gold.intersection(&own).count() as f64;
            found += own.len() as f64;
            wanted += gold.len() as f64;
        }
        let (precision, recall, f1) = (
            right / found,
            right / wanted,
            2.0 * right / (found + wanted),
        );
        println!("width {width}: precision {precision:.3}, recall {recall:.3}, F1 {f1:.3}");
        assert!(f1 >= 0.85);
    }
}
