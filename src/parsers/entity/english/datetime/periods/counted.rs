//! Stretches that are measured from a day: the next 3 months, within a week, the rest of the year.

use jiff::civil::{Date, Weekday};

use super::super::calendar;
use super::super::resolution::{Point, Reading};
use super::named::{stretches, whole};
use super::stretch::{Stretch, Unit, between, days_between, spanning};
use crate::parsers::entity::english::Reference;
use crate::parsers::entity::grammar::Found;

/// Business days are listed one by one only up to this many.
const MOST_LISTED: usize = 1000;

fn is_ahead(found: &Found) -> bool {
    found.text_of("way") != Some("-1")
}

/// "5 upcoming years" start tomorrow; quarters and longer units are whole ones of the calendar.
pub fn units(found: &Found, today: Date) -> Option<Reading> {
    let unit = Unit::of(found)?;
    let count = whole::<i64>(found, "count").filter(|&count| count > 0)?;
    let (last_end, next_start) = match unit {
        Unit::Quarter | Unit::Decade | Unit::Century => {
            let current = Stretch::holding(unit, today)?;
            (current.start, current.end)
        }
        _ => (today, today.tomorrow().ok()?),
    };
    let (start, end) = if is_ahead(found) {
        (next_start, unit.add(next_start, count)?)
    } else {
        (unit.add(last_end, -count)?, last_end)
    };
    Some(spanning(start, end, &unit.timex(count)))
}

pub fn workdays(found: &Found, today: Date) -> Option<Reading> {
    let count = whole(found, "count").filter(|&count| count <= MOST_LISTED)?;
    let step = if is_ahead(found) { 1 } else { -1 };
    let mut days: Vec<Date> = (1..)
        .map_while(|nth| Unit::Day.add(today, nth * step))
        .filter(|day| !matches!(day.weekday(), Weekday::Saturday | Weekday::Sunday))
        .take(count)
        .collect();
    days.sort();
    let end = days.last()?.tomorrow().ok()?;
    let mut reading = spanning(days[0], end, &format!("P{count}BD"));
    let list = Vec::from_iter(days.iter().map(Date::to_string));
    reading.more.push(("list", list.join(",")));
    Some(reading)
}

/// A duration laid before or after a day, which is today unless the text names another.
pub fn length(found: &Found, reference: &Reference) -> Option<Reading> {
    let length = calendar::length(found.get("length")?).filter(|each| !each.has_clock_part())?;
    let (form, today) = (found.text_of("form")?, reference.now.date());
    let anchor = match found.get("day") {
        Some(group) => {
            let day = calendar::day(group, reference)?;
            let is_next = day.future.year() == today.year() || day.timex.contains('W');
            if is_next { day.future } else { day.past }
        }
        None if form == "length" && is_ahead(found) => today.tomorrow().ok()?,
        None => today,
    };
    let far = if is_ahead(found) {
        length.after(anchor.into())?.date()
    } else {
        length.before(anchor.into())?.date()
    };
    Some(match form {
        "beyond" if is_ahead(found) => Reading {
            timex: far.to_string(),
            start: Some(Point::Day(far)),
            modifier: Some("after".into()),
            ..Reading::default()
        },
        "beyond" => before(far.to_string(), far),
        _ => spanning(anchor.min(far), anchor.max(far), &length.timex()),
    })
}

/// "The first two weeks of 2021", or the last.
pub fn edge(found: &Found, reference: &Reference) -> Option<Vec<Reading>> {
    let length = calendar::length(found.get("length")?).filter(|each| !each.has_clock_part())?;
    let edge = |of: Stretch| {
        let (start, end) = if is_ahead(found) {
            (of.start, length.after(of.start.into())?.date())
        } else {
            (length.before(of.end.into())?.date(), of.end)
        };
        Some(spanning(start, end, &length.timex()))
    };
    let wholes = stretches(found.get("of")?, reference)?;
    wholes.into_iter().map(edge).collect()
}

fn before(timex: String, end: Date) -> Reading {
    Reading {
        timex,
        end: Some(Point::Day(end)),
        modifier: Some("before".into()),
        ..Reading::default()
    }
}

/// "The rest of the week", "year to date" and "to date".
pub fn cut_at_today(found: &Found, today: Date) -> Option<Reading> {
    let Some(unit) = Unit::of(found) else {
        return Some(before("PRESENT_REF".into(), today));
    };
    let current = Stretch::holding(unit, today)?;
    if found.text_of("form") == Some("so_far") {
        return Some(between(current.timex, current.start.min(today), today));
    }
    let last = current.end.yesterday().ok()?.max(today);
    let counts_today = matches!(unit, Unit::Month | Unit::Quarter | Unit::Year);
    let days = days_between(today, last) + i64::from(counts_today);
    Some(spanning(today, last, &Unit::Day.timex(days)))
}
