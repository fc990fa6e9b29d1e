//! Reads a time on a day, and the moments that count from now.

use jiff::ToSpan;
use jiff::civil::{Date, DateTime};

use super::super::calendar::{self, Day};
use super::super::resolution::{Kind, Point, Reading, Resolution};
use super::part::{LAST_SECOND, Part};
use super::time::Clock;
use crate::parsers::entity::english::Reference;
use crate::parsers::entity::grammar::Found;

fn definite(date: Date) -> Day {
    Day {
        timex: date.to_string(),
        past: date,
        future: date,
    }
}

/// The day that a phrase names with a date, or with a word such as "tonight".
pub fn day_of(phrase: &Found, reference: &Reference) -> Option<Day> {
    // In "early tomorrow morning" the day lies in the middle of its part.
    let find = |name| phrase.get(name).or_else(|| phrase.get("part")?.get(name));
    if let Some(date) = find("date") {
        return calendar::day(date, reference);
    }
    let days: i8 = find("days")?.text.parse().ok()?;
    Some(definite(
        reference.now.date().checked_add(days.days()).ok()?,
    ))
}

/// A group of the phrase, which in "Monday at 9 next week" lies in the middle of its date.
pub fn group_of<'a, 'b>(phrase: &'a Found<'b>, name: &str) -> Option<&'a Found<'b>> {
    let in_date = || phrase.get("date")?.parts.first()?.get(name);
    phrase.get(name).or_else(in_date)
}

pub fn part_of(phrase: &Found) -> Option<Part> {
    group_of(phrase, "part").and_then(Part::read)
}

/// A machine wrote "10/26/2016 03:04:05", and its clock has 24 hours.
fn dated_clock(time: &Found, setting: Option<Part>) -> Option<Clock> {
    let mut clock = Clock::read(time, setting)?;
    clock.is_open &= !(time.has("second") && time.text_of("hour")?.len() == 2);
    Some(clock)
}

/// The timex of a moment that is known to the second.
pub fn full_timex(moment: DateTime) -> String {
    format!("{moment:.0}")
}

pub struct Moment {
    pub day: Day,
    pub clock: Clock,
    /// The timex of a moment such as "now", which is not spelled with its day and time.
    name: Option<&'static str>,
}

impl Moment {
    pub fn on(day: Day, clock: Clock) -> Self {
        Self {
            day,
            clock,
            name: None,
        }
    }

    fn exactly(moment: DateTime, name: Option<&'static str>) -> Self {
        Self {
            name,
            ..Self::on(definite(moment.date()), Clock::exactly(moment.time()))
        }
    }

    pub fn read(phrase: &Found, reference: &Reference) -> Option<Self> {
        let now = reference.now;
        for (tag, name) in [("now", "PRESENT_REF"), ("soon", "FUTURE_REF")] {
            if phrase.has(tag) {
                return Some(Self::exactly(now, Some(name)));
            }
        }
        if phrase.has("ahead") || phrase.has("behind") {
            return Some(Self::exactly(counted_from(now, phrase)?.0, None));
        }
        let clock = match phrase.has("closing") {
            true => Clock::exactly(LAST_SECOND),
            false => dated_clock(group_of(phrase, "time")?, part_of(phrase))?,
        };
        Some(Self::on(day_of(phrase, reference)?, clock))
    }

    /// The timex, with one of the clock's choices.
    pub fn timex(&self, clock: Clock) -> String {
        let spelled = || format!("{}{}", self.day.timex, clock.timex());
        self.name.map_or_else(spelled, str::to_owned)
    }

    fn readings(&self) -> impl Iterator<Item = Reading> {
        self.clock.choices().flat_map(|clock| {
            [self.day.past, self.day.future].map(|date| {
                let point = Point::Moment(date.to_datetime(clock.time));
                Reading::at(self.timex(clock), point)
            })
        })
    }
}

/// The moment that lies the duration `ahead` of now or `behind` it, and that duration's timex.
/// Whole days are refused: "in two days" is a date.
pub fn counted_from(now: DateTime, phrase: &Found) -> Option<(DateTime, String)> {
    let length = calendar::length(phrase.get("ahead").or(phrase.get("behind"))?)?;
    let moment = match phrase.has("ahead") {
        _ if !length.has_clock_part() => return None,
        true => length.after(now)?,
        false => length.before(now)?,
    };
    Some((moment, length.timex()))
}

pub fn resolve(phrase: &Found, reference: &Reference) -> Option<Resolution> {
    let moment = Moment::read(phrase, reference)?;
    Some(Resolution::new(Kind::DateTime, moment.readings()))
}

/// "Tuesday after 1pm" is a range with one end.
pub fn resolve_bounded(phrase: &Found, reference: &Reference) -> Option<Resolution> {
    let (moment, bound) = (Moment::read(phrase, reference)?, phrase.text_of("bound")?);
    let is_start = matches!(bound, "after" | "since");
    let source = (phrase.has("trailing")).then(|| ("sourceEntity", "datetimepoint".to_owned()));
    let readings = moment.readings().map(|reading| Reading {
        value: None,
        start: reading.value.filter(|_| is_start),
        end: reading.value.filter(|_| !is_start),
        modifier: Some(bound.to_owned()),
        more: Vec::from_iter(source.clone()),
        timex: reading.timex,
    });
    Some(Resolution::new(Kind::DateTimeRange, readings))
}
