//! The rows of the help screen, from the table of actions.

use ratatui::layout::{Constraint, Rect};

use crate::browser::actions::{GROUPS, Scope};

const WIDTH: u16 = 84;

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
    Blank,
    Heading(&'static str),
    Entry(String, &'static str),
}

pub fn lines() -> Vec<Line> {
    let mut lines = vec![Line::Heading("Press / and try")];
    lines.extend(
        EXAMPLES
            .iter()
            .map(|(pattern, help)| Line::Entry(pattern.to_string(), help)),
    );
    for group in GROUPS.iter().filter(|group| group.scope != Scope::Help) {
        lines.extend([Line::Blank, Line::Heading(group.title)]);
        lines.extend(group.actions.iter().map(|action| match action.keys {
            "" => Line::Entry(format!(":{}", action.name), action.help),
            keys => Line::Entry(keys.to_owned(), action.help),
        }));
    }
    lines
}

/// The help's place on the screen, with its border.
pub fn frame(body: Rect) -> Rect {
    body.centered_horizontally(Constraint::Max(WIDTH))
}

/// How far the help can scroll.
pub fn last_top(body: Rect) -> usize {
    lines()
        .len()
        .saturating_sub(body.height.saturating_sub(2).into())
}
