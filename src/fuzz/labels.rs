//! Files of labels: our own, and other tools'.

use std::fs;

use serde_json::json;

use super::{fuzz, shown};
use crate::document::Document;
use crate::labels::exchange::{Format, Report, align, changes_for, sheet_of};
use crate::labels::{Change, Label, Store};
use crate::region::Region;

const TEXT: &str = "Ann Lée 😀 met Bo\r\nin New York.\n\nBo met Ann.\n";

const FORMATS: [Format; 5] = [
    Format::Brat,
    Format::Jsonl,
    Format::Conll,
    Format::LabelStudio,
    Format::GateXml,
];

/// What other tools write and we only carry.
const FOREIGN: [(Format, &str); 5] = [
    (
        Format::Brat,
        "T1\tP 0 3;4 7\tAnn Lée\nT2\tP 14 16\tBo\nR1\tMet Arg1:T1 Arg2:T2\nE1\tP:T2 Who:T1\n*\tSame T1 T2\nA1\tSure E1\nN1\tRef T1 W:1\tx\n",
    ),
    (
        Format::Jsonl,
        r#"{"id":1,"text":"Ann Lée","entities":[{"id":2,"label":"P","start_offset":0,"end_offset":3}],"relations":[{"from_id":2,"to_id":2,"type":"r"}]}"#,
    ),
    (Format::Jsonl, r#"[["Ann Lée",{"entities":[[0,3,"P"]]}]]"#),
    (
        Format::Conll,
        "-DOCSTART- O\n\nAnn NNP B-P\nLée NNP L-P\n\n😀 X U-P\n",
    ),
    (
        Format::LabelStudio,
        r#"[{"data":{"t":"Ann Lée"},"annotations":[{"was_cancelled":false,"result":[{"id":"a","to_name":"t","meta":{"text":["n"]},"value":{"start":0,"end":3,"text":"Ann","labels":["P","Q"]}},{"id":"a","value":{"start":0,"end":3,"choices":["c"]}},{"from_id":"a","to_id":"a"}]}],"predictions":[]}]"#,
    ),
];

fn labelled(store: &Store, document: &Document) {
    let details = json!({ "kind": "a b", "rank": 2, "sure": true, "list": [1.5, { "k": "v" }] });
    let detailed = Label {
        features: details.as_object().unwrap().clone(),
        note: Some("a\nnote".into()),
        ..Label::new("Person", Region::new(0, 8))
    };
    let add = Change::Add(vec![detailed, Label::new("Place", Region::new(18, 33))]);
    let (name, regions) = ("Word".into(), vec![Region::new(14, 17)]);
    store
        .apply(document, vec![add, Change::Unlabel { name, regions }])
        .unwrap();
}

fn exports(store: &Store, document: &Document) -> Result<[String; 5], String> {
    let (labels, report) = (store.load(document).map_err(shown)?, &mut Report::default());
    Ok(FORMATS.map(|format| format.write(&[sheet_of(document, &labels, format, report)], report)))
}

fn import(format: Format, source: &str, store: &Store, document: &Document) -> Result<(), String> {
    let report = &mut Report::default();
    let sheets = format.read(source, Some(document), report).map_err(shown)?;
    let sheet = align(sheets, document.text(), report).map_err(shown)?;
    let changes = changes_for(sheet, format, &store.load(document).map_err(shown)?, report);
    store.apply(document, changes).map(drop).map_err(shown)
}

#[test]
fn label_files() {
    let (folder, document) = (tempfile::tempdir().unwrap(), Document::from_text("a", TEXT));
    let store = Store::at(folder.path().join("a.labels.json"));
    labelled(&store, &document);
    let mut seeds = vec![fs::read_to_string(store.path()).unwrap()];
    for (format, source) in FOREIGN {
        import(format, source, &store, &document).unwrap();
        seeds.push(fs::read_to_string(store.path()).unwrap());
    }
    let edited = Document::from_text("a", format!("é{}", TEXT.replace("\r\n", "\n").repeat(2)));
    fuzz(500, &seeds, |text| {
        fs::write(store.path(), text).unwrap();
        exports(&store, &document)?;
        exports(&store, &edited).map(drop)
    });
}

#[test]
fn imports() {
    let (folder, document) = (tempfile::tempdir().unwrap(), Document::from_text("a", TEXT));
    let store = Store::at(folder.path().join("a.labels.json"));
    labelled(&store, &document);
    for (format, own) in FORMATS.into_iter().zip(exports(&store, &document).unwrap()) {
        let foreign = FOREIGN
            .iter()
            .filter(|it| it.0 == format)
            .map(|it| it.1.to_owned());
        fuzz(150, &Vec::from_iter(foreign.chain([own])), |text| {
            let _ = fs::remove_file(store.path());
            import(format, text, &store, &document)?;
            // What was taken in must open again.
            exports(&store, &document).unwrap();
            Ok(())
        });
    }
}
