//! Feeds html5ever's tree builder, and works out which element each tag starts or ends.
//!
//! The tree builder is told only what its choices depend on: whether text is blank, and a few
//! attributes. It does not report every element that it closes, so the current node is compared
//! before and after each end tag.

use std::collections::HashMap;

use html5ever::tokenizer::states::RawKind;
use html5ever::tokenizer::{Doctype, Tag, TagKind, Token, TokenSink, TokenSinkResult};
use html5ever::tree_builder::{TreeBuilder, TreeBuilderOpts};
use html5ever::{Attribute, LocalName, QualName, local_name, ns};
use html5gum::State;

use super::attributes::Attributes;
use super::characters::Escaping;
use super::dom::{Dom, Id, Mark, MarkKind};
use super::sink::{BLANK, Handle, INK, Sink};
use crate::region::{Offset, Region};

/// Deeper tags are ignored, since the tree builder's time grows with the square of the depth.
pub const MAX_DEPTH: u32 = 512;

/// Beyond one node for each byte and these, a page only reopens the same tags over and over.
const SPARE_NODES: usize = 10_000;

pub(super) struct Builder<'s> {
    source: &'s str,
    tree: TreeBuilder<Handle, Sink>,
    marks: Vec<Mark>,
    text_from: usize,
    escaping: Escaping,
    /// For each spelling of a formatting tag, the first mark that has it.
    spellings: HashMap<&'s str, usize>,
    /// How many tags of each name are open beyond the greatest depth.
    ignored: HashMap<LocalName, usize>,
    too_deep_at: Option<Region>,
}

impl<'s> Builder<'s> {
    pub fn new(source: &'s str) -> Self {
        let options = TreeBuilderOpts {
            scripting_enabled: false,
            ..TreeBuilderOpts::default()
        };
        Self {
            source,
            tree: TreeBuilder::new(Sink::default(), options),
            marks: Vec::new(),
            text_from: 0,
            escaping: Escaping::Text,
            spellings: HashMap::new(),
            ignored: HashMap::new(),
            too_deep_at: None,
        }
    }

    /// Returns how to read what follows, if not as markup.
    pub fn start_tag(&mut self, name: &str, region: Region, self_closing: bool) -> Option<State> {
        self.mark(region, MarkKind::StartTag);
        let (name, current) = (LocalName::from(name), self.current());
        if self.is_full(current) && (!cannot_nest(&name) || self.is_in_foreign_content()) {
            self.too_deep_at.get_or_insert(region);
            *self.ignored.entry(name).or_default() += 1;
            return None;
        }
        let first_new = self.tree.sink.draft().next_id();
        let attrs = self.deciding_attributes(&name, region);
        let outcome = self.feed(tag(TagKind::StartTag, name.clone(), self_closing, attrs));
        let element = self.tree.sink.draft().start(&name, first_new, region);
        self.marks.last_mut()?.element = element;
        if element.is_some() && matches!(&*name, "pre" | "listing" | "textarea") {
            self.skip_line_break();
        }
        let (state, escaping) = match outcome {
            TokenSinkResult::RawData(RawKind::Rcdata) => (State::RcData, Escaping::Entities),
            TokenSinkResult::RawData(RawKind::Rawtext) => (State::RawText, Escaping::Raw),
            TokenSinkResult::RawData(_) => (State::ScriptData, Escaping::Raw),
            TokenSinkResult::Plaintext => (State::PlainText, Escaping::Raw),
            _ => return None,
        };
        self.escaping = escaping;
        Some(state)
    }

    pub fn end_tag(&mut self, name: &str, region: Region) {
        self.mark(region, MarkKind::EndTag);
        let name = LocalName::from(name);
        let was_markup = std::mem::replace(&mut self.escaping, Escaping::Text) == Escaping::Text;
        if let Some(open @ 1..) = self.ignored.get_mut(&name).filter(|_| was_markup) {
            *open -= 1;
            return;
        }
        let (before, first_new) = (self.current(), self.tree.sink.draft().next_id());
        if was_markup && self.has_too_many_nodes() {
            return;
        }
        let _ = self.feed(tag(TagKind::EndTag, name.clone(), false, Vec::new()));
        let after = self.current();
        if !self.ignored.is_empty() && !self.is_full(after) {
            self.ignored.clear();
        }
        let mut draft = self.tree.sink.draft();
        let element = draft.end(&name, first_new, [before, after], region);
        if let Some(mark) = self.marks.last_mut() {
            mark.element = element;
        }
    }

    pub fn comment(&mut self, region: Region) {
        self.mark(region, MarkKind::Comment);
        let _ = self.feed(Token::CommentToken("".into()));
    }

    pub fn doctype(&mut self, doctype: Doctype, region: Region) {
        self.mark(region, MarkKind::Doctype);
        let _ = self.tree.process_token(Token::DoctypeToken(doctype), 1);
    }

    /// Takes the `<![CDATA[` at `start` as the start of text, if it is in SVG or MathML.
    pub fn character_data(&mut self, start: usize) -> bool {
        self.text_until(start, self.escaping);
        if !self.is_in_foreign_content() {
            return false;
        }
        self.text_from = start + "<![CDATA[".len();
        let length = self.source[self.text_from..].find("]]>");
        let end = length.map_or(self.source.len(), |length| self.text_from + length);
        self.text_until(end, Escaping::Raw);
        self.text_from = end + "]]>".len();
        true
    }

    /// A tag that the end of the source cuts off is not text.
    pub fn end(&mut self, unfinished_tag: Option<usize>) {
        self.text_until(unfinished_tag.unwrap_or(self.source.len()), self.escaping);
        self.tree.sink.draft().token = Region::empty_at(self.source.len() as Offset);
        let _ = self.feed(Token::EOFToken);
    }

    pub fn finish(mut self) -> Dom {
        let nodes = self.tree.sink.draft().finish(self.source, &mut self.marks);
        Dom {
            source: self.source.to_owned(),
            nodes,
            marks: self.marks,
            too_deep_at: self.too_deep_at,
        }
    }

    fn mark(&mut self, region: Region, kind: MarkKind) {
        self.text_until(region.start as usize, self.escaping);
        self.text_from = region.end as usize;
        self.tree.sink.draft().token = region;
        self.marks.push(Mark {
            region,
            kind,
            element: None,
        });
    }

    /// Leading white space goes by itself, since it may belong elsewhere than the rest.
    fn text_until(&mut self, end: usize, escaping: Escaping) {
        let start = self.text_from;
        if start >= end {
            return;
        }
        self.text_from = end;
        let ink = end - self.source[start..end].trim_ascii_start().len();
        for (range, stand_in) in [(start..ink, BLANK), (ink..end, INK)] {
            if !range.is_empty() {
                let sink = &self.tree.sink;
                sink.draft().expect_text(range.into(), escaping, stand_in);
                let _ = self
                    .tree
                    .process_token(Token::CharacterTokens(stand_in.into()), 1);
            }
        }
    }

    fn skip_line_break(&mut self) {
        let rest = &self.source[self.text_from..];
        let mut breaks = ["\r\n", "\n", "\r"].into_iter();
        self.text_from += breaks
            .find(|each| rest.starts_with(each))
            .map_or(0, str::len);
    }

    fn feed(&self, token: Token) -> TokenSinkResult<Handle> {
        let outcome = self.tree.process_token(token, 1);
        self.tree.sink.draft().forget_expected_text();
        outcome
    }

    fn is_in_foreign_content(&self) -> bool {
        self.tree
            .adjusted_current_node_present_but_not_in_html_namespace()
    }

    /// The tree builder keeps its stack to itself, but to answer this it asks for the top's name.
    fn current(&self) -> Id {
        self.tree.sink.last_named.set(0);
        self.is_in_foreign_content();
        self.tree.sink.last_named.get()
    }

    fn is_full(&self, current: Id) -> bool {
        self.has_too_many_nodes() || self.tree.sink.draft().depth(current) >= MAX_DEPTH
    }

    fn has_too_many_nodes(&self) -> bool {
        self.tree.sink.draft().next_id() as usize > self.source.len() + SPARE_NODES
    }

    /// The attributes that decide where an element goes. A formatting tag, which may be reopened,
    /// also gets a nameless one with the number of its mark; tags spelled alike share a number.
    fn deciding_attributes(&mut self, name: &str, tag: Region) -> Vec<Attribute> {
        let attribute = |name: LocalName, value: &str| Attribute {
            name: QualName::new(None, ns!(), name),
            value: value.into(),
        };
        let deciding: &[&str] = match name {
            "input" => &["type"],
            "font" => &["color", "face", "size"],
            "annotation-xml" => &["encoding"],
            _ => &[],
        };
        let present = deciding.iter().filter_map(|&name| {
            let found = Attributes::new(self.source, tag).find(|each| each.is_named(name))?;
            Some(attribute(name.into(), &found.value()))
        });
        let mut attributes: Vec<_> = present.collect();
        let (spelling, latest) = (&self.source[tag.range()], self.marks.len() - 1);
        let mark = match name {
            _ if spelling.len() == name.len() + "<>".len() => return attributes,
            "a" => latest,
            "b" | "big" | "code" | "em" | "font" | "i" | "nobr" | "s" | "small" | "strike"
            | "strong" | "tt" | "u" => *self.spellings.entry(spelling).or_insert(latest),
            _ => return attributes,
        };
        attributes.push(attribute(local_name!(""), &mark.to_string()));
        attributes
    }
}

fn tag(kind: TagKind, name: LocalName, self_closing: bool, attrs: Vec<Attribute>) -> Token {
    Token::TagToken(Tag {
        kind,
        name,
        self_closing,
        attrs,
        had_duplicate_attributes: false,
    })
}

/// These are kept at any depth, so that lines still break and scripts stay hidden.
fn cannot_nest(name: &str) -> bool {
    matches!(
        name,
        "br" | "img" | "script" | "style" | "textarea" | "title"
    )
}
