//! Runs a command's work on every input: parallel producers, one printer, input order.
//!
//! Each input gets a short channel of its own, and the channels queue up in input order. The
//! printer empties the first while workers fill the later ones. A worker that gets too far ahead
//! waits, so memory is bounded however much is printed.

use std::collections::HashSet;
use std::io::{self, Write};
use std::mem;
use std::ops::ControlFlow;
use std::sync::Mutex;
use std::sync::mpsc::{Receiver, SyncSender, sync_channel};
use std::thread;

use super::inputs::{Input, Inputs};
use super::options::Loader;
use super::outcome::{Error, Status, say};
use super::rules;
use crate::cancel::Cancel;
use crate::diagnostic::{Diagnostic, printable};
use crate::document::Document;
use crate::parsers::Structure;
use crate::pattern::Context;

const CHUNK_BYTES: usize = 64 << 10;
const CHUNKS_AHEAD: usize = 8;
const INPUTS_AHEAD: usize = 128;

/// Patterns are evaluated recursively, and a spawned thread's default stack is small.
const STACK_BYTES: usize = 16 << 20;

enum Event<T> {
    Output(Vec<u8>),
    Opening(Vec<u8>),
    Separator(&'static str),
    Note(String),
    Warning(String),
    /// What rules printed.
    Printed(String),
    /// A note has said why.
    ParserFailed,
    Done(Result<T, Error>),
}

/// Where the work on one input prints.
pub struct Sink<'a, T> {
    chunk: Vec<u8>,
    events: &'a SyncSender<Event<T>>,
}

impl<T> Sink<'_, T> {
    /// Prints `separator` unless nothing has been printed yet, for this input or an earlier one.
    pub fn separate(&mut self, separator: &'static str) -> io::Result<()> {
        self.flush()?;
        self.send(Event::Separator(separator))
    }

    /// Prints `header` only if nothing has been printed yet.
    pub fn open_with(&mut self, header: &[u8]) -> io::Result<()> {
        self.flush()?;
        self.send(Event::Opening(header.to_vec()))
    }

    /// Says something of a document, after what has been printed of it.
    pub fn note(&mut self, document: &Document, note: &str) -> io::Result<()> {
        self.flush()?;
        self.send(Event::Note(format!("{}: note: {note}", document.name())))
    }

    /// Warns of the pattern, unless an earlier input has drawn the same warning.
    pub fn warn(&self, warning: &Diagnostic) -> io::Result<()> {
        self.send(Event::Warning(warning.to_string()))
    }

    fn send(&self, event: Event<T>) -> io::Result<()> {
        (self.events.send(event)).map_err(|_| io::ErrorKind::BrokenPipe.into())
    }
}

impl<T> Write for Sink<'_, T> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.write_all(bytes).map(|()| bytes.len())
    }

    #[inline]
    fn write_all(&mut self, mut bytes: &[u8]) -> io::Result<()> {
        while let Some((head, rest)) = bytes.split_at_checked(CHUNK_BYTES - self.chunk.len()) {
            self.chunk.extend_from_slice(head);
            self.flush()?;
            bytes = rest;
        }
        self.chunk.extend_from_slice(bytes);
        Ok(())
    }

    fn flush(&mut self) -> io::Result<()> {
        if self.chunk.is_empty() {
            return Ok(());
        }
        let chunk = mem::take(&mut self.chunk);
        self.send(Event::Output(chunk))
    }
}

/// One document, ready for a command's work.
pub struct Job<'a> {
    pub structure: &'a Structure,
    /// Cancelled when the output is no longer wanted.
    pub context: Context<'a>,
}

pub struct Batch<'a> {
    pub inputs: &'a Inputs,
    pub loader: &'a Loader,
    pub threads: usize,
}

impl Batch<'_> {
    /// Calls `work` on each document, on any thread, and `gather` on its results, in input order.
    ///
    /// An input that fails is reported and the rest go on. The status is `Failure` after such a
    /// report, `Success` if the reader left early, and else `NoMatch`, for the command to raise.
    pub fn run<T: Send>(
        &self,
        work: impl Fn(&Job, &mut Sink<T>) -> Result<T, Error> + Sync,
        gather: impl FnMut(T) -> ControlFlow<()>,
    ) -> Status {
        let cancel = Cancel::default();
        let (queue, channels) = sync_channel(INPUTS_AHEAD);
        let walk = Mutex::new(Some((self.inputs.walk(), queue)));
        // Under one lock, so that channels queue in the order of their inputs.
        let next = || {
            let mut walk = walk.lock().ok()?;
            // Unless it is put back, the queue closes, which tells the printer that all is done.
            let (mut inputs, queue) = walk.take()?;
            let input = inputs.next()?;
            let (events, channel) = sync_channel(CHUNKS_AHEAD);
            queue.send(channel).ok()?;
            *walk = Some((inputs, queue));
            Some((input, events))
        };
        let produce = || {
            while let Some((input, events)) = next() {
                let result = input.and_then(|input| self.process(&input, &work, &events, &cancel));
                if let Some(result) = result.transpose() {
                    // If the printer has gone, the next turn finds that out.
                    let _ = events.send(Event::Done(result));
                }
            }
        };
        let threads = self.inputs.single().map_or(self.threads, |_| 1);
        thread::scope(|scope| {
            for started in 0..threads {
                let builder = thread::Builder::new().stack_size(STACK_BYTES);
                match builder.spawn_scoped(scope, produce) {
                    Ok(_) => {}
                    Err(_) if started > 0 => break,
                    Err(error) => {
                        say(format_args!("cannot start a thread: {error}"));
                        return Status::Failure;
                    }
                }
            }
            let status = print_in_order(channels, gather);
            cancel.cancel();
            status
        })
    }

    /// None if the input is skipped.
    fn process<T>(
        &self,
        input: &Input,
        work: impl Fn(&Job, &mut Sink<T>) -> Result<T, Error>,
        events: &SyncSender<Event<T>>,
        cancel: &Cancel,
    ) -> Result<Option<T>, Error> {
        let Some(structure) = &input.load(self.loader, cancel)? else {
            return Ok(None);
        };
        let document = structure.shared_document();
        let mut context = Context::new(structure);
        context.cancel = cancel.clone();
        let mut sink = Sink {
            chunk: Vec::new(),
            events,
        };
        let result = work(&Job { structure, context }, &mut sink);
        sink.flush()?;
        for note in document.note().into_iter().chain(structure.notes()) {
            sink.note(document, &note)?;
        }
        for run in structure.rule_runs() {
            sink.send(Event::Printed(run.printed().to_owned()))?;
            run.warnings().iter().try_for_each(|each| sink.warn(each))?;
        }
        rules::check(structure)?;
        if structure.has_failed() {
            sink.send(Event::ParserFailed)?;
        }
        result.map(Some).map_err(|error| match error {
            Error::Invalid(diagnostic) => Error::InvalidIn {
                name: document.name().to_owned(),
                diagnostic,
            },
            other => other,
        })
    }
}

fn print_in_order<T>(
    channels: Receiver<Receiver<Event<T>>>,
    mut gather: impl FnMut(T) -> ControlFlow<()>,
) -> Status {
    let mut out = io::stdout().lock();
    let mut status = Status::NoMatch;
    let mut has_printed = false;
    let mut warnings = HashSet::new();
    for event in channels.into_iter().flatten() {
        let mut written = Ok(());
        match event {
            Event::Opening(_) if has_printed => {}
            Event::Output(bytes) | Event::Opening(bytes) => {
                has_printed = true;
                written = out.write_all(&bytes).and_then(|()| out.flush());
            }
            Event::Separator(text) if has_printed => written = out.write_all(text.as_bytes()),
            Event::Separator(_) => {}
            Event::Note(note) => say(printable(&note)),
            Event::Warning(warning) => {
                if warnings.insert(warning.clone()) {
                    say(format_args!("warning: {warning}"));
                }
            }
            Event::Printed(text) => rules::echo(&text),
            Event::ParserFailed => status = status.max(Status::Failure),
            Event::Done(Err(error)) => status = status.max(error.report()),
            Event::Done(Ok(result)) => {
                if gather(result).is_break() {
                    break;
                }
            }
        }
        if let Err(error) = written {
            return status.max(Error::from(error).report());
        }
    }
    status
}
