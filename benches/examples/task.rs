//! A task is a file and the regions that somebody wants from it. A trial is one ready to be run.

use std::path::{self, Path, PathBuf};
use std::process::Command;
use std::{env, fs, io};

use regex::Regex;
use serde::Deserialize;
use tempfile::TempDir;

use crate::files::Place;

pub struct Task {
    pub name: &'static str,
    file: Place,
    /// A regex whose group captures each wanted region, so that the truth owes nothing to Lazuli.
    truth: &'static str,
}

pub const fn task(name: &'static str, file: Place, truth: &'static str) -> Task {
    Task { name, file, truth }
}

/// Offsets in characters, as the commands take and print them.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Deserialize)]
pub struct Span {
    pub start: usize,
    pub end: usize,
}

impl Span {
    pub fn overlaps(self, other: Self) -> bool {
        self.start < other.end && other.start < self.end
    }

    pub fn argument(self) -> String {
        format!("{}..{}", self.start, self.end)
    }
}

pub struct Trial {
    pub name: &'static str,
    pub file: &'static str,
    pub characters: Vec<char>,
    /// Sorted, disjoint and not empty.
    pub truth: Vec<Span>,
    folder: TempDir,
}

impl Trial {
    pub fn new(task: &Task, corpus: Option<&Path>) -> io::Result<Self> {
        let text = task.file.read(corpus)?;
        let mut trial = Self {
            name: task.name,
            file: task.file.name(),
            characters: text.chars().collect(),
            truth: Vec::new(),
            folder: tempfile::tempdir()?,
        };
        fs::write(trial.folder.path().join(trial.file), &text)?;
        let regex = Regex::new(&format!("(?m){}", task.truth)).expect("a truth is a valid regex");
        let starts: Vec<usize> = text.char_indices().map(|(at, _)| at).collect();
        let offset = |byte| starts.partition_point(|&start| start < byte);
        let groups = regex.captures_iter(&text).filter_map(|found| found.get(1));
        trial.truth = groups
            .map(|group| {
                trial.visible(Span {
                    start: offset(group.start()),
                    end: offset(group.end()),
                })
            })
            .collect();
        if trial.truth.is_empty() {
            return Err(io::Error::other("nothing in the file is wanted"));
        }
        Ok(trial)
    }

    pub fn is_page(&self) -> bool {
        self.file.ends_with(".html")
    }

    /// On a page, an element and the text in it light up alike, so tags at the ends don't count.
    pub fn visible(&self, span: Span) -> Span {
        if !self.is_page() {
            return span;
        }
        let Span { mut start, mut end } = span;
        loop {
            let text = &self.characters[start..end];
            let (head, tail) = match text {
                [first, ..] if first.is_whitespace() => (Some(1), Some(0)),
                [.., last] if last.is_whitespace() => (Some(0), Some(1)),
                ['<', ..] => (through('>', text.iter()), Some(0)),
                [.., '>'] => (Some(0), through('<', text.iter().rev())),
                _ => (None, None),
            };
            let (Some(head), Some(tail)) = (head, tail) else {
                return Span { start, end };
            };
            (start, end) = (start + head, end - tail);
        }
    }

    /// A region's text, cut short for a report.
    pub fn quote(&self, span: Span) -> String {
        let text = self.characters[span.start..span.end].iter().take(40);
        format!("{:?}", String::from_iter(text))
    }

    /// What the program prints, run beside the file and away from the user's configuration.
    pub fn lazuli(&self, arguments: &[&str]) -> io::Result<String> {
        let mut command = Command::new(binary()?);
        command.args(arguments).current_dir(self.folder.path());
        for name in ["LAZULI_CONFIG_DIR", "XDG_CONFIG_HOME", "XDG_DATA_HOME"] {
            command.env(name, self.folder.path().join("configuration"));
        }
        let output = command.output()?;
        if !matches!(output.status.code(), Some(0 | 1)) {
            let message = String::from_utf8_lossy(&output.stderr);
            return Err(io::Error::other(message.trim().replace('\n', " ")));
        }
        String::from_utf8(output.stdout).map_err(io::Error::other)
    }

    /// The regions of the match objects that a command prints.
    pub fn spans(&self, arguments: &[&str]) -> io::Result<Vec<Span>> {
        let output = self.lazuli(arguments)?;
        let objects = output.lines().map(serde_json::from_str);
        Ok(objects.collect::<Result<_, _>>()?)
    }
}

/// How many characters there are up to and including `mark`.
fn through<'a>(mark: char, mut text: impl Iterator<Item = &'a char>) -> Option<usize> {
    text.position(|&each| each == mark).map(|at| at + 1)
}

fn binary() -> io::Result<PathBuf> {
    path::absolute(env::var_os("LAZULI_BINARY").unwrap_or(env!("CARGO_BIN_EXE_lazuli").into()))
}
