//! Keys: the part of each match that is sorted by, put in a cell or filled into a template.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::Arc;

use crate::diagnostic::{Diagnostic, Source, did_you_mean};
use crate::document::Document;
use crate::pattern::{self, Context, Error, Matches, Names, Options, Pattern, Wording};
use crate::region::{Locator, Region};

const VARIABLES: [(&str, Key); 7] = [
    ("@text", Key::Text),
    ("@source", Key::Source),
    ("@path", Key::Path),
    ("@line", Key::Line),
    ("@index", Key::Index),
    ("@newline", Key::Constant("\n")),
    ("@tab", Key::Constant("\t")),
];

#[derive(Clone, Debug)]
pub enum Key {
    /// The match itself.
    Text,
    Source,
    Path,
    Line,
    /// The match's number in its document, from 1.
    Index,
    Constant(&'static str),
    /// `.name`: a feature or a field.
    Detail(String),
    /// The first match of a pattern inside the match.
    First(Pattern, Place),
}

/// Where a key stands in what the user typed, so that its errors can point there.
#[derive(Clone, Debug)]
pub struct Place {
    source: Arc<Source>,
    span: Range<usize>,
}

/// What a key gives for one match.
#[derive(Clone, Debug)]
pub enum Value {
    /// Text as it stands in the document.
    Source(Region),
    Text(String),
}

/// A key's text, and what that stands for.
pub type Meant = (Value, Option<pattern::Value>);

impl From<Pattern> for Key {
    fn from(pattern: Pattern) -> Self {
        let place = Place {
            source: Source::typed(pattern.text()),
            span: 0..pattern.text().len(),
        };
        Self::First(pattern, place)
    }
}

impl Key {
    pub fn parse(text: &str, options: &Options) -> Result<Self, Diagnostic> {
        Self::parse_at(&Source::typed(text), 0..text.len(), options)
    }

    /// Reads the key that is `span` of a longer text.
    pub(super) fn parse_at(
        source: &Arc<Source>,
        span: Range<usize>,
        options: &Options,
    ) -> Result<Self, Diagnostic> {
        let text = &source.text[span.clone()];
        let word = text.trim();
        let fault = |message: &str| Diagnostic::new(source, span.clone(), message);
        if word.is_empty() {
            return Ok(Self::Text);
        }
        if word.starts_with('@') {
            let names = VARIABLES.map(|(name, _)| name);
            let known = VARIABLES.into_iter().find(|&(name, _)| name == word);
            return known.map(|(_, key)| key).ok_or_else(|| {
                let all = || format!("there are {}", names.join(", "));
                fault(&format!("`{word}` is unknown"))
                    .with_hint(did_you_mean(word, names).unwrap_or_else(all))
            });
        }
        if let Some(name) = word.strip_prefix('.') {
            let is_plain = |c: char| c.is_alphanumeric() || "_-:".contains(c);
            return match name
                .strip_prefix('`')
                .and_then(|rest| rest.strip_suffix('`'))
            {
                Some(quoted) => Ok(Self::Detail(quoted.replace("``", "`"))),
                None if !name.is_empty() && name.chars().all(is_plain) => {
                    Ok(Self::Detail(name.to_owned()))
                }
                None => Err(fault("after `.` comes the name of one field or feature")
                    .with_hint("write `.name`, or a whole pattern such as `Word in Method.name`")),
            };
        }
        let source = source.clone();
        let place = Place { source, span };
        let pattern = Pattern::compile(text, options).map_err(|error| place.locate(error))?;
        Ok(Self::First(pattern, place))
    }

    /// Refuses unknown names, and returns the warnings. Reads no text.
    pub fn check(&self, names: &dyn Names) -> Result<Vec<Diagnostic>, Diagnostic> {
        let Self::First(pattern, place) = self else {
            return Ok(Vec::new());
        };
        let word = pattern.text().trim();
        let warnings = pattern.check(names).map_err(|mut error| {
            let may_be_a_field = word.chars().all(|it| it.is_lowercase() || it == '_');
            if let Some(hint) = error.hint.as_mut().filter(|_| may_be_a_field) {
                *hint += &format!("; a field or a column is `.{word}`");
            }
            place.locate(error)
        })?;
        Ok(warnings
            .into_iter()
            .map(|each| place.locate(each))
            .collect())
    }

    /// The value for each of `regions`, which are some of `matches`.
    pub fn values(
        &self,
        context: &Context,
        matches: &Matches,
        regions: &[Region],
    ) -> Result<Vec<Option<Value>>, Error> {
        context.cancel.check()?;
        let document = context.names.document();
        let each = regions.iter().copied();
        let text = |text: String| Some(Value::Text(text));
        Ok(match self {
            Self::Text => each
                .map(|region| Some(Value::said(matches.wording(), document, region)))
                .collect(),
            Self::Source => each.map(|region| Some(Value::Source(region))).collect(),
            Self::Path => vec![text(document.name().to_owned()); regions.len()],
            Self::Constant(constant) => vec![text(constant.to_string()); regions.len()],
            Self::Index => (1..=regions.len()).map(|n| text(n.to_string())).collect(),
            Self::Line => {
                let mut locator = Locator::new(document.text());
                each.map(|region| text(locator.locate(region.start).line.to_string()))
                    .collect()
            }
            Self::Detail(name) => {
                let details = matches.values(document, regions, name).into_iter();
                details.map(|detail| detail.map(Value::Text)).collect()
            }
            Self::First(pattern, place) => {
                let (firsts, known) = place.first_in_each(pattern, context, regions)?;
                let said = |region| Value::said(known.wording(), document, region);
                firsts.iter().map(|first| first.map(said)).collect()
            }
        })
    }

    /// The same, with what each stands for if it is an entity.
    pub fn meanings(
        &self,
        context: &Context,
        matches: &Matches,
        regions: &[Region],
    ) -> Result<Vec<Option<Meant>>, Error> {
        let document = context.names.document();
        let meant = |known: &Matches, region| {
            let text = Value::said(known.wording(), document, region);
            (text, known.value(region))
        };
        Ok(match self {
            Self::Text => Vec::from_iter(regions.iter().map(|&each| Some(meant(matches, each)))),
            Self::First(pattern, place) => {
                let (firsts, known) = place.first_in_each(pattern, context, regions)?;
                Vec::from_iter(firsts.iter().map(|&first| Some(meant(&known, first?))))
            }
            _ => {
                let values = self.values(context, matches, regions)?.into_iter();
                values.map(|value| Some((value?, None))).collect()
            }
        })
    }

    /// The values as text.
    pub fn texts(
        &self,
        context: &Context,
        matches: &Matches,
        regions: &[Region],
    ) -> Result<Vec<Option<String>>, Error> {
        let values = self.values(context, matches, regions)?.into_iter();
        values
            .map(|value| {
                context.cancel.check()?;
                Ok(value.map(|value| value.text(context).into_owned()))
            })
            .collect()
    }
}

impl Place {
    fn first_in_each(
        &self,
        pattern: &Pattern,
        context: &Context,
        regions: &[Region],
    ) -> Result<(Vec<Option<Region>>, Matches), Error> {
        let firsts = pattern.first_in_each(context, regions);
        firsts.map_err(|error| match error {
            Error::Invalid(error) => self.locate(error).into(),
            other => other,
        })
    }

    /// Moves a message about the key alone to the key's place. One about a `.tc` file stays.
    fn locate(&self, mut diagnostic: Diagnostic) -> Diagnostic {
        let Source { name, text, .. } = &*diagnostic.source;
        if name.is_none() && *text == self.source.text[self.span.clone()] {
            let Range { start, end } = diagnostic.span;
            diagnostic.span = self.span.start + start..self.span.start + end;
            diagnostic.source = self.source.clone();
        }
        diagnostic
    }
}

impl Value {
    fn said(wording: &Wording, document: &Document, region: Region) -> Self {
        match wording.displayed() {
            Some(_) => Self::Text(wording.text(document, region).to_owned()),
            None => Self::Source(region),
        }
    }

    pub fn text<'a>(&'a self, context: &Context<'a>) -> Cow<'a, str> {
        match self {
            Self::Source(region) => context.names.document().slice(*region).into(),
            Self::Text(text) => text.into(),
        }
    }
}
