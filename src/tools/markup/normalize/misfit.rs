//! Says where and why input cannot be made to fit.

use super::fit::{Attempt, Fitted, Part, Token, Verdict};
use super::grammar::Grammar;
use crate::diagnostic::Diagnostic;
use crate::stack::with_room;
use crate::tools::markup::patterns::Id;
use crate::tools::markup::validate::{attribute_fault, start_tag_fault};

/// Of the attempts that failed for one of `leaves`, the one that got furthest.
fn furthest<'f>(element: &'f Fitted, is_wanted: impl Fn(Id) -> bool) -> Option<&'f Attempt> {
    let failed = element
        .attempts
        .iter()
        .filter(|it| is_wanted(it.leaf) && element.cost(it).is_none());
    failed.max_by_key(|attempt| match &attempt.verdict {
        Verdict::BadAttribute(.., span) => (0, span.start),
        Verdict::Searched(solution) => (2, solution.outcome.as_ref().err().map_or(0, |it| it.at)),
        _ => (1, 0),
    })
}

/// None if the attempt did not fail.
pub fn explain(grammar: &mut Grammar, element: &Fitted, attempt: &Attempt) -> Option<Diagnostic> {
    let (input, xml) = (element.input, element.input.xml);
    let solution = match &attempt.verdict {
        Verdict::Plain => return None,
        Verdict::BadAttribute(state, name, span) => {
            return Some(xml.report(
                span.clone(),
                attribute_fault(grammar.schema, &[*state], input, name),
            ));
        }
        Verdict::MissingAttribute(state) => {
            return Some(xml.report(
                input.start_tag(),
                start_tag_fault(grammar.schema, &[*state], input),
            ));
        }
        Verdict::Searched(solution) => solution,
    };
    let stuck = solution.outcome.as_ref().err()?;
    let leaves = Vec::from_iter(
        stuck
            .states
            .iter()
            .flat_map(|&it| grammar.steps(it).to_vec())
            .map(|it| it.leaf),
    );
    let token = element.tokens.get(stuck.at);
    if let Some(Token {
        part: Part::Element(inner),
        ..
    }) = token
    {
        let fits_none = inner.attempts.iter().all(|it| inner.cost(it).is_none());
        let cause = furthest(inner, |leaf| leaves.contains(&leaf))
            .or_else(|| furthest(inner, |_| fits_none));
        if let Some(cause) = cause {
            return with_room(|| explain(grammar, inner, cause));
        }
    }
    let name = token.and_then(|token| match &token.part {
        Part::Guide(read) => Some(read.0.mark.name.clone()),
        _ => token.child.name(),
    });
    let expected = grammar.schema.worded(&leaves).listed(name.as_ref());
    let (place, problem) = match token {
        Some(token) => (
            token.child.place(),
            format!("{} does not fit here", token.child.wording()),
        ),
        None if input.node.is_root() => (
            input.end_tag(),
            "the document cannot be completed".to_owned(),
        ),
        None => (
            input.end_tag(),
            format!("<{}> cannot be completed", input.written_name()),
        ),
    };
    let mut error = xml.report(place, format!("{problem}; expected {expected}"));
    let hint = match token {
        _ if !solution.is_certain => {
            "the search was cut short; more tags in the input would narrow it"
        }
        None => "no element that needs an attribute or a value is inserted",
        Some(_) => "--drop leaves out what does not fit",
    };
    error.hint = name
        .and_then(|name| grammar.schema.namespace_hint(&name))
        .or(Some(hint.to_owned()));
    Some(error)
}
