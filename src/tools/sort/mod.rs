//! Sort: matches in dictionary or numeric order, by their own text or by keys inside them.

mod groups;
mod keys;

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};
use std::sync::{Arc, Mutex, PoisonError};

pub use keys::Keys;

use self::groups::Groups;
use super::change::{Change, Targets};
use super::key::Key;
use super::{filter, omit};
use crate::document::{Content, Edit};
use crate::pattern::{Context, Error, Matches, Pattern};
use crate::region::Region;

#[derive(Clone, Default)]
pub struct Order {
    /// Later keys break ties. None: the match itself.
    pub keys: Vec<Key>,
    /// Compare the value or first Number of each key, not its words. Dates always go by time.
    pub numeric: bool,
    pub reverse: bool,
    /// Of matches with equal keys, keep the first.
    pub unique: bool,
    /// Sort apart inside each match of this, and leave alone what is inside none.
    pub within: Option<Pattern>,
    /// Filled as keys are read.
    pub units: Units,
}

type UnitNames = BTreeSet<Cow<'static, str>>;

/// For each key, the units of the amounts that were compared, in any document.
#[derive(Clone, Default)]
pub struct Units(Arc<Mutex<BTreeMap<usize, UnitNames>>>);

impl Units {
    fn add(&self, key: usize, units: UnitNames) {
        let mut all = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        all.entry(key).or_default().extend(units);
    }

    /// What to tell the user, if a key had several.
    pub fn warning(&self) -> Option<String> {
        let all = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let mixed = all.values().find(|units| units.len() > 1)?;
        let names = Vec::from_iter(mixed.iter().map(|unit| &**unit)).join(", ");
        Some(format!(
            "mixed units are sorted by their numbers alone: {names}"
        ))
    }
}

/// The pieces that `filter` gives, in order. Ties keep their places, and those without a key come
/// last, either way.
pub fn sorted(context: &Context, matches: &Matches, order: &Order) -> Result<Vec<Region>, Error> {
    let groups = Groups::find(context, matches.regions(), order)?;
    let pieces = filter::pieces(&groups.members);
    let keys = Keys::read(context, matches, &pieces, order)?;
    let places = keys.in_order(&groups.of_each(&pieces), order, &context.cancel)?;
    Ok(places.into_iter().map(|place| pieces[place]).collect())
}

/// Swaps the matches among their own places. The places that `unique` leaves over are omitted.
pub fn rearrange(context: &Context, matches: &Matches, order: &Order) -> Result<Change, Error> {
    let groups = Groups::find(context, matches.regions(), order)?;
    let targets = Targets::among(&groups.members);
    let regions = &targets.regions;
    let group_of = groups.of_each(regions);
    let keys = Keys::read(context, matches, regions, order)?;
    let mut arrivals = (keys
        .in_order(&group_of, order, &context.cancel)?
        .into_iter())
    .peekable();

    let mut places = Vec::from_iter(0..regions.len());
    places.sort_by_key(|&place| group_of[place]);
    let mut sources = vec![None; regions.len()];
    for place in places {
        sources[place] = arrivals.next_if(|&from| group_of[from] == group_of[place]);
    }

    let document = context.names.document();
    let mut edits = Vec::new();
    let mut at = 0;
    for run in sources.chunk_by(|a, b| a.is_none() && b.is_none()) {
        let next = at + run.len();
        if let Some(from) = run[0] {
            edits.push(Edit {
                region: regions[at],
                content: Content::Moved(regions[from]),
            });
        } else {
            let start = regions[..at].last().map_or(0, |before| before.end);
            let end = (regions.get(next)).map_or(document.whole().end, |after| after.start);
            let bounds = Region::new(start, end);
            edits.extend(omit::deletions(document.text(), &regions[at..next], bounds));
        }
        at = next;
    }
    Change::new(context, &targets, edits)
}
