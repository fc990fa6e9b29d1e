//! Patterns from examples.

use crate::cancel::{Cancel, Cancelled};
use crate::parsers::Structure;
use crate::pattern::{self, Context, Pattern, quote_name};
use crate::region::{Region, RegionSet};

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

/// The patterns that fit, best first.
pub fn infer(
    structure: &Structure,
    options: &pattern::Options,
    examples: &Examples,
    cancel: &Cancel,
) -> Result<Vec<Offer>, Cancelled> {
    let context = Context {
        cancel: cancel.clone(),
        ..Context::new(structure)
    };
    let names = structure.offer().into_iter().filter(|name| !name.raw);
    let mut offers = Vec::new();
    for name in names {
        for clause in ["", " at start of Line", " at end of Line"] {
            cancel.check()?;
            let pattern = format!("{}{clause}", quote_name(&name.name));
            let compiled = Pattern::compile(&pattern, options).ok();
            let Some(found) = compiled.and_then(|each| each.find(&context).ok()) else {
                continue;
            };
            let matches = found.regions().clone();
            if examples.wanted.iter().all(|&each| matches.has(each))
                && !examples.unwanted.iter().any(|&each| matches.has(each))
            {
                offers.push(Offer { pattern, matches });
            }
        }
    }
    offers.sort_by_key(|offer| offer.matches.len());
    Ok(offers)
}
