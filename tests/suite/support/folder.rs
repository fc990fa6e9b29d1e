//! A temporary folder of files.

use std::fs;
use std::path::{Path, PathBuf};

use tempfile::TempDir;

/// Removed when dropped.
pub struct Folder(TempDir);

impl Folder {
    /// A folder that holds these `(path, text)` files.
    pub fn with(files: &[(&str, &str)]) -> Self {
        let folder = Self(TempDir::new().expect("a temporary folder"));
        for (name, text) in files {
            folder.write(name, text);
        }
        folder
    }

    /// A copy of `samples/`.
    pub fn of_samples() -> Self {
        let folder = Self::with(&[]);
        for entry in fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/samples")).unwrap() {
            let path = entry.unwrap().path();
            if let (Some(name), Ok(bytes)) = (path.file_name(), fs::read(&path)) {
                folder.write(&name.to_string_lossy(), bytes);
            }
        }
        folder
    }

    /// Writes a file, with the folders above it, and gives its full path.
    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> PathBuf {
        let path = self.0.path().join(name);
        fs::create_dir_all(path.parent().expect("a parent")).expect("its folder is made");
        fs::write(&path, content).expect("the file is written");
        path
    }
}

impl AsRef<Path> for Folder {
    fn as_ref(&self) -> &Path {
        self.0.path()
    }
}
