//! A length of time in the units that it was written in, since a month has no fixed length.

use jiff::civil::{DateTime, Weekday};
use jiff::{SignedDuration, Span};

use crate::parsers::entity::english::number;
use crate::parsers::entity::grammar::Found;

const DAY: f64 = 86_400.0;

/// Longer than the age of the universe, and still exact when printed.
const LARGEST_AMOUNT: f64 = 1e15;

/// From the longest to the shortest, as a timex lists them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Unit {
    Year,
    Month,
    Week,
    Weekend,
    Day,
    BusinessDay,
    Hour,
    Minute,
    Second,
}

impl Unit {
    /// The unit that a `unit` tag is counted in, and how many of it.
    fn of(tag: &str) -> Option<(Self, f64)> {
        Some(match tag {
            "century" => (Self::Year, 100.0),
            "decade" => (Self::Year, 10.0),
            "year" => (Self::Year, 1.0),
            "quarter" => (Self::Month, 3.0),
            "month" => (Self::Month, 1.0),
            "fortnight" => (Self::Week, 2.0),
            "week" => (Self::Week, 1.0),
            "weekend" => (Self::Weekend, 1.0),
            "day" => (Self::Day, 1.0),
            "business_day" => (Self::BusinessDay, 1.0),
            "hour" => (Self::Hour, 1.0),
            "minute" => (Self::Minute, 1.0),
            "second" => (Self::Second, 1.0),
            "millisecond" => (Self::Second, 0.001),
            _ => return None,
        })
    }

    fn letters(self) -> &'static str {
        match self {
            Self::Year => "Y",
            Self::Month | Self::Minute => "M",
            Self::Week => "W",
            Self::Weekend => "WE",
            Self::Day => "D",
            Self::BusinessDay => "BD",
            Self::Hour => "H",
            Self::Second => "S",
        }
    }

    fn seconds(self) -> f64 {
        match self {
            Self::Year => 365.0 * DAY,
            Self::Month => 30.0 * DAY,
            Self::Week => 7.0 * DAY,
            Self::Weekend => 2.0 * DAY,
            Self::Day | Self::BusinessDay => DAY,
            Self::Hour => 3600.0,
            Self::Minute => 60.0,
            Self::Second => 1.0,
        }
    }

    fn is_on_clock(self) -> bool {
        self >= Self::Hour
    }

    fn add(self, amount: f64, moment: DateTime) -> Option<DateTime> {
        match self {
            Self::Year => Self::Month.add(amount * 12.0, moment),
            Self::Month => {
                let months = Span::new().try_months(amount as i64).ok()?;
                let days = (amount.fract() * 30.0).round();
                Self::Day.add(days, moment.checked_add(months).ok()?)
            }
            // Weekends come a week apart.
            Self::Weekend => Self::Week.add(amount, moment),
            Self::BusinessDay => add_business_days(amount, moment),
            _ => {
                let time = SignedDuration::try_from_secs_f64(amount * self.seconds()).ok()?;
                moment.checked_add(time).ok()
            }
        }
    }
}

fn add_business_days(amount: f64, moment: DateTime) -> Option<DateTime> {
    // The last days are stepped through, so that the count never ends on a weekend.
    let weeks = ((amount.abs() - 1.0) / 5.0).trunc();
    let mut moment = Unit::Week.add(weeks * amount.signum(), moment)?;
    let mut left = amount.abs() - weeks * 5.0;
    while left > 0.0 {
        moment = Unit::Day.add(amount.signum(), moment)?;
        if !matches!(moment.weekday(), Weekday::Saturday | Weekday::Sunday) {
            left -= 1.0;
        }
    }
    Some(moment)
}

/// Drops the noise that binary fractions leave: 1.1 hours are 3960 seconds.
fn tidy(amount: f64) -> f64 {
    if amount.fract() == 0.0 {
        return amount;
    }
    (amount * 1e9).round() / 1e9
}

#[derive(Clone, Debug, PartialEq)]
pub struct Length {
    /// In order, and each unit at most once.
    terms: Vec<(Unit, f64)>,
}

/// Reads a group around `duration`. Lists are refused: "2 days and 3 days", "an hour, a day".
pub fn length(group: &Found) -> Option<Length> {
    let mut terms = group.all("term").map(term).collect::<Option<Vec<_>>>()?;
    if group.has("comma") && !terms.is_sorted_by_key(|&(unit, _)| unit) {
        return None;
    }
    terms.sort_by_key(|&(unit, _)| unit);
    let is_one_length = !terms.is_empty() && terms.windows(2).all(|pair| pair[0].0 != pair[1].0);
    is_one_length.then_some(Length { terms })
}

fn term(group: &Found) -> Option<(Unit, f64)> {
    let (unit, size) = Unit::of(group.text_of("unit")?)?;
    let amounts = group.all("amount").map(|amount| {
        let plain = amount.text.parse().ok();
        plain.or_else(|| number::value(amount))
    });
    let amount = amounts.sum::<Option<f64>>()? * size;
    (amount < LARGEST_AMOUNT).then(|| (unit, tidy(amount)))
}

impl Length {
    /// Such as `P1Y2M` or `PT1.5H`.
    pub fn timex(&self) -> String {
        let mut timex = String::from("P");
        for &(unit, amount) in &self.terms {
            if unit.is_on_clock() && !timex.contains('T') {
                timex.push('T');
            }
            timex += &amount.to_string();
            timex += unit.letters();
        }
        timex
    }

    /// A month counts as 30 days, and a year as 365.
    pub fn seconds(&self) -> f64 {
        let each = self.terms.iter();
        tidy(each.map(|(unit, amount)| unit.seconds() * amount).sum())
    }

    pub fn has_clock_part(&self) -> bool {
        self.terms.iter().any(|(unit, _)| unit.is_on_clock())
    }

    pub fn after(&self, moment: DateTime) -> Option<DateTime> {
        self.moved(moment, 1.0)
    }

    pub fn before(&self, moment: DateTime) -> Option<DateTime> {
        self.moved(moment, -1.0)
    }

    fn moved(&self, moment: DateTime, sign: f64) -> Option<DateTime> {
        let mut terms = self.terms.iter();
        terms.try_fold(moment, |at, &(unit, amount)| unit.add(sign * amount, at))
    }
}
