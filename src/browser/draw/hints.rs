//! The keys that the status bar suggests, for whatever the user is doing.

use ratatui::text::Span;

use super::{span, width};
use crate::browser::actions::{self, Scope};
use crate::browser::state::{App, Tool, links, saving};
use crate::browser::theme::Theme;

/// The actions worth a hint, each with its word. When room is short, the last outlives the others.
type Hints = &'static [(&'static str, &'static str)];

const AT_FIRST: Hints = &[
    ("pattern", "pattern"),
    ("switch-pane", "names"),
    ("select", "select"),
    ("quit", "quit"),
    ("help", "help"),
];
const ON_A_PAGE: Hints = &[
    ("pattern", "pattern"),
    ("next-link", "link"),
    ("go-back", "back"),
    ("toggle-view", "view"),
    ("open", "open"),
    ("quit", "quit"),
    ("help", "help"),
];
const ON_A_LINK: Hints = &[
    ("follow-link", "follow"),
    ("next-link", "link"),
    ("go-back", "back"),
    ("help", "help"),
];
const LOADING: Hints = &[("back", "cancel")];
const WITH_MATCHES: Hints = &[
    ("next-match", "next"),
    ("filter", "filter"),
    ("sort", "sort"),
    ("label", "label"),
    ("extract", "table"),
    ("replace", "replace"),
    ("select", "select"),
    ("copy", "copy"),
    ("edit", "edit"),
    ("help", "help"),
];
const PICKING: Hints = &[
    ("mark", "mark"),
    ("pick", "pick"),
    ("quit", "pick all"),
    ("next-match", "next"),
    ("help", "help"),
];
const MARKED: Hints = &[
    ("mark", "mark"),
    ("pick", "pick the marked"),
    ("next-match", "next"),
    ("help", "help"),
];
const FILTERED: Hints = &[
    ("back", "back"),
    ("next-match", "next"),
    ("sort", "sort"),
    ("save-view", "save"),
    ("help", "help"),
];
const SORTED: Hints = &[
    ("back", "back"),
    ("sort", "key"),
    ("sort-numeric", "numeric"),
    ("sort-reverse", "reverse"),
    ("sort-unique", "unique"),
    ("rearrange", "rearrange"),
    ("save-view", "save"),
    ("help", "help"),
];
const SELECTED: Hints = &[
    ("label", "label"),
    ("example", "more like it"),
    ("grow-selection", "grow"),
    ("shrink-selection", "shrink"),
    ("back", "drop"),
    ("copy", "copy"),
    ("help", "help"),
];
const OFFERED: Hints = &[
    ("counter-example", "wrong"),
    ("example", "missed"),
    ("next-match", "next"),
    ("take-back-example", "undo"),
    ("drop-examples", "drop"),
    ("keep-offer", "keep"),
];
const OFFERED_AND_SELECTED: Hints = &[
    ("counter-example", "wrong"),
    ("grow-selection", "grow"),
    ("shrink-selection", "shrink"),
    ("drop-examples", "drop"),
    ("example", "add example"),
];
const NOTHING_OFFERED: Hints = &[("drop-examples", "drop"), ("take-back-example", "undo")];
const EDITING: Hints = &[
    ("write-edits", "save"),
    ("undo-edit", "undo"),
    ("by-example", "by example"),
    ("editing-help", "help"),
    ("end-editing", "done"),
];
const POINTING: Hints = &[
    ("next-cursor", "next record"),
    ("by-example", "all alike"),
    ("editing-help", "help"),
    ("end-editing", "done"),
];
const REVIEWING: Hints = &[
    ("accept-match", "accept"),
    ("reject-match", "reject"),
    ("skip-match", "skip"),
    ("undo", "undo"),
    ("end-review", "end"),
];
const IN_NAMES: Hints = &[
    ("show-name", "show"),
    ("switch-pane", "back"),
    ("help", "help"),
];
const IN_LIST: Hints = &[
    ("open-result", "open"),
    ("leave-list", "back"),
    ("sort", "sort"),
    ("help", "help"),
];
const IN_PROJECT: Hints = &[
    ("pattern", "pattern"),
    ("find-file", "file"),
    ("switch-pane", "list"),
    ("quit", "quit"),
    ("help", "help"),
];
const EDITED: Hints = &[
    ("write", "save"),
    ("undo", "undo"),
    ("next-match", "next"),
    ("help", "help"),
];
const NOTHING_FOUND: Hints = &[
    ("pattern", "pattern"),
    ("explain", "explain"),
    ("help", "help"),
];
const IN_TOOL: Hints = &[
    ("choose-row", "go to"),
    ("close-tool", "close"),
    ("help", "help"),
];
const IN_TABLE: Hints = &[
    ("save-result", "save"),
    ("choose-row", "go to"),
    ("extract", "fields"),
    ("close-tool", "close"),
    ("help", "help"),
];
const IN_MARKUP: Hints = &[
    ("save-result", "save"),
    ("markup", "options"),
    ("close-tool", "close"),
    ("help", "help"),
];
const IN_PREVIEW: Hints = &[
    ("close-tool", "cancel"),
    ("next-row", "next"),
    ("apply", "apply"),
];
const QUITTING: Hints = &[
    ("save-and-quit", "save"),
    ("stay", "stay"),
    ("abandon", "quit anyway"),
];
const TYPING: Hints = &[
    ("complete", "complete"),
    ("accept", "keep"),
    ("cancel", "cancel"),
];
const TYPING_KEY: Hints = &[
    ("key-numeric", "numeric"),
    ("key-reverse", "reverse"),
    ("accept", "keep"),
];
const IN_HELP: Hints = &[
    ("help-down", "down"),
    ("help-up", "up"),
    ("close-help", "close"),
];

pub fn hints(app: &App, theme: &Theme, room: usize) -> Vec<Span<'static>> {
    let hints = match app.scopes()[0] {
        Scope::Help => IN_HELP,
        Scope::SortPrompt => TYPING_KEY,
        Scope::Prompt => TYPING,
        Scope::Names => IN_NAMES,
        Scope::List => IN_LIST,
        Scope::Quitting => QUITTING,
        Scope::Preview => IN_PREVIEW,
        Scope::Review => REVIEWING,
        Scope::Examples if app.selection.region.is_some() => OFFERED_AND_SELECTED,
        Scope::Examples if app.examples.has_offers() => OFFERED,
        Scope::Examples => NOTHING_OFFERED,
        Scope::Editing if app.editing.as_ref().is_some_and(|it| it.pointing.is_on) => POINTING,
        Scope::Editing => EDITING,
        Scope::Tool if matches!(app.pane.tool, Some(Tool::Extract(..))) => IN_TABLE,
        Scope::Tool if matches!(app.pane.tool, Some(Tool::Markup(..))) => IN_MARKUP,
        Scope::Tool => IN_TOOL,
        _ if app.loading.is_some() => LOADING,
        Scope::Picking
            if app
                .picking
                .as_ref()
                .is_some_and(|picking| picking.count() > 0) =>
        {
            MARKED
        }
        Scope::Picking if app.search.pattern.is_some() => PICKING,
        _ if app.selection.region.is_some() => SELECTED,
        _ if app.arrangement.sorted => SORTED,
        _ if app.arrangement.filtered => FILTERED,
        _ if saving::is_edited(app) => EDITED,
        _ if app
            .search
            .found
            .as_ref()
            .is_some_and(|found| found.matches.is_empty()) =>
        {
            NOTHING_FOUND
        }
        _ if app.search.pattern.is_some() => WITH_MATCHES,
        _ if links::at_caret(app).is_some() => ON_A_LINK,
        _ if app.project.is_some() => IN_PROJECT,
        _ if app.structure.can_render() => ON_A_PAGE,
        _ => AT_FIRST,
    };
    let hint = |(action, word): &(&str, &str)| {
        let key = span(
            format!(" {}", actions::key_of(action)?),
            theme.style("bar-key"),
        );
        Some([key, span(format!(" {word} "), theme.style("bar-quiet"))])
    };
    let mut shown: Vec<[Span; 2]> = hints.iter().filter_map(hint).collect();
    while width(shown.as_flattened()) > room {
        shown.remove(shown.len().saturating_sub(2));
    }
    shown.into_flattened()
}
