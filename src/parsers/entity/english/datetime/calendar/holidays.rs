//! Finds a holiday by the rule that its tags in holidays.pieces give.

use jiff::civil::{Date, DateTime};

use super::dates::stated_year;
use super::days::{Day, add_days, nth_weekday, weekday};
use super::moon;
use crate::parsers::entity::grammar::Found;

pub fn read(form: &Found, now: DateTime) -> Option<Day> {
    let in_year = |year| date_in(form, year);
    let today = now.date();
    let date = match (stated_year(form, now), form.parsed::<i16>("shift")) {
        (Some(year), _) => in_year(year)?,
        (None, Some(0)) => in_year(now.year())?,
        (None, Some(shift)) => {
            let is_on_that_side = |date: &Date| date.cmp(&today) == shift.cmp(&0);
            let this_year = in_year(now.year()).filter(is_on_that_side);
            this_year.or_else(|| in_year(now.year() + shift))?
        }
        (None, None) => {
            let timex = format!("XXXX-{}", timex_in_year(form, in_year(now.year())?));
            return Day::yearly(timex, now, in_year);
        }
    };
    let timex = format!("{:04}-{}", date.year(), timex_in_year(form, date));
    Some(Day::only(timex, date))
}

/// `12-25`, or `11-WXX-4-4` for the fourth Thursday of November.
fn timex_in_year(form: &Found, date: Date) -> String {
    let (month, day) = (date.month(), date.day());
    match form.text_of("weekday").filter(|_| !form.has("after")) {
        Some(weekday) => format!("{month:02}-WXX-{weekday}-{}", (day + 6) / 7),
        None => format!("{month:02}-{day:02}"),
    }
}

fn date_in(form: &Found, year: i16) -> Option<Date> {
    let fixed = || Date::new(year, form.parsed("month")?, form.parsed("day")?).ok();
    let date = if form.has("easter") {
        moon::easter(year)
    } else if form.has("tishri") {
        moon::jewish_new_year(year)
    } else if form.has("kislev") {
        moon::hanukkah(year)
    } else if let Some(month) = form.parsed("hijri") {
        moon::islamic(year, month, form.parsed("day")?)
    } else if let Some(zone) = form.parsed("zone") {
        moon::new_moon_from(fixed()?, zone)
    } else if let Some(nth) = form.parsed("nth") {
        nth_weekday(year, form.parsed("month")?, nth, weekday(form)?)
    } else {
        fixed()
    };
    add_days(date?, form.parsed("after").unwrap_or(0))
}
