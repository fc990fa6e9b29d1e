//! `lazuli label add` and `lazuli label remove`.

use std::io::{self, Write};
use std::path::PathBuf;
use std::sync::Arc;

use clap::{ArgGroup, Args};

use crate::cancel::Cancel;
use crate::cli::inputs::{Input, Inputs};
use crate::cli::options::Options;
use crate::cli::outcome::{Error, Status, say};
use crate::cli::place::Place;
use crate::cli::rules;
use crate::diagnostic::printable;
use crate::document::Document;
use crate::labels::{Change, Label, Store, with_labels};
use crate::parsers::Structure;
use crate::pattern::{Context, Features, Pattern};
use crate::plural::counted;
use crate::region::Region;

#[derive(Args)]
#[command(group(ArgGroup::new("regions").required(true).multiple(true)))]
struct Target {
    /// The set's name
    #[arg(value_parser = name)]
    name: String,
    /// Files, folders and URLs; only one with --at
    #[arg(value_name = "INPUT", required = true)]
    inputs: Vec<PathBuf>,
    /// A text, at its first place, or the characters START..END, counted from 0 (repeatable)
    #[arg(long, value_name = "REGION", group = "regions")]
    at: Vec<Place>,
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
    let pairs = arguments.features.iter().cloned();
    let features: Features = pairs.map(|(key, value)| (key, value.into())).collect();
    let label = |(region, annotated): Chosen| Label {
        features: annotated.into_iter().chain(features.clone()).collect(),
        note: arguments.note.clone(),
        ..Label::new(&arguments.target.name, region)
    };
    arguments
        .target
        .change_each(options, |document, store, regions| {
            let count = regions.len();
            if count > 0 {
                let change = Change::Add(regions.into_iter().map(label).collect());
                store.apply(document, vec![change])?;
                if options.look().terminal {
                    let done =
                        format!("{}: labelled {}", document.name(), counted(count, "region"));
                    writeln!(io::stdout(), "{}", printable(&done))?;
                }
            }
            Ok(count > 0)
        })
}

pub fn remove(arguments: &RemoveArguments, options: &Options) -> Result<Status, Error> {
    arguments
        .target
        .change_each(options, |document, store, regions| {
            let (name, matched) = (arguments.target.name.clone(), !regions.is_empty());
            let regions = regions.into_iter().map(|each| each.0).collect();
            let forget = (arguments.stale).then(|| Change::DropStale { name: name.clone() });
            let changes = forget
                .into_iter()
                .chain([Change::Unlabel { name, regions }]);
            let (_, receipt) = store.apply(document, changes.collect())?;
            Ok(matched || !receipt.is_empty())
        })
}

impl Target {
    /// `change` says whether it found anything to do. An input that fails does not stop the rest.
    fn change_each(
        &self,
        options: &Options,
        change: impl Fn(&Arc<Document>, &Store, Vec<Chosen>) -> Result<bool, Error>,
    ) -> Result<Status, Error> {
        let (loader, inputs) = (options.loader()?, Inputs::new(&self.inputs, options)?);
        if inputs.single().is_none() {
            if !self.at.is_empty() {
                return Err(Error::Usage("--at is for one file or URL".into()));
            }
            loader.learn_label_names(&inputs);
        }
        let change_one = |input: Input| {
            let Some(structure) = input.load(&loader, &Cancel::default())? else {
                return Ok(false);
            };
            let store = super::store_of(&structure, &loader)?;
            let regions = self.regions(&structure, &store, options)?;
            change(structure.shared_document(), &store, regions)
        };
        let mut status = Status::NoMatch;
        for input in inputs.walk() {
            status = status.max(match input.and_then(change_one) {
                Ok(has_matched) => Status::matched(has_matched),
                Err(fault @ Error::Invalid(_)) => return Err(fault),
                Err(error) => error.report(),
            });
        }
        Ok(status)
    }

    fn regions(
        &self,
        structure: &Structure,
        store: &Store,
        options: &Options,
    ) -> Result<Vec<Chosen>, Error> {
        let document = structure.shared_document();
        let spans = self
            .at
            .iter()
            .map(|place| Ok((place.region(structure)?, Features::new())));
        let mut regions = spans.collect::<Result<Vec<_>, Error>>()?;
        if let Some(text) = &self.pattern {
            let names = with_labels(structure, Arc::new(store.load(document)?));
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
        Ok(regions)
    }
}

fn name(text: &str) -> Result<String, &'static str> {
    if text.trim().is_empty() || text.contains(|each: char| each.is_control() || each == '`') {
        return Err("a name is not blank, and has no control character or backquote");
    }
    Ok(text.to_owned())
}

fn feature(text: &str) -> Result<(String, String), &'static str> {
    let pair = text.split_once('=').filter(|pair| !pair.0.is_empty());
    (pair.map(|(key, value)| (key.to_owned(), value.to_owned())))
        .ok_or("give a key and a value, as in kind=city")
}
