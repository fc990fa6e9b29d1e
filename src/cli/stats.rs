//! `lazuli stats`: counts and figures over the matches of all inputs.

use std::io::{self, Write};

use clap::Args;
use serde_json::{Map, Value};

use super::options::Options;
use super::outcome::{Error, Status};
use super::print::{self, Look, json_line, style};
use super::search::{Query, Search};
use crate::tools::extract::{Delimited, Row};
use crate::tools::stats::{FIGURES, Stats, Summary, bar, figure_text};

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
    let search = Search::new(&arguments.query, options)?;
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
        } else if by.is_some() {
            print_groups(out, &summaries, arguments.raw, search.look)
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
    for (name, value) in values(summary) {
        let value = match value {
            Some(whole) if whole.fract() == 0.0 && whole.abs() < EXACT_LIMIT => {
                (whole as i64).into()
            }
            other => other.into(),
        };
        object.insert(name.into(), value);
    }
    object
}

fn values(summary: &Summary) -> impl Iterator<Item = (&'static str, Option<f64>)> + use<> {
    let counts = [("count", summary.count), ("distinct", summary.distinct)];
    let counts = counts.map(|(name, count)| (name, Some(count as f64)));
    counts
        .into_iter()
        .chain(FIGURES.into_iter().zip(summary.figures))
}

fn text(value: f64, look: Look) -> String {
    if look.terminal {
        figure_text(value)
    } else {
        value.to_string()
    }
}

fn print_one(out: &mut impl Write, summary: &Summary, look: Look) -> io::Result<()> {
    for (name, value) in values(summary) {
        match value.map(|value| text(value, look)) {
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
    raw: bool,
    look: Look,
) -> io::Result<()> {
    // A script gets the same columns whatever the data. People are spared the empty ones.
    let has_numbers = summaries.iter().any(|each| each.figures != [None; 6]);
    let columns = if look.terminal && !has_numbers {
        2
    } else {
        usize::MAX
    };
    let names = values(&Summary::default())
        .take(columns)
        .map(|(name, _)| name);
    let mut header = Vec::from_iter(["key"].into_iter().chain(names).map(String::from));
    let row = |summary: &Summary| -> Row {
        let figures = values(summary).take(columns);
        let figures = figures.map(|(_, value)| value.map(|value| text(value, look)));
        [summary.key.clone()].into_iter().chain(figures).collect()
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
    header.insert(2, String::new());
    for (row, summary) in rows.iter_mut().zip(summaries) {
        row[0].get_or_insert_with(|| "(none)".into());
        row.insert(2, Some(bar(summary.count, greatest, BAR_CELLS)));
    }
    print::table(out, &header, &rows, look)
}
