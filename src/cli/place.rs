//! A region of a document, as an argument names it.

use std::fmt::{self, Display};
use std::ops::Range;
use std::str::FromStr;

use super::outcome::Error;
use crate::parsers::Structure;
use crate::region::{Region, byte_offsets};
use crate::tools::infer::first_place;

#[derive(Clone, PartialEq)]
pub enum Place {
    /// In characters.
    Span(Range<usize>),
    Text(String),
}

impl FromStr for Place {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let ends = text.split_once("..");
        match ends.and_then(|(start, end)| Some(start.parse().ok()?..end.parse().ok()?)) {
            Some(span) if Range::<usize>::is_empty(&span) => Err("END must be greater than START"),
            Some(span) => Ok(Self::Span(span)),
            None if text.trim().is_empty() => {
                Err("give a text, or two character offsets as in 50..53")
            }
            None => Ok(Self::Text(text.to_owned())),
        }
    }
}

impl Place {
    pub fn region(&self, structure: &Structure) -> Result<Region, Error> {
        let document = structure.shared_document();
        let refuse = |fault: &str| Error::Usage(format!("{}: {self} {fault}", document.name()));
        match self {
            Self::Text(text) => {
                first_place(structure, text)?.ok_or_else(|| refuse("is not in the text"))
            }
            Self::Span(span) => match byte_offsets(document.text(), &[span.start, span.end])[..] {
                [Some(start), Some(end)] => Ok(Region::new(start, end)),
                _ => Err(refuse(&format!(
                    "runs past the end of the text, which has {} characters",
                    document.text().chars().count()
                ))),
            },
        }
    }
}

impl Display for Place {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Span(span) => write!(out, "{span:?}"),
            Self::Text(text) => write!(out, "`{text}`"),
        }
    }
}
