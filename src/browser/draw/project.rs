//! A project's list of files and matches, and its part of the status bar.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;
use unicode_width::UnicodeWidthStr;

use super::{clipped, past, put, put_right, span, tail};
use crate::browser::state::project::{Excerpt, Project};
use crate::browser::state::{App, Focus};
use crate::browser::theme::Theme;
use crate::plural::counted;

pub fn draw(buffer: &mut Buffer, app: &App, theme: &Theme) {
    let Some(project) = &app.project else { return };
    let (focused, rule) = (app.focus == Focus::List, app.areas.project_rule);
    let border = theme.style(if focused { "accent" } else { "border" });
    for position in rule.positions() {
        buffer[position]
            .set_symbol(if rule.width == 1 { "│" } else { "─" })
            .set_style(border);
    }
    let list = &project.list;
    for (index, &(item, rows)) in (list.top..).zip(&list.shown) {
        match (item.1, list.excerpts.get(&item)) {
            (None, _) => heading(buffer, rows, project, item.0, theme),
            (_, Some(excerpt)) if project.is_spanning => {
                whole(buffer, rows, project, item.0, excerpt, theme)
            }
            (_, Some(excerpt)) => in_line(buffer, rows, excerpt, theme),
            (_, None) => {}
        }
        if index == list.chosen && (focused || Some(item.0) == project.open) {
            let first = Rect { height: 1, ..rows };
            put(buffer, first, vec![span("▸", theme.style("accent"))]);
            if focused {
                buffer.set_style(first, theme.style("chosen"));
            }
        }
    }
}

fn heading(buffer: &mut Buffer, row: Rect, project: &Project, file: usize, theme: &Theme) {
    let count = project
        .results
        .of(file)
        .map(|hits| format!("{} ", hits.matches.len()));
    let style = count
        .as_ref()
        .map_or(Style::new(), |_| theme.style("accent"));
    let count = count.unwrap_or_default();
    let room = usize::from(row.width).saturating_sub(count.len() + 2);
    put(
        buffer,
        past(row, 1),
        vec![span(tail(&project.files[file].name, room), style)],
    );
    put_right(buffer, row, vec![span(count, theme.style("quiet"))]);
}

/// The start of a match, in its line.
fn in_line(buffer: &mut Buffer, row: Rect, excerpt: &Excerpt, theme: &Theme) {
    let number = format!(" {:>5} ", excerpt.line);
    let room = usize::from(row.width).saturating_sub(number.len());
    let own = clipped(&excerpt.lines[0], room);
    let before = tail(
        &excerpt.before,
        room.saturating_sub(own.width()).max(room / 4).max(1),
    );
    let own = clipped(&own, room.saturating_sub(before.width()));
    let after = clipped(
        &excerpt.after,
        room.saturating_sub(before.width() + own.width()),
    );
    let spans = vec![
        span(number, theme.style("quiet")),
        span(before, Style::new()),
        span(own, theme.style("match-0")),
        span(after, Style::new()),
    ];
    put(buffer, row, spans);
}

/// A match and nothing else. Sorted, it has no heading, so it says its file itself.
fn whole(
    buffer: &mut Buffer,
    rows: Rect,
    project: &Project,
    file: usize,
    excerpt: &Excerpt,
    theme: &Theme,
) {
    let (place, column) = if project.results.sorted.is_some() {
        (
            format!("{}:{}", project.files[file].name, excerpt.line),
            usize::from(rows.width / 3).min(40),
        )
    } else {
        (excerpt.line.to_string(), 6)
    };
    let margin = Rect {
        width: rows.width.min(column as u16 + 1),
        ..rows
    };
    put_right(
        buffer,
        margin,
        vec![span(tail(&place, column), theme.style("quiet"))],
    );
    for (line, row) in excerpt.lines.iter().zip(past(rows, column + 3).rows()) {
        put(
            buffer,
            row,
            vec![span(clipped(line, row.width.into()), Style::new())],
        );
    }
}

/// The count of all the files' matches, and how far the search has come.
pub fn count(app: &App) -> Option<String> {
    let project = app.project.as_ref()?;
    let (results, files) = (&project.results, project.files.len());
    let more = if project.is_listing { "+" } else { "" };
    if project.pattern.is_none() {
        return Some(format!("0 matches · {}{more}", counted(files, "file")));
    }
    let current = match &results.sorted {
        Some(_) => Some(project.list.chosen),
        None if project.is_spanning => project.chosen_item().and_then(|(file, region)| {
            let (matches, region) = (&results.of(file)?.matches, region?);
            Some(results.before(file) + matches.partition_point(|each| each.start < region.start))
        }),
        None => (project
            .open
            .filter(|&file| file < results.searched)
            .zip(app.search.current))
        .map(|(file, current)| results.before(file) + current),
    };
    let total = results
        .sorted
        .as_ref()
        .map_or_else(|| results.total(), Vec::len);
    let mut text = match current.filter(|_| total > 0) {
        Some(current) => format!("{}/{total} matches", current + 1),
        None => counted(total, "match"),
    };
    if project.is_searching() {
        text += &format!(" · searching {} of {files}{more}", results.searched);
    } else if project.is_sorting() {
        text += " · sorting…";
    } else if total > 0 {
        text += &format!(" in {}", counted(results.hits.len(), "file"));
    }
    if !results.failures.is_empty() {
        text += &format!(" · {} unreadable", results.failures.len());
    }
    Some(text)
}
