//! `lazuli label add` and `lazuli label remove`.

use std::ops::Range;
use std::path::PathBuf;
use std::sync::Arc;

use clap::{ArgGroup, Args};

use crate::cancel::Cancel;
use crate::cli::options::Options;
use crate::cli::outcome::{Error, Status, say};
use crate::cli::rules;
use crate::diagnostic::printable;
use crate::document::Document;
use crate::labels::{Change, Label, Store, with_labels};
use crate::parsers::Structure;
use crate::pattern::{Context, Features, Pattern};
use crate::region::{Region, byte_offsets};

#[derive(Args)]
#[command(group(ArgGroup::new("regions").required(true).multiple(true)))]
struct Target {
    /// The set's name
    #[arg(value_parser = name)]
    name: String,
    /// A file or a URL
    file: PathBuf,
    /// These characters, counted from 0, without the one at END (repeatable)
    #[arg(long, value_name = "START..END", value_parser = span, group = "regions")]
    at: Vec<Range<usize>>,
    /// Every match of this pattern
    #[arg(short = 'e', long, allow_hyphen_values = true, group = "regions")]
    pattern: Option<String>,
}

#[derive(Args)]
pub struct AddArguments {
    #[command(flatten)]
    target: Target,
    /// Give each label a feature (repeatable)
    #[arg(long = "feature", value_name = "KEY=VALUE", value_parser = feature)]
    features: Vec<(String, String)>,
    /// Give each label a note
    #[arg(long, value_name = "TEXT")]
    note: Option<String>,
}

#[derive(Args)]
pub struct RemoveArguments {
    #[command(flatten)]
    target: Target,
    /// Forget the name's stale labels
    #[arg(long, group = "regions")]
    stale: bool,
}

/// A region, with the features that rules gave it.
type Chosen = (Region, Features);

pub fn add(arguments: &AddArguments, options: &Options) -> Result<Status, Error> {
    let (structure, store, regions) = arguments.target.resolve(options)?;
    let pairs = arguments.features.iter().cloned();
    let features: Features = pairs.map(|(key, value)| (key, value.into())).collect();
    let label = |(region, annotated): &Chosen| Label {
        features: annotated
            .clone()
            .into_iter()
            .chain(features.clone())
            .collect(),
        note: arguments.note.clone(),
        ..Label::new(&arguments.target.name, *region)
    };
    let change = Change::Add(regions.iter().map(label).collect());
    store.apply(structure.shared_document(), vec![change])?;
    Ok(Status::matched(!regions.is_empty()))
}

pub fn remove(arguments: &RemoveArguments, options: &Options) -> Result<Status, Error> {
    let (structure, store, regions) = arguments.target.resolve(options)?;
    let (name, matched) = (arguments.target.name.clone(), !regions.is_empty());
    let regions = regions.into_iter().map(|each| each.0).collect();
    let forget = (arguments.stale).then(|| Change::DropStale { name: name.clone() });
    let changes = forget
        .into_iter()
        .chain([Change::Unlabel { name, regions }]);
    let (_, receipt) = store.apply(structure.shared_document(), changes.collect())?;
    Ok(Status::matched(matched || !receipt.is_empty()))
}

impl Target {
    fn resolve(&self, options: &Options) -> Result<(Structure, Store, Vec<Chosen>), Error> {
        let (structure, store) = super::open(&self.file, options, &options.loader()?)?;
        let document = structure.shared_document();
        let spans = self
            .at
            .iter()
            .map(|span| Ok((region(document, span)?, Features::new())));
        let mut regions = spans.collect::<Result<Vec<_>, Error>>()?;
        if let Some(text) = &self.pattern {
            let names = with_labels(&structure, Arc::new(store.load(document)?));
            let pattern = Pattern::compile(text, &options.pattern_options()?)?;
            if pattern.check(&names).is_err() {
                // The name may be one that Java computes.
                names.annotate(&Cancel::default())?;
                names.learn_computed_types();
            }
            let warnings = pattern.check(&names)?;
            let matches = pattern.find(&Context::new(&names))?;
            for warning in warnings.iter().chain(matches.warnings()) {
                say(format_args!("warning: {warning}"));
            }
            for note in names.notes() {
                say(printable(&format!("{}: note: {note}", document.name())));
            }
            rules::report(&names)?;
            if names.has_failed() {
                return Err(Error::Usage("the labels were left as they are".into()));
            }
            let annotated = names.annotated();
            regions.extend(matches.regions().iter().map(|&region| {
                let is_annotated = annotated.iter().any(|it| it.at(region).next().is_some());
                let features = is_annotated.then(|| matches.features(region));
                (region, features.unwrap_or_default())
            }));
        }
        Ok((structure, store, regions))
    }
}

pub fn region(document: &Document, span: &Range<usize>) -> Result<Region, Error> {
    match byte_offsets(document.text(), &[span.start, span.end])[..] {
        [Some(start), Some(end)] => Ok(Region::new(start, end)),
        _ => Err(Error::Usage(format!(
            "{}: {span:?} runs past the end of the text, which has {} characters",
            document.name(),
            document.text().chars().count()
        ))),
    }
}

fn name(text: &str) -> Result<String, &'static str> {
    if text.trim().is_empty() || text.contains(|each: char| each.is_control() || each == '`') {
        return Err("a name is not blank, and has no control character or backquote");
    }
    Ok(text.to_owned())
}

pub fn span(text: &str) -> Result<Range<usize>, &'static str> {
    let ends = text.split_once("..");
    match ends.and_then(|(start, end)| Some(start.parse().ok()?..end.parse().ok()?)) {
        Some(span) if span.is_empty() => Err("END must be greater than START"),
        Some(span) => Ok(span),
        None => Err("give two character offsets, as in 50..53"),
    }
}

fn feature(text: &str) -> Result<(String, String), &'static str> {
    let pair = text.split_once('=').filter(|pair| !pair.0.is_empty());
    (pair.map(|(key, value)| (key.to_owned(), value.to_owned())))
        .ok_or("give a key and a value, as in kind=city")
}
