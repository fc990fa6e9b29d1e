//! What a user asks of `markup`, in a command or in the browser.

use std::path::PathBuf;
use std::sync::Arc;

use clap::{Args, FromArgMatches};

use super::marks::{self, Mark, Role};
use super::name::Name;
use super::normalize::Options;
use super::{Failure, Marked, Schema, make_valid};
use crate::diagnostic::{Diagnostic, Source, did_you_mean};
use crate::document::Document;
use crate::document::xml::Xml;
use crate::pattern::{self, Context, Pattern};

#[derive(Args, Clone)]
pub struct Request {
    /// The RELAX NG schema, in the XML or the compact syntax
    #[arg(long, value_name = "FILE")]
    pub schema: PathBuf,
    /// Wrap each match in an element (repeatable)
    #[arg(long, value_name = "NAME=PATTERN")]
    element: Vec<String>,
    /// Start an element at each match, and let the schema end it; NAME:2 gives a depth (repeatable)
    #[arg(long, value_name = "NAME=PATTERN")]
    start: Vec<String>,
    /// Leave out each match, such as bullets and underlines (repeatable)
    #[arg(long, value_name = "PATTERN")]
    skip: Vec<String>,
    /// The element around the whole text [default: the schema's cheapest]
    #[arg(long, value_name = "NAME")]
    root: Option<String>,
    /// Leave out what cannot fit, and report each piece
    #[arg(long)]
    drop: bool,
}

impl Request {
    /// From the options, written as a shell takes them.
    pub fn parse(line: &str) -> Result<Self, Diagnostic> {
        let refuse = |message: &str| Diagnostic::new(&Source::typed(line), 0..0, message);
        let words = shell_words::split(line).map_err(|_| refuse("a quote is not closed"))?;
        let command = clap::Command::new("markup").no_binary_name(true);
        let read = Self::augment_args(command.disable_help_flag(true)).try_get_matches_from(words);
        read.and_then(|it| Self::from_arg_matches(&it))
            .map_err(|error| {
                let message = error.to_string();
                let cause = message.split("\n\n").next().unwrap_or_default();
                refuse(&Vec::from_iter(cause.split_whitespace().skip(1)).join(" "))
            })
    }
}

pub struct Recipe {
    pub schema: Schema,
    marks: Vec<Mark>,
    skips: Vec<Pattern>,
    root: Option<Name>,
    may_drop: bool,
}

impl Recipe {
    pub fn new(request: &Request, language: &pattern::Options) -> Result<Self, Diagnostic> {
        let schema = Schema::open(&request.schema)?;
        let starts = request
            .start
            .iter()
            .map(|text| mark(&schema, text, true, language));
        let elements = request
            .element
            .iter()
            .map(|text| mark(&schema, text, false, language));
        let skips = request
            .skip
            .iter()
            .map(|text| Pattern::compile(text, language));
        let root = request
            .root
            .as_ref()
            .map(|name| element_named(&schema, name, name));
        Ok(Self {
            marks: starts.chain(elements).collect::<Result<_, _>>()?,
            skips: skips.collect::<Result<_, _>>()?,
            root: root.transpose()?,
            may_drop: request.drop,
            schema,
        })
    }

    pub fn patterns(&self) -> impl Iterator<Item = &Pattern> {
        self.marks
            .iter()
            .map(|mark| &mark.pattern)
            .chain(&self.skips)
    }

    /// None if the document is valid XML already. With any pattern, it is read as plain text.
    pub fn apply(
        &mut self,
        document: &Document,
        context: &Context,
    ) -> Result<Option<Marked>, Failure> {
        let source: Arc<Source> = Source::file(document.name(), document.text());
        let is_fragment = self.patterns().next().is_some()
            || self.root.is_some()
            || !document.text().trim_start().starts_with('<');
        let mut options = Options {
            may_drop: self.may_drop,
            is_fragment,
        };
        if !is_fragment {
            let xml = Xml::read(&source).map_err(Failure::input)?;
            let outcome = make_valid(&mut self.schema, &xml, options, &context.cancel);
            if outcome.is_ok() || xml.parse().is_ok() {
                return outcome;
            }
            let fragment = Xml::with_scaffold(&source);
            if fragment.parse().is_err() {
                return outcome;
            }
            options.is_fragment = true;
            return make_valid(&mut self.schema, &fragment, options, &context.cancel);
        }
        let text = marks::Text::new(&source, context, &self.skips, self.may_drop)?;
        let xml = text.marked(&mut self.schema, &self.marks, self.root.as_ref(), context)?;
        let mut marked =
            make_valid(&mut self.schema, &xml, options, &context.cancel)?.unwrap_or_default();
        marked.dropped.splice(0..0, text.dropped);
        if !marked.text.ends_with(['\n', '\r']) {
            marked.text.push('\n');
        }
        Ok(Some(marked))
    }
}

fn mark(
    schema: &Schema,
    text: &str,
    only_starts: bool,
    language: &pattern::Options,
) -> Result<Mark, Diagnostic> {
    let refuse = |message: &str| Diagnostic::new(&Source::typed(text), 0..text.len(), message);
    let (head, pattern) = text
        .split_once('=')
        .ok_or_else(|| refuse("write NAME=PATTERN, as in title='first Line'"))?;
    let (name, role) = match head.split_once(':') {
        None if only_starts => (head, Role::Start(None)),
        None => (head, Role::Element),
        Some((name, depth)) => match depth.trim().parse() {
            Ok(depth) if only_starts => (name, Role::Start(Some(depth))),
            _ => {
                return Err(refuse(
                    "a name has no prefix, and only in --start a depth, as in section:2",
                ));
            }
        },
    };
    Ok(Mark {
        name: element_named(schema, name.trim(), text)?,
        role,
        pattern: Pattern::compile(pattern, language)?,
    })
}

/// In whichever namespace the schema first has it.
fn element_named(schema: &Schema, local: &str, written: &str) -> Result<Name, Diagnostic> {
    let found = schema.element_names().find(|name| *name.local == *local);
    found.cloned().ok_or_else(|| {
        let message = format!("the schema has no element <{local}>");
        let mut error = Diagnostic::new(&Source::typed(written), 0..local.len(), message);
        error.hint = did_you_mean(local, schema.element_names().map(|name| &*name.local));
        error
    })
}
