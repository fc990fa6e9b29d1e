//! Races `lazuli find` against a peer's command.

use std::path::Path;
use std::time::Duration;

use crate::answers::{Answer, Key};
use crate::command_cases;
use crate::inputs::Input;
use crate::setting::{Program, Setting, in_turns};
use crate::table::{Measured, Problem, RACE, Row, Section, race};

pub const SECTION: Section = Section {
    name: "commands",
    columns: RACE,
    fill: |setting, table| {
        for case in command_cases::all() {
            let work = format!("`{}`, {}", case.pattern, case.input.name());
            table.add(&work, || case.compare(setting));
        }
    },
};

pub struct Case {
    pub pattern: &'static str,
    /// Each side's last argument.
    pub input: Input,
    pub ours: Side,
    pub peer: Side,
    /// How many times as fast as the peer.
    pub target: Option<f64>,
}

impl Case {
    pub fn at_least(mut self, times_as_fast: f64) -> Self {
        self.target = Some(times_as_fast);
        self
    }

    fn compare(&self, setting: &Setting) -> Measured<Row> {
        let input = self.input.path(setting)?;
        // These runs also warm the file cache for both sides.
        let theirs = self.peer.answer(setting, &input)?;
        let ours = self.ours.answer(setting, &input)?;
        if ours != theirs {
            let same = ours.iter().zip(&theirs).take_while(|(a, b)| a == b).count();
            let (ours, theirs) = (ours.get(same), theirs.get(same));
            return Err(Problem::Failed(format!(
                "the answers differ, first at {ours:?} against {theirs:?}"
            )));
        }
        let times = in_turns(|side| Ok([&self.ours, &self.peer][side].run(setting, &input)?.1))?;
        let matches = ours.iter().map(Answer::matches).sum();
        Ok(race(matches, self.peer.program.name(), times, self.target))
    }
}

pub struct Side {
    pub program: Program,
    arguments: Vec<String>,
    key: Key,
}

impl Side {
    pub fn new(program: Program, arguments: &[&str], key: Key) -> Self {
        Self {
            program,
            arguments: arguments.iter().map(|&each| each.to_owned()).collect(),
            key,
        }
    }

    pub fn run(&self, setting: &Setting, input: &Path) -> Measured<(String, Duration)> {
        setting.run(setting.command(self.program, &self.arguments)?.arg(input))
    }

    /// Sorted, since a peer may print in any order.
    fn answer(&self, setting: &Setting, input: &Path) -> Measured<Vec<Answer>> {
        let unreadable = |line| Problem::Failed(format!("can't read this output: {line}"));
        let (output, _) = self.run(setting, input)?;
        let mut answers = (output.lines())
            .map(|line| (self.key)(line).ok_or_else(|| unreadable(line)))
            .collect::<Measured<Vec<_>>>()?;
        answers.sort_unstable();
        Ok(answers)
    }
}
