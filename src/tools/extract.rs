//! Extract: a table with a row for each match, and its forms for spreadsheets and scripts.

use std::borrow::Cow;
use std::collections::HashSet;
use std::sync::LazyLock;

use regex::Regex;
use serde_json::{Map, Value};

use super::cells;
use super::key::Key;
use crate::diagnostic::{Diagnostic, Source};
use crate::pattern::{Context, Error, Matches, Options};
use crate::region::Region;

static PLAIN_NUMBER: LazyLock<Regex> = LazyLock::new(|| {
    Regex::new(r"^-$|^[+-][$€£¥]?([0-9][0-9,]*(\.[0-9]*)?|\.[0-9]+)([eE][+-]?[0-9]+)?%?$")
        .expect("the regex is valid")
});

/// One column.
#[derive(Clone, Debug)]
pub struct Field {
    pub name: String,
    pub key: Key,
}

impl Field {
    pub fn new(name: &str, key: Key) -> Self {
        let name = name.to_owned();
        Self { name, key }
    }

    /// Reads `NAME=KEY`, or a KEY that is its own name.
    pub fn parse(text: &str, options: &Options) -> Result<Self, Diagnostic> {
        // The `=` of `Number >= 5`, `Call[name == "x"]` or `"="` names nothing.
        let named = text.split_once('=').filter(|(name, key)| {
            !key.starts_with('=')
                && !name.ends_with(['<', '>', '!'])
                && !name.starts_with('/')
                && name.matches('"').count() % 2 == 0
                && !name.trim().is_empty()
        });
        let (name, start) = match named {
            Some((name, _)) => (name.trim(), name.len() + 1),
            None => (text.trim().trim_start_matches(['.', '@']), 0),
        };
        let key = Key::parse_at(&Source::typed(text), start..text.len(), options)?;
        Ok(Self::new(name, key))
    }
}

/// None where a match lacks the key.
pub type Row = Vec<Option<String>>;

#[derive(Clone, Debug, Default)]
pub struct Table {
    pub header: Vec<String>,
    pub rows: Vec<Row>,
    /// What each row stands for in the document.
    pub places: Vec<Region>,
    pub note: Option<String>,
}

/// A row for every match, nested ones too. With no fields, a table keeps its columns, and any other
/// match has one.
pub fn extract(context: &Context, matches: &Matches, fields: &[Field]) -> Result<Table, Error> {
    if fields.is_empty() {
        let whole = || extract(context, matches, &[Field::new("text", Key::Text)]);
        return cells::table(context, matches)?.map_or_else(whole, Ok);
    }
    let regions = matches.regions();
    let mut rows: Vec<Row> = (regions.iter().map(|_| Vec::with_capacity(fields.len()))).collect();
    for field in fields {
        let cells = field.key.texts(context, matches, regions)?;
        for (row, cell) in rows.iter_mut().zip(cells) {
            row.push(cell);
        }
    }
    let header = fields.iter().map(|field| field.name.clone()).collect();
    Ok(Table {
        header,
        rows,
        places: regions.to_vec(),
        note: None,
    })
}

impl Table {
    /// Adds a first column, which says the same in every row.
    pub fn prepend(&mut self, heading: &str, text: &str) {
        self.header.insert(0, heading.to_owned());
        for row in &mut self.rows {
            row.insert(0, Some(text.to_owned()));
        }
    }

    /// Each row as a JSON object. A heading that is blank or taken gets its column's number.
    pub fn objects(&self) -> impl Iterator<Item = Map<String, Value>> {
        let mut taken = HashSet::from([String::new()]);
        let keys = Vec::from_iter((1..).zip(&self.header).map(|(number, heading)| {
            let mut key = heading.clone();
            while !taken.insert(key.clone()) {
                key = format!("{key} {number}").trim_start().to_owned();
            }
            key
        }));
        self.rows.iter().map(move |row| {
            let cells = row.iter().cloned().map(Value::from);
            keys.iter().cloned().zip(cells).collect()
        })
    }
}

/// CSV or TSV.
#[derive(Clone, Copy, Debug)]
pub struct Delimited {
    /// TSV, where a row is always one line: a tab or line break in a cell becomes a space.
    pub tabs: bool,
    /// Leave formulas unguarded.
    pub raw: bool,
}

impl Delimited {
    pub fn header(self, names: &[String]) -> String {
        self.line(names.iter().map(String::as_str))
    }

    pub fn row(self, row: &Row) -> String {
        self.line(row.iter().map(|cell| cell.as_deref().unwrap_or_default()))
    }

    fn line<'a>(self, cells: impl Iterator<Item = &'a str>) -> String {
        let cells: Vec<_> = cells.map(|cell| self.cell(cell)).collect();
        match cells.join(if self.tabs { "\t" } else { "," }) {
            // Readers of CSV skip an empty line.
            line if line.is_empty() && !self.tabs => "\"\"\n".to_owned(),
            line => line + "\n",
        }
    }

    fn cell(self, text: &str) -> Cow<'_, str> {
        let mut cell = Cow::Borrowed(text);
        if self.tabs && text.contains(['\t', '\n', '\r']) {
            cell = on_one_line(text).into();
        }
        if !self.raw && is_formula(&cell) {
            cell = format!("'{cell}").into();
        }
        // A spreadsheet takes off a leading quote in TSV too, and would run what is behind it.
        let needs_quotes = if self.tabs {
            !self.raw && cell.starts_with('"')
        } else {
            cell.contains(['"', ',', '\n', '\r'])
        };
        if needs_quotes {
            cell = format!("\"{}\"", cell.replace('"', "\"\"")).into();
        }
        cell
    }
}

/// `text` with a space for each tab and line break.
pub fn on_one_line(text: &str) -> String {
    text.replace("\r\n", " ").replace(['\t', '\n', '\r'], " ")
}

fn is_formula(cell: &str) -> bool {
    let core = cell.trim();
    cell.starts_with(['\t', '\r'])
        || (core.starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠'])
            && !PLAIN_NUMBER.is_match(core))
}
