//! The cells of a page's tables, laid out in columns.

use std::collections::{HashMap, HashSet};

use super::extract::{Row, Table};
use super::homes::homes;
use super::key::Key;
use crate::pattern::{Context, Error, Matches, Options, Pattern};
use crate::region::Region;

/// A cell spans no further than this column, so that a small page cannot ask for a huge table.
const WIDEST_SPAN: usize = 256;

/// A cell that reaches down into later rows: its text, and how many more it covers.
type Hanging = (Option<String>, usize);

/// None unless each match is a table or one of its rows.
pub fn table(context: &Context, matches: &Matches) -> Result<Option<Table>, Error> {
    let find = |name| Pattern::compile(name, &Options::default())?.find(context);
    let (text, chosen) = (context.names.document().text(), matches.regions());
    // Looking for tables parses the document, which a search for plain text must not pay for.
    let has_marks = |region: &Region| text[region.range()].contains(['<', '|']);
    if chosen.is_empty() || !(matches.has_details() || chosen.iter().all(has_marks)) {
        return Ok(None);
    }
    let (tables, rows) = (find("Table")?, find("Row in Table")?);
    let (tables, rows) = (tables.regions(), rows.regions());
    if !chosen.iter().all(|&it| tables.has(it) || rows.has(it)) {
        return Ok(None);
    }
    let owners = homes(text, tables, rows);
    let is_chosen =
        |row: usize| chosen.has(rows[row]) || owners[row].is_some_and(|it| chosen.has(tables[it]));
    let Some(first) = (0..rows.len()).find(|&row| is_chosen(row)) else {
        return Ok(None);
    };
    let (mut grid, are_headings) = lay_out(context, &find("Cell")?, rows, &owners)?;
    let top = owners.iter().position(|it| *it == owners[first]);
    let top = top.filter(|&top| top == first || are_headings[top]);
    let body = Vec::from_iter((0..rows.len()).filter(|&row| is_chosen(row) && Some(row) != top));
    let width = body.iter().chain(&top).map(|&row| grid[row].len()).max();
    let mut take = |row: usize| {
        let mut cells = std::mem::take(&mut grid[row]);
        cells.resize(width.unwrap_or_default(), None);
        cells
    };
    let numbers = || Vec::from_iter((1..=width.unwrap_or_default()).map(|it| Some(it.to_string())));
    let header = top.map_or_else(numbers, &mut take);
    let sources = HashSet::<_>::from_iter(body.iter().chain(&top).map(|&row| owners[row])).len();
    Ok(Some(Table {
        note: (sources > 1)
            .then(|| format!("these rows come from {sources} tables; `2nd Table` picks one")),
        header: header.into_iter().map(Option::unwrap_or_default).collect(),
        places: body.iter().map(|&row| rows[row]).collect(),
        rows: body.into_iter().map(take).collect(),
    }))
}

/// The cells of each row, and whether they are all headings.
fn lay_out(
    context: &Context,
    cells: &Matches,
    rows: &[Region],
    owners: &[Option<usize>],
) -> Result<(Vec<Row>, Vec<bool>), Error> {
    let (document, regions) = (context.names.document(), cells.regions());
    let mut texts = Key::Text.texts(context, cells, regions)?;
    let [across, down, tags] =
        ["colspan", "rowspan", "tag"].map(|key| cells.values(document, regions, key));
    let span = |value: &Option<String>| {
        value
            .as_ref()
            .and_then(|it| it.trim().parse().ok())
            .unwrap_or(1)
    };
    let mut members = vec![Vec::new(); rows.len()];
    for (cell, row) in homes(document.text(), rows, regions)
        .into_iter()
        .enumerate()
    {
        if let Some(row) = row {
            members[row].push(cell);
        }
    }
    let mut hanging_by_table: HashMap<_, Vec<Hanging>> = HashMap::new();
    let mut grid = Vec::new();
    for (own, owner) in members.iter().zip(owners) {
        context.cancel.check()?;
        let (hanging, mut row) = (hanging_by_table.entry(owner).or_default(), Row::new());
        for &cell in own {
            let is_taken = |column: usize| hanging.get(column).is_some_and(|it| it.1 > 0);
            let column = (row.len()..).find(|&it| !is_taken(it)).unwrap_or_default();
            row.resize(column, None);
            row.push(texts[cell].take().map(|text| text.trim().to_owned()));
            let end = column.saturating_add(span(&across[cell])).min(WIDEST_SPAN);
            row.resize(end.max(row.len()), None);
            // As in HTML, 0 reaches to the last row.
            let height = Some(span(&down[cell])).filter(|&it| it > 0);
            hanging.resize(end.max(hanging.len()), (None, 0));
            for column in (column..end).filter(|_| height != Some(1)) {
                hanging[column] = (row[column].clone(), height.unwrap_or(usize::MAX));
            }
        }
        for (column, (text, left)) in hanging.iter_mut().enumerate().filter(|it| it.1.1 > 0) {
            row.resize(row.len().max(column + 1), None);
            row[column].clone_from(text);
            *left -= 1;
        }
        grid.push(row);
    }
    let is_heading = |&cell: &usize| tags[cell].as_deref() != Some("td");
    let are_headings = members.iter().map(|own| own.iter().all(is_heading));
    Ok((grid, are_headings.collect()))
}
