//! A download on a thread of its own, read like a file.
//!
//! Sockets and name look-ups block. The reader only ever waits on a channel, so it can report
//! progress, time out and be cancelled, whatever the server does.

use std::io::{self, Cursor, Read};
use std::sync::mpsc::{Receiver, RecvTimeoutError, SyncSender, sync_channel};
use std::thread;
use std::time::{Duration, Instant};

use url::Url;

use super::{FetchError, FetchLimits, ftp, http};
use crate::cancel::{Cancel, Cancelled};
use crate::document::LoadError;

const REDIRECT_LIMIT: usize = 20;
const CHUNK_BYTES: usize = 64 << 10;
const CHUNKS_AHEAD: usize = 16;
const TICK: Duration = Duration::from_millis(50);

/// What is known of a document before its content.
pub(super) struct Head {
    pub url: Url,
    pub content_type: Option<String>,
    pub size: Option<u64>,
}

pub(super) enum Answer {
    Content(Head, Box<dyn Read>),
    Redirect(Url),
}

enum Event {
    Redirected,
    Head(Head),
    Chunk(Vec<u8>),
    End,
}

type Events = SyncSender<Result<Event, FetchError>>;

pub(super) struct Transfer<'a> {
    events: Receiver<Result<Event, FetchError>>,
    limits: FetchLimits,
    cancel: &'a Cancel,
    progress: &'a dyn Fn(u64, Option<u64>),
    chunk: Cursor<Vec<u8>>,
    received: u64,
    size: Option<u64>,
    has_ended: bool,
    failure: Option<LoadError>,
}

impl<'a> Transfer<'a> {
    /// Waits until the content begins.
    pub fn start(
        url: &Url,
        limits: FetchLimits,
        cancel: &'a Cancel,
        progress: &'a dyn Fn(u64, Option<u64>),
    ) -> Result<(Head, Self), LoadError> {
        cancel.check()?;
        let (sender, events) = sync_channel(CHUNKS_AHEAD);
        // The reader gives up first. This only keeps an abandoned thread from staying for ever.
        let patience = limits.timeout + Duration::from_secs(1);
        let url = url.clone();
        thread::Builder::new().spawn(move || {
            let end = download(url, patience, &sender).map(|()| Event::End);
            let _ = sender.send(end);
        })?;
        let mut transfer = Self {
            events,
            limits,
            cancel,
            progress,
            chunk: Cursor::default(),
            received: 0,
            size: None,
            has_ended: false,
            failure: None,
        };
        loop {
            if let Event::Head(head) = transfer.next_event(FetchError::NoAnswer)? {
                transfer.check_size(head.size.unwrap_or(0))?;
                transfer.size = head.size;
                return Ok((head, transfer));
            }
        }
    }

    /// Why reading failed, if it did.
    pub fn into_failure(self) -> Option<LoadError> {
        self.failure
    }

    fn next_event(&self, timed_out: fn(Duration) -> FetchError) -> Result<Event, LoadError> {
        let start = Instant::now();
        while start.elapsed() < self.limits.timeout {
            (self.progress)(self.received, self.size);
            self.cancel.check()?;
            match self.events.recv_timeout(TICK) {
                Ok(event) => return Ok(event?),
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => return Err(FetchError::CutShort.into()),
            }
        }
        Err(timed_out(self.limits.timeout).into())
    }

    fn check_size(&self, size: u64) -> Result<(), FetchError> {
        if size > self.limits.size {
            return Err(FetchError::TooLarge(self.limits.size));
        }
        Ok(())
    }

    fn take_chunk(&mut self) -> Result<(), LoadError> {
        match self.next_event(FetchError::Stalled)? {
            Event::Chunk(bytes) => {
                self.received += bytes.len() as u64;
                self.chunk = Cursor::new(bytes);
            }
            _ => self.has_ended = true,
        }
        Ok(self.check_size(self.received)?)
    }
}

impl Read for Transfer<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let is_spent = self.chunk.position() == self.chunk.get_ref().len() as u64;
        if is_spent
            && !self.has_ended
            && let Err(failure) = self.take_chunk()
        {
            self.failure = Some(failure);
            return Err(io::ErrorKind::Other.into());
        }
        self.chunk.read(buffer)
    }
}

fn download(mut url: Url, patience: Duration, events: &Events) -> Result<(), FetchError> {
    let send =
        |event| (events.send(Ok(event))).map_err(|_| FetchError::Other(Cancelled.to_string()));
    for _ in 0..=REDIRECT_LIMIT {
        let answer = match url.scheme() {
            "http" | "https" => http::request(&url, patience)?,
            "ftp" => ftp::request(&url, patience)?,
            other => return Err(FetchError::Scheme(other.to_owned())),
        };
        match answer {
            Answer::Redirect(target) => {
                url = target;
                send(Event::Redirected)?;
            }
            Answer::Content(head, mut body) => {
                send(Event::Head(head))?;
                let mut buffer = vec![0; CHUNK_BYTES];
                loop {
                    match body.read(&mut buffer) {
                        Ok(0) => return Ok(()),
                        Ok(size) => send(Event::Chunk(buffer[..size].to_vec()))?,
                        Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                        Err(error) => return Err(http::body_failure(error)),
                    }
                }
            }
        }
    }
    Err(FetchError::Redirects(REDIRECT_LIMIT))
}
