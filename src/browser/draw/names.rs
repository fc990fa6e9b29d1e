//! The pane of names and their counts.

use ratatui::buffer::Buffer;
use ratatui::style::Style;

use super::{labels, past, put, put_right, shortened, span};
use crate::browser::state::{App, Focus};
use crate::browser::theme::Theme;

pub fn draw(buffer: &mut Buffer, app: &App, theme: &Theme) {
    let (area, pane) = (app.areas.names, &app.names);
    let focused = app.focus == Focus::Names;
    let border = theme.style(if focused { "accent" } else { "border" });
    for (index, row) in (pane.top..).zip(area.rows()) {
        put(buffer, row, vec![span("│", border)]);
        let Some(entry) = pane.entries.get(index) else {
            continue;
        };
        let row = past(row, 1);
        if let Some(name) = &entry.name {
            let count = pane.counts.get(&entry.pattern);
            let style = match count {
                _ if entry.pattern == app.search.text().trim() => theme.style("accent"),
                Some(Some(0) | None) => theme.style("quiet"),
                _ => Style::new(),
            };
            let count = match count {
                Some(Some(count)) => format!("{count} "),
                Some(None) => "! ".to_owned(),
                None => String::new(),
            };
            let room = usize::from(row.width).saturating_sub(count.len() + 4);
            put(
                buffer,
                past(row, 3),
                vec![span(shortened(name, room), style)],
            );
            let is_labelled = app
                .labelling
                .legend
                .shown()
                .iter()
                .any(|it| it.name == *name);
            if let Some(style) = labels::block(app, theme, name).filter(|_| is_labelled) {
                put(buffer, past(row, 1), vec![span("•", style)]);
            }
            put_right(buffer, row, vec![span(count, theme.style("quiet"))]);
        } else {
            let fold = if pane.folded.contains(&entry.group) {
                '▸'
            } else {
                '▾'
            };
            put(
                buffer,
                row,
                vec![span(
                    format!(" {fold} {}", entry.group),
                    theme.style("accent"),
                )],
            );
        }
        if focused && index == pane.chosen {
            buffer.set_style(row, theme.style("chosen"));
        }
    }
}
