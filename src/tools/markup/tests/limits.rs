use super::{OUTLINE, is_valid, marked, normalized, schema};
use crate::diagnostic::Source;
use crate::tools::markup::Schema;

const NESTS: &str = "start = a  a = element a { text & a* }";

fn nested(open: &str, close: &str, depth: usize) -> String {
    open.repeat(depth) + &close.repeat(depth)
}

#[test]
fn elements_nest_a_thousand_deep() {
    assert!(is_valid(&mut schema(NESTS), &nested("<a>", "</a>", 1_000)));
    assert_eq!(
        normalized(NESTS, &nested("<a>", "</a>", 100_000)),
        "elements nest more than 1000 deep"
    );
    let lists = normalized(OUTLINE, &nested("<li>", "</li>", 400));
    assert_eq!(lists.matches("<ol>").count(), 400);
}

#[test]
fn more_titles_than_can_nest_still_fit() {
    let input = format!("<document>{}</document>", "<title/>x".repeat(3_000));
    let marked = marked(&mut schema(OUTLINE), &input, false).unwrap();
    assert_eq!(marked.inserted_elements, 3_000 + 2_999);
    assert!(!marked.may_not_be_fewest);
}

#[test]
fn entities_that_multiply_are_refused() {
    let entity = |n: usize| format!("<!ENTITY e{n} '{}'>", format!("&e{};", n - 1).repeat(30));
    let entities: String = (1..9).map(entity).collect();
    let input = format!("<!DOCTYPE a [<!ENTITY e0 'x'>{entities}]><a>&e8;</a>");
    assert!(normalized(NESTS, &input).starts_with("entities add more than"));
    assert_eq!(
        normalized(NESTS, "<!DOCTYPE a [<!ENTITY e '&e;'>]><a>&e;</a>"),
        "entities nest more than 10 deep"
    );
}

#[test]
fn an_external_entity_is_not_read() {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, "secret").unwrap();
    let path = file.path().display();
    let input = format!("<!DOCTYPE a [<!ENTITY e SYSTEM '{path}'>]><a>&e;</a>");
    assert!(normalized(NESTS, &input).contains("unknown entity reference 'e'"));
}

#[test]
fn a_schema_that_nests_without_end_is_refused() {
    let compact = format!(
        "element a {{ {}text{} }}",
        "(".repeat(100_000),
        ")".repeat(100_000)
    );
    let error = Schema::read(&Source::file("schema", compact))
        .err()
        .unwrap();
    assert!(error.message.contains("deep"), "{}", error.message);
}

#[test]
fn required_elements_that_multiply_are_not_written() {
    let level = |n: usize| format!("e{n} = element e{n} {{ e{0}, e{0} }}\n", n + 1);
    let levels: String = (0..40).map(level).collect();
    let schema = format!("start = e0\n{levels}e40 = empty");
    assert!(normalized(&schema, "<e0/>").starts_with("<e0> cannot be completed"));
}
