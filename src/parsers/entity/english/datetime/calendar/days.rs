//! A day as a text names it, and the calendar arithmetic that finds it.

use jiff::Span;
use jiff::civil::{Date, DateTime, Weekday};

use crate::parsers::entity::grammar::Found;

/// The 29th of February can be this many years away.
const LONGEST_WAIT_IN_YEARS: i16 = 8;

/// "Friday" may be the last or the next. A definite day is both.
#[derive(Clone, Debug, PartialEq)]
pub struct Day {
    pub timex: String,
    pub past: Date,
    pub future: Date,
}

impl Day {
    pub(super) fn definite(date: Date) -> Self {
        Self::only(date.to_string(), date)
    }

    pub(super) fn only(timex: String, date: Date) -> Self {
        Self {
            timex,
            past: date,
            future: date,
        }
    }

    /// The two of `dates`, which are in order, that lie on either side of `now`.
    pub(super) fn around(
        timex: String,
        now: DateTime,
        dates: impl Iterator<Item = Date>,
    ) -> Option<Self> {
        let mut past = None;
        for date in dates {
            if DateTime::from(date) >= now {
                return Some(Self {
                    timex,
                    past: past?,
                    future: date,
                });
            }
            past = Some(date);
        }
        None
    }

    /// The last and the next of something that happens at most once a year.
    pub(super) fn yearly(
        timex: String,
        now: DateTime,
        in_year: impl Fn(i16) -> Option<Date>,
    ) -> Option<Self> {
        let years = now.year() - LONGEST_WAIT_IN_YEARS..=now.year() + LONGEST_WAIT_IN_YEARS;
        Self::around(timex, now, years.filter_map(in_year))
    }
}

/// What a well-formed date names.
pub enum Named {
    Day(Day),
    /// The timex of a day that the calendar lacks, such as 30 February.
    Missing(String),
}

impl Named {
    pub fn on(year: i16, month: i8, day: i8) -> Self {
        match Date::new(year, month, day) {
            Ok(date) => Self::Day(Day::definite(date)),
            Err(_) => Self::Missing(format!("{year:04}-{month:02}-{day:02}")),
        }
    }

    pub fn day(self) -> Option<Day> {
        match self {
            Self::Day(day) => Some(day),
            Self::Missing(_) => None,
        }
    }
}

pub fn weekday(form: &Found) -> Option<Weekday> {
    Weekday::from_monday_one_offset(form.parsed("weekday")?).ok()
}

pub fn weekday_timex(weekday: Weekday) -> String {
    format!("XXXX-WXX-{}", weekday.to_monday_one_offset())
}

pub fn add_days(date: Date, days: i64) -> Option<Date> {
    date.checked_add(Span::new().try_days(days).ok()?).ok()
}

/// The first day of the month that is `months` away from the date's.
pub fn month_from(date: Date, months: i64) -> Option<Date> {
    let months = Span::new().try_months(months).ok()?;
    date.first_of_month().checked_add(months).ok()
}

/// That day of the date's week, which starts on Monday.
pub fn in_week_of(date: Date, weekday: Weekday) -> Option<Date> {
    let days = weekday.to_monday_one_offset() - date.weekday().to_monday_one_offset();
    add_days(date, days.into())
}

/// A negative `nth` counts from the end of the month.
pub fn nth_weekday(year: i16, month: i8, nth: i8, weekday: Weekday) -> Option<Date> {
    let first = Date::new(year, month, 1).ok()?;
    first.nth_weekday_of_month(nth, weekday).ok()
}
