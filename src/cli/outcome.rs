//! How a command ends: its exit status, its errors, and what it says on standard error.

use std::fmt::Display;
use std::io::{self, Write};
use std::process::ExitCode;

use crate::cancel::Cancelled;
use crate::diagnostic::{Diagnostic, printable};
use crate::document::{Document, LoadError, WriteError};
use crate::pattern;

/// Ordered so that the status of several inputs is the greatest of theirs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    NoMatch,
    Success,
    Failure,
    /// The user broke off, as with Ctrl-C.
    Interrupted,
}

impl Status {
    pub fn matched(matched: bool) -> Self {
        if matched {
            Self::Success
        } else {
            Self::NoMatch
        }
    }
}

impl From<Status> for ExitCode {
    fn from(status: Status) -> Self {
        Self::from(match status {
            Status::Success => 0,
            Status::NoMatch => 1,
            Status::Failure => 2,
            Status::Interrupted => 130,
        })
    }
}

#[derive(Debug, thiserror::Error)]
pub enum Error {
    /// The arguments ask for something that can't be done.
    #[error("{}", printable(.0))]
    Usage(String),
    #[error("{}: {}", printable(.name), printable(&.error.to_string()))]
    Input { name: String, error: LoadError },
    #[error("{}: {}", printable(.name), printable(&.error.to_string()))]
    Edit { name: String, error: WriteError },
    #[error(transparent)]
    Browser(#[from] crate::browser::Error),
    #[error(transparent)]
    Invalid(#[from] Diagnostic),
    /// A pattern that is sound went wrong on one document, as by passing a limit.
    #[error("{}: {diagnostic}", printable(.name))]
    InvalidIn {
        name: String,
        diagnostic: Diagnostic,
    },
    #[error("cannot write the output: {0}")]
    Output(io::Error),
    /// Nobody wants the rest of the output.
    #[error("stopped")]
    Stopped,
}

impl Error {
    pub fn input(name: impl Display, error: impl Into<LoadError>) -> Self {
        Self::Input {
            name: name.to_string(),
            error: error.into(),
        }
    }

    pub fn edit(document: &Document, error: WriteError) -> Self {
        let name = document.name().to_owned();
        Self::Edit { name, error }
    }

    /// Tells the user, and gives the status that the error calls for.
    pub fn report(&self) -> Status {
        if let Self::Stopped = self {
            return Status::Success;
        }
        say(self);
        Status::Failure
    }
}

/// `?` on an I/O error means output. Reading names its input, through [`Error::input`].
impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Self::Stopped,
            _ => Self::Output(error),
        }
    }
}

impl From<Cancelled> for Error {
    fn from(_: Cancelled) -> Self {
        Self::Stopped
    }
}

impl From<pattern::Error> for Error {
    fn from(error: pattern::Error) -> Self {
        match error {
            pattern::Error::Cancelled => Self::Stopped,
            pattern::Error::Invalid(diagnostic) => Self::Invalid(diagnostic),
        }
    }
}

/// Writes a message, already safe for a terminal, on standard error.
pub fn say(message: impl Display) {
    // With standard error closed, there is nowhere left to complain.
    let _ = io::stderr().write_all(format!("lazuli: {message}\n").as_bytes());
}
