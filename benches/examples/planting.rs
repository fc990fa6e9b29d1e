//! Plants one plausible wrong match among a task's true ones, and sees where it is ranked.

use std::io;

use fastrand::Rng;

use crate::share;
use crate::task::{Span, Trial};

const SEED: u64 = 7;
const TOP: usize = 3;
/// Among fewer, chance alone would put the planted one in the top three half of the time.
const FEWEST_MATCHES: usize = 6;

/// The ways in which a pattern that is nearly right goes wrong.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Slip {
    /// It takes text that looks like a true match, from somewhere else.
    Lookalike,
    /// It takes a word near a true match.
    Neighbour,
    /// A true match runs on through the next word.
    Overrun,
    /// A true match stops a word early.
    Shortfall,
}

const SLIPS: [Slip; 4] = [
    Slip::Lookalike,
    Slip::Neighbour,
    Slip::Overrun,
    Slip::Shortfall,
];

struct Planted {
    slip: Slip,
    rank: usize,
    stands_out: bool,
}

pub fn report(trials: &[Trial]) {
    let (mut planted, mut alarms) = (Vec::new(), Vec::new());
    for trial in trials
        .iter()
        .filter(|each| each.truth.len() >= FEWEST_MATCHES)
    {
        if let Err(error) = measure(trial, &mut planted, &mut alarms) {
            println!("{:<22}FAILED: {error}", trial.name);
        }
    }
    let share_of = |slips: &[Slip], test: fn(&Planted) -> bool| {
        let chosen = || planted.iter().filter(|each| slips.contains(&each.slip));
        share(chosen().filter(|each| test(each)).count(), chosen().count())
    };
    println!(
        "\nPlanted, in the top {TOP}: {}",
        share_of(&SLIPS, |each| each.rank <= TOP)
    );
    for slip in SLIPS {
        println!(
            "    {slip:?}: {}",
            share_of(&[slip], |each| each.rank <= TOP)
        );
    }
    println!(
        "Planted, and standing out: {}",
        share_of(&SLIPS, |each| each.stands_out)
    );
    let raised = alarms.iter().filter(|&&count| count > 0).count();
    println!(
        "Clean sets with an alarm: {}; matches marked in them: {}\n",
        share(raised, alarms.len()),
        alarms.iter().sum::<usize>(),
    );
}

fn measure(trial: &Trial, planted: &mut Vec<Planted>, alarms: &mut Vec<usize>) -> io::Result<()> {
    let labels = label(trial, "clean", &trial.truth)?;
    let marked = outliers(trial, labels, &[])?;
    if let Some(&first) = marked.first() {
        let (count, text) = (marked.len(), trial.quote(first));
        println!("{:<22}clean, but {count} marked, first {text}", trial.name);
    }
    alarms.push(marked.len());
    let words = words(trial);
    // A seed for each task, so that a task's result does not depend on which others run.
    let mut random = Rng::with_seed(SEED + trial.name.bytes().map(u64::from).sum::<u64>());
    for slip in SLIPS {
        let Some(wrong) = random.choice(slip.candidates(trial, &words)) else {
            continue;
        };
        let kept = trial.truth.iter().filter(|each| !each.overlaps(wrong));
        let spans: Vec<Span> = kept.copied().chain([wrong]).collect();
        let kind = format!("{slip:?}");
        let labels = label(trial, &kind, &spans)?;
        let ranking = outliers(trial, labels, &["--all"])?;
        let place = ranking.iter().position(|&each| each == wrong);
        let rank = 1 + place.ok_or(io::Error::other("the planted match is not ranked"))?;
        if rank > TOP {
            let text = trial.quote(wrong);
            println!(
                "{:<22}{kind} {text} at {} ranks {rank}",
                trial.name, wrong.start
            );
        }
        let stands_out = outliers(trial, labels, &[])?.contains(&wrong);
        planted.push(Planted {
            slip,
            rank,
            stands_out,
        });
    }
    Ok(())
}

/// Makes the spans a name, in a folder of labels of their own, so that no other name gives the
/// planted one away.
fn label<'a>(trial: &Trial, folder: &'a str, spans: &[Span]) -> io::Result<&'a str> {
    let places: Vec<String> = spans
        .iter()
        .map(|span| format!("--at={}", span.argument()))
        .collect();
    let mut command = vec!["label", "add", "Wanted", trial.file, "--labels", folder];
    command.extend(places.iter().map(String::as_str));
    trial.lazuli(&command).map(|_| folder)
}

fn outliers(trial: &Trial, labels: &str, flags: &[&str]) -> io::Result<Vec<Span>> {
    let command = [
        "outliers", "Wanted", trial.file, "--json", "--labels", labels,
    ];
    trial.spans(&[&command, flags].concat())
}

impl Slip {
    fn candidates(self, trial: &Trial, words: &[Span]) -> Vec<Span> {
        let truth = &trial.truth;
        let touched = |span: Span| {
            let from = &truth[truth.partition_point(|each| each.end <= span.start)..];
            from.iter().take_while(|each| each.overlaps(span)).count()
        };
        let first_from = |offset| words.partition_point(|word| word.start < offset);
        let around = truth
            .iter()
            .map(|&span| (span, first_from(span.start), first_from(span.end)));
        let mut spans: Vec<Span> = match self {
            Self::Lookalike => lookalikes(trial, words),
            Self::Neighbour => around
                .flat_map(|(_, first, next)| [words.get(first.wrapping_sub(1)), words.get(next)])
                .flatten()
                .copied()
                .collect(),
            Self::Overrun => around
                .filter_map(|(span, _, next)| {
                    Some(Span {
                        end: words.get(next)?.end,
                        ..span
                    })
                })
                .collect(),
            Self::Shortfall => around
                .filter(|(_, first, next)| next - first > 1)
                .map(|(span, _, next)| Span {
                    end: words[next - 2].end,
                    ..span
                })
                .collect(),
        };
        let replaced = usize::from(matches!(self, Self::Overrun | Self::Shortfall));
        spans.retain(|&span| touched(span) == replaced);
        spans
    }
}

/// Runs of a few words that have the shape of some true match.
fn lookalikes(trial: &Trial, words: &[Span]) -> Vec<Span> {
    let mut shapes: Vec<_> = trial.truth.iter().map(|&span| shape(trial, span)).collect();
    shapes.sort_unstable();
    let runs = (1..=4).flat_map(|count| words.windows(count));
    runs.map(|run| Span {
        start: run[0].start,
        end: run[run.len() - 1].end,
    })
    .filter(|&span| shapes.binary_search(&shape(trial, span)).is_ok())
    .collect()
}

fn shape(trial: &Trial, span: Span) -> Vec<char> {
    let kinds = trial.characters[span.start..span.end]
        .iter()
        .map(|&each| match each {
            _ if each.is_numeric() => '0',
            _ if each.is_uppercase() => 'X',
            _ if each.is_alphabetic() => 'x',
            _ => each,
        });
    let mut shape: Vec<char> = kinds.collect();
    shape.dedup();
    shape
}

/// The runs of letters and digits; on a page, those in the body and outside tags and entities.
fn words(trial: &Trial) -> Vec<Span> {
    let mut words: Vec<Span> = Vec::new();
    let body = trial
        .characters
        .windows(5)
        .position(|five| five == ['<', 'b', 'o', 'd', 'y']);
    let mut closer = None;
    for (at, &character) in trial.characters.iter().enumerate().skip(body.unwrap_or(0)) {
        match character {
            _ if closer.is_some() => closer = closer.filter(|&closer| closer != character),
            '<' if trial.is_page() => closer = Some('>'),
            '&' if trial.is_page() => closer = Some(';'),
            _ if !character.is_alphanumeric() => {}
            _ => match words.last_mut() {
                Some(word) if word.end == at => word.end += 1,
                _ => words.push(Span {
                    start: at,
                    end: at + 1,
                }),
            },
        }
    }
    words
}
