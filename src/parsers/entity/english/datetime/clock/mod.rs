//! Times of day, alone or on a day, ranges of them, and the timestamps of logs.

mod part;
mod time;

use self::part::Part;
use self::time::Clock;
use super::resolution::{Kind, Point, Reading, Resolution};
use crate::parsers::entity::english::Reference;
use crate::parsers::entity::grammar::Found;

pub fn resolve(found: &Found, _reference: &Reference) -> Option<Resolution> {
    let choices = Clock::read(found.get("time")?, None)?.choices();
    let readings = choices.map(|clock| Reading::at(clock.timex(), Point::Clock(clock.time)));
    Some(Resolution::new(Kind::Time, readings))
}

/// The timex of a group around the piece `time` or `day_part`, such as `T15` or `TMO`.
pub fn time_timex(group: &Found) -> Option<String> {
    let clock = Clock::read(group, None).map(Clock::timex);
    clock.or_else(|| Part::read(group).map(Part::timex))
}
