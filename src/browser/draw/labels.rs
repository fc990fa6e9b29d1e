//! The legend of labels, and their names in the margin.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::{Modifier, Style};
use ratatui::text::Span;

use super::{past, put, put_right, span, width};
use crate::browser::label_colours;
use crate::browser::state::App;
use crate::browser::theme::Theme;

/// The blank between a row's text and the names in its margin.
const GAP: usize = 2;

/// The colour of the label `name`, as a background.
pub fn block(app: &App, theme: &Theme, name: &str) -> Option<Style> {
    let number = app.labelling.legend.colour_of(name)?;
    Some(label_colours::block(theme, number))
}

pub fn legend(buffer: &mut Buffer, app: &App, theme: &Theme) {
    let legend = &app.labelling.legend;
    let rows = legend.rows(legend.area.width);
    for (entries, area) in rows.iter().zip(legend.area.rows()) {
        let mut spans = vec![span(" ", Style::new())];
        for entry in entries {
            let [name, count] = entry.caption();
            let style = block(app, theme, &entry.name).unwrap_or_default();
            spans.extend([span(name, style), span(count, Style::new())]);
        }
        if area.bottom() == legend.area.bottom() && rows.len() > legend.area.height.into() {
            spans.push(span("…", theme.style("quiet")));
        }
        put(buffer, area, spans);
    }
    if let Some(stale) = legend.stale_caption() {
        let stale = span(stale, theme.style("ran-out"));
        put_right(buffer, legend.area, vec![stale]);
    }
}

/// Writes `names` at the right of a row whose text takes `taken` columns, as many as fit.
pub fn margin(buffer: &mut Buffer, row: Rect, taken: usize, names: &[&str], theme: &Theme) {
    let room = past(row, taken + GAP);
    let style = theme.style("quiet").add_modifier(Modifier::ITALIC);
    let tags = |count: usize| -> Vec<Span> {
        let more = if count < names.len() { " …" } else { "" };
        vec![span(
            format!("‹ {}{more} ", names[..count].join(", ")),
            style,
        )]
    };
    let fitting = (1..=names.len())
        .map(tags)
        .take_while(|tags| width(tags) <= room.width.into());
    if let Some(tags) = fitting.last() {
        put_right(buffer, room, tags);
    }
}
