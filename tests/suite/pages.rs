//! Patterns on web pages, with section 5.1 and figure 1 of the LAPIS paper.

use crate::support::lazuli;

const SAMPLE: &str = "samples/toolkits.html";

fn texts(objects: &[serde_json::Value]) -> Vec<String> {
    let texts = objects.iter().map(|each| each["text"].as_str().unwrap());
    texts.map(str::to_owned).collect()
}

fn in_toolkits(pattern: &str) -> Vec<String> {
    texts(
        &lazuli([
            "find",
            "--json",
            "-f",
            "samples/toolkits.tc",
            pattern,
            SAMPLE,
        ])
        .objects(),
    )
}

/// The page comes without a name, so its content must show its format.
fn in_page(pattern: &str, body: &str) -> Vec<String> {
    let page = format!("<!DOCTYPE html>{body}");
    texts(
        &lazuli(["find", "--json", pattern, "-"])
            .stdin(page)
            .objects(),
    )
}

#[test]
fn figure_1_finds_the_names_of_toolkits_for_the_mac() {
    let pattern = r#"Bold at start of Paragraph containing "Mac""#;
    assert_eq!(in_toolkits(pattern), ["Cedar", "Dogwood", "Elm"]);
}

#[test]
fn toolkits_are_told_apart_by_price_and_platform() {
    let names = |kind| in_toolkits(&format!("Bold at start of (Toolkit, {kind})"));
    assert_eq!(
        in_toolkits("Price"),
        ["$1,200", "FREE", "$95", "$450", "$30"]
    );
    assert_eq!(names("contains Macintosh"), ["Cedar", "Elm"]);
    assert_eq!(names("contains Unix"), ["Alder", "Birch", "Cedar"]);
    assert_eq!(
        names("contains Unix, contains MSWindows"),
        ["Alder", "Cedar"]
    );
}

#[test]
fn patterns_see_the_displayed_text() {
    assert_eq!(in_toolkits(r#""R&D""#), ["R&D"]);
    assert_eq!(in_toolkits(r#""< 14""#), ["< 14"]);
    assert_eq!(
        in_toolkits(r#""$" then Number"#),
        ["$1,200", "$95", "$450", "$30"]
    );
    assert_eq!(in_toolkits("Line contains Link"), ["X Windows, widget set"]);
    assert_eq!(in_toolkits("1st Line"), ["Interface toolkits (invented)"]);
}

#[test]
fn what_is_never_displayed_is_read_in_the_source() {
    let page =
        "<a href='a.pdf?x&amp;y'>TODO</a><a href=b>b.pdf</a><!-- TODO --><script>f(1)</script>";
    assert_eq!(in_page(r#"Link.href contains ".pdf""#, page), ["a.pdf?x&y"]);
    assert_eq!(in_page(r#""TODO" in Comment"#, page), ["TODO"]);
    assert_eq!(in_page(r#""f(" in Script"#, page), ["f("]);
    assert_eq!(in_page("Attribute.name", page), ["href", "href"]);
    assert_eq!(in_page("1st EndTag", page), ["</a>"]);
}

#[test]
fn a_literal_that_is_only_in_the_source_is_pointed_out() {
    let outcome = lazuli(["find", r#""birch.html""#, SAMPLE]).run();
    assert_eq!((outcome.status, outcome.stdout.as_str()), (1, ""));
    assert!(
        outcome.stderr.contains("it is in the source"),
        "{outcome:?}"
    );
}

#[test]
fn elements_are_chosen_by_tag_and_attribute() {
    let page = "<UL><li class='a&amp;b'>one<LI hidden>two</ul><a name=x>three</a>";
    assert_eq!(in_page("<Li>", page), ["one", "two"]);
    assert_eq!(in_page(r#"<li>[class == "a&b"]"#, page), ["one"]);
    assert_eq!(in_page("Item[hidden] | Link | <absent>", page), ["two"]);
    assert_eq!(
        in_page(r#"Element[tag == "a"] contains "three""#, page),
        ["three"]
    );
    assert_eq!(in_page("attribute_name", page), ["class", "hidden", "name"]);
}

#[test]
fn each_name_has_its_elements() {
    let page = "<title>t</title><h2>h</h2><p><strong>b</strong><em>i</em><tt>c</tt><img src=s>\
                <dl><dt>d<dd>e</dl><form><table><tr><th>x<td>y<tr><td>z</table></form><style>u</style>";
    let names: [(&str, &[&str]); 15] = [
        ("Title", &["t"]),
        ("Heading", &["h"]),
        ("Paragraph", &["bic"]),
        ("Bold", &["b"]),
        ("Italic", &["i"]),
        ("Code", &["c"]),
        ("Image.src", &["s"]),
        ("List", &["d\ne"]),
        ("Item", &["d", "e"]),
        ("Table", &["x\ty\nz"]),
        ("Form", &["x\ty\nz"]),
        ("Row", &["x\ty", "z"]),
        ("Cell", &["x", "y", "z"]),
        ("Style", &["<style>u</style>"]),
        ("StartTag[src]", &["<img src=s>"]),
    ];
    for (name, expected) in names {
        assert_eq!(in_page(name, page), expected, "{name}");
    }
}

#[test]
fn nesting_past_the_limit_is_reported_and_loses_no_text() {
    let page = "<div>".repeat(100_000) + "deep";
    let outcome = lazuli(["find", "--json", "Word", "-"]).stdin(page).run();
    assert!(outcome.stdout.contains(r#""text":"deep""#), "{outcome:?}");
    assert!(outcome.stderr.contains("the limit is 512"), "{outcome:?}");
}

#[test]
fn a_page_past_the_depth_limit_has_no_raw_kinds_and_says_why() {
    let outcome = lazuli(["find", "-c", "--as", "html", "element"])
        .stdin("<div>".repeat(50_000))
        .run();
    assert_eq!(outcome.stdout, "0\n");
    assert!(
        outcome.stderr.contains("nest too deeply"),
        "{}",
        outcome.stderr
    );
}
