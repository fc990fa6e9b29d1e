//! `lazuli filter`: the matched text and nothing else.

use std::io::{self, Write};

use clap::Args;

use super::options::Options;
use super::outcome::{Error, Status};
use super::print::{Look, style};
use super::search::{Query, Search};
use crate::tools::filter;

#[derive(Args)]
pub struct Arguments {
    #[command(flatten)]
    query: Query,
    #[command(flatten)]
    pieces: Pieces,
}

/// How `filter` and `sort` print.
#[derive(Args)]
pub struct Pieces {
    /// Print this after each match; \n, \r, \t and \0 are escapes
    #[arg(long, value_name = "TEXT", default_value = r"\n", value_parser = unescaped)]
    #[arg(allow_hyphen_values = true, hide_default_value = true)]
    separator: String,
}

impl Pieces {
    pub fn print(&self, out: &mut impl Write, text: &str, look: Look) -> io::Result<()> {
        look.lines(out, style::PLAIN, text)?;
        out.write_all(self.separator.as_bytes())
    }
}

fn unescaped(text: &str) -> Result<String, std::convert::Infallible> {
    let parts = text.split(r"\\").map(|part| {
        let escapes = [(r"\n", "\n"), (r"\r", "\r"), (r"\t", "\t"), (r"\0", "\0")];
        (escapes.iter()).fold(part.to_owned(), |part, (from, to)| part.replace(from, to))
    });
    Ok(Vec::from_iter(parts).join(r"\"))
}

pub fn run(arguments: &Arguments, options: &Options) -> Result<Status, Error> {
    let search = Search::new(&arguments.query, options)?;
    Ok(search.run(
        |job, matches, out| {
            let document = job.structure.shared_document();
            for piece in filter::pieces(matches.regions()) {
                (arguments.pieces).print(out, document.slice(piece), search.look)?;
            }
            Ok(())
        },
        drop,
    ))
}
