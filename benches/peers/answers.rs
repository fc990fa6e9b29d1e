//! Reduces a line of each program's output to a key that is the same on both sides.

use serde_json::Value;

/// None for a line that can't be read.
pub type Key = fn(&str) -> Option<Answer>;

#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Answer {
    /// A match's file, then the line and column of each end, from 1.
    Place(String, [u64; 4]),
    /// All that some peers can say.
    Count(usize),
}

impl Answer {
    pub fn matches(&self) -> usize {
        match self {
            Self::Place(..) => 1,
            Self::Count(count) => *count,
        }
    }
}

pub fn lazuli_place(line: &str) -> Option<Answer> {
    place(
        line,
        "/path",
        ["/line", "/column", "/end_line", "/end_column"],
        1,
    )
}

pub fn ast_grep_place(line: &str) -> Option<Answer> {
    let numbers = [
        "/range/start/line",
        "/range/start/column",
        "/range/end/line",
        "/range/end/column",
    ];
    place(line, "/file", numbers, 0)
}

/// A JSON match's file and extent. `origin` is the number that the program counts from.
fn place(line: &str, path: &str, numbers: [&str; 4], origin: u64) -> Option<Answer> {
    let object: Value = serde_json::from_str(line).ok()?;
    let [a, b, c, d] = numbers.map(|number| Some(object.pointer(number)?.as_u64()? + 1 - origin));
    let path = object.pointer(path)?.as_str()?;
    Some(Answer::Place(path.to_owned(), [a?, b?, c?, d?]))
}

pub fn count(line: &str) -> Option<Answer> {
    line.parse().ok().map(Answer::Count)
}
