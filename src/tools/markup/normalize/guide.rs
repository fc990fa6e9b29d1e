//! The processing instructions that say where an element starts, and what must be open.

use std::sync::Arc;

use crate::diagnostic::{Diagnostic, did_you_mean};
use crate::document::xml::{SPACE, attribute, tag_length};
use crate::tools::markup::input::{Input, guide_name};
use crate::tools::markup::name::Name;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Action {
    StartAnew,
    StartNested,
    ProceedWith,
    EnsureInside,
    EnsureOutside,
}

const ACTIONS: [(&str, Action); 5] = [
    ("start-anew", Action::StartAnew),
    ("start-nested", Action::StartNested),
    ("proceed-with", Action::ProceedWith),
    ("ensure-inside", Action::EnsureInside),
    ("ensure-outside", Action::EnsureOutside),
];

/// What guides can know of an open element.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Mark {
    pub name: Name,
    /// A region's identifier, and its level.
    pub depth: Option<(Arc<str>, i64)>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Guide {
    pub action: Action,
    pub mark: Mark,
}

/// The start tag inside a guide.
pub struct Tag {
    pub text: String,
    pub written_name: String,
    pub attributes: Vec<(Name, String)>,
    /// The default namespace, if it declares one.
    pub namespace: Option<String>,
}

impl Guide {
    pub fn read(instruction: Input) -> Result<(Self, Tag), Diagnostic> {
        let refuse = |message: &str| instruction.xml.report(instruction.node.range(), message);
        let word = guide_name(instruction.node).unwrap_or_default();
        let Some(&(_, action)) = ACTIONS.iter().find(|each| each.0 == word) else {
            let mut error = refuse(&format!("there is no instruction derivative.{word}"));
            error.hint = did_you_mean(word, ACTIONS.map(|each| each.0));
            return Err(error);
        };
        let value = instruction
            .node
            .pi()
            .and_then(|it| it.value)
            .unwrap_or_default()
            .trim_matches(SPACE);
        let is_test = matches!(action, Action::EnsureInside | Action::EnsureOutside);
        let (depth, tag) = match value.find('<') {
            Some(at) => (value[..at].trim_end_matches(SPACE), value[at..].to_owned()),
            None if is_test => ("", format!("<{value}>")),
            None => return Err(refuse("this instruction needs a start tag, such as <p>")),
        };
        let level = |(region, level): (&str, &str)| {
            Some((region.trim().into(), level.trim().parse().ok()?))
        };
        let depth = match depth.rsplit_once(':').and_then(level) {
            None if depth.is_empty() => None,
            Some(depth) if !is_test => Some(depth),
            _ => {
                return Err(refuse(
                    "a depth is written as in `heading:2`, and only where an element starts",
                ));
            }
        };
        let (name, tag) = Tag::read(&tag, instruction).ok_or_else(|| {
            refuse("this is not one well-formed start tag whose prefixes are declared")
        })?;
        Ok((
            Self {
                action,
                mark: Mark { name, depth },
            },
            tag,
        ))
    }

    /// Whether this open element must end first.
    pub fn closes(&self, open: &Mark) -> bool {
        match (self.action, self.levels(open)) {
            (Action::EnsureOutside, _) => open.name == self.mark.name,
            (Action::StartAnew, _) if self.mark.depth.is_none() => open.name == self.mark.name,
            (Action::StartAnew, Some((open, own))) => open >= own,
            (_, Some((open, own))) => open > own,
            _ => false,
        }
    }

    /// Whether this open element makes a new one needless.
    pub fn keeps(&self, open: &Mark) -> bool {
        match self.action {
            Action::ProceedWith if self.mark.depth.is_some() => open.depth == self.mark.depth,
            Action::ProceedWith | Action::EnsureInside => open.name == self.mark.name,
            _ => false,
        }
    }

    pub fn always_starts(&self) -> bool {
        matches!(self.action, Action::StartAnew | Action::StartNested)
    }

    /// That of `open` and its own, if they are of one region.
    fn levels(&self, open: &Mark) -> Option<(i64, i64)> {
        let (open, own) = open.depth.as_ref().zip(self.mark.depth.as_ref())?;
        (open.0 == own.0).then_some((open.1, own.1))
    }
}

impl Tag {
    fn read(text: &str, instruction: Input) -> Option<(Name, Self)> {
        let inside = text
            .strip_suffix('>')
            .filter(|_| tag_length(text) == text.len())?;
        let inside = inside.strip_suffix('/').unwrap_or(inside);
        let declare = |each: &roxmltree::Namespace| match each.name() {
            Some(prefix) => attribute(&format!("xmlns:{prefix}"), each.uri()),
            None => String::new(),
        };
        let parent = instruction.node.parent()?;
        let declarations: String = parent.namespaces().map(declare).collect();
        let wrapped = format!("<_{declarations}>{inside}/></_>");
        let document = roxmltree::Document::parse(&wrapped).ok()?;
        let element = document.root_element().first_element_child()?;
        let mut name = Name::of_element(element);
        let written_name = inside[1..].split(SPACE).next()?.to_owned();
        let namespace = element.default_namespace().map(str::to_owned);
        if namespace.is_none() && !written_name.contains(':') {
            name.namespace = parent.default_namespace().unwrap_or_default().into();
        }
        let attributes = element.attributes().map(|each| {
            (
                Name::new(each.namespace().unwrap_or_default(), each.name()),
                each.value().to_owned(),
            )
        });
        let (text, attributes) = (format!("{inside}>"), attributes.collect());
        Some((
            name,
            Self {
                text,
                written_name,
                attributes,
                namespace,
            },
        ))
    }
}
