//! The entities on offer: the built-in ones and the user's. Their names are known at once, but
//! their pieces are read only when one of them is looked for.

use std::sync::{Arc, OnceLock};

use jiff::ZonedDateTime;
use jiff::civil::DateTime;

use super::english::{self, KINDS, Reference};
use super::grammar::Grammar;
use crate::diagnostic::{Diagnostic, Source};
use crate::parsers::Offer;
use crate::parsers::source::Vocabulary;

pub const NAMESPACE: &str = "Entity";

/// The entity whose matches the [`KINDS`] share out.
const WITH_KINDS: &str = "DateTime";

/// How the user wants dates read.
#[derive(Clone, Copy, Default)]
pub struct Dates {
    /// None: the local time.
    pub now: Option<DateTime>,
    pub is_day_first: bool,
}

#[derive(Default)]
pub struct Entities {
    /// The user's files of pieces.
    files: Vec<Arc<Source>>,
    dates: Dates,
    offers: OnceLock<Vec<Offer>>,
    loaded: OnceLock<Loaded>,
}

pub(super) struct Loaded {
    pub grammar: Grammar,
    pub reference: Reference,
    /// One for each of the user's files that is left out.
    pub faults: Vec<Diagnostic>,
}

impl Entities {
    pub fn new(files: Vec<Arc<Source>>, dates: Dates) -> Self {
        Self {
            files,
            dates,
            ..Self::default()
        }
    }

    /// The same with more files, which are read at once and must be sound.
    pub fn with(&self, files: &[Arc<Source>], dates: Dates) -> Result<Self, Diagnostic> {
        let entities = Self::new([&self.files, files].concat(), dates);
        if !files.is_empty() {
            let mut faults = entities.load().faults.iter();
            if let Some(fault) = faults.find(|fault| files.contains(&fault.source)) {
                return Err(fault.clone());
            }
        }
        Ok(entities)
    }

    pub(super) fn load(&self) -> &Loaded {
        self.loaded.get_or_init(|| {
            let built_in = english::sources();
            let (mut files, mut faults) = (self.files.clone(), Vec::new());
            let grammar = loop {
                let fault = match Grammar::read(&built_in, &files) {
                    Ok(grammar) => break grammar,
                    Err(fault) => fault,
                };
                assert!(!files.is_empty(), "a test reads these pieces: {fault}");
                match files.iter().position(|file| *file == fault.source) {
                    Some(index) => {
                        files.remove(index);
                        faults.push(fault);
                    }
                    None => faults.push(blame_addition(&built_in, &mut files, &fault)),
                }
            };
            let reference = Reference {
                now: self.dates.now.unwrap_or_else(local_now),
                is_day_first: self.dates.is_day_first,
            };
            Loaded {
                grammar,
                reference,
                faults,
            }
        })
    }

    /// What is wrong with the user's files, if they have been read.
    pub(super) fn faults(&self) -> &[Diagnostic] {
        self.loaded.get().map_or(&[], |loaded| &loaded.faults)
    }

    pub(super) fn offers(&self) -> &[Offer] {
        self.offers.get_or_init(|| {
            let built_in = english::sources();
            let mut names: Vec<(&str, &str)> = Vec::new();
            for file in built_in.iter().chain(&self.files) {
                names.extend(declarations(&file.text));
            }
            let after = names.iter().position(|each| each.0 == WITH_KINDS);
            let after = after.map_or(0, |index| index + 1);
            names.splice(after..after, KINDS.iter().copied());
            let mut offers: Vec<Offer> = Vec::new();
            for mut offer in Offer::all(NAMESPACE, &names) {
                offer.help = offer.help.replace("\\\"", "\"");
                match offers.iter_mut().find(|each| each.name == offer.name) {
                    Some(_) if offer.help.is_empty() => {}
                    Some(earlier) => *earlier = offer,
                    None => offers.push(offer),
                }
            }
            offers
        })
    }
}

impl Loaded {
    /// The entity to scan for, to find the members of `word`.
    pub fn entity_of<'a>(&self, word: &'a str) -> &'a str {
        let is_declared = self.grammar.declared().iter().any(|each| each.name == word);
        let is_kind = KINDS.iter().any(|kind| kind.0 == word);
        if is_kind && !is_declared {
            WITH_KINDS
        } else {
            word
        }
    }
}

impl Vocabulary for Entities {
    fn namespace(&self) -> &str {
        NAMESPACE
    }

    fn has(&self, word: &str) -> bool {
        self.offers().iter().any(|offer| offer.name == word)
    }

    fn offer(&self) -> Vec<Offer> {
        self.offers().to_vec()
    }
}

/// Takes out the file whose `|=` caused a fault that shows in a built-in piece.
fn blame_addition(
    built_in: &[Arc<Source>],
    files: &mut Vec<Arc<Source>>,
    fault: &Diagnostic,
) -> Diagnostic {
    let is_culprit = |&index: &usize| {
        Grammar::read(built_in, &files[..=index]).is_err_and(|error| error == *fault)
    };
    let index = (0..files.len()).find(is_culprit).unwrap_or_default();
    let file = files.remove(index);
    let at = file.text.find("|=").unwrap_or_default();
    let message = format!("after what this file adds, {}", fault.message);
    Diagnostic::new(&file, at..at + 2, message)
}

fn local_now() -> DateTime {
    let now = ZonedDateTime::now().datetime();
    now.with().subsec_nanosecond(0).build().unwrap_or(now)
}

/// The name and help of each `entity` line, for far less than reading the pieces.
fn declarations(text: &str) -> impl Iterator<Item = (&str, &str)> {
    const WORD: &str = "entity ";
    memchr::memmem::find_iter(text.as_bytes(), WORD)
        .filter(|&at| at == 0 || text[..at].ends_with(['\n', '\r']))
        .filter_map(|at| {
            let rest = text[at + WORD.len()..].trim_start();
            let length = rest.find(|each: char| !each.is_alphanumeric() && each != '_')?;
            let quoted = rest[length..].trim_start().strip_prefix('"');
            let help = quoted.and_then(|quoted| {
                let mut ends = quoted.match_indices('"').map(|(end, _)| &quoted[..end]);
                ends.find(|help| !help.ends_with('\\'))
            });
            (length > 0).then(|| (&rest[..length], help.unwrap_or_default()))
        })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_names_on_offer_are_those_that_the_pieces_declare() {
        let own = "entity A = \"a\"\n# entity B\nentity C\n  \"Say \\\"c\\\"\" = \"c\"";
        let entities = Entities::new(vec![Source::file("own.pieces", own)], Dates::default());
        let offers = entities.offers().iter();
        let offers = offers.filter(|offer| KINDS.iter().all(|kind| kind.0 != offer.name));
        let offered = Vec::from_iter(offers.map(|each| &each.name));
        assert_eq!(entities.offers().last().unwrap().help, "Say \"c\"");
        assert!(entities.loaded.get().is_none());
        let declared = entities.load().grammar.declared().iter();
        assert_eq!(offered, Vec::from_iter(declared.map(|each| &each.name)));
    }
}
