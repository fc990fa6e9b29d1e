//! The line of the pattern, or of whatever else is being typed.

use std::ops::Range;

use ratatui::buffer::Buffer;
use ratatui::layout::Position;
use ratatui::style::Style;

use super::{offers, past, put, span};
use crate::browser::keymap::key;
use crate::browser::layout::{Glyph, glyphs};
use crate::browser::state::{App, saving};
use crate::browser::theme::Theme;
use crate::diagnostic::Diagnostic;
use crate::parsers::Colour;
use crate::pattern::{self, TokenClass};

/// Draws the line, and says where its cursor is while the user types.
pub fn draw(buffer: &mut Buffer, app: &App, theme: &Theme) -> Option<Position> {
    if let Some(what) = saving::unsaved(app).filter(|_| app.saving.is_asking) {
        let [yes, no, save] = ["abandon", "stay", "save-and-quit"].map(key);
        let question = format!(" Unsaved {what}. Quit? ({yes}, {no}, {save} saves)");
        put(
            buffer,
            app.areas.prompt,
            vec![span(question, theme.style("accent"))],
        );
        return None;
    }
    let prompt = app.prompt.as_ref();
    let label = prompt.map_or("/", |prompt| prompt.question.label);
    let label_style = theme.style(if prompt.is_some() { "accent" } else { "quiet" });
    put(
        buffer,
        app.areas.prompt,
        vec![span(format!(" {label} "), label_style)],
    );
    let area = past(app.areas.prompt, label.len() + 2);
    if area.is_empty() {
        return None;
    }

    let text = prompt.map_or(app.search.text(), |prompt| &prompt.editor.text);
    let placed: Vec<Glyph> = glyphs(text, (0..text.len()).into(), 0).collect();
    let cursor = prompt.map_or(0, |prompt| prompt.editor.cursor);
    let before = placed
        .iter()
        .take_while(|glyph| (glyph.region.start as usize) < cursor);
    let cursor = before.last().map_or(0, |glyph| glyph.column + glyph.width);
    let width = usize::from(area.width);
    let left = (cursor + 1 + width / 8).saturating_sub(width);
    let from = |column: usize| past(area, column - left);

    let is_pattern = prompt.is_none_or(|prompt| prompt.question.is_pattern);
    let tokens = if is_pattern {
        pattern::classify(text).collect()
    } else {
        Vec::new()
    };
    let is_unfinished = prompt.is_some_and(|prompt| !prompt.suggestion.is_empty());
    let mistake = prompt
        .and_then(|prompt| prompt.mistake.as_ref())
        .filter(|_| !is_unfinished);
    let fault = mistake
        .and_then(|mistake| place_in(text, mistake))
        .unwrap_or_default();
    for glyph in placed
        .iter()
        .filter(|glyph| (left..left + width).contains(&glyph.column))
    {
        let at = glyph.region.start as usize;
        let style = match tokens.iter().find(|(token, _)| token.contains(&at)) {
            _ if fault.contains(&at) => theme.style("mistake"),
            Some((_, class)) => theme.syntax(colour(*class)),
            None => Style::new(),
        };
        let symbol = if &text[glyph.region.range()] == "\n" {
            "↵"
        } else {
            &glyph.symbol
        };
        put(buffer, from(glyph.column), vec![span(symbol, style)]);
    }

    if prompt.is_none() && text.is_empty() {
        offers::invitation(buffer, area, app, theme);
    }
    let faint = prompt.map_or("", |prompt| &prompt.suggestion);
    put(
        buffer,
        from(cursor),
        vec![span(faint, theme.style("quiet"))],
    );
    prompt.map(|_| from(cursor).as_position())
}

/// Where a mistake lies, if that is in the typed text and not in a definition that it uses.
fn place_in(text: &str, mistake: &Diagnostic) -> Option<Range<usize>> {
    (mistake.source.text == text).then(|| mistake.span.clone())
}

fn colour(class: TokenClass) -> Colour {
    match class {
        TokenClass::Keyword => Colour::Keyword,
        TokenClass::Name => Colour::Type,
        TokenClass::Literal => Colour::String,
        TokenClass::Regex => Colour::Annotation,
        TokenClass::Number => Colour::Number,
        TokenClass::Punctuation => Colour::Punctuation,
        TokenClass::Comment => Colour::Comment,
    }
}
