//! Each layer of the crate uses only those before it.

use std::fs;
use std::path::Path;

use regex::Regex;

const LAYERS: [&str; 8] = [
    "region", "document", "pattern", "parsers", "labels", "tools", "browser", "cli",
];

/// Tests are left out, since they may try a layer with what is built on it.
fn check(path: &Path, forbidden: &Regex) {
    if path.file_stem().is_some_and(|stem| stem == "tests") {
        return;
    }
    if path.is_dir() {
        for entry in fs::read_dir(path).unwrap() {
            check(&entry.unwrap().path(), forbidden);
        }
    } else if path.extension().is_some_and(|extension| extension == "rs") {
        let code = fs::read_to_string(path).unwrap();
        let found = forbidden.find(&code).map(|found| found.as_str());
        assert_eq!(found, None, "in {}", path.display());
    }
}

#[test]
fn no_layer_uses_a_later_one() {
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    for index in 1..LAYERS.len() {
        let later = Regex::new(&format!(r"crate::({})\b", LAYERS[index..].join("|"))).unwrap();
        let folder = source.join(LAYERS[index - 1]);
        assert!(folder.is_dir(), "{}", folder.display());
        check(&folder, &later);
    }
}
