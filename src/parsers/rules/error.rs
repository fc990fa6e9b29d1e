//! Why rules that loaded did not run to the end.

use crate::cancel::Cancelled;
use crate::diagnostic::Diagnostic;

#[derive(Debug, thiserror::Error)]
pub enum RunError {
    #[error("cancelled")]
    Cancelled,
    /// Boxed, since every step of an interpreter returns a `Result` with this in it.
    #[error(transparent)]
    Failed(Box<Diagnostic>),
}

impl From<Cancelled> for RunError {
    fn from(_: Cancelled) -> Self {
        Self::Cancelled
    }
}

impl From<Diagnostic> for RunError {
    fn from(diagnostic: Diagnostic) -> Self {
        Self::Failed(Box::new(diagnostic))
    }
}
