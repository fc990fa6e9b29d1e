//! Times of day, alone or on a day, ranges of them, and the timestamps of logs.

mod hours;
mod moment;
mod part;
mod range;
mod stamp;
#[cfg(test)]
mod tests;
mod time;

use self::hours::Hours;
use self::part::Part;
use self::time::Clock;
use super::resolution::{Kind, Point, Reading, Resolution};
use crate::parsers::entity::english::Reference;
use crate::parsers::entity::grammar::Found;

/// Resolves a group around `clock_phrase`, by the one group inside it.
pub fn resolve(found: &Found, reference: &Reference) -> Option<Resolution> {
    let phrase = found.parts.first()?;
    match phrase.name {
        "time" => {
            let choices = Clock::read(phrase, None)?.choices();
            let readings = choices.map(|each| Reading::at(each.timex(), Point::Clock(each.time)));
            Some(Resolution::new(Kind::Time, readings))
        }
        "hours" => {
            let readings = Hours::read(phrase, None)?.into_iter().map(Hours::reading);
            Some(Resolution::new(Kind::TimeRange, readings))
        }
        "part" => {
            let reading = Part::read(phrase)?.reading("", Point::Clock);
            Some(Resolution::new(Kind::TimeRange, [reading]))
        }
        "stamp" => stamp::resolve(phrase, reference.now),
        "moment" => moment::resolve(phrase, reference),
        "bounded" => moment::resolve_bounded(phrase, reference),
        "dated" => range::resolve_dated(phrase, reference),
        "across" => range::resolve_across(phrase, reference),
        "window" => range::resolve_window(phrase, reference.now),
        _ => None,
    }
}

/// The timex of a group around the piece `time` or `day_part`, such as `T15` or `TMO`.
pub fn time_timex(group: &Found) -> Option<String> {
    let clock = Clock::read(group, None).map(Clock::timex);
    clock.or_else(|| Part::read(group).map(Part::timex))
}
