//! The keys of the matches to be sorted, which may come from many documents, and their order.

use std::cmp::Ordering;
use std::collections::{HashMap, HashSet};

use feruca::{Collator, Tailoring};

use super::Order;
use crate::cancel::{Cancel, Cancelled};
use crate::document::number::numbers;
use crate::pattern::{Context, Error, Matches};
use crate::region::Region;
use crate::tools::key::Key;

/// How many items are put in order between two looks at the cancel flag.
const RUN_LENGTH: usize = 1 << 14;

#[derive(Clone, Default)]
pub struct Keys {
    /// For each key, its text in each match.
    columns: Vec<Vec<Option<String>>>,
    /// For `unique`, the text of each match that has no key at all: only its twin is a duplicate.
    keyless: Vec<Option<String>>,
}

impl Keys {
    /// The keys of `regions`, which are some of `matches`.
    pub fn read(
        context: &Context,
        matches: &Matches,
        regions: &[Region],
        order: &Order,
    ) -> Result<Self, Error> {
        let itself = order.keys.is_empty().then_some(&Key::Text);
        let mut columns = Vec::new();
        for key in order.keys.iter().chain(itself) {
            let mut column = key.texts(context, matches, regions)?;
            if order.numeric {
                for text in &mut column {
                    text.take_if(|text| first_number(text).is_none());
                }
            }
            columns.push(column);
        }
        let keyless = regions.iter().enumerate().map(|(index, &region)| {
            (order.unique && columns.iter().all(|column| column[index].is_none())).then(|| {
                matches
                    .wording()
                    .text(context.names.document(), region)
                    .to_owned()
            })
        });
        let keyless = keyless.collect();
        Ok(Self { columns, keyless })
    }

    /// Adds the matches of a later document.
    pub fn append(&mut self, later: Self) {
        self.columns.resize(later.columns.len(), Vec::new());
        for (column, more) in self.columns.iter_mut().zip(later.columns) {
            column.extend(more);
        }
        self.keyless.extend(later.keyless);
    }

    /// The indexes of the matches, by their number in `groups` and then by their keys.
    pub fn in_order(
        &self,
        groups: &[usize],
        order: &Order,
        cancel: &Cancel,
    ) -> Result<Vec<usize>, Cancelled> {
        let ranks = self.columns.iter().map(|keys| ranks(keys, order, cancel));
        let ranks = ranks.collect::<Result<Vec<_>, _>>()?;
        let compare = |a: usize, b: usize| {
            let keys = |index: usize| ranks.iter().map(move |column| column[index]);
            groups[a].cmp(&groups[b]).then_with(|| keys(a).cmp(keys(b)))
        };
        let mut places = sorted_indexes(groups.len(), cancel, compare)?;
        if order.unique {
            let mut seen = HashSet::new();
            places.retain(|&place| {
                (self.keyless[place].as_ref()).is_none_or(|text| seen.insert((groups[place], text)))
            });
            places.dedup_by(|a, b| self.keyless[*a].is_none() && compare(*a, *b).is_eq());
        }
        Ok(places)
    }
}

fn first_number(text: &str) -> Option<f64> {
    // Adding zero makes -0 and 0 one number.
    Some(numbers(text).next()?.1 + 0.0)
}

/// A number for each key that sorts as the key should. Collation is slow, so each distinct key
/// takes part only once.
fn ranks(keys: &[Option<String>], order: &Order, cancel: &Cancel) -> Result<Vec<usize>, Cancelled> {
    let mut distinct = Vec::new();
    let mut known = HashMap::new();
    let mut ids = Vec::with_capacity(keys.len());
    for key in keys {
        cancel.check()?;
        ids.push(key.as_deref().map(str::trim).map(|key| {
            *known.entry(key).or_insert_with(|| {
                distinct.push(key);
                distinct.len() - 1
            })
        }));
    }
    let values: Vec<f64> = (distinct.iter().filter(|_| order.numeric))
        .map(|key| first_number(key).unwrap_or_default())
        .collect();
    // As in a dictionary, spaces and punctuation only break ties.
    let mut collator = Collator::new(Tailoring::default(), true, false);
    let mut compare = |a: usize, b: usize| {
        let (a, b) = if order.reverse { (b, a) } else { (a, b) };
        if order.numeric {
            values[a].total_cmp(&values[b])
        } else {
            collator.collate(distinct[a], distinct[b])
        }
    };
    let mut rank_of = vec![0; distinct.len()];
    for pair in sorted_indexes(distinct.len(), cancel, &mut compare)?.windows(2) {
        cancel.check()?;
        rank_of[pair[1]] = rank_of[pair[0]] + usize::from(compare(pair[0], pair[1]).is_ne());
    }
    let rank = |id: Option<usize>| id.map_or(usize::MAX, |id| rank_of[id]);
    Ok(ids.into_iter().map(rank).collect())
}

/// A stable sort can't be interrupted, so this sorts runs of growing length: the standard sort
/// only merges the runs that it finds in order.
fn sorted_indexes(
    count: usize,
    cancel: &Cancel,
    mut compare: impl FnMut(usize, usize) -> Ordering,
) -> Result<Vec<usize>, Cancelled> {
    let mut indexes = Vec::from_iter(0..count);
    let mut run_length = RUN_LENGTH;
    loop {
        for run in indexes.chunks_mut(run_length) {
            cancel.check()?;
            run.sort_by(|&a, &b| compare(a, b));
        }
        if run_length >= count {
            return Ok(indexes);
        }
        run_length *= 4;
    }
}
