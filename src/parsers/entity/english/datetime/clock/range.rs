//! Reads the ranges that lie on the calendar: hours on a day, and from one moment to another.

use jiff::SignedDuration;
use jiff::civil::{Date, DateTime};

use super::super::calendar::{self, Day};
use super::super::resolution::{Kind, Point, Reading, Resolution};
use super::hours::{Hours, length_timex};
use super::moment::{Moment, counted_from, day_of, full_timex, group_of, part_of};
use super::part::LAST_SECOND;
use super::time::Clock;
use crate::parsers::entity::english::{Reference, number};
use crate::parsers::entity::grammar::Found;

fn resolution(readings: impl IntoIterator<Item = Reading>) -> Option<Resolution> {
    let resolution = Resolution::new(Kind::DateTimeRange, readings);
    (!resolution.readings.is_empty()).then_some(resolution)
}

fn hours_on(day: &Day, mut choices: Vec<Hours>) -> Option<Resolution> {
    Hours::keep_within_day(&mut choices);
    resolution(choices.into_iter().flat_map(|each| each.readings_on(day)))
}

fn exact_reading(start: DateTime, end: DateTime, length: &str) -> Reading {
    let timex = format!("({},{},{length})", full_timex(start), full_timex(end));
    Reading::between(timex, Point::Moment(start), Point::Moment(end))
}

/// "Monday 1-3 pm", "tomorrow night".
pub fn resolve_dated(phrase: &Found, reference: &Reference) -> Option<Resolution> {
    let (day, part) = (day_of(phrase, reference)?, part_of(phrase));
    if let Some(hours) = group_of(phrase, "hours") {
        return hours_on(&day, Hours::read(hours, part)?);
    }
    let part = part?;
    let on = |date: Date| part.reading(&day.timex, |time| Point::Moment(date.to_datetime(time)));
    match part.is_whole_day() {
        true => resolution([on(day.future)]),
        false => resolution([on(day.past), on(day.future)]),
    }
}

/// "From 4pm today to 5pm tomorrow". An end without a day takes the other's.
pub fn resolve_across(phrase: &Found, reference: &Reference) -> Option<Resolution> {
    let from = phrase.get("from")?;
    if let Some(length) = phrase.get("length") {
        return lasting(&Moment::read(from, reference)?, length);
    }
    let to = phrase.get("to")?;
    let on_day_of = |end: &Found, other: &Moment| {
        let is_bare = end.parts.len() == 1;
        let clock = Clock::read(end.get("time").filter(|_| is_bare)?, None)?;
        Some(Moment::on(other.day.clone(), clock))
    };
    let (start, end) = match (Moment::read(from, reference), Moment::read(to, reference)) {
        (Some(start), Some(end)) => (start, end),
        (None, Some(end)) => (on_day_of(from, &end)?, end),
        (Some(start), None) if from.has("time") => {
            let end = on_day_of(to, &start)?;
            return hours_on(&start.day, Hours::between(start.clock, end.clock));
        }
        (Some(start), None) => on_day_of(to, &start).map(|end| (start, end))?,
        (None, None) => return None,
    };
    let first = readings_between(&start, &end, (start.clock, end.clock));
    let later = |clock: Clock| clock.choices().last().unwrap_or(clock);
    let second = readings_between(&start, &end, (later(start.clock), later(end.clock)));
    match first.is_empty() || (start.clock.is_open && end.clock.is_open) {
        true => resolution(first.into_iter().chain(second)),
        false => resolution(first),
    }
}

/// The past range and the future one, where they run forwards.
fn readings_between(start: &Moment, end: &Moment, clocks: (Clock, Clock)) -> Vec<Reading> {
    let starts = [start.day.past, start.day.future].map(|day| day.to_datetime(clocks.0.time));
    let ends = [end.day.past, end.day.future].map(|day| day.to_datetime(clocks.1.time));
    let readings = starts.into_iter().filter_map(|first| {
        let last = ends.into_iter().find(|&last| last > first)?;
        let (from, to) = (start.timex(clocks.0), end.timex(clocks.1));
        let timex = format!("({from},{to},{})", length_timex(last.duration_since(first)));
        Some(Reading::between(
            timex,
            Point::Moment(first),
            Point::Moment(last),
        ))
    });
    readings.collect()
}

/// "A day starting this Friday at 5 pm".
fn lasting(start: &Moment, length: &Found) -> Option<Resolution> {
    let length = calendar::length(length)?;
    resolution(
        [start.day.past, start.day.future]
            .into_iter()
            .filter_map(|day| {
                let first = day.to_datetime(start.clock.time);
                Some(exact_reading(first, length.after(first)?, &length.timex()))
            }),
    )
}

/// "Within 5 minutes", "the last hour": one end is now.
pub fn resolve_window(phrase: &Found, now: DateTime) -> Option<Resolution> {
    let (other, length) = if phrase.has("rest") {
        let end = now.date().to_datetime(LAST_SECOND);
        (end, format!("PT{}S", end.duration_since(now).as_secs()))
    } else if let Some(unit) = phrase.parsed::<f64>("seconds") {
        let count = phrase.get("count").map_or(Some(1.0), number::value)?;
        let sign = if phrase.has("forward") { 1.0 } else { -1.0 };
        let shift = SignedDuration::try_from_secs_f64(sign * count * unit).ok()?;
        let length = format!("PT{count}{}", phrase.text_of("letter")?);
        (now.checked_add(shift).ok()?, length)
    } else {
        counted_from(now, phrase)?
    };
    resolution([exact_reading(now.min(other), now.max(other), &length)])
}
