//! Choosing a file by some letters of its path, and listing those that could not be searched.

use std::cmp::Reverse;

use nucleo_matcher::pattern::{CaseMatching, Normalization, Pattern};
use nucleo_matcher::{Config, Matcher, Utf32Str};

use super::travel::{self, Landing};
use super::{App, Project, list};
use crate::browser::state::completion::Candidate;
use crate::browser::state::editor::Editor;
use crate::browser::state::prompt::{self, Question};
use crate::browser::state::visits::Way;
use crate::plural::counted;

/// More than anybody steps through.
const MOST_CANDIDATES: usize = 200;

static FILE: Question = Question {
    guide: "some letters of its path",
    lists_choices: true,
    candidates: files,
    ..Question::path("file", open)
};

static UNREADABLE: Question = Question {
    lists_choices: true,
    candidates: failures,
    ..Question::path("unreadable", |_, _| {})
};

pub fn ask(app: &mut App) {
    if super::expect(app).is_some() {
        prompt::ask(app, &FILE, "", |_| {});
    }
}

pub fn show_failures(app: &mut App) {
    match super::expect(app).map(|project| project.results.failures.len()) {
        None => {}
        Some(0) => app.tell("no file has failed to be read"),
        Some(_) => prompt::ask(app, &UNREADABLE, "", |_| {}),
    }
}

/// The files that `typed` could mean, the likeliest first.
fn matching(project: &Project, typed: &str) -> Vec<usize> {
    let pattern = Pattern::parse(typed, CaseMatching::Smart, Normalization::Smart);
    let (mut matcher, mut letters) = (Matcher::new(Config::DEFAULT.match_paths()), Vec::new());
    let ranked = project
        .files
        .iter()
        .enumerate()
        .filter_map(|(file, input)| {
            if input.name == typed {
                return Some((Reverse(u32::MAX), 0, file));
            }
            let score = pattern.score(Utf32Str::new(&input.name, &mut letters), &mut matcher)?;
            Some((
                Reverse(score),
                if typed.is_empty() {
                    0
                } else {
                    input.name.len()
                },
                file,
            ))
        });
    let mut ranked = Vec::from_iter(ranked);
    ranked.sort_unstable();
    ranked
        .iter()
        .take(MOST_CANDIDATES)
        .map(|each| each.2)
        .collect()
}

fn candidate(project: &Project, file: usize, help: String) -> Candidate {
    Candidate {
        start: 0,
        text: project.files[file].name.clone(),
        help,
    }
}

fn files(app: &App, editor: &Editor) -> Vec<Candidate> {
    let Some(project) = &app.project else {
        return Vec::new();
    };
    let describe = |file| {
        let count = project
            .results
            .of(file)
            .map(|hits| counted(hits.matches.len(), "match"));
        candidate(project, file, count.unwrap_or_default())
    };
    matching(project, &editor.text)
        .into_iter()
        .map(describe)
        .collect()
}

fn failures(app: &App, editor: &Editor) -> Vec<Candidate> {
    let Some(project) = &app.project else {
        return Vec::new();
    };
    let all = project.results.failures.iter();
    let all = all.map(|(file, problem)| candidate(project, *file, problem.clone()));
    all.filter(|each| each.text.contains(&editor.text))
        .collect()
}

fn open(app: &mut App, typed: &str) {
    let best = app
        .project
        .as_ref()
        .and_then(|project| matching(project, typed).first().copied());
    match best {
        Some(file) => {
            list::leave(app);
            travel::go(app, file, Landing::Top, Way::Onward);
        }
        None => app.complain(format!("no file is like `{typed}`")),
    }
}
