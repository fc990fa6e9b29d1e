//! Keeps the files that tests generate true to the code.

use std::path::Path;
use std::{env, fs};

const MARKER: &str = "<!-- The rest is generated: LAZULI_UPDATE=1 cargo test -->\n";

/// Fails unless `path` holds `current`, or writes it under `LAZULI_UPDATE`.
#[track_caller]
pub fn check_file(path: &Path, current: &str) {
    if env::var_os("LAZULI_UPDATE").is_some() {
        fs::write(path, current).unwrap();
    }
    let stored = fs::read_to_string(path).unwrap().replace("\r\n", "\n");
    let difference = similar::TextDiff::from_lines(stored.as_str(), current);
    assert!(
        stored == current,
        "{} is stale: run `LAZULI_UPDATE=1 cargo test`\n{}",
        path.display(),
        difference.unified_diff()
    );
}

/// The same for the end of a page in `docs/`.
#[track_caller]
pub fn check_page(name: &str, generated: &str) {
    let path = Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("docs")
        .join(name);
    let page = fs::read_to_string(&path).unwrap().replace("\r\n", "\n");
    let (written, _) = page.split_once(MARKER).expect("the page has its marker");
    check_file(&path, &format!("{written}{MARKER}{generated}"));
}
