//! Input that is read as it comes, so that it can be shown before it ends.

use std::io::{self, Read};
use std::sync::{Arc, Condvar, Mutex, PoisonError};
use std::thread;
use std::time::Duration;

use super::load::SIZE_LIMIT;
use super::{Document, LoadError, ReadOptions};

#[derive(Default)]
struct Received {
    bytes: Vec<u8>,
    end: Option<io::Result<()>>,
}

pub struct Stream {
    name: String,
    shared: Arc<(Mutex<Received>, Condvar)>,
    /// How many bytes the last document was made from.
    taken: Option<usize>,
    is_over: bool,
}

impl Stream {
    pub fn start(name: &str, reader: impl Read + Send + 'static) -> Self {
        let shared = Arc::new((Mutex::new(Received::default()), Condvar::new()));
        let filled = shared.clone();
        thread::spawn(move || {
            let lock = || filled.0.lock().unwrap_or_else(PoisonError::into_inner);
            let (mut reader, mut chunk) = (reader.take(SIZE_LIMIT + 1), vec![0; 1 << 16]);
            let end = loop {
                match reader.read(&mut chunk) {
                    Ok(0) => break Ok(()),
                    Ok(length) => lock().bytes.extend(&chunk[..length]),
                    Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                    Err(error) => break Err(error),
                }
            };
            lock().end = Some(end);
            filled.1.notify_all();
        });
        Self {
            name: name.to_owned(),
            shared,
            taken: None,
            is_over: false,
        }
    }

    /// Whether [`Self::advance`] has given all that it will.
    pub fn is_over(&self) -> bool {
        self.is_over
    }

    /// Waits a while for the end, then gives all the input so far, unless none of it is new.
    pub fn advance(
        &mut self,
        patience: Duration,
        options: &ReadOptions,
    ) -> Result<Option<Document>, LoadError> {
        let (received, ended) = &*self.shared;
        let received = received.lock().unwrap_or_else(PoisonError::into_inner);
        let (mut received, _) = ended
            .wait_timeout_while(received, patience, |received| received.end.is_none())
            .unwrap_or_else(PoisonError::into_inner);
        self.is_over = true;
        let has_ended = received.end.take().transpose()?.is_some();
        let bytes = if has_ended {
            &received.bytes
        } else {
            whole_characters(&received.bytes)
        };
        let is_new = self.taken.replace(bytes.len()) != Some(bytes.len());
        let document = is_new
            .then(|| Document::read(&self.name, bytes, options))
            .transpose()?;
        self.is_over = has_ended;
        Ok(document)
    }
}

/// Leaves out a UTF-8 character whose end has yet to come, which would spoil the guess of encoding.
pub(super) fn whole_characters(bytes: &[u8]) -> &[u8] {
    let is_unfinished = |&start: &usize| {
        str::from_utf8(&bytes[start..])
            .is_err_and(|error| error.valid_up_to() == 0 && error.error_len().is_none())
    };
    let cut = (bytes.len().saturating_sub(3)..bytes.len()).find(is_unfinished);
    &bytes[..cut.unwrap_or(bytes.len())]
}
