//! Measures `lazuli infer` with a simulated user, and `lazuli outliers` with planted mistakes, on
//! real files.
//!
//! `LAZULI_BINARY` names another build of the program to measure.

mod files;
mod held_out;
mod planting;
mod task;
mod tuning;
mod user;

use std::path::PathBuf;

use clap::{Parser, ValueEnum};

use task::Trial;

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Part {
    Infer,
    Outliers,
}

#[derive(Parser)]
struct Arguments {
    /// Run only the tasks whose names contain one of these
    names: Vec<String>,
    /// Run the tasks that are kept out of tuning, in place of the others
    #[arg(long)]
    held_out: bool,
    /// Measure only this command
    #[arg(long)]
    only: Option<Part>,
    /// The JDK's `java.base` folder, for the tasks on Java
    #[arg(long, value_name = "DIR")]
    corpus: Option<PathBuf>,
    /// Cargo passes this to every benchmark
    #[arg(long, hide = true)]
    bench: bool,
}

fn main() {
    let arguments = Arguments::parse();
    let tasks = if arguments.held_out {
        held_out::TASKS
    } else {
        tuning::TASKS
    };
    let names = &arguments.names;
    let is_chosen = |name: &str| names.is_empty() || names.iter().any(|part| name.contains(part));
    let (mut trials, mut skipped) = (Vec::new(), 0);
    for task in tasks.iter().filter(|task| is_chosen(task.name)) {
        match Trial::new(task, arguments.corpus.as_deref()) {
            Ok(trial) => trials.push(trial),
            Err(error) => {
                println!("{:<22}skipped: {error}", task.name);
                skipped += 1;
            }
        }
    }
    if arguments.only != Some(Part::Outliers) {
        user::report(&trials);
    }
    if arguments.only != Some(Part::Infer) {
        planting::report(&trials);
    }
    println!("{} tasks run, {skipped} skipped", trials.len());
}

fn share(part: usize, whole: usize) -> String {
    let percent = 100.0 * part as f64 / whole.max(1) as f64;
    format!("{part} of {whole} ({percent:.0}%)")
}
