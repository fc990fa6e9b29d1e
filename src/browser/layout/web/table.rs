//! Sets a table in columns, or cell under cell where the window has no room for columns.

use std::ops::Range;

use super::boxes::{Block, Cell, Need, Span, Table};
use super::flow::{self, Line, Measure};
use crate::cancel::{Cancel, Cancelled};

/// Words are cut to fit a column no narrower than this.
const LEAST_CUT: usize = 10;
/// A column of prose is not squeezed below this just to keep a table of tables side by side.
const LEAST_PROSE: usize = 20;

/// The cells that show something, in the rows and columns where such a cell starts.
struct Grid<'t, 'a> {
    slots: Vec<Slot<'t, 'a>>,
    needs: Vec<Need>,
    rows: usize,
    is_ruled: bool,
    /// Whether the table only arranges other tables.
    is_layout: bool,
}

struct Slot<'t, 'a> {
    cell: &'t Cell<'a>,
    rows: Range<usize>,
    columns: Range<usize>,
}

impl<'t, 'a> Grid<'t, 'a> {
    fn new(table: &'t Table<'a>) -> Self {
        let (mut slots, mut busy_until) = (Vec::new(), Vec::new());
        for (row, cells) in table.rows.iter().enumerate() {
            let mut column = 0;
            for cell in cells {
                while busy_until.get(column).is_some_and(|&until| until > row) {
                    column += 1;
                }
                let (rows, columns) = (row..row + cell.rows, column..column + cell.columns);
                column = columns.end;
                busy_until.resize(busy_until.len().max(column), 0);
                busy_until[columns.clone()].fill(rows.end);
                slots.push(Slot {
                    cell,
                    rows,
                    columns,
                });
            }
        }
        slots.retain(|slot| slot.cell.need.most > 0);
        let rows = close_up(&mut slots, |slot| &mut slot.rows);
        let columns = close_up(&mut slots, |slot| &mut slot.columns);
        let cells = || slots.iter().map(|slot| slot.cell);
        let is_table = |block: &Block| matches!(block, Block::Table(_));
        let is_layout = cells().any(|cell| cell.blocks.iter().any(is_table));
        let mut grid = Self {
            is_ruled: table.has_border || !is_layout && cells().any(|cell| cell.is_heading),
            needs: vec![Need::default(); columns],
            slots,
            rows,
            is_layout,
        };
        grid.measure_columns();
        grid
    }

    fn gap(&self) -> usize {
        if self.is_ruled { 3 } else { 2 }
    }

    fn span(&self, widths: impl ExactSizeIterator<Item = usize>) -> usize {
        widths.len().saturating_sub(1) * self.gap() + widths.sum::<usize>()
    }

    /// Cells of one column come first; wider ones share out what they still lack.
    fn measure_columns(&mut self) {
        let mut slots: Vec<&Slot> = self.slots.iter().collect();
        slots.sort_by_key(|slot| slot.columns.len());
        for Slot { cell, columns, .. } in slots {
            let have = self.need_of(columns.clone());
            let share = |want: usize, have| want.saturating_sub(have).div_ceil(columns.len());
            for need in &mut self.needs[columns.clone()] {
                need.least += share(cell.need.least, have.least);
                need.most = need.least.max(need.most + share(cell.need.most, have.most));
            }
        }
    }

    fn need_of(&self, columns: Range<usize>) -> Need {
        let needs = self.needs[columns].iter();
        Need {
            least: self.span(needs.clone().map(|need| need.least)),
            most: self.span(needs.map(|need| need.most)),
        }
    }

    /// The widest columns give way first: by wrapping, and then by cutting words.
    fn widths(&self, measure: Measure) -> Option<Vec<usize>> {
        let best = |levels: Range<usize>, width: fn(&Need, usize) -> usize| {
            let at = |level| self.needs.iter().map(move |need| width(need, level));
            let level = levels
                .rev()
                .find(|&level| self.span(at(level)) <= measure.width)?;
            Some(at(level).collect())
        };
        let floor = if self.is_layout { LEAST_PROSE } else { 0 };
        let wrapped = |need: &Need, level: usize| level.clamp(need.least, need.most);
        best(floor..measure.width + 1, wrapped).or_else(|| match measure.must_fit {
            false => Some(
                self.needs
                    .iter()
                    .map(|need| wrapped(need, LEAST_PROSE))
                    .collect(),
            ),
            true if self.is_layout => None,
            true => best(LEAST_CUT..measure.width, |need, cap| need.least.min(cap)),
        })
    }
}

/// Renumbers rows or columns without those in which nothing starts, and counts the rest.
fn close_up<S>(slots: &mut [S], range: impl Fn(&mut S) -> &mut Range<usize>) -> usize {
    let mut starts: Vec<usize> = slots.iter_mut().map(|slot| range(slot).start).collect();
    starts.sort_unstable();
    starts.dedup();
    let renumbered = |old: usize| starts.partition_point(|&start| start < old);
    for range in slots.iter_mut().map(range) {
        *range = renumbered(range.start)..renumbered(range.end);
    }
    starts.len()
}

pub fn need(table: &Table) -> Need {
    let grid = Grid::new(table);
    grid.need_of(0..grid.needs.len())
}

pub fn set<'a>(
    table: &Table<'a>,
    measure: Measure,
    cancel: &Cancel,
) -> Result<Vec<Line<'a>>, Cancelled> {
    let grid = Grid::new(table);
    match grid.widths(measure).filter(|widths| widths.len() > 1) {
        Some(widths) => in_columns(&grid, &widths, measure, cancel),
        None => stacked(&grid, measure, cancel),
    }
}

fn stacked<'a>(
    grid: &Grid<'_, 'a>,
    measure: Measure,
    cancel: &Cancel,
) -> Result<Vec<Line<'a>>, Cancelled> {
    let mut lines = Vec::new();
    for row in grid.slots.chunk_by(|a, b| a.rows.start == b.rows.start) {
        if grid.needs.len() > 1 {
            flow::leave_gap(&mut lines);
        }
        for Slot { cell, .. } in row {
            let width = if grid.is_layout {
                measure.width
            } else {
                cell.need.most
            };
            let measure = measure.at(width.min(measure.width));
            lines.append(&mut flow::set(&cell.blocks, measure, cancel)?);
        }
    }
    Ok(lines)
}

fn in_columns<'a>(
    grid: &Grid<'_, 'a>,
    widths: &[usize],
    measure: Measure,
    cancel: &Cancel,
) -> Result<Vec<Line<'a>>, Cancelled> {
    let mut lefts = vec![0];
    for width in widths {
        lefts.push(lefts[lefts.len() - 1] + width + grid.gap());
    }
    let mut contents = Vec::new();
    for Slot { cell, columns, .. } in &grid.slots {
        let width = lefts[columns.end] - lefts[columns.start] - grid.gap();
        contents.push(flow::set(&cell.blocks, measure.at(width), cancel)?);
    }
    let ruled_above = rules(grid, &contents);
    let tops = tops(grid, &contents, &ruled_above);
    let mut parts: Vec<Vec<(usize, Line)>> = (0..tops[grid.rows]).map(|_| Vec::new()).collect();
    for (slot, lines) in grid.slots.iter().zip(contents) {
        for (part, line) in parts[tops[slot.rows.start]..].iter_mut().zip(lines) {
            part.push((lefts[slot.columns.start], line));
        }
    }
    if grid.is_ruled {
        for (y, x, stroke) in strokes(grid, &lefts, &tops, &ruled_above) {
            parts[y].push((x, Line::of(Span::ornament(stroke))));
        }
    }
    let join = |mut parts: Vec<(usize, Line<'a>)>| {
        parts.sort_by_key(|part| part.0);
        let mut line = Line::default();
        parts.into_iter().for_each(|(x, part)| line.place(x, part));
        line
    };
    Ok(parts.into_iter().map(join).collect())
}

/// For each row and the end, whether a rule lies above: under the headings, or between all rows
/// if some are tall.
fn rules(grid: &Grid, contents: &[Vec<Line>]) -> Vec<bool> {
    let mut is_heading = vec![true; grid.rows];
    let mut is_tall = false;
    for (slot, lines) in grid.slots.iter().zip(contents) {
        is_heading[slot.rows.start] &= slot.cell.is_heading;
        is_tall |= !slot.cell.is_heading && lines.len() > slot.rows.len();
    }
    let is_ruled = |row: usize| {
        grid.is_ruled
            && (1..grid.rows).contains(&row)
            && (is_tall || is_heading[row - 1] != is_heading[row])
    };
    (0..=grid.rows).map(is_ruled).collect()
}

/// The first line of each row, and then the number of lines.
fn tops(grid: &Grid, contents: &[Vec<Line>], ruled_above: &[bool]) -> Vec<usize> {
    let mut ending: Vec<_> = grid.slots.iter().zip(contents).collect();
    ending.sort_by_key(|(slot, _)| slot.rows.end);
    let mut ending = ending.into_iter().peekable();
    let mut tops = vec![0];
    for (row, &is_ruled) in ruled_above.iter().enumerate().skip(1) {
        let mut bottom = tops[row - 1] + 1;
        while let Some((slot, lines)) = ending.next_if(|(slot, _)| slot.rows.end == row) {
            bottom = bottom.max(tops[slot.rows.start] + lines.len());
        }
        tops.push(bottom + usize::from(is_ruled));
    }
    tops
}

/// The rules between cells, each with its line and column.
fn strokes(
    grid: &Grid,
    lefts: &[usize],
    tops: &[usize],
    ruled_above: &[bool],
) -> Vec<(usize, usize, String)> {
    let columns = grid.needs.len();
    let mut owners = vec![None; grid.rows * columns];
    for (index, slot) in grid.slots.iter().enumerate() {
        for row in slot.rows.clone() {
            owners[row * columns..][slot.columns.clone()].fill(Some(index));
        }
    }
    let differ = |a: usize, b: usize| owners[a].is_none() || owners[a] != owners[b];
    let on_left = |row: usize, column| differ(row * columns + column - 1, row * columns + column);
    let on_top = |row: usize, column| differ((row - 1) * columns + column, row * columns + column);
    let mut strokes = Vec::new();
    for row in 0..grid.rows {
        let bottom = tops[row + 1] - usize::from(ruled_above[row + 1]);
        for column in (1..columns).filter(|&column| on_left(row, column)) {
            strokes.extend((tops[row]..bottom).map(|y| (y, lefts[column] - 2, "│".to_owned())));
        }
        for column in (0..columns).filter(|_| ruled_above[row]) {
            let y = tops[row] - 1;
            if on_top(row, column) {
                let start = lefts[column].saturating_sub(1);
                let end = lefts[column + 1] - if column + 1 < columns { 2 } else { 3 };
                strokes.push((y, start, "─".repeat(end - start)));
            }
            if column > 0 {
                let (up, down) = (on_left(row - 1, column), on_left(row, column));
                let joint = junction([up, down, on_top(row, column - 1), on_top(row, column)]);
                strokes.extend(joint.map(|joint| (y, lefts[column] - 2, joint.to_owned())));
            }
        }
    }
    strokes
}

/// Where rules meet from above, below, the left and the right.
fn junction(arms: [bool; 4]) -> Option<&'static str> {
    Some(match arms {
        [false, false, false, false] => return None,
        [true, true, true, true] => "┼",
        [true, true, true, false] => "┤",
        [true, true, false, true] => "├",
        [true, false, true, true] => "┴",
        [false, true, true, true] => "┬",
        [_, _, false, false] => "│",
        _ => "─",
    })
}
