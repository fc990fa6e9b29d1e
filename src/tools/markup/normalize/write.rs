//! Copies the input, with the tags that the plans insert.

use std::ops::Range;

use super::Marked;
use super::chart::Act;
use super::fit::{Attempt, Erasure, Fitted, Part, Token, Verdict};
use super::grammar::Grammar;
use crate::document::xml::{SPACE, Xml, attribute};
use crate::stack::with_room;
use crate::tools::markup::input::Input;
use crate::tools::markup::patterns::Id;

struct Writer<'a, 's> {
    grammar: &'a mut Grammar<'s>,
    xml: &'a Xml,
    /// The last first.
    erasures: Vec<Erasure>,
    /// How far the input has been copied.
    copied: usize,
    /// The name of each open element as it is written, and its default namespace.
    open: Vec<(String, String)>,
    marked: Marked,
}

pub fn write(grammar: &mut Grammar, document: &Fitted, mut erasures: Vec<Erasure>) -> Marked {
    erasures.sort_by_key(|each| std::cmp::Reverse(each.0.start));
    let (xml, marked) = (document.input.xml, Marked::default());
    let mut writer = Writer {
        grammar,
        xml,
        erasures,
        copied: 0,
        open: Vec::new(),
        marked,
    };
    if document.tokens.is_empty() {
        writer.copy_to(document.input.node.document().root_element().range().start);
    }
    writer.content(document, &document.attempts[0]);
    writer.copy_to(xml.text().len());
    writer.marked
}

impl Writer<'_, '_> {
    fn copy_to(&mut self, end: usize) {
        while let Some((span, loss)) = self.erasures.pop_if(|each| each.0.start < end) {
            if span.start >= self.copied {
                self.leave_out(span, loss);
            }
        }
        self.marked.text += &self.xml.text()[self.copied.min(end)..end];
        self.copied = self.copied.max(end);
    }

    fn leave_out(&mut self, span: Range<usize>, loss: Option<String>) {
        self.marked.text += &self.xml.text()[self.copied..span.start];
        self.copied = span.end;
        let report = |what| self.xml.report(span, format!("dropped {what}"));
        self.marked.dropped.extend(loss.map(report));
    }

    fn insert(&mut self, tag: &str) {
        let start = self.marked.text.len();
        self.marked.text += tag;
        self.marked
            .inserted_tags
            .push(start..self.marked.text.len());
    }

    fn default_namespace(&self) -> &str {
        self.open.last().map_or("", |each| &each.1)
    }

    /// What a start tag needs, for `namespace` to be the default in it.
    fn declaration(&self, namespace: &str) -> String {
        match self.default_namespace() == namespace {
            true => String::new(),
            false => attribute("xmlns", namespace),
        }
    }

    fn element(&mut self, element: &Fitted, leaf: Id) {
        let Some(attempt) = element.attempts.iter().find(|it| it.leaf == leaf) else {
            return;
        };
        let (input, tag) = (element.input, element.input.start_tag());
        let (name, namespace) = (
            input.written_name(),
            input.node.default_namespace().unwrap_or_default(),
        );
        self.copy_to(tag.start + 1 + name.len());
        if !declares_default(input) {
            self.marked.text += &self.declaration(namespace);
        }
        for (name, span) in &attempt.dropped_attributes {
            self.leave_out(span.clone(), Some(format!("the attribute `{name}`")));
            let kept = self.marked.text[..].trim_end_matches(SPACE).len();
            self.marked.text.truncate(kept);
        }
        self.copy_to(tag.end);
        self.open.push((name.to_owned(), namespace.to_owned()));
        if tag == input.end_tag() && element.cost(attempt) != Some(0) {
            self.marked
                .text
                .truncate(self.marked.text.len() - "/>".len());
            self.marked.text += ">";
            self.content(element, attempt);
            self.marked.text += &format!("</{name}>");
        } else {
            with_room(|| self.content(element, attempt));
        }
        self.copy_to(input.node.range().end);
        self.open.pop();
    }

    fn content(&mut self, parent: &Fitted, attempt: &Attempt) {
        let Verdict::Searched(solution) = &attempt.verdict else {
            return;
        };
        let (mut tokens, depth) = (parent.tokens.iter().peekable(), self.open.len());
        for &act in solution.outcome.iter().flat_map(|plan| &plan.acts) {
            // End tags follow the last token at once, and the others wait for the next.
            if let Some(next) = tokens.peek().filter(|_| !matches!(act, Act::End(_))) {
                self.copy_to(next.child.span().start);
            }
            match act {
                Act::Fill(state) => self.fill(state, parent.input),
                Act::Start(insertable) => self.start(insertable, parent.input),
                Act::End(state) => {
                    self.fill(state, parent.input);
                    if self.open.len() > depth {
                        self.end();
                    }
                }
                _ => tokens
                    .next()
                    .into_iter()
                    .for_each(|token| self.token(token, act)),
            }
        }
    }

    fn token(&mut self, token: &Token, act: Act) {
        match (act, &token.part) {
            (Act::Drop, _) => self.leave_out(token.child.span(), Some(token.child.wording())),
            (Act::Take(leaf), Part::Element(element)) => self.element(element, leaf),
            (Act::Open, Part::Guide(read)) => {
                let (name, tag) = (&read.0.mark.name, &read.1);
                let namespace = match &tag.namespace {
                    Some(own) => own.clone(),
                    None if tag.written_name.contains(':') => self.default_namespace().to_owned(),
                    None => name.namespace.to_string(),
                };
                let (head, rest) = tag.text.split_at(1 + tag.written_name.len());
                let declaration = tag
                    .namespace
                    .is_none()
                    .then(|| self.declaration(&namespace));
                self.insert(&format!("{head}{}{rest}", declaration.unwrap_or_default()));
                self.open.push((tag.written_name.clone(), namespace));
                self.copied = token.child.span().end;
            }
            (_, Part::Guide(_)) => self.copied = token.child.span().end,
            _ => self.copy_to(token.child.span().end),
        }
    }

    fn start(&mut self, insertable: usize, parent: Input) {
        let name = self.grammar.insertables[insertable].name.clone();
        let is_default = *self.default_namespace() == *name.namespace;
        let open = match parent
            .node
            .lookup_prefix(&name.namespace)
            .filter(|_| !is_default)
        {
            Some(prefix) => (
                format!("{prefix}:{}", name.local),
                self.default_namespace().to_owned(),
            ),
            None => (name.local.to_string(), name.namespace.to_string()),
        };
        self.insert(&format!("<{}{}>", open.0, self.declaration(&open.1)));
        self.marked.inserted_elements += 1;
        self.open.push(open);
    }

    fn end(&mut self) {
        if let Some((name, _)) = self.open.pop() {
            self.insert(&format!("</{name}>"));
        }
    }

    fn fill(&mut self, state: Id, parent: Input) {
        for insertable in self.grammar.filling(state) {
            self.start(insertable, parent);
            with_room(|| self.fill(self.grammar.insertables[insertable].content, parent));
            self.end();
        }
    }
}

/// Whether the element's own tag has `xmlns`.
fn declares_default(element: Input) -> bool {
    let (tag, mut from) = (element.start_tag(), element.start_tag().start);
    let has_it = |span: Range<usize>| {
        let mut between = element.xml.text()[span].split(['"', '\'']).step_by(2);
        between.any(|part| {
            part.trim_end_matches(SPACE)
                .trim_end_matches('=')
                .split(SPACE)
                .any(|it| it == "xmlns")
        })
    };
    let attributes = element
        .attributes()
        .map(|each| each.2)
        .chain(std::iter::once(tag.end..tag.end));
    attributes
        .map(|span| std::mem::replace(&mut from, span.end)..span.start)
        .any(has_it)
}
