//! The title bar and the status bar.

use std::time::Duration;

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Modifier;
use unicode_width::UnicodeWidthStr;

use super::hints::hints;
use super::{past, put, put_right, shortened, span, tail, width};
use crate::browser::keymap;
use crate::browser::state::labels::details;
use crate::browser::state::{App, Focus, Notice, editing, links, live, oddities, saving};
use crate::browser::theme::Theme;
use crate::diagnostic::printable;
use crate::pattern::Names;
use crate::plural::counted;

pub fn title(buffer: &mut Buffer, app: &App, theme: &Theme) {
    let whole = app.areas.title;
    buffer.set_style(whole, theme.style("bar"));
    let quiet = theme.style("bar-quiet");
    let area = Rect {
        width: whole.width - app.areas.names.width,
        ..whole
    };
    put(
        buffer,
        past(whole, area.width.into()),
        vec![span("│", quiet), span(" Names", theme.style("bar"))],
    );

    let mut badges = Vec::new();
    for mode in modes(app) {
        badges.extend([
            span(" ", quiet),
            span(format!(" {mode} "), theme.style("badge")),
        ]);
    }
    let name = app.saving.name();
    let facts = format!(
        "{} · {} ",
        app.structure.format().name(),
        app.document().encoding_name()
    );
    let room = usize::from(area.width).saturating_sub(width(&badges) + facts.width() + 3);
    let name = format!(" {}", tail(&name, room.max(usize::from(area.width) / 2)));
    let mut left = vec![span(name, theme.style("bar").add_modifier(Modifier::BOLD))];
    left.extend(badges);

    let offset = app.view.offset();
    let place = app.lines.number(offset).zip(app.lines.column(offset));
    let place = place
        .map(|(line, column)| format!("{line}:{column} · "))
        .unwrap_or_default();
    let spare = usize::from(area.width).saturating_sub(width(&left) + 2);
    if let Some(facts) = [place + &facts, facts]
        .into_iter()
        .find(|facts| facts.width() <= spare)
    {
        put_right(buffer, area, vec![span(facts, quiet)]);
    }
    put(buffer, area, left);
}

fn modes(app: &App) -> Vec<String> {
    let (order, mut modes) = (&app.arrangement, Vec::new());
    modes.extend(saving::is_edited(app).then(|| "unsaved".to_owned()));
    modes.extend(app.editing.as_ref().map(|it| match it.pointing.is_on {
        true => "editing by example".to_owned(),
        false => "editing".to_owned(),
    }));
    modes.extend(live::is_outdated(app).then(|| "changed on disk".to_owned()));
    let is_reading = app.live.is_reading || app.opening.is_some();
    modes.extend(is_reading.then(|| "reading".to_owned()));
    modes.extend(app.picking.as_ref().map(|picking| match picking.count() {
        0 => "picking".to_owned(),
        count => format!("{count} marked"),
    }));
    let is_source = app.structure.can_render() && !app.structure.is_rendered();
    modes.extend(is_source.then(|| "source".to_owned()));
    if order.sorted {
        let direction = match (order.numeric, order.reverse) {
            (false, false) => "A→Z",
            (false, true) => "Z→A",
            (true, false) => "0→9",
            (true, true) => "9→0",
        };
        modes.push(match order.key_text.trim() {
            "" => format!("sorted {direction}"),
            key => format!("sorted {direction} by {}", shortened(key, 20)),
        });
        modes.extend(order.unique.then(|| "unique".to_owned()));
    } else if order.filtered {
        modes.push("filtered".to_owned());
    }
    modes.extend(
        app.search
            .spotlight
            .is_some()
            .then(|| "chosen row".to_owned()),
    );
    modes.extend(app.selection.is_extending().then(|| "selecting".to_owned()));
    modes.extend(app.selection.is_exact.then(|| "exact".to_owned()));
    modes.extend(app.options.ignore_case.then(|| "any case".to_owned()));
    modes
}

pub fn status(buffer: &mut Buffer, app: &App, theme: &Theme) {
    let area = app.areas.status;
    buffer.set_style(area, theme.style("bar"));
    let quiet = theme.style("bar-quiet");
    let mut left = vec![span(
        format!(" {}", count(app)),
        theme.style("bar").add_modifier(Modifier::BOLD),
    )];
    if let Some(text) = value(app) {
        let text = shortened(&text, usize::from(area.width) * 2 / 3);
        left.extend([span(" · ", quiet), span(text, theme.style("bar"))]);
    }
    if let Some(text) = outliers(app) {
        left.extend([span(" · ", quiet), span(text, theme.style("bar-warning"))]);
    }
    if let Some((text, role)) = remark(app) {
        let room = usize::from(area.width).saturating_sub(width(&left) + 4);
        left.extend([
            span(" · ", quiet),
            span(shortened(&text, room), theme.style(role)),
        ]);
    }
    let spare = usize::from(area.width).saturating_sub(width(&left) + 1);
    put(buffer, area, left);
    put_right(buffer, area, hints(app, theme, spare));
}

fn count(app: &App) -> String {
    if let Some(editing) = &app.editing {
        return editing.count();
    }
    if let Some(count) = super::project::count(app) {
        return count;
    }
    let search = &app.search;
    match (
        search.found.as_ref().map(|found| found.steps().len()),
        search.current,
    ) {
        (None, _) if search.running => "searching…".to_owned(),
        (None | Some(0), _) => "0 matches".to_owned(),
        (Some(count), None) => counted(count, "match"),
        (Some(count), Some(current)) => format!("{}/{count} matches", current + 1),
    }
}

/// What the current match stands for, if it is an entity.
fn value(app: &App) -> Option<String> {
    let is_free = app.prompt.is_none() && app.notice.is_none() && app.editing.is_none();
    let answer = &app.search.found.as_ref().filter(|_| is_free)?.answer;
    let summary = answer.summary(app.search.current_match()?)?;
    Some(printable(&summary).into_owned())
}

/// How many matches stand out. At one of them, the room goes to its reasons.
fn outliers(app: &App) -> Option<String> {
    let is_free = app.prompt.is_none() && app.notice.is_none() && oddities::remark(app).is_none();
    let key = keymap::key("next-outlier");
    match app.oddities.all().len() {
        1 if is_free => Some(format!("1 outlier ({key})")),
        count @ 2.. if is_free => Some(format!("{count} outliers ({key})")),
        _ => None,
    }
}

/// The most pressing thing to say, and its role.
fn remark(app: &App) -> Option<(String, &'static str)> {
    let (prompt, search) = (app.prompt.as_ref(), &app.search);
    let mistake = prompt.and_then(|prompt| prompt.mistake.as_ref());
    let entry = app
        .names
        .chosen_entry()
        .filter(|_| app.focus == Focus::Names && prompt.is_none());
    let help = entry
        .map(|entry| entry.help.clone())
        .filter(|help| !help.is_empty());
    let notice = app.notice.as_ref().map(|notice| match notice {
        Notice::Info(text) => (text.clone(), "bar"),
        Notice::Failure(text) => (text.clone(), "bar-error"),
    });
    let warning = search.all_warnings().next().map(|first| {
        let key = keymap::key("warnings");
        match prompt {
            Some(_) => first.summary(),
            None => format!("warning ({key} to read): {}", first.summary()),
        }
    });
    let guide = prompt
        .map(|prompt| prompt.question.guide)
        .filter(|guide| !guide.is_empty());
    let is_stale = search.running && search.found.is_some();
    let link = links::at_caret(app).filter(|_| prompt.is_none() && !app.examples.is_active());
    notice
        .or_else(|| Some((progress(app)?, "bar")))
        .or_else(|| Some((editing::remark(app)?, "bar")))
        .or_else(|| Some((mistake?.summary(), "bar-quiet")))
        .or_else(|| details::remark(app).filter(|_| app.labelling.review.is_some()))
        .or_else(|| is_stale.then(|| ("searching…".to_owned(), "bar-quiet")))
        .or_else(|| Some((search.failure.as_ref()?.summary(), "bar-error")))
        .or_else(|| Some((help?, "bar-quiet")))
        .or_else(|| Some((guide?.to_owned(), "bar-quiet")))
        .or_else(|| Some((broken_clauses(app)?, "bar-warning")))
        .or_else(|| Some((oddities::remark(app)?, "bar-warning")))
        .or_else(|| details::remark(app))
        .or_else(|| Some((warning?, "bar-warning")))
        .or_else(|| app.rules.as_ref()?.remark())
        .or_else(|| Some((format!("→ {}", link?), "bar-quiet")))
        .or_else(|| (!app.notes.is_empty()).then(|| (app.notes.join("; "), "bar-warning")))
        .or_else(|| {
            let found = search.found.as_ref()?;
            let elapsed = match &app.project {
                Some(project) if project.is_searching() => return None,
                Some(project) => project.results.elapsed,
                None => found.elapsed,
            };
            Some(match found.doubtful {
                0 if app.examples.is_active() => return None,
                0 => (duration(elapsed), "bar-quiet"),
                count => (format!("{count} doubtful"), "bar-warning"),
            })
        })
}

fn progress(app: &App) -> Option<String> {
    let Some(loading) = &app.loading else {
        return app.display.is_pending().then(|| "laying out…".to_owned());
    };
    let amount = match loading.progress {
        (0, _) => String::new(),
        (so_far, Some(total)) if total >= so_far => format!("{}% of ", so_far * 100 / total),
        (so_far, _) => format!("{} KiB of ", so_far.div_ceil(1 << 10)),
    };
    Some(format!("loading {amount}{}", loading.address))
}

/// Why the current match is doubtful, if it is.
fn broken_clauses(app: &App) -> Option<String> {
    let answer = &app.search.found.as_ref()?.answer;
    let clauses: Vec<&str> = answer.doubts(app.search.current_match()?).collect();
    (!clauses.is_empty()).then(|| format!("doubtful: breaks `{}`", clauses.join("` and `")))
}

fn duration(elapsed: Duration) -> String {
    match elapsed.as_secs_f64() * 1000.0 {
        ms @ ..10.0 => format!("{ms:.1} ms"),
        ms @ ..1000.0 => format!("{ms:.0} ms"),
        ms => format!("{:.1} s", ms / 1000.0),
    }
}
