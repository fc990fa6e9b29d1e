//! The interactive browser, in four layers that each use only those before them:
//!
//! - `layout` turns pieces of a document into rows and cells, and knows nothing of patterns;
//! - `state` is all that the browser knows, changed only by `actions` and by finished `tasks`;
//! - `draw` paints that state;
//! - `terminal` owns the real screen and the event loop.

mod actions;
mod draw;
mod input;
mod layout;
mod state;
mod tasks;
mod terminal;
mod theme;

use std::io::{self, IsTerminal};
use std::sync::{Arc, mpsc};

use crate::document::{Document, ReadOptions};
use crate::parsers::Structure;
use crate::pattern;

pub use state::project::{Input, Plan};

/// What the browser opens with.
pub struct Launch {
    pub structure: Arc<Structure>,
    pub pattern: Option<String>,
    pub options: pattern::Options,
    pub theme: Option<String>,
    /// The part of a page to start at.
    pub fragment: Option<String>,
    pub opener: Opener,
    /// The documents to search, if there are many.
    pub project: Option<Plan>,
}

/// How further documents are read, and which parsers see them.
pub struct Opener {
    pub reading: ReadOptions,
    pub structure: Box<dyn Fn(Document) -> Structure + Send + Sync>,
}

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error("the browser needs a terminal; to print matches, use `lazuli find PATTERN`")]
    NoTerminal,
    #[error(transparent)]
    Theme(#[from] theme::Error),
    #[error("cannot use the terminal: {0}")]
    Terminal(#[from] io::Error),
}

/// Runs the browser until the user quits.
pub fn run(launch: Launch) -> Result<(), Error> {
    let theme = theme::Theme::choose(launch.theme.as_deref())?;
    if !io::stdout().is_terminal() {
        return Err(Error::NoTerminal);
    }
    let (sender, messages) = mpsc::channel();
    let app = state::App::new(launch, &sender);
    Ok(terminal::run(app, &theme, sender, &messages)?)
}
