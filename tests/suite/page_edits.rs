//! The tools on a web page: they read what it displays, and keep its markup whole.

use crate::support::lazuli;

fn on_page(page: &str, arguments: &[&str]) -> String {
    let outcome = lazuli([arguments, &["--as", "html", "-"]].concat())
        .stdin(page)
        .run();
    assert_eq!(outcome.status, 0, "{}", outcome.stderr);
    outcome.stdout
}

#[test]
fn replace_escapes_what_it_inserts() {
    assert_eq!(
        on_page("<p>R&amp;D</p>", &["replace", r#""R&D""#, "<{}>"]),
        "<p>&lt;R&amp;D&gt;</p>"
    );
    assert_eq!(
        on_page("<p>a</p>", &["replace", "--source", r#""a""#, "<b>"]),
        "<p><b></p>"
    );
    assert_eq!(
        on_page("<b>a</b>", &["replace", "Bold", "{@source}&"]),
        "<b>a</b>&amp;"
    );
}

#[test]
fn a_new_attribute_value_stays_one_value() {
    let page = "<a href='x?a&amp;b'>1</a><a href=y>2</a>";
    assert_eq!(
        on_page(page, &["replace", "Link.href", "{} it's"]),
        "<a href='x?a&amp;b it&#39;s'>1</a><a href=y&#32;it&#39;s>2</a>"
    );
}

#[test]
fn a_tag_whose_partner_is_outside_the_match_stays() {
    let (page, price) = (
        "<p>$<i>95</i>, <b>$</b>7, $<u></u>30</p>",
        r#""$" then Number"#,
    );
    assert_eq!(on_page(page, &["omit", price]), "<p><i></i>, <b></b>, </p>");
    assert_eq!(
        on_page(page, &["replace", price, "[{Number}]"]),
        "<p>[95]<i></i>, <b>[7]</b>, [30]</p>"
    );
    assert_eq!(
        on_page(page, &["sort", "-n", "--rearrange", price]),
        "<p>$7<i></i>, <b>$<u></u>30</b>, $95</p>"
    );
}

#[test]
fn sorted_rows_are_still_a_table() {
    let page = "<table><tr><td>b<td>&#49;0</tr><tr><td>a<td>9</tr></table>";
    assert_eq!(
        on_page(
            page,
            &["sort", "Row", "--by", "2nd Cell", "-n", "--rearrange"]
        ),
        "<table><tr><td>a<td>9</tr><tr><td>b<td>&#49;0</tr></table>"
    );
}

#[test]
fn keys_read_displayed_text_and_decoded_attributes() {
    let page = "<ul><li><a href='a?x&amp;y'>Q &amp;\n <b>A</b></a><!-- note --></ul>";
    let fields = [
        "extract",
        "Item",
        "--csv",
        "--field",
        "a=Link",
        "--field",
        "b=Link.href",
        "--field",
        "c=Comment",
    ];
    assert_eq!(on_page(page, &fields), "a,b,c\nQ & A,a?x&y,<!-- note -->\n");
}

#[test]
fn people_see_displayed_lines_under_the_numbers_of_the_source() {
    let page = "<h1>Top</h1>\n\n<p>R&amp;D <b>lab</b><img src=x></p>";
    assert!(on_page(page, &["find", "--heading", "Bold"]).ends_with("\n3:R&D lab\n"));
    assert!(on_page(page, &["find", "--heading", "Image"]).contains("<img src=x>"));
}
