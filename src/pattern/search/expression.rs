//! Regexes. Most run in linear time; look-around and back-references need backtracking, which is
//! tried one start at a time so that its limits do not depend on the size of the document.

use std::time::{Duration, Instant};

use fancy_regex::{RegexInput, RegexOptionsBuilder};

use super::{Fault, Haystack};
use crate::region::Region;

/// How often one attempt may backtrack.
const MAX_STEPS: usize = 1_000_000;
/// Look-around can read far without backtracking, so the attempts together are timed as well.
const PATIENCE: Duration = Duration::from_millis(700);
const PATIENCE_PER_BYTE: Duration = Duration::from_micros(20);
/// A longer attempt is counted as this long, since the process may only have been paused.
const LONGEST_ATTEMPT: Duration = Duration::from_millis(20);

#[derive(Debug)]
pub enum Expression {
    Linear(regex::Regex),
    Backtracking {
        regex: Box<fancy_regex::Regex>,
        can_start_with: Vec<bool>,
    },
}

impl Expression {
    pub fn new(text: &str, flags: &str) -> Result<Self, Fault> {
        let [any_case, dot_crosses_lines, free_spacing] =
            ['i', 's', 'x'].map(|flag| flags.contains(flag));
        let linear = regex::RegexBuilder::new(text)
            .multi_line(true)
            .crlf(true)
            .case_insensitive(any_case)
            .dot_matches_new_line(dot_crosses_lines)
            .ignore_whitespace(free_spacing)
            .build();
        match linear {
            Ok(regex) => return Ok(Self::Linear(regex)),
            Err(regex::Error::CompiledTooBig(limit)) => {
                return Err(Fault::new(format!(
                    "this regex needs more than {} MiB",
                    limit >> 20
                )));
            }
            Err(_) => {}
        }
        let mut builder = RegexOptionsBuilder::new();
        builder
            .multi_line(true)
            .crlf(true)
            .case_insensitive(any_case)
            .dot_matches_new_line(dot_crosses_lines)
            .ignore_whitespace(free_spacing)
            .backtrack_limit(MAX_STEPS);
        let regex = builder
            .build(text.to_owned())
            .map_err(|error| fault(text, &error))?;
        let first_bytes = builder.start_bytes(text).ok().flatten();
        let can_start_with =
            (0..=u8::MAX).map(|byte| first_bytes.as_ref().is_none_or(|set| set.contains(byte)));
        Ok(Self::Backtracking {
            regex: Box::new(regex),
            can_start_with: can_start_with.collect(),
        })
    }

    pub fn find(&self, haystack: &Haystack) -> Result<Vec<Region>, Fault> {
        match self {
            Self::Linear(regex) => {
                let found = regex
                    .find_iter(haystack.text)
                    .take_while(|_| !haystack.cancel.is_cancelled());
                Ok(found.map(|found| found.range().into()).collect())
            }
            Self::Backtracking {
                regex,
                can_start_with,
            } => backtrack(regex, can_start_with, haystack),
        }
    }
}

fn backtrack(
    regex: &fancy_regex::Regex,
    can_start_with: &[bool],
    haystack: &Haystack,
) -> Result<Vec<Region>, Fault> {
    let text = haystack.text;
    let too_slow = || Fault::new("this regex ran past its step limit: it backtracks too much");
    let mut matches: Vec<Region> = Vec::new();
    let (mut spent, mut clock) = (Duration::ZERO, Instant::now());
    let mut next = 0;
    while next <= text.len() && !haystack.cancel.is_cancelled() {
        let at = next;
        next += 1;
        let can_start = text
            .as_bytes()
            .get(at)
            .is_none_or(|&byte| can_start_with[usize::from(byte)]);
        if !can_start || !text.is_char_boundary(at) {
            continue;
        }
        let input = RegexInput::new(text).from_pos(at).anchored(true);
        if let Some(found) = regex.find_input(input).map_err(|_| too_slow())? {
            let found = Region::from(found.range());
            // As in a linear regex, no empty match comes right after another match.
            if !found.is_empty() || matches.last().is_none_or(|last| last.end != found.end) {
                matches.push(found);
            }
            next = next.max(found.end as usize);
        }
        let now = Instant::now();
        spent += (now - std::mem::replace(&mut clock, now)).min(LONGEST_ATTEMPT);
        if spent > PATIENCE + PATIENCE_PER_BYTE * at as u32 {
            return Err(too_slow());
        }
    }
    Ok(matches)
}

/// The linear engine's errors are better placed, so they are used unless it only met a fancy feature.
fn fault(text: &str, error: &fancy_regex::Error) -> Fault {
    use regex_syntax::ast::ErrorKind::{UnsupportedBackreference, UnsupportedLookAround};
    let (cause, span) = match regex_syntax::Parser::new().parse(text) {
        Err(regex_syntax::Error::Parse(error))
            if !matches!(
                error.kind(),
                UnsupportedBackreference | UnsupportedLookAround
            ) =>
        {
            (
                error.kind().to_string(),
                Some(error.span().start.offset..error.span().end.offset),
            )
        }
        Err(regex_syntax::Error::Translate(error)) => (
            error.kind().to_string(),
            Some(error.span().start.offset..error.span().end.offset),
        ),
        _ => match error {
            fancy_regex::Error::ParseError(at, cause) => (cause.to_string(), Some(*at..*at)),
            other => (other.to_string(), None),
        },
    };
    Fault {
        message: format!("bad regex: {cause}"),
        span,
    }
}
