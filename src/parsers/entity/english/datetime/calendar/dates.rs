//! One reader for each form of `date` in dates.pieces.

use jiff::civil::{Date, DateTime};

use super::days::{
    Day, Named, add_days, in_week_of, month_from, nth_weekday, weekday, weekday_timex,
};
use super::{holidays, length};
use crate::parsers::entity::english::{Reference, number};
use crate::parsers::entity::grammar::Found;

/// Years of two digits below these are in the 2000s, those above in the 1900s, and these in either.
const YEARS_OF_EITHER_CENTURY: std::ops::Range<i16> = 30..40;

/// A weekday falls on a given day of the month at least once in this many months.
const LONGEST_WAIT_IN_MONTHS: i64 = 24;

/// Reads a group around `date`.
pub fn read(group: &Found, reference: &Reference) -> Option<Named> {
    let now = reference.now;
    group.parts.iter().find_map(|form| match form.name {
        "written" | "numeric" => month_and_day(form, reference),
        "of_month" => day_of_month(form, now),
        "in_month" => weekday_in_month(form, now),
        "in_week" => weekday_in_week(form, now.date()).map(Named::Day),
        "numbered" => numbered_weekday(form, now.date()).map(Named::Day),
        "feast" => holidays::read(form, now).map(Named::Day),
        "near" => definite(add_days(now.date(), form.parsed("days")?)?),
        "counted" => definite(counted(form, reference)?),
        "weekdays_away" => definite(weekdays_away(form, now.date())?),
        _ => None,
    })
}

/// The year in a group around `year`, or around two digits.
pub fn year(group: &Found) -> Option<i16> {
    if let Ok(year) = group.text.parse::<i16>() {
        return Some(match group.text.len() {
            2 if year < YEARS_OF_EITHER_CENTURY.end => 2000 + year,
            2 => 1900 + year,
            _ => year,
        });
    }
    let part = |name| group.get(name).map_or(Some(0.0), number::value);
    let year = part("thousands")? * 1000.0 + part("hundreds")? * 100.0 + part("years")?;
    (year > 0.0).then_some(year as i16)
}

/// The year that a form gives, outright or as "next year".
pub fn stated_year(form: &Found, now: DateTime) -> Option<i16> {
    match form.get("year") {
        Some(group) => year(group),
        None => Some(now.year() + form.parsed::<i16>("years")?),
    }
}

fn definite(date: Date) -> Option<Named> {
    (date.year() > 0).then(|| Named::Day(Day::definite(date)))
}

fn day_number(form: &Found) -> Option<i8> {
    let day = number::value(form.get("day")?)?;
    (1.0..=31.0).contains(&day).then_some(day as i8)
}

/// The month and the day. Figures are read the other way round if only that makes a date.
fn ordered(form: &Found, reference: &Reference) -> Option<(i8, i8)> {
    let (Some(first), Some(second)) = (form.parsed("first"), form.parsed("second")) else {
        return Some((form.parsed("month")?, day_number(form)?));
    };
    let mut orders = [(first, second), (second, first)];
    if reference.is_day_first {
        orders.reverse();
    }
    orders.into_iter().find(|&(month, _)| month <= 12)
}

fn month_and_day(form: &Found, reference: &Reference) -> Option<Named> {
    let now = reference.now;
    let year = stated_year(form, now);
    if form.has("last_day") {
        return last_day(form.parsed("month")?, year, now);
    }
    let (month, day) = ordered(form, reference)?;
    let in_year = |year| Date::new(year, month, day).ok();
    let short_year = form.parsed("year");
    if let Some(short) = short_year.filter(|year| YEARS_OF_EITHER_CENTURY.contains(year)) {
        return Some(Named::Day(Day {
            timex: format!("XX{short}-{month:02}-{day:02}"),
            past: in_year(1900 + short)?,
            future: in_year(2000 + short)?,
        }));
    }
    if let Some(year) = year {
        return Some(Named::on(year, month, day));
    }
    let timex = format!("XXXX-{month:02}-{day:02}");
    let Some(either) = Day::yearly(timex.clone(), now, in_year) else {
        return Some(Named::Missing(timex));
    };
    let distance = |date: &Date| date.duration_since(now.date()).abs();
    let date = match form.parsed::<i8>("shift") {
        None => return Some(Named::Day(either)),
        // In "next Friday, 5/12" the word belongs to the weekday, and says only that it is near.
        Some(_) if form.has("weekday") => {
            std::cmp::min_by_key(either.past, either.future, distance)
        }
        Some(0) => in_year(now.year())?,
        Some(1..) => either.future,
        Some(_) => either.past,
    };
    Some(Named::Day(Day::only(timex, date)))
}

fn last_day(month: i8, year: Option<i16>, now: DateTime) -> Option<Named> {
    let in_year = |year| Some(Date::new(year, month, 1).ok()?.last_of_month());
    if let Some(year) = year {
        return definite(in_year(year)?);
    }
    let timex = format!("XXXX-{month:02}-{}", in_year(now.year())?.day());
    Day::yearly(timex, now, in_year).map(Named::Day)
}

/// That day in each of the months around today's that has one.
fn monthly(day: i8, today: Date) -> impl Iterator<Item = Date> {
    (-LONGEST_WAIT_IN_MONTHS..=LONGEST_WAIT_IN_MONTHS)
        .filter_map(move |months| month_from(today, months)?.with().day(day).build().ok())
}

fn day_of_month(form: &Found, now: DateTime) -> Option<Named> {
    let Some(shift) = form.parsed("shift") else {
        let day = day_number(form)?;
        let timex = format!("XXXX-XX-{day:02}");
        return Day::around(timex, now, monthly(day, now.date())).map(Named::Day);
    };
    let month = month_from(now.date(), shift)?;
    if form.has("last_day") {
        return definite(month.last_of_month());
    }
    Some(Named::on(month.year(), month.month(), day_number(form)?))
}

fn weekday_in_month(form: &Found, now: DateTime) -> Option<Named> {
    let (nth, weekday) = (form.parsed::<i8>("nth")?, weekday(form)?);
    let timex = |year: &str, month: i8| {
        let nth = if nth < 0 { 5 } else { nth };
        let weekday = weekday.to_monday_one_offset();
        format!("{year}-{month:02}-WXX-{weekday}-#{nth}")
    };
    let only = |timex, year, month| match nth_weekday(year, month, nth, weekday) {
        Some(date) => Named::Day(Day::only(timex, date)),
        None => Named::Missing(timex),
    };
    if let Some(shift) = form.parsed("shift") {
        let first = month_from(now.date(), shift)?;
        let month = first.month();
        return Some(only(timex("XXXX", month), first.year(), month));
    }
    let Some(month) = form.parsed("month") else {
        let first = nth_weekday(now.year(), now.month(), 1, weekday)?;
        let day = first.day() + 7 * (nth - 1);
        return Some(Named::on(now.year(), now.month(), day));
    };
    if let Some(year) = stated_year(form, now) {
        return Some(only(timex(&year.to_string(), month), year, month));
    }
    let in_year = |year| nth_weekday(year, month, nth, weekday);
    Day::yearly(timex("XXXX", month), now, in_year).map(Named::Day)
}

/// "Next Friday" is in next week, while "the coming Friday" is the first after today.
fn weekday_in_week(form: &Found, today: Date) -> Option<Day> {
    let weekday = weekday(form)?;
    let Some(shift) = form.parsed::<i32>("shift") else {
        let past = today.nth_weekday(-1, weekday).ok()?;
        return Some(Day {
            timex: weekday_timex(weekday),
            past,
            future: add_days(past, 7)?,
        });
    };
    Some(Day::definite(if form.has("nearest") {
        today.nth_weekday(shift, weekday).ok()?
    } else {
        in_week_of(add_days(today, (7 * shift).into())?, weekday)?
    }))
}

/// "Monday 21" is in the nearest months whose 21st is a Monday. "Monday the 21st" prefers this one.
fn numbered_weekday(form: &Found, today: Date) -> Option<Day> {
    let (day, weekday) = (day_number(form)?, weekday(form)?);
    let this_month = today.with().day(day).build().ok();
    let is_meant = |date: &Date| date.weekday() == weekday && (form.has("the") || *date == today);
    if let Some(date) = this_month.filter(is_meant) {
        return Some(Day::definite(date));
    }
    let dates = monthly(day, today).filter(|date| date.weekday() == weekday);
    Day::around(weekday_timex(weekday), today.into(), dates)
}

fn counted(form: &Found, reference: &Reference) -> Option<Date> {
    let length = length(form.get("length")?).filter(|length| !length.has_clock_part())?;
    let base = match form.get("base") {
        Some(base) => read(base, reference)?.day()?.future,
        None => reference.now.date(),
    };
    let moment = if form.has("back") {
        length.before(base.into())?
    } else {
        length.after(base.into())?
    };
    match weekday(form) {
        Some(weekday) => in_week_of(moment.date(), weekday),
        None => Some(moment.date()),
    }
}

fn weekdays_away(form: &Found, today: Date) -> Option<Date> {
    let count = number::value(form.get("count")?)? as i32;
    let nth = if form.has("back") { -count } else { count };
    today.nth_weekday(nth, weekday(form)?).ok()
}
