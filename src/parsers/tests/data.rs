//! The names and fields of JSON, YAML, TOML, XML, CSS and CSV.

use super::{open, texts};
use crate::{Document, Pattern};

/// Each case is a pattern, and its matches joined by `¦`.
#[track_caller]
pub(super) fn check(name: &str, text: &str, cases: &[(&str, &str)]) {
    let document = Document::from_text(name, text).unwrap();
    let outcome = |&(pattern, expected): &(&str, &str)| {
        let found = matches(&document, pattern).join("¦");
        (found != expected).then(|| format!("{pattern}: {found:?}, not {expected:?}"))
    };
    let wrong: Vec<String> = cases.iter().filter_map(outcome).collect();
    assert!(wrong.is_empty(), "in {name}:\n{}", wrong.join("\n"));
}

fn matches(document: &Document, pattern: &str) -> Vec<String> {
    let found = Pattern::new(pattern).unwrap().find(document).unwrap();
    found.iter().map(|each| each.text().to_owned()).collect()
}

#[test]
fn json() {
    let text = "// c\n{\"name\": \"a\\\"b\", \"n\": [1,234], \"t\": true}\n{\"name\": null}\n";
    check(
        "a.jsonl",
        text,
        &[
            ("Key", "name¦n¦t¦name"),
            ("first Pair", r#""name": "a\"b""#),
            ("Pair[key == 'name'].value", r#"a\"b¦null"#),
            ("Pair[value == 'a\"b'].key", "name"),
            ("Object[t == 'true'].n", "[1,234]"),
            ("Value in Array", "[1,234]¦1¦234"),
            ("Item", "1¦234"),
            ("Number", "1¦234"),
            ("String", r#""a\"b""#),
            ("Boolean | Null | Comment", "// c¦true¦null"),
        ],
    );
}

#[test]
fn yaml() {
    let text =
        "\"name\": 'x'\nlist: &l\n  - 1\n  - {a: true, b: ~}\n  # c\n\nsame: *l\nlast: y z # d\n";
    check(
        "a.yml",
        text,
        &[
            ("Key", "name¦list¦a¦b¦same¦last"),
            ("Pair[key == 'name'].value", "x"),
            ("Pair[key == 'last']", "last: y z"),
            ("Array", "- 1\n  - {a: true, b: ~}"),
            ("Item", "1¦{a: true, b: ~}"),
            ("Value in Object[a]", "{a: true, b: ~}¦true¦~"),
            ("Object.last", "y z"),
            ("String", "'x'¦y z"),
            ("Number | Boolean | Null | Comment", "1¦true¦~¦# c¦# d"),
            ("Anchor | Alias.name", "&l¦l"),
        ],
    );
}

#[test]
fn yaml_too_deep_for_its_grammar_is_refused() {
    let indented: String = (0..400).map(|depth| " ".repeat(depth) + "a:\n").collect();
    for text in [indented, "- ".repeat(400) + "a: 1"] {
        let structure = open("a.yaml", &text);
        assert!(texts(&structure, "Key").is_empty());
        assert!(structure.notes()[0].contains("more than 120 levels deep"));
    }
}

#[test]
fn yaml_too_long_for_its_grammar_is_read_in_part() {
    let structure = open("a.yaml", &format!("a: 1{}b: 2\n", "\n".repeat(40_000)));
    assert_eq!(texts(&structure, "Key"), ["a"]);
    assert!(structure.notes()[0].contains("only the first 32760 lines"));
}

#[test]
fn toml() {
    let text =
        "[package]\n\"name\" = 'x' # c\nn = [1, true]\n\n# d\n[[bin]]\nat = { on = 2024-03-01 }\n";
    check(
        "a.toml",
        text,
        &[
            ("Key", "package¦name¦n¦bin¦at¦on"),
            ("Pair[key == 'name'].value", "x"),
            ("first Pair", "\"name\" = 'x'"),
            (
                "Table[key == 'package']",
                "[package]\n\"name\" = 'x' # c\nn = [1, true]",
            ),
            ("Object.on", "2024-03-01"),
            ("Value in Table[name == 'x']", "'x'¦[1, true]¦1¦true"),
            ("Item in Array", "1¦true"),
            (
                "String | Number | Boolean | Date | Comment",
                "'x'¦# c¦1¦true¦# d¦2024-03-01",
            ),
        ],
    );
}

#[test]
fn xml() {
    let text =
        "<?xml version='1.0'?><a name='R&amp;D'><x:b id=\"2\"/><!--c--><b>t<![CDATA[<]]></b></a>";
    check(
        "a.xml",
        text,
        &[
            ("<b>", "<x:b id=\"2\"/>¦<b>t<![CDATA[<]]></b>"),
            ("<b>.id", "2"),
            ("Element[name == 'R&D'].tag", "a"),
            ("Attribute[name == 'id'].value", "2"),
            ("StartTag.tag", "a¦x:b¦b"),
            ("Tag, EndTag", "</b>¦</a>"),
            ("Content in <b>", "t<![CDATA[<]]>"),
            (
                "Instruction | Comment | CData",
                "<?xml version='1.0'?>¦<!--c-->¦<",
            ),
        ],
    );
}

#[test]
fn data_without_a_name_is_known_by_its_start() {
    for (text, format) in [
        ("<?xml version='1.0'?>\n<feed/>", "xml"),
        ("[{\"a\": 1}]", "json"),
        ("%YAML 1.2\n---\n", "yaml"),
    ] {
        assert_eq!(open("-", text).format().name(), format);
    }
}

#[test]
fn css() {
    let text = "@import 'a.css';\n/* c */ a, .b { color: #fff; top: calc(1px) !important }";
    check(
        "a.css",
        text,
        &[
            ("AtRule, Import", "@import 'a.css';"),
            ("Selector", "a¦.b"),
            ("Rule.color", "#fff"),
            ("Declaration[name == 'top'].value", "calc(1px)"),
            ("Property in Block", "color¦top"),
            ("Value", "#fff¦calc(1px)"),
            ("Argument in Call[name == 'calc']", "1px"),
            ("String | Comment | Color", "'a.css'¦/* c */¦#fff"),
        ],
    );
}

#[test]
fn csv() {
    let text =
        "name,unit price,note\r\n\"A, \"\"B\"\"\",4,\"x\ny\"\r\n\r\nC, ,  z \r\n,1,234\r\nD\r\n";
    check(
        "a.csv",
        text,
        &[
            ("Header", "name,unit price,note"),
            ("Row[`unit price` > 3].note", "x\ny"),
            ("Row[name == 'A, \"B\"'].`unit price`", "4"),
            ("2nd Cell in Row", "4¦¦1"),
            ("3rd Cell in Row", "\"x\ny\"¦z¦234"),
            ("Cell[column == 'note'].value in Row", "x\ny¦z¦234"),
            ("Number", "4¦1¦234"),
            ("last Row", "D"),
        ],
    );
}

#[test]
fn the_dialect_of_a_table_is_detected() {
    for (name, text, price) in [
        ("a.csv", "item;price\na, b;3,5\nc;3,1\n", "3,5"),
        ("a.csv", "sep=:\nitem:price\na:4\n", "4"),
        ("a.csv", "Prices\n\nitem|price\na|4\nb|1", "4"),
        ("a.csv", "item,price\n\"a,4\n\"b\",1\n", "4"),
        ("a.csv", "item,price\na,1.2E+01\nb,5E-01\n", "1.2E+01"),
        ("a.tsv", "item\tnote\tprice\n\t\t4\n", "4"),
    ] {
        check(name, text, &[("Row[price > 3.2].price", price)]);
    }
    check("a.csv", "a,1\nb,2\n", &[("Row", "a,1¦b,2"), ("Header", "")]);
    check(
        "a.tsv",
        "a\tb\tc\n\t\tx\n\ty\t\n",
        &[("2nd Cell in Row", "¦y"), ("3rd Cell in Row", "x¦")],
    );
}
