use serde_json::{Value, json};

use super::wrapped::unwrap;
use super::{read, write};
use crate::labels::exchange::{Report, Sheet, Span, align};

/// In the order and the spelling that an export has, so that it must come back unchanged.
const DOCUMENT: &str = r#"<?xml version='1.0' encoding='UTF-8'?>
<GateDocument version="3">
<GateDocumentFeatures>
<Feature>
  <Name className="java.lang.String">MatchesAnnots</Name>
  <Value className="gate.corpora.ObjectWrapper">&lt;value class="map"/&gt;</Value>
</Feature>
</GateDocumentFeatures>
<TextWithNodes>😀 <Node id="3"/>Zoë<Node id="6"/>&#xd;
&amp; <Node id="10"/>Al<Node id="12"/>.</TextWithNodes>
<AnnotationSet>
<Annotation Id="4" Type="Person" StartNode="3" EndNode="6">
<Feature>
  <Name className="java.lang.String">matches</Name>
  <Value className="java.util.ArrayList" itemClassName="java.lang.Integer">4;7</Value>
</Feature>
<Feature>
  <Name className="java.lang.String">score</Name>
  <Value className="java.lang.Float">1.0E-4</Value>
</Feature>
</Annotation>
<Annotation Id="7" Type="Person" StartNode="10" EndNode="12">
</Annotation>
</AnnotationSet>
<AnnotationSet Name="Key">
<Annotation Id="4" Type="Person" StartNode="3" EndNode="6">
<Feature>
  <Name className="java.lang.String">score</Name>
  <Value className="java.lang.String">high</Value>
</Feature>
</Annotation>
</AnnotationSet>
<AnnotationSet Name="Original markups">
</AnnotationSet>
<RelationSet>
<Relation Id="8" Type="knows" Members="4;7"><UserData></UserData></Relation>
<Relation Id="9" Type="doubts" Members="4;8"><UserData></UserData></Relation>
</RelationSet>
</GateDocument>
"#;

fn imported(xml: &str) -> Sheet {
    read(xml, &mut Report::default()).unwrap()
}

fn exported(sheet: &Sheet) -> (String, String) {
    let mut report = Report::default();
    let xml = write(sheet, &mut report);
    (xml, report.lines().collect())
}

fn labelled(sheet: &Sheet) -> Vec<&str> {
    Vec::from_iter(
        sheet
            .spans
            .iter()
            .map(|span| &sheet.text[span.region.range()]),
    )
}

fn sheet_with(text: &str, span: Span) -> Sheet {
    Sheet {
        text: text.into(),
        spans: vec![span],
        ..Sheet::default()
    }
}

#[test]
fn a_document_comes_back_with_its_sets_ids_and_classes() {
    for xml in [DOCUMENT.to_owned(), DOCUMENT.replace('\n', "\r\n")] {
        let sheet = imported(&xml);
        assert_eq!(sheet.text, "😀 Zoë\r\n& Al.");
        assert_eq!(labelled(&sheet), ["Zoë", "Al"]);
        assert_eq!(
            json!(sheet.spans[0].features),
            json!({"matches": [4, 7], "score": 0.0001})
        );
        assert_eq!(exported(&sheet), (DOCUMENT.into(), String::new()));
    }
}

#[test]
fn edits_show_in_the_export() {
    let mut sheet = imported(DOCUMENT);
    sheet.spans[0].features.insert("score".into(), 2.into());
    sheet.spans[1].carried.clear();
    let (xml, said) = exported(&sheet);
    assert_eq!(
        xml.matches(r#"<Value className="java.lang.Long">2<"#)
            .count(),
        2
    );
    assert!(
        xml.contains(r#"<Annotation Id="10" Type="Person" StartNode="10""#),
        "{xml}"
    );
    assert!(
        !xml.contains("Relation") && said.ends_with("gone, left out: 2"),
        "{said}"
    );
}

#[test]
fn nodes_count_by_their_place_and_not_their_id() {
    let xml = r#"<GateDocument xmlns="urn:gate"><TextWithNodes><Node id="9" /><![CDATA[<a>]]><!-- c
        -->b<Node id="2"></Node> </TextWithNodes><AnnotationSet>
        <Annotation Type="p" StartNode="9" EndNode="2"/><Annotation Type="br" StartNode="2" EndNode="2"/>
        </AnnotationSet></GateDocument>"#;
    let sheet = imported(xml);
    assert_eq!(
        (sheet.text.as_str(), labelled(&sheet)),
        ("<a>b ", vec!["<a>b", ""])
    );
}

#[test]
fn wrapped_lists_and_maps_are_values() {
    let unwrapped = |class: &str, content: &str| {
        unwrap(&format!(
            "<?xml version='1.1'?><w><value class='{class}'>{content}</value></w>"
        ))
    };
    let entries = "<entry><int>1</int><null/></entry>\
        <entry><string>a</string><int-array><int>2</int></int-array></entry>\
        <entry><null/><set/></entry>";
    assert_eq!(unwrapped("map", entries), None);
    let entries = entries.replace(
        "<null/><set/>",
        "<char>b</char><a reference='../../entry[2]/int-array'/>",
    );
    assert_eq!(
        unwrapped("map", &entries),
        Some(json!({"1": null, "a": [2], "b": [2]}))
    );
    assert_eq!(unwrapped("list", "<com.example.Thing/>"), None);
    assert_eq!(unwrapped("list", "<list reference='..'/>"), None);
    let doubling = (1..30).map(|before| {
        format!(
            "<list>{}</list>",
            format!("<list reference='../../list[{before}]'/>").repeat(2)
        )
    });
    assert_eq!(
        unwrapped("list", &format!("<list/>{}", String::from_iter(doubling))),
        None
    );
}

#[test]
fn features_and_notes_keep_their_types() {
    let features = json!({
        "text": " 5\r\n<&]]>", "empty": "", "whole": -5, "huge": u64::MAX, "decimal": 5.0,
        "truth": false, "none": [], "words": ["a", "b"], "parted": ["a;b", ""], "mixed": [1, "1"],
        "map": {"a": [null]}, "a <key>": [0.5, 1e300],
    });
    let span = Span {
        name: "A \"name\"\t&".into(),
        region: (0..1).into(),
        features: features.as_object().unwrap().clone(),
        note: Some("two\nlines".into()),
        ..Span::default()
    };
    let back = imported(&exported(&sheet_with("a", span.clone())).0)
        .spans
        .remove(0);
    assert_eq!(Value::from(back.features), features);
    assert_eq!((back.name, back.note), (span.name, span.note));
}

#[test]
fn any_text_comes_back_but_for_what_xml_cannot_hold() {
    let parts = [
        "a", "\r", "\n", " ", "&", "<", "]]>", "😀", "\u{1}", "\u{c}", "\u{ffff}", "\u{85}",
    ];
    let mut random = fastrand::Rng::with_seed(9);
    for _ in 0..300 {
        let mut some = || String::from_iter((0..4).map(|_| parts[random.usize(..parts.len())]));
        let (before, inside, after) = (some(), format!("x{}y", some()), some());
        let text = format!("{before}{inside}{after}");
        let region = (before.len()..before.len() + inside.len()).into();
        let span = Span {
            name: "X".into(),
            region,
            ..Span::default()
        };
        let back = imported(&exported(&sheet_with(&text, span)).0);
        assert_eq!(back.text, text.replace(['\u{1}', '\u{c}', '\u{ffff}'], " "));
        let aligned = align(vec![back], &text, &mut Report::default()).unwrap();
        assert_eq!(aligned.spans[0].region, region, "{text:?}");
    }
}

#[test]
fn faults_name_their_line() {
    let changed = |old, new| DOCUMENT.replacen(old, new, 1);
    for (xml, expected) in [
        (
            changed("EndNode=\"12\"", "EndNode=\"11\""),
            "line 22: the EndNode \"11\" is not in",
        ),
        (
            changed("EndNode=\"12\"", "EndNode=\"3\""),
            "line 22: the annotation ends before",
        ),
        (
            changed("Type=\"Person\"", ""),
            "line 12: <Annotation> lacks its Type",
        ),
        (
            changed("Id=\"7\"", "Id=\"x\""),
            "line 22: expected a number",
        ),
        (
            changed("id=\"12\"", "id=\"3\""),
            "line 10: the node \"3\" stands in two",
        ),
        (changed("Al<", "<b>Al</b><"), "line 10: expected text"),
        (changed("&amp;", "&"), "line 10: not valid XML"),
        (changed("</GateDocument>", ""), "line 38: not valid XML"),
        ("\n<html/>".into(), "line 2: expected <GateDocument>"),
        (
            "\n<!DOCTYPE a [<!ENTITY b 'c'>]><a/>".into(),
            "line 2: a GATE document has no",
        ),
        (
            "<GateDocument/>".into(),
            "line 1: <GateDocument> lacks its <TextWithNodes>",
        ),
        ("<a b='/>'>".repeat(100_000), "line 1: elements nest"),
    ] {
        let fault = read(&xml, &mut Report::default()).unwrap_err().to_string();
        assert!(fault.starts_with(expected), "{fault}");
    }
}
