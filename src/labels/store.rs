//! Reading and changing a label file. A writer locks, reads afresh, and replaces the file in one
//! step; so readers need no lock, and a writer that is killed leaves the old file or the new.

use std::fs::{self, File};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use super::file::{Contents, Unreadable};
use super::{Change, Labels, Receipt};
use crate::document::{Document, cause, follow_links, write_under_lock};

/// Where one document's labels live. The file need not exist.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Store {
    path: PathBuf,
    /// Read in place of `path` until that exists.
    seed: Option<PathBuf>,
}

/// Why labels were not read or saved. The file is as it was.
#[derive(Debug, thiserror::Error)]
#[error("{}: {fault}", .path.display())]
pub struct StoreError {
    path: PathBuf,
    fault: Fault,
}

#[derive(Debug, thiserror::Error)]
enum Fault {
    #[error("the labels cannot be read: {}", cause(.0))]
    Read(io::Error),
    #[error("the labels were not saved: {}", cause(.0))]
    Write(io::Error),
    #[error(transparent)]
    Unreadable(Unreadable),
    #[error("the labels were not saved: one lies outside the text")]
    Misfit,
}

impl Fault {
    fn at(self, path: &Path) -> StoreError {
        StoreError {
            path: path.to_owned(),
            fault: self,
        }
    }
}

impl Store {
    pub fn at(path: PathBuf) -> Self {
        Self { path, seed: None }
    }

    pub(super) fn starting_from(self, seed: PathBuf) -> Self {
        let seed = Some(seed);
        Self { seed, ..self }
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    /// The files whose change could change what is loaded.
    pub fn sources(&self) -> impl Iterator<Item = &Path> {
        std::iter::once(self.path()).chain(self.seed.as_deref())
    }

    pub fn load(&self, document: &Document) -> Result<Labels, StoreError> {
        let placed = |contents: Contents| contents.placed_in(document.text());
        Ok(self.read()?.map(placed).unwrap_or_default())
    }

    /// The names in the file, without reading the document.
    pub fn names(&self) -> Result<Vec<String>, StoreError> {
        let contents = self.read()?;
        let mut names = Vec::from_iter(contents.iter().flat_map(Contents::names));
        names.sort_unstable();
        names.dedup();
        Ok(names.into_iter().map(str::to_owned).collect())
    }

    /// Locks, reads, changes, writes and syncs. The receipt reverts just this change, whatever
    /// others write meanwhile.
    pub fn apply(
        &self,
        document: &Document,
        changes: Vec<Change>,
    ) -> Result<(Labels, Receipt), StoreError> {
        let text = document.text();
        if changes.iter().any(|change| change.misfit(text).is_some()) {
            return Err(Fault::Misfit.at(&self.path));
        }
        let unsaved = |error| Fault::Write(error).at(&self.path);
        let _lock = self.lock().map_err(unsaved)?;
        let mut old = self.load(document)?;
        old.anchor(text);
        let mut new = old.clone();
        for change in changes {
            new.change(change, text);
        }
        new.anchor(text);
        let receipt = Receipt::between(&old, &new, text);
        if !receipt.is_empty() {
            write_under_lock(&self.path, new.written(text).as_bytes()).map_err(unsaved)?;
        }
        Ok((new, receipt))
    }

    /// Writes `moved`, the labels of `document`, which edits made of the labels `loaded` for
    /// `earlier`. What others have changed since then is kept.
    pub fn follow(
        &self,
        (earlier, loaded): (&Document, &Labels),
        document: &Document,
        mut moved: Labels,
    ) -> Result<Labels, StoreError> {
        let unsaved = |error| Fault::Write(error).at(&self.path);
        let _lock = self.lock().map_err(unsaved)?;
        let (mut stored, mut loaded) = (self.load(earlier)?, loaded.clone());
        stored.anchor(earlier.text());
        loaded.anchor(earlier.text());
        let (others, text) = (
            Receipt::between(&stored, &loaded, earlier.text()),
            document.text(),
        );
        moved.anchor(text);
        if !others.is_empty() {
            moved.change(Change::Revert(others), text);
            moved.anchor(text);
        }
        write_under_lock(&self.path, moved.written(text).as_bytes()).map_err(unsaved)?;
        Ok(moved)
    }

    fn read(&self) -> Result<Option<Contents>, StoreError> {
        for path in [&self.path].into_iter().chain(&self.seed) {
            // Opening a pipe would wait for ever.
            let bytes = fs::metadata(path).and_then(|metadata| match metadata.is_file() {
                true => fs::read(path),
                false => Err(io::Error::other("it is not a regular file")),
            });
            match bytes.map(|bytes| Contents::read(&bytes)) {
                Ok(Ok(contents)) => return Ok(Some(contents)),
                Ok(Err(error)) => return Err(Fault::Unreadable(error).at(path)),
                // A name may be too long to take the suffix.
                Err(error)
                    if matches!(
                        error.kind(),
                        ErrorKind::NotFound | ErrorKind::InvalidFilename
                    ) => {}
                Err(error) => return Err(Fault::Read(error).at(path)),
            }
        }
        Ok(None)
    }

    /// Locks the folder, since the file itself is replaced. The system frees the lock of a process
    /// that dies.
    fn lock(&self) -> io::Result<File> {
        let target = follow_links(&self.path)?;
        let folder = target.parent().unwrap_or(&target);
        fs::create_dir_all(folder)?;
        let lock = if cfg!(unix) {
            File::open(folder)?
        } else {
            // Elsewhere only a file can be locked, and this one is out of the user's way.
            File::create(std::env::temp_dir().join("lazuli-labels.lock"))?
        };
        lock.lock()?;
        Ok(lock)
    }
}
