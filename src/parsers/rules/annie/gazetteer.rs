//! Word lists in GATE's format, and the `Lookup` annotations that their entries make.

use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::characters::{Class, Classes};
use crate::cancel::{Cancel, Cancelled};
use crate::diagnostic::{Diagnostic, Source};
use crate::document::files::Files;
use crate::parsers::rules::store::{FeatureMap, Store, Text};

/// In bytes. It bounds the work at each place in a text.
const LONGEST_ENTRY: usize = 1000;

/// A node of the tree of entries, whose edges are pieces: a word, white space or one character.
type Node = u32;

#[derive(Default)]
pub struct Gazetteer {
    /// Every piece of an entry. Its number is also the node of the entries that start with it.
    pieces: FxHashMap<Box<str>, Node>,
    /// From a node, by a piece.
    edges: FxHashMap<(Node, Node), Node>,
    /// For each node, the last of the `entries` that end there.
    endings: Vec<Option<u32>>,
    entries: Vec<Entry>,
    lists: Vec<List>,
}

struct List {
    kind: String,
    features: FeatureMap,
}

struct Entry {
    list: usize,
    features: FeatureMap,
    /// The entry before it with the same text.
    earlier: Option<u32>,
}

impl Gazetteer {
    /// Reads a `lists.def`, and the lists that it names.
    pub fn load(path: &Path, files: &mut Files) -> Result<Self, Diagnostic> {
        let index = files.open(path)?;
        let refuse = |span, message| {
            Diagnostic::new(&index, span, message)
                .with_hint("a gazetteer's index has lines like `cities.lst:location:city`")
        };
        if path
            .extension()
            .is_some_and(|it| it.eq_ignore_ascii_case("lst"))
        {
            return Err(refuse(0..0, "this is a list, and not an index of lists"));
        }
        let mut gazetteer = Self::default();
        for (line, span) in lines(&index.text).filter(|(line, _)| !line.starts_with('#')) {
            let mut fields = line.split(':').map(str::trim);
            let [name, major, minor, language, kind] =
                [(); 5].map(|()| fields.next().unwrap_or_default());
            if name.is_empty() || major.is_empty() {
                return Err(refuse(span, "expected a list's file and its major type"));
            }
            let features = [
                ("majorType", major),
                ("minorType", minor),
                ("language", language),
            ];
            let features = features.into_iter().filter(|(_, value)| !value.is_empty());
            gazetteer.lists.push(List {
                kind: if kind.is_empty() { "Lookup" } else { kind }.to_owned(),
                features: features
                    .map(|(key, value)| (key.into(), value.into()))
                    .collect(),
            });
            let mention = (&index, span.start..span.start + name.len());
            gazetteer.add_entries(&files.read(&files.locate(name, &index), mention)?)?;
        }
        if gazetteer.lists.is_empty() {
            return Err(refuse(0..0, "this index names no list"));
        }
        Ok(gazetteer)
    }

    /// The types that it makes, `Lookup` first.
    pub fn types(&self) -> Vec<String> {
        let mut types = vec!["Lookup".to_owned()];
        for list in &self.lists {
            if !types.contains(&list.kind) {
                types.push(list.kind.clone());
            }
        }
        types
    }

    /// Annotates the longest entry at each place that no letter precedes.
    pub fn add_lookups(&self, store: &mut Store, cancel: &Cancel) -> Result<(), Cancelled> {
        let text = store.text().clone();
        let classes = Classes::new(&text);
        let kinds = Vec::from_iter(self.lists.iter().map(|list| store.type_named(&list.kind)));
        let (mut start, mut follows_letter, mut found) = (0, false, Vec::new());
        while let Some(piece) = piece_at(classes, start) {
            cancel.check()?;
            if !follows_letter
                && piece.text != " "
                && let Some((node, end)) = self.longest(classes, &piece)
            {
                found.extend(self.ending_at(node));
                for entry in found.drain(..).rev() {
                    let map = store.new_map(entry.features.clone());
                    store.add(kinds[entry.list], (start..end).into(), map, None);
                }
            }
            (start, follows_letter) = (piece.end, piece.is_word);
        }
        Ok(())
    }

    /// The node and the end of the longest entry that starts with `first`, and no letter follows.
    fn longest(&self, classes: Classes, first: &Piece) -> Option<(Node, usize)> {
        let (mut node, mut end, mut best) = (*self.pieces.get(first.text)?, first.end, None);
        loop {
            let next = piece_at(classes, end);
            if self.endings[node as usize].is_some()
                && !next.as_ref().is_some_and(|next| next.is_word)
            {
                best = Some((node, end));
            }
            let step = next.and_then(|next| {
                Some((
                    *self.edges.get(&(node, *self.pieces.get(next.text)?))?,
                    next.end,
                ))
            });
            let Some(step) = step else { return best };
            (node, end) = step;
        }
    }

    /// The latest first.
    fn ending_at(&self, node: Node) -> impl Iterator<Item = &Entry> {
        let entry = |index: Option<u32>| Some(&self.entries[index? as usize]);
        std::iter::successors(entry(self.endings[node as usize]), move |each| {
            entry(each.earlier)
        })
    }

    /// Adds the entries of the last list.
    fn add_entries(&mut self, source: &Arc<Source>) -> Result<(), Diagnostic> {
        let list = self.lists.len() - 1;
        let mut seen = FxHashSet::default();
        let mut known_features = FxHashMap::<&str, FeatureMap>::default();
        for (line, span) in lines(&source.text) {
            let (text, rest) = line.split_at(features_start(line));
            if text.len() > LONGEST_ENTRY {
                let message = format!("this entry is longer than {LONGEST_ENTRY} bytes");
                return Err(
                    Diagnostic::new(source, span, message).with_hint("a list has one entry a line")
                );
            }
            let features = match known_features.get(rest) {
                Some(features) => features.clone(),
                None => {
                    let mut features = self.lists[list].features.clone();
                    put_features(&mut features, source, span.start + text.len()..span.end)?;
                    known_features.entry(rest).or_insert(features).clone()
                }
            };
            if let Some(node) = self.node_of(text.trim_end())
                && seen.insert((node, features.identity()))
            {
                let earlier = self.endings[node as usize].replace(self.entries.len() as u32);
                self.entries.push(Entry {
                    list,
                    features,
                    earlier,
                });
            }
        }
        Ok(())
    }

    /// Makes the node if it is new. An empty text has none.
    fn node_of(&mut self, text: &str) -> Option<Node> {
        let mut new_node = || {
            self.endings.push(None);
            self.endings.len() as Node - 1
        };
        let (mut node, mut start) = (None, 0);
        while let Some(piece) = piece_at(Classes::new(text), start) {
            let number = match self.pieces.get(piece.text) {
                Some(&number) => number,
                None => *self
                    .pieces
                    .entry(piece.text.into())
                    .or_insert_with(&mut new_node),
            };
            node = Some(match node {
                Some(from) => *self
                    .edges
                    .entry((from, number))
                    .or_insert_with(&mut new_node),
                None => number,
            });
            start = piece.end;
        }
        node
    }
}

struct Piece<'a> {
    /// One space for any run of white space.
    text: &'a str,
    end: usize,
    is_word: bool,
}

#[inline]
fn piece_at(classes: Classes<'_>, start: usize) -> Option<Piece<'_>> {
    let (class, next) = classes.at(start)?;
    let (is_word, rest) = (class.is_letter(), &classes.text[start..]);
    if !is_word && rest.starts_with(char::is_whitespace) {
        let end = classes.text.len() - rest.trim_start().len();
        return Some(Piece {
            text: " ",
            end,
            is_word,
        });
    }
    let end = if is_word {
        classes.skip(next, Class::is_letter)
    } else {
        next
    };
    Some(Piece {
        text: &classes.text[start..end],
        end,
        is_word,
    })
}

/// The lines that are not blank, trimmed, with their places.
fn lines(text: &str) -> impl Iterator<Item = (&str, Range<usize>)> {
    let mut end = 0;
    text.split_inclusive(['\n', '\r']).filter_map(move |line| {
        end += line.len();
        let (start, line) = (end - line.trim_start().len(), line.trim());
        (!line.is_empty()).then_some((line, start..start + line.len()))
    })
}

/// Where the separator before a line's first `name=value` stands, or else the line's end. So an
/// entry can hold a colon, as `http://` does.
fn features_start(line: &str) -> usize {
    let is_followed_by_feature = |&start: &usize| line[start..].contains('=');
    let first = |separator| line.find(separator).filter(is_followed_by_feature);
    // These are common inside entries, so only one right before the name counts.
    let other = || {
        let is_of_name = |each: char| each.is_alphanumeric() || "_-.".contains(each);
        let before_name = line.split_once('=')?.0.trim_end_matches(is_of_name);
        before_name.strip_suffix(['&', '|', ';']).map(str::len)
    };
    let start = first('\t').or_else(other).or_else(|| first(':'));
    start.unwrap_or(line.len())
}

/// Puts the features at `span`, each of which follows the separator that the span starts with.
fn put_features(
    features: &mut FeatureMap,
    source: &Arc<Source>,
    span: Range<usize>,
) -> Result<(), Diagnostic> {
    let mut rest = source.text[span.clone()].chars();
    let Some(separator) = rest.next() else {
        return Ok(());
    };
    let mut start = span.start + 1;
    for part in rest.as_str().split(separator) {
        match part
            .split_once('=')
            .map(|(name, value)| (name.trim(), value.trim()))
        {
            Some(("", _) | (_, "")) => {}
            Some((name, value)) => drop(features.put(Text::from(name), value.into())),
            None if part.trim().is_empty() => {}
            None => {
                let error = Diagnostic::new(
                    source,
                    start..start + part.len(),
                    "expected a feature, as `name=value`",
                );
                return Err(error.with_hint(
                    "if an entry or a value holds a colon, put tabs between the features",
                ));
            }
        }
        start += part.len() + 1;
    }
    Ok(())
}
