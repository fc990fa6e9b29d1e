//! Keeps the tables in docs/names.md true to the catalogue.

use std::path::Path;
use std::{env, fs};

use crate::parsers::{Catalogue, Offer};

const MARKER: &str = "<!-- The rest is generated: LAZULI_UPDATE=1 cargo test -->\n";

fn section(offers: &[Offer]) -> String {
    let mut text = format!(
        "\n## {}\n\n| Name | Matches |\n|---|---|\n",
        offers[0].namespace
    );
    let mut kinds = Vec::new();
    for Offer {
        name, help, raw, ..
    } in offers
    {
        if *raw {
            kinds.push(format!("`{name}`"));
        } else {
            text += &format!(
                "| `{name}` | {} |\n",
                help.replace('<', "\\<").replace('|', "\\|")
            );
        }
    }
    if !kinds.is_empty() {
        text += "\n<details><summary>Kinds of syntax node</summary>\n\n";
        text += &kinds.join(", ");
        text += "\n\n</details>\n";
    }
    text
}

#[test]
fn the_page_of_names_is_current() {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("docs/names.md");
    let page = fs::read_to_string(&path).unwrap().replace("\r\n", "\n");
    let (introduction, _) = page.split_once(MARKER).expect("the page has its marker");
    let offers = Catalogue::built_in().offer();
    let sections = offers
        .chunk_by(|a, b| a.namespace == b.namespace)
        .map(section);
    let current = format!("{introduction}{MARKER}{}", sections.collect::<String>());
    if env::var_os("LAZULI_UPDATE").is_some() {
        fs::write(&path, current).unwrap();
    } else {
        assert!(
            page == current,
            "docs/names.md is stale: run LAZULI_UPDATE=1 cargo test"
        );
    }
}
