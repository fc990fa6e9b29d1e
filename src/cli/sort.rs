//! `lazuli sort`: the matches of all inputs in order, or each document with its matches in order.

use clap::Args;

use super::edit::Delivery;
use super::filter::Pieces;
use super::options::Options;
use super::outcome::{Error, Status, say};
use super::print;
use super::search::{Query, Search};
use crate::cancel::Cancel;
use crate::diagnostic::printable;
use crate::tools::filter;
use crate::tools::sort::{self, Keys, Order, Units};

#[derive(Args)]
pub struct Arguments {
    #[command(flatten)]
    query: Query,
    /// Sort by the first KEY in each match: a pattern or .field (repeatable)
    #[arg(long, value_name = "KEY")]
    by: Vec<String>,
    /// Compare the value or the first number of each key
    #[arg(short, long)]
    numeric: bool,
    /// Put the greatest first
    #[arg(short, long)]
    reverse: bool,
    /// Of matches with equal keys, keep only the first
    #[arg(short, long)]
    unique: bool,
    /// Sort inside each match of this pattern
    #[arg(long, value_name = "PATTERN")]
    within: Option<String>,
    /// Print the whole document, with the matches swapped among their own places
    #[arg(long, conflicts_with = "separator")]
    rearrange: bool,
    #[command(flatten)]
    delivery: Delivery,
    #[command(flatten)]
    pieces: Pieces,
}

pub fn run(arguments: &Arguments, options: &Options) -> Result<Status, Error> {
    let Arguments {
        query,
        delivery,
        pieces,
        ..
    } = arguments;
    if (delivery.diff || delivery.write) && !arguments.rearrange {
        return Err(Error::Usage("--diff and --write need --rearrange".into()));
    }
    let mut search = Search::new(query, options)?;
    let keys = arguments.by.iter().map(|key| search.key(key));
    let keys = keys.collect::<Result<_, _>>()?;
    let within = (arguments.within.as_ref()).map(|text| search.second_pattern(text));
    let order = Order {
        keys,
        numeric: arguments.numeric,
        reverse: arguments.reverse,
        unique: arguments.unique,
        within: within.transpose()?,
        units: Units::default(),
    };
    let status = if arguments.rearrange {
        delivery.run(query, &search, |context, matches| {
            sort::rearrange(context, matches, &order)
        })
    } else if order.within.is_some() {
        Ok(print_each(&search, &order, pieces))
    } else {
        print_together(&search, &order, pieces)
    };
    if let Some(warning) = order.units.warning() {
        say(format_args!("warning: {}", printable(&warning)));
    }
    status
}

/// No group spans two documents, so each can be printed as it comes.
fn print_each(search: &Search, order: &Order, pieces: &Pieces) -> Status {
    search.run(
        |job, matches, out| {
            let document = job.structure.shared_document();
            for piece in sort::sorted(&job.context, matches, order)? {
                pieces.print(out, document.slice(piece), search.look)?;
            }
            Ok(())
        },
        drop,
    )
}

fn print_together(search: &Search, order: &Order, pieces: &Pieces) -> Result<Status, Error> {
    let mut keys = Keys::default();
    let mut texts: Vec<String> = Vec::new();
    let status = search.run(
        |job, matches, _| {
            let document = job.structure.shared_document();
            let regions = filter::pieces(matches.regions());
            let texts = Vec::from_iter(regions.iter().map(|&each| document.slice(each).to_owned()));
            Ok((Keys::read(&job.context, matches, &regions, order)?, texts))
        },
        |(more_keys, more_texts)| {
            keys.append(more_keys);
            texts.extend(more_texts);
        },
    );
    let places = keys.in_order(&vec![0; texts.len()], order, &Cancel::default())?;
    Ok(print::finally(status, |out| {
        (places.iter()).try_for_each(|&place| pieces.print(out, &texts[place], search.look))
    }))
}
