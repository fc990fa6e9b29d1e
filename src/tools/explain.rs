//! Explain: a pattern's steps drawn as a tree, and the step at which the matches ran out.

use crate::pattern::{Step, Tally};

/// For each step, the branches that are drawn before its label.
pub fn branches(steps: &[Step]) -> Vec<String> {
    // From the bottom up: whether a later step at each depth still hangs from the same parent.
    let mut continues: Vec<bool> = Vec::new();
    let drawn = steps.iter().rev().map(|step| {
        continues.resize(step.depth + 1, false);
        let branch = (1..=step.depth).map(|depth| match (depth == step.depth, continues[depth]) {
            (true, true) => "├─ ",
            (true, false) => "└─ ",
            (false, true) => "│  ",
            (false, false) => "   ",
        });
        let branch: String = branch.collect();
        continues[step.depth] = true;
        branch
    });
    let mut drawn: Vec<String> = drawn.collect();
    drawn.reverse();
    drawn
}

/// A step's count in words: `12`, `3 left`, `2 honoured`.
pub fn count_text(step: &Step) -> String {
    match (step.count, step.tally) {
        (None, _) => "open".to_owned(),
        (Some(count), Tally::Found) => count.to_string(),
        (Some(count), Tally::Left) => format!("{count} left"),
        (Some(count), Tally::Honoured) => format!("{count} honoured"),
    }
}

/// If the pattern found nothing, the first step that is empty though all its parts are not.
pub fn ran_out(steps: &[Step]) -> Option<usize> {
    let is_empty = |step: &Step| step.count == Some(0) && step.tally != Tally::Honoured;
    let mut culprit = steps.first().filter(|root| is_empty(root)).map(|_| 0)?;
    for (index, step) in steps.iter().enumerate().skip(1) {
        let depth = steps[culprit].depth;
        if step.depth <= depth {
            break;
        }
        if step.depth == depth + 1 && is_empty(step) {
            culprit = index;
        }
    }
    Some(culprit)
}

/// Adds another document's counts to `total`, if the pattern was read there in the same way.
pub fn add_counts(total: &mut [Step], more: &[Step]) -> bool {
    let agree = |(a, b): (&Step, &Step)| a.depth == b.depth && a.label == b.label;
    let is_alike = total.len() == more.len() && total.iter().zip(more).all(agree);
    if is_alike {
        for (step, more) in total.iter_mut().zip(more) {
            step.count = step.count.zip(more.count).map(|(a, b)| a + b);
        }
    }
    is_alike
}
