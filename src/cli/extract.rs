//! `lazuli extract`: one table of the matches of all inputs.

use clap::Args;

use super::batch::Job;
use super::options::Options;
use super::outcome::{Error, Status};
use super::print::{self, json_line};
use super::search::{Out, Query, Search};
use crate::pattern::Matches;
use crate::tools::extract::{Delimited, Field, Table, extract};
use crate::tools::key::Key;

#[derive(Args)]
pub struct Arguments {
    #[command(flatten)]
    query: Query,
    /// A column: the first KEY in each match, which is a pattern, .field, @text, @path or @line
    /// (repeatable) [default: the cells of a table, or else the match]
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
    let mut search = Search::new(&arguments.query, options)?;
    let fields = fields(&arguments.fields, &mut search)?;
    let path_heading = path_heading(&fields).filter(|_| search.inputs.single().is_none());
    let columns = Columns {
        fields: &fields,
        path_heading,
    };
    let look = search.look;
    if arguments.json {
        return Ok(search.run(
            |job, matches, out| {
                let table = columns.fill(job, matches, out)?;
                Ok(table.objects().try_for_each(|row| json_line(out, &row))?)
            },
            drop,
        ));
    }
    if look.terminal && !arguments.csv && !arguments.tsv {
        let mut all = Table::default();
        let status = search.run(
            |job, matches, out| columns.fill(job, matches, out),
            |table| match all.rows.is_empty() {
                true => all = table,
                false => all.rows.extend(table.rows),
            },
        );
        return Ok(print::finally(status, |out| {
            print::table(out, &all.header, &all.rows, look)
        }));
    }
    let form = Delimited {
        tabs: !arguments.csv,
        raw: arguments.raw,
    };
    let plain = look.uncoloured();
    Ok(search.run(
        |job, matches, out| {
            let table = columns.fill(job, matches, out)?;
            // With no fields, only a match tells what the columns are.
            if !fields.is_empty() || !matches.regions().is_empty() {
                let mut header = Vec::new();
                plain.lines(
                    &mut header,
                    print::style::PLAIN,
                    &form.header(&table.header),
                )?;
                out.open_with(&header)?;
            }
            for row in &table.rows {
                plain.lines(out, print::style::PLAIN, &form.row(row))?;
            }
            Ok(())
        },
        drop,
    ))
}

struct Columns<'a> {
    fields: &'a [Field],
    path_heading: Option<&'a str>,
}

impl Columns<'_> {
    fn fill<T>(&self, job: &Job, matches: &Matches, out: &mut Out<T>) -> Result<Table, Error> {
        let document = job.structure.shared_document();
        let mut table = extract(&job.context, matches, self.fields)?;
        if let Some(heading) = self.path_heading {
            table.prepend(heading, document.name());
        }
        if let Some(note) = &table.note {
            out.note(document, note)?;
        }
        Ok(table)
    }
}

fn fields(texts: &[String], search: &mut Search) -> Result<Vec<Field>, Error> {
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
    Ok(fields)
}

/// None if a field has the path already.
fn path_heading(fields: &[Field]) -> Option<&'static str> {
    let has_path = fields.iter().any(|field| matches!(field.key, Key::Path));
    let is_taken = fields.iter().any(|field| field.name == "path");
    (!has_path).then_some(if is_taken { "@path" } else { "path" })
}
