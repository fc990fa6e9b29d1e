//! Reads a time of day, which may leave open whether it is before or after noon.

use jiff::SignedDuration;
use jiff::civil::Time;

use super::part::Part;
use crate::parsers::entity::grammar::Found;

pub const HALF_A_DAY: SignedDuration = SignedDuration::from_hours(12);

/// The smallest unit that the text gives, and so the last one in its timex.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Precision {
    Hour,
    Minute,
    Second,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Clock {
    pub time: Time,
    pub precision: Precision,
    /// Whether twelve hours later is meant just as well.
    pub is_open: bool,
}

impl Clock {
    pub fn exactly(time: Time) -> Self {
        Self {
            time,
            precision: Precision::Second,
            is_open: false,
        }
    }

    /// Reads a group around a time. `setting` is a part of the day that is named outside it.
    pub fn read(group: &Found, setting: Option<Part>) -> Option<Self> {
        let (hour, minute) = match group.parsed::<i16>("packed") {
            Some(packed) => ((packed / 100) as i8, Some((packed % 100) as i8)),
            None => (count(group, "hour")?, count(group, "minute")),
        };
        let second = count(group, "second");
        let part = group.get("part").and_then(Part::read).or(setting);
        let settled = match (group.text_of("half"), part) {
            _ if hour == 0 || hour > 12 => Some(hour % 24),
            (Some("am"), _) => Some(hour % 12),
            (Some("pm"), _) => Some(hour % 12 + 12),
            (Some(_), _) => Some(hour),
            (None, Some(part)) => Some(part.settle(hour)),
            // Nobody means "11ish" to be near midnight.
            (None, None) => (group.has("roughly") && hour >= 7).then_some(hour),
        };
        let time = Time::new(
            settled.unwrap_or(hour),
            minute.unwrap_or(0),
            second.unwrap_or(0),
            nanoseconds(group),
        );
        let offset = count(group, "past").or_else(|| Some(-count(group, "short")?));
        let shift = SignedDuration::from_mins(offset.unwrap_or(0).into());
        Some(Self {
            time: time.ok()?.wrapping_add(shift),
            precision: match (second, minute.or(offset)) {
                (Some(_), _) => Precision::Second,
                (None, Some(_)) => Precision::Minute,
                (None, None) => Precision::Hour,
            },
            is_open: settled.is_none(),
        })
    }

    /// The same face in the other half of the day.
    pub fn opposite(self) -> Self {
        Self {
            time: self.time.wrapping_add(HALF_A_DAY),
            ..self
        }
    }

    /// Each time that may be meant.
    pub fn choices(self) -> impl Iterator<Item = Self> {
        std::iter::once(self).chain(self.is_open.then(|| self.opposite()))
    }

    pub fn timex(self) -> String {
        let length = match self.precision {
            Precision::Hour => 2,
            Precision::Minute => 5,
            Precision::Second => 8,
        };
        format!("T{}", &self.time.to_string()[..length])
    }
}

/// The value of a group of digits, or of words with their tags `n`.
pub fn count(group: &Found, name: &str) -> Option<i8> {
    let number = group.get(name)?;
    number.text.parse().ok().or_else(|| {
        let terms = number.all("n").map(|term| term.text.parse::<i8>().ok());
        terms.sum()
    })
}

/// The group `fraction`, which holds the digits after a second's decimal point.
pub fn nanoseconds(group: &Found) -> i32 {
    let digits = group.text_of("fraction").unwrap_or_default();
    format!("{digits:0<9.9}").parse().unwrap_or(0)
}
