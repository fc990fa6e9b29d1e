//! The named parts of a day, such as the morning and lunchtime, and the hours that they span.

use jiff::civil::{Time, time};

use super::super::resolution::{Point, Reading};
use crate::parsers::entity::grammar::Found;

/// Where a day ends, since 24:00 would be the next one.
pub const LAST_SECOND: Time = time(23, 59, 59, 0);

/// Each part's name in a timex, and its hours. `DAY` is the whole, which has no such name.
const HOURS: [(&str, i8, i8); 12] = [
    ("MO", 8, 12),
    ("AF", 12, 16),
    ("EV", 16, 20),
    ("NI", 20, 24),
    ("DT", 8, 18),
    ("NT", 0, 8),
    ("BH", 8, 18),
    ("MEB", 8, 12),
    ("MEBR", 8, 12),
    ("MEL", 11, 13),
    ("MED", 16, 20),
    ("DAY", 0, 24),
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Part {
    name: &'static str,
    hours: (i8, i8),
    /// `start` for "early", `mid`, or `end` for "late".
    shift: Option<&'static str>,
}

impl Part {
    pub fn read(group: &Found) -> Option<Self> {
        let wanted = group.text_of("name")?;
        let (name, start, end) = HOURS.into_iter().find(|each| each.0 == wanted)?;
        let middle = (start + end) / 2;
        let (shift, hours) = match group.text_of("shift") {
            Some("start") => (Some("start"), (start, middle)),
            Some("mid") => (Some("mid"), (middle - 2, middle + 2)),
            Some(_) => (Some("end"), (middle, end)),
            None => (None, (start, end)),
        };
        Some(Self { name, hours, shift })
    }

    pub fn is_whole_day(self) -> bool {
        self.name == "DAY"
    }

    pub fn timex(self) -> String {
        match self.is_whole_day() {
            true => String::new(),
            false => format!("T{}", self.name),
        }
    }

    /// Which of the day's 24 hours an hour from 1 to 12 is, in this part.
    pub fn settle(self, hour: i8) -> i8 {
        let is_before_noon = match self.name {
            "MO" | "MEB" => true,
            "NI" | "NT" => hour % 12 < 5,
            "AF" | "EV" | "MED" => false,
            _ => (8..12).contains(&hour),
        };
        hour % 12 + if is_before_noon { 0 } else { 12 }
    }

    /// The part as a range, on the day whose timex is `day` and whose points `place` makes.
    pub fn reading(self, day: &str, place: impl Fn(Time) -> Point) -> Reading {
        let point = |hour| place(Time::new(hour, 0, 0, 0).unwrap_or(LAST_SECOND));
        let timex = format!("{day}{}", self.timex());
        Reading {
            modifier: self.shift.map(str::to_owned),
            ..Reading::between(timex, point(self.hours.0), point(self.hours.1))
        }
    }
}
