//! `lazuli extract`: one table of the matches of all inputs.

use clap::Args;

use super::options::Options;
use super::outcome::{Error, Status};
use super::print::{self, json_line};
use super::search::{Query, Search};
use crate::tools::extract::{Delimited, Field, extract};
use crate::tools::key::Key;

#[derive(Args)]
pub struct Arguments {
    #[command(flatten)]
    query: Query,
    /// A column: the first KEY in each match, which is a pattern, .field, @text, @path or @line
    /// (repeatable)
    #[arg(long = "field", value_name = "NAME=KEY")]
    fields: Vec<String>,
    /// Print comma-separated values
    #[arg(long, group = "form")]
    csv: bool,
    /// Print tab-separated values, as into a pipe
    #[arg(long, group = "form")]
    tsv: bool,
    /// Print one JSON object for each row
    #[arg(long, group = "form")]
    json: bool,
    /// Put no ' before a cell that a spreadsheet would run as a formula
    #[arg(long)]
    raw: bool,
}

pub fn run(arguments: &Arguments, options: &Options) -> Result<Status, Error> {
    let search = Search::new(&arguments.query, options)?;
    let fields = fields(&arguments.fields, &search)?;
    let header = Vec::from_iter(fields.iter().map(|field| field.name.clone()));
    let look = search.look;
    if arguments.json {
        return Ok(search.run(
            |job, matches, out| {
                let table = extract(&job.context, matches, &fields)?;
                Ok(table.objects().try_for_each(|row| json_line(out, &row))?)
            },
            drop,
        ));
    }
    if look.terminal && !arguments.csv && !arguments.tsv {
        let mut rows = Vec::new();
        let status = search.run(
            |job, matches, _| Ok(extract(&job.context, matches, &fields)?.rows),
            |more| rows.extend(more),
        );
        return Ok(print::finally(status, |out| {
            print::table(out, &header, &rows, look)
        }));
    }
    let form = Delimited {
        tabs: !arguments.csv,
        raw: arguments.raw,
    };
    let plain = look.uncoloured();
    let mut first_line = Vec::new();
    plain.lines(&mut first_line, print::style::PLAIN, &form.header(&header))?;
    Ok(search.run(
        |job, matches, out| {
            let table = extract(&job.context, matches, &fields)?;
            out.open_with(&first_line)?;
            for row in &table.rows {
                plain.lines(out, print::style::PLAIN, &form.row(row))?;
            }
            Ok(())
        },
        drop,
    ))
}

/// The named fields, after one for the path if the rows may come from several documents.
fn fields(texts: &[String], search: &Search) -> Result<Vec<Field>, Error> {
    let mut fields: Vec<Field> = Vec::new();
    for text in texts {
        let field = Field::parse(text, &search.language)?;
        search.check(&field.key)?;
        if fields.iter().any(|earlier| earlier.name == field.name) {
            return Err(Error::Usage(format!(
                "two fields are named `{}`",
                field.name
            )));
        }
        fields.push(field);
    }
    if fields.is_empty() {
        fields.push(Field::new("text", Key::Text));
    }
    let has_path = fields.iter().any(|field| matches!(field.key, Key::Path));
    if search.inputs.single().is_none() && !has_path {
        let is_taken = fields.iter().any(|field| field.name == "path");
        fields.insert(
            0,
            Field::new(if is_taken { "@path" } else { "path" }, Key::Path),
        );
    }
    Ok(fields)
}
