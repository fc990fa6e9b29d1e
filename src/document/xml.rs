//! Strict XML, read within limits and without fetching anything; and escapes for writing it.

use std::ops::Range;
use std::sync::{Arc, LazyLock};

use regex::{Captures, Regex};
use roxmltree::{Error, ParsingOptions};
use rustc_hash::FxHashMap;

use super::View;
use crate::diagnostic::{Diagnostic, Source};
use crate::region::Region;

pub const DEEPEST_ELEMENT: usize = 1_000;
const DEEPEST_ENTITY: usize = 10;

/// The bytes that entities may add to a file, and those more for each byte of it.
const MOST_EXPANSION: (usize, usize) = (16 << 20, 10);

pub const SPACE: [char; 4] = [' ', '\t', '\n', '\r'];

/// Comments and the like, declarations, tags, and references to entities.
static MARKUP: LazyLock<Regex> = LazyLock::new(|| {
    let unparsed = r"<!--.*?(?:-->|$)|<!\[CDATA\[.*?(?:\]\]>|$)|<\?.*?(?:\?>|$)";
    let tag = r#"<(?:[^<>"']|"[^"]*"?|'[^']*'?)*>?"#;
    Regex::new(&format!(r"(?s){unparsed}|{tag}|&[^\s#&;<]+;")).expect("it is valid")
});

static REFERENCE: LazyLock<Regex> =
    LazyLock::new(|| Regex::new(r"&([^\s&;<]+);").expect("it is valid"));

/// XML to parse, with the way back to what the user wrote.
pub struct Xml {
    source: Arc<Source>,
    view: View,
    /// The entities that are declared with `NDATA`.
    pub unparsed_entities: Vec<String>,
}

impl Xml {
    /// An entity that holds markup is written out, so that every tag has a place in the text.
    pub fn read(source: &Arc<Source>) -> Result<Self, Diagnostic> {
        let (text, mut entities) = (&source.text, Entities::default());
        let (mut view, mut copied) = (View::default(), 0);
        let most = MOST_EXPANSION.0 + MOST_EXPANSION.1 * text.len();
        let (mut added, has_entities) = (0_usize, text.contains("<!ENTITY"));
        for markup in has_entities
            .then(|| MARKUP.find_iter(text))
            .into_iter()
            .flatten()
        {
            let refuse = |message| Diagnostic::new(source, markup.range(), message);
            if markup.as_str().starts_with("<!") || markup.as_str().starts_with("<?") {
                entities.declare(markup.as_str());
                continue;
            }
            let extent = entities.extent(markup.as_str(), 0).map_err(refuse)?;
            added = added.saturating_add(extent.added);
            if added > most {
                return Err(refuse(format!("entities add more than {most} bytes")));
            }
            if extent.has_markup && markup.as_str().starts_with('&') {
                view.push(
                    &text[copied..markup.start()],
                    (copied..markup.start()).into(),
                );
                view.push(&entities.expanded(markup.as_str()), markup.range().into());
                copied = markup.end();
            }
        }
        view.push(&text[copied..], (copied..text.len()).into());
        Ok(Self {
            unparsed_entities: entities.unparsed,
            ..Self::derived(source, view)
        })
    }

    /// `source` inside an element `_`, for content that has no single root.
    pub fn with_scaffold(source: &Arc<Source>) -> Self {
        let (mut view, end) = (View::default(), source.text.len());
        view.push("<_>", (0..0).into());
        view.push(&source.text, (0..end).into());
        view.push("</_>", (end..end).into());
        Self::derived(source, view)
    }

    /// XML that was made from `source`.
    pub fn derived(source: &Arc<Source>, view: View) -> Self {
        Self {
            source: source.clone(),
            view,
            unparsed_entities: Vec::new(),
        }
    }

    pub fn text(&self) -> &str {
        self.view.text()
    }

    /// `span` lies in `text`.
    pub fn report(&self, span: Range<usize>, message: impl Into<String>) -> Diagnostic {
        let place = self.view.to_source(Region::from(span));
        Diagnostic::new(&self.source, place.range(), message)
    }

    pub fn parse(&self) -> Result<roxmltree::Document<'_>, Diagnostic> {
        if let Some(tag) = too_deep(self.text(), DEEPEST_ELEMENT) {
            let message = format!("elements nest more than {DEEPEST_ELEMENT} deep");
            return Err(self.report(tag, message));
        }
        let options = ParsingOptions {
            allow_dtd: true,
            ..ParsingOptions::default()
        };
        let parsed = roxmltree::Document::parse_with_options(self.text(), options);
        parsed.map_err(|error| self.explain(&error))
    }

    fn explain(&self, error: &Error) -> Diagnostic {
        let (text, position) = (self.text(), error.pos());
        let line = text.split_inclusive('\n').take(position.row as usize - 1);
        let line: usize = line.map(str::len).sum();
        let column = text[line..].char_indices().nth(position.col as usize - 1);
        let at = match error {
            Error::UnclosedRootNode | Error::UnexpectedEndOfStream => text.trim_end().len(),
            _ => column.map_or(text.len(), |(byte, _)| line + byte),
        };
        let cause = error.to_string().replace(&format!(" at {position}"), "");
        let mut report = self.report(at..at, format!("this is not well-formed XML: {cause}"));
        if matches!(error, Error::UnknownEntityReference(..)) {
            report.hint = Some("external DTDs and entities are never read".to_owned());
        }
        report
    }
}

/// The first start tag that lies more than `deepest` deep.
pub fn too_deep(text: &str, deepest: usize) -> Option<Range<usize>> {
    let mut depth = 0_usize;
    let is_too_deep = |markup: &regex::Match| {
        match markup.as_str().as_bytes() {
            [_, b'/', ..] => depth = depth.saturating_sub(1),
            [b'&', ..] | [_, b'!' | b'?', ..] | [.., b'/', b'>'] => {}
            _ => depth += 1,
        }
        depth > deepest
    };
    MARKUP
        .find_iter(text)
        .find(is_too_deep)
        .map(|it| it.range())
}

/// The length of the tag that `text` starts with.
pub fn tag_length(text: &str) -> usize {
    let mut quote = None;
    let is_end = |byte: u8| {
        match (quote, byte) {
            (None, b'"' | b'\'') => quote = Some(byte),
            (Some(open), _) if open == byte => quote = None,
            _ => {}
        }
        quote.is_none() && byte == b'>'
    };
    text.bytes()
        .position(is_end)
        .map_or(text.len(), |at| at + 1)
}

#[derive(Default)]
struct Entities {
    values: FxHashMap<String, String>,
    extents: FxHashMap<String, Extent>,
    unparsed: Vec<String>,
}

#[derive(Clone, Copy, Default)]
struct Extent {
    /// In bytes, and at least one for each reference.
    added: usize,
    has_markup: bool,
}

impl Entities {
    fn declare(&mut self, markup: &str) {
        static DECLARATION: LazyLock<Regex> = LazyLock::new(|| {
            let pattern = r#"(?s)^<!ENTITY\s+(\S+)\s+("[^"]*"|'[^']*'|.*\sNDATA\s)"#;
            Regex::new(pattern).expect("it is valid")
        });
        let Some((_, [name, rest])) = DECLARATION.captures(markup).map(|it| it.extract()) else {
            return;
        };
        if !rest.starts_with(['"', '\'']) {
            return self.unparsed.push(name.to_owned());
        }
        let value = REFERENCE.replace_all(&rest[1..rest.len() - 1], |reference: &Captures| {
            numbered(&reference[1]).map_or_else(|| reference[0].to_owned(), String::from)
        });
        self.values
            .entry(name.to_owned())
            .or_insert(value.into_owned());
    }

    /// What the references in `text` stand for.
    fn extent(&mut self, text: &str, depth: usize) -> Result<Extent, String> {
        let mut sum = Extent::default();
        for (_, [name]) in REFERENCE.captures_iter(text).map(|it| it.extract()) {
            let own = match (self.extents.get(name), self.values.get(name)) {
                (Some(known), _) => *known,
                (_, None) => continue,
                _ if depth >= DEEPEST_ENTITY => {
                    return Err(format!("entities nest more than {DEEPEST_ENTITY} deep"));
                }
                (_, Some(value)) => {
                    let value = value.clone();
                    let inner = self.extent(&value, depth + 1)?;
                    let own = Extent {
                        added: inner.added.saturating_add(value.len() + 1),
                        has_markup: inner.has_markup || value.contains('<'),
                    };
                    *self.extents.entry(name.to_owned()).or_insert(own)
                }
            };
            sum.added = sum.added.saturating_add(own.added);
            sum.has_markup |= own.has_markup;
        }
        Ok(sum)
    }

    /// Only for text whose `extent` is known.
    fn expanded(&self, text: &str) -> String {
        let expand = |markup: &Captures| {
            let name = markup[0]
                .strip_prefix('&')
                .and_then(|it| it.strip_suffix(';'));
            match name.filter(|name| self.extents.get(*name).is_some_and(|it| it.has_markup)) {
                Some(name) => crate::stack::with_room(|| self.expanded(&self.values[name])),
                None => markup[0].to_owned(),
            }
        };
        MARKUP.replace_all(text, expand).into_owned()
    }
}

/// The character of a reference such as `#xE9`.
fn numbered(reference: &str) -> Option<char> {
    let number = reference.strip_prefix('#')?;
    let (digits, radix) = number
        .strip_prefix('x')
        .map_or((number, 10), |hex| (hex, 16));
    char::from_u32(u32::from_str_radix(digits, radix).ok()?)
}

pub fn fits_xml(character: char) -> bool {
    matches!(character, '\t' | '\n' | '\r' | ' '..='\u{fffd}' | '\u{10000}'..)
}

/// For an element's content. What XML can't hold is left for the writer to replace.
pub fn escaped(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            '&' => escaped += "&amp;",
            '<' => escaped += "&lt;",
            '>' => escaped += "&gt;",
            // A reader would make a line feed of it.
            '\r' => escaped += "&#xd;",
            other => escaped.push(other),
        }
    }
    escaped
}

/// ` name="value"`
pub fn attribute(name: &str, value: &str) -> String {
    let value = escaped(value).replace('"', "&quot;");
    let value = value.replace('\n', "&#xa;").replace('\t', "&#x9;");
    format!(" {name}=\"{value}\"")
}
