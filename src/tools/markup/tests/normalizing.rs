use super::{OUTLINE, marked, messages, normalized, schema};

fn outline(body: &str) -> String {
    let output = normalized(OUTLINE, &format!("<document>{body}</document>"));
    output.replace("<document>", "").replace("</document>", "")
}

#[test]
fn bare_text_becomes_a_paragraph_under_an_empty_title() {
    assert_eq!(
        outline("Sourdough\nIt takes two days."),
        "<title></title><p>Sourdough\nIt takes two days.</p>"
    );
}

#[test]
fn each_later_title_starts_a_section_inside_the_last() {
    assert_eq!(
        outline("<title>Bread</title>Two days.<title>Dough</title>Mix.<title>Oven</title>Bake."),
        "<title>Bread</title><p>Two days.</p><section><title>Dough</title><p>Mix.</p>\
         <section><title>Oven</title><p>Bake.</p></section></section>"
    );
}

#[test]
fn guides_make_sibling_sections_paragraphs_and_a_list() {
    let input = "<title>Bread</title>¶Two days.§<title>Dough</title>¶Mix.¶Wait.\
                 §<title>Oven</title>¶You need:•a pot•heat¶and patience";
    let input = input
        .replace('¶', "<?derivative.start-anew <p>?>")
        .replace('§', "<?derivative.start-anew <section>?>")
        .replace(
            '•',
            "<?derivative.proceed-with <ul>?><?derivative.start-anew <li>?>",
        );
    assert_eq!(
        outline(&input),
        "<title>Bread</title><p>Two days.</p>\
         <section><title>Dough</title><p>Mix.</p><p>Wait.</p></section>\
         <section><title>Oven</title><p>You need:</p>\
         <ul><li><p>a pot</p></li><li><p>heat</p><p>and patience</p></li></ul></section>"
    );
}

#[test]
fn all_that_is_not_an_inserted_tag_stays_as_it_was_written() {
    let input = "<?xml version='1.0'?>\r\n<!DOCTYPE document [<!ENTITY me 'I'>]><!-- c -->\r\n\
                 <document >\r\n  <title\t>A</title>\r\n  &me; &#38; <![CDATA[<b>]]><?keep it?>\r\n\
                 </document>\r\n";
    let output = normalized(OUTLINE, input);
    assert!(
        output.contains("<p>&me; &#38; <![CDATA[<b>]]></p>"),
        "{output}"
    );
    assert_eq!(output.replace("<p>", "").replace("</p>", ""), input);
}

#[test]
fn roots_and_required_children_are_inserted() {
    assert_eq!(
        normalized(OUTLINE, "<li/>"),
        "<document><title></title><ol><li><p></p></li></ol></document>"
    );
}

#[test]
fn an_element_that_needs_an_attribute_or_a_value_is_never_inserted() {
    let schema = "element a { element b { attribute id { text }, text }
                            | element c { element d { text } } }";
    assert_eq!(normalized(schema, "<a>x</a>"), "<a><c><d>x</d></c></a>");
    assert_eq!(
        normalized("element a { element n { xsd:int } }", "<a/>"),
        "<a> cannot be completed; expected <n>"
    );
}

#[test]
fn text_goes_into_the_element_whose_datatype_takes_it() {
    let schema =
        "element a { (element n { xsd:int } | element d { xsd:date } | element br { empty })* }";
    assert_eq!(
        normalized(schema, "<a> 2020-01-02 <br/> 7 </a>"),
        "<a> <d>2020-01-02</d> <br/> <n>7</n> </a>"
    );
}

#[test]
fn interleaved_parts_are_filled_in_any_order() {
    let schema = "element a { element b { empty } & element c { element d { empty } } & element e { empty } }";
    assert_eq!(
        normalized(schema, "<a><d/><b/></a>"),
        "<a><c><d/></c><b/><e></e></a>"
    );
}

#[test]
fn inserted_elements_get_their_namespace_and_others_keep_theirs() {
    let schema = "namespace x = 'urn:x' element a { element x:b { element c { empty } } }";
    assert_eq!(
        normalized(schema, "<a><c/></a>"),
        r#"<a><b xmlns="urn:x"><c xmlns=""/></b></a>"#
    );
    assert_eq!(
        normalized(schema, "<a xmlns:y='urn:x'><c/></a>"),
        "<a xmlns:y='urn:x'><y:b><c/></y:b></a>"
    );
}

#[test]
fn a_misfit_is_named_with_what_would_fit() {
    let input = "<document><title>A</title>\n<p>B <em>C</em></p></document>";
    let Err(super::Failure::Input(faults)) = marked(&mut schema(OUTLINE), input, false) else {
        panic!("it fits");
    };
    assert_eq!(faults[0].message, "<em> does not fit here; expected text");
    assert_eq!(&input[faults[0].span.clone()], "<em>");
}

#[test]
fn dropping_loses_the_least_and_reports_each_piece() {
    let input = "<document><title id='t'>A<ul><li>x</li></ul></title>B <em>C</em></document>";
    let failure = marked(&mut schema(OUTLINE), input, false).err().unwrap();
    assert_eq!(
        messages(failure),
        ["<title> cannot have the attribute `id` here"]
    );
    let marked = marked(&mut schema(OUTLINE), input, true).unwrap();
    assert_eq!(
        marked.text,
        "<document><title>A</title><p>B C</p></document>"
    );
    assert_eq!(
        Vec::from_iter(marked.dropped.iter().map(|it| &it.message)),
        [
            "dropped the attribute `id`",
            "dropped <ul>",
            "dropped the tags of <em>"
        ]
    );
}
