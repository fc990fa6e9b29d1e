//! A file's diff, headed as git heads it, so that `git apply` and `patch -p1` take it.

use std::io::{self, Write};
use std::path::{Component, Path};

use super::look::{Look, style};
use crate::document::Document;
use crate::tools::diff::{Kind, Line};

pub fn diff(
    out: &mut impl Write,
    document: &Document,
    lines: &[Line],
    look: Look,
) -> io::Result<()> {
    if lines.is_empty() {
        return Ok(());
    }
    let path = relative(document.path().unwrap_or(Path::new(document.name())));
    for (sign, side) in [("---", b"a/"), ("+++", b"b/")] {
        let name = quoted(&[side, &path[..]].concat());
        look.text(out, style::NAME, &format!("{sign} {name}"))?;
        writeln!(out)?;
    }
    for line in lines {
        if !look.is_for_people() {
            out.write_all(&line.bytes)?;
            continue;
        }
        let style = match line.kind {
            Kind::Heading => style::QUIET,
            Kind::Context => style::PLAIN,
            Kind::Removed => style::REMOVED,
            Kind::Added => style::ADDED,
        };
        look.text(out, style, &line.text())?;
        writeln!(out)?;
    }
    Ok(())
}

/// The path from the current folder, or else from the root, with `/` between its parts.
fn relative(path: &Path) -> Vec<u8> {
    let here = std::env::current_dir().unwrap_or_default();
    let parts = path.strip_prefix(here).unwrap_or(path).components();
    let parts = parts.filter(|part| matches!(part, Component::Normal(_) | Component::ParentDir));
    Vec::from_iter(parts.map(|part| part.as_os_str().as_encoded_bytes())).join(&b'/')
}

/// An odd name is written as a C string, and a tab ends one that has a space.
fn quoted(name: &[u8]) -> String {
    let is_odd = |c: char| c.is_control() || c == '"' || c == '\\';
    match str::from_utf8(name) {
        Ok(name) if !name.contains(is_odd) && name.contains(' ') => format!("{name}\t"),
        Ok(name) if !name.contains(is_odd) => name.to_owned(),
        _ => {
            let escaped = name.iter().map(|&byte| match char::from(byte) {
                plain if plain.is_ascii() && !is_odd(plain) => plain.to_string(),
                _ => format!("\\{byte:03o}"),
            });
            format!("\"{}\"", String::from_iter(escaped))
        }
    }
}
