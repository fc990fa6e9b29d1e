//! What lies over the document: the menu of completions, and the help.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Modifier;
use ratatui::widgets::{Block, BorderType, Clear, Widget};
use unicode_width::UnicodeWidthStr;

use super::{put, shortened, span};
use crate::browser::layout::help::{self, Line};
use crate::browser::state::App;
use crate::browser::theme::Theme;

const MENU_ROWS: usize = 8;

pub fn menu(buffer: &mut Buffer, app: &App, theme: &Theme) {
    let Some(menu) = app.prompt.as_ref().and_then(|prompt| prompt.menu.as_ref()) else {
        return;
    };
    let body = app.areas.body;
    let rows = menu.candidates.len().min(MENU_ROWS).min(body.height.into());
    let area = Rect::new(body.x, body.bottom() - rows as u16, body.width, rows as u16);
    Clear.render(area, buffer);
    buffer.set_style(area, theme.style("popup"));
    let column = menu
        .candidates
        .iter()
        .map(|each| each.text.width())
        .max()
        .unwrap_or(0);
    let first = menu
        .chosen
        .map_or(0, |chosen| (chosen + 1).saturating_sub(rows));
    for ((index, candidate), row) in menu
        .candidates
        .iter()
        .enumerate()
        .skip(first)
        .zip(area.rows())
    {
        let gap = " ".repeat(column - candidate.text.width());
        let help = shortened(
            &candidate.help,
            usize::from(row.width).saturating_sub(column + 6),
        );
        let text = span(
            format!("   {}{gap}  ", candidate.text),
            theme.style("popup"),
        );
        put(
            buffer,
            row,
            vec![text, span(help, theme.style("popup-quiet"))],
        );
        if menu.chosen == Some(index) {
            buffer.set_style(row, theme.style("chosen"));
        }
    }
}

pub fn help(buffer: &mut Buffer, app: &App, theme: &Theme) {
    let Some(top) = app.help else {
        return;
    };
    let area = help::frame(app.areas.body);
    let more = if top < help::last_top(app.areas.body) {
        " more ↓ "
    } else {
        ""
    };
    Clear.render(area, buffer);
    Block::bordered()
        .border_type(BorderType::Rounded)
        .style(theme.style("popup"))
        .border_style(theme.style("popup-quiet"))
        .title(" Help ")
        .title_bottom(more)
        .render(area, buffer);
    let inside = help::inside(app.areas.body);
    for (line, row) in help::lines(app.areas.body)
        .into_iter()
        .skip(top)
        .zip(inside.rows())
    {
        let spans = match line {
            Line::Heading(title) => vec![span(
                title,
                theme.style("popup").add_modifier(Modifier::BOLD),
            )],
            Line::Entry(keys, help) => vec![
                span(keys, theme.style("popup-key")),
                span(help, theme.style("popup")),
            ],
        };
        put(buffer, row, spans);
    }
}
