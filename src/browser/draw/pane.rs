//! The tool pane: a rule that names the tool, then its sheet.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::{Modifier, Style};
use ratatui::text::Span;
use unicode_width::UnicodeWidthStr;

use super::{clipped, past, put, put_right, span, tail};
use crate::browser::layout::sheet::{Cell, GAP, Sheet};
use crate::browser::state::{App, Focus};
use crate::browser::theme::Theme;
use crate::tools::stats;

pub fn draw(buffer: &mut Buffer, app: &App, theme: &Theme) {
    let (pane, area) = (&app.pane, app.areas.tool);
    let Some(tool) = pane.tool.as_ref().filter(|_| !area.is_empty()) else {
        return;
    };
    let (sheet, focused) = (&pane.sheet, app.focus == Focus::Tool);
    let border = theme.style(if focused { "accent" } else { "border" });
    let (width, body) = (usize::from(area.width), pane.body(area));
    let room = width.saturating_sub(2);
    let widths = sheet.widths(pane.left, room);

    let mut more = String::new();
    if sheet.rows.len() > body.height.into() {
        more += &format!(" {}/{} ", pane.chosen + 1, sheet.rows.len());
    }
    if pane.left > 0 {
        more += "‹";
    }
    if widths.iter().map(|width| width + GAP).sum::<usize>() > room + GAP {
        more += "›";
    }
    let title = format!(" {} ", tool.title());
    let spare = width.saturating_sub(title.width() + more.width() + 3);
    let summary = match sheet.summary.as_str() {
        "" => String::new(),
        summary => clipped(summary, spare) + " ",
    };
    let rule = vec![
        span("─", border),
        span(title, theme.style("accent")),
        span(summary, Style::new()),
        span("─".repeat(width), border),
    ];
    put(buffer, area, rule);
    put_right(
        buffer,
        area,
        vec![span(more, theme.style("quiet")), span("─", border)],
    );

    let line = |buffer: &mut Buffer, row: Rect, cells: &[Cell], style: Style| {
        put_cells(
            buffer,
            past(row, 1),
            (sheet, pane.left, &widths),
            cells,
            style,
            theme,
        )
    };
    if body.y > area.y + 1 {
        let headings = sheet.columns.iter().map(|each| Cell::plain(&each.heading));
        let row = Rect::new(area.x, area.y + 1, area.width, 1);
        let bold = Style::new().add_modifier(Modifier::BOLD);
        line(buffer, row, &headings.collect::<Vec<_>>(), bold);
    }
    for ((index, row), cells) in sheet
        .rows
        .iter()
        .enumerate()
        .skip(pane.top)
        .zip(body.rows())
    {
        let is_chosen = focused && index == pane.chosen;
        let style = if is_chosen {
            theme.style("chosen")
        } else {
            Style::new()
        };
        buffer.set_style(cells, style);
        line(buffer, cells, &row.cells, style);
    }
}

/// Writes a row's cells from the sheet's column `first` on.
fn put_cells(
    buffer: &mut Buffer,
    mut area: Rect,
    (sheet, first, widths): (&Sheet, usize, &[usize]),
    cells: &[Cell],
    base: Style,
    theme: &Theme,
) {
    for ((cell, column), &width) in cells.iter().zip(&sheet.columns).skip(first).zip(widths) {
        let width = width.min(area.width.into());
        let style = match cell.role.map(|role| theme.style(role)) {
            Some(own) if own.bg.is_some() => own,
            own => own.unwrap_or_default().patch(base),
        };
        let spans = match cell.additions.is_empty() {
            true => fitted(cell, width, style, theme.style("quiet").patch(base)),
            false => with_additions(cell, style, theme.style("new-text")),
        };
        let place = Rect {
            width: width as u16,
            ..area
        };
        if column.is_numeric {
            put_right(buffer, place, spans);
        } else {
            put(buffer, place, spans);
        }
        area = past(area, width + GAP);
    }
}

fn with_additions(cell: &Cell, style: Style, added: Style) -> Vec<Span<'static>> {
    let (mut spans, mut shown) = (Vec::new(), 0);
    for addition in &cell.additions {
        spans.push(span(&cell.text[shown..addition.start], style));
        spans.push(span(&cell.text[addition.clone()], added));
        shown = addition.end;
    }
    spans.push(span(&cell.text[shown..], style));
    spans
}

/// The text has first call on the room, and its context shares the rest.
fn fitted(cell: &Cell, room: usize, style: Style, faint: Style) -> Vec<Span<'static>> {
    if let Some((count, greatest)) = cell.bar {
        return vec![span(stats::bar(count, greatest, room), style)];
    }
    let text = span(clipped(&cell.text, room), style);
    let Some([before, after]) = cell.context.as_deref() else {
        return vec![text];
    };
    let spare = room.saturating_sub(text.width());
    let before = match spare - after.width().min(spare / 2) {
        0 => String::new(),
        room => tail(before, room),
    };
    let after = clipped(after, spare.saturating_sub(before.width()));
    vec![span(before, faint), text, span(after, faint)]
}
