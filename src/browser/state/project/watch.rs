//! Lists the project's files, and goes on looking for those that come, go or change.

use std::collections::HashSet;
use std::sync::Arc;
use std::thread;
use std::time::{Duration, Instant};

use super::files::{Input, Shelf};
use crate::browser::tasks::Task;
use crate::cancel::Cancelled;

const REPORT_INTERVAL: Duration = Duration::from_millis(50);
const LEAST_REST: Duration = Duration::from_secs(1);
/// A large project is walked less often: the rest is this many times as long as the walk.
const REST_PER_WALK: u32 = 50;

pub fn run(shelf: &Shelf, task: &Task) -> Result<(), Cancelled> {
    let mut known: Option<Vec<(Arc<Input>, _)>> = None;
    loop {
        let started = Instant::now();
        let (mut listed, mut reported, mut last_report) = (Vec::new(), 0, started);
        let inputs =
            |listed: &[(Arc<Input>, _)]| Vec::from_iter(listed.iter().map(|each| each.0.clone()));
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
        let versions = |all: &[(Arc<Input>, _)]| {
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
                task.report(|app| super::replace_files(app, rest));
            }
            Some(_) => {}
        }
        known = Some(listed);
        thread::sleep(LEAST_REST.max(started.elapsed() * REST_PER_WALK));
    }
}
