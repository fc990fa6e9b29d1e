//! From the INPUT arguments to documents, in an order that is the same on every run.

use std::io;
use std::iter;
use std::path::{Path, PathBuf};

use ignore::overrides::{Override, OverrideBuilder};
use ignore::{DirEntry, WalkBuilder};
use url::Url;

use super::options::{Loader, Options};
use super::outcome::Error;
use super::{download, list};
use crate::cancel::Cancel;
use crate::document::{Document, parse_url};
use crate::labels::is_label_file;
use crate::parsers::Structure;

pub const STANDARD_INPUT: &str = "<stdin>";

/// Where one document comes from.
#[derive(Clone)]
pub enum Input {
    Standard,
    /// A file that the user named.
    Named(PathBuf),
    /// A file met in a folder or a list.
    Found(PathBuf),
    Url(Url),
}

impl Input {
    /// None for a file in a folder or a list that is not text: nobody asked for that one.
    pub fn load(&self, loader: &Loader, cancel: &Cancel) -> Result<Option<Structure>, Error> {
        let document = match self {
            Self::Standard => Document::read(STANDARD_INPUT, io::stdin().lock(), &loader.reading)
                .map_err(|error| Error::input(STANDARD_INPUT, error))?,
            Self::Url(url) => download::fetch(url, &loader.reading, cancel)?,
            Self::Named(path) | Self::Found(path) => match Document::open(path, &loader.reading) {
                Err(error) if error.is_binary() && matches!(self, Self::Found(_)) => {
                    return Ok(None);
                }
                result => result.map_err(|error| Error::input(path.display(), error))?,
            },
        };
        Ok(Some(loader.structure(document)))
    }
}

/// What one argument stands for.
enum Root {
    Document(Input),
    Folder(PathBuf),
    /// The default, whose files are shown without `./`.
    CurrentFolder,
    /// What looks like a URL and is none. It is reported in its turn.
    Malformed {
        shown: String,
        reason: String,
    },
}

impl Root {
    fn new(argument: &Path) -> Self {
        match argument.to_str().and_then(parse_url) {
            Some(Ok(url)) => match url.to_file_path() {
                Ok(path) if url.scheme() == "file" && path.is_dir() => Self::Folder(path),
                _ => Self::Document(Input::Url(url)),
            },
            Some(Err((shown, error))) => Self::Malformed {
                shown,
                reason: error.to_string(),
            },
            None if argument.as_os_str() == "-" => Self::Document(Input::Standard),
            None if argument.is_dir() => Self::Folder(argument.to_owned()),
            None => Self::Document(Input::Named(argument.to_owned())),
        }
    }

    /// Programs make lists, so `-` is a file there, and a binary file is no mistake.
    fn listed(name: PathBuf) -> Self {
        match Self::new(&name) {
            Self::Document(Input::Standard | Input::Named(_)) => Self::Document(Input::Found(name)),
            root => root,
        }
    }
}

type Walk<'a> = Box<dyn Iterator<Item = Result<Input, Error>> + Send + 'a>;

pub struct Inputs {
    roots: Vec<Root>,
    has_list: bool,
    globs: Override,
    hidden: bool,
    no_ignore: bool,
    follow: bool,
}

impl Inputs {
    /// With no arguments and no list: standard input if it is piped, else the current folder.
    pub fn new(arguments: &[PathBuf], options: &Options) -> Result<Self, Error> {
        let list = options.files_from.as_deref();
        let mut roots = match (arguments, list) {
            ([], None) if stdin_is_piped() => vec![Root::Document(Input::Standard)],
            ([], None) => vec![Root::CurrentFolder],
            _ => arguments.iter().map(|path| Root::new(path)).collect(),
        };
        let is_standard = |root: &&Root| matches!(root, Root::Document(Input::Standard));
        let list_is_standard = list.is_some_and(|list| list.as_os_str() == "-");
        if roots.iter().filter(is_standard).count() + usize::from(list_is_standard) > 1 {
            return Err(Error::Usage("standard input can be read only once".into()));
        }
        if let Some(list) = list {
            let names = list::read(list, options.null)?;
            roots.extend(names.into_iter().map(Root::listed));
        }
        Ok(Self {
            roots,
            has_list: list.is_some(),
            globs: compile_globs(&options.globs)
                .map_err(|error| Error::Usage(error.to_string()))?,
            hidden: options.hidden,
            no_ignore: options.no_ignore,
            follow: options.follow,
        })
    }

    /// The input, if the arguments name exactly one document. A list never does, so that the form
    /// of the output does not depend on its length.
    pub fn single(&self) -> Option<&Input> {
        match &self.roots[..] {
            [Root::Document(input)] if !self.has_list => Some(input),
            _ => None,
        }
    }

    pub fn has_url(&self) -> bool {
        (self.roots.iter()).any(|root| matches!(root, Root::Document(Input::Url(_))))
    }

    /// Every input in the order of the arguments, folders sorted by path. Folders are read lazily.
    pub fn walk(&self) -> impl Iterator<Item = Result<Input, Error>> + Send {
        self.roots.iter().flat_map(|root| match root {
            Root::Document(input) => Box::new(iter::once(Ok(input.clone()))),
            Root::Folder(path) => self.walk_folder(path, ""),
            Root::CurrentFolder => self.walk_folder(Path::new("."), "."),
            Root::Malformed { shown, reason } => {
                Box::new(iter::once(Err(Error::Usage(format!("{shown}: {reason}")))))
            }
        })
    }

    fn walk_folder<'a>(&self, folder: &'a Path, unshown_prefix: &'a str) -> Walk<'a> {
        // Globs only narrow the walk. As overrides they would bring ignored files back.
        let globs = self.globs.clone();
        let passes_globs = move |entry: &DirEntry| {
            let is_folder = entry.file_type().is_some_and(|kind| kind.is_dir());
            !globs.matched(entry.path(), is_folder).is_ignore()
        };
        let walk = WalkBuilder::new(folder)
            .standard_filters(!self.no_ignore)
            .hidden(!self.hidden)
            .follow_links(self.follow)
            // A .gitignore counts outside a repository too, but never reaches into one.
            .require_git(is_in_repository(folder))
            .filter_entry(passes_globs)
            .sort_by_file_name(Ord::cmp)
            .build();
        Box::new(walk.filter_map(move |entry| match entry {
            Ok(entry) => {
                (entry.file_type()?.is_file() && !is_label_file(entry.path())).then(|| {
                    let path = entry.path();
                    let shown = path.strip_prefix(unshown_prefix).unwrap_or(path);
                    Ok(Input::Found(shown.to_owned()))
                })
            }
            Err(error) => walk_error(folder, error).map(Err),
        }))
    }
}

fn compile_globs(globs: &[String]) -> Result<Override, ignore::Error> {
    let mut builder = OverrideBuilder::new(std::env::current_dir().unwrap_or_default());
    for glob in globs {
        builder.add(glob)?;
    }
    builder.build()
}

fn is_in_repository(folder: &Path) -> bool {
    let has_repository = |path: &Path| path.join(".git").exists();
    (folder.canonicalize()).is_ok_and(|path| path.ancestors().any(has_repository))
}

/// None for a faulty line in an ignore file, which git passes over too.
fn walk_error(place: &Path, error: ignore::Error) -> Option<Error> {
    match error {
        ignore::Error::WithPath { path, err } => walk_error(&path, *err),
        ignore::Error::WithDepth { err, .. } => walk_error(place, *err),
        ignore::Error::Loop { ancestor, child } => {
            let message = format!("a link back to {}, not followed", ancestor.display());
            Some(Error::input(child.display(), io::Error::other(message)))
        }
        _ => {
            // The walker's own message would say the path a second time.
            let error = error.io_error()?;
            let causes = iter::successors(Some(error as &dyn std::error::Error), |e| e.source());
            let code = causes
                .filter_map(|e| e.downcast_ref::<io::Error>()?.raw_os_error())
                .next();
            let plain = code.map_or(error.kind().into(), io::Error::from_raw_os_error);
            Some(Error::input(place.display(), plain))
        }
    }
}

/// Whether data was sent to standard input. `/dev/null`, as cron gives, is not data.
#[cfg(unix)]
pub fn stdin_is_piped() -> bool {
    use std::os::fd::AsFd;
    use std::os::unix::fs::FileTypeExt;

    (io::stdin().as_fd().try_clone_to_owned())
        .and_then(|descriptor| std::fs::File::from(descriptor).metadata())
        .is_ok_and(|metadata| !metadata.file_type().is_char_device())
}

#[cfg(not(unix))]
pub fn stdin_is_piped() -> bool {
    !io::IsTerminal::is_terminal(&io::stdin())
}
