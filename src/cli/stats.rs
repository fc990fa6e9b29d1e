//! `lazuli stats`: counts and figures over the matches of all inputs.

use std::io::{self, Write};

use clap::Args;
use serde_json::{Map, Value};

use super::options::Options;
use super::outcome::{Error, Status};
use super::print::{self, Look, json_line, style};
use super::search::{Query, Search};
use crate::diagnostic::printable;
use crate::tools::extract::{Delimited, Row};
use crate::tools::stats::{Figure, Stats, Summary, bar};

const BAR_CELLS: usize = 16;

/// Up to here, a float holds every whole number.
const EXACT_LIMIT: f64 = (1u64 << 53) as f64;

#[derive(Args)]
pub struct Arguments {
    #[command(flatten)]
    query: Query,
    /// Group by the first KEY in each match: a pattern, .field, @text or @path
    #[arg(long, value_name = "KEY")]
    by: Option<String>,
    /// Print one JSON object for each group
    #[arg(long)]
    json: bool,
    /// Put no ' before a key that a spreadsheet would run as a formula
    #[arg(long)]
    raw: bool,
}

pub fn run(arguments: &Arguments, options: &Options) -> Result<Status, Error> {
    let mut search = Search::new(&arguments.query, options)?;
    let by = arguments
        .by
        .as_ref()
        .map(|key| search.key(key))
        .transpose()?;
    let mut stats = Stats::default();
    let status = search.run(
        |job, matches, _| Ok(Stats::of(&job.context, matches, by.as_ref())?),
        |more| stats.append(more),
    );
    let mut summaries = stats.summaries();
    if summaries.is_empty() && status == Status::Failure {
        return Ok(status);
    }
    if summaries.is_empty() && by.is_none() {
        summaries.push(Summary::default());
    }
    Ok(print::finally(status, |out| {
        if arguments.json {
            (summaries.iter()).try_for_each(|each| json_line(out, &object(each, by.is_some())))
        } else if by.is_some() || summaries.len() > 1 {
            print_groups(out, &summaries, by.is_some(), arguments.raw, search.look)
        } else {
            print_one(out, &summaries[0], search.look)
        }
    }))
}

fn object(summary: &Summary, is_grouped: bool) -> Map<String, Value> {
    let mut object = Map::new();
    if is_grouped {
        object.insert("key".into(), summary.key.clone().into());
    }
    if let Some(unit) = &summary.unit {
        object.insert("unit".into(), unit.as_str().into());
    }
    for (name, figure) in summary.named() {
        let value = match figure {
            Some(Figure::Number(whole)) if whole.fract() == 0.0 && whole.abs() < EXACT_LIMIT => {
                (whole as i64).into()
            }
            Some(Figure::Number(number)) => number.into(),
            Some(Figure::Moment(moment)) => moment.into(),
            None => Value::Null,
        };
        object.insert(name.into(), value);
    }
    object
}

fn text(figure: Figure, look: Look) -> String {
    match figure {
        Figure::Number(number) if !look.terminal => number.to_string(),
        other => other.for_people(),
    }
}

fn print_one(out: &mut impl Write, summary: &Summary, look: Look) -> io::Result<()> {
    let unit = summary
        .unit
        .as_deref()
        .map(|unit| printable(unit).into_owned());
    let figures = summary.named();
    let figures = figures.map(|(name, figure)| (name, figure.map(|each| text(each, look))));
    for (name, value) in [("unit", unit)].into_iter().chain(figures) {
        match value {
            None => {}
            Some(value) if look.terminal => {
                look.text(out, style::NAME, &format!("{name:10}"))?;
                writeln!(out, "{value}")?;
            }
            Some(value) => writeln!(out, "{name}\t{value}")?,
        }
    }
    Ok(())
}

fn print_groups(
    out: &mut impl Write,
    summaries: &[Summary],
    has_keys: bool,
    raw: bool,
    look: Look,
) -> io::Result<()> {
    // A script gets every figure's column whatever the data. People are spared the empty ones.
    let columns = if look.terminal && !summaries.iter().any(Summary::has_figures) {
        2
    } else {
        usize::MAX
    };
    let has_units = summaries.iter().any(|each| each.unit.is_some());
    let headings = [has_keys.then_some("key"), has_units.then_some("unit")];
    let mut header = Vec::from_iter(headings.into_iter().flatten().map(String::from));
    let after_count = header.len() + 1;
    let blank = Summary::default();
    header.extend(blank.named().take(columns).map(|(name, _)| name.to_owned()));
    let row = |summary: &Summary| -> Row {
        let key = has_keys.then(|| summary.key.clone());
        let unit = has_units.then(|| summary.unit.clone());
        let figures = summary.named().take(columns);
        let figures = figures.map(|(_, figure)| figure.map(|each| text(each, look)));
        key.into_iter().chain(unit).chain(figures).collect()
    };
    let mut rows = Vec::from_iter(summaries.iter().map(row));
    if !look.terminal {
        let form = Delimited { tabs: true, raw };
        out.write_all(form.header(&header).as_bytes())?;
        return rows
            .iter()
            .try_for_each(|row| out.write_all(form.row(row).as_bytes()));
    }
    let greatest = summaries.iter().map(|each| each.count).max().unwrap_or(0);
    header.insert(after_count, String::new());
    for (row, summary) in rows.iter_mut().zip(summaries) {
        row[0].get_or_insert_with(|| "(none)".into());
        row.insert(after_count, Some(bar(summary.count, greatest, BAR_CELLS)));
    }
    print::table(out, &header, &rows, look)
}
