//! The actions that open a tool, ask for what it needs, and act on what it made.

use std::path::Path;

use super::completion::{self, Candidate};
use super::editor::Editor;
use super::prompt::{self, Question};
use super::sheets::{Product, Tool};
use super::undo;
use super::{App, Focus, markup, pane, saving};
use crate::browser::actions::Scope;
use crate::browser::keymap;
use crate::diagnostic::Diagnostic;
use crate::plural::counted;
use crate::tools::extract::{Delimited, Table};

pub const fn question(
    label: &'static str,
    guide: &'static str,
    changed: fn(&mut App, &str) -> Result<(), Diagnostic>,
) -> Question {
    Question {
        label,
        guide,
        scopes: &[Scope::Prompt],
        is_pattern: true,
        lists_choices: false,
        candidates: completion::in_pattern,
        changed,
        accepted: enter_pane,
    }
}

static FIELDS: Question = question(
    "fields",
    "NAME=KEY, as in n=Number, w=last Word",
    |app, text| try_out(app, Tool::Extract(text.to_owned())),
);
static GROUPS: Question = question(
    "group by",
    "a key, or nothing for the totals",
    |app, text| try_out(app, Tool::Stats(text.to_owned())),
);
static TEMPLATE: Question = Question {
    is_pattern: false,
    candidates: in_template,
    ..question(
        "replace with",
        "{} is the match, {KEY} a part of it",
        |app, text| try_out(app, Tool::Replace(text.to_owned())),
    )
};
static SAVE_TABLE: Question = Question::path("save table to", save_table_to);

/// What each tool was last given, to be offered again.
#[derive(Default)]
pub struct Answers {
    fields: String,
    groups: String,
    pub markup: String,
}

/// Only between braces are there names to complete.
fn in_template(app: &App, editor: &Editor) -> Vec<Candidate> {
    let head = editor.head();
    if head.rfind('{') > head.rfind('}') {
        completion::in_pattern(app, editor)
    } else {
        Vec::new()
    }
}

pub fn try_out(app: &mut App, tool: Tool) -> Result<(), Diagnostic> {
    tool.check(&app.options, &*app.structure)?;
    pane::show(app, Some(tool));
    Ok(())
}

fn enter_pane(app: &mut App, answer: &str) {
    match app.pane.tool {
        Some(Tool::Extract(_)) => app.answers.fields = answer.to_owned(),
        Some(Tool::Stats(_)) => app.answers.groups = answer.to_owned(),
        Some(Tool::Markup(_)) => app.answers.markup = answer.to_owned(),
        _ => {}
    }
    app.focus = Focus::Tool;
}

fn has_pattern(app: &mut App) -> bool {
    if app.search.pattern.is_none() {
        app.tell(format!(
            "press {} and type a pattern first",
            keymap::key("pattern")
        ));
    }
    app.search.pattern.is_some()
}

fn ask(app: &mut App, question: &'static Question, answer: String) {
    if has_pattern(app) {
        ask_with_preview(app, question, &answer);
    }
}

/// The pane follows what is typed, and Esc puts back what it showed.
pub fn ask_with_preview(app: &mut App, question: &'static Question, answer: &str) {
    let before = app.pane.tool.clone();
    prompt::ask(app, question, answer, |app| pane::show(app, before));
}

fn open(app: &mut App, tool: Tool) {
    if matches!(tool, Tool::Warnings) || has_pattern(app) {
        pane::show(app, Some(tool));
        app.focus = Focus::Tool;
    }
}

pub fn extract(app: &mut App) {
    ask(app, &FIELDS, app.answers.fields.clone());
}

pub fn stats(app: &mut App) {
    ask(app, &GROUPS, app.answers.groups.clone());
}

pub fn replace(app: &mut App) {
    let template = match &app.pane.tool {
        Some(Tool::Replace(template)) => template.clone(),
        _ => String::new(),
    };
    ask(app, &TEMPLATE, template);
}

pub fn omit(app: &mut App) {
    open(app, Tool::Omit);
}

pub fn rearrange(app: &mut App) {
    if app.arrangement.sorted {
        open(app, Tool::Rearrange);
    } else {
        app.tell(format!(
            "press {} and choose an order first",
            keymap::key("sort")
        ));
    }
}

pub fn explain(app: &mut App) {
    open(app, Tool::Explain);
}

pub fn warnings(app: &mut App) {
    open(app, Tool::Warnings);
}

/// Makes the change that the pane previews.
pub fn apply(app: &mut App) {
    let (change, verb) = match &app.pane.product {
        Some(Product::Change(change, verb)) if !change.edits.is_empty() => (change, verb),
        Some(_) => return app.tell("nothing would change"),
        None => return app.tell("the preview is still on its way"),
    };
    let revision = match app.document().edited(&change.edits) {
        Ok(revision) => revision,
        Err(error) => return app.complain(error.to_string()),
    };
    let deed = format!("{verb} {}", counted(change.taken, "match"));
    let mut place = app.view.place();
    place.offset = revision.moves.early(place.offset);
    pane::close(app);
    // The sorted view would hide what was done, as would a filter of matches that are gone.
    (app.arrangement.sorted, app.arrangement.filtered) = (false, false);
    undo::commit(app, revision, place, deed);
}

pub fn save_result(app: &mut App) {
    if matches!(app.pane.tool, Some(Tool::Markup(_))) {
        return markup::save(app);
    }
    if !matches!(app.pane.tool, Some(Tool::Extract(_))) {
        return app.tell(format!(
            "press {} and make a table first",
            keymap::key("extract")
        ));
    }
    let path = saving::suggested_name(app, "table", "csv");
    saving::ask(app, &SAVE_TABLE, &path);
}

fn save_table_to(app: &mut App, typed: &str) {
    let table = match &app.pane.product {
        Some(Product::Table(table)) => Ok(table.clone()),
        Some(_) => Err("there is no table"),
        None => Err("the table is still on its way"),
    };
    let write = |path: &Path| {
        let table = table?;
        let name = saving::write_bytes(path, in_format_of(path, &table)?.as_bytes())?;
        Ok(format!(
            "saved {} to {name}",
            counted(table.rows.len(), "row")
        ))
    };
    if let Some(report) = saving::write_to(app, &SAVE_TABLE, typed, write) {
        app.tell(report);
    }
}

fn in_format_of(path: &Path, table: &Table) -> Result<String, &'static str> {
    let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
    let tabs = match extension.to_str() {
        Some("csv") => false,
        Some("tsv") => true,
        Some("json" | "jsonl") => {
            let line = |object| format!("{}\n", serde_json::Value::Object(object));
            return Ok(table.objects().map(line).collect());
        }
        _ => return Err("end it in .csv, .tsv or .json"),
    };
    let format = Delimited { tabs, raw: false };
    let mut text = format.header(&table.header);
    text.extend(table.rows.iter().map(|row| format.row(row)));
    Ok(text)
}
