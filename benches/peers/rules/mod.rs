//! A JAPE grammar and an RL3 program on one core: the time to load them, and their speed on prose.

mod files;

use std::time::Duration;

use crate::entities::{MOST_GROWTH, ONCE, SENTENCE, TEN_TIMES, megabytes_a_second};
use crate::inputs::Input;
use crate::setting::{Program, Setting, in_turns};
use crate::table::{Measured, Problem, Row, Section, time};

const LONGEST_LOAD: Duration = Duration::from_millis(100);

struct Language {
    name: &'static str,
    /// A name that the rules make, and the options that load them.
    arguments: &'static [&'static str],
    least_megabytes_a_second: f64,
}

const JAPE: Language = Language {
    name: "JAPE",
    arguments: &[
        "Person",
        "--rules",
        "rules/main.jape",
        "--gazetteer",
        "rules/lists.def",
    ],
    least_megabytes_a_second: 2.0,
};

const RL3: Language = Language {
    name: "RL3",
    arguments: &["person", "--rules", "rules/annotators.rl3"],
    least_megabytes_a_second: 5.0,
};

pub const SECTION: Section = Section {
    name: "rules",
    columns: &["Matches", "Lazuli"],
    fill: |setting, table| {
        for language in [JAPE, RL3] {
            let name = language.name;
            table.add(&format!("{name}, loading"), || language.load(setting));
            table.add(&format!("{name}, prose"), || language.speed(setting));
            table.add(&format!("{name}, ten times the prose"), || {
                language.growth(setting)
            });
        }
    },
};

/// The number of matches, and the time to find them.
fn count(setting: &Setting, arguments: &[&str], input: Input) -> Measured<(usize, Duration)> {
    let folder = setting.scratch().join("rules");
    if !folder.exists() {
        files::write_into(&folder)?;
    }
    let mut command = setting.command(Program::Lazuli, &["find", "-j1", "--count"])?;
    let (output, time) = setting.run(command.args(arguments).arg(input.path(setting)?))?;
    let unreadable = |_| Problem::Failed(format!("can't read this output: {output}"));
    Ok((output.trim().parse().map_err(unreadable)?, time))
}

impl Language {
    /// Rules that find nothing would be fast for the wrong reason.
    fn matches(&self, setting: &Setting, input: Input) -> Measured<String> {
        match count(setting, self.arguments, input)?.0 {
            0 => Err(Problem::Failed("the rules found nothing".into())),
            matches => Ok(matches.to_string()),
        }
    }

    /// What the rules add to a run on `input`, and the whole run.
    fn times(&self, setting: &Setting, input: Input) -> Measured<(Duration, Duration)> {
        let sides = [self.arguments, &["Word"]];
        let [with, without] = in_turns(|side| Ok(count(setting, sides[side], input)?.1))?;
        Ok((with.saturating_sub(without), with))
    }

    fn load(&self, setting: &Setting) -> Measured<Row> {
        let (load, _) = self.times(setting, SENTENCE)?;
        Ok(Row {
            cells: vec![String::new(), time(load)],
            target: Some((time(LONGEST_LOAD), load <= LONGEST_LOAD)),
        })
    }

    fn speed(&self, setting: &Setting) -> Measured<Row> {
        let matches = self.matches(setting, ONCE)?;
        let (_, whole) = self.times(setting, ONCE)?;
        let rate = megabytes_a_second(&ONCE.path(setting)?, whole.as_secs_f64())?;
        let least = self.least_megabytes_a_second;
        Ok(Row {
            cells: vec![matches, format!("{rate:.1} MB/s")],
            target: Some((format!("{least} MB/s"), rate >= least)),
        })
    }

    fn growth(&self, setting: &Setting) -> Measured<Row> {
        let matches = self.matches(setting, TEN_TIMES)?;
        let inputs = [TEN_TIMES, ONCE];
        let [large, small] = in_turns(|side| Ok(count(setting, self.arguments, inputs[side])?.1))?;
        let slower = large.div_duration_f64(small);
        Ok(Row {
            cells: vec![matches, format!("{slower:.1} times as long")],
            target: Some((format!("{MOST_GROWTH} times"), slower <= MOST_GROWTH)),
        })
    }
}
