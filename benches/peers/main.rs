//! Times Lazuli beside the tools that people use today, once both have given the same answer.
//!
//! `cargo bench --bench peers -- CORPUS [WORD]` runs the cases whose name holds WORD. It installs
//! nothing: docs/performance.md says what to put in the corpus folder and on the PATH.

mod cases;

use std::env;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode, Output, Stdio};
use std::time::{Duration, Instant};

use cases::{CASES, Case, Side};

const ROUNDS: usize = 5;

fn main() -> ExitCode {
    // Only `cargo bench` passes this. `cargo test --all-targets` has no use for timings.
    if !env::args().any(|argument| argument == "--bench") {
        return ExitCode::SUCCESS;
    }
    let mut arguments = env::args().skip(1).filter(|each| each != "--bench");
    let corpus = arguments.next().map(PathBuf::from);
    let Some(corpus) = corpus.or_else(|| env::var_os("LAZULI_CORPUS").map(PathBuf::from)) else {
        eprintln!("name the corpus folder: cargo bench --bench peers -- CORPUS [WORD]");
        eprintln!("or set LAZULI_CORPUS; docs/performance.md says what it holds");
        return ExitCode::FAILURE;
    };
    let word = arguments.next().unwrap_or_default();

    println!("| Work | Input | Matches | Lazuli | Peer | Peer's time | Times as fast |");
    println!("|---|---|--:|--:|---|--:|--:|");
    let mut status = ExitCode::SUCCESS;
    for case in CASES.iter().filter(|case| case.name.contains(&word)) {
        match compare(case, &corpus) {
            Ok(row) => println!("{row}"),
            Err(problem) => {
                eprintln!("{}: {problem}", case.name);
                status = ExitCode::FAILURE;
            }
        }
    }
    status
}

/// One row of the table.
fn compare(case: &Case, corpus: &Path) -> Result<String, String> {
    let input = corpus.join(case.input);
    if !input.exists() {
        return Err(format!("{} is missing", input.display()));
    }
    // These runs also warm the file cache for both sides.
    let ours = answer(&case.ours, &input)?;
    let theirs = answer(&case.peer, &input)?;
    if ours != theirs {
        let same = ours.iter().zip(&theirs).take_while(|(a, b)| a == b).count();
        return Err(format!(
            "the answers differ: {} matches against {}, first at {:?} against {:?}",
            ours.len(),
            theirs.len(),
            ours.get(same),
            theirs.get(same),
        ));
    }

    // In turns, so that a change in the machine's load falls on both.
    let mut times = [Vec::new(), Vec::new()];
    for _ in 0..ROUNDS {
        for (side, times) in [&case.ours, &case.peer].into_iter().zip(&mut times) {
            let start = Instant::now();
            run(side, &input, Stdio::null())?;
            times.push(start.elapsed());
        }
    }
    let [our_time, their_time] = times.map(median_seconds);
    Ok(format!(
        "| `{}` | {} | {} | {our_time:.3} s | {} | {their_time:.3} s | {:.2} |",
        case.name,
        case.input,
        ours.len(),
        case.peer.program,
        their_time / our_time,
    ))
}

/// A side's keys, sorted, since a peer may print in any order.
fn answer(side: &Side, input: &Path) -> Result<Vec<String>, String> {
    let output = run(side, input, Stdio::piped())?;
    let mut keys = String::from_utf8_lossy(&output.stdout)
        .lines()
        .map(|line| (side.key)(line).ok_or_else(|| format!("can't read this output: {line}")))
        .collect::<Result<Vec<_>, _>>()?;
    keys.sort_unstable();
    Ok(keys)
}

fn run(side: &Side, input: &Path, stdout: Stdio) -> Result<Output, String> {
    let output = Command::new(side.program)
        .args(side.arguments)
        .arg(input)
        .stdout(stdout)
        .output()
        .map_err(|error| format!("can't run {}: {error}", side.program))?;
    if !output.status.success() {
        let message = String::from_utf8_lossy(&output.stderr);
        return Err(format!("{}: {}\n{message}", side.program, output.status));
    }
    Ok(output)
}

fn median_seconds(mut times: Vec<Duration>) -> f64 {
    times.sort_unstable();
    times[times.len() / 2].as_secs_f64()
}
