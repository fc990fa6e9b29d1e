//! Keeps the view on the right page: the pieces of the source that are wanted, as they are or
//! rendered at the window's width. A long page is rendered off the drawing thread.

use std::sync::Arc;
use std::sync::mpsc::Sender;

use super::{App, names, pane, search};
use crate::browser::layout::{Measure, Page, Place};
use crate::browser::tasks::{Lane, Message};
use crate::cancel::{Cancel, Cancelled};
use crate::parsers::Structure;
use crate::pattern::Names;
use crate::region::Region;

/// A page this long renders within a frame.
const QUICK_BYTES: usize = 64 << 10;

/// A page that the panes leave no room for is still laid out, since keys wait for that.
const UNSEEN_WIDTH: usize = 80;

pub struct Display {
    /// The document as it is, neither filtered nor sorted.
    whole: Arc<Page>,
    /// The pieces that are wanted.
    plan: Arc<Page>,
    /// The last rendering of `whole`, so that leaving a filter or the source is instant.
    kept: Option<Arc<Page>>,
    /// What the lane is working on.
    asked: Option<(Arc<Page>, Measure)>,
    lane: Lane,
}

impl Display {
    pub fn new(structure: &Structure, messages: &Sender<Message>) -> Self {
        let whole = Arc::new(Page::whole(structure.shared_document().clone()));
        Self {
            plan: whole.clone(),
            whole,
            kept: None,
            asked: None,
            lane: Lane::new("layout", messages),
        }
    }

    /// What a new document shows at once.
    pub fn first_page(&self, structure: &Structure) -> Arc<Page> {
        if structure.is_rendered() {
            Arc::new(Page::blank(self.whole.clone()))
        } else {
            self.whole.clone()
        }
    }

    pub fn is_whole(&self) -> bool {
        Arc::ptr_eq(&self.plan, &self.whole)
    }

    pub fn pieces(&self) -> &[Region] {
        self.plan.pieces()
    }

    pub fn is_pending(&self) -> bool {
        self.asked.is_some()
    }
}

/// Shows the app's document, which is a new one, at `place`.
pub fn start_over(app: &mut App, place: Place) {
    app.display = Display::new(&app.structure, &app.messages);
    if app.editing.is_some() {
        let whole = Arc::new(Page::editable(app.structure.shared_document().clone()));
        (app.display.plan, app.display.whole) = (whole.clone(), whole);
    }
    let page = app.display.first_page(&app.structure);
    app.view.show_at(page, place);
}

/// Shows some pieces of the document; none shows all of it.
pub fn show(app: &mut App, pieces: Option<Page>) {
    app.display.plan = pieces.map_or_else(|| app.display.whole.clone(), Arc::new);
    settle(app);
}

pub fn settle(app: &mut App) {
    let is_covered = app.areas.text.width == 0 && app.screen.width > 0;
    let measure = Measure {
        width: if is_covered {
            UNSEEN_WIDTH
        } else {
            app.areas.text.width.into()
        },
        must_fit: app.view.wraps(),
    };
    let plan = app.display.plan.clone();
    if !app.structure.is_rendered() || plan.pieces().is_empty() {
        return arrive(app, plan);
    }
    let ready = (app.display.kept.iter().chain([app.view.page()]))
        .find(|page| page.renders(&plan, measure));
    if let Some(page) = ready.cloned() {
        return arrive(app, page);
    }
    let is_asked =
        |asked: &(Arc<Page>, Measure)| Arc::ptr_eq(&asked.0, &plan) && asked.1 == measure;
    if app.display.asked.as_ref().is_some_and(is_asked) {
        return;
    }
    app.display.asked = Some((plan.clone(), measure));
    if measure.width == 0 {
        return;
    }
    let structure = app.structure.clone();
    if app.document().text().len() > QUICK_BYTES {
        app.display.lane.start(move |task| {
            let page = render(&structure, plan, measure, &task.cancel)?;
            task.report(|app| arrive(app, page));
            Ok(())
        });
    } else if let Ok(page) = render(&structure, plan, measure, &Cancel::default()) {
        arrive(app, page);
    }
}

fn render(
    structure: &Structure,
    plan: Arc<Page>,
    measure: Measure,
    cancel: &Cancel,
) -> Result<Arc<Page>, Cancelled> {
    Ok(match structure.dom(cancel)? {
        Some(dom) => Arc::new(Page::rendered(plan, &dom, measure, cancel)?),
        None => plan,
    })
}

fn arrive(app: &mut App, page: Arc<Page>) {
    app.display.lane.stop();
    app.display.asked = None;
    if page.rendering().is_some() && page.is_whole() {
        app.display.kept = Some(page.clone());
    }
    app.view.show(page);
}

/// Switches between the rendered view and the source.
pub fn toggle(app: &mut App) {
    if !app.structure.can_render() {
        return app.tell("only a web page has a rendered view");
    }
    app.structure = Arc::new(app.structure.in_view(!app.structure.is_rendered()));
    names::relist(app);
    pane::forget(app);
    search::recompile(app);
}
