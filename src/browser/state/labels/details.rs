//! The labels at the caret: what is said of them, and editing their features and notes.

use serde_json::Value;

use super::marking::Subject;
use super::record;
use crate::browser::state::App;
use crate::browser::state::prompt::{self, Question};
use crate::cancel::Cancel;
use crate::diagnostic::{Diagnostic, Source};
use crate::labels::{Change, Label};
use crate::pattern::{Features, Names};
use crate::region::Region;

const QUOTED_CHARACTERS: usize = 24;

static NOTE: Question = Question {
    guide: "any text; nothing removes the note",
    ..Question::path("note", set_note)
};
static FEATURES: Question = Question {
    guide: "KEY=VALUE, as in kind=city, rank=2",
    changed: |_, typed| parse_features(typed).map(drop),
    ..Question::path("features", set_features)
};

/// The labels on the character at the caret, the innermost first.
pub fn at_caret(app: &App) -> Vec<&Label> {
    let caret = app.view.source_at_caret();
    if app.labelling.index.cover(caret).is_none() {
        return Vec::new();
    }
    let labels = app.labelling.labels.iter();
    let mut found: Vec<_> = labels.filter(|it| it.region.crosses(caret)).collect();
    found.sort_by_key(|label| label.region.len());
    found
}

/// The start of a region's text as the user sees it, on one line and in quotes.
pub fn quoted(app: &App, region: Region) -> String {
    let displayed = app.structure.displayed(&Cancel::default()).ok().flatten();
    let text = match &displayed {
        Some(displayed) => displayed.text_of(region),
        None => app.document().slice(region),
    };
    let mut characters = text
        .split_whitespace()
        .flat_map(|word| " ".chars().chain(word.chars()))
        .skip(1);
    let start: String = characters.by_ref().take(QUOTED_CHARACTERS).collect();
    format!("\"{start}{}\"", characters.next().map_or("", |_| "…"))
}

/// What the status line says of the review, or of the labels at the caret.
pub fn remark(app: &App) -> Option<(String, &'static str)> {
    if app.prompt.is_some() {
        return None;
    }
    if let Some(review) = &app.labelling.review {
        return Some((review.question(), "bar"));
    }
    if let Some(failure) = &app.labelling.failure {
        return Some((failure.clone(), "bar-error"));
    }
    let labels = at_caret(app);
    let describe = |label: &&Label| {
        let mut parts = vec![label.name.clone()];
        parts.extend((labels.len() > 1).then(|| quoted(app, label.region)));
        parts.extend((!label.features.is_empty()).then(|| written(&label.features)));
        parts.extend(label.note.iter().map(|note| format!("— {note}")));
        parts.join(" ")
    };
    let parts: Vec<_> = labels.iter().map(describe).collect();
    (!parts.is_empty()).then(|| (parts.join(" · "), "bar"))
}

/// Asks about the label that is the selection or the current match, or else the innermost.
fn ask(app: &mut App, question: &'static Question, answer: fn(&Label) -> String) {
    let chosen = app.selection.region.or(app.search.current_match());
    let last = app.labelling.legend.last_used();
    let label = at_caret(app).into_iter().min_by_key(|label| {
        let is_last = Some(label.name.as_str()) == last;
        (Some(label.region) != chosen, label.region.len(), !is_last)
    });
    let Some(label) = label.cloned() else {
        return app.tell("put the cursor on a label first");
    };
    let answer = answer(&label);
    app.labelling.subject = Subject {
        regions: vec![label.region],
        name: Some(label.name),
    };
    prompt::ask(app, question, &answer, |_| {});
}

pub fn edit_note(app: &mut App) {
    ask(app, &NOTE, |label| label.note.clone().unwrap_or_default());
}

pub fn edit_features(app: &mut App) {
    ask(app, &FEATURES, |label| written(&label.features));
}

fn amend(app: &mut App, what: &str, change: impl FnOnce(&mut Label)) {
    let Subject { regions, name } = std::mem::take(&mut app.labelling.subject);
    let is_it = |it: &&Label| regions == [it.region] && name.as_ref() == Some(&it.name);
    let Some(mut label) = app.labelling.labels.iter().find(is_it).cloned() else {
        return app.complain(super::TEXT_CHANGED);
    };
    change(&mut label);
    let deed = format!("set the {what} of {}", label.name);
    let Label {
        name,
        region,
        features,
        note,
        ..
    } = label;
    let change = Change::Annotate {
        name,
        region,
        features,
        note,
    };
    record(app, vec![change], deed, |_| {});
}

fn set_note(app: &mut App, typed: &str) {
    let note = Some(typed.trim().to_owned()).filter(|note| !note.is_empty());
    amend(app, "note", |label| label.note = note);
}

fn set_features(app: &mut App, typed: &str) {
    if let Ok(features) = parse_features(typed) {
        amend(app, "features", |label| label.features = features);
    }
}

/// Features as they are typed. Whatever would not read back bare is written as JSON.
pub fn written(features: &Features) -> String {
    let text = |text: &str| {
        let is_bare = text == text.trim()
            && !text.contains([',', '=', '"', '\n', '\r'])
            && !text.is_empty()
            && leading_json(text, ',').is_none();
        if is_bare {
            text.to_owned()
        } else {
            Value::from(text).to_string()
        }
    };
    let pair = |(key, value): (&String, &Value)| {
        let value = value.as_str().map_or_else(|| value.to_string(), text);
        format!("{}={value}", text(key))
    };
    features.iter().map(pair).collect::<Vec<_>>().join(", ")
}

/// The JSON value that reaches from the start of `text` to a `stop` or the end, and the rest.
fn leading_json(text: &str, stop: char) -> Option<(Value, &str)> {
    let mut values = serde_json::Deserializer::from_str(text).into_iter();
    let value = values.next()?.ok()?;
    let rest = text[values.byte_offset()..].trim_start();
    (rest.is_empty() || rest.starts_with(stop)).then_some((value, rest))
}

fn leading_value(text: &str, stop: char) -> (Value, &str) {
    leading_json(text, stop).unwrap_or_else(|| {
        let (bare, rest) = text.split_at(text.find([stop, ',']).unwrap_or(text.len()));
        (bare.trim().into(), rest)
    })
}

fn parse_features(typed: &str) -> Result<Features, Diagnostic> {
    let (mut features, mut rest) = (Features::new(), typed.trim_start());
    while !rest.is_empty() {
        let (key, after) = leading_value(rest, '=');
        let key = key.as_str().map_or_else(|| key.to_string(), str::to_owned);
        let Some(after) = after.strip_prefix('=').filter(|_| !key.is_empty()) else {
            let span = typed.len() - rest.len()..typed.len() - after.len();
            let message = "write each feature as KEY=VALUE, with commas between";
            return Err(Diagnostic::new(&Source::typed(typed), span, message));
        };
        let (value, after) = leading_value(after, ',');
        features.insert(key, value);
        rest = after.trim_start_matches([',', ' ']);
    }
    Ok(features)
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn features_read_back_as_they_were_written() {
        let features = json!({
            "kind": "big city", "rank": 2, "zip": "02134", "year": "1999", "ok": true,
            "a=b": "x, \"y\"", "list": [1, "two"], "none": "", "7": " padded"
        });
        let features = features.as_object().unwrap();
        assert_eq!(&parse_features(&written(features)).unwrap(), features);
        assert!(written(features).starts_with("kind=big city, rank=2, zip=02134, year=\"1999\""));
    }

    #[test]
    fn a_feature_needs_a_key_and_a_value() {
        assert_eq!(parse_features("a=1, city").unwrap_err().span, 5..9);
        assert!(parse_features("=1").is_err());
    }
}
