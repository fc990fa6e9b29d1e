//! Taking text out of the browser: to the clipboard, or to a file.

use std::path::Path;

use super::project::gather::{Gathering, Reader};
use super::prompt::Question;
use super::{App, Request, saving};
use crate::browser::keymap::key;
use crate::cancel::Cancel;
use crate::parsers::Structure;
use crate::pattern::{self, Context, Names};
use crate::plural::counted;
use crate::region::Region;
use crate::tools::{filter, sort};

/// Terminals drop a longer sequence, or stall on it.
const CLIPBOARD_BYTES: usize = 1 << 20;

static SAVE_VIEW: Question = Question::path("save the view to", save_view_as);

/// The matches as Filter or Sort shows them, even if the search has yet to end.
pub fn pieces(app: &App) -> Result<Vec<Region>, String> {
    let Some(pattern) = &app.search.pattern else {
        return Ok(Vec::new());
    };
    let mut context = Context::new(&*app.structure);
    context.selection = app.selection.region;
    let find = || {
        let answer = match app.search.found.as_ref().filter(|_| !app.search.running) {
            Some(found) => found.answer.clone(),
            None => pattern.find(&context)?.into(),
        };
        Ok(match &app.search.spotlight {
            None if app.arrangement.sorted => {
                sort::sorted(&context, &answer, &app.arrangement.order())?
            }
            shown => filter::pieces(shown.as_ref().unwrap_or(answer.regions())),
        })
    };
    find().map_err(|error| match error {
        pattern::Error::Invalid(failure) => failure.summary(),
        pattern::Error::Cancelled => "cancelled".to_owned(),
    })
}

/// What the regions read as on the screen. One that displays nothing gives its source.
pub fn texts(app: &App, regions: &[Region]) -> Vec<String> {
    as_displayed(&app.structure, regions)
}

fn as_displayed(structure: &Structure, regions: &[Region]) -> Vec<String> {
    let displayed = structure.displayed(&Cancel::default()).ok().flatten();
    let text = |&region: &Region| {
        let shown = displayed.as_ref().map(|page| page.text_of(region));
        let shown = shown.filter(|shown| !shown.is_empty());
        shown
            .unwrap_or(structure.document().slice(region))
            .to_owned()
    };
    regions.iter().map(text).collect()
}

/// Each region's source, and a line break.
fn as_lines(structure: &Structure, regions: &[Region]) -> Vec<String> {
    let document = structure.document();
    let line = |&region: &Region| [document.slice(region), document.line_break()].concat();
    regions.iter().map(line).collect()
}

/// What all the matches read as, in every file of a project, however long that takes.
pub fn all_texts(app: &App) -> Result<Vec<String>, String> {
    match Gathering::of(app) {
        Some(all) => {
            (all.run(as_displayed, &Cancel::default())).map_err(|_| "cancelled".to_owned())
        }
        None => Ok(texts(app, &pieces(app)?)),
    }
}

/// Calls `sequel` with all the matches: at once, or when a project's have been gathered.
fn with_matches(
    app: &mut App,
    read: Reader,
    sequel: impl FnOnce(&mut App, Vec<String>) + Send + 'static,
) {
    if let Some(all) = Gathering::of(app) {
        return all.start(app, read, sequel);
    }
    match pieces(app).map(|pieces| read(&app.structure, &pieces)) {
        Ok(texts) => sequel(app, texts),
        Err(problem) => app.complain(problem),
    }
}

pub fn copy(app: &mut App) {
    let (region, what) = match (app.selection.region, app.search.current_match()) {
        (Some(region), _) => (region, "the selection"),
        (None, Some(region)) => (region, "the match"),
        (None, None) if app.search.pattern.is_some() => return copy_matches(app),
        (None, None) => return app.tell(format!("press {} and select first", key("select"))),
    };
    let text = texts(app, &[region]).concat();
    send(app, text, what);
}

pub fn copy_matches(app: &mut App) {
    with_matches(app, as_displayed, |app, texts| match texts.len() {
        0 => app.tell("no matches to copy"),
        count => send(app, texts.join("\n"), &counted(count, "match")),
    });
}

pub fn send(app: &mut App, text: String, what: &str) {
    if text.len() > CLIPBOARD_BYTES {
        return app.complain(format!(
            "over 1 MiB to copy; {} saves the matches",
            key("save-view")
        ));
    }
    app.tell(format!("copied {what}"));
    app.request = Some(Request::Copy(text));
}

pub fn save_view(app: &mut App) {
    if app.search.pattern.is_none() {
        return app.tell(format!("press {} and type a pattern first", key("pattern")));
    }
    if app.project.is_some() {
        return saving::ask(app, &SAVE_VIEW, "matches.txt");
    }
    let extension = app.saving.path.as_deref().and_then(Path::extension);
    let extension = extension.map_or("txt".into(), |extension| extension.to_string_lossy());
    let name = saving::suggested_name(app, "input", &format!("matches.{extension}"));
    saving::ask(app, &SAVE_VIEW, &name);
}

fn save_view_as(app: &mut App, typed: &str) {
    let typed = typed.to_owned();
    with_matches(app, as_lines, move |app, lines| {
        let write = |path: &Path| saving::write_bytes(path, lines.concat().as_bytes());
        if let Some(name) = saving::write_to(app, &SAVE_VIEW, &typed, write) {
            app.tell(format!("saved {} to {name}", counted(lines.len(), "match")));
        }
    });
}
