//! Label and Unlabel: what they act on, and the prompt for a name.

use super::{details, record};
use crate::browser::actions::Scope;
use crate::browser::keymap;
use crate::browser::state::completion::Candidate;
use crate::browser::state::editor::Editor;
use crate::browser::state::prompt::{self, Question};
use crate::browser::state::waiting::when_ready;
use crate::browser::state::{App, search, selection, snapping};
use crate::labels::{Change, Label};
use crate::plural::counted;
use crate::region::Region;

pub const fn name_question(label: &'static str, accepted: fn(&mut App, &str)) -> Question {
    Question {
        label,
        guide: "a name, or nothing for the first listed",
        scopes: &[Scope::Prompt],
        is_pattern: false,
        lists_choices: true,
        candidates,
        changed: |_, _| Ok(()),
        accepted,
    }
}

static LABEL: Question = name_question("label", |app, typed| with_name(app, typed, add));
static LABEL_ALL: Question = name_question("label all", |app, typed| with_name(app, typed, add));
static UNLABEL: Question = name_question("unlabel", |app, typed| with_name(app, typed, remove));

/// What a prompt is about.
#[derive(Default)]
pub struct Subject {
    pub regions: Vec<Region>,
    /// The name that Enter alone stands for.
    pub name: Option<String>,
}

/// The labels in use, then, once something is typed, the other names that a label could amend.
fn candidates(app: &App, editor: &Editor) -> Vec<Candidate> {
    let (labelling, typed) = (&app.labelling, editor.head().trim_start().to_lowercase());
    let likeliest = labelling.subject.name.as_deref();
    let mut entries = labelling.legend.by_recency();
    entries.sort_by_key(|entry| Some(entry.name.as_str()) != likeliest);
    let labels = entries
        .into_iter()
        .map(|entry| (entry.name.as_str(), counted(entry.count, "label")));
    let defined = app.options.definitions.iter();
    let offered = app.names.offers.iter().filter(|offer| !offer.raw);
    let others = defined
        .chain(offered.map(|offer| (offer.name.as_str(), offer.help.as_str())))
        .filter(|_| !typed.is_empty())
        .map(|(name, help)| (name, help.to_owned()));
    let mut found: Vec<Candidate> = Vec::new();
    for (name, help) in labels.chain(others) {
        if name.to_lowercase().starts_with(&typed) && found.iter().all(|each| each.text != name) {
            let text = name.to_owned();
            found.push(Candidate {
                start: 0,
                text,
                help,
            });
        }
    }
    found
}

pub fn ask(app: &mut App, question: &'static Question, regions: Vec<Region>, name: Option<String>) {
    let recent = app.labelling.legend.by_recency();
    let name = name.or_else(|| Some(recent.first()?.name.clone()));
    app.labelling.subject = Subject { regions, name };
    selection::stop_extending(app);
    prompt::ask(app, question, "", |_| {});
}

/// Runs `act` with the name that was typed, and the regions that it was asked for.
pub fn with_name(app: &mut App, typed: &str, act: fn(&mut App, String, Vec<Region>)) {
    let Subject { regions, name } = std::mem::take(&mut app.labelling.subject);
    let typed = typed.trim();
    let quoted = typed.strip_prefix('`').and_then(|it| it.strip_suffix('`'));
    match (quoted.unwrap_or(typed), name) {
        _ if regions.is_empty() => app.complain(super::TEXT_CHANGED),
        ("", None) => app.complain("a label needs a name"),
        ("", Some(name)) => act(app, name, regions),
        (typed, _) => act(app, typed.to_owned(), regions),
    }
}

/// The selection, or else the current match, or else the match at the caret.
fn chosen(app: &mut App) -> Option<Region> {
    let caret = app.view.source_at_caret();
    let shown = app.selection.region.or(super::review::current(app));
    shown.or(app.search.current_match()).or_else(|| {
        let matches = &app.search.found.as_ref()?.matches;
        let at_caret = matches.iter().rfind(|each| each.crosses(caret)).copied();
        // At the top, the user has typed a pattern and not yet pointed at anything.
        let found = at_caret.or(matches.first().copied().filter(|_| caret.start == 0))?;
        search::go_to(app, found);
        Some(found)
    })
}

/// What Label acts on. With nothing chosen, it selects the word at the caret.
fn target(app: &mut App) -> Option<Region> {
    let target = chosen(app).or_else(|| {
        let word = snapping::words_of(app, app.view.source_at_caret())?;
        selection::set(app, Some(word));
        Some(word)
    });
    let target = target.filter(|region| !region.is_empty());
    if target.is_none() {
        app.tell("select some text, or go to a match, first");
    }
    target
}

pub fn label(app: &mut App) {
    when_ready(app, |app| {
        if let Some(region) = target(app) {
            ask(app, &LABEL, vec![region], None);
        }
    });
}

/// Labels with the name that has this number key.
pub fn repeat(app: &mut App, key: usize) {
    let Some(name) = name_for(app, key) else {
        return;
    };
    when_ready(app, |app| {
        if let Some(region) = target(app) {
            add(app, name, vec![region]);
        }
    });
}

pub fn name_for(app: &mut App, key: usize) -> Option<String> {
    let name = app.labelling.legend.name_for(key).map(str::to_owned);
    if name.is_none() {
        app.tell(format!(
            "no label has the key {} yet; {} makes one",
            keymap::key(&format!("label-{key}")),
            keymap::key("label")
        ));
    }
    name
}

/// The matches that hold any text, in the order of the page. If there are none, says so.
pub fn all_matches(app: &mut App) -> Option<Vec<Region>> {
    let Some(found) = &app.search.found else {
        app.tell(format!(
            "press {} and type a pattern first",
            keymap::key("pattern")
        ));
        return None;
    };
    let mut regions = found.steps().to_vec();
    regions.retain(|region| !region.is_empty());
    if regions.is_empty() {
        app.tell("no match has any text to label");
    }
    (!regions.is_empty()).then_some(regions)
}

pub fn label_all(app: &mut App) {
    when_ready(app, |app| {
        if let Some(regions) = all_matches(app) {
            ask(app, &LABEL_ALL, regions, None);
        }
    });
}

pub fn unlabel(app: &mut App) {
    when_ready(app, |app| {
        let at_caret = details::at_caret(app).first().map(|label| label.region);
        let Some(region) = chosen(app).or(at_caret).or_else(|| target(app)) else {
            return;
        };
        let labels = app.labelling.labels.iter();
        let likeliest = labels
            .filter(|label| label.region.crosses(region))
            .min_by_key(|label| (label.region != region, label.region.len()));
        let name = likeliest.map(|label| label.name.clone());
        ask(app, &UNLABEL, vec![region], name);
    });
}

pub fn unlabel_all(app: &mut App) {
    when_ready(app, |app| {
        if let Some(regions) = all_matches(app) {
            ask(app, &UNLABEL, regions, None);
        }
    });
}

/// The change that gives `regions` the label `name`.
pub fn addition(name: &str, regions: &[Region]) -> Change {
    let label = |&region| Label::new(name, region);
    Change::Add(regions.iter().map(label).collect())
}

pub fn described(app: &App, regions: &[Region]) -> String {
    match regions {
        [only] => details::quoted(app, *only),
        _ => counted(regions.len(), "match"),
    }
}

fn add(app: &mut App, name: String, mut regions: Vec<Region>) {
    let whole = described(app, &regions);
    regions.retain(|&region| !app.labelling.index.has(&name, region));
    if regions.is_empty() {
        selection::clear(app);
        return app.tell(format!("already labelled {name}: {whole}"));
    }
    let deed = format!("labelled {} {name}", described(app, &regions));
    record(app, vec![addition(&name, &regions)], deed, move |app| {
        app.labelling.legend.note_use(&name);
        selection::clear(app);
    });
}

fn remove(app: &mut App, name: String, regions: Vec<Region>) {
    let is_defined = app.options.definitions.iter().any(|(it, _)| it == name);
    let is_offered = app.names.offers.iter().any(|offer| offer.name == name);
    if !is_defined && !is_offered {
        return app.complain(format!("nothing is called {name}"));
    }
    let deed = format!("took {name} off {}", described(app, &regions));
    let change = Change::Unlabel { name, regions };
    record(app, vec![change], deed, selection::clear);
}
