//! `lazuli outliers`: the matches that are unlike the rest of their document, and why.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::ops::ControlFlow;

use clap::Args;
use serde::Serialize;

use super::options::Options;
use super::outcome::{Error, Status};
use super::print::{self, Look, MatchObject, style};
use super::search::{Query, Search};
use crate::document::Document;
use crate::pattern::{self, Matches};
use crate::region::Locator;
use crate::tools::outliers::{Outlier, outliers, ranked};

#[derive(Args)]
pub struct Arguments {
    #[command(flatten)]
    query: Query,
    /// Print every match, the oddest first, even if none stands out
    #[arg(long)]
    all: bool,
    /// Print one JSON object for each match, with its `oddness` and `reasons`
    #[arg(long)]
    json: bool,
}

#[derive(Serialize)]
struct Row<'a> {
    #[serde(flatten)]
    object: MatchObject<'a>,
    oddness: f64,
    reasons: &'a [String],
}

pub fn run(arguments: &Arguments, options: &Options) -> Result<Status, Error> {
    let search = Search::new(&arguments.query, options)?;
    let choose = if arguments.all { ranked } else { outliers };
    let mut any = false;
    let status = search.batch().run(
        |job, out| {
            let document = job.structure.shared_document();
            let matches = search.matches(job, out)?;
            let odd = choose(job.structure, &matches, &job.context.cancel)
                .map_err(pattern::Error::from)?;
            for (outlier, row) in rows(document, &matches, &odd) {
                if arguments.json {
                    print::json_line(out, &row)?;
                } else {
                    let text = matches.wording().text_for_people(document, outlier.region);
                    record(out, document, &row, text, search.look)?;
                }
            }
            let count = matches.regions().len();
            if odd.is_empty()
                && count > 1
                && search.look.terminal
                && search.inputs.single().is_some()
            {
                out.note(document, &format!("none of the {count} matches stands out"))?;
            }
            Ok(!odd.is_empty())
        },
        |found| {
            any |= found;
            ControlFlow::Continue(())
        },
    );
    Ok(status.max(Status::matched(any)))
}

/// In the order of `odd`, though places are found in the document's order, which takes one pass.
fn rows<'a>(
    document: &'a Document,
    matches: &'a Matches,
    odd: &'a [Outlier],
) -> impl Iterator<Item = (&'a Outlier, Row<'a>)> {
    let mut by_place: Vec<(usize, &Outlier)> = odd.iter().enumerate().collect();
    by_place.sort_unstable_by_key(|(_, outlier)| outlier.region);
    let mut locator = Locator::new(document.text());
    let mut by_rank = BTreeMap::new();
    for (rank, outlier) in by_place {
        let row = Row {
            object: MatchObject::of_match(document, &mut locator, matches, outlier.region),
            oddness: (outlier.score * 100.0).round() / 100.0,
            reasons: &outlier.reasons,
        };
        by_rank.insert(rank, (outlier, row));
    }
    by_rank.into_values()
}

/// The match as `find` prints it, then a tab and the reasons.
fn record(
    out: &mut impl Write,
    document: &Document,
    row: &Row,
    text: &str,
    look: Look,
) -> io::Result<()> {
    out.write_all(&look.path(document))?;
    out.write_all(b":")?;
    look.number(out, style::LINE_NUMBER, row.object.line, 0)?;
    write!(out, ":{}:", row.object.column)?;
    print::on_one_line(out, text, look)?;
    if !row.reasons.is_empty() {
        out.write_all(b"\t")?;
        look.text(out, style::QUIET, &row.reasons.join("; "))?;
    }
    writeln!(out)
}
