//! The user's settings file, and what it shares with their themes: a version, and errors that
//! point at their line.

use std::collections::BTreeMap;
use std::io::ErrorKind;
use std::path::Path;
use std::sync::Arc;

use serde::Deserialize;
use serde::de::DeserializeOwned;
use toml::Spanned;

use crate::diagnostic::{Diagnostic, Source, printable};
use crate::document::{LoadError, read_source};
use crate::folders;

const VERSION: u32 = 1;

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error("{}: {error}", printable(.name))]
    Unreadable { name: String, error: LoadError },
    #[error(transparent)]
    Invalid(#[from] Diagnostic),
}

/// How many colours the terminal can show.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
pub enum Colours {
    #[serde(rename = "none")]
    None,
    #[serde(rename = "16")]
    Basic,
    #[serde(rename = "256")]
    Indexed,
    #[serde(rename = "full")]
    Full,
}

/// How a date such as 03/04/2024 is read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum DateOrder {
    Mdy,
    Dmy,
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Settings {
    #[serde(rename = "version")]
    _version: u32,
    pub theme: Option<Spanned<String>>,
    pub colours: Option<Colours>,
    pub date_order: Option<DateOrder>,
    /// By action, the names of its keys with spaces between.
    pub keys: BTreeMap<Spanned<String>, Spanned<String>>,
}

impl Settings {
    /// The user's settings with their text, if they have any.
    pub fn load() -> Result<Option<(Self, Arc<Source>)>, Error> {
        // A folder that can't be used is reported when the user's parsers are looked for.
        let Ok(Some(folder)) = folders::configuration() else {
            return Ok(None);
        };
        match read_if_present(&folder.join("settings.toml"))? {
            Some(source) => Ok(Some((parse(&source)?, source))),
            None => Ok(None),
        }
    }
}

pub fn read_if_present(path: &Path) -> Result<Option<Arc<Source>>, Error> {
    let name = path.display().to_string();
    match read_source(path) {
        Ok(source) => Ok(Some(source)),
        Err(LoadError::Io(error))
            if matches!(error.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory) =>
        {
            Ok(None)
        }
        Err(error) => Err(Error::Unreadable { name, error }),
    }
}

/// Reads a TOML file. Its version comes first, since a newer file may hold anything.
pub fn parse<T: DeserializeOwned>(source: &Arc<Source>) -> Result<T, Diagnostic> {
    #[derive(Deserialize)]
    struct Versioned {
        version: Option<Spanned<u32>>,
    }
    let placed = |error: toml::de::Error| {
        Diagnostic::new(source, error.span().unwrap_or_default(), error.message())
    };
    let Versioned { version } = toml::from_str(&source.text).map_err(placed)?;
    match version {
        None => Err(Diagnostic::new(source, 0..0, "the file has no version")
            .with_hint(format!("start it with `version = {VERSION}`"))),
        Some(version) if *version.get_ref() != VERSION => {
            let message = format!("this Lazuli reads version {VERSION}, not {version}");
            Err(Diagnostic::new(source, version.span(), message))
        }
        Some(_) => toml::from_str(&source.text).map_err(placed),
    }
}

/// An error about a word that is not one of `known`, with the nearest as a hint.
pub fn unknown<'a>(
    source: &Arc<Source>,
    kind: &str,
    word: &Spanned<String>,
    known: impl IntoIterator<Item = &'a str>,
) -> Diagnostic {
    let mut error = Diagnostic::new(source, word.span(), format!("no {kind} is called `{word}`"));
    error.hint = crate::diagnostic::did_you_mean(word.get_ref(), known);
    error
}
