//! The one way that a file is written: whole or not at all, and still the same file to its owner.

use std::fs::{self, File, Metadata, OpenOptions};
use std::io::{self, ErrorKind, Read, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use super::{Document, Edit};

/// Why a document was not written. The file is as it was; the caller names it.
#[derive(Debug, thiserror::Error)]
pub enum WriteError {
    #[error("not written: {}", super::cause(.0))]
    Io(#[from] io::Error),
    #[error("not written: it was not read from a file")]
    NoFile,
    #[error("not written: the file has changed since it was read")]
    Changed,
    #[error(
        "not written: {encoding} cannot hold {character:?} (U+{:04X}), at line {line}",
        u32::from(*.character)
    )]
    Unencodable {
        character: char,
        line: usize,
        encoding: &'static str,
    },
    #[error("not written: line {line} would read back as other text in {encoding}")]
    Garbled { line: usize, encoding: &'static str },
}

impl Document {
    /// Makes the edits in the document's file. If they change nothing, the file is not touched.
    pub fn write(&self, edits: &[Edit]) -> Result<(), WriteError> {
        let path = self.path().ok_or(WriteError::NoFile)?;
        self.replace_at(path, &self.edited_bytes(edits)?)
    }

    /// Puts `bytes` in the file at `path`, provided that it still holds this document.
    pub(super) fn replace_at(&self, path: &Path, bytes: &[u8]) -> Result<(), WriteError> {
        let mark = self.storage.mark();
        let original = (self.storage.bytes.as_deref()).unwrap_or(self.text.as_bytes());
        if bytes.strip_prefix(mark) == Some(original) {
            return Ok(());
        }
        let draft = Draft::new(path, bytes, None)?;
        // Checked last, to leave another writer the least time to slip in.
        if !holds(&draft.target, mark, original)? {
            return Err(WriteError::Changed);
        }
        Ok(draft.commit()?)
    }
}

/// Replaces or creates a file in one step, through symlinks, keeping its permissions.
pub fn write_atomically(path: &Path, bytes: &[u8]) -> io::Result<()> {
    Draft::new(path, bytes, None)?.commit()
}

/// The same for a writer that holds the folder's lock. Its draft always has the same name, so
/// that the next write clears away what a killed one left.
pub fn write_under_lock(path: &Path, bytes: &[u8]) -> io::Result<()> {
    Draft::new(path, bytes, Some(".lazuli-draft.labels.json"))?.commit()
}

/// The new content, safe on the disk beside its target. Removed if it is dropped.
struct Draft {
    file: NamedTempFile,
    target: PathBuf,
}

impl Draft {
    fn new(path: &Path, bytes: &[u8], name: Option<&str>) -> io::Result<Self> {
        let target = follow_links(path)?;
        let old = match fs::metadata(path) {
            Err(error) if error.kind() == ErrorKind::NotFound => None,
            found => Some(found?),
        };
        let mut builder = tempfile::Builder::new();
        match &old {
            Some(old) => check_writable(&target, old)?,
            None => system::use_default_permissions(&mut builder),
        }
        system::survive_size_limit();
        let folder = target.parent().unwrap_or(&target);
        builder.prefix(name.unwrap_or(".lazuli-"));
        if let Some(name) = name {
            // Usually there is none. If one stays, making the draft says so.
            let _ = fs::remove_file(folder.join(name));
            builder.rand_bytes(0);
        }
        let file = builder.tempfile_in(folder).map_err(|error| {
            let kind = error.kind();
            io::Error::new(kind, format!("cannot make a file in its folder: {kind}"))
        })?;
        file.as_file().write_all(bytes)?;
        if let Some(old) = &old {
            // First, because a change of owner clears the set-user-id bit.
            system::copy_owner_and_attributes(&target, old, file.as_file());
            file.as_file().set_permissions(old.permissions())?;
        }
        file.as_file().sync_all()?;
        Ok(Self { file, target })
    }

    fn commit(self) -> io::Result<()> {
        self.file.persist(&self.target)?;
        // The file is replaced by now, and not every system can sync a folder.
        if let Some(Ok(folder)) = self.target.parent().map(File::open) {
            let _ = folder.sync_all();
        }
        Ok(())
    }
}

/// Where a path leads, even if nothing is there yet.
pub fn follow_links(path: &Path) -> io::Result<PathBuf> {
    let mut path = std::path::absolute(path)?;
    loop {
        match path.canonicalize() {
            // A loop of links is another error, so this ends.
            Err(error) if error.kind() == ErrorKind::NotFound => match path.read_link() {
                Ok(next) => path = path.parent().unwrap_or(&path).join(next),
                Err(_) => return Ok(path),
            },
            found => return found,
        }
    }
}

/// A rename asks only the folder's leave, so the file's own is asked here.
fn check_writable(target: &Path, metadata: &Metadata) -> io::Result<()> {
    if !metadata.is_file() {
        return Err(io::Error::other("it is not a regular file"));
    }
    if metadata.permissions().readonly() {
        let message = "the file is read-only";
        return Err(io::Error::new(ErrorKind::PermissionDenied, message));
    }
    OpenOptions::new().write(true).open(target).map(drop)
}

/// Whether the file is exactly `mark`, then `content`. Times are too coarse to tell, and can be set.
fn holds(path: &Path, mark: &[u8], content: &[u8]) -> io::Result<bool> {
    const CHUNK_BYTES: usize = 64 << 10;
    let mut file = match File::open(path) {
        Err(error) if error.kind() == ErrorKind::NotFound => return Ok(false),
        opened => opened?,
    };
    let mut found = Vec::with_capacity(CHUNK_BYTES);
    for expected in [mark].into_iter().chain(content.chunks(CHUNK_BYTES)) {
        found.clear();
        ((&mut file).take(expected.len() as u64)).read_to_end(&mut found)?;
        if found != expected {
            return Ok(false);
        }
    }
    Ok(file.read(&mut [0])? == 0)
}

#[cfg(unix)]
mod system {
    use std::fs::{File, Metadata, Permissions};
    use std::os::unix::fs::{MetadataExt, PermissionsExt, fchown};
    use std::path::Path;
    use std::sync::{Arc, Once};

    /// A temporary file is private, but a new file follows the umask.
    pub fn use_default_permissions(builder: &mut tempfile::Builder) {
        builder.permissions(Permissions::from_mode(0o666));
    }

    /// Copies as much as this user may. Access control lists are among the attributes.
    pub fn copy_owner_and_attributes(from: &Path, metadata: &Metadata, to: &File) {
        let _ = fchown(to, None, Some(metadata.gid()));
        let _ = fchown(to, Some(metadata.uid()), None);
        copy_attributes(from, to);
    }

    #[cfg(any(target_os = "linux", target_os = "macos"))]
    fn copy_attributes(from: &Path, to: &File) {
        use rustix::fs::{XattrFlags, fsetxattr, getxattr, listxattr};

        // The most that Linux allows, of names and of a value.
        let [mut names, mut value] = [(); 2].map(|()| vec![0_u8; 64 << 10]);
        let length = listxattr(from, &mut names[..]).unwrap_or(0);
        for name in names[..length].split(|&byte| byte == 0) {
            if let Ok(length) = getxattr(from, name, &mut value[..]) {
                let _ = fsetxattr(to, name, &value[..length], XattrFlags::empty());
            }
        }
    }

    #[cfg(not(any(target_os = "linux", target_os = "macos")))]
    fn copy_attributes(_: &Path, _: &File) {}

    /// Makes a write past `ulimit -f` an error. Its signal would leave the draft lying there.
    pub fn survive_size_limit() {
        static CAUGHT: Once = Once::new();
        CAUGHT.call_once(|| {
            let _ = signal_hook::flag::register(signal_hook::consts::SIGXFSZ, Arc::default());
        });
    }
}

/// Elsewhere a new file takes its rights from its folder, and no signal limits its size.
#[cfg(not(unix))]
mod system {
    use std::fs::{File, Metadata};
    use std::path::Path;

    pub fn use_default_permissions(_: &mut tempfile::Builder) {}

    pub fn copy_owner_and_attributes(_: &Path, _: &Metadata, _: &File) {}

    pub fn survive_size_limit() {}
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::document::{Content, ReadOptions};

    #[test]
    fn refuses_a_file_that_changed_though_its_size_and_time_did_not() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("a");
        write_atomically(&path, b"one").unwrap();
        let time = path.metadata().unwrap().modified().unwrap();
        let document = Document::open(&path, &ReadOptions::default()).unwrap();
        let edits = [Edit {
            region: document.whole(),
            content: Content::Text("new".into()),
        }];
        for other in ["two", "one more", "on"] {
            fs::write(&path, other).unwrap();
            let file = OpenOptions::new().write(true).open(&path).unwrap();
            file.set_modified(time).unwrap();
            assert!(matches!(document.write(&edits), Err(WriteError::Changed)));
            assert_eq!(fs::read_to_string(&path).unwrap(), other);
        }
        fs::remove_file(&path).unwrap();
        assert!(matches!(document.write(&edits), Err(WriteError::Changed)));
        assert_eq!(fs::read_dir(&folder).unwrap().count(), 0);
    }

    #[cfg(unix)]
    #[test]
    fn creates_the_target_of_a_dangling_link_and_refuses_a_loop() {
        let folder = tempfile::tempdir().unwrap();
        let path = |name| folder.path().join(name);
        std::os::unix::fs::symlink("target", path("link")).unwrap();
        std::os::unix::fs::symlink("loop", path("loop")).unwrap();
        write_atomically(&path("link"), b"x").unwrap();
        assert_eq!(fs::read(path("target")).unwrap(), b"x");
        assert!(write_atomically(&path("loop"), b"x").is_err());
    }
}
