//! Lists the project's files, and goes on looking for those that come, go or change.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;
use std::thread;
use std::time::{Duration, Instant};

use super::files::{Input, Shelf, Stamp};
use crate::browser::tasks::Task;
use crate::cancel::Cancelled;

const REPORT_INTERVAL: Duration = Duration::from_millis(50);
const LEAST_REST: Duration = Duration::from_secs(1);
/// A large project is walked less often: the rest is this many times as long as the walk.
const REST_PER_WALK: u32 = 50;

type Listed = (Arc<Input>, Stamp);

pub fn run(shelf: &Shelf, task: &Task) -> Result<(), Cancelled> {
    let mut known: Option<Vec<Listed>> = None;
    loop {
        let started = Instant::now();
        let (mut listed, mut reported, mut last_report) = (Vec::new(), 0, started);
        let inputs = |listed: &[Listed]| Vec::from_iter(listed.iter().map(|each| each.0.clone()));
        (shelf.plan.walk)(&mut |input| {
            let stamp = input.stamp();
            listed.push((Arc::new(input), stamp));
            if known.is_none() && (reported == 0 || last_report.elapsed() > REPORT_INTERVAL) {
                let more = inputs(&listed[reported..]);
                task.report(|app| super::add_files(app, more, true));
                (reported, last_report) = (listed.len(), Instant::now());
            }
            !task.cancel.is_cancelled()
        });
        task.cancel.check()?;
        let rest = inputs(&listed[reported..]);
        let versions = |all: &[Listed]| {
            Vec::from_iter(
                all.iter()
                    .map(|(input, stamp)| (input.name.clone(), *stamp)),
            )
        };
        match &known {
            None => task.report(|app| super::add_files(app, rest, false)),
            Some(known) if versions(known) != versions(&listed) => {
                let names: HashSet<&str> = rest.iter().map(|input| &*input.name).collect();
                let gone = known
                    .iter()
                    .filter(|(input, _)| !names.contains(&*input.name));
                gone.for_each(|(input, _)| shelf.forget(input));
                let relabelled = changed_labels(known, &listed);
                task.report(|app| {
                    if !relabelled.is_empty() {
                        super::reload_labels(app, relabelled);
                    }
                    super::replace_files(app, rest);
                });
            }
            Some(_) => {}
        }
        known = Some(listed);
        thread::sleep(LEAST_REST.max(started.elapsed() * REST_PER_WALK));
    }
}

/// The documents whose label files are not as they were, with the names that are in those now.
fn changed_labels(before: &[Listed], now: &[Listed]) -> HashMap<String, Vec<String>> {
    let before: HashMap<_, _> = (before.iter())
        .filter_map(|(input, stamp)| Some((&input.name, stamp.labels?)))
        .collect();
    // A label file that can't be read is reported when its document is opened.
    let names = |input: &Input| input.labels.as_ref()?.names().ok();
    now.iter()
        .filter(|(input, stamp)| before.get(&input.name) != stamp.labels.as_ref())
        .map(|(input, _)| (input.name.clone(), names(input).unwrap_or_default()))
        .collect()
}
