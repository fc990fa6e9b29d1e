//! Runs blocks over a short text, and looks at what they print.

mod errors;
mod gate;
mod language;
mod library;
mod reference;

use std::sync::Arc;

use serde_json::json;

use super::{Block, Firing, Imports, Machine, Snippet};
use crate::cancel::Cancel;
use crate::diagnostic::Source;
use crate::parsers::rules::store::{Rule, Store};

const TEXT: &str = "Zoë 😀 paid  nine euros";

fn snippet(source: &Arc<Source>) -> Snippet<'_> {
    let span = 0..source.text.len();
    Snippet { source, span }
}

/// Each word is a Token, the last two are a Lookup too, and those tokens are bound to `x`.
fn run(imports: &str, java: &str) -> Result<Store, String> {
    let mut store = Store::new(TEXT);
    for word in TEXT.split_whitespace() {
        let start = TEXT.find(word).unwrap();
        let features = json!({ "string": word }).as_object().unwrap().clone();
        store.add_input("Token", (start..start + word.len()).into(), features);
    }
    let features = json!({ "majorType": "money", "size": 9 });
    let span = TEXT.find("nine").unwrap()..TEXT.len();
    store.add_input("Lookup", span.into(), features.as_object().unwrap().clone());
    let source = Source::file("a.jape", java);
    let imports = Imports::read(snippet(&Source::file("a.jape", imports)));
    let block = imports.and_then(|it| Block::compile(snippet(&source), Some("x"), &[], &it));
    let firing = Firing {
        rule: &Arc::new(Rule {
            name: "Pay".into(),
            phase: "Money".into(),
            source: source.clone(),
            span: 0..0,
        }),
        bindings: &[("x".into(), vec![3, 4])],
    };
    let block = block.map_err(|error| error.to_string())?;
    let outcome = block.run(
        &mut Machine::default(),
        &mut store,
        &firing,
        &Cancel::default(),
    );
    outcome.map(|_| store).map_err(|error| error.to_string())
}

/// Each line is `STATEMENTS; EXPRESSION => what it prints as`.
#[track_caller]
fn check(cases: &str) {
    let mut failures = Vec::new();
    for case in cases.lines().filter(|line| !line.trim().is_empty()) {
        let (java, expected) = case.rsplit_once(" => ").unwrap();
        let (before, last) = java.split_at(java.rfind("; ").map_or(0, |at| at + 1));
        let java = format!("{before} System.out.print({last});");
        let outcome = run("import static gate.Utils.*;", &java);
        let printed = outcome.map_or_else(|error| error, |store| store.printed().to_owned());
        if printed != expected {
            failures.push(format!("{case}\n    gave {printed}"));
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}
