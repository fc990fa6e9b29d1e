//! Reads a range of times, where each end helps to settle the other's half of the day.

use jiff::SignedDuration;

use super::super::calendar::{self, Day};
use super::super::resolution::{Point, Reading};
use super::moment::part_of;
use super::part::Part;
use super::time::{Clock, HALF_A_DAY, Precision};
use crate::parsers::entity::grammar::Found;

const A_DAY: SignedDuration = SignedDuration::from_hours(24);

/// "Friday 9-6" is a working day, but "Friday 7-6" is more likely in July.
const LONGEST_TERSE_RANGE: SignedDuration = SignedDuration::from_hours(9);

#[derive(Clone, Copy)]
pub struct Hours {
    start: Clock,
    end: Clock,
}

impl Hours {
    /// Each range that a group may mean. `setting` is a part of the day that is named outside it.
    pub fn read(group: &Found, setting: Option<Part>) -> Option<Vec<Self>> {
        let (from, setting) = (group.get("from")?, part_of(group).or(setting));
        if let Some(length) = group.get("length") {
            return Some(vec![Self::lasting(Clock::read(from, setting)?, length)?]);
        }
        let to = group.get("to")?;
        let (mut start, mut end) = (Clock::read(from, None)?, Clock::read(to, None)?);
        if start.is_open && end.is_open {
            start = Clock::read(from, setting)?;
        }
        // In a log, the number of "10:00:00 - 5" is no hour.
        if start.precision == Precision::Second && end.precision == Precision::Hour && end.is_open {
            return None;
        }
        // Those who write "10am-12am" mean noon.
        let is_am = |end: &Found| end.text_of("half") == Some("am");
        if is_am(from) && is_am(to) && to.text_of("hour") == Some("12") && start.time.hour() > 0 {
            end = end.opposite();
        }
        let mut choices = Self::between(start, end);
        choices.retain(|each| !group.has("terse") || each.length() <= LONGEST_TERSE_RANGE);
        Some(choices)
    }

    fn lasting(start: Clock, length: &Found) -> Option<Self> {
        let seconds = calendar::length(length)?.seconds();
        let length = SignedDuration::try_from_secs_f64(seconds).ok()?;
        let end = Clock::exactly(start.time.wrapping_add(length));
        (length < A_DAY).then_some(Self { start, end })
    }

    /// The shortest range between two times; if both are open, the one in each half of the day.
    pub fn between(start: Clock, end: Clock) -> Vec<Self> {
        let all = start
            .choices()
            .flat_map(|start| end.choices().map(move |end| Self { start, end }));
        let mut all = Vec::from_iter(all);
        all.sort_by_key(|each| (each.length(), each.start.time));
        all.truncate(if start.is_open && end.is_open { 2 } else { 1 });
        all
    }

    /// On a given day, "from 10:30 to 3" does not run into the next one.
    pub fn keep_within_day(choices: &mut Vec<Self>) {
        let has_minutes =
            |each: &Self| each.start.precision.max(each.end.precision) > Precision::Hour;
        if choices.len() > 1 && choices.iter().all(has_minutes) {
            choices.retain(|each| each.end.time > each.start.time || each.length() >= HALF_A_DAY);
        }
    }

    fn length(self) -> SignedDuration {
        let length = self.end.time.duration_since(self.start.time);
        match length.is_positive() {
            true => length,
            false => length + A_DAY,
        }
    }

    fn timex(self, first_day: &str, last_day: &str) -> String {
        let (start, end) = (self.start.timex(), self.end.timex());
        let length = length_timex(self.length());
        format!("({first_day}{start},{last_day}{end},{length})")
    }

    pub fn reading(self) -> Reading {
        let (start, end) = (Point::Clock(self.start.time), Point::Clock(self.end.time));
        Reading::between(self.timex("", ""), start, end)
    }

    /// The readings on the past day and on the future one.
    pub fn readings_on(self, day: &Day) -> impl Iterator<Item = Reading> {
        [day.past, day.future].into_iter().filter_map(move |date| {
            let start = date.to_datetime(self.start.time);
            let end = start.checked_add(self.length()).ok()?;
            let last_day = match day.timex.as_str() {
                same if end.date() == date => same.to_owned(),
                timex if timex.starts_with("XXXX-WXX") => end.strftime("XXXX-WXX-%u").to_string(),
                timex if timex.starts_with("XXXX-XX") => end.strftime("XXXX-XX-%d").to_string(),
                timex if timex.starts_with("XXXX") => end.strftime("XXXX-%m-%d").to_string(),
                _ => end.date().to_string(),
            };
            let timex = self.timex(&day.timex, &last_day);
            Some(Reading::between(
                timex,
                Point::Moment(start),
                Point::Moment(end),
            ))
        })
    }
}

/// A length in hours, minutes and seconds, such as `PT25H30M`.
pub fn length_timex(length: SignedDuration) -> String {
    SignedDuration::from_secs(length.as_secs()).to_string()
}
