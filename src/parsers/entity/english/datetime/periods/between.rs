//! Ranges with two ends, where one end often lends the other its month or year.

use jiff::civil::Date;

use super::super::calendar;
use super::super::resolution::Reading;
use super::named;
use super::stretch::{Stretch, Unit, between, days_between, last_and_next, spanning, yearless};
use crate::parsers::entity::english::Reference;
use crate::parsers::entity::grammar::Found;

/// The day on which a range starts or stops.
struct End {
    timex: String,
    past: Date,
    future: Date,
    unit: Unit,
}

impl End {
    fn read(found: &Found, reference: &Reference) -> Option<Self> {
        if found.has("now") {
            return Some(Self::on(reference.now.date(), Unit::Day));
        }
        if !found.has("form") {
            let day = calendar::day(found.get("day")?, reference)?;
            return Some(Self {
                timex: day.timex,
                past: day.past,
                future: day.future,
                unit: Unit::Day,
            });
        }
        let stretches = named::stretches(found.get("whole").unwrap_or(found), reference)?;
        let portion = found.text_of("portion");
        let (first, last) = (stretches.first()?, stretches.last()?);
        let (past, future) = (point(first, portion)?, point(last, portion)?);
        let unit = match (first.unit, portion) {
            (Unit::Year | Unit::Decade | Unit::Century, None) => Unit::Year,
            (Unit::Year | Unit::Month | Unit::Quarter, _) => Unit::Month,
            (Unit::Week, None) => Unit::Week,
            _ => Unit::Day,
        };
        let timex = if past == future {
            past.to_string()
        } else {
            yearless(past)
        };
        Some(Self {
            timex,
            past,
            future,
            unit,
        })
    }

    fn on(day: Date, unit: Unit) -> Self {
        Self {
            timex: day.to_string(),
            past: day,
            future: day,
            unit,
        }
    }

    fn is_definite(&self) -> bool {
        !self.timex.starts_with('X')
    }

    fn is_weekday(&self) -> bool {
        self.timex.starts_with("XXXX-WXX")
    }

    /// Whether this end, spelled as `found`, settles the date of the other.
    fn settles(&self, found: &Found, other: &Self) -> bool {
        let short_year = format!("{:02}", self.past.year() % 100);
        let names_year = found.text.contains(&short_year) || mentions_year(found);
        self.is_definite() && !other.is_definite() && (names_year || other.is_weekday())
    }
}

fn mentions_year(found: &Found) -> bool {
    found.name.contains("year") || found.parts.iter().any(mentions_year)
}

/// The day that stands for a stretch, or for its start, middle or end.
fn point(stretch: &Stretch, portion: Option<&str>) -> Option<Date> {
    match (portion, stretch.unit) {
        (Some("end"), _) => Some(stretch.end),
        (Some("mid"), Unit::Year) => Unit::Month.add(stretch.start, 6),
        (Some("mid"), _) => {
            let days = days_between(stretch.start, stretch.end);
            let is_month = (28..=31).contains(&days);
            Unit::Day.add(stretch.start, if is_month { 15 } else { days / 2 })
        }
        _ => Some(stretch.start),
    }
}

pub fn ends(found: &Found, reference: &Reference) -> Option<Vec<Reading>> {
    let (from, to) = (found.get("from")?, found.get("to")?);
    let (mut start, mut end) = (End::read(from, reference)?, End::read(to, reference)?);
    let seen_from = |group, day: Date| {
        End::read(
            group,
            &Reference {
                now: day.into(),
                ..*reference
            },
        )
    };
    let first_after = |day| {
        let next = seen_from(to, day)?;
        Some(if next.past > day {
            next.past
        } else {
            next.future
        })
    };
    if end.settles(to, &start) {
        let last = seen_from(from, end.past)?;
        let day = if last.future < end.past {
            last.future
        } else {
            last.past
        };
        start = End::on(day, start.unit);
    } else if start.settles(from, &end) {
        end = End::on(first_after(start.past)?, end.unit);
    }
    // Where today lies inside the range, that is the only one meant.
    let past = (
        start.past,
        if end.past < start.past {
            end.future
        } else {
            end.past
        },
    );
    let future = (
        if start.future > end.future {
            start.past
        } else {
            start.future
        },
        end.future,
    );
    let mut pairs = vec![past, future];
    if !start.is_definite() && !end.is_definite() {
        // From 29 February, the other end's own year may be years away.
        for (first, last) in &mut pairs {
            *last = first_after(*first)
                .filter(|day| day > first)
                .unwrap_or(*last);
        }
    } else if start.is_definite() != end.is_definite() {
        pairs.retain(|(first, last)| first <= last);
        pairs.sort_by_key(|&(first, last)| days_between(first, last));
        pairs.truncate(1);
    }
    pairs.retain(|(first, last)| first <= last);
    let readings = pairs.into_iter().map(|(first, last)| {
        let length = length(first, last, [start.unit, end.unit]);
        between(
            format!("({},{},{length})", start.timex, end.timex),
            first,
            last,
        )
    });
    Some(Vec::from_iter(readings)).filter(|all| !all.is_empty())
}

/// The length of a range, in the finer of the units of its ends.
fn length(start: Date, end: Date, units: [Unit; 2]) -> String {
    let years = i64::from(end.year() - start.year());
    match units {
        [Unit::Year, Unit::Year] => Unit::Year.timex(years),
        [Unit::Year | Unit::Month, Unit::Year | Unit::Month] => {
            Unit::Month.timex(years * 12 + i64::from(end.month() - start.month()))
        }
        [Unit::Week, Unit::Week] => Unit::Week.timex(days_between(start, end) / 7),
        _ => Unit::Day.timex(days_between(start, end)),
    }
}

/// "From 4 to 22 January".
pub fn days_of_month(found: &Found, reference: &Reference) -> Option<Vec<Reading>> {
    let today = reference.now.date();
    let day = |name| named::whole::<i8>(found, name);
    let (first, last) = (day("first")?, day("last")?);
    let months = named::stretches(found.get("of")?, reference)?;
    let month = months.first().filter(|_| first < last)?.start;
    let in_year = |year| {
        let start = Date::new(year, month.month(), first).ok()?;
        Date::new(year, month.month(), last).ok()?;
        Stretch::counted(Unit::Day, start, (last - first).into())
    };
    let year = named::year(found, today).or((months.len() == 1).then_some(month.year()));
    let stretches = match year {
        Some(year) => vec![in_year(year)?],
        None => last_and_next(today, |year| {
            let days = in_year(year)?;
            let (start, end) = (yearless(days.start), yearless(days.end));
            Some(days.called(format!("({start},{end},P{}D)", last - first)))
        })?,
    };
    Some(stretches.into_iter().map(Stretch::reading).collect())
}

/// "Next week from Tuesday to Thursday".
pub fn days_of_week(found: &Found, reference: &Reference) -> Option<Reading> {
    let monday = named::stretches(found.get("of")?, reference)?
        .first()?
        .start;
    let offset = |name| Some(found.get(name)?.parsed::<i64>("weekday")? - 1);
    let days = (offset("last")? - offset("first")?).rem_euclid(7);
    let start = Unit::Day.add(monday, offset("first")?)?;
    Some(spanning(
        start,
        Unit::Day.add(start, days)?,
        &Unit::Day.timex(days),
    ))
}
