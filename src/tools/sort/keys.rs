//! The keys of the matches to be sorted, which may come from many documents, and their order.

use std::cmp::Ordering;
use std::collections::{BTreeSet, HashMap, HashSet};

use feruca::{Collator, Tailoring};

use super::Order;
use crate::cancel::{Cancel, Cancelled};
use crate::document::number::numbers;
use crate::pattern::{Context, Error, Matches, Value};
use crate::region::Region;
use crate::tools::key::Key;

/// How many items are put in order between two looks at the cancel flag.
const RUN_LENGTH: usize = 1 << 14;

/// What one match is sorted by.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Cell {
    /// The bits of a magnitude. These come before words.
    Figure(Scale, u64),
    Words(Box<str>),
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Scale {
    Calendar,
    Clock,
    Numbers,
}

impl Cell {
    fn new(text: &str, value: Option<&Value>, is_numeric: bool) -> Option<Self> {
        let (scale, magnitude) = match value {
            Some(value @ Value::Period { .. }) => (Scale::Calendar, value.magnitude()),
            Some(value @ Value::Clock(_)) => (Scale::Clock, value.magnitude()),
            _ if !is_numeric => return Some(Self::Words(text.trim().into())),
            Some(amount) => (Scale::Numbers, amount.magnitude()),
            None => (Scale::Numbers, first_number(text)?),
        };
        Some(Self::Figure(scale, magnitude.to_bits()))
    }
}

#[derive(Clone, Default)]
pub struct Keys {
    /// For each key, its cell for each match.
    columns: Vec<Vec<Option<Cell>>>,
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
        for (index, key) in order.keys.iter().chain(itself).enumerate() {
            let (mut column, mut units) = (Vec::with_capacity(regions.len()), BTreeSet::new());
            for meant in key.meanings(context, matches, regions)? {
                context.cancel.check()?;
                column.push(meant.and_then(|(text, value)| {
                    if let Some(Value::Amount { unit, .. }) = &value
                        && order.numeric
                    {
                        units.extend(unit.clone());
                    }
                    Cell::new(&text.text(context), value.as_ref(), order.numeric)
                }));
            }
            order.units.add(index, units);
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
fn ranks(keys: &[Option<Cell>], order: &Order, cancel: &Cancel) -> Result<Vec<usize>, Cancelled> {
    let mut distinct = Vec::new();
    let mut known = HashMap::new();
    let mut ids = Vec::with_capacity(keys.len());
    for key in keys {
        cancel.check()?;
        ids.push(key.as_ref().map(|key| {
            *known.entry(key).or_insert_with(|| {
                distinct.push(key);
                distinct.len() - 1
            })
        }));
    }
    // As in a dictionary, spaces and punctuation only break ties.
    let mut collator = Collator::new(Tailoring::default(), true, false);
    let mut compare = |a: usize, b: usize| {
        let (a, b) = if order.reverse { (b, a) } else { (a, b) };
        match (distinct[a], distinct[b]) {
            (Cell::Words(a), Cell::Words(b)) => collator.collate(&**a, &**b),
            (&Cell::Figure(one, a), &Cell::Figure(other, b)) => {
                (one.cmp(&other)).then(f64::from_bits(a).total_cmp(&f64::from_bits(b)))
            }
            (Cell::Figure(..), Cell::Words(_)) => Ordering::Less,
            (Cell::Words(_), Cell::Figure(..)) => Ordering::Greater,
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
