//! The entities on prose, on one core: beside the Python port of Recognizers-Text, at ten times
//! the text, and on first use.

use std::fs;
use std::path::Path;
use std::time::Duration;

use ignore::WalkBuilder;

use crate::inputs::{Input, MEGABYTE};
use crate::setting::{Program, Setting, in_turns};
use crate::table::{Measured, Problem, Row, Section, time};

const PROSE: Input = Input::Corpus("prose", "a folder of English `.txt` files");
const SLICE: Input = Input::Made("slice.txt", |setting| prose(setting, 20_000));
pub const ONCE: Input = Input::Made("prose.txt", |setting| prose(setting, 2 * MEGABYTE));
pub const TEN_TIMES: Input = Input::Made("prose-10.txt", |setting| {
    Ok(prose(setting, 2 * MEGABYTE)?.repeat(10))
});
pub const SENTENCE: Input = Input::Made("sentence.txt", |_| {
    Ok("On 3 March 2024 at 5:30 pm we paid $1,250.50 for two days.\n".into())
});

const PORT_SOURCE: &str = "`pip install recognizers-text-suite`";
const PYTHON: Program = Program::Peer("python3", PORT_SOURCE);
/// Prints the seconds that the port takes over a file's paragraphs, once its model is built.
const PORT: &str = "import sys, time, recognizers_suite as suite
recognise = getattr(suite, 'recognize_' + sys.argv[1].lower())
recognise('$5 today', 'en-us')
paragraphs = open(sys.argv[2], encoding='utf-8').read().split('\\n\\n')
start = time.perf_counter()
for each in paragraphs: recognise(each, 'en-us')
print(time.perf_counter() - start)";

const LEAST_MEGABYTES_A_SECOND: f64 = 2.0;
pub const MOST_GROWTH: f64 = 12.0;
const LONGEST_FIRST_USE: Duration = Duration::from_millis(50);

pub const SECTION: Section = Section {
    name: "entities",
    columns: &["Lazuli", "Beside", "Ratio"],
    fill: |setting, table| {
        for name in ["DateTime", "Currency"] {
            table.add(&format!("`{name}`, prose"), || speed(setting, name));
            table.add(&format!("`{name}`, ten times the prose"), || {
                growth(setting, name)
            });
            table.add(&format!("`{name}`, first use"), || first_use(setting, name));
        }
    },
};

/// About `size` bytes, taken evenly from all the paragraphs of the corpus's prose.
fn prose(setting: &Setting, size: usize) -> Measured<String> {
    let mut walk = WalkBuilder::new(PROSE.path(setting)?);
    walk.standard_filters(false).sort_by_file_name(Ord::cmp);
    let mut text = String::new();
    for entry in walk.build() {
        let entry = entry.map_err(|error| Problem::Failed(error.to_string()))?;
        if entry.path().extension().is_some_and(|end| end == "txt") {
            text += &fs::read_to_string(entry.path())?;
        }
    }
    let paragraphs = text.split_inclusive("\n\n");
    Ok(paragraphs.step_by((text.len() / size).max(1)).collect())
}

fn count(setting: &Setting, pattern: &str, input: &Path) -> Measured<Duration> {
    let mut command = setting.command(Program::Lazuli, &["find", "-j1", "--count", pattern])?;
    Ok(setting.run(command.arg(input))?.1)
}

pub fn megabytes_a_second(input: &Path, seconds: f64) -> Measured<f64> {
    Ok(fs::metadata(input)?.len() as f64 / MEGABYTE as f64 / seconds)
}

fn speed(setting: &Setting, name: &str) -> Measured<Row> {
    let (whole, slice) = (ONCE.path(setting)?, SLICE.path(setting)?);
    let mut import = setting.command(PYTHON, &["-c", "import recognizers_suite"])?;
    (setting.run(&mut import)).map_err(|_| Problem::Missing(PORT_SOURCE.into()))?;
    let [ours, theirs] = in_turns(|side| {
        if side == 0 {
            return count(setting, name, &whole);
        }
        let mut port = setting.command(PYTHON, &["-c", PORT, name])?;
        let (output, _) = setting.run(port.arg(&slice))?;
        let seconds = output.trim().parse().map(Duration::from_secs_f64);
        seconds.map_err(|_| Problem::Failed(format!("can't read this output: {output}")))
    })?;
    let ours = megabytes_a_second(&whole, ours.as_secs_f64())?;
    let theirs = megabytes_a_second(&slice, theirs.as_secs_f64())?;
    Ok(Row {
        cells: vec![
            format!("{ours:.1} MB/s"),
            format!("the Python port, {:.0} KB/s", theirs * 1e3),
            format!("{:.0}", ours / theirs),
        ],
        target: Some((
            format!("{LEAST_MEGABYTES_A_SECOND} MB/s"),
            ours >= LEAST_MEGABYTES_A_SECOND,
        )),
    })
}

fn growth(setting: &Setting, name: &str) -> Measured<Row> {
    let inputs = [TEN_TIMES.path(setting)?, ONCE.path(setting)?];
    let [large, small] = in_turns(|side| count(setting, name, &inputs[side]))?;
    let slower = large.div_duration_f64(small);
    Ok(Row {
        cells: vec![
            time(large),
            format!("once, {}", time(small)),
            format!("{slower:.1}"),
        ],
        target: Some((format!("{MOST_GROWTH} times"), slower <= MOST_GROWTH)),
    })
}

fn first_use(setting: &Setting, name: &str) -> Measured<Row> {
    let input = SENTENCE.path(setting)?;
    let [with, without] = in_turns(|side| count(setting, [name, "Word"][side], &input))?;
    Ok(Row {
        cells: vec![
            time(with),
            format!("`Word`, {}", time(without)),
            String::new(),
        ],
        target: Some((
            format!("{} more", time(LONGEST_FIRST_USE)),
            with.saturating_sub(without) < LONGEST_FIRST_USE,
        )),
    })
}
