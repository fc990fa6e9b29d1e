//! Keeps the table in docs/jape-java.md true to the library.

use std::collections::{BTreeMap, BTreeSet};

use crate::generated::check_page;
use crate::parsers::rules::java::library;

#[test]
fn the_page_of_methods_is_current() {
    let mut classes = BTreeMap::<_, BTreeSet<_>>::new();
    for method in library::all() {
        let names = classes.entry(method.class.name()).or_default();
        names.insert(format!("`{}`", method.name));
    }
    let mut table = String::from("\n| Class | Methods |\n|---|---|\n");
    for (class, names) in classes {
        table += &format!("| `{class}` | {} |\n", Vec::from_iter(names).join(", "));
    }
    check_page("jape-java.md", &table);
}
