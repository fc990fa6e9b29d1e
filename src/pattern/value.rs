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
