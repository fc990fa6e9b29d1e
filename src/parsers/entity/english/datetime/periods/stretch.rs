//! A stretch of days, and the arithmetic of weeks, months and years that makes one.

use jiff::Span;
use jiff::civil::Date;

use super::super::resolution::{Point, Reading};
use crate::parsers::entity::grammar::Found;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unit {
    Day,
    Weekend,
    Workweek,
    Week,
    Fortnight,
    Month,
    Quarter,
    Year,
    Decade,
    Century,
}

impl Unit {
    pub fn of(found: &Found) -> Option<Self> {
        Some(match found.text_of("unit")? {
            "day" => Self::Day,
            "weekend" => Self::Weekend,
            "workweek" => Self::Workweek,
            "week" => Self::Week,
            "fortnight" => Self::Fortnight,
            "month" => Self::Month,
            "quarter" => Self::Quarter,
            "year" => Self::Year,
            "decade" => Self::Decade,
            "century" => Self::Century,
            _ => return None,
        })
    }

    /// How far one of these lies from the next, as a timex counts it.
    fn size(self) -> (i64, char) {
        match self {
            Self::Day => (1, 'D'),
            Self::Weekend | Self::Workweek | Self::Week => (1, 'W'),
            Self::Fortnight => (2, 'W'),
            Self::Month => (1, 'M'),
            Self::Quarter => (3, 'M'),
            Self::Year => (1, 'Y'),
            Self::Decade => (10, 'Y'),
            Self::Century => (100, 'Y'),
        }
    }

    pub fn timex(self, count: i64) -> String {
        let (size, letter) = self.size();
        format!("P{}{letter}", size.saturating_mul(count))
    }

    pub fn add(self, day: Date, count: i64) -> Option<Date> {
        let (size, letter) = self.size();
        let count = count.checked_mul(size)?;
        let span = match letter {
            'D' => Span::new().try_days(count),
            'W' => Span::new().try_weeks(count),
            'M' => Span::new().try_months(count),
            _ => Span::new().try_years(count),
        };
        day.checked_add(span.ok()?).ok()
    }

    /// The first day of the one that holds `day`. All kinds of week count from Monday.
    pub fn floor(self, day: Date) -> Option<Date> {
        let (year, month) = (day.year(), day.month());
        match self {
            Self::Day => Some(day),
            Self::Weekend | Self::Workweek | Self::Week | Self::Fortnight => {
                Self::Day.add(day, -i64::from(day.weekday().to_monday_zero_offset()))
            }
            Self::Month => first_of(year, month),
            Self::Quarter => first_of(year, month - (month - 1) % 3),
            Self::Year => first_of(year, 1),
            Self::Decade => first_of(year - year % 10, 1),
            Self::Century => first_of(year - year % 100, 1),
        }
    }
}

pub fn first_of(year: i16, month: i8) -> Option<Date> {
    Date::new(year, month, 1).ok()
}

/// A day of any year, as a timex.
pub fn yearless(day: Date) -> String {
    day.strftime("XXXX-%m-%d").to_string()
}

pub fn days_between(start: Date, end: Date) -> i64 {
    start.duration_until(end).as_hours() / 24
}

#[derive(Clone, Debug)]
pub struct Stretch {
    pub timex: String,
    pub unit: Unit,
    pub start: Date,
    pub end: Date,
    pub modifier: Option<String>,
}

impl Stretch {
    /// `count` units from `start` on, with a timex that names both ends.
    pub fn counted(unit: Unit, start: Date, count: i64) -> Option<Self> {
        let end = unit.add(start, count)?;
        Some(Self {
            timex: format!("({start},{end},{})", unit.timex(count)),
            unit,
            start,
            end,
            modifier: None,
        })
    }

    /// The week, month or other unit that holds `day`.
    pub fn holding(unit: Unit, day: Date) -> Option<Self> {
        let first = unit.floor(day)?;
        let mut whole = Self::counted(unit, first, 1)?;
        let format = match unit {
            Unit::Week => "%G-W%V",
            Unit::Workweek => {
                whole.end = Unit::Day.add(first, 5)?;
                "%G-W%V"
            }
            Unit::Weekend => {
                whole.start = Unit::Day.add(first, 5)?;
                "%G-W%V-WE"
            }
            Unit::Month => "%Y-%m",
            Unit::Year => "%Y",
            _ => return Some(whole),
        };
        Some(whole.called(first.strftime(format).to_string()))
    }

    pub fn called(self, timex: String) -> Self {
        Self { timex, ..self }
    }

    pub fn reading(self) -> Reading {
        Reading {
            modifier: self.modifier,
            ..between(self.timex, self.start, self.end)
        }
    }
}

pub fn between(timex: String, start: Date, end: Date) -> Reading {
    Reading::between(timex, Point::Day(start), Point::Day(end))
}

/// A range whose timex names both ends and its length.
pub fn spanning(start: Date, end: Date, length: &str) -> Reading {
    between(format!("({start},{end},{length})"), start, end)
}

/// For what comes every year: the last that began before `today`, and the next.
pub fn last_and_next(
    today: Date,
    in_year: impl Fn(i16) -> Option<Stretch>,
) -> Option<Vec<Stretch>> {
    let year = today.year() - i16::from(in_year(today.year())?.start >= today);
    Some(vec![in_year(year)?, in_year(year + 1)?])
}
