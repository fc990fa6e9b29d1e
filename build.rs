//! Lists the manifests and suggestions under `parsers/`, so that adding one needs no change to the code.

use std::path::Path;
use std::{env, fs, io};

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=parsers");
    list("manifest.toml", "manifests.rs")?;
    list("suggestions.txt", "suggestions.rs")
}

/// Writes a table of each format that has a `file`, with its text.
fn list(file: &str, table_name: &str) -> io::Result<()> {
    let mut formats = Vec::new();
    for entry in fs::read_dir("parsers")? {
        let entry = entry?;
        if entry.path().join(file).is_file() {
            formats.push(entry.file_name().to_string_lossy().into_owned());
        }
    }
    formats.sort();

    let mut table = String::from("&[\n");
    for format in formats {
        let path = format!("/parsers/{format}/{file}");
        let text = format!(r#"include_str!(concat!(env!("CARGO_MANIFEST_DIR"), {path:?}))"#);
        table += &format!("    ({format:?}, {text}),\n");
    }
    table += "]\n";
    let folder = env::var_os("OUT_DIR").expect("Cargo sets OUT_DIR");
    fs::write(Path::new(&folder).join(table_name), table)
}
