//! What a date, a time, a range or a duration resolves to, and its features.

use std::fmt;

use jiff::ToSpan;
use jiff::civil::{Date, DateTime, Time};

use super::super::{Meaning, features};
use crate::pattern::{Features, Value};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Date,
    Time,
    DateTime,
    DateRange,
    TimeRange,
    DateTimeRange,
    Duration,
    Recurrence,
}

impl Kind {
    /// What a point of this kind widens to.
    pub fn as_range(self) -> Self {
        match self {
            Self::Date => Self::DateRange,
            Self::Time => Self::TimeRange,
            Self::DateTime => Self::DateTimeRange,
            other => other,
        }
    }

    fn spelling(self) -> &'static str {
        match self {
            Self::Date => "date",
            Self::Time => "time",
            Self::DateTime => "datetime",
            Self::DateRange => "daterange",
            Self::TimeRange => "timerange",
            Self::DateTimeRange => "datetimerange",
            Self::Duration => "duration",
            Self::Recurrence => "set",
        }
    }
}

/// A value, or one end of a range.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Point {
    Day(Date),
    Clock(Time),
    Moment(DateTime),
    Seconds(f64),
    /// The text names no place on the calendar, as "every Monday" does not.
    Unresolved,
}

impl Point {
    fn on_calendar(self) -> Option<DateTime> {
        match self {
            Self::Day(day) => Some(day.into()),
            Self::Moment(moment) => Some(moment),
            _ => None,
        }
    }
}

impl fmt::Display for Point {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Day(day) => day.fmt(out),
            Self::Clock(time) => write!(out, "{time:.0}"),
            Self::Moment(moment) => write!(out, "{} {:.0}", moment.date(), moment.time()),
            Self::Seconds(seconds) => seconds.fmt(out),
            Self::Unresolved => out.write_str("not resolved"),
        }
    }
}

/// One way to read a match. "Friday" has two: the last and the next.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Reading {
    pub timex: String,
    pub value: Option<Point>,
    pub start: Option<Point>,
    pub end: Option<Point>,
    /// Such as `before`, `approx` or `since-end`.
    pub modifier: Option<String>,
    /// Further keys, such as `sourceEntity`.
    pub more: Vec<(&'static str, String)>,
}

impl Reading {
    pub fn at(timex: impl Into<String>, value: Point) -> Self {
        Self {
            timex: timex.into(),
            value: Some(value),
            ..Self::default()
        }
    }

    pub fn between(timex: impl Into<String>, start: Point, end: Point) -> Self {
        Self {
            timex: timex.into(),
            start: Some(start),
            end: Some(end),
            ..Self::default()
        }
    }

    fn first_point(&self) -> Option<Point> {
        self.value.or(self.start).or(self.end)
    }

    fn features(&self, kind: Kind) -> Features {
        let is_guess = self.modifier.as_deref() == Some("approx");
        let kind = if is_guess { kind.as_range() } else { kind };
        let mut all = features([
            ("timex", self.timex.as_str().into()),
            ("type", kind.spelling().into()),
        ]);
        all.extend(
            self.modifier
                .iter()
                .map(|each| ("Mod".to_owned(), each.as_str().into())),
        );
        for (key, point) in [
            ("value", self.value),
            ("start", self.start),
            ("end", self.end),
        ] {
            all.extend(point.map(|point| (key.to_owned(), point.to_string().into())));
        }
        all.extend(
            self.more
                .iter()
                .map(|(key, text)| ((*key).to_owned(), text.as_str().into())),
        );
        all
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Resolution {
    pub kind: Kind,
    /// The past before the future, and the morning before the afternoon.
    pub readings: Vec<Reading>,
    /// Seconds east of UTC, if the text says.
    pub offset: Option<i32>,
}

impl Resolution {
    /// Readings that say the same count once.
    pub fn new(kind: Kind, readings: impl IntoIterator<Item = Reading>) -> Self {
        let mut readings = Vec::from_iter(readings);
        readings.dedup();
        Self {
            kind,
            readings,
            offset: None,
        }
    }
}

impl Meaning for Resolution {
    fn features(&self) -> Features {
        let values = self.readings.iter().map(|each| each.features(self.kind));
        let kind = format!("datetimeV2.{}", self.kind.spelling());
        features([("type", kind.into()), ("values", values.collect())])
    }

    /// That of the first reading: what is written down has mostly happened already.
    fn value(&self) -> Option<Value> {
        let reading = self.readings.first()?;
        let point = reading.first_point()?;
        let end = match (point, reading.value) {
            (Point::Clock(time), _) => return Some(Value::Clock(time)),
            (Point::Seconds(number), _) => {
                return Some(Value::Amount {
                    number,
                    unit: Some("Second".into()),
                });
            }
            (Point::Day(day), Some(_)) => day.checked_add(1.day()).ok()?.into(),
            _ => reading.end.unwrap_or(point).on_calendar()?,
        };
        Some(Value::Period {
            start: point.on_calendar()?,
            end,
            offset: self.offset,
        })
    }

    /// A date with its time of day is a `Date` too, so that `--by Date` sorts a log.
    fn is_kind(&self, name: &str) -> bool {
        match self.kind {
            Kind::Date | Kind::DateTime => name == "Date",
            Kind::Recurrence => name == "Recurrence",
            other => name.eq_ignore_ascii_case(other.spelling()),
        }
    }

    fn summary(&self) -> String {
        let said = self
            .readings
            .iter()
            .map(|each| match (each.value, each.start, each.end) {
                (Some(Point::Seconds(seconds)), ..) => format!("{}, {seconds} s", each.timex),
                (Some(Point::Unresolved), ..) | (None, None, None) => each.timex.clone(),
                (Some(value), ..) => value.to_string(),
                (None, Some(start), Some(end)) => format!("{start} to {end}"),
                (None, Some(start), None) => format!("from {start}"),
                (None, None, Some(end)) => format!("until {end}"),
            });
        Vec::from_iter(said).join(" or ")
    }
}
