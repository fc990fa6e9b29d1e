//! Comparisons: by a member's value if it is an entity, and else by what its text first says.

use std::cmp::Ordering;
use std::ops::Range;
use std::sync::LazyLock;

use jiff::civil::{DateTime, Time};
use regex::Regex;

use super::{Evaluator, Outcome};
use crate::document::number::numbers;
use crate::pattern::Value;
use crate::pattern::matches::value_among;
use crate::pattern::plan::NodeId;
use crate::pattern::syntax::{self, Comparison};
use crate::region::{Region, RegionSet};

impl Evaluator<'_> {
    pub(super) fn compared(&mut self, id: NodeId, comparison: &Comparison) -> Outcome<RegionSet> {
        let subject = self.plan[id].args[0];
        let members = self.listing(subject)?;
        let (wording, origins) = (self.wording(subject)?, self.origins(subject));
        let (document, cancel) = (self.context.names.document(), &self.context.cancel);
        let (mut next_digit, mut misfit, mut has_compared) = (None, None, false);
        let kept = members.filtered(|member| {
            if cancel.is_cancelled() {
                return false;
            }
            if let Some(value) = value_among(&origins, member) {
                let ordering = value_order(&value, &comparison.value);
                has_compared |= ordering.is_some();
                misfit.get_or_insert(value);
                return ordering.is_some_and(|ordering| comparison.accepts(ordering));
            }
            let text = match wording.displayed() {
                Some(_) => wording.text(document, member),
                None => from_near_first_digit(self.text, member, &mut next_digit),
            };
            self.compares(comparison, text)
        });
        cancel.check()?;
        if let Some(value) = misfit.filter(|_| !has_compared) {
            let (kind, example) = match value {
                Value::Amount { .. } => ("an amount", "100"),
                Value::Period { .. } => ("a date", "2024-03-01"),
                Value::Clock(_) => ("a time of day", "17:00"),
            };
            let other = match comparison.value {
                syntax::Value::Date(_) => "a date",
                syntax::Value::Time(_) => "a time of day",
                _ => "a number",
            };
            let warning =
                self.plan[id].diagnostic(format!("{kind} cannot be compared with {other}"));
            let hint = format!("write it as in `{} {example}`", comparison.sign);
            self.warnings.push(warning.with_hint(hint));
        }
        Ok(kept)
    }

    pub(super) fn compares(&self, comparison: &Comparison, text: &str) -> bool {
        let ordering = match &comparison.value {
            syntax::Value::Number(limit) => numbers(text)
                .next()
                .and_then(|(_, number)| number.partial_cmp(limit)),
            syntax::Value::Date(limit) => date_order(text, limit),
            syntax::Value::Time(limit) => first_time(text).map(|time| time_order(time, limit)),
            syntax::Value::Text {
                text: other,
                ignore_case,
            } if *ignore_case || self.plan.ignore_case => {
                Some(text.to_lowercase().cmp(&other.to_lowercase()))
            }
            syntax::Value::Text { text: other, .. } => Some(text.cmp(other)),
        };
        ordering.is_some_and(|ordering| comparison.accepts(ordering))
    }
}

/// None if the two are of different kinds. A period equals whatever it overlaps.
fn value_order(value: &Value, limit: &syntax::Value) -> Option<Ordering> {
    match (value, limit) {
        (Value::Amount { number, .. }, syntax::Value::Number(limit)) => number.partial_cmp(limit),
        (&Value::Period { start, end, .. }, syntax::Value::Date(limit)) => {
            let order = |moment: DateTime| to_precision_of(&moment.to_string(), limit);
            let last = end.saturating_sub(jiff::SignedDuration::from_nanos(1));
            Some(match order(start) {
                Ordering::Less => order(last.max(start)).min(Ordering::Equal),
                other => other,
            })
        }
        (Value::Period { start, end, .. }, syntax::Value::Time(limit)) => {
            let is_whole_days = start != end && [start, end].map(|it| it.time()) == [Time::MIN; 2];
            (!is_whole_days).then(|| time_order(start.time(), limit))
        }
        (&Value::Clock(time), syntax::Value::Time(limit)) => Some(time_order(time, limit)),
        _ => None,
    }
}

/// Compares two ISO spellings, as far as `limit` goes.
fn to_precision_of(whole: &str, limit: &str) -> Ordering {
    whole[..limit.len().min(whole.len())].cmp(limit)
}

fn time_order(time: Time, limit: &str) -> Ordering {
    to_precision_of(&time.to_string(), limit)
}

fn first_time(text: &str) -> Option<Time> {
    static TIME: LazyLock<Option<Regex>> =
        LazyLock::new(|| Regex::new(r"(?-u)(?:\b|T)(\d\d?):(\d\d)(?::(\d\d))?").ok());
    let found = TIME.as_ref()?.captures(text)?;
    let part = |index| {
        found
            .get(index)
            .map_or(Some(0), |it| it.as_str().parse().ok())
    };
    Time::new(part(1)?, part(2)?, part(3)?, 0).ok()
}

/// A member's text without the start that can't be part of a number. Members come in order, and
/// `next_digit` lets those that nest share one search.
fn from_near_first_digit<'t>(
    text: &'t str,
    member: Region,
    next_digit: &mut Option<usize>,
) -> &'t str {
    /// Room for a sign, a point, and the character before them.
    const LEAD: usize = 8;
    let Range { start, end } = member.range();
    let search = || {
        text[start..]
            .find(|c: char| c.is_ascii_digit())
            .map_or(text.len(), |at| start + at)
    };
    let digit = *next_digit.insert(next_digit.filter(|&at| at >= start).unwrap_or_else(search));
    &text[text
        .floor_char_boundary(digit.saturating_sub(LEAD))
        .clamp(start, end)..end]
}

/// Compares the first ISO date in `text` with `limit`, to the precision of `limit`.
fn date_order(text: &str, limit: &str) -> Option<Ordering> {
    static DATE: LazyLock<Option<Regex>> =
        LazyLock::new(|| Regex::new(r"(?-u)\d{4}-\d\d-\d\d(?:[T ]\d\d:\d\d(?::\d\d)?)?").ok());
    let found = DATE.as_ref()?.find(text)?.as_str().replace(' ', "T");
    let padded = format!("{found}{}", &"0000-00-00T00:00:00"[found.len()..]);
    Some(to_precision_of(&padded, limit))
}
