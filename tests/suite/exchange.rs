//! `label import` and `label export`, on the real binary.

use std::fs;
use std::path::Path;

use serde_json::{Value, json};

use crate::support::{Folder, lazuli};

const TEXT: &str = "😀 Zoë\r\nleft New York Times\r\n";

/// The output and the messages of a command that must succeed.
#[track_caller]
fn label(folder: &Folder, line: &str) -> (String, String) {
    let outcome = lazuli(format!("label {line}").split(' '))
        .in_folder(folder)
        .run();
    assert_eq!(outcome.status, 0, "{line}: {}", outcome.stderr);
    (outcome.stdout, outcome.stderr)
}

#[track_caller]
fn refusal(folder: &Folder, line: &str) -> String {
    lazuli(format!("label {line}").split(' '))
        .in_folder(folder)
        .error()
}

fn parsed(json: &str) -> Value {
    serde_json::from_str(json).unwrap()
}

fn spans(folder: &Folder, file: &str) -> Value {
    parsed(&label(folder, &format!("export {file} --to jsonl")).0)["label"].take()
}

#[test]
fn every_format_round_trips_with_emoji_crlf_and_any_encoding() {
    for format in ["brat", "jsonl", "conll", "label-studio", "gate-xml"] {
        let folder = Folder::with(&[("a.txt", TEXT), ("b.txt", &format!("\u{feff}{TEXT}"))]);
        label(&folder, "add Who a.txt --at 2..5");
        label(&folder, "add Place a.txt --at 12..20");
        let exported = label(&folder, &format!("export a.txt --to {format}")).0;
        let utf16 = format!("\u{feff}{exported}");
        folder.write(
            "x",
            utf16
                .encode_utf16()
                .flat_map(u16::to_le_bytes)
                .collect::<Vec<_>>(),
        );
        let store = || {
            label(&folder, &format!("import b.txt --from {format} x"));
            fs::read(folder.as_ref().join("b.txt.labels.json")).unwrap()
        };
        assert_eq!(store(), store(), "{format}");
        assert_eq!(
            label(&folder, &format!("export b.txt --to {format}")).0,
            exported
        );
        assert_eq!(
            spans(&folder, "b.txt"),
            json!([[2, 5, "Who"], [12, 20, "Place"]])
        );
    }
}

#[test]
fn quotes_show_how_offsets_were_counted() {
    for offsets in ["12 20", "13 21", "11 19", "16 24", "14 22"] {
        let folder = Folder::with(&[("a.txt", &format!("\u{feff}{TEXT}"))]);
        folder.write("a.ann", format!("T1\tPlace {offsets}\tNew York\r\n"));
        label(&folder, "import a.txt --from brat a.ann");
        assert_eq!(spans(&folder, "a.txt"), json!([[12, 20, "Place"]]));
    }
}

#[test]
fn a_failed_import_names_its_line_and_changes_nothing() {
    let folder = Folder::with(&[
        ("a.txt", TEXT),
        ("a.ann", "T1\tWho 2 5\tZoë\nT2\tPlace 12 20\tOld York\n"),
        (
            "a.jsonl",
            "{\"text\":\"a\"}\n{\"text\":\"b\",\"label\":[[0,2,\"X\"]]}\n",
        ),
        ("b.jsonl", "{\"text\":\"a\"}\n{\"text\":\"b\"}\n"),
        ("b-0002.txt", "mine"),
    ]);
    assert!(refusal(&folder, "import a.txt --from brat a.ann").contains("a.ann: line 2"));
    assert!(refusal(&folder, "import --out . --from jsonl a.jsonl").contains("line 2"));
    assert!(refusal(&folder, "import --out . --from jsonl b.jsonl").contains("different file"));
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 5);
}

#[test]
fn what_refers_to_a_removed_label_goes_with_it() {
    let kept = "T1\tWho 2 5\tZoë\nA3\tSure T1\n#1\tAnnotatorNotes T1\tHer\n";
    let all = format!("{kept}T2\tGo 7 11\tleft\nE1\tGo:T2 Agent:T1\nA1\tPast E1\n");
    let folder = Folder::with(&[("a.txt", TEXT), ("a.ann", &all)]);
    label(&folder, "import a.txt --from brat a.ann");
    assert_eq!(label(&folder, "export a.txt --to brat").0, all);
    let (json, said) = label(&folder, "export a.txt --to jsonl");
    assert_eq!(
        parsed(&json)["spans"][0]["features"],
        json!({ "Sure": true })
    );
    assert!(said.contains("from brat, left out: 2"), "{said}");
    label(&folder, "remove Go a.txt --at 7..11");
    let (exported, said) = label(&folder, "export a.txt --to brat");
    assert_eq!(exported, kept);
    assert!(said.contains("gone, left out: 2"), "{said}");
}

#[test]
fn conll_reads_every_scheme_and_says_what_it_changed() {
    for [a, b, c] in [["B", "I", "B"], ["I", "I", "B"], ["B", "E", "S"]] {
        let folder = Folder::with(&[("t", &format!("a {a}-X\nb {b}-X\nc {c}-X\n"))]);
        label(&folder, "import --out . --from conll t");
        assert_eq!(
            spans(&folder, "t-0001.txt"),
            json!([[0, 3, "X"], [4, 5, "X"]])
        );
    }
    let record = r#"["New York Times",{"entities":[[0,8,"City"],[4,13,"A paper"]]}]"#;
    let folder = Folder::with(&[("t", record)]);
    label(&folder, "import --out . --from jsonl t");
    let (output, said) = label(&folder, "export t-0001.txt --to conll");
    assert_eq!(output, "New\tO\nYork\tB-A_paper\nTime\tI-A_paper\ns\tO\n\n");
    for words in ["overlapping", "tokens split", "`A_paper`"] {
        assert!(said.contains(words), "{said}");
    }
}

#[test]
fn other_tools_files_come_back_as_they_went_in() {
    let data = Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared/data/labels");
    if !data.is_dir() {
        return eprintln!("skipped: {} is absent", data.display());
    }
    let records = |text: &str| -> Vec<Value> {
        let values = serde_json::Deserializer::from_str(text).into_iter::<Value>();
        let listed = |value: Value| value.as_array().cloned().unwrap_or(vec![value]);
        values.flat_map(|value| listed(value.unwrap())).collect()
    };
    let lines = |text: &str| {
        let lines = text.lines().filter(|line| !line.trim().is_empty());
        let mut lines: Vec<_> = lines.map(|line| line.replace([' ', '\t'], "_")).collect();
        lines.sort();
        lines
    };
    for (place, format) in [
        ("brat/tutorial-news", "brat"),
        ("brat/dkpro", "brat"),
        ("brat/edsnlp", "brat"),
        ("conll", "conll"),
        ("doccano", "jsonl"),
        ("label-studio", "label-studio"),
    ] {
        for path in fs::read_dir(data.join(place))
            .unwrap()
            .map(|entry| entry.unwrap().path())
        {
            let original = fs::read_to_string(&path).unwrap();
            let folder = Folder::with(&[("in", &original)]);
            if format != "brat" {
                let said = label(&folder, &format!("import --out o --from {format} in")).1;
                if path.ends_with("full-export-envelope.json") {
                    assert!(said.contains("without a text"), "{said}");
                    continue;
                }
            } else if path.extension().is_some_and(|extension| extension == "ann") {
                folder.write("o/a.txt", fs::read(path.with_extension("txt")).unwrap());
                label(&folder, "import o/a.txt --from brat in");
            } else {
                continue;
            }
            let exported = label(&folder, &format!("export o --to {format}")).0;
            match format {
                // It has two notes with one id, and the second gets another.
                "brat" if place.ends_with("edsnlp") => {
                    assert_eq!(lines(&exported.replace("#2", "#1")), lines(&original));
                }
                "brat" | "conll" => assert_eq!(lines(&exported), lines(&original), "{path:?}"),
                _ => assert_eq!(records(&exported), records(&original), "{path:?}"),
            }
        }
    }
}

#[test]
fn a_gate_document_brings_its_text_in_its_declared_encoding() {
    let folder = Folder::with(&[("other.txt", "a")]);
    folder.write(
        "in.xml",
        b"<?xml version='1.0' encoding='KOI8-R'?><GateDocument version='3'><TextWithNodes>\
          \xc1 <Node id='2'/>\xc2<Node id='3'/></TextWithNodes><AnnotationSet Name='Key'>\
          <Annotation Id='5' Type='Letter' StartNode='2' EndNode='3'><Feature><Name>rank</Name>\
          <Value className='java.lang.Integer'>2</Value></Feature></Annotation></AnnotationSet>\
          </GateDocument>",
    );
    label(&folder, "import --out . --from gate-xml in.xml");
    let record = parsed(&label(&folder, "export in-0001.txt --to jsonl").0);
    assert_eq!(record["text"], "а б");
    assert_eq!(record["spans"][0]["features"], json!({ "rank": 2 }));
    let both = "export in-0001.txt other.txt --to gate-xml";
    assert!(refusal(&folder, both).contains("give --out DIR"));
    label(&folder, &format!("{both} --out o"));
    let xml = fs::read_to_string(folder.as_ref().join("o/in-0001.xml")).unwrap();
    for part in ["Name=\"Key\">\n<Annotation Id=\"5\"", "Integer\">2<"] {
        assert!(xml.contains(part), "{xml}");
    }
}

#[test]
fn a_file_that_gate_wrote_keeps_its_annotations_and_values() {
    let path =
        Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared/data/labels/gate-xml/testdoc1.xml");
    let Ok(original) = fs::read_to_string(&path) else {
        return eprintln!("skipped: {} is absent", path.display());
    };
    let folder = Folder::with(&[("in.xml", &original)]);
    label(&folder, "import --out . --from gate-xml in.xml");
    let json = label(&folder, "export in-0001.txt --to jsonl").0;
    assert!(!json.contains("ObjectWrapper"), "{json}");
    let lines = |xml: &str| {
        let plain = xml.replace("<![CDATA[", "").replace("]]>", "");
        let plain = plain.replace("&lt;", "<").replace("&gt;", ">");
        let lines = (plain.lines()).filter(|line| !line.is_empty() && !line.starts_with("<!--"));
        let mut lines: Vec<_> = lines.map(str::to_owned).collect();
        lines.sort();
        lines
    };
    let exported = label(&folder, "export in-0001.txt --to gate-xml").0;
    assert_eq!(lines(&exported), lines(&original));
}
