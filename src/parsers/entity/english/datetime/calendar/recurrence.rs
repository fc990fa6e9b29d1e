//! Reads what repeats. Its value is its timex alone: `P2W`, `XXXX-WXX-1T16`, `TMO`.

use super::super::clock;
use super::super::resolution::{Kind, Point, Reading, Resolution};
use super::days::{weekday, weekday_timex};
use super::{day, length};
use crate::parsers::entity::english::{Reference, number};
use crate::parsers::entity::grammar::Found;

pub fn read(form: &Found, reference: &Reference) -> Option<Resolution> {
    let time = time_of_day(form)?;
    let timex = if let Some(weekday) = weekday(form) {
        weekday_timex(weekday) + &time
    } else if let Some(date) = form.get("date") {
        let timex = day(date, reference)?.timex;
        timex.starts_with("XXXX").then_some(timex)? + &time
    } else if let Some(every) = form.get("every") {
        match length(every)?.timex() {
            interval if interval == "P1D" && !time.is_empty() => time,
            interval => interval + &time,
        }
    } else {
        time
    };
    let mut reading = Reading::at(timex, Point::Unresolved);
    if let Some(times) = form.get("times") {
        let times = number::spelled(number::value(times)?);
        reading.more.push(("times", times));
    }
    if form.has("alternate") {
        reading.more.push(("interval", "P2W".to_owned()));
    }
    Some(Resolution::new(Kind::Recurrence, [reading]))
}

/// The timex from its `T` on, which is empty if no time is given.
fn time_of_day(form: &Found) -> Option<String> {
    let part = form.text_of("part");
    let timex = match (form.get("at"), form.get("hour")) {
        (Some(time), _) => clock::time_timex(time)?,
        (None, Some(hour)) => format!("T{:02}", number::value(hour)?),
        (None, None) => return Some(part.map(|part| format!("T{part}")).unwrap_or_default()),
    };
    let hour = match (part, timex.get(1..3)?.parse::<u8>().ok()?) {
        (Some("AF" | "EV"), hour @ 1..12) | (Some("NI"), hour @ 6..12) => hour + 12,
        (Some("NI"), 12) => 0,
        (_, hour) => hour,
    };
    Some(format!("T{hour:02}{}", &timex[3..]))
}
