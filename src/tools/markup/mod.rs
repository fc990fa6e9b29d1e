//! XML under a RELAX NG schema: validating it, making it valid, and making it from plain text.

mod datatypes;
mod input;
mod marks;
mod name;
mod nesting;
mod normalize;
mod patterns;
mod recipe;
mod schema;
#[cfg(test)]
mod tests;
mod validate;

use std::ops::Range;
use std::sync::{Arc, LazyLock};

use regex::Regex;

use self::input::{Input, guide_name};
use self::normalize::Options;
pub use self::recipe::{Recipe, Request};
pub use self::schema::Schema;
use crate::cancel::{Cancel, Cancelled};
use crate::diagnostic::{Diagnostic, Source};
use crate::document::xml::Xml;
use crate::pattern;

/// How many faults of one document are told.
const MOST_FAULTS: usize = 20;

pub const NOT_FEWEST: &str = "the search was cut short, so fewer elements may be enough";

#[derive(Default)]
pub struct Marked {
    pub text: String,
    /// In order.
    pub inserted_tags: Vec<Range<usize>>,
    /// Without those that guides or patterns asked for.
    pub inserted_elements: usize,
    pub dropped: Vec<Diagnostic>,
    pub may_not_be_fewest: bool,
}

#[derive(Debug)]
pub enum Failure {
    /// It is invalid, or cannot be made to fit.
    Input(Vec<Diagnostic>),
    /// The schema or a pattern is at fault.
    Schema(Diagnostic),
    Cancelled,
}

impl Failure {
    fn input(fault: Diagnostic) -> Self {
        Self::Input(vec![fault])
    }
}

impl From<Cancelled> for Failure {
    fn from(_: Cancelled) -> Self {
        Self::Cancelled
    }
}

impl From<pattern::Error> for Failure {
    fn from(error: pattern::Error) -> Self {
        match error {
            pattern::Error::Cancelled => Self::Cancelled,
            pattern::Error::Invalid(fault) => Self::Schema(fault),
        }
    }
}

pub fn check(schema: &mut Schema, source: &Arc<Source>) -> Result<(), Failure> {
    let xml = &Xml::read(source).map_err(Failure::input)?;
    let document = xml.parse().map_err(Failure::input)?;
    let faults = validate::validate(
        schema,
        Input {
            xml,
            node: document.root(),
        },
        MOST_FAULTS,
    );
    schema.check_size().map_err(Failure::Schema)?;
    match faults.is_empty() {
        true => Ok(()),
        false => Err(Failure::Input(faults)),
    }
}

/// Valid input comes out as it is.
fn make_valid(
    schema: &mut Schema,
    xml: &Xml,
    options: Options,
    cancel: &Cancel,
) -> Result<Option<Marked>, Failure> {
    let document = xml.parse().map_err(Failure::input)?;
    let input = Input {
        xml,
        node: document.root(),
    };
    let has_guides = document
        .descendants()
        .any(|node| guide_name(node).is_some());
    if !options.is_fragment && !has_guides && validate::validate(schema, input, 1).is_empty() {
        return schema.check_size().map(|()| None).map_err(Failure::Schema);
    }
    let mut marked = normalize::normalize(schema, input, options, cancel)?;
    marked.declare_utf8();
    // The search sees neither the white space around guides nor the texts that a drop joins.
    match check(schema, &Source::file("the result", marked.text.as_str())) {
        Err(Failure::Input(mut faults)) => Err(Failure::input(faults.remove(0))),
        outcome => outcome.map(|()| Some(marked)),
    }
}

impl Marked {
    fn declare_utf8(&mut self) {
        static DECLARATION: LazyLock<Regex> = LazyLock::new(|| {
            Regex::new(r#"\A<\?xml\s[^>]*encoding\s*=\s*["']([^"']*)"#).expect("it is valid")
        });
        let found = DECLARATION.captures(&self.text).and_then(|it| it.get(1));
        if let Some(old) = found
            .filter(|it| !it.as_str().eq_ignore_ascii_case("utf-8"))
            .map(|it| it.range())
        {
            self.text.replace_range(old.clone(), "UTF-8");
            let moved = |at: usize| at + "UTF-8".len() - old.len();
            self.inserted_tags
                .iter_mut()
                .for_each(|tag| *tag = moved(tag.start)..moved(tag.end));
        }
    }
}
