//! Patterns from examples.
//!
//! An offer is a *subject*, which has every example among its members, narrowed by a few *clauses*
//! that hold of them all. Both are read off the examples' surroundings. The search combines their
//! sets directly, and only its best results are run as patterns, to be sure of what they match.

mod bits;
mod clauses;
mod ends;
mod judge;
mod marks;
mod search;
mod shapes;
mod spelling;
mod study;
mod subjects;
mod vocabulary;

use self::judge::Judge;
use self::study::{Study, find};
use self::vocabulary::Vocabulary;
use crate::cancel::{Cancel, Cancelled};
use crate::parsers::Structure;
use crate::pattern::{self, Names};
use crate::region::{Background, Region, RegionSet, Space};

const MOST_OFFERS: usize = 6;
/// How many candidates may be run as patterns.
const MOST_TRIALS: usize = 24;

/// What a pattern must match, and what it must not. Regions count exactly: a match may overlap
/// an unwanted one.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Examples {
    pub wanted: Vec<Region>,
    pub unwanted: Vec<Region>,
}

/// A pattern that fits the examples, with all that it matches.
#[derive(Clone, Debug)]
pub struct Offer {
    pub pattern: String,
    pub matches: RegionSet,
}

/// The patterns that fit, best first. No two have the same matches.
pub fn infer(
    structure: &Structure,
    options: &pattern::Options,
    examples: &Examples,
    cancel: &Cancel,
) -> Result<Vec<Offer>, Cancelled> {
    let wanted = RegionSet::from(examples.wanted.clone());
    let unwanted = RegionSet::from(examples.unwanted.clone());
    if wanted.is_empty() || !wanted.intersection(&unwanted).is_empty() {
        return Ok(Vec::new());
    }
    // What a page never displays, such as a link's address, is studied in its source.
    let displayed = (structure.displayed(cancel)?)
        .filter(|page| wanted.iter().any(|&each| !page.shown(each).is_empty()));
    let background = displayed
        .clone()
        .map_or_else(Background::whitespace, |page| {
            Background::covered_by(move || page.background().clone())
        });
    let space = Space::new(structure.document().text(), &background);
    let view = structure.in_view(displayed.is_some());
    let study = Study::new(
        &view,
        displayed.as_deref(),
        space,
        options,
        wanted,
        unwanted,
        cancel,
    );

    let vocabulary = Vocabulary::new(&study)?;
    let judge = Judge::new(&study, &vocabulary);
    let mut subjects = subjects::all(&study, &vocabulary, &judge)?;
    subjects.extend(ends::all(&study, &vocabulary, &judge)?);
    let clauses = clauses::all(&study, &vocabulary)?;
    let candidates = search::best(&study, &judge, &subjects, &clauses)?;

    let mut offers: Vec<(f32, Offer)> = Vec::new();
    for candidate in candidates.into_iter().take(MOST_TRIALS) {
        let matches = find(&candidate.pattern, structure, options, cancel);
        cancel.check()?;
        let fits =
            study.is_covered_by(&matches) && study.unwanted.intersection(&matches).is_empty();
        if fits && offers.iter().all(|(_, known)| known.matches != matches) {
            let badness = candidate.cost + judge.oddness_of(&matches);
            let pattern = candidate.pattern;
            offers.push((badness, Offer { pattern, matches }));
        }
        if offers.len() == MOST_OFFERS {
            break;
        }
    }
    offers.sort_by(|a, b| a.0.total_cmp(&b.0));
    Ok(offers.into_iter().map(|(_, offer)| offer).collect())
}

/// Where `text` first stands as whole words, or else where it first stands at all.
pub fn first_place(structure: &Structure, text: &str) -> Result<Option<Region>, pattern::Error> {
    let literal = pattern::Pattern::compile(&spelling::literal(text), &Default::default())?;
    let matches = literal.find(&pattern::Context::new(structure))?;
    let source = structure.document().text();
    let splits_a_word = |at| {
        let (before, after) = source.split_at(at as usize);
        before.ends_with(spelling::is_word) && after.starts_with(spelling::is_word)
    };
    let mut places = matches.regions().iter().copied();
    let whole = (places.clone()).find(|it| !splits_a_word(it.start) && !splits_a_word(it.end));
    Ok(whole.or_else(|| places.next()))
}
