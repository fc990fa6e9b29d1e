//! Fast typing must do what slow typing would. An action that needs the matches waits until
//! they have arrived, and the keys that follow it wait behind it.

use std::collections::VecDeque;
use std::time::{Duration, Instant};

use crossterm::event::{Event, KeyCode, KeyModifiers};

use super::{App, search};

/// An Esc that comes sooner than this was typed ahead; a later one gives up waiting.
const PATIENCE: Duration = Duration::from_secs(1);

type Action = Box<dyn FnOnce(&mut App)>;

#[derive(Default)]
pub struct Waiting {
    action: Option<(Action, Instant)>,
    events: VecDeque<Event>,
}

fn is_ready(app: &App) -> bool {
    let is_travelling = app.project.as_ref().is_some_and(|it| it.is_travelling());
    let is_busy = app.opening.is_some() || is_travelling || app.selection.is_climbing();
    let is_placing = app
        .editing
        .as_ref()
        .is_some_and(|it| it.pointing.is_pending);
    !search::is_behind(app) && !is_busy && !is_placing
}

pub fn when_ready(app: &mut App, action: impl FnOnce(&mut App) + 'static) {
    if is_ready(app) {
        action(app);
    } else {
        app.waiting.action = Some((Box::new(action), Instant::now()));
    }
}

/// Gives `event` back, unless it must wait its turn.
pub fn admit(app: &mut App, event: Event) -> Option<Event> {
    let waiting = &mut app.waiting;
    let Some((_, since)) = waiting.action else {
        return Some(event);
    };
    let gives_up = event.as_key_press_event().is_some_and(|key| {
        (key.code == KeyCode::Esc && app.opening.is_none() && since.elapsed() > PATIENCE)
            || (key.code == KeyCode::Char('c') && key.modifiers == KeyModifiers::CONTROL)
    });
    if gives_up {
        *waiting = Waiting::default();
        return Some(event);
    }
    waiting.events.push_back(event);
    None
}

/// Runs the waiting action if its time has come, and gives the next event that may go on.
pub fn release(app: &mut App) -> Option<Event> {
    while is_ready(app)
        && let Some((action, _)) = app.waiting.action.take()
    {
        action(app);
        app.settle();
    }
    let waiting = &mut app.waiting;
    let is_free = waiting.action.is_none() && app.request.is_none();
    is_free.then(|| waiting.events.pop_front())?
}
