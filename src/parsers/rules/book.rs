//! The rules that the user asked for, in their latest version that worked.

use std::path::PathBuf;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::pipeline::Pipeline;
use crate::diagnostic::Diagnostic;
use crate::document::files::Files;
use crate::pattern;

/// What the command line says about rules.
pub struct Request {
    /// JAPE grammars and RL3 programs, in the order that they run.
    pub rules: Vec<PathBuf>,
    pub gazetteers: Vec<PathBuf>,
    pub annotations: Vec<PathBuf>,
    pub search_path: Vec<PathBuf>,
    pub facts: Vec<(String, String)>,
    /// The user's definitions, which are names like any other.
    pub language: pattern::Options,
}

pub struct Rulebook {
    request: Arc<Request>,
    /// As the last reading left them.
    files: Mutex<Files>,
    current: Mutex<Arc<Pipeline>>,
}

impl Rulebook {
    pub fn load(request: Request) -> Result<Self, Diagnostic> {
        let (mut files, request) = (Files::new(request.search_path.clone()), Arc::new(request));
        let pipeline = Pipeline::load(&request, &mut files)?;
        Ok(Self {
            request,
            files: Mutex::new(files),
            current: Mutex::new(Arc::new(pipeline)),
        })
    }

    /// The rules as their files are now. They are not yet in force.
    pub(super) fn read_again(&self) -> Result<Pipeline, Diagnostic> {
        let mut files = lock(&self.files).afresh();
        let pipeline = Pipeline::load(&self.request, &mut files);
        *lock(&self.files) = files;
        pipeline
    }

    /// Every file that the last reading tried, whether or not it worked.
    pub fn paths(&self) -> Vec<PathBuf> {
        lock(&self.files).tried().to_vec()
    }

    pub(super) fn current(&self) -> Arc<Pipeline> {
        lock(&self.current).clone()
    }

    pub(super) fn put_in_force(&self, pipeline: Arc<Pipeline>) {
        *lock(&self.current) = pipeline;
    }

    /// Whether a run can make types that the files do not spell out.
    pub fn may_compute_types(&self) -> bool {
        self.current().may_compute_types()
    }
}

pub(super) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
