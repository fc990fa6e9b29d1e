//! Replace: each match becomes a template, filled in from it.

use super::change::{Change, Targets};
use super::key::Value;
use super::template::Template;
use crate::diagnostic::{Diagnostic, Source};
use crate::document::{Content, Edit};
use crate::pattern::{self, Context, Error, Matches, TokenClass};
use crate::region::Region;

pub fn replace(context: &Context, matches: &Matches, template: &Template) -> Result<Change, Error> {
    let targets = Targets::among(matches.regions());
    let filled = template.fill(context, matches, &targets.regions)?;
    let mut edits = Vec::new();
    let mut incomplete = 0;
    for (index, &target) in targets.regions.iter().enumerate() {
        context.cancel.check()?;
        incomplete += usize::from(filled.values(index).any(|value| value.is_none()));
        let mut contents = (filled.values(index).flatten()).map(content);
        edits.push(Edit {
            region: target,
            content: contents.next().unwrap_or(Content::Text(String::new())),
        });
        let region = Region::empty_at(target.end);
        edits.extend(contents.map(|content| Edit { region, content }));
    }
    Ok(Change {
        incomplete,
        ..Change::new(context, &targets, edits)?
    })
}

/// Text that comes from the document is moved, so that it keeps its bytes and line ends.
fn content(value: &Value) -> Content {
    match value {
        Value::Source(region) => Content::Moved(*region),
        Value::Text(text) => Content::Text(text.clone()),
    }
}

/// A warning, if `template` seems to refer to a group of a regex, as it would in sed.
pub fn group_reference(pattern: &str, template: &str) -> Option<Diagnostic> {
    let mut regexes = pattern::classify(pattern).filter(|token| token.1 == TokenClass::Regex);
    regexes.find(|token| pattern[token.0.clone()].replace("\\(", "").contains('('))?;
    let at = (template.as_bytes().windows(2))
        .position(|pair| matches!(pair, [b'$' | b'\\', b'1'..=b'9']))?;
    let message = "this is plain text, and not a group of the regex";
    let warning = Diagnostic::new(&Source::typed(template), at..at + 2, message);
    Some(
        warning.with_hint(
            "a pattern in braces gives a part of the match, as in {/\\d+/} or {2nd Word}",
        ),
    )
}
