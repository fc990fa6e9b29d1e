//! Dates, times and durations. Their years have no bound that a calendar library would take.

use std::cmp::Ordering;

/// In nanoseconds.
const SECOND: i128 = 1_000_000_000;
const MINUTE: i128 = 60 * SECOND;
const HOUR: i128 = 60 * MINUTE;
const DAY: i128 = 24 * HOUR;

const WIDEST_ZONE: i128 = 14 * HOUR;

#[derive(Clone, Debug, PartialEq)]
pub struct Moment {
    /// In UTC, if it has a zone.
    time: i128,
    has_zone: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Duration {
    months: i128,
    time: i128,
}

struct Reader<'a>(&'a str);

impl<'a> Reader<'a> {
    fn take(&mut self, sign: char) -> Option<()> {
        self.0 = self.0.strip_prefix(sign)?;
        Some(())
    }

    fn digits(&mut self) -> &'a str {
        let digits;
        (digits, self.0) = (self.0).split_at(self.0.bytes().take_while(u8::is_ascii_digit).count());
        digits
    }

    fn number(&mut self) -> Option<i128> {
        self.digits().parse::<u64>().ok().map(i128::from)
    }

    fn two_digits(&mut self, least: i128, most: i128) -> Option<i128> {
        let number = Some(self.digits()).filter(|it| it.len() == 2)?.parse().ok();
        number.filter(|it| (least..=most).contains(it))
    }

    /// Of a second, if one follows.
    fn fraction(&mut self) -> Option<i128> {
        if self.take('.').is_none() {
            return Some(0);
        }
        let digits = Some(self.digits()).filter(|it| !it.is_empty())?;
        format!("{digits:0<9.9}").parse().ok()
    }

    /// With 0 for the year before 1, which is written -0001.
    fn year(&mut self) -> Option<i128> {
        let (is_early, digits) = (self.take('-').is_some(), self.digits());
        let is_tidy = digits.len() == 4 || (digits.len() > 4 && !digits.starts_with('0'));
        let year = Reader(digits).number().filter(|&it| is_tidy && it > 0)?;
        Some(if is_early { 1 - year } else { year })
    }

    fn hours_and_minutes(&mut self) -> Option<i128> {
        let hours = self.two_digits(0, 24)?;
        self.take(':')?;
        Some(hours * HOUR + self.two_digits(0, 59)? * MINUTE)
    }

    fn time(&mut self) -> Option<i128> {
        let start = self.hours_and_minutes()?;
        self.take(':')?;
        Some(start + self.two_digits(0, 59)? * SECOND + self.fraction()?).filter(|&it| it <= DAY)
    }
}

/// The start of a month, where months count from January of the year 0.
fn month_start(months: i128) -> i128 {
    // In years that begin with March, the leap day comes last.
    let (year, month) = ((months - 2).div_euclid(12), (months - 2).rem_euclid(12));
    let leap_days = year.div_euclid(4) - year.div_euclid(100) + year.div_euclid(400);
    (365 * year + leap_days + (153 * month + 2) / 5) * DAY
}

impl Moment {
    pub fn read(form: &str, text: &str) -> Option<Self> {
        // A leap year, so that --02-29 is a day.
        let (mut year, mut month, mut day, mut time) = (2000, 1, 1, 0);
        let mut reader = Reader(text);
        for part in form.chars() {
            match part {
                'Y' => year = reader.year()?,
                'M' => month = reader.two_digits(1, 12)?,
                'D' => day = reader.two_digits(1, 31)?,
                't' if form == "t" => time = reader.time()? % DAY,
                't' => time = reader.time()?,
                sign => reader.take(sign)?,
            }
        }
        let has_zone = !reader.0.is_empty();
        if has_zone && reader.take('Z').is_none() {
            let sign = reader
                .take('+')
                .map(|()| 1)
                .or_else(|| reader.take('-').map(|()| -1))?;
            time -= sign * reader.hours_and_minutes().filter(|&it| it <= WIDEST_ZONE)?;
        }
        let months = 12 * year + month - 1;
        let date = month_start(months) + (day - 1) * DAY;
        (reader.0.is_empty() && date < month_start(months + 1)).then_some(Self {
            time: date + time,
            has_zone,
        })
    }

    pub fn compare(&self, other: &Self) -> Option<Ordering> {
        let is_certain =
            self.has_zone == other.has_zone || (self.time - other.time).abs() > WIDEST_ZONE;
        is_certain.then(|| self.time.cmp(&other.time))
    }
}

impl Duration {
    pub fn read(text: &str) -> Option<Self> {
        let mut reader = Reader(text);
        let sign = reader.take('-').map_or(1, |()| -1);
        reader.take('P')?;
        let (date, time) = reader.0.split_once('T').unwrap_or((reader.0, ""));
        let [years, months, days] = amounts(date, ['Y', 'M', 'D'])?;
        let [hours, minutes, seconds] = amounts(time, ['H', 'M', 'S'])?;
        (!text.ends_with(['P', 'T'])).then_some(Self {
            months: sign * (12 * years + months),
            time: sign * (days * DAY + hours * HOUR + minutes * MINUTE + seconds),
        })
    }

    /// One is shorter if it is so from each of the four months that XML Schema names.
    pub fn compare(&self, other: &Self) -> Option<Ordering> {
        let orders = [(1696, 9), (1697, 2), (1903, 3), (1903, 7)].map(|(year, month)| {
            let end = |it: &Self| month_start(12 * year + month - 1 + it.months) + it.time;
            end(self).cmp(&end(other))
        });
        orders
            .iter()
            .all(|it| *it == orders[0])
            .then_some(orders[0])
    }
}

/// The number before each unit, or 0. Seconds come as nanoseconds.
fn amounts(text: &str, units: [char; 3]) -> Option<[i128; 3]> {
    let (mut rest, mut amounts) = (text, [0; 3]);
    for (amount, unit) in amounts.iter_mut().zip(units) {
        if let Some((number, after)) = rest.split_once(unit) {
            let mut reader = Reader(number);
            *amount = reader.number()?;
            if unit == 'S' {
                *amount = *amount * SECOND + reader.fraction()?;
            }
            rest = reader.0.is_empty().then_some(after)?;
        }
    }
    rest.is_empty().then_some(amounts)
}
