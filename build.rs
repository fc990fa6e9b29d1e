//! Lists the manifests under `parsers/`, so that adding one needs no change to the code.

use std::path::Path;
use std::{env, fs, io};

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=parsers");
    let mut formats = Vec::new();
    for entry in fs::read_dir("parsers")? {
        let entry = entry?;
        if entry.path().join("manifest.toml").is_file() {
            formats.push(entry.file_name().to_string_lossy().into_owned());
        }
    }
    formats.sort();

    let mut table = String::from("&[\n");
    for format in formats {
        let path = format!("/parsers/{format}/manifest.toml");
        let text = format!(r#"include_str!(concat!(env!("CARGO_MANIFEST_DIR"), {path:?}))"#);
        table += &format!("    ({format:?}, {text}),\n");
    }
    table += "]\n";
    let folder = env::var_os("OUT_DIR").expect("Cargo sets OUT_DIR");
    fs::write(Path::new(&folder).join("manifests.rs"), table)
}
