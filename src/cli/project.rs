//! Many inputs as the browser takes them, to be listed and read behind its screen.

use std::sync::Arc;

use super::inputs::{Input, Inputs, STANDARD_INPUT};
use super::options::Loader;
use super::outcome::Error;
use crate::browser::{self, Plan};
use crate::cancel::Cancel;
use crate::document::{Document, shown_url};

pub fn plan(inputs: Inputs, loader: Arc<Loader>, threads: usize, memory: u64) -> Plan {
    Plan {
        walk: Box::new(move |take| {
            inputs.walk().all(|input| {
                take(match input {
                    Ok(input) => readable(input, loader.clone()),
                    Err(error) => unreadable(error),
                })
            });
        }),
        threads,
        memory: usize::try_from(memory).unwrap_or(usize::MAX),
    }
}

fn readable(input: Input, loader: Arc<Loader>) -> browser::Input {
    let (name, path) = match &input {
        Input::Standard => (STANDARD_INPUT.to_owned(), None),
        Input::Url(url) => (shown_url(url), None),
        Input::Named(path) | Input::Found(path) => (path.display().to_string(), Some(path.clone())),
    };
    let labels = loader.store_of(&input);
    let load = move |cancel: &Cancel| match &input {
        // Without the command line's progress bar, which would be drawn over the screen.
        Input::Url(url) => Document::fetch(url, &loader.reading, cancel, &|_, _| {})
            .map(|document| Some(loader.structure(document)))
            .map_err(|error| error.to_string()),
        _ => input.load(&loader, cancel).map_err(|error| parts(error).1),
    };
    browser::Input {
        name,
        path,
        labels,
        load: Box::new(load),
    }
}

fn unreadable(error: Error) -> browser::Input {
    let (name, cause) = parts(error);
    browser::Input {
        name,
        path: None,
        labels: None,
        load: Box::new(move |_| Err(cause.clone())),
    }
}

/// What an error is about, and its cause.
fn parts(error: Error) -> (String, String) {
    match error {
        Error::Input { name, error } => (name, error.to_string()),
        other => (other.to_string(), other.to_string()),
    }
}
