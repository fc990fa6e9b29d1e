//! Every parser of ours on damaged input: it may refuse, but never panics. What it accepts is also
//! run. docs/architecture.md says how to hunt for longer; `--nocapture` shows the slow inputs.

mod labels;
mod languages;
mod mutation;
mod readers;

use std::panic::{self, AssertUnwindSafe};
use std::path::Path;
use std::sync::Arc;
use std::time::Instant;
use std::{env, fs};

use fastrand::Rng;

use crate::document::Document;
use crate::parsers::{Catalogue, Structure};

fn setting(name: &str, default: u64) -> u64 {
    env::var(name).map_or(default, |value| value.parse().unwrap())
}

fn read(path: &str) -> String {
    fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join(path)).unwrap()
}

fn open(name: &str, text: &str) -> Structure {
    Catalogue::built_in().open(Arc::new(Document::from_text(name, text)), None)
}

/// The message, which is made only when it is shown.
fn shown(error: impl ToString) -> String {
    error.to_string()
}

/// Tries `target` on mutations of `seeds`. Some must be accepted, or only the first line of defence
/// is being tried.
fn fuzz(trials: u64, seeds: &[String], mut target: impl FnMut(&str) -> Result<(), String>) {
    let mut random = Rng::with_seed(setting("LAZULI_SEED", 0));
    let (mut pool, mut accepted) = (seeds.to_vec(), 0);
    let trials = trials * setting("LAZULI_ROUNDS", 1);
    for _ in 0..trials {
        let input = mutation::mutated(&mut random, &pool);
        if let Some(folder) = env::var_os("LAZULI_TRACE") {
            let thread = std::thread::current();
            fs::write(
                Path::new(&folder).join(thread.name().unwrap().replace(':', "_")),
                &input,
            )
            .unwrap();
        }
        let start = Instant::now();
        let outcome = panic::catch_unwind(AssertUnwindSafe(|| target(&input)));
        if start.elapsed().as_secs() > 0 {
            println!("{:.1?} for {input:?}", start.elapsed());
        }
        match outcome.unwrap_or_else(|_| panic!("the input was {input:?}")) {
            Err(message) => assert!(!message.is_empty(), "no message for {input:?}"),
            Ok(()) => {
                accepted += 1;
                // Accepted inputs breed, so that damage piles up; half the pool stays whole.
                pool.resize(2 * seeds.len(), input.clone());
                pool[seeds.len() + random.usize(..seeds.len())] = input;
            }
        }
    }
    assert!(
        accepted * 50 > trials,
        "{accepted} of {trials} were accepted"
    );
}
