//! `lazuli label score`: how well a pattern finds what was labelled.

use std::io::{self, Write};
use std::ops::ControlFlow;

use clap::Args;
use serde::Serialize;

use crate::cli::batch::Job;
use crate::cli::options::Options;
use crate::cli::outcome::{Error, Status};
use crate::cli::print::{self, Look, MatchObject, style};
use crate::cli::search::{Query, Search};
use crate::diagnostic::did_you_mean;
use crate::parsers::LABELS;
use crate::pattern::{Context, Name, Names, Wording};
use crate::region::{Locator, RegionSet};

#[derive(Args)]
pub struct Arguments {
    /// The labels to measure against
    name: String,
    #[command(flatten)]
    query: Query,
    /// Print one JSON object, with the figures and the misses
    #[arg(long)]
    json: bool,
}

#[derive(Default, Serialize)]
struct Score {
    precision: f64,
    recall: f64,
    f1: f64,
    labels: usize,
    matches: usize,
    correct: usize,
    /// Labels that the pattern does not match.
    missed: Vec<serde_json::Value>,
    /// Matches that are not labelled.
    spurious: Vec<serde_json::Value>,
}

pub fn run(arguments: &Arguments, options: &Options) -> Result<Status, Error> {
    let (search, name) = (Search::new(&arguments.query, options)?, &arguments.name);
    let (known, faults) = search.loader.learn_label_names(&search.inputs);
    if !known.contains(name) {
        for fault in faults {
            fault.report();
        }
        let hint = did_you_mean(name, known.iter().map(String::as_str));
        let hint = hint.map(|hint| format!("; {hint}")).unwrap_or_default();
        return Err(Error::Usage(format!("no input has a label `{name}`{hint}")));
    }
    let mut total = Score::default();
    let status = search.batch().run(
        |job, out| {
            let (structure, cancel) = (job.structure, &job.context.cancel);
            let labelled = structure.lookup(&Name::within(LABELS, name), cancel)?;
            // Amended by its own answers, any pattern would be perfect.
            let blind = structure.without_label(name);
            let mut context = Context::new(&blind);
            context.cancel = cancel.clone();
            let job = Job { structure, context };
            let matches = search.matches(&job, out)?;
            crate::cli::rules::check(&blind)?;
            let (labelled, found) = (&labelled.regions, matches.regions());
            let wording = super::list::wording(&job.context)?;
            Ok(Score {
                labels: labelled.len(),
                matches: found.len(),
                missed: objects(&job, &wording, &labelled.difference(found)),
                spurious: objects(&job, matches.wording(), &found.difference(labelled)),
                ..Score::default()
            })
        },
        |score| {
            total.add(score);
            ControlFlow::Continue(())
        },
    );
    let status = status.max(Status::matched(total.matches > 0));
    Ok(print::finally(status, |out| match arguments.json {
        true => print::json_line(out, &total),
        false => total.print(out, search.look),
    }))
}

fn objects(job: &Job, wording: &Wording, regions: &RegionSet) -> Vec<serde_json::Value> {
    let document = job.structure.shared_document();
    let mut locator = Locator::new(document.text());
    let object =
        |&region| serde_json::json!(MatchObject::new(document, &mut locator, wording, region));
    regions.iter().map(object).collect()
}

impl Score {
    fn add(&mut self, other: Self) {
        self.labels += other.labels;
        self.matches += other.matches;
        self.missed.extend(other.missed);
        self.spurious.extend(other.spurious);
        self.correct = self.labels - self.missed.len();
        let share = |whole: usize| self.correct as f64 / whole.max(1) as f64;
        (self.precision, self.recall, self.f1) = (
            share(self.matches),
            share(self.labels),
            2.0 * share(self.matches + self.labels),
        );
    }

    fn print(&self, out: &mut impl Write, look: Look) -> io::Result<()> {
        for (kind, misses) in [("missed  ", &self.missed), ("spurious", &self.spurious)] {
            for miss in misses {
                let word = |key: &str| miss[key].as_str().unwrap_or_default();
                let place = format!("  {}:{}:{}:", word("path"), miss["line"], miss["column"]);
                look.text(out, style::DOUBTFUL, kind)?;
                look.text(out, style::PLAIN, &place)?;
                print::on_one_line(out, word("text"), look)?;
                writeln!(out)?;
            }
        }
        let Self {
            precision,
            recall,
            f1,
            labels,
            matches,
            correct,
            ..
        } = self;
        writeln!(
            out,
            "precision  {precision:.3}  {correct} of {matches} matched"
        )?;
        writeln!(
            out,
            "recall     {recall:.3}  {correct} of {labels} labelled"
        )?;
        writeln!(out, "F1         {f1:.3}")
    }
}
