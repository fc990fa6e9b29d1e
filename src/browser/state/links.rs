//! Links and addresses: stepping to them, and fetching what they lead to off the drawing thread.

use std::path::PathBuf;
use std::sync::Arc;

use url::Url;

use super::prompt::{self, Question};
use super::visits::{self, Visit, Way};
use super::{App, saving, selection};
use crate::browser::Opener;
use crate::browser::keymap;
use crate::browser::layout::{Place, Spot, web};
use crate::browser::tasks::{Lane, Task};
use crate::document::{Document, parse_url, shown_url};
use crate::parsers::Structure;
use crate::region::Region;

static ADDRESS: Question = Question {
    guide: "a URL, or the name of a file",
    ..Question::path("open", open_typed)
};

/// A document on its way. Dropping this cancels it.
pub struct Loading {
    pub address: String,
    /// The bytes so far, and how many there will be.
    pub progress: (u64, Option<u64>),
    /// Each has its own, so that a server that stalls holds up no other.
    _lane: Lane,
}

enum Address {
    Url(Url),
    File(PathBuf),
    /// As written in the present document.
    Link(String),
}

pub fn at_caret(app: &App) -> Option<&str> {
    let rendering = app.view.page().rendering()?;
    rendering.link_at(app.view.caret().offset)
}

pub fn step(app: &mut App, forward: bool) {
    let Some(rendering) = app.view.page().rendering() else {
        return explain_absence(app);
    };
    let (starts, caret) = (rendering.link_starts(), app.view.caret().offset);
    let next = if forward {
        (starts.iter().find(|&&start| start > caret)).or(starts.first())
    } else {
        (starts.iter().rfind(|&&start| start < caret)).or(starts.last())
    };
    match next {
        Some(&offset) => app.view.move_to(Spot { piece: 0, offset }),
        None => app.tell("there are no links here"),
    }
    selection::follow_caret(app);
}

fn explain_absence(app: &mut App) {
    app.tell(match app.view.page().rendering() {
        Some(_) => format!(
            "no link here; {} goes to the next",
            keymap::key("next-link")
        ),
        None if app.structure.can_render() => format!(
            "links work in the rendered view; {} shows it",
            keymap::key("toggle-view")
        ),
        None => "only a web page has links".to_owned(),
    });
}

pub fn follow(app: &mut App) {
    match at_caret(app).map(str::to_owned) {
        Some(href) => load(app, Address::Link(href), Way::Onward),
        None => explain_absence(app),
    }
}

pub fn ask(app: &mut App) {
    prompt::ask(app, &ADDRESS, "", |_| {});
}

fn open_typed(app: &mut App, typed: &str) {
    let typed = typed.trim();
    let address = match parse_url(typed) {
        None if typed.is_empty() => return,
        None => Address::File(saving::typed_path(typed)),
        Some(Ok(url)) => Address::Url(url),
        Some(Err((shown, error))) => return app.complain(format!("{error} ({shown})")),
    };
    if visits::may_leave(app) {
        load(app, address, Way::Onward);
    }
}

pub fn reload(app: &mut App) {
    let address = match (&app.saving.path, app.document().url()) {
        (Some(path), _) => Address::File(path.clone()),
        // The empty link keeps a password, which the public URL lacks.
        (None, Some(url)) => Address::Url(
            app.document()
                .resolve_link(None, "")
                .unwrap_or_else(|_| url.clone()),
        ),
        (None, None) => return app.tell("piped input cannot be read again"),
    };
    if visits::may_leave(app) {
        load(app, address, Way::Instead);
    }
}

/// Gives up on what is being fetched, and says whether anything was.
pub fn stop(app: &mut App) -> bool {
    app.loading.take().is_some()
}

fn load(app: &mut App, address: Address, way: Way) {
    let name = match &address {
        Address::Url(url) => shown_url(url),
        Address::File(path) => path.display().to_string(),
        Address::Link(href) => href.clone(),
    };
    let (from, opener, label) = (app.structure.clone(), app.opener.clone(), name.clone());
    let mut lane = Lane::new("fetch", &app.messages);
    lane.start(move |task| {
        let outcome = reach(address, &from, &opener, task);
        task.report(move |app| {
            stop(app);
            match outcome {
                Ok(destination) => arrive(app, destination, way),
                Err(problem) => app.complain(format!("{problem} ({label})")),
            }
        });
        Ok(())
    });
    app.loading = Some(Loading {
        address: name,
        progress: (0, None),
        _lane: lane,
    });
}

struct Destination {
    /// None for the present document.
    structure: Option<Structure>,
    /// What the address's fragment names, or the fragment if it names nothing.
    target: Result<Region, String>,
}

fn reach(
    address: Address,
    from: &Structure,
    opener: &Opener,
    task: &Task,
) -> Result<Destination, saving::Failure> {
    let here = from.shared_document();
    let (document, fragment) = match address {
        Address::File(path) => (Some(Document::open(&path, &opener.reading)?), None),
        Address::Url(url) => (Some(fetch(&url, opener, task)?), fragment_of(&url)),
        Address::Link(href) if href.trim().starts_with('#') => {
            (None, Some(href.trim()[1..].to_owned()))
        }
        Address::Link(href) => {
            let dom = from.dom(&task.cancel)?;
            let url = here.resolve_link(dom.and_then(|dom| web::base(&dom)).as_deref(), &href)?;
            let is_here =
                |own: Url| own[..url::Position::AfterQuery] == url[..url::Position::AfterQuery];
            let stays = url.fragment().is_some() && here.resolve_link(None, "").is_ok_and(is_here);
            let document = (!stays).then(|| fetch(&url, opener, task)).transpose()?;
            (document, fragment_of(&url))
        }
    };
    let structure = document.map(|document| (opener.structure)(document));
    let target = match fragment.filter(|fragment| !fragment.is_empty()) {
        None => Ok(Region::default()),
        Some(fragment) => {
            let dom = structure.as_ref().unwrap_or(from).dom(&task.cancel)?;
            dom.and_then(|dom| web::anchor(&dom, &fragment))
                .ok_or(fragment)
        }
    };
    Ok(Destination { structure, target })
}

fn fragment_of(url: &Url) -> Option<String> {
    url.fragment().map(str::to_owned)
}

fn fetch(url: &Url, opener: &Opener, task: &Task) -> Result<Document, saving::Failure> {
    let progress = |so_far, total| {
        task.report(move |app| {
            if let Some(loading) = &mut app.loading {
                loading.progress = (so_far, total);
            }
        });
    };
    Ok(Document::fetch(
        url,
        &opener.reading,
        &task.cancel,
        &progress,
    )?)
}

fn arrive(app: &mut App, Destination { structure, target }: Destination, way: Way) {
    if let Err(fragment) = &target {
        app.tell(format!("the page has no #{fragment}"));
    }
    let start = Place::at_top(target.as_ref().map_or(0, |target| target.start));
    let visit = match structure {
        Some(structure) if way == Way::Instead => {
            let is_rendered = app.view.page().rendering().is_some();
            Visit::to(Arc::new(structure.in_view(is_rendered)), app.view.place())
        }
        Some(structure) => Visit::to(Arc::new(structure), start),
        None if target.is_err() => return,
        None => Visit::within(start),
    };
    visits::open(app, visit, way);
}

/// Goes to the fragment of the URL that the browser was started with.
pub fn go_to_fragment(app: &mut App, fragment: &str) {
    load(app, Address::Link(format!("#{fragment}")), Way::Instead);
}
