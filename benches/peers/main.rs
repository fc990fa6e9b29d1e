//! Times Lazuli beside the tools that people use today, once both have given the same answer.
//!
//! `cargo bench --bench peers -- CORPUS [WORD] [--write]` prints the tables of
//! docs/performance.md, which also says what to put in the corpus folder and on the PATH.

mod answers;
mod browser;
mod command_cases;
mod commands;
mod entities;
mod growth;
mod inputs;
mod markup;
mod memory;
mod relations;
mod rules;
mod setting;
mod table;
mod terminal;

use std::env;
use std::path::PathBuf;
use std::process::ExitCode;

use setting::Setting;
use table::{Section, Table};

const SECTIONS: &[Section] = &[
    commands::SECTION,
    browser::SECTION,
    relations::SECTION,
    memory::SECTION,
    growth::SECTION,
    entities::SECTION,
    rules::SECTION,
    markup::SECTION,
];

const USAGE: &str = "usage: cargo bench --bench peers -- CORPUS [WORD] [--write]
LAZULI_CORPUS can name the folder instead; docs/performance.md says what it holds";

fn main() -> ExitCode {
    let (flags, words): (Vec<_>, Vec<_>) =
        (env::args().skip(1)).partition(|argument| argument.starts_with("--"));
    // Only `cargo bench` passes this. `cargo test --all-targets` has no use for timings.
    if !flags.iter().any(|flag| flag == "--bench") {
        return ExitCode::SUCCESS;
    }
    match run(&flags, words) {
        Ok(()) => ExitCode::SUCCESS,
        Err(problem) => {
            eprintln!("{problem}");
            ExitCode::FAILURE
        }
    }
}

fn run(flags: &[String], words: Vec<String>) -> Result<(), String> {
    let mut words = words.into_iter();
    let corpus = (words.next().map(PathBuf::from))
        .or_else(|| env::var_os("LAZULI_CORPUS").map(PathBuf::from))
        .ok_or(USAGE)?;
    let word = words.next().unwrap_or_default();
    let is_known = |flag: &String| flag == "--bench" || flag == "--write";
    if words.next().is_some() || !flags.iter().all(is_known) {
        return Err(USAGE.into());
    }
    let writes = flags.iter().any(|flag| flag == "--write");
    let setting =
        Setting::new(&corpus).map_err(|error| format!("{}: {error}", corpus.display()))?;

    let names_section = SECTIONS.iter().any(|section| section.name == word);
    let (mut rows, mut missed, mut failed) = (0, 0, 0);
    for section in SECTIONS {
        if names_section && section.name != word {
            continue;
        }
        let mut table = Table::new(section, if names_section { "" } else { &word });
        (section.fill)(&setting, &mut table);
        if writes {
            table.write_into_manual()?;
        }
        rows += table.rows.len();
        missed += table.missed;
        failed += table.failed;
    }
    if rows == 0 {
        return Err(format!("no table is called {word:?}, and no row holds it"));
    }
    println!("\nRows: {rows}. Targets missed: {missed}.");
    match failed {
        0 => Ok(()),
        _ => Err(format!("Rows that failed: {failed}.")),
    }
}
