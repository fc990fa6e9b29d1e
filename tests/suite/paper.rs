//! The applications in sections 5.2 and 5.3 of the LAPIS paper, on the samples.

use crate::support::lazuli;

/// The line and text of each match.
fn find(definitions: &str, pattern: &str, sample: &str) -> Vec<(u64, String)> {
    lazuli(["find", "--json", "-f", definitions, pattern, sample])
        .in_folder(concat!(env!("CARGO_MANIFEST_DIR"), "/samples"))
        .objects()
        .iter()
        .map(|found| {
            let text = found["text"].as_str().unwrap();
            (found["line"].as_u64().unwrap(), text.to_owned())
        })
        .collect()
}

fn in_fares(pattern: &str) -> Vec<String> {
    let matches = find("fares.tc", pattern, "fares.txt").into_iter();
    (matches.map(|(_, text)| text.split_whitespace().collect::<Vec<_>>().join(" "))).collect()
}

fn lines_in_shelf(pattern: &str) -> Vec<u64> {
    let matches = find("javadoc.tc", pattern, "Shelf.java").into_iter();
    matches.map(|(line, _)| line).collect()
}

#[test]
fn tables_run_from_a_heading_to_a_blank_line() {
    let tables = in_fares("Table");
    assert_eq!(tables.len(), 2);
    assert_eq!(
        tables[0],
        "Roundtrip Fares Departing From BOSTON, MA To $129 DENVER, CO $94 PITTSBURGH, PA"
    );
}

#[test]
fn fares_are_only_the_prices_in_tables() {
    assert_eq!(in_fares("Fare"), ["129", "94", "69", "1,049", "84", "74"]);
}

#[test]
fn cities_are_described_by_their_boundaries() {
    assert_eq!(in_fares("Origin"), ["BOSTON, MA", "BALTIMORE, MD"]);
    assert_eq!(
        in_fares("Destination"),
        [
            "DENVER, CO",
            "PITTSBURGH, PA",
            "ALBANY, NY",
            "HONOLULU, HI",
            "PITTSBURGH, PA",
            "RALEIGH/DURHAM, NC"
        ]
    );
}

#[test]
fn a_flight_inherits_its_origin_from_its_table() {
    let pattern = r#"Flight, contains Destination contains "PITTSBURGH",
                     in Table contains Origin contains "BOSTON""#;
    assert_eq!(in_fares(pattern), ["$94 PITTSBURGH, PA"]);
}

#[test]
fn text_specialises_what_the_parser_finds() {
    assert_eq!(lines_in_shelf("DocComment"), [4, 8, 18]);
    assert_eq!(lines_in_shelf("PublicMethod"), [13, 22, 27]);
}

#[test]
fn public_is_found_wherever_it_stands_among_the_modifiers() {
    let class = "class A {\n  static public void f() {}\n  static void g() {}\n}\n";
    for pattern in [
        r#"Method starts with Line contains "public""#,
        r#"Method contains Attribute contains "public""#,
    ] {
        assert_eq!(
            lazuli(["find", "--as", "java", pattern])
                .stdin(class)
                .output(),
            "<stdin>:2:3:static public void f() {}\n"
        );
    }
}

#[test]
fn finds_public_methods_without_documentation() {
    assert_eq!(
        lines_in_shelf("PublicMethod but not just after DocComment"),
        [27]
    );
}

#[test]
fn doc_comments_have_fields() {
    assert_eq!(lines_in_shelf("ParamDoc"), [10]);
    assert_eq!(lines_in_shelf("ReturnDoc"), [11, 20]);
}

#[test]
fn finds_methods_whose_parameters_are_not_documented() {
    let pattern =
        "PublicMethod contains FormalParameter, just after (DocComment but not contains ParamDoc)";
    assert_eq!(lines_in_shelf(pattern), [22]);
}
