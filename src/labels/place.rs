//! Where a document's label file is.

use std::ffi::OsString;
use std::path::{self, Path, PathBuf};
use std::sync::LazyLock;

use url::Url;

use super::Store;
use super::anchor::digest;
use crate::document::Document;
use crate::folders;

const SUFFIX: &str = ".labels.json";

/// How much of a document's name is kept in front of a digest, in characters.
const NAME_LENGTH: usize = 48;

pub fn is_label_file(path: &Path) -> bool {
    (path.as_os_str().as_encoded_bytes()).ends_with(SUFFIX.as_bytes())
}

impl Store {
    /// Where a document's labels are read and written; `folder` is `--labels`. None for piped
    /// input.
    pub fn locate(document: &Document, folder: Option<&Path>) -> Option<Self> {
        let Some(file) = document.path() else {
            return document
                .url()
                .and_then(|_| Self::of_address(document.name(), folder));
        };
        // A device or a process's pipe has a path, but no lasting text.
        if file.metadata().is_ok_and(|metadata| !metadata.is_file()) {
            return None;
        }
        if folder.is_some() {
            return Some(Self::of_file(file, folder));
        }
        let beside = suffixed(file);
        Some(match users_folder().map(|folder| filed(&folder, file)) {
            Some(own) if own.exists() => Self::at(own),
            Some(own) if is_in_read_only_folder(file) => Self::at(own).starting_from(beside),
            _ => Self::at(beside),
        })
    }

    /// The same for reading only, at the cost of no system call in the usual case.
    pub fn of_file(file: &Path, folder: Option<&Path>) -> Self {
        static USERS: LazyLock<Option<PathBuf>> =
            LazyLock::new(|| users_folder().filter(|folder| folder.is_dir()));
        if let Some(folder) = folder {
            return Self::at(mirrored(folder, file).unwrap_or_else(|| filed(folder, file)));
        }
        match &*USERS {
            Some(users) => Self::at(filed(users, file)).starting_from(suffixed(file)),
            None => Self::at(suffixed(file)),
        }
    }

    /// The store of the page that was asked for as `address`, wherever that redirects.
    pub fn of_address(address: &str, folder: Option<&Path>) -> Option<Self> {
        let url = Url::parse(address).ok()?;
        let folder =
            (folder.map(Path::to_owned)).or_else(|| Some(folders::data()?.join("pages")))?;
        let address = &url[..url::Position::AfterQuery];
        let name = &url[url::Position::BeforeHost..url::Position::AfterPath];
        Some(Self::at(folder.join(digested(name, address.as_bytes()))))
    }
}

fn users_folder() -> Option<PathBuf> {
    Some(folders::data()?.join("labels"))
}

fn suffixed(path: &Path) -> PathBuf {
    let mut name = OsString::from(path);
    name.push(SUFFIX);
    name.into()
}

/// A path without links in its folders, as far as they exist.
fn resolved(path: &Path) -> PathBuf {
    let path = path::absolute(path).unwrap_or_else(|_| path.to_owned());
    match path.parent().zip(path.file_name()) {
        Some((folder, name)) => {
            (folder.canonicalize().unwrap_or_else(|_| resolved(folder))).join(name)
        }
        None => path.canonicalize().unwrap_or(path),
    }
}

/// A folder of labels repeats the tree that it stands in, so that the two can move together.
fn mirrored(folder: &Path, file: &Path) -> Option<PathBuf> {
    let (home, file) = (resolved(folder), resolved(file));
    let inner = file.strip_prefix(home.parent()?).ok()?;
    Some(suffixed(&folder.join(inner)))
}

fn filed(folder: &Path, file: &Path) -> PathBuf {
    let name = file.file_name().unwrap_or_default().to_string_lossy();
    folder.join(digested(
        &name,
        resolved(file).as_os_str().as_encoded_bytes(),
    ))
}

/// A file name that people can recognise, and that only one document has.
fn digested(name: &str, identity: &[u8]) -> String {
    let safe = |each: char| {
        if each.is_alphanumeric() || each == '.' {
            each
        } else {
            '_'
        }
    };
    let name: String = name.chars().take(NAME_LENGTH).map(safe).collect();
    format!("{name}-{:016x}{SUFFIX}", digest(identity))
}

fn is_in_read_only_folder(file: &Path) -> bool {
    let file = resolved(file);
    let folder = file.parent().unwrap_or(&file);
    // Windows marks folders read-only for other purposes, so there a trial decides.
    #[cfg(not(unix))]
    return tempfile::tempfile_in(folder).is_err();
    #[cfg(unix)]
    return (folder.metadata()).is_ok_and(|metadata| {
        metadata.permissions().readonly()
            || rustix::fs::access(folder, rustix::fs::Access::WRITE_OK).is_err()
    });
}
