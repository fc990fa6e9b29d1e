//! A table with its columns aligned, for a terminal.

use std::io::{self, Write};

use unicode_width::UnicodeWidthStr;

use super::look::{Look, style};
use crate::diagnostic::printable;
use crate::document::number::number_regions;
use crate::tools::extract::{Row, on_one_line};

/// A wider cell is printed whole, but does not widen its column in the other rows.
const WIDEST_COLUMN: usize = 60;

pub fn table(out: &mut impl Write, header: &[String], rows: &[Row], look: Look) -> io::Result<()> {
    let shown = |cell: &str| printable(on_one_line(cell).trim()).into_owned();
    let mut lines = vec![Vec::from_iter(header.iter().map(|name| shown(name)))];
    lines.extend(rows.iter().map(|row| {
        Vec::from_iter(
            row.iter()
                .map(|cell| shown(cell.as_deref().unwrap_or_default())),
        )
    }));
    let count = lines.iter().map(Vec::len).max().unwrap_or_default();
    lines
        .iter_mut()
        .for_each(|line| line.resize(count, String::new()));
    let columns = Vec::from_iter((0..count).map(|column| {
        let cells = lines.iter().map(|line| line[column].as_str());
        let widths = cells.clone().map(UnicodeWidthStr::width);
        let width = widths.max().unwrap_or(0).min(WIDEST_COLUMN);
        (
            width,
            cells.skip(1).all(|cell| cell.is_empty() || is_number(cell)),
        )
    }));
    for (index, line) in lines.iter().enumerate() {
        let mut text = String::new();
        for (cell, &(width, is_numeric)) in line.iter().zip(&columns) {
            let padding = " ".repeat(width.saturating_sub(cell.width()));
            let [left, right] = if is_numeric {
                [&padding, cell]
            } else {
                [cell, &padding]
            };
            text.extend([left, right, "  "]);
        }
        let style = if index == 0 {
            style::NAME
        } else {
            style::PLAIN
        };
        look.text(out, style, text.trim_end())?;
        writeln!(out)?;
    }
    Ok(())
}

fn is_number(cell: &str) -> bool {
    let bare = cell.trim_matches(['$', '€', '£', '%']);
    (number_regions(bare).next()).is_some_and(|number| number.range() == (0..bare.len()))
}
