//! Templates: text with a key between each pair of braces.

use std::sync::Arc;

use super::key::{Key, Value};
use crate::diagnostic::{Diagnostic, Source};
use crate::pattern::{Context, Error, Matches, Names, Options, TokenClass, classify};
use crate::region::Region;

#[derive(Clone, Debug)]
pub struct Template {
    parts: Vec<Part<Key>>,
}

#[derive(Clone, Debug)]
enum Part<Hole> {
    Fixed(Value),
    Hole(Hole),
}

/// A template with its keys read in each of a list of matches.
pub struct Filled {
    parts: Vec<Part<Vec<Option<Value>>>>,
}

impl Template {
    pub fn parse(text: &str, options: &Options) -> Result<Self, Diagnostic> {
        let source = Source::typed(text);
        let mut parts = Vec::new();
        let mut fixed = String::new();
        let mut at = 0;
        while let Some(length) = text[at..].find(['{', '}']) {
            let brace = at + length;
            fixed.push_str(&text[at..brace]);
            let rest = &text[brace..];
            if rest.starts_with("{{") || rest.starts_with("}}") {
                fixed.push_str(&rest[..1]);
                at = brace + 2;
            } else if rest.starts_with('}') {
                let error = Diagnostic::new(&source, brace..brace + 1, "this `}` closes nothing");
                return Err(error.with_hint("write `}}` for a brace"));
            } else {
                let end = closing_brace(&source, brace)?;
                parts.push(Part::Fixed(Value::Text(std::mem::take(&mut fixed))));
                parts.push(Part::Hole(Key::parse_at(&source, brace + 1..end, options)?));
                at = end + 1;
            }
        }
        parts.push(Part::Fixed(Value::Text(fixed + &text[at..])));
        parts.retain(|part| !matches!(part, Part::Fixed(Value::Text(text)) if text.is_empty()));
        Ok(Self { parts })
    }

    /// Refuses unknown names, and returns the warnings. Reads no text.
    pub fn check(&self, names: &dyn Names) -> Result<Vec<Diagnostic>, Diagnostic> {
        let mut warnings = Vec::new();
        for key in self.keys() {
            warnings.extend(key.check(names)?);
        }
        Ok(warnings)
    }

    pub fn keys(&self) -> impl Iterator<Item = &Key> {
        self.parts.iter().filter_map(|part| match part {
            Part::Hole(key) => Some(key),
            Part::Fixed(_) => None,
        })
    }

    /// Reads the keys in each of `regions`, which are some of `matches`.
    pub fn fill(
        &self,
        context: &Context,
        matches: &Matches,
        regions: &[Region],
    ) -> Result<Filled, Error> {
        let parts = self.parts.iter().map(|part| match part {
            Part::Fixed(value) => Ok(Part::Fixed(value.clone())),
            Part::Hole(key) => key.values(context, matches, regions).map(Part::Hole),
        });
        let parts = parts.collect::<Result<_, _>>()?;
        Ok(Filled { parts })
    }
}

/// The pattern's own lexer finds it, so that a brace in a literal or a regex is passed over.
fn closing_brace(source: &Arc<Source>, open: usize) -> Result<usize, Diagnostic> {
    let rest = &source.text[open + 1..];
    let closes = |(span, class): (std::ops::Range<usize>, TokenClass)| match class {
        TokenClass::Punctuation | TokenClass::Comment => Some(span.start + rest[span].find('}')?),
        _ => None,
    };
    match classify(rest).find_map(closes) {
        Some(length) => Ok(open + 1 + length),
        None if rest.contains('}') => {
            let message = "a literal or regex after this `{` is never closed";
            Err(Diagnostic::new(source, open..open + 1, message)
                .with_hint("write `{{` for a brace"))
        }
        None => Err(
            Diagnostic::new(source, open..open + 1, "this `{` is never closed")
                .with_hint("write `{{` for a brace"),
        ),
    }
}

impl Filled {
    /// The parts for the match at `index`; None for a key that it lacks.
    pub fn values(&self, index: usize) -> impl Iterator<Item = Option<&Value>> {
        self.parts.iter().map(move |part| match part {
            Part::Fixed(value) => Some(value),
            Part::Hole(values) => values[index].as_ref(),
        })
    }

    pub fn text(&self, context: &Context, index: usize) -> String {
        let values = self.values(index).flatten();
        values.map(|value| value.text(context)).collect()
    }
}
