//! All that the browser knows. Each feature has a file, with its part of the state and the
//! functions that the table of actions calls. Nothing here touches the terminal.

pub mod arrangement;
mod colours;
pub mod command;
pub mod completion;
pub mod definitions;
pub mod display;
pub mod editing;
pub mod editor;
pub mod examples;
pub mod handover;
pub mod labels;
mod lines;
pub mod links;
pub mod live;
mod lookalikes;
pub mod markup;
pub mod movement;
pub mod names;
pub mod oddities;
mod opening;
pub mod pane;
pub mod picking;
pub mod project;
pub mod prompt;
pub mod rules;
pub mod saving;
pub mod search;
pub mod selection;
pub mod sharing;
mod sheets;
mod snapping;
pub mod suggestions;
pub mod tools;
pub mod tutor;
pub mod undo;
pub mod visits;
pub mod waiting;

use std::sync::Arc;
use std::sync::mpsc::Sender;

use ratatui::layout::{Position, Rect};

use super::actions::Scope;
use super::layout::{Areas, ListRoom, Row, View, help};
use super::tasks::{Lane, Message};
use super::{Launch, Opener};
use crate::document::Document;
use crate::parsers::Structure;
use crate::pattern::{Definitions, Names, Options};

pub use sheets::Tool;

/// Something that only the event loop can do.
pub enum Request {
    Quit,
    Suspend,
    Redraw,
    Edit,
    Copy(String),
    /// To end, because the input cannot be read.
    Fail(String),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Focus {
    Document,
    /// A project's files or matches.
    List,
    Tool,
    Names,
}

/// A line for the status bar, until the next key.
pub enum Notice {
    Info(String),
    Failure(String),
}

pub struct App {
    pub structure: Arc<Structure>,
    pub options: Options,
    opener: Arc<Opener>,
    pub loading: Option<links::Loading>,
    /// Present while only the start of the first file is in.
    pub opening: Option<Lane>,
    trail: visits::Trail,
    pub display: display::Display,
    pub view: View,
    pub search: search::Search,
    pub arrangement: arrangement::Arrangement,
    pub selection: selection::Selection,
    pub examples: examples::Examples,
    pub oddities: oddities::Oddities,
    pub editing: Option<editing::Editing>,
    pub labelling: labels::Labelling,
    pub names: names::Pane,
    pub pane: pane::Pane,
    pub project: Option<project::Project>,
    pub rules: Option<rules::Rules>,
    pub tutor: Option<tutor::Tutor>,
    answers: tools::Answers,
    undo: undo::Stack,
    pub saving: saving::Saving,
    /// The user's names as they were last loaded or saved.
    saved_names: Definitions,
    pub colours: colours::Colours,
    pub lines: lines::Lines,
    pub line_numbers: bool,
    pub live: live::Live,
    pub picking: Option<picking::Picking>,
    suggestions: suggestions::Suggestions,
    pub prompt: Option<prompt::Prompt>,
    history: prompt::History,
    waiting: waiting::Waiting,
    pub focus: Focus,
    /// The first row in sight of the help, while it is open.
    pub help: Option<usize>,
    pub notice: Option<Notice>,
    /// What the parsers have to say about the document.
    pub notes: Vec<String>,
    /// Where the mouse button went down, while it is held.
    pub pressed: Option<Position>,
    pub request: Option<Request>,
    messages: Sender<Message>,
    screen: Rect,
    pub areas: Areas,
    /// The rows of the document that the frame shows.
    pub rows: Vec<Row>,
}

impl App {
    pub fn new(launch: Launch, messages: &Sender<Message>) -> Self {
        let document = launch.structure.shared_document();
        let display = display::Display::new(&launch.structure, messages);
        let mut app = Self {
            view: View::new(display.first_page(&launch.structure)),
            display,
            opener: Arc::new(launch.opener),
            loading: None,
            opening: None,
            trail: visits::Trail::default(),
            search: search::Search::new(messages),
            arrangement: arrangement::Arrangement::default(),
            selection: selection::Selection::new(messages),
            examples: examples::Examples::new(messages),
            oddities: oddities::Oddities::new(messages),
            editing: None,
            labelling: labels::Labelling::new(launch.labels),
            names: names::Pane::new(messages),
            pane: pane::Pane::new(messages),
            project: launch
                .project
                .map(|plan| project::Project::new(plan, messages)),
            rules: (launch.structure.rulebook()).map(|_| rules::Rules::new(messages)),
            tutor: None,
            answers: tools::Answers::default(),
            undo: undo::Stack::default(),
            saving: saving::Saving::new(document),
            saved_names: launch.options.definitions.clone(),
            messages: messages.clone(),
            colours: colours::Colours::new(messages),
            lines: lines::Lines::new(document.clone(), messages),
            line_numbers: true,
            live: live::Live::new(messages),
            picking: launch.pick.then(picking::Picking::default),
            suggestions: suggestions::Suggestions::new(messages),
            prompt: None,
            history: prompt::History::default(),
            waiting: waiting::Waiting::default(),
            focus: Focus::Document,
            help: None,
            notice: None,
            notes: Vec::new(),
            pressed: None,
            request: None,
            screen: Rect::default(),
            areas: Areas::default(),
            rows: Vec::new(),
            structure: launch.structure,
            options: launch.options,
        };
        labels::load(&mut app);
        names::relist(&mut app);
        rules::watch(&mut app);
        if launch.is_tutor {
            tutor::begin(&mut app, 0);
        }
        if let Some(stream) = launch.stream {
            live::read_on(&mut app, stream);
        }
        let begin = move |app: &mut App| {
            if let Some(fragment) = launch.fragment {
                links::go_to_fragment(app, &fragment);
            }
            if let Some(pattern) = launch.pattern {
                search::enter(app, &pattern);
            }
        };
        match launch.whole {
            Some(file) => opening::read_whole(&mut app, file, begin),
            None => begin(&mut app),
        }
        app
    }

    pub fn document(&self) -> &Document {
        self.structure.shared_document()
    }

    /// The scopes whose keys apply now, the narrowest first.
    pub fn scopes(&self) -> Vec<Scope> {
        let mut scopes = match (&self.prompt, self.focus) {
            _ if self.saving.is_asking => vec![Scope::Quitting],
            _ if self.help.is_some() => vec![Scope::Help],
            (Some(prompt), _) => prompt.question.scopes.to_vec(),
            (None, _) if self.editing.is_some() => vec![Scope::Editing],
            (None, Focus::List) => vec![Scope::List, Scope::Document],
            (None, Focus::Names) => vec![Scope::Names, Scope::Document],
            (None, Focus::Tool) if self.examples.is_active() => {
                vec![Scope::Examples, Scope::Tool, Scope::Document]
            }
            (None, Focus::Document) if self.examples.is_active() => {
                vec![Scope::Examples, Scope::Document]
            }
            (None, Focus::Tool) if self.pane.is_preview() => {
                vec![Scope::Preview, Scope::Tool, Scope::Document]
            }
            (None, Focus::Tool) => vec![Scope::Tool, Scope::Document],
            (None, Focus::Document) if self.labelling.review.is_some() => {
                vec![Scope::Review, Scope::Document]
            }
            (None, Focus::Document) => vec![Scope::Document],
        };
        if scopes == [Scope::Document] {
            let suggesting = (!suggestions::offered(self).is_empty()).then_some(Scope::Suggesting);
            let picking = self.picking.as_ref().map(|_| Scope::Picking);
            scopes.splice(..0, picking.into_iter().chain(suggesting));
        }
        if self.tutor.is_some() && scopes.last() == Some(&Scope::Document) {
            scopes.insert(scopes.len() - 1, Scope::Tutor);
        }
        scopes.push(Scope::Everywhere);
        scopes
    }

    /// Brings up to date whatever follows from the rest of the state. Runs after every message.
    pub fn settle(&mut self) {
        examples::settle(self);
        rules::settle(self);
        project::follow(self);
        let gutter = if self.structure.is_rendered() {
            1
        } else if self.line_numbers {
            self.lines.digits() + 2
        } else {
            0
        };
        let list = self.list_room();
        let width = list.width_left(self.screen.width);
        let with_names = self.focus == Focus::Names || self.names.is_shown(width);
        let strip_height = match &self.tutor {
            Some(tutor) => tutor.height(self.screen),
            None => rules::strip_height(self),
        };
        self.areas = Areas::new(
            self.screen,
            gutter,
            with_names,
            list,
            self.pane.wanted_height(),
            strip_height,
        );
        labels::legend::make_room(self);
        let text = self.areas.text;
        self.view.resize(text.width.into(), text.height.into());
        display::settle(self);
        search::catch_up(self);
        project::travel::settle(self);
        labels::elsewhere::settle(self);
        names::settle(self);
        pane::settle(self);
        suggestions::settle(self);
        oddities::settle(self);
        live::settle(self);
        tutor::settle(self);
    }

    fn list_room(&self) -> ListRoom {
        self.project
            .as_ref()
            .map_or(ListRoom::None, project::Project::room)
    }

    /// Lays out a frame, and asks for the colours that it lacks.
    pub fn arrange(&mut self, screen: Rect) {
        self.screen = screen;
        self.settle();
        self.scroll_help(0);
        self.rows = self.view.rows();
        project::list::arrange(self);
        colours::fetch(self);
    }

    pub fn scroll_help(&mut self, rows: isize) {
        if let Some(top) = &mut self.help {
            *top = top
                .saturating_add_signed(rows)
                .min(help::last_top(self.areas.body));
        }
    }

    pub fn tell(&mut self, message: impl Into<String>) {
        self.notice = Some(Notice::Info(message.into()));
    }

    pub fn complain(&mut self, message: impl Into<String>) {
        self.notice = Some(Notice::Failure(message.into()));
    }

    pub fn switch_pane(&mut self, step: isize) {
        let mut panes = match self.list_room() {
            ListRoom::None => vec![Focus::Document],
            ListRoom::Some => vec![Focus::Document, Focus::List],
            ListRoom::All => vec![Focus::List],
        };
        panes.extend([Focus::Tool, Focus::Names]);
        panes.retain(|&pane| pane != Focus::Tool || self.pane.tool.is_some());
        let at = panes
            .iter()
            .position(|&pane| pane == self.focus)
            .unwrap_or(0);
        self.focus = panes[(at as isize + step).rem_euclid(panes.len() as isize) as usize];
    }

    pub fn toggle_wrap(&mut self) {
        let wrap = !self.view.wraps();
        self.view.set_wrap(wrap);
        self.tell(if wrap {
            "long lines wrap"
        } else {
            "long lines run off the edge"
        });
    }

    /// Takes one step towards the plain document.
    pub fn back(&mut self) {
        if links::stop(self) {
            self.tell("cancelled");
        } else if self.selection.region.is_some() {
            selection::clear(self);
        } else if self.pane.tool.is_some() {
            pane::close(self);
        } else {
            arrangement::leave(self);
        }
    }
}
