//! Moving the caret. A selection that is being made follows it.

use ratatui::layout::Position;
use unicode_normalization::char::is_combining_mark;

use super::editor::is_word;
use super::{App, selection};
use crate::browser::layout::Spot;
use crate::region::{Offset, Region, line_around};

fn go(app: &mut App, spot: Spot) {
    app.view.move_to(spot);
    selection::follow_caret(app);
}

/// The piece of the page that holds the caret.
fn piece(app: &App) -> Region {
    let caret = app.view.caret();
    let piece = app.view.page().pieces().get(caret.piece);
    piece.copied().unwrap_or(Region::empty_at(caret.offset))
}

/// The text of the caret's piece, before the caret and from it on.
fn around(app: &App) -> (&str, &str) {
    let piece = piece(app);
    app.view.page().text()[piece.range()].split_at((app.view.caret().offset - piece.start) as usize)
}

/// The text of the caret's piece, after the character at the caret.
fn past_caret(app: &App) -> &str {
    let after = around(app).1;
    let width = app.view.character_at(app.view.caret()).len().max(1) as usize;
    after
        .strip_prefix("\r\n")
        .or(after.get(width..))
        .unwrap_or("")
}

/// Goes to the character that holds `offset`, in the caret's piece.
fn go_within(app: &mut App, offset: Offset) {
    let piece = piece(app);
    let offset = offset.min(piece.end.saturating_sub(1)).max(piece.start);
    let mut spot = Spot {
        offset,
        ..app.view.caret()
    };
    if let Some(line) = app.view.page().line(spot) {
        spot.offset = app.view.character_at(spot).start.min(line.text.end);
        go(app, spot);
    }
}

/// Goes to where the last `rest` bytes of the caret's piece start; if none, to the next piece.
fn go_forward(app: &mut App, rest: usize) {
    let next = app.view.caret().piece + 1;
    match app.view.page().pieces().get(next) {
        Some(region) if rest == 0 => go(
            app,
            Spot {
                piece: next,
                offset: region.start,
            },
        ),
        _ => go_within(app, piece(app).end - rest as Offset),
    }
}

/// Steps into the end of the piece above, if the caret is at the start of its own.
fn back_into_previous_piece(app: &mut App) {
    if let Some(piece) = app
        .view
        .caret()
        .piece
        .checked_sub(1)
        .filter(|_| around(app).0.is_empty())
    {
        let offset = app.view.page().pieces()[piece].end;
        app.view.move_to(Spot { piece, offset });
    }
}

pub fn rows(app: &mut App, rows: isize) {
    app.view.move_rows(rows);
    selection::follow_caret(app);
}

pub fn half_screens(app: &mut App, halves: isize) {
    let height = (app.areas.text.height as isize - 1).max(2);
    app.view.turn(height * halves / 2);
    selection::follow_caret(app);
}

pub fn left(app: &mut App) {
    back_into_previous_piece(app);
    go_within(app, app.view.caret().offset.saturating_sub(1));
}

pub fn right(app: &mut App) {
    go_forward(app, past_caret(app).len());
}

/// Words are runs of letters and digits, or runs of other visible characters.
fn same_kind(as_this: Option<char>) -> impl Fn(char) -> bool {
    let kind = |c: char| (is_word(c) || is_combining_mark(c), c.is_whitespace());
    move |other| as_this.is_some_and(|this| kind(this) == kind(other))
}

fn past_word(text: &str) -> &str {
    text.trim_start_matches(same_kind(text.chars().next()))
}

pub fn next_word(app: &mut App) {
    go_forward(app, past_word(around(app).1).trim_start().len());
}

pub fn word_end(app: &mut App) {
    let rest = past_word(past_caret(app).trim_start());
    go_within(
        app,
        (piece(app).end - rest.len() as Offset).saturating_sub(1),
    );
}

pub fn previous_word(app: &mut App) {
    back_into_previous_piece(app);
    let before = around(app).0.trim_end();
    let before = before.trim_end_matches(same_kind(before.chars().next_back()));
    go_within(app, piece(app).start + before.len() as Offset);
}

pub fn line_start(app: &mut App) {
    go_within(
        app,
        line_around(app.view.page().text(), app.view.caret().offset).start,
    );
}

pub fn line_end(app: &mut App) {
    let line = line_around(app.view.page().text(), app.view.caret().offset);
    go_within(app, line.end.saturating_sub(1).max(line.start));
}

pub fn top(app: &mut App) {
    go(app, app.view.page().spot_at(0.0));
}

pub fn bottom(app: &mut App) {
    app.view.move_to(app.view.page().spot_at(1.0));
    app.view.move_to_row_start();
    selection::follow_caret(app);
}

pub fn to_line(app: &mut App, number: usize) {
    match app.lines.start(number) {
        Some(offset) => app.view.jump_to(Region::empty_at(offset)),
        None => app.tell("the lines are still being counted"),
    }
    selection::follow_caret(app);
}

pub fn drag_scrollbar(app: &mut App, at: Position) {
    let bar = app.areas.scrollbar;
    let fraction = f64::from(at.y.saturating_sub(bar.y)) / f64::from(bar.height.max(2) - 1);
    app.view.scroll_to(app.view.page().spot_at(fraction));
    selection::follow_caret(app);
}
