//! Stretches that have a name: May 2024, next week, Q3, the 1970s, and the start or end of one.

use std::ops::RangeInclusive;

use jiff::civil::{Date, ISOWeekDate, Weekday};

use super::super::calendar;
use super::super::resolution::{Point, Reading};
use super::stretch::{Stretch, Unit, days_between, first_of, last_and_next, yearless};
use crate::parsers::entity::english::{Reference, number};
use crate::parsers::entity::grammar::Found;

/// Outside these, a number that stands alone is more likely a count.
const LIKELY_YEARS: RangeInclusive<i16> = 1500..=2100;

/// Two digits from here on are a year of the last century.
const FIRST_OLD_SHORT_YEAR: i16 = 40;

pub fn readings(found: &Found, reference: &Reference) -> Option<Vec<Reading>> {
    if let Some(timex) = undated(found.get("whole").unwrap_or(found), reference.now.date()) {
        return Some(vec![Reading {
            modifier: found.text_of("portion").map(str::to_owned),
            ..Reading::at(timex, Point::Unresolved)
        }]);
    }
    let stretches = stretches(found, reference)?;
    Some(stretches.into_iter().map(Stretch::reading).collect())
}

/// The timex of a season, or of a fiscal or school year: their days differ from place to place.
fn undated(found: &Found, today: Date) -> Option<String> {
    let year = year(found, today).map(|year| format!("{year:04}"));
    if let Some(season) = found.text_of("season") {
        return Some(year.map_or(season.to_owned(), |year| format!("{year}-{season}")));
    }
    let book = found.text_of("book").filter(|&book| book != "CY")?;
    Some(format!("{book}{}", year.as_deref().unwrap_or("XXXX")))
}

/// One stretch, or the last and the next where the text leaves the year open.
pub fn stretches(found: &Found, reference: &Reference) -> Option<Vec<Stretch>> {
    let today = reference.now.date();
    let one = match found.text_of("form")? {
        "month" => return month(found, today),
        "division" => return division(found, today),
        "week_of_month" => return week_of_month(found, reference),
        "around" => return around_day(found, reference),
        "decade" => return decade(found, today),
        "part" => return part(found, reference),
        "relative" => relative(found, today),
        "week" => week_of_year(found, today),
        "year" => whole_year(found, today),
        "book" if found.text_of("book") == Some("CY") => {
            let year = year(found, today).unwrap_or(today.year());
            Stretch::holding(Unit::Year, first_of(year, 1)?)
        }
        "century" => {
            let year = whole::<i16>(found, "nth")?.checked_sub(1)?.checked_mul(100);
            Stretch::holding(Unit::Century, first_of(year.filter(|&year| year >= 0)?, 1)?)
        }
        _ => None,
    };
    Some(vec![one?])
}

/// The whole number in a group or tag.
pub fn whole<T: TryFrom<i64>>(found: &Found, name: &str) -> Option<T> {
    let value = found
        .parsed(name)
        .or_else(|| number::value(found.get(name)?));
    T::try_from(value.filter(|value| value.fract() == 0.0)? as i64).ok()
}

/// The year that a phrase names, in any way.
pub fn year(found: &Found, today: Date) -> Option<i16> {
    if let Some(group) = found.get("year") {
        return group.text.parse().ok().or_else(|| calendar::year(group));
    }
    if let Some(short) = found.parsed::<i16>("short_year") {
        return Some(
            short
                + if short < FIRST_OLD_SHORT_YEAR {
                    2000
                } else {
                    1900
                },
        );
    }
    let step: i16 = found.get("year_step").unwrap_or(found).parsed("step")?;
    Some(today.year() + step)
}

fn whole_year(found: &Found, today: Date) -> Option<Stretch> {
    let year = year(found, today).or_else(|| whole(found, "count").filter(|&year| year >= 100))?;
    if found.has("bare") && !LIKELY_YEARS.contains(&year) {
        return None;
    }
    Stretch::holding(Unit::Year, first_of(year, 1)?)
}

fn month(found: &Found, today: Date) -> Option<Vec<Stretch>> {
    let month = found.parsed("month")?;
    let in_year = |year| Stretch::holding(Unit::Month, first_of(year, month)?);
    match year(found, today) {
        Some(year) => Some(vec![in_year(year)?]),
        None => last_and_next(today.first_of_month(), |year| {
            Some(in_year(year)?.called(format!("XXXX-{month:02}")))
        }),
    }
}

fn relative(found: &Found, today: Date) -> Option<Stretch> {
    let unit = Unit::of(found)?;
    let mut stretch = Stretch::holding(unit, unit.add(today, found.parsed("step")?)?)?;
    if found.has("vague") {
        let timex = match unit {
            Unit::Week | Unit::Workweek => "XXXX-WXX",
            Unit::Weekend => "XXXX-WXX-WE",
            Unit::Month => "XXXX-XX",
            Unit::Year => "XXXX",
            _ => return None,
        };
        (stretch.timex, stretch.modifier) = (timex.into(), Some("ref_undef".into()));
    }
    Some(stretch)
}

/// A half, a quarter or a month of a year, by its number.
fn division(found: &Found, today: Date) -> Option<Vec<Stretch>> {
    let parts: i8 = found.parsed("parts")?;
    let nth = if found.has("last") {
        parts
    } else {
        whole(found, "nth")?
    };
    if !(1..=parts).contains(&nth) {
        return None;
    }
    let months = 12 / parts;
    let in_year = |year| {
        let start = first_of(year, (nth - 1) * months + 1)?;
        match months {
            1 => Stretch::holding(Unit::Month, start),
            _ => Stretch::counted(Unit::Month, start, months.into()),
        }
    };
    if let Some(year) = year(found, today) {
        return Some(vec![in_year(year)?]);
    }
    let in_any_year = |year| {
        let each = in_year(year)?;
        let timex = match months {
            1 => format!("XXXX-{nth:02}"),
            _ => format!(
                "({},{},P{months}M)",
                yearless(each.start),
                yearless(each.end)
            ),
        };
        Some(each.called(timex))
    };
    let mut both = last_and_next(today, in_any_year)?;
    // The one that is under way is the only one meant.
    if both[0].end > today {
        both.pop();
    }
    Some(both)
}

fn week_of_year(found: &Found, today: Date) -> Option<Stretch> {
    let year = year(found, today).unwrap_or(today.year());
    let day = if found.has("last") {
        // The last week of a year always holds this day.
        Date::new(year, 12, 28).ok()?
    } else {
        let week = ISOWeekDate::new(year, whole(found, "nth")?, Weekday::Monday);
        week.ok()?.date()
    };
    Stretch::holding(Unit::Week, day)
}

/// A week belongs to the month that holds its Thursday.
fn week_of_month(found: &Found, reference: &Reference) -> Option<Vec<Stretch>> {
    let nth: i8 = if found.has("last") {
        5
    } else {
        whole(found, "nth")?
    };
    let months = stretches(found.get("of")?, reference)?;
    let month = months.first().filter(|_| (1..=5).contains(&nth))?;
    let in_year = |year| {
        let first = first_of(year, month.start.month())?;
        let thursday = |nth| first.nth_weekday_of_month(nth, Weekday::Thursday).ok();
        let week = Stretch::holding(Unit::Week, thursday(nth).or_else(|| thursday(-1))?)?;
        Some(week.called(format!("{}-W{nth:02}", month.timex)))
    };
    match months.len() {
        1 => Some(vec![in_year(month.start.year())?]),
        _ => last_and_next(reference.now.date(), in_year),
    }
}

fn around_day(found: &Found, reference: &Reference) -> Option<Vec<Stretch>> {
    let year = year(found, reference.now.date());
    let mut reference = *reference;
    if let Some(year) = year {
        reference.now = first_of(year, 1)?.into();
    }
    let (day, unit) = (
        calendar::day(found.get("day")?, &reference)?,
        Unit::of(found)?,
    );
    let around = |date| match unit {
        Unit::Weekend => long_weekend(date),
        _ => Some(Stretch::holding(unit, date)?.called(day.timex.clone())),
    };
    let mut dates = vec![year.map_or(day.past, |_| day.future), day.future];
    dates.dedup();
    dates.into_iter().map(around).collect()
}

/// The weekend nearest to a holiday, drawn out to reach it.
fn long_weekend(holiday: Date) -> Option<Stretch> {
    let mut weekend = Stretch::holding(Unit::Weekend, Unit::Day.add(holiday, -2)?)?;
    if holiday.weekday() != Weekday::Wednesday {
        weekend.start = weekend.start.min(holiday);
        weekend.end = weekend.end.max(holiday.tomorrow().ok()?);
    }
    Some(weekend)
}

fn decade(found: &Found, today: Date) -> Option<Vec<Stretch>> {
    let from = |year: i16| {
        let start = first_of(year, 1).filter(|_| year % 10 == 0)?;
        Stretch::holding(Unit::Decade, start)
    };
    if let Some(first) = found.parsed("first") {
        return Some(vec![from(first)?]);
    }
    let tens: i16 = found.parsed("tens")?;
    if found.has("hundreds") {
        let hundreds = whole::<i16>(found, "hundreds").filter(|each| (10..=29).contains(each))?;
        return Some(vec![from(hundreds * 100 + tens)?]);
    }
    let in_this_century = today.year() / 100 * 100 + tens;
    let last = in_this_century
        - if in_this_century > today.year() {
            100
        } else {
            0
        };
    let timex = format!("(XX{tens:02}-01-01,XX{:02}-01-01,P10Y)", (tens + 10) % 100);
    let both = [last, last + 100].into_iter();
    both.map(|year| Some(from(year)?.called(timex.clone())))
        .collect()
}

/// The start, the middle or the end of a stretch.
fn part(found: &Found, reference: &Reference) -> Option<Vec<Stretch>> {
    let (whole, portion) = (found.get("whole")?, found.text_of("portion")?);
    let today = reference.now.date();
    let is_cut_at_today =
        found.has("so_far") && whole.text_of("step") == Some("0") && !whole.has("month");
    let mut all = stretches(whole, reference)?;
    for stretch in &mut all {
        let [early_end, mid_start, mid_end, late_start] = cuts(stretch, whole.has("step"))?;
        match portion {
            "start" if is_cut_at_today => stretch.end = early_end.min(today).max(stretch.start),
            "end" if is_cut_at_today => stretch.start = late_start.max(today).min(stretch.end),
            "start" => stretch.end = early_end,
            "end" => stretch.start = late_start,
            _ => (stretch.start, stretch.end) = (mid_start, mid_end),
        }
        stretch.modifier = (!is_cut_at_today).then(|| portion.to_owned());
    }
    Some(all)
}

/// Where "early" ends, "mid" starts and ends, and "late" starts.
fn cuts(stretch: &Stretch, is_relative: bool) -> Option<[Date; 4]> {
    let is_one_month = Unit::Month.add(stretch.start, 1) == Some(stretch.end);
    let (unit, offsets) = match stretch.unit {
        Unit::Week | Unit::Workweek => (Unit::Day, [3, 1, 5, 3]),
        Unit::Month if is_one_month => (Unit::Day, [15, 9, 20, 15]),
        Unit::Year if is_relative => (Unit::Month, [6, 3, 9, 6]),
        Unit::Year => (Unit::Month, [4, 4, 8, 8]),
        Unit::Decade => (Unit::Year, [4, 3, 7, 6]),
        Unit::Century => (Unit::Year, [33, 33, 67, 67]),
        _ => {
            let days = days_between(stretch.start, stretch.end);
            let third = (days + 2) / 3;
            (Unit::Day, [third, days / 3, days - days / 3, days - third])
        }
    };
    let [a, b, c, d] = offsets.map(|offset| unit.add(stretch.start, offset));
    Some([a?, b?, c?, d?])
}
