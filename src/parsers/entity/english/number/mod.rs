//! Numbers, ordinals, percentages and ranges, and the value of a number inside another entity.

mod arithmetic;
mod range;
#[cfg(test)]
mod tests;
mod words;

use serde_json::json;

use self::words::{Term, terms};
use super::{Meaning, Reader, Reference, features};
use crate::parsers::entity::grammar::Found;
use crate::pattern::{Features, Value};

pub const READERS: &[(&str, Reader)] = &[
    ("Number", read_number),
    ("Ordinal", read_ordinal),
    ("Percentage", read_percentage),
    ("NumberRange", range::read),
];

/// As many digits as survive arithmetic in an `f64`.
const SIGNIFICANT_DIGITS: usize = 15;

/// The value of a group around digits or one of the pieces for numbers and ordinals.
///
/// Words that can be read both ways are an ordinal: "a fifth" is 0.2, but "fifth" is 5.
pub fn value(group: &Found) -> Option<f64> {
    let text = group.text;
    if text.bytes().all(|byte| byte.is_ascii_digit()) {
        return text.parse().ok().filter(|value: &f64| value.is_finite());
    }
    let terms = terms(text)?;
    let last_word = text
        .rsplit(|each: char| !each.is_alphabetic())
        .next()?
        .to_lowercase();
    let is_ordinal = matches!(terms[..], [.., Term::Part(_)])
        && ["st", "nd", "rd", "th"]
            .iter()
            .any(|ending| last_word.ends_with(ending))
        && !matches!(terms[..], [Term::Article | Term::Count(1.0), Term::Part(_)]);
    let rank = is_ordinal.then(|| arithmetic::rank(&terms)).flatten();
    rank.or_else(|| arithmetic::amount(&terms))
}

/// The value of a group that is known to be no ordinal.
fn amount(group: &Found) -> Option<f64> {
    arithmetic::amount(&terms(group.text)?)
}

/// A value as features show it: 0.25, 1200, 1.5E+20, 1E-07.
pub fn spelled(value: f64) -> String {
    let scientific = format!("{value:.*e}", SIGNIFICANT_DIGITS - 1);
    let Some((digits, exponent)) = scientific.split_once('e') else {
        return scientific;
    };
    let exponent: i32 = exponent.parse().unwrap_or(0);
    if (-4..SIGNIFICANT_DIGITS as i32).contains(&exponent) {
        // Adding zero turns -0 into 0.
        return (scientific.parse().unwrap_or(value) + 0.0).to_string();
    }
    let digits = digits.trim_end_matches('0').trim_end_matches('.');
    format!("{digits}E{exponent:+03}")
}

fn plain(number: f64) -> Value {
    Value::Amount { number, unit: None }
}

struct Number {
    value: f64,
    subtype: &'static str,
}

fn read_number(found: &Found, _: &Reference) -> Option<Box<dyn Meaning>> {
    let terms = terms(found.text)?;
    let value = arithmetic::amount(&terms)?;
    // "8 in 5" is no share.
    if found.has("share") && value > 1.0 {
        return None;
    }
    let subtype = subtype(found.text, &terms);
    Some(Box::new(Number { value, subtype }))
}

fn subtype(text: &str, terms: &[Term]) -> &'static str {
    let has = |test: fn(&Term) -> bool| terms.iter().any(test);
    // 1,674.5 million is written as a count is.
    let is_counted =
        text.contains(',') && text.contains('.') && has(|term| matches!(term, Term::Scale(_)));
    if has(|term| matches!(term, Term::Exponent | Term::Raised)) {
        "power"
    } else if has(arithmetic::is_fractional) && terms.last() != Some(&Term::Scale(12.0)) {
        "fraction"
    } else if terms.contains(&Term::Point)
        || (!is_counted && has(|term| matches!(term, Term::Count(count) if count.fract() != 0.0)))
    {
        "decimal"
    } else {
        "integer"
    }
}

impl Meaning for Number {
    fn features(&self) -> Features {
        features([
            ("type", json!("number")),
            ("subtype", json!(self.subtype)),
            ("value", json!(spelled(self.value))),
        ])
    }

    fn value(&self) -> Option<Value> {
        Some(plain(self.value))
    }

    fn summary(&self) -> String {
        spelled(self.value)
    }
}

struct Ordinal {
    offset: f64,
    /// "start", "current" or "end".
    origin: &'static str,
}

fn read_ordinal(found: &Found, _: &Reference) -> Option<Box<dyn Meaning>> {
    let rank = |group: &Found| arithmetic::rank(&terms(group.text)?);
    let origin = match found.text_of("from") {
        Some("end") => "end",
        Some(_) => "current",
        None => "start",
    };
    let offset = if origin == "start" {
        rank(found)?
    } else if let Some(group) = found.get("rank") {
        // "First to last" is a direction.
        1.0 - rank(group).filter(|&rank| rank > 1.0)?
    } else if let Some(group) = found.get("back") {
        -amount(group)?
    } else {
        found.parsed("offset")?
    };
    Some(Box::new(Ordinal { offset, origin }))
}

impl Ordinal {
    fn is_relative(&self) -> bool {
        self.origin != "start"
    }
}

impl Meaning for Ordinal {
    fn features(&self) -> Features {
        let kind = if self.is_relative() {
            "ordinal.relative"
        } else {
            "ordinal"
        };
        features([
            ("type", json!(kind)),
            ("offset", json!(spelled(self.offset))),
            ("relativeTo", json!(self.origin)),
            ("value", json!(self.summary())),
        ])
    }

    fn value(&self) -> Option<Value> {
        (!self.is_relative()).then(|| plain(self.offset))
    }

    fn summary(&self) -> String {
        if self.is_relative() {
            format!("{}{:+}", self.origin, self.offset)
        } else {
            spelled(self.offset)
        }
    }
}

/// There is no amount in "the % of increase".
struct Percentage(Option<f64>);

fn read_percentage(found: &Found, _: &Reference) -> Option<Box<dyn Meaning>> {
    Some(Box::new(Percentage(match found.get("amount") {
        Some(group) => Some(amount(group)?),
        None => None,
    })))
}

impl Meaning for Percentage {
    fn features(&self) -> Features {
        let value = self.0.map_or("null".to_owned(), |_| self.summary());
        features([("type", json!("percentage")), ("value", json!(value))])
    }

    fn value(&self) -> Option<Value> {
        Some(Value::Amount {
            number: self.0?,
            unit: Some("%".into()),
        })
    }

    fn summary(&self) -> String {
        self.0.map(spelled).unwrap_or_default() + "%"
    }
}
