//! Paints the state. Nothing here changes it, waits, or looks beyond what is on the screen.

mod bars;
mod document;
mod hints;
mod labels;
mod names;
mod offers;
mod pane;
mod popups;
mod project;
mod prompt;
mod rules;
mod scrollbar;
mod tutor;

use ratatui::Frame;
use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use unicode_width::UnicodeWidthStr;

use super::layout::glyphs;
use super::state::{App, Focus};
use super::theme::Theme;
use crate::diagnostic::printable;

pub fn screen(frame: &mut Frame, app: &App, theme: &Theme) {
    let buffer = frame.buffer_mut();
    bars::title(buffer, app, theme);
    let caret = document::draw(buffer, app, theme);
    offers::marks(buffer, app, theme);
    scrollbar::draw(buffer, app, theme);
    labels::legend(buffer, app, theme);
    names::draw(buffer, app, theme);
    project::draw(buffer, app, theme);
    pane::draw(buffer, app, theme);
    match &app.tutor {
        Some(lessons) => tutor::draw(buffer, app, lessons, theme),
        None => rules::draw(buffer, app, theme),
    }
    let typing = prompt::draw(buffer, app, theme);
    bars::status(buffer, app, theme);
    popups::menu(buffer, app, theme);
    popups::help(buffer, app, theme);
    theme.fill(buffer);
    let caret = caret.filter(|_| app.focus == Focus::Document && app.help.is_none());
    if let Some(position) = typing.or(caret) {
        frame.set_cursor_position(position);
    }
}

/// Text from anywhere, made safe for the terminal.
fn span(text: impl AsRef<str>, style: Style) -> Span<'static> {
    Span::styled(printable(text.as_ref()).into_owned(), style)
}

/// Writes `spans` on the first row of `area`, as far as they fit.
fn put(buffer: &mut Buffer, area: Rect, spans: Vec<Span>) {
    if !area.is_empty() {
        buffer.set_line(area.x, area.y, &Line::from(spans), area.width);
    }
}

/// Writes `spans` at the right of the first row of `area`, if they fit.
fn put_right(buffer: &mut Buffer, area: Rect, spans: Vec<Span>) {
    if let Some(spare) = usize::from(area.width).checked_sub(width(&spans)) {
        put(buffer, past(area, spare), spans);
    }
}

/// `area` without its first `columns`.
fn past(area: Rect, columns: usize) -> Rect {
    let columns = columns.min(area.width.into()) as u16;
    Rect::new(area.x + columns, area.y, area.width - columns, area.height)
}

fn width(spans: &[Span]) -> usize {
    spans.iter().map(Span::width).sum()
}

/// The end of a path, which says more than its start. It is cut between folders if it can be.
fn tail(path: &str, room: usize) -> String {
    if path.width() <= room {
        return path.to_owned();
    }
    let folders = path
        .match_indices(std::path::is_separator)
        .map(|(at, _)| at);
    let mut tails = folders
        .chain(path.char_indices().map(|(at, _)| at))
        .map(|at| &path[at..]);
    format!("…{}", tails.find(|tail| tail.width() < room).unwrap_or(""))
}

/// `text` on one line of at most `room` cells, with an ellipsis where it is cut.
fn shortened(text: &str, room: usize) -> String {
    let joined = text.lines().map(str::trim).collect::<Vec<_>>().join(" ");
    clipped(&joined, room)
}

/// One line of text in at most `room` cells, its spaces as they are.
fn clipped(line: &str, room: usize) -> String {
    let text = printable(line);
    if text.width() <= room {
        return text.into_owned();
    }
    let kept = glyphs(&text, (0..text.len()).into(), 0)
        .take_while(|glyph| glyph.column + glyph.width < room);
    kept.map(|glyph| glyph.symbol)
        .chain((room > 0).then_some("…".into()))
        .collect()
}
