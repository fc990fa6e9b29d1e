//! The interactive browser, in four layers that each use only those before them:
//!
//! - `layout` turns pieces of a document into rows and cells, and knows nothing of patterns;
//! - `state` is all that the browser knows, changed only by `actions` and by finished `tasks`;
//! - `draw` paints that state;
//! - `terminal` owns the real screen and the event loop.

mod actions;
mod draw;
mod input;
mod keymap;
mod label_colours;
mod layout;
mod output;
mod palette;
mod state;
mod tasks;
mod terminal;
mod theme;

use std::io::{self, IsTerminal};
use std::sync::{Arc, mpsc};

use crate::document::{Document, LargeFile, ReadOptions, Stream};
use crate::parsers::Structure;
use crate::pattern;
use crate::settings::{self, Colours, Settings};

pub use state::project::{Input, Plan};

/// What the browser opens with.
pub struct Launch {
    pub structure: Arc<Structure>,
    pub pattern: Option<String>,
    pub options: pattern::Options,
    pub theme: Option<String>,
    pub coloured: bool,
    /// Whether the user is to choose matches.
    pub pick: bool,
    /// Whether to give the lessons, each on a document of its own.
    pub is_tutor: bool,
    /// The rest of the document, if it is still being piped in.
    pub stream: Option<Stream>,
    /// The file to read, if the document is only its start.
    pub whole: Option<LargeFile>,
    /// The part of a page to start at.
    pub fragment: Option<String>,
    /// Where label files are kept, if not beside their documents.
    pub labels: Option<std::path::PathBuf>,
    pub opener: Opener,
    /// The documents to search, if there are many.
    pub project: Option<Plan>,
}

/// How further documents are read, and which parsers see them.
pub struct Opener {
    pub reading: ReadOptions,
    pub structure: Box<dyn Fn(Document) -> Structure + Send + Sync>,
}

pub enum Ending {
    Closed,
    Picked(Vec<String>),
    /// The user was to choose, and broke off.
    Abandoned,
}

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error("the browser needs a terminal; to print matches, use `lazuli find PATTERN`")]
    NoTerminal,
    #[error(transparent)]
    Theme(#[from] theme::Error),
    #[error(transparent)]
    Settings(#[from] settings::Error),
    #[error("{0}")]
    Pick(String),
    #[error("{0}")]
    Input(String),
    #[error("cannot use the terminal: {0}")]
    Terminal(#[from] io::Error),
}

/// Runs the browser until the user quits.
pub fn run(launch: Launch) -> Result<Ending, Error> {
    let (theme, colours) = configure(&launch)?;
    if !(io::stdout().is_terminal() || launch.pick && output::device().is_ok()) {
        return Err(Error::NoTerminal);
    }
    let (sender, messages) = mpsc::channel();
    let mut app = state::App::new(launch, &sender);
    let exit = terminal::run(&mut app, &theme, colours, sender, &messages)?;
    if let terminal::Exit::Failed(problem) = exit {
        return Err(Error::Input(problem));
    }
    state::picking::ending(&mut app, exit == terminal::Exit::Signalled).map_err(Error::Pick)
}

/// Puts the user's keys in force, and finds their colours.
fn configure(launch: &Launch) -> Result<(theme::Theme, Colours), Error> {
    let loaded = Settings::load()?;
    let mut colours = palette::detect();
    let mut named = None;
    if let Some((settings, source)) = &loaded {
        keymap::rebind(settings, source).map_err(settings::Error::from)?;
        colours = settings.colours.unwrap_or(colours);
        named = settings.theme.as_ref().map(|name| (name, source));
    }
    if !launch.coloured {
        colours = Colours::None;
    }
    let theme = match (launch.theme.as_deref(), named) {
        (None, Some((name, source))) => theme::Theme::choose(Some(name.get_ref()), colours)
            .map_err(|error| error.named_at(source, name)),
        (name, _) => theme::Theme::choose(name, colours),
    };
    Ok((theme?, colours))
}
