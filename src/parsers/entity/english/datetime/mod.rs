//! Dates, times, ranges of them, durations and recurrences. One pattern finds them all, so that
//! "tomorrow at 5" is one match; the group at its top says which reader takes it.

mod bounds;
mod calendar;
mod clock;
mod periods;
mod resolution;

use self::resolution::Resolution;
use super::{Meaning, Reader, Reference};
use crate::parsers::entity::grammar::Found;

pub const READERS: &[(&str, Reader)] = &[("DateTime", read)];

/// The names that hold some of `DateTime`'s matches, each with its help.
pub const KINDS: &[(&str, &str)] = &[
    (
        "Date",
        "A day, with its time if it has one: 3 May 2024, next Friday, a log's timestamp",
    ),
    ("Time", "A time of day: 5:30 pm, half past eight, noon"),
    (
        "DateRange",
        "A stretch of days: May 2024, last week, from 4 to 22 January",
    ),
    (
        "TimeRange",
        "A stretch of a day: from 2 to 4 pm, in the morning",
    ),
    (
        "DateTimeRange",
        "A stretch of hours on given days: tomorrow afternoon, the last two hours",
    ),
    (
        "Duration",
        "A length of time: ten months, 90 min, an hour and a half",
    ),
    ("Recurrence", "Something that repeats: every Monday, weekly"),
];

fn read(found: &Found, reference: &Reference) -> Option<Box<dyn Meaning>> {
    let found = found.get("match").unwrap_or(found);
    let phrase = resolve(found, reference)?;
    Some(Box::new(bounds::apply(found, phrase, reference)?))
}

/// Resolves a match of any phrase, by the group directly inside `found`.
fn resolve(found: &Found, reference: &Reference) -> Option<Resolution> {
    found.parts.iter().find_map(|part| match part.name {
        "calendar" => calendar::resolve(part, reference),
        "period" => periods::resolve(part, reference),
        "clock" => clock::resolve(part, reference),
        _ => None,
    })
}
