//! Work that must not hold up drawing. Each kind of work has a [`Lane`]: one thread, on which a
//! new task cancels the last. A task reports by sending changes to the state, so a new feature
//! needs no new kind of message.

use std::io;
use std::sync::mpsc::{self, Sender};
use std::thread;

use crossterm::event::Event;

use super::state::App;
use crate::cancel::{Cancel, Cancelled};

/// As much as a main thread has, so that a pattern may nest as deeply here as in `find`.
pub const STACK_BYTES: usize = 8 << 20;

/// Whatever wakes the event loop.
pub enum Message {
    Input(io::Result<Event>),
    Report(Report),
    /// The process was asked to end.
    Terminate,
}

/// A change to the state, from a task.
pub struct Report {
    cancel: Cancel,
    change: Box<dyn FnOnce(&mut App) + Send>,
}

impl Report {
    /// Tasks are cancelled on the thread that calls this, so a stale report never gets through.
    pub fn apply(self, app: &mut App) {
        if !self.cancel.is_cancelled() {
            (self.change)(app);
        }
    }
}

/// A running task's link to the browser.
pub struct Task {
    pub cancel: Cancel,
    messages: Sender<Message>,
}

impl Task {
    pub fn report(&self, change: impl FnOnce(&mut App) + Send + 'static) {
        let report = Report {
            cancel: self.cancel.clone(),
            change: Box::new(change),
        };
        if self.messages.send(Message::Report(report)).is_err() {
            self.cancel.cancel();
        }
    }
}

pub struct Lane {
    queue: Sender<Box<dyn FnOnce() + Send>>,
    messages: Sender<Message>,
    latest: Cancel,
}

impl Lane {
    pub fn new(name: &str, messages: &Sender<Message>) -> Self {
        let (queue, waiting) = mpsc::channel::<Box<dyn FnOnce() + Send>>();
        thread::Builder::new()
            .name(name.to_owned())
            .stack_size(STACK_BYTES)
            .spawn(move || waiting.into_iter().for_each(|work| work()))
            .expect("the system can start a thread");
        Self {
            queue,
            messages: messages.clone(),
            latest: Cancel::default(),
        }
    }

    /// Cancels the lane's last task, and runs `work` in its place.
    pub fn start(&mut self, work: impl FnOnce(&Task) -> Result<(), Cancelled> + Send + 'static) {
        self.stop();
        self.latest = Cancel::default();
        let task = Task {
            cancel: self.latest.clone(),
            messages: self.messages.clone(),
        };
        // A cancelled task has nobody to tell, and the thread ends only with the process.
        let _ = self.queue.send(Box::new(move || {
            let _ = task.cancel.check().and_then(|()| work(&task));
        }));
    }

    pub fn stop(&self) {
        self.latest.cancel();
    }
}

impl Drop for Lane {
    fn drop(&mut self) {
        self.stop();
    }
}
