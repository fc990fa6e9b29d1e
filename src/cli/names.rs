//! `lazuli names`: what a pattern can name, and how many of each the inputs hold.

use std::collections::HashMap;
use std::io::{self, BufWriter, Write};
use std::ops::ControlFlow;
use std::path::PathBuf;
use std::sync::atomic::{AtomicUsize, Ordering};

use clap::Args;
use serde::Serialize;
use unicode_width::UnicodeWidthStr;

use super::batch::{Batch, Job};
use super::inputs::{Inputs, stdin_is_piped};
use super::options::Options;
use super::outcome::{Error, Status};
use super::print::{self, Look, style};
use crate::parsers::{ENTITIES, Offer};
use crate::pattern::{self, BUILT_IN_NAMES, Name, Names, Pattern, quote_name};

/// Each entity takes a scan of its own, so in more text than this they are counted only if asked.
const MOST_ENTITY_BYTES: usize = 2 << 20;

#[derive(Args)]
pub struct Arguments {
    /// Files and folders to count in; `-` is standard input
    #[arg(value_name = "INPUT")]
    inputs: Vec<PathBuf>,
    /// List the grammars' own node kinds too, and count entities in any amount of text
    #[arg(long)]
    all: bool,
    /// Print one JSON object for each name
    #[arg(long)]
    json: bool,
}

#[derive(Serialize)]
struct Row {
    #[serde(skip_serializing_if = "Option::is_none")]
    namespace: Option<String>,
    name: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    count: Option<usize>,
    help: String,
    /// The name as a pattern spells it.
    #[serde(skip)]
    spelling: String,
}

impl Row {
    fn new(namespace: Option<String>, name: &str, help: &str) -> Self {
        let quoted = quote_name(name);
        Self {
            spelling: match &namespace {
                Some(namespace) => format!("{namespace}.{quoted}"),
                None => quoted.into_owned(),
            },
            namespace,
            name: name.to_owned(),
            count: None,
            help: help.split_whitespace().collect::<Vec<_>>().join(" "),
        }
    }
}

pub fn run(arguments: &Arguments, options: &Options) -> Result<Status, Error> {
    let loader = &options.loader()?;
    let language = options.pattern_options()?;
    let rows_for = |offers| rows(&language, offers, arguments.all);
    let mut status = Status::Success;
    let table = if arguments.inputs.is_empty() && options.files_from.is_none() && !stdin_is_piped()
    {
        rows_for(match loader.format {
            Some(_) => loader.blank().offer_with_entities(),
            None => loader.catalogue.offer(),
        })
    } else {
        let batch = Batch {
            inputs: &Inputs::new(&arguments.inputs, options)?,
            loader,
            threads: options.threads(),
        };
        let (mut totals, bytes) = (Totals::default(), AtomicUsize::new(0));
        let counting = batch.run(
            |job, _| {
                let length = job.structure.document().text().len();
                let so_far = bytes.fetch_add(length, Ordering::Relaxed) + length;
                // Only a run shows the types that Java computes.
                job.structure.annotate(&job.context.cancel)?;
                let rows = rows_for(job.structure.offer_with_entities());
                counted(
                    rows,
                    job,
                    &language,
                    arguments.all || so_far <= MOST_ENTITY_BYTES,
                )
            },
            |rows| {
                totals.add(rows);
                ControlFlow::Continue(())
            },
        );
        status = counting.max(Status::matched(!totals.rows.is_empty()));
        totals.rows
    };
    let mut out = BufWriter::new(io::stdout().lock());
    if arguments.json {
        (table.iter()).try_for_each(|row| print::json_line(&mut out, row))?;
    } else {
        print_table(&mut out, &table, options.look())?;
    }
    out.flush()?;
    Ok(status)
}

/// The user's definitions, the parsers' names, then the language's own.
fn rows(language: &pattern::Options, offers: Vec<Offer>, with_raw: bool) -> Vec<Row> {
    let defined = (language.definitions.iter()).map(|(name, text)| Row::new(None, name, text));
    let offered = offers
        .into_iter()
        .filter(|offer| with_raw || !offer.raw)
        .map(|offer| Row::new(Some(offer.namespace), &offer.name, &offer.help));
    let built_in = BUILT_IN_NAMES.iter().map(|&(name, help)| Row {
        // In backquotes, a keyword would be some other name.
        spelling: name.to_owned(),
        ..Row::new(None, name, help)
    });
    defined.chain(offered).chain(built_in).collect()
}

fn counted(
    mut rows: Vec<Row>,
    job: &Job,
    language: &pattern::Options,
    with_entities: bool,
) -> Result<Vec<Row>, Error> {
    let offered = |row: &Row| Some(Name::within(row.namespace.as_ref()?, &row.name));
    job.structure
        .prepare(&rows.iter().filter_map(offered).collect::<Vec<_>>());
    for row in &mut rows {
        if !with_entities && row.namespace.as_deref() == Some(ENTITIES) {
            continue;
        }
        let matches = Pattern::compile(&row.spelling, language)?.find(&job.context)?;
        row.count = Some(matches.regions().len());
    }
    Ok(rows)
}

/// Counts summed over documents, which may differ in the names that they have.
#[derive(Default)]
struct Totals {
    rows: Vec<Row>,
    places: HashMap<String, usize>,
}

impl Totals {
    fn add(&mut self, rows: Vec<Row>) {
        for row in rows {
            let place = *self
                .places
                .entry(row.spelling.clone())
                .or_insert(self.rows.len());
            match self.rows.get_mut(place) {
                Some(total) => total.count = total.count.zip(row.count).map(|(a, b)| a + b),
                None => self.rows.push(row),
            }
        }
    }
}

fn print_table(out: &mut impl Write, rows: &[Row], look: Look) -> io::Result<()> {
    let widest = rows.iter().map(|row| row.spelling.width()).max();
    let greatest = rows.iter().filter_map(|row| row.count).max();
    let digits = greatest.map_or(0, |count| count.to_string().len());
    for row in rows {
        let is_absent = row.count == Some(0);
        let name_style = if is_absent { style::QUIET } else { style::NAME };
        look.text(out, name_style, &row.spelling)?;
        let padding = widest.unwrap_or(0) - row.spelling.width();
        write!(out, "{:padding$}  ", "")?;
        if let Some(count) = row.count {
            write!(out, "{count:digits$}  ")?;
        } else if greatest.is_some() {
            write!(out, "{:>digits$}  ", "?")?;
        }
        look.text(out, style::PLAIN, &row.help)?;
        writeln!(out)?;
    }
    Ok(())
}
