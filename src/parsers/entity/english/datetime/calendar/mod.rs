//! Reads what is counted in whole days or has no place on the clock: dates, holidays, durations
//! and recurrences.

mod dates;
mod days;
mod holidays;
mod length;
mod moon;
mod recurrence;
#[cfg(test)]
mod tests;

pub use self::dates::year;
pub use self::days::Day;
use self::days::Named;
pub use self::length::length;
use super::resolution::{Kind, Point, Reading, Resolution};
use crate::parsers::entity::english::Reference;
use crate::parsers::entity::grammar::Found;

/// The day that a group around `date` names, if the calendar has it.
pub fn day(group: &Found, reference: &Reference) -> Option<Day> {
    dates::read(group, reference)?.day()
}

/// Resolves a group around `calendar_phrase`.
pub fn resolve(found: &Found, reference: &Reference) -> Option<Resolution> {
    let form = found.parts.first()?;
    match form.name {
        "lasting" => duration(form),
        "recurring" => recurrence::read(form, reference),
        _ if form.has("inner") => None,
        _ => Some(date(dates::read(found, reference)?)),
    }
}

fn date(named: Named) -> Resolution {
    let (timex, points) = match named {
        Named::Day(day) => (day.timex, [day.past, day.future].map(Point::Day)),
        Named::Missing(timex) => (timex, [Point::Unresolved; 2]),
    };
    Resolution::new(Kind::Date, points.map(|point| Reading::at(&timex, point)))
}

fn duration(form: &Found) -> Option<Resolution> {
    let length = length(form.get("length")?)?;
    let reading = Reading {
        modifier: form.text_of("bound").map(str::to_owned),
        ..Reading::at(length.timex(), Point::Seconds(length.seconds()))
    };
    Some(Resolution::new(Kind::Duration, [reading]))
}
