//! The simulated user, who gives the first true region and then corrects the first mistake.

use std::io;
use std::time::{Duration, Instant};

use crate::share;
use crate::task::{Span, Trial};

const MOST_EXAMPLES: usize = 5;

#[derive(Clone, Copy)]
enum Example {
    Wanted(Span),
    Unwanted(Span),
}

#[derive(Default)]
struct Attempt {
    /// The arguments that give the examples so far.
    arguments: Vec<String>,
    rounds: Vec<Duration>,
    offer: String,
    failure: Option<String>,
}

pub fn report(trials: &[Trial]) {
    let mut attempts = Vec::new();
    for trial in trials {
        let mut attempt = Attempt::default();
        attempt.failure = attempt.teach(trial).err().map(|error| error.to_string());
        println!(
            "{:<22}{:>5} wanted  {} {}{:>6} ms  {}",
            trial.name,
            trial.truth.len(),
            attempt.failure.as_ref().map_or("exact ", |_| "FAILED"),
            attempt.rounds.len(),
            attempt.rounds.iter().max().map_or(0, Duration::as_millis),
            attempt.offer,
        );
        if let Some(failure) = &attempt.failure {
            let arguments = attempt.arguments.join(" ");
            println!("    {failure}\n    lazuli infer {} {arguments}", trial.file);
        }
        attempts.push(attempt);
    }
    let solved = attempts.iter().filter(|each| each.failure.is_none());
    let examples: Vec<usize> = solved.map(|each| each.rounds.len()).collect();
    println!(
        "\nExact within {MOST_EXAMPLES} examples: {}, with {:.2} examples on average",
        share(examples.len(), attempts.len()),
        examples.iter().sum::<usize>() as f64 / examples.len().max(1) as f64,
    );
    let mut rounds: Vec<Duration> = attempts.into_iter().flat_map(|each| each.rounds).collect();
    rounds.sort_unstable();
    if let Some(last) = rounds.len().checked_sub(1) {
        let [median, high, longest] = [50, 95, 100].map(|at| rounds[last * at / 100].as_millis());
        println!("A round: median {median} ms, 95th percentile {high} ms, longest {longest} ms\n");
    }
}

impl Attempt {
    fn teach(&mut self, trial: &Trial) -> io::Result<()> {
        let mut example = Example::Wanted(trial.truth[0]);
        for _ in 0..MOST_EXAMPLES {
            self.arguments.extend(match example {
                Example::Wanted(span) => ["--example".into(), span.argument()],
                Example::Unwanted(span) => ["--not".into(), span.argument()],
            });
            let mut command = vec!["infer", trial.file];
            command.extend(self.arguments.iter().map(String::as_str));
            let began = Instant::now();
            let offers = trial.lazuli(&command)?;
            self.rounds.push(began.elapsed());
            let best = offers.lines().next();
            self.offer = best.ok_or(io::Error::other("no offer"))?.to_owned();
            let found = trial.spans(&["find", "--json", "--", &self.offer, trial.file])?;
            match first_mistake(trial, &found) {
                Some(correction) => example = correction,
                None => return Ok(()),
            }
        }
        Err(io::Error::other(match example {
            Example::Wanted(span) => format!("misses {} at {}", trial.quote(span), span.start),
            Example::Unwanted(span) => format!("takes {} at {}", trial.quote(span), span.start),
        }))
    }
}

/// A match with the wrong ends is corrected by selecting the right region, as a person would.
fn first_mistake(trial: &Trial, found: &[Span]) -> Option<Example> {
    let mut seen: Vec<Span> = found.iter().map(|&span| trial.visible(span)).collect();
    seen.sort_unstable();
    let is_missed = |span: &&Span| seen.binary_search(span).is_err();
    let is_wrong = |span: &&Span| trial.truth.binary_search(&trial.visible(**span)).is_err();
    match (
        trial.truth.iter().find(is_missed),
        found.iter().find(is_wrong),
    ) {
        (Some(&missed), Some(&wrong)) if wrong < missed && !wrong.overlaps(missed) => {
            Some(Example::Unwanted(wrong))
        }
        (Some(&missed), _) => Some(Example::Wanted(missed)),
        (None, wrong) => wrong.copied().map(Example::Unwanted),
    }
}
