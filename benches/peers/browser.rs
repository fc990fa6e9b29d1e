//! How soon the browser answers, as seen from a terminal.

use std::time::Duration;

use lazuli::{Document, Pattern};

use crate::command_cases::{SLEEPS, SLEEPS_RULE, THROWS, THROWS_RULE, ast_grep};
use crate::inputs::{Input, JAVA_BASE, LARGE_JAVA, LARGE_LOG, LONG_LINE};
use crate::setting::{LESS, Program, Setting, in_turns};
use crate::table::{Measured, Problem, RACE, Row, Section, percentile, race, time};
use crate::terminal::Terminal;

/// What stands before the cursor, what is typed a key at a time, and what stands after.
const TYPING: &[[&str; 3]] = &[
    [
        "Method contains \"",
        "throw new IllegalArgumentException",
        "\"",
    ],
    ["Line contains \"", "return null", "\""],
    ["Call in Method contains \"", "modCount++", "\""],
    ["Word just after \"", "the specified", "\""],
    ["Comment contains /", "th.s [a-z]+ ", "/"],
    ["\"", "e the", "\"i"],
    ["Word in ", "Method contains If", ""],
    ["Statement in ", "Loop in Method", ""],
];

/// It needs every file parsed, and shares no name with the second patterns.
const FIRST_PATTERN: &str = "Return in Class";
const SECOND_PATTERNS: &[(&str, &str)] = &[(THROWS, THROWS_RULE), (SLEEPS, SLEEPS_RULE)];

/// Keys that both programs know, and how often to press each: down, to the end, up, to the top.
const SCROLLING: &[(&str, usize)] = &[("\x06", 20), ("G", 1), ("\x02", 5), ("g", 1)];

const BESIDE_LESS: [Program; 2] = [Program::Lazuli, LESS];

pub const SECTION: Section = Section {
    name: "browser",
    columns: RACE,
    fill: |setting, table| {
        let work = "Keystroke to highlighted frame, 95th percentile, 1 MB of Java";
        table.add(work, || keystrokes(setting));
        let work = "Keystroke at 1,000 cursors, 95th percentile, 1 MB of Java";
        table.add(work, || edits(setting));
        table.add("First frame, 100 MB log", || {
            let times = in_turns(|side| first_frame(setting, BESIDE_LESS[side]))?;
            Ok(beside_less(times))
        });
        table.add("Slowest key in scrolling an 8 MB line", || {
            let [ours, theirs] = BESIDE_LESS.map(|program| scrolling(setting, program));
            Ok(beside_less([ours?, theirs?]))
        });
        for (pattern, rule) in SECOND_PATTERNS {
            let work = format!("`{pattern}` as a second pattern, java.base");
            table.add(&work, || second_pattern(setting, pattern, rule));
        }
    },
};

fn open(setting: &Setting, program: Program, input: Input) -> Measured<Terminal> {
    Terminal::start(&setting.command(program, &[input.path(setting)?])?)
}

fn within(milliseconds: u64, taken: Duration) -> Option<(String, bool)> {
    let is_met = taken <= Duration::from_millis(milliseconds);
    Some((format!("{milliseconds} ms"), is_met))
}

fn beside_less(times: [Duration; 2]) -> Row {
    let mut row = race(0, LESS.name(), times, None);
    row.cells[0].clear();
    row.target = within(100, times[0]);
    row
}

/// The number of matches in the status line, which reads `7 matches` or `2/7 matches`.
fn shown_count(rows: &[String]) -> Option<usize> {
    let (count, _) = rows.last()?.split_once(" match")?;
    count.rsplit([' ', '/']).next()?.parse().ok()
}

/// Only keys that change the count are timed: after the others, the old highlights look right.
fn keystrokes(setting: &Setting) -> Measured<Row> {
    let document = Document::open(LARGE_JAVA.path(setting)?)?;
    let count = |pattern: &str| Pattern::new(pattern).ok()?.count(&document).ok();
    let mut terminal = open(setting, Program::Lazuli, LARGE_JAVA)?;
    terminal.until("a frame", |rows| shown_count(rows).is_some())?;
    // The file is parsed once, as it opens. That is no part of a keystroke.
    let methods = count("Method");
    terminal
        .press("/Method")?
        .until("the methods", |rows| shown_count(rows) == methods)?;

    let mut times = Vec::new();
    for [before, typed, after] in TYPING {
        terminal
            .press("\x05\x15")?
            .paste(&format!("{before}{after}"))?;
        terminal.press(&"\x02".repeat(after.len()))?;
        for (index, key) in typed.char_indices() {
            let pattern = format!("{before}{}{key}{after}", &typed[..index]);
            let expected = count(&pattern);
            let shown = shown_count(&terminal.press(&key.to_string())?.rows());
            if let Some(expected) = expected {
                let what = format!("{expected} matches of {pattern}");
                let taken = terminal.until(&what, |rows| shown_count(rows) == Some(expected))?;
                times.extend((shown != Some(expected)).then_some(taken));
            }
        }
    }
    let slow = percentile(times, 95);
    Ok(Row {
        cells: vec![String::new(), time(slow), String::new(), String::new()],
        target: within(16, slow),
    })
}

/// The cursors are spread over the file, in names, so that every key changes the tree all over.
fn edits(setting: &Setting) -> Measured<Row> {
    const CURSORS: usize = 1000;
    const MARK: &str = "qzq";
    let text = std::fs::read_to_string(LARGE_JAVA.path(setting)?)?;
    let calls = Vec::from_iter(text.match_indices("()").map(|(at, _)| at));
    let mut marked = text.clone();
    for index in (0..CURSORS).rev() {
        marked.insert_str(calls[index * calls.len() / CURSORS], MARK);
    }
    let folder = tempfile::tempdir()?;
    let path = folder.path().join("Marked.java");
    std::fs::write(&path, marked)?;
    let pattern = format!("\"{MARK}\" in Document contains Method");
    let mut command = setting.command(Program::Lazuli, &["-e", &pattern])?;
    let mut terminal = Terminal::start(command.arg(&path))?;
    terminal.until("the matches", |rows| shown_count(rows) == Some(CURSORS))?;
    let shows = |rows: &[String], text: &str| rows.iter().any(|row| row.contains(text));
    (terminal.press("ne\x1b[C")?).until("the cursors", |rows| shows(rows, "1000 cursors"))?;

    let (mut name, mut times) = (MARK.to_owned(), Vec::new());
    for key in "Renamed\x7f\x7f\x7f\x7f\x7f\x7f\x7f".repeat(8).chars() {
        match key {
            '\x7f' => name.truncate(name.len() - 1),
            letter => name.push(letter),
        }
        let call = format!("{name}()");
        times.push((terminal.press(&key.to_string())?).until(&call, |rows| shows(rows, &call))?);
    }
    let slow = percentile(times, 95);
    Ok(Row {
        cells: vec![
            CURSORS.to_string(),
            time(slow),
            String::new(),
            String::new(),
        ],
        target: within(50, slow),
    })
}

fn first_frame(setting: &Setting, program: Program) -> Measured<Duration> {
    let is_full = |rows: &[String]| rows.iter().filter(|row| row.contains(" GET ")).count() > 30;
    open(setting, program, LARGE_LOG)?.until("the log", is_full)
}

/// The numbered words near the bottom of the screen, which is drawn last.
fn low_words(rows: &[String]) -> Vec<u32> {
    (rows[rows.len() - 5].split(' '))
        .filter_map(|word| word.strip_prefix('w')?.parse().ok())
        .collect()
}

fn scrolling(setting: &Setting, program: Program) -> Measured<Duration> {
    let mut terminal = open(setting, program, LONG_LINE)?;
    terminal.until("the line", |rows| !low_words(rows).is_empty())?;
    let mut slowest = Duration::ZERO;
    for &(key, presses) in SCROLLING {
        for _ in 0..presses {
            let old = low_words(&terminal.press(key)?.rows());
            let has_moved = |rows: &[String]| {
                low_words(rows)
                    .first()
                    .is_some_and(|word| !old.contains(word))
            };
            let what = format!("{} scroll after {key:?}", program.name());
            slowest = slowest.max(terminal.until(&what, has_moved)?);
        }
    }
    Ok(slowest)
}

fn second_pattern(setting: &Setting, pattern: &str, rule: &str) -> Measured<Row> {
    let (input, peer) = (JAVA_BASE.path(setting)?, ast_grep("java", "java", rule));
    let matches = peer.run(setting, &input)?.0.lines().count();
    if matches == 0 {
        return Err(Problem::Failed("ast-grep finds nothing".into()));
    }
    // "… matches in 7 files" replaces "… matches · searching" when the last file is done.
    let is_done = |rows: &[String]| rows.last().is_some_and(|row| row.contains(" matches in "));
    let in_browser = || {
        let mut command = setting.command(Program::Lazuli, &["-e", FIRST_PATTERN])?;
        let mut terminal = Terminal::start(command.arg(&input))?;
        terminal.until("the first pattern's matches", is_done)?;
        let what = format!("{matches} matches");
        (terminal.press("c")?.paste(pattern)?).until(&what, |rows| {
            is_done(rows) && shown_count(rows) == Some(matches)
        })
    };
    let times = in_turns(|side| match side {
        0 => in_browser(),
        _ => Ok(peer.run(setting, &input)?.1),
    })?;
    Ok(race(matches, peer.program.name(), times, Some(20.0)))
}
