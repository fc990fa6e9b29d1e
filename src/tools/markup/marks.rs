//! Turns plain text and the matches of patterns into XML with guides, for the normalizer.

use std::ops::Range;
use std::sync::Arc;

use super::name::Name;
use super::nesting::Nesting;
use super::{Failure, Schema};
use crate::diagnostic::{Diagnostic, Source};
use crate::document::View;
use crate::document::xml::{SPACE, Xml, attribute, escaped, fits_xml};
use crate::pattern::{Context, Pattern};
use crate::region::Region;

pub struct Mark {
    pub name: Name,
    pub role: Role,
    pub pattern: Pattern,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Element,
    /// With a depth or without.
    Start(Option<u32>),
}

/// The text to mark up: a page as it is displayed, and without what is skipped.
pub struct Text<'a> {
    source: &'a Arc<Source>,
    view: View,
    pub dropped: Vec<Diagnostic>,
}

/// A match, in the text.
struct Found {
    mark: usize,
    span: Range<usize>,
    /// Without the white space at its ends, which does not decide how matches nest.
    ink: Range<usize>,
}

impl<'a> Text<'a> {
    pub fn new(
        source: &'a Arc<Source>,
        context: &Context,
        skips: &[Pattern],
        may_drop: bool,
    ) -> Result<Self, Failure> {
        let mut skipped = Vec::new();
        for pattern in skips {
            skipped.extend(pattern.find(context)?.regions().iter());
        }
        skipped.sort_unstable_by_key(|region: &Region| std::cmp::Reverse(region.start));
        let mut whole = View::default();
        let displayed = context.names.displayed(&context.cancel)?;
        if displayed.is_none() {
            whole.push(&source.text, (0..source.text.len()).into());
        }
        let whole = displayed.as_ref().map_or(&whole, |it| it.view());
        let (mut text, mut skipped_to) = (
            Self {
                source,
                view: View::default(),
                dropped: Vec::new(),
            },
            0,
        );
        for (at, character) in whole.text().char_indices() {
            let shown = at..at + character.len_utf8();
            let place = whole.to_source(shown.clone().into());
            while let Some(region) = skipped.pop_if(|it| it.start <= place.start) {
                skipped_to = skipped_to.max(region.end);
            }
            if place.start >= skipped_to && fits_xml(character) {
                text.view.push(&whole.text()[shown], place);
            } else if place.start >= skipped_to {
                let code = u32::from(character);
                let report = |message| Diagnostic::new(source, place.range(), message);
                if !may_drop {
                    let error = report(format!("XML cannot hold the character U+{code:04X}"));
                    return Err(Failure::input(
                        error.with_hint("--skip or --drop leaves it out"),
                    ));
                }
                text.dropped
                    .push(report(format!("dropped the character U+{code:04X}")));
            }
        }
        Ok(text)
    }

    pub fn marked(
        &self,
        schema: &mut Schema,
        marks: &[Mark],
        root: Option<&Name>,
        context: &Context,
    ) -> Result<Xml, Failure> {
        let nesting = Nesting::new(schema, &Vec::from_iter(marks.iter().map(|mark| &mark.name)));
        let found = self.ordered(self.matches(marks, context)?, marks, &nesting);
        let namespace = root
            .or(marks.first().map(|mark| &mark.name))
            .map_or("", |name| &name.namespace);
        let mut out = Output {
            text: self,
            view: View::default(),
            copied: 0,
            namespace,
        };
        out.tag(&format!("<_{}>", attribute("xmlns", namespace)), 0..0);
        out.tag(
            &root.map_or(String::new(), |root| format!("<{}>", root.local)),
            0..0,
        );
        let mut open: Vec<&Found> = Vec::new();
        for each in &found {
            while let Some(ended) = open.pop_if(|it| it.ink.end <= each.ink.start) {
                out.end(ended, marks);
            }
            let (mark, outer) = (&marks[each.mark], open.last());
            let around = outer.map(|it| &*marks[it.mark].name.namespace);
            match (mark.role, outer) {
                (Role::Start(_), Some(outer)) if nesting.are_rivals(outer.mark, each.mark) => {}
                (Role::Element, Some(outer)) if outer.ink.end < each.ink.end => {
                    return Err(self.crossing([outer, each], marks));
                }
                (role, _) => {
                    out.start(each, mark, around);
                    open.extend((role == Role::Element).then_some(each));
                }
            }
        }
        while let Some(ended) = open.pop() {
            out.end(ended, marks);
        }
        let end = self
            .view
            .text()
            .trim_end_matches(SPACE)
            .len()
            .max(out.copied);
        out.copy_to(end);
        out.tag(
            &root.map_or(String::new(), |root| format!("</{}>", root.local)),
            end..end,
        );
        out.tag("</_>", end..end);
        Ok(Xml::derived(self.source, out.view))
    }

    fn matches(&self, marks: &[Mark], context: &Context) -> Result<Vec<Found>, Failure> {
        let mut found = Vec::new();
        for (mark, Mark { pattern, .. }) in marks.iter().enumerate() {
            for region in pattern.find(context)?.regions().iter() {
                let span = self.view.shown(*region).range();
                let rest = self.view.text()[span.clone()].trim_start_matches(SPACE);
                let (start, length) = (span.end - rest.len(), rest.trim_end_matches(SPACE).len());
                // An empty match means a place, and a blank or skipped one nothing.
                if length > 0 || region.is_empty() {
                    found.push(Found {
                        mark,
                        span,
                        ink: start..start + length,
                    });
                }
            }
        }
        Ok(found)
    }

    /// In the order of their start tags.
    fn ordered(&self, mut found: Vec<Found>, marks: &[Mark], nesting: &Nesting) -> Vec<Found> {
        let is_element = |it: &Found| marks[it.mark].role == Role::Element;
        // A paragraph that begins with its title starts after it.
        let elements = Vec::from_iter(
            found
                .iter()
                .filter(|it| is_element(it))
                .map(|it| (it.ink.start, it.mark, it.ink.end)),
        );
        let elements = std::collections::BTreeSet::from_iter(elements);
        found.retain_mut(|each| {
            while !is_element(each) {
                let here = elements
                    .range((each.ink.start, 0, each.ink.start + 1)..(each.ink.start + 1, 0, 0));
                let rivals = here.filter(|it| it.2 > it.0 && nesting.are_rivals(it.1, each.mark));
                match rivals.map(|it| it.2).max() {
                    None => break,
                    Some(end) if end >= each.ink.end => return false,
                    Some(end) => {
                        let rest = self.view.text()[end..each.ink.end].trim_start_matches(SPACE);
                        each.ink.start = each.ink.end - rest.len();
                        each.span.start = each.ink.start;
                    }
                }
            }
            true
        });
        found.sort_by_key(|it| (it.ink.start, std::cmp::Reverse(it.ink.end), it.mark));
        found.dedup_by_key(|it| (it.ink.start, is_element(it).then_some(it.ink.end), it.mark));
        // The schema's order need not be total, so it moves one match at a time.
        for index in 1..found.len() {
            for at in (1..=index).rev() {
                let (before, own) = (&found[at - 1], &found[at]);
                let is_free = !is_element(before) || !is_element(own) || before.ink == own.ink;
                if before.ink.start != own.ink.start
                    || !is_free
                    || !nesting.is_outer(own.mark, before.mark)
                {
                    break;
                }
                found.swap(at - 1, at);
            }
        }
        found
    }

    fn report(&self, span: &Range<usize>, message: String) -> Diagnostic {
        Diagnostic::new(
            self.source,
            self.view.to_source(span.clone().into()).range(),
            message,
        )
    }

    fn crossing(&self, [first, second]: [&Found; 2], marks: &[Mark]) -> Failure {
        let name = |it: &Found| &marks[it.mark].name;
        Failure::Input(vec![
            self.report(
                &first.ink,
                format!("this <{}> crosses a <{}>", name(first), name(second)),
            ),
            self.report(
                &second.ink,
                format!(
                    "that <{}> starts inside it, and ends after it",
                    name(second)
                ),
            ),
        ])
    }
}

struct Output<'a> {
    text: &'a Text<'a>,
    view: View,
    copied: usize,
    namespace: &'a str,
}

impl Output<'_> {
    /// An error in `xml` will point at `span` of the text.
    fn tag(&mut self, xml: &str, span: Range<usize>) {
        self.view.push(xml, self.text.view.to_source(span.into()));
    }

    fn copy_to(&mut self, end: usize) {
        let text = self.text.view.text();
        for part in text[self.copied.min(end)..end].split_inclusive(['&', '<', '>']) {
            let plain = part.trim_end_matches(['&', '<', '>']);
            self.view
                .push_from(&self.text.view, self.copied..self.copied + plain.len());
            self.tag(
                &escaped(&part[plain.len()..]),
                self.copied + plain.len()..self.copied + part.len(),
            );
            self.copied += part.len();
        }
    }

    /// `around` is the namespace of the element that it lies in.
    fn start(&mut self, found: &Found, mark: &Mark, around: Option<&str>) {
        // Indentation is part of a block of several lines, and else only leads up to the match.
        let is_block = self.text.view.text()[found.ink.clone()].contains(['\n', '\r']);
        let is_kept = mark.role == Role::Element && is_block;
        self.copy_to(if is_kept {
            found.span.start
        } else {
            found.ink.start
        });
        let declaration = match *mark.name.namespace == *around.unwrap_or(self.namespace) {
            true => String::new(),
            false => attribute("xmlns", &mark.name.namespace),
        };
        let tag = format!("<{}{declaration}>", mark.name.local);
        let xml = match mark.role {
            Role::Element => tag,
            Role::Start(None) => format!("<?derivative.start-anew {tag}?>"),
            Role::Start(Some(depth)) => format!("<?derivative.start-anew depth:{depth} {tag}?>"),
        };
        self.tag(&xml, found.ink.clone());
    }

    fn end(&mut self, found: &Found, marks: &[Mark]) {
        self.copy_to(found.ink.end);
        self.tag(
            &format!("</{}>", marks[found.mark].name.local),
            found.ink.end..found.ink.end,
        );
    }
}
