use super::{OUTLINE, check, messages, schema};
use crate::diagnostic::Source;
use crate::tools::markup::Schema;

fn faults(schema_text: &str, xml: &str) -> Vec<String> {
    let outcome = check(&mut schema(schema_text), &Source::file("input", xml));
    outcome.err().map(messages).unwrap_or_default()
}

#[test]
fn each_fault_says_what_was_expected() {
    let xml = "<document><title>A<p/></title><ul></ul><section>B</section></document>";
    assert_eq!(
        faults(OUTLINE, xml),
        [
            "<p> is not allowed here; expected text or </title>",
            "<ul> ends too soon; expected <li>",
            "this text is not allowed here; expected <title>",
        ]
    );
}

#[test]
fn attributes_are_checked_with_their_facets() {
    let schema = "element a { attribute n { xsd:int { maxInclusive = '9' } } }";
    assert!(faults(schema, "<a n=' 9'/>").is_empty());
    assert_eq!(
        faults(schema, "<a n='10'/>"),
        ["`n` cannot have this value; expected a value of type int (maxInclusive 9)"]
    );
    assert_eq!(
        faults(schema, "<a/>"),
        ["<a> lacks an attribute; expected `n`"]
    );
}

#[test]
fn a_faulty_schema_is_refused_at_its_fault() {
    for (text, place) in [
        ("start = element a { missing }", "missing"),
        ("element a { xsd:integr }", "xsd:integr"),
        (
            "include 'http://localhost/a.rnc'",
            "'http://localhost/a.rnc'",
        ),
    ] {
        let error = Schema::read(&Source::file("schema", text)).err().unwrap();
        assert!(text[error.span.clone()].contains(place), "{error}");
    }
}
