//! Reads the timestamps of logs, each of which names one moment.

use jiff::ToSpan;
use jiff::civil::{Date, DateTime, Time};

use super::super::resolution::{Kind, Point, Reading, Resolution};
use super::time::{Clock, Precision, nanoseconds};
use crate::parsers::entity::grammar::Found;

/// The most years from one 29 February to the next.
const LONGEST_LEAP_GAP: i16 = 8;

pub fn resolve(stamp: &Found, now: DateTime) -> Option<Resolution> {
    let (hour, minute, second) = face(stamp)?;
    let hour = match stamp.text_of("half") {
        Some("am") if hour == 12 => 0,
        Some("pm") if hour < 12 => hour + 12,
        _ => hour,
    };
    // A leap second has no place on a civil clock.
    let seconds = second.unwrap_or(0).min(59);
    let time = Time::new(hour % 24, minute, seconds, nanoseconds(stamp)).ok()?;
    let mut moment = day(stamp, time, now)?.to_datetime(time);
    if hour == 24 {
        moment = moment.checked_add(1.day()).ok()?;
    }
    let clock = Clock {
        precision: second.map_or(Precision::Minute, |_| Precision::Second),
        ..Clock::exactly(time)
    };
    let timex = format!("{}{}", moment.date(), clock.timex());
    Some(Resolution {
        offset: offset(stamp),
        ..Resolution::new(Kind::DateTime, [Reading::at(timex, Point::Moment(moment))])
    })
}

fn face(stamp: &Found) -> Option<(i8, i8, Option<i8>)> {
    let Some(packed) = stamp.text_of("packed_time") else {
        return Some((
            stamp.parsed("hour")?,
            stamp.parsed("minute")?,
            stamp.parsed("second"),
        ));
    };
    let pair = |at: usize| packed.get(at..at + 2)?.parse().ok();
    Some((pair(0)?, pair(2)?, pair(4)))
}

fn day(stamp: &Found, time: Time, now: DateTime) -> Option<Date> {
    if let Some(packed) = stamp.text_of("packed_day") {
        return packed.parse().ok();
    }
    let (month, day) = (stamp.parsed("month")?, stamp.parsed("day")?);
    let in_year = |year| Date::new(year, month, day).ok();
    let short_year = stamp.parsed::<i16>("short_year");
    let widened = short_year.map(|year| year + if year < 50 { 2000 } else { 1900 });
    match stamp.parsed("year").or(widened) {
        Some(year) => in_year(year),
        // A log tells of the past.
        None => (0..=LONGEST_LEAP_GAP)
            .filter_map(|back| in_year(now.year() - back))
            .find(|day| day.to_datetime(time) <= now),
    }
}

/// Seconds east of UTC. Digits count for more than the name beside them.
fn offset(stamp: &Found) -> Option<i32> {
    let number = |name| stamp.parsed::<i32>(name);
    let packed = number("zone_packed").map(|packed| packed / 100 * 60 + packed % 100);
    let apart = number("zone_hour").map(|hours| hours * 60 + number("zone_minute").unwrap_or(0));
    let sign = if stamp.has("west") { -1 } else { 1 };
    let minutes = packed.or(apart).map(|minutes| minutes * sign);
    Some(minutes.or_else(|| number("zone"))? * 60)
}
