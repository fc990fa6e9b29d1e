//! James Clark's test suites for RELAX NG.

use std::fs;
use std::path::Path;

use roxmltree::Node;

use super::is_valid;
use crate::diagnostic::Source;
use crate::document::xml::{Xml, attribute, escaped};
use crate::tools::markup::Schema;
use crate::tools::markup::datatypes::XSD_LIBRARY;
use crate::tools::markup::schema::syntax_of;

#[derive(Default)]
struct Verdicts {
    count: usize,
    wrong: Vec<String>,
}

impl Verdicts {
    fn add(&mut self, node: Node, is_right: bool) {
        self.count += 1;
        if !is_right {
            let line = node.document().text_pos_at(node.range().start).row;
            self.wrong.push(format!("line {line}: {}", source(node)));
        }
    }
}

/// Gives `judge` each element of the suite that has the name `case`.
fn run(file: &str, case: &str, expected: usize, judge: fn(Node, &mut Verdicts)) {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared/data/relaxng");
    let Ok(text) = fs::read_to_string(path.join(file)) else {
        return eprintln!("skipped: ../shared/data is absent");
    };
    let xml = Xml::read(&Source::file(file, text)).unwrap();
    let (suite, mut verdicts) = (xml.parse().unwrap(), Verdicts::default());
    for each in suite.descendants().filter(|it| it.has_tag_name(case)) {
        judge(each, &mut verdicts);
    }
    assert!(verdicts.wrong.is_empty(), "{}", verdicts.wrong.join("\n"));
    assert_eq!(verdicts.count, expected);
}

fn source<'a>(node: Node<'a, 'a>) -> &'a str {
    &node.document().input_text()[node.range()]
}

fn children<'a>(node: Node<'a, 'a>, name: &'a str) -> impl Iterator<Item = Node<'a, 'a>> {
    node.children().filter(move |it| it.has_tag_name(name))
}

fn text(node: Node) -> String {
    let texts = node.children().filter(Node::is_text);
    texts.filter_map(|it| it.text()).collect()
}

/// The XML inside, or else the text.
fn content(node: Node) -> String {
    (node.first_element_child()).map_or_else(|| text(node), |it| source(it).to_owned())
}

/// Writes the case's files. Gives whether the one named `schema` is to be correct.
fn write_files(case: Node, folder: &Path) -> bool {
    fs::create_dir_all(folder).unwrap();
    for child in case.children() {
        let path = folder.join(child.attribute("name").unwrap_or("schema"));
        match child.tag_name().name() {
            "resource" | "correct" | "incorrect" => fs::write(path, content(child)).unwrap(),
            "dir" => drop(write_files(child, &path)),
            _ => {}
        }
    }
    children(case, "correct").next().is_some()
}

fn samples<'a>(case: Node<'a, 'a>) -> impl Iterator<Item = (Node<'a, 'a>, bool)> {
    let valid = children(case, "valid").map(|it| (it, true));
    valid.chain(children(case, "invalid").map(|it| (it, false)))
}

#[test]
fn schemas_and_documents_get_the_verdicts_of_the_specification() {
    run("spectest.xml", "testCase", 965, |case, verdicts| {
        let folder = tempfile::tempdir().unwrap();
        let is_correct = write_files(case, folder.path());
        let mut schema = Schema::open(&folder.path().join("schema")).ok();
        verdicts.add(case, schema.is_some() == is_correct);
        for (sample, expected) in samples(case) {
            let verdict = schema.as_mut().map(|it| is_valid(it, &content(sample)));
            verdicts.add(sample, verdict == Some(expected));
        }
    });
}

#[test]
fn the_compact_syntax_means_what_its_translation_means() {
    run("compacttest.xml", "testCase", 87, |case, verdicts| {
        let folder = tempfile::tempdir().unwrap();
        let read = |syntax: &str| {
            let folder = folder.path().join(syntax);
            let is_correct = write_files(children(case, syntax).next()?, &folder);
            Some((is_correct, syntax_of(&folder.join("schema")).ok()))
        };
        // One translation includes a file that the suite does not give.
        let is_whole = |xml: Node| {
            children(xml, "resource").next().is_some() || !source(xml).contains("<include ")
        };
        let translation = read("xml").filter(|_| children(case, "xml").all(is_whole));
        let is_right = match (read("compact").unwrap(), translation) {
            ((false, _), _) => Schema::open(&folder.path().join("compact/schema")).is_err(),
            ((true, compact), xml) => compact.is_some() && xml.is_none_or(|it| it.1 == compact),
        };
        verdicts.add(case, is_right);
    });
}

/// The declarations of the prefixes that hold at a node.
fn prefixes(node: Node) -> String {
    let declare = |it: &roxmltree::Namespace| {
        it.name()
            .map(|name| attribute(&format!("xmlns:{name}"), it.uri()))
    };
    node.namespaces().filter_map(declare).collect()
}

/// An element `v` that holds this pattern.
fn holding(pattern: &str) -> Option<Schema> {
    let text = format!(
        r#"<element name="v" xmlns="http://relaxng.org/ns/structure/1.0"
        datatypeLibrary="{XSD_LIBRARY}">{pattern}</element>"#
    );
    Schema::read(&Source::file("schema", text)).ok()
}

fn restricted(datatype: &str, facet: &str, value: &str) -> String {
    let value = escaped(value);
    format!(r#"<data type="{datatype}"><param name="{facet}">{value}</param></data>"#)
}

fn takes(pattern: &str, value: Node) -> Option<bool> {
    let subset = value.attribute("internalSubset").unwrap_or_default();
    let (prefixes, text) = (prefixes(value), text(value));
    let document = format!("<!DOCTYPE v [{subset}]><v{prefixes}>{}</v>", escaped(&text));
    Some(is_valid(&mut holding(pattern)?, &document))
}

#[test]
fn datatypes_have_their_values_lengths_and_order() {
    run("xsdtest.xml", "datatype", 465, |case, verdicts| {
        let name = case.attribute("name").unwrap();
        for (sample, expected) in samples(case) {
            let pattern = format!(r#"<data type="{name}"/>"#);
            verdicts.add(sample, takes(&pattern, sample) == Some(expected));
        }
        for sample in children(case, "length") {
            let pattern = restricted(name, "length", sample.attribute("value").unwrap());
            verdicts.add(sample, takes(&pattern, sample) == Some(true));
        }
        for classes in children(case, "equiv") {
            let values = classes.descendants().filter(|it| it.has_tag_name("value"));
            for one in values.clone() {
                let (prefixes, text) = (prefixes(one), text(one));
                let pattern = format!(
                    r#"<value type="{name}"{prefixes}>{}</value>"#,
                    escaped(&text)
                );
                let is_right = |it: Node| takes(&pattern, it) == Some(it.parent() == one.parent());
                verdicts.add(one, values.clone().all(is_right));
            }
        }
        for pair in children(case, "lessThan").chain(children(case, "incomparable")) {
            let values = Vec::from_iter(children(pair, "value"));
            let is_below = |low, high| takes(&restricted(name, "maxExclusive", &text(high)), low);
            let order = [
                is_below(values[0], values[1]),
                is_below(values[1], values[0]),
            ];
            verdicts.add(
                pair,
                order == [Some(pair.has_tag_name("lessThan")), Some(false)],
            );
        }
    });
}

#[test]
fn the_pattern_facet_reads_the_regexes_of_xml_schema() {
    run("regextest.xml", "testCase", 120, |case, verdicts| {
        let regex = case.first_element_child().unwrap();
        let pattern = restricted("string", "pattern", &text(regex));
        verdicts.add(
            regex,
            holding(&pattern).is_some() == regex.has_tag_name("correct"),
        );
        for (sample, expected) in samples(case) {
            verdicts.add(sample, takes(&pattern, sample) == Some(expected));
        }
    });
}
