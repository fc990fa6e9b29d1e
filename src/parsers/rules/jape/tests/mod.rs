//! Runs small grammars over texts whose words are the tokens.

mod cases;
mod errors;
mod matching;
mod reference;
mod syntax;

use std::ops::Range;

use serde_json::{Value as Json, json};

use super::Grammar;
use crate::cancel::Cancel;
use crate::document::files::Files;
use crate::parsers::rules::store::Store;

/// Loads main.jape.
fn load<'a>(files: impl IntoIterator<Item = (&'a str, &'a str)>) -> Result<Grammar, String> {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in files {
        let path = folder.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, text).unwrap();
    }
    Grammar::load(&folder.path().join("main.jape"), &mut Files::default())
        .map_err(|error| error.to_string())
}

fn add(store: &mut Store, kind: &str, span: Range<usize>, features: Json) {
    store.add_input(kind, span.into(), features.as_object().unwrap().clone());
}

/// One space must part the words.
fn words(text: &str) -> Store {
    let (mut store, mut start) = (Store::new(text), 0);
    for word in text.split_whitespace() {
        add(
            &mut store,
            "Token",
            start..start + word.len(),
            json!({ "string": word }),
        );
        start += word.len() + 1;
    }
    store
}

fn run_files(files: &[(&str, &str)], mut store: Store) -> Result<Store, String> {
    let outcome = load(files.iter().copied())?.run(&mut store, &Cancel::default());
    outcome.map(|()| store).map_err(|error| error.to_string())
}

/// The rules begin on line 4.
fn phase(control: &str, rules: &str) -> String {
    format!("Phase: P\nInput: Token\nOptions: control = {control}\n{rules}")
}

fn run(control: &str, rules: &str, text: &str) -> Result<Store, String> {
    run_files(&[("main.jape", &phase(control, rules))], words(text))
}

/// What the rules made, in order.
fn described(store: &Store) -> Vec<String> {
    let made = store.all().filter(|&id| store.get(id).rule.is_some());
    Vec::from_iter(made.map(|id| {
        let (each, features) = (store.get(id), Json::from(store.features_as_json(id)));
        let features = features.to_string().replace('"', "").replace("{}", "");
        format!(
            "{}({}){features}",
            store.type_name(each.kind),
            &store.text()[each.region.range()]
        )
    }))
}

fn made(control: &str, rules: &str, text: &str) -> Vec<String> {
    described(&run(control, rules, text).unwrap())
}
