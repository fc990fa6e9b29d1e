//! Reads files that name others, as rules and schemas do, and remembers which, so that a save is noticed.

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::read_source;
use crate::diagnostic::{Diagnostic, Source};

/// How deep files may include each other.
const DEEPEST_INCLUDE: usize = 64;

/// How many times files may be read for one purpose, since includes can multiply.
const MOST_READS: usize = 20_000;

/// The place in one file that names another.
pub type Mention<'a> = (&'a Arc<Source>, Range<usize>);

#[derive(Default)]
pub struct Files {
    /// Where to look for what does not lie beside the file that names it.
    search_path: Vec<PathBuf>,
    /// Every path that was tried, even in vain: it may yet be saved.
    tried: Vec<PathBuf>,
    /// The files that are being included, the outermost first.
    open: Vec<PathBuf>,
    /// What the user named that can be read only once, as a pipe can.
    piped: Vec<(PathBuf, Arc<Source>)>,
}

impl Files {
    pub fn new(search_path: Vec<PathBuf>) -> Self {
        Self {
            search_path,
            ..Self::default()
        }
    }

    /// For reading the same files again.
    pub fn afresh(&self) -> Self {
        Self {
            piped: self.piped.clone(),
            ..Self::new(self.search_path.clone())
        }
    }

    pub fn tried(&self) -> &[PathBuf] {
        &self.tried
    }

    /// Reads a file that the user named.
    pub fn open(&mut self, path: &Path) -> Result<Arc<Source>, Diagnostic> {
        if let Some((_, source)) = self.piped.iter().find(|each| each.0 == path) {
            return Ok(source.clone());
        }
        let name = Source::typed(path.to_string_lossy());
        let source = self.read(path, (&name, 0..name.text.len()))?;
        if !path.is_file() {
            self.piped.push((path.to_owned(), source.clone()));
        }
        Ok(source)
    }

    /// Where the file `name` lies: beside the file `from`, or else on the search path.
    pub fn locate(&self, name: &str, from: &Source) -> PathBuf {
        let folder = from
            .name
            .as_deref()
            .and_then(|from| Path::new(from).parent());
        let beside = folder.unwrap_or(Path::new("")).join(name);
        let mut elsewhere = self.search_path.iter().map(|folder| folder.join(name));
        match beside.is_file() {
            true => beside,
            false => elsewhere.find(|path| path.is_file()).unwrap_or(beside),
        }
    }

    pub fn read(
        &mut self,
        path: &Path,
        (source, span): Mention,
    ) -> Result<Arc<Source>, Diagnostic> {
        let refuse = |cause: String| {
            Diagnostic::new(
                source,
                span.clone(),
                format!("cannot read {}: {cause}", path.display()),
            )
        };
        if self.tried.len() >= MOST_READS {
            return Err(refuse(format!("more than {MOST_READS} files are named")));
        }
        self.tried.push(path.to_owned());
        // A device or a pipe may never end.
        if source.name.is_some() && path.exists() && !path.is_file() {
            return Err(refuse("it is not a regular file".to_owned()));
        }
        read_source(path).map_err(|error| refuse(error.to_string()))
    }

    /// Does `work` on a file that may include others, and refuses a cycle.
    pub fn include<T>(
        &mut self,
        file: &Arc<Source>,
        (source, span): Mention,
        work: impl FnOnce(&mut Self) -> Result<T, Diagnostic>,
    ) -> Result<T, Diagnostic> {
        let path = identity(file);
        if let Some(start) = self.open.iter().position(|each| *each == path) {
            let cycle = self.open[start..].iter().chain([&path]);
            let names = Vec::from_iter(
                cycle.map(|each| each.file_name().unwrap_or_default().to_string_lossy()),
            );
            return Err(Diagnostic::new(
                source,
                span,
                format!("a file includes itself: {}", names.join(" → ")),
            ));
        }
        if self.open.len() >= DEEPEST_INCLUDE {
            return Err(Diagnostic::new(
                source,
                span,
                format!("files include each other more than {DEEPEST_INCLUDE} deep"),
            ));
        }
        self.open.push(path);
        let result = work(self);
        self.open.pop();
        result
    }
}

/// The same for every spelling of a file's path.
pub fn identity(file: &Source) -> PathBuf {
    let path = Path::new(file.name.as_deref().unwrap_or_default());
    path.canonicalize().unwrap_or_else(|_| path.to_owned())
}
