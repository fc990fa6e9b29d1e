//! Words such as "before", "or later" and "around", which make any phrase an open range or a guess.

use super::calendar;
use super::resolution::{Kind, Point, Reading, Resolution};
use crate::parsers::entity::english::Reference;
use crate::parsers::entity::grammar::Found;

/// `phrase` as the words around it in `found` change it. A length of time takes no such words.
pub fn apply(found: &Found, mut phrase: Resolution, reference: &Reference) -> Option<Resolution> {
    let (bound, is_approximate) = (found.text_of("bound"), found.has("approximate"));
    if bound.is_none() && !is_approximate {
        return Some(phrase);
    }
    if let Some(day) = found.get("on") {
        phrase = on_day(phrase, &calendar::day(day, reference)?)?;
    }
    let source = match phrase.kind {
        Kind::Duration | Kind::Recurrence => return None,
        Kind::Date | Kind::Time | Kind::DateTime => Some("datetimepoint"),
        Kind::DateRange => Some("datetimerange"),
        Kind::TimeRange | Kind::DateTimeRange => None,
    };
    for reading in &mut phrase.readings {
        if is_approximate {
            prefix_modifier(reading, "approx");
        }
        if let Some(bound) = bound {
            open(reading, bound)?;
            prefix_modifier(reading, bound);
            let source = source.map(|source| ("sourceEntity", source.to_owned()));
            reading.more.extend(source);
        }
    }
    if bound.is_some() {
        phrase.kind = phrase.kind.as_range();
    }
    Some(phrase)
}

fn prefix_modifier(reading: &mut Reading, outer: &str) {
    reading.modifier = Some(match reading.modifier.take() {
        Some(inner) if inner != outer => format!("{outer}-{inner}"),
        _ => outer.to_owned(),
    });
}

/// Keeps the one end that `bound` speaks of. What is open already cannot be opened again.
fn open(reading: &mut Reading, bound: &str) -> Option<()> {
    if reading.value == Some(Point::Unresolved) {
        return Some(());
    }
    let first = reading.value.or(reading.start)?;
    let last = reading.value.take().or(reading.end)?;
    (reading.start, reading.end) = match (bound, reading.modifier.as_deref()) {
        ("until", _) | ("before", Some("end")) => (None, Some(last)),
        ("before", _) => (None, Some(first)),
        ("since", _) | (_, Some("start")) => (Some(first), None),
        _ => (Some(last), None),
    };
    Some(())
}

/// Puts a time on the day that follows its bound, as in "3 pm or later on Monday".
fn on_day(mut phrase: Resolution, day: &calendar::Day) -> Option<Resolution> {
    let mut readings = Vec::new();
    let mut dates = vec![day.past, day.future];
    dates.dedup();
    for date in dates {
        for reading in &phrase.readings {
            let Point::Clock(time) = reading.value? else {
                return None;
            };
            let timex = format!("{}{}", day.timex, reading.timex);
            readings.push(Reading::at(timex, Point::Moment(date.to_datetime(time))));
        }
    }
    (phrase.kind, phrase.readings) = (Kind::DateTime, readings);
    Some(phrase)
}
