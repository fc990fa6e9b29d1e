//! The Markdown tables: printed a row at a time, judged against targets, and put in the manual.

use std::time::Duration;
use std::{fs, io};

use crate::setting::Setting;

const MANUAL: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/performance.md");

pub struct Section {
    /// Selects the table on the command line, and marks its place in the manual.
    pub name: &'static str,
    /// The headings after "Work" and before "Target".
    pub columns: &'static [&'static str],
    pub fill: fn(&Setting, &mut Table),
}

/// Why a row has no figures.
pub enum Problem {
    /// What to install. The row is skipped.
    Missing(String),
    Failed(String),
}

impl From<io::Error> for Problem {
    fn from(error: io::Error) -> Self {
        Self::Failed(error.to_string())
    }
}

impl From<lazuli::Error> for Problem {
    fn from(error: lazuli::Error) -> Self {
        Self::Failed(error.to_string())
    }
}

pub type Measured<T> = Result<T, Problem>;

pub struct Row {
    pub cells: Vec<String>,
    /// The target in words, and whether it was met.
    pub target: Option<(String, bool)>,
}

pub struct Table<'a> {
    section: &'a Section,
    word: &'a str,
    pub rows: Vec<String>,
    pub missed: usize,
    pub failed: usize,
    skipped: usize,
}

impl<'a> Table<'a> {
    /// A table of the rows whose name holds `word`.
    pub fn new(section: &'a Section, word: &'a str) -> Self {
        Self {
            section,
            word,
            rows: Vec::new(),
            missed: 0,
            failed: 0,
            skipped: 0,
        }
    }

    pub fn add(&mut self, work: &str, measure: impl FnOnce() -> Measured<Row>) {
        if !work.contains(self.word) {
            return;
        }
        if self.rows.is_empty() {
            println!("\n## {}\n\n{}", self.section.name, self.head());
        }
        let blank = vec![String::new(); self.section.columns.len()];
        let (cells, verdict) = match measure() {
            Ok(Row { cells, target }) => match target {
                None => (cells, String::new()),
                Some((target, true)) => (cells, format!("{target}: met")),
                Some((target, false)) => {
                    self.missed += 1;
                    (cells, format!("{target}: **missed**"))
                }
            },
            Err(Problem::Missing(what)) => {
                self.skipped += 1;
                (blank, format!("skipped: needs {what}"))
            }
            Err(Problem::Failed(why)) => {
                self.failed += 1;
                (blank, format!("**failed**: {why}"))
            }
        };
        let cells = [vec![work.to_owned()], cells, vec![verdict]].concat();
        let escape = |cell: &String| cell.replace('|', "\\|").replace('\n', " ");
        let cells: Vec<_> = cells.iter().map(escape).collect();
        let row = format!("| {} |", cells.join(" | "));
        println!("{row}");
        self.rows.push(row);
    }

    fn head(&self) -> String {
        let columns = self.section.columns;
        let rule = "--:|".repeat(columns.len());
        format!(
            "| Work | {} | Target |\n|---|{rule}---|",
            columns.join(" | ")
        )
    }

    /// Replaces the table under `<!-- NAME -->`, unless that would lose figures.
    pub fn write_into_manual(&self) -> Result<(), String> {
        let name = self.section.name;
        if !self.word.is_empty() || self.skipped + self.failed > 0 {
            eprintln!("the table {name} is not written, as it lacks rows");
            return Ok(());
        }
        let about_manual = |error| format!("{MANUAL}: {error}");
        let page = fs::read_to_string(MANUAL).map_err(about_manual)?;
        let mark = format!("<!-- {name} -->\n");
        let (before, rest) = (page.split_once(&mark)).ok_or(format!("{MANUAL} lacks {mark}"))?;
        let after: String = (rest.split_inclusive('\n'))
            .skip_while(|line| line.starts_with('|'))
            .collect();
        let (head, rows) = (self.head(), self.rows.join("\n"));
        fs::write(MANUAL, format!("{before}{mark}{head}\n{rows}\n{after}")).map_err(about_manual)
    }
}

/// The cells of a race, under [`RACE`]'s headings. `least` is the target for the ratio.
pub fn race(matches: usize, peer: &str, times: [Duration; 2], least: Option<f64>) -> Row {
    let [ours, theirs] = times;
    let ratio = theirs.div_duration_f64(ours);
    let in_words = |least: f64| match least {
        1.0.. => format!("{least} times as fast"),
        _ => format!("within {:.0} times", least.recip()),
    };
    Row {
        cells: vec![
            matches.to_string(),
            time(ours),
            format!("{peer}, {}", time(theirs)),
            format!("{ratio:.2}"),
        ],
        target: least.map(|least| (in_words(least), ratio >= least)),
    }
}

pub const RACE: &[&str] = &["Matches", "Lazuli", "Peer", "Times as fast"];

pub fn time(duration: Duration) -> String {
    match duration.as_secs_f64() {
        seconds @ 1.0.. => format!("{seconds:.2} s"),
        seconds @ 0.02.. => format!("{:.0} ms", seconds * 1e3),
        seconds => format!("{:.1} ms", seconds * 1e3),
    }
}

pub fn megabytes(bytes: u64) -> String {
    format!("{:.0} MB", bytes as f64 / 1e6)
}

/// The time that `percent` of `times` do not pass.
pub fn percentile(mut times: Vec<Duration>, percent: usize) -> Duration {
    times.sort_unstable();
    times[(times.len() * percent).div_ceil(100) - 1]
}
