//! The names of the `HTML` namespace, and what each picks from a page.

use super::dom::{MarkKind, Node};

#[derive(Clone, Copy)]
pub(super) enum Meaning<'w> {
    Elements(Choice<'w>),
    Marks(&'static [MarkKind]),
    Attributes,
}

#[derive(Clone, Copy)]
pub(super) enum Choice<'w> {
    All,
    Links,
    /// Not the titles of SVG drawings.
    Titles,
    Among(&'static [&'static str]),
    /// In any letter case.
    Tag(&'w str),
}

const fn among(tags: &'static [&'static str]) -> Meaning<'static> {
    Meaning::Elements(Choice::Among(tags))
}

#[rustfmt::skip]
pub(super) const WORDS: &[(&str, Meaning<'static>, &str)] = &[
    ("Element", Meaning::Elements(Choice::All), "An element, through its end tag or to where a browser closes it"),
    ("Tag", Meaning::Marks(&[MarkKind::StartTag, MarkKind::EndTag]), "A start tag or an end tag"),
    ("StartTag", Meaning::Marks(&[MarkKind::StartTag]), "A start tag, with its attributes"),
    ("EndTag", Meaning::Marks(&[MarkKind::EndTag]), "An end tag"),
    ("Attribute", Meaning::Attributes, "An attribute, with the fields name and value"),
    ("Comment", Meaning::Marks(&[MarkKind::Comment]), "A comment"),
    ("Title", Meaning::Elements(Choice::Titles), "The page's <title>"),
    ("Heading", among(&["h1", "h2", "h3", "h4", "h5", "h6"]), "A heading, <h1> to <h6>"),
    ("Paragraph", among(&["p"]), "A paragraph, <p>"),
    ("Link", Meaning::Elements(Choice::Links), "An <a> that has an href"),
    ("Image", among(&["img"]), "An image, <img>"),
    ("Bold", among(&["b", "strong"]), "A <b> or <strong>"),
    ("Italic", among(&["i", "em"]), "An <i> or <em>"),
    ("Code", among(&["code", "pre", "tt", "kbd", "samp"]), "A <code>, <pre>, <tt>, <kbd> or <samp>"),
    ("List", among(&["ul", "ol", "dl", "menu", "dir"]), "A list: <ul>, <ol>, <dl>, <menu> or <dir>"),
    ("Item", among(&["li", "dt", "dd"]), "An item of a list: <li>, <dt> or <dd>"),
    ("Table", among(&["table"]), "A table"),
    ("Row", among(&["tr"]), "A row of a table"),
    ("Cell", among(&["td", "th"]), "A cell of a table: <td> or <th>"),
    ("Form", among(&["form"]), "A form"),
    ("Script", among(&["script"]), "A <script>, with its tags"),
    ("Style", among(&["style"]), "A <style>, with its tags"),
];

impl<'w> Meaning<'w> {
    pub fn of(word: &'w str) -> Option<Self> {
        match word
            .strip_prefix('<')
            .and_then(|rest| rest.strip_suffix('>'))
        {
            Some(tag) => Some(Self::Elements(Choice::Tag(tag))),
            None => WORDS.iter().find(|each| each.0 == word).map(|each| each.1),
        }
    }

    pub fn is_never_displayed(self) -> bool {
        let is_code = |tag: &str| matches!(&*tag.to_ascii_lowercase(), "script" | "style");
        match self {
            Self::Elements(Choice::Among(tags)) => tags.iter().copied().all(is_code),
            Self::Elements(Choice::Tag(tag)) => is_code(tag),
            Self::Elements(_) => false,
            Self::Marks(_) | Self::Attributes => true,
        }
    }
}

impl Choice<'_> {
    pub fn takes(self, node: Node<'_>) -> bool {
        node.element().is_some_and(|element| match self {
            Self::All => true,
            Self::Links => {
                &*element.tag == "a" && node.attributes().any(|each| each.is_named("href"))
            }
            Self::Titles => &*element.tag == "title" && !element.is_foreign,
            Self::Among(tags) => tags.contains(&&*element.tag),
            Self::Tag(tag) => tag.eq_ignore_ascii_case(&element.tag),
        })
    }
}
