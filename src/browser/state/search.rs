//! The pattern and its matches. A pattern is compiled as it is typed, and evaluated off the
//! drawing thread; until that ends, and while the text is not a pattern, the last matches stay.

use std::sync::Arc;
use std::sync::mpsc::Sender;
use std::time::{Duration, Instant};

use super::examples;
use super::prompt::{self, Question};
use super::{App, arrangement, completion, definitions, display, names, pane, project, selection};
use crate::browser::actions::Scope;
use crate::browser::keymap;
use crate::browser::layout::{Page, Place, Row, Shades};
use crate::browser::tasks::{Lane, Message, Task};
use crate::cancel::Cancelled;
use crate::diagnostic::Diagnostic;
use crate::parsers::Structure;
use crate::pattern::{self, Context, Matches, Pattern};
use crate::region::{Region, RegionSet};

static PATTERN: Question = Question {
    label: "/",
    guide: "",
    scopes: &[Scope::Prompt],
    is_pattern: true,
    lists_choices: false,
    candidates: completion::in_pattern,
    changed: set,
    accepted: |app, _| definitions::adopt(app),
};

/// Where the view goes when the matches arrive.
#[derive(Clone, Copy)]
pub enum Follow {
    Top,
    Place(Place),
    /// To this place, and on to the next match if none is in sight there.
    MatchNear(Place),
}

/// Everything that is computed from one pattern.
pub struct Found {
    pub matches: RegionSet,
    /// The matches in the order of the page, where that is not the order of the source.
    reordered: Option<Vec<Region>>,
    pub shades: Shades,
    pub elapsed: Duration,
    /// The matches with their fields, doubts and warnings.
    pub answer: Arc<Matches>,
    /// How many matches break a qualified clause.
    pub doubtful: usize,
}

impl Found {
    pub fn is_doubtful(&self, region: Region) -> bool {
        self.doubtful > 0 && self.answer.doubts(region).next().is_some()
    }

    pub fn steps(&self) -> &[Region] {
        self.reordered.as_deref().unwrap_or(&self.matches)
    }
}

pub struct Search {
    /// The last pattern that made sense.
    pub pattern: Option<Pattern>,
    pub found: Option<Found>,
    /// The current match, counted in the order of the page.
    pub current: Option<usize>,
    warnings: Vec<Diagnostic>,
    /// The regions of a row of the tool pane, shown in place of the pattern's matches.
    pub spotlight: Option<RegionSet>,
    /// Why the last evaluation failed.
    pub failure: Option<Diagnostic>,
    pub running: bool,
    pub follow: Option<Follow>,
    /// Where the user was when they began to type.
    origin: Place,
    /// Steps, forward or not, that were asked for while the matches were on their way.
    waiting_steps: Vec<bool>,
    lane: Lane,
}

impl Search {
    pub fn new(messages: &Sender<Message>) -> Self {
        Self {
            pattern: None,
            found: None,
            current: None,
            warnings: Vec::new(),
            spotlight: None,
            failure: None,
            running: false,
            follow: None,
            origin: Place::default(),
            waiting_steps: Vec::new(),
            lane: Lane::new("search", messages),
        }
    }

    pub fn text(&self) -> &str {
        self.pattern.as_ref().map_or("", Pattern::text)
    }

    /// What is amiss with the pattern itself, then what only this document could show.
    pub fn all_warnings(&self) -> impl Iterator<Item = &Diagnostic> {
        let late = self.found.iter().flat_map(|found| found.answer.warnings());
        self.warnings
            .iter()
            .chain(late.filter(|late| !self.warnings.contains(late)))
    }

    pub fn current_match(&self) -> Option<Region> {
        self.found.as_ref()?.steps().get(self.current?).copied()
    }
}

pub fn edit(app: &mut App) {
    let text = app.search.text().to_owned();
    edit_from(app, &text);
}

pub fn edit_afresh(app: &mut App) {
    edit_from(app, "");
}

pub fn edit_from(app: &mut App, text: &str) {
    examples::finish(app);
    selection::stop_extending(app);
    let (pattern, warnings) = (app.search.pattern.clone(), app.search.warnings.clone());
    let place = app.view.place();
    app.search.origin = place;
    prompt::ask(app, &PATTERN, text, move |app| {
        (app.search.pattern, app.search.warnings) = (pattern, warnings);
        app.search.follow = Some(Follow::Place(place));
        evaluate(app);
    });
}

/// Acts as if `text` had been typed and entered. If it is at fault, it stays open to be mended.
pub fn enter(app: &mut App, text: &str) {
    edit_from(app, text);
    prompt::accept(app);
}

/// A typed pattern with its warnings; none if nothing is typed.
fn compile(app: &App, text: &str) -> Result<(Option<Pattern>, Vec<Diagnostic>), Diagnostic> {
    if text.trim().is_empty() {
        return Ok((None, Vec::new()));
    }
    let pattern = Pattern::compile(text, &app.options)?;
    let warnings = pattern.check(&*app.structure)?;
    Ok((Some(pattern), warnings))
}

fn set(app: &mut App, text: &str) -> Result<(), Diagnostic> {
    // The space before the next word changes nothing, and must not start a long search again.
    if text.trim_end() != app.search.text().trim_end() {
        (app.search.pattern, app.search.warnings) = compile(app, text)?;
        app.search.current = None;
        app.search.waiting_steps.clear();
        app.search.follow = Some(Follow::MatchNear(app.search.origin));
        evaluate(app);
    }
    Ok(())
}

/// Makes `text` the pattern, and leaves the view where it is.
pub fn substitute(app: &mut App, text: &str) {
    if text != app.search.text() {
        (app.search.pattern, app.search.warnings) = compile(app, text).unwrap_or_default();
        evaluate(app);
    }
}

/// Reads the patterns again, after a change to the options. One that no longer makes sense goes.
pub fn recompile(app: &mut App) {
    (app.search.pattern, app.search.warnings) = compile(app, app.search.text()).unwrap_or_default();
    arrangement::recompile(app);
    evaluate(app);
}

pub fn toggle_case(app: &mut App) {
    app.options.ignore_case ^= true;
    names::relist(app);
    recompile(app);
}

pub fn context<'a>(
    structure: &'a Structure,
    selection: Option<Region>,
    task: &Task,
) -> Context<'a> {
    let mut context = Context::new(structure);
    context.selection = selection;
    context.cancel = task.cancel.clone();
    context
}

/// Starts to find the matches, and the page that shows them.
pub fn evaluate(app: &mut App) {
    app.search.spotlight = None;
    pane::outdate(app);
    start(app);
}

/// Evaluates the pattern on a new document, in which the old matches mean nothing.
pub fn start_over(app: &mut App) {
    let search = &mut app.search;
    (search.found, search.current, search.follow) = (None, None, None);
    search.waiting_steps.clear();
    evaluate(app);
}

/// Shows `regions` as if they were the matches; none shows the pattern's own again.
pub fn spotlight(app: &mut App, regions: Option<RegionSet>) {
    if regions.is_some() || app.search.spotlight.is_some() {
        app.search.follow = regions
            .as_ref()
            .map(|_| Follow::MatchNear(app.view.place()));
        (app.search.spotlight, app.search.current) = (regions, None);
        start(app);
    }
}

fn start(app: &mut App) {
    let Some(pattern) = app.search.pattern.clone().filter(|_| app.editing.is_none()) else {
        app.search.lane.stop();
        return arrive(app, None, None);
    };
    let (structure, arrangement) = (app.structure.clone(), app.arrangement.clone());
    let selection = app.selection.region;
    let spotlight = app.search.spotlight.clone();
    app.search.running = true;
    app.search.lane.start(move |task| {
        let context = context(&structure, selection, task);
        let find = || {
            let started = Instant::now();
            let answer = pattern.find(&context)?;
            let matches = spotlight
                .clone()
                .unwrap_or_else(|| answer.regions().clone());
            let is_doubtful =
                |region: &&Region| answer.score(**region).is_some_and(|score| score < 1.0);
            let page = arrangement.page(
                structure.shared_document(),
                &context,
                &answer,
                spotlight.as_ref(),
            )?;
            let reordered = page.as_ref().filter(|_| arrangement.sorted).map(|page| {
                let mut steps = matches.to_vec();
                // A unique sort hides some.
                steps.retain(|step| page.spot(step.start).offset == step.start);
                steps.sort_by_cached_key(|step| page.spot(step.start));
                steps
            });
            let found = Found {
                elapsed: started.elapsed(),
                doubtful: matches.iter().filter(is_doubtful).count(),
                answer: Arc::new(answer),
                shades: Shades::new(&matches, &task.cancel)?,
                matches,
                reordered,
            };
            Ok((found, page))
        };
        match find() {
            Ok((found, page)) => {
                let notes = structure.notes();
                task.report(|app| {
                    app.notes = notes;
                    arrive(app, Some(found), page);
                });
            }
            Err(pattern::Error::Cancelled) => return Err(Cancelled),
            Err(pattern::Error::Invalid(failure)) => task.report(|app| {
                arrive(app, None, None);
                app.search.failure = Some(failure);
                pane::refresh(app);
            }),
        }
        Ok(())
    });
}

fn arrive(app: &mut App, found: Option<Found>, page: Option<Page>) {
    let search = &mut app.search;
    let current = search.current_match();
    search.current = current.and_then(|current| {
        found
            .as_ref()?
            .steps()
            .iter()
            .position(|step| *step == current)
    });
    (search.found, search.failure, search.running) = (found, None, false);
    display::show(app, page);
    project::take_matches(app);
    catch_up(app);
    if app.pane.product.is_none() {
        pane::refresh(app);
    }
}

pub fn is_behind(app: &App) -> bool {
    app.search.running || app.display.is_pending() || app.examples.is_pending()
}

/// Makes the moves that were waiting for the matches and for the page that shows them.
pub fn catch_up(app: &mut App) {
    if is_behind(app) {
        return;
    }
    match app.search.follow.take() {
        None => {}
        Some(Follow::Place(place)) => app.view.return_to(place),
        Some(Follow::MatchNear(place)) if !app.arrangement.sorted => {
            app.view.return_to(place);
            reveal(app);
        }
        Some(Follow::Top | Follow::MatchNear(_)) => {
            app.search.current = None;
            app.view.move_to(app.view.page().spot_at(0.0));
        }
    }
    for forward in std::mem::take(&mut app.search.waiting_steps) {
        step(app, forward);
    }
}

/// Goes to `region`, and makes the match there the current one.
pub fn go_to(app: &mut App, region: Region) {
    let steps = app.search.found.as_ref().map_or(&[][..], Found::steps);
    let exact = steps.iter().position(|&step| step == region);
    app.search.current = exact.or_else(|| steps.iter().position(|&step| region.covers(step)));
    app.view.jump_to(region);
    selection::follow_caret(app);
}

/// How many matches start before the caret.
fn passed(app: &App, steps: &[Region]) -> usize {
    let (page, caret) = (app.view.page(), app.view.caret());
    let rank = page
        .rendering()
        .map_or(caret, |_| page.rank(app.view.offset()));
    steps.partition_point(|step| page.rank(step.start) < rank && page.spot(step.start) != caret)
}

pub fn reveal(app: &mut App) {
    let Some(found) = &app.search.found else {
        return;
    };
    let in_sight = |row: &Row| {
        let shown = Region::new(row.text.start, row.end);
        app.view
            .page()
            .shows_any(shown, |source| found.shades.touch(source))
    };
    let steps = found.steps();
    if let Some(&next) = steps.get(passed(app, steps)).or(steps.first())
        && !app.view.rows().iter().any(in_sight)
    {
        app.view.jump_to(next);
    }
}

pub fn next(app: &mut App) {
    step(app, true);
}

pub fn previous(app: &mut App) {
    step(app, false);
}

pub fn step(app: &mut App, forward: bool) {
    if project::travel::takes_step(app, forward) {
        return;
    }
    if is_behind(app) {
        return app.search.waiting_steps.push(forward);
    }
    let steps = match &app.search.found {
        None => {
            return app.tell(format!(
                "press {} and type a pattern first",
                keymap::key("pattern")
            ));
        }
        Some(found) if found.steps().is_empty() => {
            project::travel::cross(app, forward);
            return;
        }
        Some(found) => found.steps(),
    };
    // Step from the current match while the caret is on it, so that no nested match is skipped.
    let at_caret = |&index: &usize| app.view.page().spot(steps[index].start) == app.view.caret();
    let wanted = match (app.search.current.filter(at_caret), forward) {
        (Some(current), true) => current as isize + 1,
        (Some(current), false) => current as isize - 1,
        (None, true) => passed(app, steps) as isize,
        (None, false) => passed(app, steps) as isize - 1,
    };
    let index = wanted.rem_euclid(steps.len() as isize) as usize;
    let region = steps[index];
    // Examples belong to one file.
    if index as isize != wanted && !app.examples.is_active() && project::travel::cross(app, forward)
    {
        return;
    }
    app.view.jump_to(region);
    app.search.current = Some(index);
    if index as isize != wanted {
        app.tell(if forward {
            "back at the first"
        } else {
            "round to the last"
        });
    }
    selection::follow_caret(app);
}
