//! The encoding that a page is said to have: by its server, its `<meta>` or its XML declaration.
//!
//! The search for `<meta>` is the HTML Standard's prescan. It looks further than the 1,024 bytes
//! that the standard asks for, as browsers obey a later `<meta>` too.

use memchr::{memchr, memmem};

use super::Encoding;

const PRESCANNED_BYTES: usize = 64 << 10;

/// What a `Content-Type` header says.
#[derive(Default)]
pub(super) struct ContentType {
    pub media_type: Option<String>,
    pub charset: Option<Encoding>,
}

impl ContentType {
    pub fn parse(header: &str) -> Self {
        let header = header.to_ascii_lowercase();
        let mut parts = header.split(';').map(str::trim);
        let media_type = parts.next().filter(|part| part.contains('/'));
        let label = parts.find_map(|part| value_of(b"charset", part.as_bytes()));
        Self {
            media_type: media_type.map(str::to_owned),
            charset: label.and_then(|label| str::from_utf8(label).ok()?.parse().ok()),
        }
    }
}

/// The encoding that the content names for itself. `kind` is the format's name or the media type,
/// if either is known.
pub(super) fn declared(bytes: &[u8], name: &str, kind: Option<&str>) -> Option<Encoding> {
    let head = &bytes[..bytes.len().min(PRESCANNED_BYTES)];
    let is_page = match kind {
        Some(kind) => kind.contains("html"),
        None => has_page_extension(name) || opens_as_page(head),
    };
    let from_meta = || Prescan { rest: head }.run();
    let from_xml = || {
        let declaration = head.strip_prefix(b"<?xml")?;
        labelled(value_of(
            b"encoding",
            &declaration[..memchr(b'>', declaration)?],
        )?)
    };
    match is_page {
        true if kind == Some("application/xhtml+xml") => from_xml().or_else(from_meta),
        true => from_meta().or_else(from_xml),
        false => from_xml(),
    }
}

fn has_page_extension(name: &str) -> bool {
    let extension = name.rsplit_once('.').unwrap_or_default().1;
    let known = ["html", "htm", "xhtml", "shtml"];
    (known.iter()).any(|known| known.eq_ignore_ascii_case(extension))
}

fn opens_as_page(head: &[u8]) -> bool {
    let openings = [
        "<!doctype html",
        "<html",
        "<head",
        "<meta",
        "<title",
        "<!--",
    ];
    (openings.iter()).any(|opening| starts_with(head.trim_ascii_start(), opening))
}

fn starts_with(bytes: &[u8], prefix: &str) -> bool {
    (bytes.get(..prefix.len())).is_some_and(|start| start.eq_ignore_ascii_case(prefix.as_bytes()))
}

/// The encoding for a label that was read as ASCII, which rules out UTF-16.
fn labelled(label: &[u8]) -> Option<Encoding> {
    match encoding_rs::Encoding::for_label_no_replacement(label)?.output_encoding() {
        found if found == encoding_rs::UTF_8 => Some(Encoding::Utf8),
        found if found == encoding_rs::X_USER_DEFINED => {
            Some(Encoding::Legacy(encoding_rs::WINDOWS_1252))
        }
        found => Some(Encoding::Legacy(found)),
    }
}

/// What follows the first `key=` in `text`, without its quotes.
fn value_of<'a>(key: &[u8], text: &'a [u8]) -> Option<&'a [u8]> {
    let mut after_keys = memmem::find_iter(text, key).map(|at| &text[at + key.len()..]);
    let value = after_keys.find_map(|rest| rest.trim_ascii_start().strip_prefix(b"="))?;
    match value.trim_ascii_start() {
        [quote @ (b'"' | b'\''), rest @ ..] => Some(&rest[..memchr(*quote, rest)?]),
        bare => (bare.split(|&byte| byte == b';' || byte.is_ascii_whitespace())).next(),
    }
}

/// Its methods give None where the input ends, and that ends the search.
struct Prescan<'a> {
    rest: &'a [u8],
}

type Attribute<'a> = (&'a [u8], &'a [u8]);

impl<'a> Prescan<'a> {
    fn run(mut self) -> Option<Encoding> {
        let mut attributes = Vec::new();
        loop {
            self.rest = &self.rest[memchr(b'<', self.rest)? + 1..];
            match self.rest {
                [b'!', b'-', b'-', ..] => {
                    self.rest = &self.rest[memmem::find(self.rest, b"-->")?..];
                }
                [b'/', letter, ..] | [letter, ..] if letter.is_ascii_alphabetic() => {
                    let is_meta = starts_with(self.rest, "meta")
                        && (self.rest.get(4)).is_some_and(|&byte| is_gap(byte));
                    self.take_until(|byte| match is_meta {
                        true => is_gap(byte),
                        false => ends_word(byte),
                    })?;
                    self.read_attributes(&mut attributes)?;
                    if is_meta && let Some(encoding) = meta_encoding(&attributes) {
                        return Some(encoding);
                    }
                }
                [b'!' | b'/' | b'?', ..] => {
                    self.take_until(|byte| byte == b'>')?;
                }
                _ => {}
            }
        }
    }

    fn take_until(&mut self, stops: impl Fn(u8) -> bool) -> Option<&'a [u8]> {
        let size = self.rest.iter().position(|&byte| stops(byte))?;
        self.rest.split_off(..size)
    }

    fn read_attributes(&mut self, attributes: &mut Vec<Attribute<'a>>) -> Option<()> {
        attributes.clear();
        loop {
            self.take_until(|byte| !is_gap(byte))?;
            let start = self.rest;
            if *self.rest.split_off_first()? == b'>' {
                return Some(());
            }
            let tail = self.take_until(|byte| is_gap(byte) || matches!(byte, b'=' | b'>'))?;
            attributes.push((&start[..=tail.len()], self.read_value()?));
        }
    }

    fn read_value(&mut self) -> Option<&'a [u8]> {
        let Some(rest) = self.rest.trim_ascii_start().strip_prefix(b"=") else {
            return Some(b"");
        };
        self.rest = rest.trim_ascii_start();
        let &[quote @ (b'"' | b'\''), ref quoted @ ..] = self.rest else {
            return self.take_until(ends_word);
        };
        let end = memchr(quote, quoted)?;
        self.rest = &quoted[end + 1..];
        Some(&quoted[..end])
    }
}

fn is_gap(byte: u8) -> bool {
    byte == b'/' || byte.is_ascii_whitespace()
}

fn ends_word(byte: u8) -> bool {
    byte == b'>' || byte.is_ascii_whitespace()
}

fn meta_encoding(attributes: &[Attribute]) -> Option<Encoding> {
    let value = |name: &[u8]| {
        let found = attributes.iter().find(|a| a.0.eq_ignore_ascii_case(name));
        found.map(|attribute| attribute.1.to_ascii_lowercase())
    };
    match value(b"charset") {
        Some(label) => labelled(&label),
        None if value(b"http-equiv")? == b"content-type" => {
            labelled(value_of(b"charset", &value(b"content")?)?)
        }
        None => None,
    }
}

#[cfg(test)]
mod tests {
    use crate::document::{Document, ReadOptions};

    fn read(name: &str, bytes: &[u8]) -> Document {
        Document::read(name, bytes, &ReadOptions::default()).unwrap()
    }

    #[test]
    fn pages_and_xml_name_their_encoding() {
        for (name, bytes, expected) in [
            ("a.HTM", &b"<p><META CharSet=koi8-r>\xc1"[..], "KOI8-R"),
            ("-", b"<!DOCTYPE html><meta charset=latin2>", "ISO-8859-2"),
            ("a.html", b"<!-- <meta charset=koi8-r> -->\xc3\xa9", "UTF-8"),
            ("a.html", b"\xef\xbb\xbf<meta charset=koi8-r>", "UTF-8 BOM"),
            (
                "a.xml",
                b"<?xml version='1.0' encoding='koi8-r'?>",
                "KOI8-R",
            ),
            ("a.xml", b"<?xml version='1.0' encoding='UTF-16'?>", "UTF-8"),
            ("a.py", b"print('<meta charset=koi8-r>')", "UTF-8"),
        ] {
            let document = read(name, bytes);
            assert_eq!(
                (document.encoding_name(), document.note()),
                (expected, None)
            );
        }
    }

    #[test]
    fn passes_the_html5lib_cases() {
        let folder = concat!(
            env!("CARGO_MANIFEST_DIR"),
            "/../shared/data/html/html5lib/encoding"
        );
        let Ok(files) = std::fs::read_dir(folder) else {
            return eprintln!("skipped: {folder} is absent");
        };
        let cases = regex::bytes::Regex::new(r"(?s-u)#data\n(.*?)\n#encoding\n(\S+)").unwrap();
        let mut count = 0;
        for file in files {
            let content = std::fs::read(file.unwrap().path()).unwrap();
            for (_, [page, label]) in cases.captures_iter(&content).map(|case| case.extract()) {
                // Without a byte that rules UTF-8 out, a page that declares nothing would be that.
                let document = read("case.html", &[page, b" caf\xe9"].concat());
                let found = document.encoding_name().trim_end_matches(" BOM");
                let expected = encoding_rs::Encoding::for_label(label).unwrap().name();
                assert_eq!(found, expected, "{}", page.escape_ascii());
                count += 1;
            }
        }
        assert!(count >= 80, "only {count} cases");
    }
}
