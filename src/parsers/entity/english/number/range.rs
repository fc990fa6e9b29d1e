//! Ranges of numbers, written as intervals: `[20,100)`, `(30,)`.

use serde_json::json;

use super::words::{Term, terms};
use super::{Meaning, Reference, features, plain, spelled, value};
use crate::parsers::entity::grammar::Found;
use crate::pattern::{Features, Value};

#[derive(Clone, Copy)]
struct Bound {
    limit: f64,
    is_closed: bool,
}

#[derive(Default)]
struct NumberRange {
    low: Option<Bound>,
    high: Option<Bound>,
}

pub fn read(found: &Found, _: &Reference) -> Option<Box<dyn Meaning>> {
    let range = if found.has("exact") {
        let limit = value(found.get("limit")?)?;
        NumberRange::between(limit, limit, true)
    } else if found.has("from") {
        read_ends(found)?
    } else {
        read_bounds(found)?
    };
    Some(Box::new(range))
}

/// "From 20 to 100" leaves its end out.
fn read_ends(found: &Found) -> Option<NumberRange> {
    let (from, to) = (
        found.get("from")?.get("limit")?,
        found.get("to")?.get("limit")?,
    );
    let (mut start, end) = (value(from)?, value(to)?);
    let is_padded = |text: &str| matches!(text.as_bytes(), [b'0', b'0'..=b'9', ..]);
    // A score, a code or a subtraction.
    if found.has("dashed") && (start >= end || is_padded(from.text) || is_padded(to.text)) {
        return None;
    }
    // In "5 to 10 million", both are millions.
    if let Some(&Term::Scale(scale)) = terms(to.text)?.last()
        && scale >= 1e3
        && start * scale < end
        && start * scale * 100.0 >= end
        && end != scale
    {
        start *= scale;
    }
    Some(NumberRange::between(
        start.min(end),
        start.max(end),
        start == end,
    ))
}

/// Two bounds are one range only if they face each other.
fn read_bounds(found: &Found) -> Option<NumberRange> {
    let mut range = NumberRange::default();
    for group in found.all("bound") {
        let bound = Bound {
            limit: value(group.get("limit")?)?,
            is_closed: group.has("closed"),
        };
        let side = if group.has("above") {
            &mut range.low
        } else {
            &mut range.high
        };
        if side.replace(bound).is_some() {
            return None;
        }
    }
    let is_empty = range.low.zip(range.high).is_some_and(|(low, high)| {
        low.limit > high.limit || (low.limit == high.limit && !(low.is_closed && high.is_closed))
    });
    (!is_empty).then_some(range)
}

impl NumberRange {
    fn between(low: f64, high: f64, has_end: bool) -> Self {
        Self {
            low: Some(Bound {
                limit: low,
                is_closed: true,
            }),
            high: Some(Bound {
                limit: high,
                is_closed: has_end,
            }),
        }
    }
}

impl Meaning for NumberRange {
    fn features(&self) -> Features {
        features([
            ("type", json!("numberrange")),
            ("value", json!(self.summary())),
        ])
    }

    /// A range is compared by its lower limit, or by its only one.
    fn value(&self) -> Option<Value> {
        Some(plain(self.low.or(self.high)?.limit))
    }

    fn summary(&self) -> String {
        let end = |bound: Option<Bound>, open, closed| match bound {
            Some(bound) => (
                spelled(bound.limit),
                if bound.is_closed { closed } else { open },
            ),
            None => (String::new(), open),
        };
        let ((low, opening), (high, closing)) = (end(self.low, '(', '['), end(self.high, ')', ']'));
        format!("{opening}{low},{high}{closing}")
    }
}
