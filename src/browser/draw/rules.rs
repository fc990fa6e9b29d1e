//! The strip under the document when there are rules: their error, or else the annotations of the
//! current match, each with the rule that made it and its features.

use std::path::Path;

use ratatui::buffer::Buffer;
use unicode_width::UnicodeWidthStr;

use super::{clipped, past, put, span};
use crate::browser::keymap;
use crate::browser::layout::sheet::wrapped;
use crate::browser::state::App;
use crate::browser::state::rules::Rules;
use crate::browser::theme::Theme;
use crate::diagnostic::Diagnostic;
use crate::parsers::rules::Annotation;
use crate::pattern::feature_text;
use crate::plural::counted;

/// How many characters of a feature's value are shown.
const VALUE_WIDTH: usize = 40;
/// How many of the annotations on one region are considered.
const MOST_ANNOTATIONS: usize = 100;

/// Words that stay on one row if they can, and their role in the theme.
type Phrase = (String, &'static str);

pub fn draw(buffer: &mut Buffer, app: &App, theme: &Theme) {
    let (area, Some(rules)) = (app.areas.strip, &app.rules) else {
        return;
    };
    buffer.set_style(area, theme.style("popup"));
    let (room, height) = (
        usize::from(area.width).saturating_sub(2),
        usize::from(area.height),
    );
    let mut rows = match rules.error().filter(|_| !rules.is_rerunning) {
        Some(error) => error_rows(error, rules.refusal.is_some(), room),
        None => match_rows(app, rules, room),
    };
    if rows.len() > height && height > 0 {
        let last = &mut rows[height - 1];
        while last.len() > 1 && row_width(last) >= room {
            last.pop();
        }
        last.push(("…".to_owned(), "popup-quiet"));
    }
    for (row, area) in rows.into_iter().zip(area.rows()) {
        let styled = |(text, role): Phrase| span(text + " ", theme.style(role));
        put(buffer, past(area, 1), row.into_iter().map(styled).collect());
    }
}

fn error_rows(error: &Diagnostic, keeps_last: bool, room: usize) -> Vec<Vec<Phrase>> {
    let (line, column) = error.line_and_column();
    let file = file_name(error.source.name.as_deref().unwrap_or_default());
    let lines = wrapped(
        &format!("{file}:{line}:{column}: {}", error.summary()),
        room,
    );
    let mut rows = Vec::from_iter(lines.into_iter().map(|line| vec![(line, "bar-error")]));
    let kept = if keeps_last {
        "the last result stays · "
    } else {
        ""
    };
    let guide = format!("{kept}{} to read", keymap::key("warnings"));
    rows.push(vec![(guide, "popup-quiet")]);
    rows
}

fn match_rows(app: &App, rules: &Rules, room: usize) -> Vec<Vec<Phrase>> {
    let run = rules.annotated.as_ref().filter(|_| !rules.is_rerunning);
    let here = run.zip(app.search.current_match());
    let here = here.into_iter().flat_map(|(run, region)| run.at(region));
    let mut here = Vec::from_iter(here.take(MOST_ANNOTATIONS));
    // What the pattern asks for comes first, and then what rules made.
    let words = Vec::from_iter(
        app.search
            .text()
            .split(|c: char| !c.is_alphanumeric() && c != '_'),
    );
    here.sort_by_key(|each| (!words.contains(&each.label), each.maker.is_none()));
    if !here.is_empty() {
        return here
            .iter()
            .flat_map(|each| flowed(phrases(each), room))
            .collect();
    }
    let state = match run {
        _ if rules.is_rerunning => "running the rules again…".to_owned(),
        Some(run) => format!("the rules made {}", counted(run.made(), "annotation")),
        None => "the rules run when one of their names is needed".to_owned(),
    };
    let guide = format!(
        "{} on a match shows its features and its rule",
        keymap::key("next-match")
    );
    [state, guide]
        .map(|text| vec![(clipped(&text, room), "popup-quiet")])
        .into()
}

fn phrases(annotation: &Annotation) -> Vec<Phrase> {
    let mut phrases = vec![(annotation.label.to_owned(), "popup-key")];
    if let Some(maker) = annotation.maker {
        let phase = (!maker.phase.is_empty()).then(|| format!("phase {},", maker.phase));
        let place = format!("{}:{}", file_name(&maker.file), maker.line);
        let parts = [Some(format!("by rule {},", maker.name)), phase, Some(place)];
        phrases.extend(
            parts
                .into_iter()
                .flatten()
                .map(|text| (text, "popup-quiet")),
        );
    }
    phrases.extend(annotation.features.iter().map(|(key, value)| {
        let value = clipped(&feature_text(value), VALUE_WIDTH);
        (format!(" {key}={value}"), "popup")
    }));
    phrases
}

fn flowed(phrases: Vec<Phrase>, room: usize) -> Vec<Vec<Phrase>> {
    let mut rows: Vec<Vec<Phrase>> = Vec::new();
    for (text, role) in phrases {
        let phrase = (clipped(&text, room), role);
        match rows.last_mut() {
            Some(row) if row_width(row) + phrase.0.width() <= room => row.push(phrase),
            _ => rows.push(vec![phrase]),
        }
    }
    rows
}

/// With the space after each phrase.
fn row_width(row: &[Phrase]) -> usize {
    row.iter().map(|each| each.0.width() + 1).sum()
}

fn file_name(path: &str) -> &str {
    let name = Path::new(path).file_name().and_then(|name| name.to_str());
    name.unwrap_or(path)
}
