//! The rows of the help screen, from the table of actions.

use ratatui::layout::{Constraint, Margin, Rect};

use crate::browser::actions::{GROUPS, Scope};
use crate::browser::keymap;

const WIDTH: u16 = 84;
const KEYS_WIDTH: usize = 26;
/// On fewer columns, the keys and their meaning each get a row.
const SIDE_BY_SIDE_WIDTH: u16 = 72;

const EXAMPLES: &[(&str, &str)] = &[
    (
        r#"Method contains "exit""#,
        "Regions of a name that hold some text",
    ),
    ("Number in Line", "Regions inside others"),
    (r#"Word just after "Dear""#, "Regions next to others"),
    (
        r"Code = /[A-Z]{3}\d+/",
        "A name of your own, here for a regex",
    ),
];

pub enum Line {
    Heading(&'static str),
    /// Keys, padded to their column, and what they do. Either may be empty.
    Entry(String, &'static str),
}

pub fn lines(body: Rect) -> Vec<Line> {
    let entry = |keys: &str, help| {
        if inside(body).width >= SIDE_BY_SIDE_WIDTH {
            vec![Line::Entry(format!(" {keys:KEYS_WIDTH$} "), help)]
        } else {
            vec![
                Line::Entry(format!(" {keys}"), ""),
                Line::Entry("   ".into(), help),
            ]
        }
    };
    let mut lines = vec![Line::Heading("Patterns to try")];
    lines.extend(
        EXAMPLES
            .iter()
            .flat_map(|(pattern, help)| entry(pattern, help)),
    );
    for group in GROUPS
        .iter()
        .filter(|group| !matches!(group.scope, Scope::Help | Scope::Quitting))
    {
        lines.extend([Line::Heading(""), Line::Heading(group.title)]);
        lines.extend(
            group
                .actions
                .iter()
                .flat_map(|action| match keymap::keys(action) {
                    "" => entry(&format!(":{}", action.name), action.help),
                    keys => entry(keys, action.help),
                }),
        );
    }
    lines
}

/// The help's place on the screen, with its border.
pub fn frame(body: Rect) -> Rect {
    body.centered_horizontally(Constraint::Max(WIDTH))
}

pub fn inside(body: Rect) -> Rect {
    frame(body).inner(Margin::new(2, 1))
}

/// How far the help can scroll.
pub fn last_top(body: Rect) -> usize {
    lines(body).len().saturating_sub(inside(body).height.into())
}
