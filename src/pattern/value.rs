//! What a recognised entity stands for, as comparisons, sorting and statistics use it.

use std::borrow::Cow;

use jiff::civil::{DateTime, Time};

#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    Amount {
        number: f64,
        /// None for a plain number. Amounts in different units are never added.
        unit: Option<Cow<'static, str>>,
    },
    /// A stretch of the calendar, as it is written: a day runs up to the next midnight, and a
    /// moment ends where it starts.
    Period {
        start: DateTime,
        end: DateTime,
        /// Seconds east of UTC, if the text says.
        offset: Option<i32>,
    },
    /// A time of day, or the start of a range of them.
    Clock(Time),
}

impl Value {
    /// What values must share to be added or ranged together.
    pub fn unit(&self) -> Option<&str> {
        match self {
            Self::Amount { unit, .. } => unit.as_deref(),
            Self::Period { .. } => Some("date"),
            Self::Clock(_) => Some("time"),
        }
    }

    /// Orders the values of one kind. A date without a zone counts as UTC.
    pub fn magnitude(&self) -> f64 {
        match *self {
            // Adding zero makes -0 and 0 one number.
            Self::Amount { number, .. } => number + 0.0,
            Self::Period { start, offset, .. } => {
                let since = start.duration_since(jiff::civil::date(2000, 1, 1).into());
                since.as_secs_f64() - f64::from(offset.unwrap_or(0))
            }
            Self::Clock(time) => time.duration_since(Time::MIN).as_secs_f64(),
        }
    }

    /// The number without its unit, or the start in ISO 8601.
    pub fn figure(&self) -> String {
        match *self {
            Self::Amount { number, .. } => number.to_string(),
            Self::Period { start, end, .. } if start != end && start.time() == Time::MIN => {
                start.date().to_string()
            }
            Self::Period { start, offset, .. } => {
                let zone = offset.map(|seconds| {
                    let (sign, minutes) = (if seconds < 0 { '-' } else { '+' }, seconds.abs() / 60);
                    format!("{sign}{:02}:{:02}", minutes / 60, minutes % 60)
                });
                format!("{start}{}", zone.unwrap_or_default())
            }
            Self::Clock(time) => time.to_string(),
        }
    }
}
