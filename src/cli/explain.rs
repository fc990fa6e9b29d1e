//! `lazuli explain`: how a pattern was read, with its counts summed over the inputs.

use std::io::{self, Write};
use std::ops::ControlFlow;

use super::options::Options;
use super::outcome::{Error, Status};
use super::print::{self, Look, style};
use super::search::{Query, Search};
use crate::pattern::{Context, Step};
use crate::tools::explain::{add_counts, branches, count_text, ran_out};

/// The documents in which the pattern was read in one way. Formats define a name differently.
struct Reading {
    first_document: String,
    documents: usize,
    steps: Vec<Step>,
}

pub fn run(query: &Query, options: &Options) -> Result<Status, Error> {
    let search = Search::new(query, options)?;
    let mut readings: Vec<Reading> = Vec::new();
    let status = search.batch().run(
        |job, _| {
            let name = job.structure.shared_document().name().to_owned();
            Ok((name, search.pattern.explain(&job.context)?))
        },
        |(first_document, steps)| {
            let alike = (readings.iter_mut()).position(|each| add_counts(&mut each.steps, &steps));
            match alike {
                Some(index) => readings[index].documents += 1,
                None => readings.push(Reading {
                    first_document,
                    documents: 1,
                    steps,
                }),
            }
            ControlFlow::Continue(())
        },
    );
    if readings.is_empty() && status != Status::Failure {
        readings.push(Reading {
            first_document: String::new(),
            documents: 0,
            steps: search
                .pattern
                .explain(&Context::new(&search.loader.blank()))?,
        });
    }
    let matched = readings.iter().any(|each| each.steps[0].count != Some(0));
    Ok(print::finally(
        status.max(Status::matched(matched)),
        |out| {
            for (index, reading) in readings.iter().enumerate() {
                if index > 0 {
                    writeln!(out)?;
                }
                if readings.len() > 1 {
                    search
                        .look
                        .text(out, style::PATH, &reading.first_document)?;
                    match reading.documents - 1 {
                        0 => writeln!(out)?,
                        others => writeln!(out, " and {others} more")?,
                    }
                }
                print_tree(out, &reading.steps, search.look)?;
            }
            Ok(())
        },
    ))
}

fn print_tree(out: &mut impl Write, steps: &[Step], look: Look) -> io::Result<()> {
    let culprit = ran_out(steps);
    let counts = Vec::from_iter(steps.iter().map(count_text));
    let width = counts.iter().map(String::len).max().unwrap_or(0);
    for (index, (step, branch)) in steps.iter().zip(branches(steps)).enumerate() {
        let is_culprit = culprit == Some(index);
        let style = if is_culprit {
            style::MATCH
        } else {
            style::PLAIN
        };
        look.text(out, style, &format!("{:>width$}  ", counts[index]))?;
        look.text(out, style::QUIET, &branch)?;
        look.text(out, style, &step.label)?;
        if is_culprit {
            look.text(out, style, "  ← the matches ran out here")?;
        }
        writeln!(out)?;
    }
    Ok(())
}
