//! Stats: how many matches there are, how many differ, and what their numbers come to.

use std::cmp::Reverse;
use std::collections::{HashMap, HashSet};

use super::key::Key;
use crate::document::number::numbers;
use crate::pattern::{Context, Error, Matches, Value};

/// The matches of one document or of many, in groups.
#[derive(Default)]
pub struct Stats {
    /// In the order in which their keys first came.
    groups: Vec<Group>,
    places: HashMap<Heading, usize>,
}

/// A key and a unit. Amounts in different units are never in one group.
pub type Heading = (Option<String>, Option<String>);

#[derive(Default)]
struct Group {
    heading: Heading,
    count: usize,
    texts: HashSet<String>,
    numbers: Vec<f64>,
    /// The earliest and the latest, in a group of dates or of times.
    extremes: Option<[Value; 2]>,
}

impl Group {
    fn reach(&mut self, value: Value) {
        match &mut self.extremes {
            None => self.extremes = Some([value.clone(), value]),
            Some([first, _]) if value.magnitude() < first.magnitude() => *first = value,
            Some([_, last]) if value.magnitude() > last.magnitude() => *last = value,
            Some(_) => {}
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Summary {
    /// None for the matches that lack the key, or for all if there is no key.
    pub key: Option<String>,
    pub unit: Option<String>,
    pub count: usize,
    pub distinct: usize,
    /// The values of `FIGURES`, over the value or else the first number of each match.
    pub figures: [Option<f64>; 6],
    /// The `min` and `max` of dates or of times.
    pub extremes: Option<[String; 2]>,
}

pub enum Figure<'a> {
    Number(f64),
    Moment(&'a str),
}

impl Summary {
    /// The counts and the figures, by name.
    pub fn named(&self) -> impl Iterator<Item = (&'static str, Option<Figure<'_>>)> {
        let counts = [("count", self.count), ("distinct", self.distinct)];
        let counts = counts.map(|(name, count)| (name, Some(count as f64)));
        let numbers = counts
            .into_iter()
            .chain(FIGURES.into_iter().zip(self.figures));
        numbers.map(|(name, number)| match (name, &self.extremes) {
            ("min", Some([moment, _])) | ("max", Some([_, moment])) => {
                (name, Some(Figure::Moment(moment)))
            }
            _ => (name, number.map(Figure::Number)),
        })
    }

    pub fn has_figures(&self) -> bool {
        self.figures != [None; 6] || self.extremes.is_some()
    }
}

impl Figure<'_> {
    pub fn for_people(&self) -> String {
        match *self {
            Self::Number(number) => figure_text(number),
            Self::Moment(moment) => moment.to_owned(),
        }
    }
}

/// The heading of the group that a match with this key and value is counted in.
pub fn heading(key: Option<&str>, value: Option<&Value>) -> Heading {
    let unit = value.and_then(Value::unit).map(str::to_owned);
    (key.map(|key| key.trim().to_owned()), unit)
}

/// `stddev` is the sample's, so it takes two numbers.
const FIGURES: [&str; 6] = ["sum", "min", "max", "mean", "median", "stddev"];

impl Stats {
    pub fn of(context: &Context, matches: &Matches, by: Option<&Key>) -> Result<Self, Error> {
        let regions = matches.regions();
        let keys = match by {
            Some(key) => key.texts(context, matches, regions)?,
            None => vec![None; regions.len()],
        };
        let mut stats = Self::default();
        for (&region, key) in regions.iter().zip(keys) {
            context.cancel.check()?;
            let text = matches.wording().text(context.names.document(), region);
            let value = matches.value(region);
            let group = stats.group(heading(key.as_deref(), value.as_ref()));
            group.count += 1;
            let first = match value {
                None => numbers(text).next().map(|(_, number)| number),
                Some(Value::Amount { number, .. }) => Some(number),
                Some(moment) => {
                    group.reach(moment);
                    None
                }
            };
            group
                .numbers
                .extend(first.filter(|value| value.is_finite()));
            if !group.texts.contains(text.trim()) {
                group.texts.insert(text.trim().to_owned());
            }
        }
        Ok(stats)
    }

    /// Adds the matches of a later document.
    pub fn append(&mut self, later: Self) {
        for more in later.groups {
            let group = self.group(more.heading);
            group.count += more.count;
            group.texts.extend(more.texts);
            group.numbers.extend(more.numbers);
            for moment in more.extremes.into_iter().flatten() {
                group.reach(moment);
            }
        }
    }

    /// The largest group first, and the keyless last. Empty if nothing matched.
    pub fn summaries(self) -> Vec<Summary> {
        let summaries = self.groups.into_iter().map(|group| Summary {
            key: group.heading.0,
            unit: group.heading.1,
            count: group.count,
            distinct: group.texts.len(),
            figures: figures(group.numbers),
            extremes: group.extremes.map(|both| both.map(|each| each.figure())),
        });
        let mut summaries: Vec<Summary> = summaries.collect();
        summaries.sort_by_key(|summary| (summary.key.is_none(), Reverse(summary.count)));
        summaries
    }

    fn group(&mut self, heading: Heading) -> &mut Group {
        let place = *self.places.entry(heading).or_insert_with_key(|heading| {
            self.groups.push(Group {
                heading: heading.clone(),
                ..Group::default()
            });
            self.groups.len() - 1
        });
        &mut self.groups[place]
    }
}

fn figures(mut numbers: Vec<f64>) -> [Option<f64>; 6] {
    numbers.sort_unstable_by(f64::total_cmp);
    let (Some(&min), Some(&max)) = (numbers.first(), numbers.last()) else {
        return [None; 6];
    };
    let count = numbers.len();
    let total = sum(numbers.iter().copied());
    let mean = total / count as f64;
    let median = numbers[(count - 1) / 2].midpoint(numbers[count / 2]);
    let squares = sum(numbers.iter().map(|number| (number - mean).powi(2)));
    let stddev = (squares / (count - 1) as f64).sqrt();
    [total, min, max, mean, median, stddev].map(|value| value.is_finite().then(|| tidy(value)))
}

/// Carries what each addition rounds away, so that a million prices add up to the cent.
fn sum(numbers: impl Iterator<Item = f64>) -> f64 {
    let (mut total, mut lost) = (0.0, 0.0);
    for number in numbers {
        let next: f64 = total + number;
        let added = next - total;
        lost += (total - (next - added)) + (number - added);
        total = next;
    }
    total + lost
}

/// Drops the digits that are only the noise of binary fractions: 0.1 and 0.2 make 0.3.
fn tidy(value: f64) -> f64 {
    if value.fract() == 0.0 {
        return value + 0.0;
    }
    format!("{value:.14e}").parse().unwrap_or(value)
}

/// A figure for people: at most four decimals, unless it is smaller than they can show.
fn figure_text(value: f64) -> String {
    if value.abs() < 0.001 {
        return value.to_string();
    }
    let text = format!("{value:.4}");
    text.trim_end_matches('0').trim_end_matches('.').to_owned()
}

/// A bar that is `width` cells long for `greatest`, and never invisible.
pub fn bar(count: usize, greatest: usize, width: usize) -> String {
    let eighths = (count * width * 8 / greatest.max(1)).max(1);
    let tip = ["", "▏", "▎", "▍", "▌", "▋", "▊", "▉"][eighths % 8];
    "█".repeat(eighths / 8) + tip
}
