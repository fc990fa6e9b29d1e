//! The calendars that follow the moon, as far as holidays need them. Years are Gregorian.

use jiff::civil::{Date, Weekday, date};

use super::days::add_days;

/// Western Easter: the Sunday after the Church's full moon of spring.
pub fn easter(year: i16) -> Option<Date> {
    let (golden, century) = (i64::from(year) % 19 + 1, i64::from(year) / 100 + 1);
    let dropped_leap_days = 3 * century / 4 - 12;
    let moon_drift = (8 * century + 5) / 25 - 5;
    let mut epact = (11 * golden + 20 + moon_drift - dropped_leap_days).rem_euclid(30);
    if epact == 24 || (epact == 25 && golden > 11) {
        epact += 1;
    }
    let full_moon = add_days(Date::new(year, 3, 21).ok()?, (23 - epact).rem_euclid(30))?;
    full_moon.nth_weekday(1, Weekday::Sunday).ok()
}

/// The first time in the year that the tabular Islamic calendar reaches this month and day.
/// Where the month starts on sighting the moon, the feast may be a day or two later.
pub fn islamic(year: i16, month: i64, day: i64) -> Option<Date> {
    const EPOCH: Date = date(622, 7, 18);
    let days_into_year = (59 * (month - 1) + 1) / 2 + day - 1;
    let early_guess = (i64::from(year) - 622) * 33 / 32 - 3;
    (early_guess..early_guess + 8)
        .filter_map(|past| add_days(EPOCH, 354 * past + (11 * past + 14) / 30 + days_into_year))
        .find(|date| date.year() == year)
}

/// Days from the Jewish epoch to the mean new moon of a year's autumn, kept off Sunday, Wednesday
/// and Friday.
fn days_to_tishri(jewish_year: i64) -> i64 {
    const PARTS_IN_DAY: i64 = 25_920;
    let months = (235 * jewish_year - 234) / 19;
    let days = 29 * months + (12_084 + 13_753 * months) / PARTS_IN_DAY;
    days + i64::from(matches!(days % 7, 2 | 4 | 6))
}

pub fn jewish_new_year(year: i16) -> Option<Date> {
    const EPOCH: Date = date(-3760, 9, 7);
    let [last, this, next] = [3760, 3761, 3762].map(|each| days_to_tishri(i64::from(year) + each));
    // No year may have 356 or 382 days.
    let delay = match (this - last, next - this) {
        (_, 356) => 2,
        (382, _) => 1,
        _ => 0,
    };
    add_days(EPOCH, this + delay)
}

/// The 25th of Kislev. The month before it has one day more in years of 355 and 385 days.
pub fn hanukkah(year: i16) -> Option<Date> {
    let start = jewish_new_year(year)?;
    let days_in_year = start.until(jewish_new_year(year + 1)?).ok()?.get_days();
    add_days(start, 83 + i64::from(days_in_year % 10 == 5))
}

/// The first day from `earliest` on that has a new moon, `zone` hours east of UTC.
pub fn new_moon_from(earliest: Date, zone: f64) -> Option<Date> {
    const EPOCH: Date = date(2000, 1, 6);
    const MEAN_MONTH: f64 = 29.530_588_86;
    let day_of = |moons: f64| {
        // The mean new moon, corrected for the two elliptic orbits: right to a few minutes.
        let sun = (2.5534 + 29.105_356_7 * moons).to_radians();
        let moon = (201.5643 + 385.816_935_28 * moons).to_radians();
        let latitude = (160.7108 + 390.670_502_84 * moons).to_radians();
        let correction = 0.1724 * sun.sin() - 0.4072 * moon.sin()
            + 0.0161 * (2.0 * moon).sin()
            + 0.0104 * (2.0 * latitude).sin()
            + 0.0074 * (moon - sun).sin()
            - 0.0051 * (moon + sun).sin();
        let days = 0.597 + MEAN_MONTH * moons + correction + zone / 24.0;
        add_days(EPOCH, days.floor() as i64)
    };
    let moons = (f64::from(EPOCH.until(earliest).ok()?.get_days()) / MEAN_MONTH).floor();
    let mut days = (0..3).filter_map(|later| day_of(moons + f64::from(later)));
    days.find(|&day| day >= earliest)
}
