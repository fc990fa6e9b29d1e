//! The one undo stack. A feature that changes the text calls [`commit`] or [`commit_stroke`], one
//! that changes labels calls [`commit_labels`], and none needs an undo of its own. A step holds
//! only what differs, and the oldest are forgotten when the stack grows too heavy.

use std::collections::VecDeque;
use std::mem;
use std::sync::Arc;

use super::editing::cursors::Cursors;
use super::labels::{self, review};
use super::{App, editing, saving, visits};
use crate::browser::keymap;
use crate::browser::layout::Place;
use crate::document::{Document, Moves, Patch, Revision};
use crate::labels::{Change, Labels, Receipt};
use crate::region::Region;

const KEPT_STEPS: usize = 10_000;
/// The last step is kept whatever it weighs.
const KEPT_BYTES: usize = 128 << 20;

/// A change made at the cursors.
pub struct Stroke {
    pub deed: String,
    /// Whether more of the same deed belongs to the same step.
    pub runs_on: bool,
    /// Before and after.
    pub cursors: [Cursors; 2],
}

/// What a stroke changes besides the text.
struct Scene {
    /// On the far side.
    labels: Arc<Labels>,
    /// On the far side, and on this.
    cursors: [Cursors; 2],
}

/// The way to the far side of a change.
enum Crossing {
    Text {
        patch: Patch,
        place: Place,
        scene: Option<Box<Scene>>,
    },
    Labels {
        receipt: Receipt,
        place: Place,
        /// The match that was up for review.
        reviewed: Option<Region>,
    },
}

struct Step {
    crossing: Crossing,
    deed: String,
}

impl Step {
    fn weight(&self) -> usize {
        match &self.crossing {
            Crossing::Text { patch, scene, .. } => {
                let weigh = |it: &Scene| it.labels.weight() + 2 * it.cursors[0].weight();
                patch.weight() + scene.as_deref().map_or(0, weigh)
            }
            Crossing::Labels { receipt, .. } => receipt.weight(),
        }
    }
}

/// The typing that the last step may yet take in: the text before it, and the moves since.
struct Run {
    document: Arc<Document>,
    moves: Moves,
}

#[derive(Default)]
pub struct Stack {
    done: VecDeque<Step>,
    undone: Vec<Step>,
    run: Option<Run>,
}

impl Stack {
    fn push(&mut self, step: Step, room: usize) {
        self.undone.clear();
        self.run = None;
        self.done.push_back(step);
        let mut weight = 0;
        let fitting = self.done.iter().rev().take_while(|step| {
            weight += step.weight();
            weight <= room
        });
        let kept = fitting.count().clamp(1, KEPT_STEPS);
        self.done.drain(..self.done.len() - kept);
    }
}

/// Moves on to `revision`, seen from `place`. `deed` says what was done, as in "replaced 3 matches".
pub fn commit(app: &mut App, revision: Revision, place: Place, deed: String) {
    let crossing = Crossing::Text {
        patch: way_back(app, &revision),
        place: app.view.place(),
        scene: None,
    };
    show(app, revision, place, None);
    announce(app, Step { crossing, deed });
}

/// Moves on to `revision`, with the labels moved along.
pub fn commit_stroke(app: &mut App, revision: Revision, stroke: Stroke) {
    let mut place = app.view.place();
    let mut left = place;
    place.offset = revision.moves.late(place.offset);
    let mut scene = Box::new(Scene {
        labels: app.labelling.labels.clone(),
        cursors: stroke.cursors,
    });
    let mut run = Run {
        document: app.structure.shared_document().clone(),
        moves: revision.moves.clone(),
    };
    if let Some(earlier) = app.undo.run.take()
        && let Some(step) = app.undo.done.pop_back_if(|step| step.deed == stroke.deed)
        && let Crossing::Text {
            place,
            scene: Some(first),
            ..
        } = step.crossing
    {
        let [before, _] = first.cursors;
        (left, scene.labels, scene.cursors[0]) = (place, first.labels, before);
        (run.document, run.moves) = (earlier.document, earlier.moves.then(&run.moves));
    }
    // From the start of the run, so that all that is typed over a label has that label.
    let labels = Arc::new(scene.labels.moved(run.document.text(), &run.moves));
    let crossing = Crossing::Text {
        patch: Patch::between(&revision.document, &run.document, run.moves.reversed()),
        place: left,
        scene: Some(scene),
    };
    show(app, revision, place, Some(labels));
    let deed = stroke.deed;
    app.undo.push(Step { crossing, deed }, KEPT_BYTES);
    app.undo.run = stroke.runs_on.then_some(run);
}

/// Whatever is typed next is a new step.
pub fn end_run(app: &mut App) {
    app.undo.run = None;
}

/// Notes a change that the store of labels has made.
pub fn commit_labels(app: &mut App, receipt: Receipt, deed: String) {
    if receipt.is_empty() {
        return app.tell("that changes nothing");
    }
    let crossing = Crossing::Labels {
        receipt,
        place: app.view.place(),
        reviewed: review::current(app),
    };
    announce(app, Step { crossing, deed });
}

fn announce(app: &mut App, step: Step) {
    app.tell(format!("{}; {} undoes it", step.deed, keymap::key("undo")));
    app.undo.push(step, KEPT_BYTES);
}

pub fn undo(app: &mut App) {
    let Some(mut step) = app.undo.done.pop_back() else {
        return app.tell("nothing to undo");
    };
    if cross(app, &mut step.crossing, true) {
        app.tell(format!("undone: {}", step.deed));
        app.undo.undone.push(step);
    } else {
        app.undo.done.push_back(step);
    }
}

pub fn redo(app: &mut App) {
    let Some(mut step) = app.undo.undone.pop() else {
        return app.tell("nothing to redo");
    };
    if cross(app, &mut step.crossing, false) {
        app.tell(format!("redone: {}", step.deed));
        app.undo.done.push_back(step);
    } else {
        app.undo.undone.push(step);
    }
}

/// Goes across, and leaves the way back in `crossing`. False, having said why, if it could not.
fn cross(app: &mut App, crossing: &mut Crossing, is_undoing: bool) -> bool {
    end_run(app);
    if !matches!(crossing, Crossing::Text { scene: Some(_), .. }) {
        editing::finish(app);
    }
    match crossing {
        Crossing::Text {
            patch,
            place,
            scene,
        } => {
            let revision = match app.document().patched(patch) {
                Ok(revision) => revision,
                Err(error) => {
                    app.complain(error.to_string());
                    return false;
                }
            };
            *patch = way_back(app, &revision);
            let labels = (scene.as_mut())
                .map(|scene| mem::replace(&mut scene.labels, app.labelling.labels.clone()));
            let place = mem::replace(place, app.view.place());
            show(app, revision, place, labels);
            if let Some(scene) = scene {
                editing::restore(app, scene.cursors[0].clone());
                scene.cursors.reverse();
            }
        }
        Crossing::Labels {
            receipt,
            place,
            reviewed,
        } => {
            let Some(back) = labels::apply(app, vec![Change::Revert(receipt.clone())]) else {
                return false;
            };
            *receipt = back;
            app.view.return_to(*place);
            if let Some(region) = *reviewed {
                review::revisit(app, region, is_undoing);
            }
        }
    }
    true
}

fn way_back(app: &App, to: &Revision) -> Patch {
    Patch::between(&to.document, app.document(), to.moves.reversed())
}

/// Shows the next version. Without `labels`, they are sought in it afresh.
fn show(app: &mut App, revision: Revision, place: Place, labels: Option<Arc<Labels>>) {
    let Revision { document, moves } = revision;
    let document = match document.is_same_as(&app.saving.document) {
        true => app.saving.document.clone(),
        false => document,
    };
    if labels.is_none() {
        labels::keep_moved(app);
    }
    app.labelling.moved = labels;
    let structure = Arc::new(app.structure.revised(document, &moves));
    // The old colours and counts stand in until the parse ends, so that typing does not flicker.
    let colours = app.colours.moved(&moves);
    let counts = mem::take(&mut app.names.counts);
    visits::present(app, structure, place);
    (app.colours.interim, app.names.counts) = (colours, counts);
    if !saving::is_edited(app) {
        labels::keep_moved(app);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_oldest_steps_go_when_the_stack_is_too_heavy_but_never_the_last() {
        let deletion = |length: usize| {
            let [from, to] = [0, length].map(|it| Document::from_text("t", "x".repeat(it)));
            let moves = Moves::of([(Region::empty_at(0), length)]);
            let crossing = Crossing::Text {
                patch: Patch::between(&from, &to, moves),
                place: Place::default(),
                scene: None,
            };
            let deed = length.to_string();
            Step { crossing, deed }
        };
        let mut stack = Stack::default();
        let mut after = |length| {
            stack.push(deletion(length), 2500);
            Vec::from_iter(stack.done.iter().map(|step| step.deed.clone())).join(" ")
        };
        assert_eq!(after(1000), "1000");
        assert_eq!(after(1001), "1000 1001");
        assert_eq!(after(1002), "1001 1002");
        assert_eq!(after(9000), "9000");
    }
}
