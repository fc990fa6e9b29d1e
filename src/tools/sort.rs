//! Sort: matches in dictionary or numeric order, by their own text or by keys inside them.

use std::cmp::Ordering;

use feruca::{Collator, Tailoring};

use crate::document::number::numbers;
use crate::pattern::{self, Context, Pattern};
use crate::region::Region;

/// How many matches are put in order between two looks at the cancel flag.
const RUN_LENGTH: usize = 1 << 14;

#[derive(Clone, Default)]
pub struct Order {
    /// Each gives its first region inside a match; later keys break ties. None: the match itself.
    pub keys: Vec<Pattern>,
    /// Compare the first Number of each key, not its words.
    pub numeric: bool,
    pub reverse: bool,
}

/// One key's value for each match.
enum Column<'a> {
    Words(Vec<Option<&'a str>>),
    Numbers(Vec<Option<f64>>),
}

impl<'a> Column<'a> {
    fn new(text: &'a str, keys: impl Iterator<Item = Option<Region>>, numeric: bool) -> Self {
        let keys = keys.map(|key| Some(text[key?.range()].trim()));
        if numeric {
            // Adding zero makes -0 and 0 one number.
            let first_number = |key| Some(numbers(key).next()?.1 + 0.0);
            Self::Numbers(keys.map(|key| first_number(key?)).collect())
        } else {
            Self::Words(keys.collect())
        }
    }

    fn compare(&self, a: usize, b: usize, reverse: bool, collator: &mut Collator) -> Ordering {
        match self {
            Self::Words(keys) => {
                keyless_last(keys[a], keys[b], reverse, |a, b| collator.collate(a, b))
            }
            Self::Numbers(keys) => keyless_last(keys[a], keys[b], reverse, |a, b| a.total_cmp(&b)),
        }
    }
}

fn keyless_last<T>(
    a: Option<T>,
    b: Option<T>,
    reverse: bool,
    compare: impl FnOnce(T, T) -> Ordering,
) -> Ordering {
    match (a, b) {
        (Some(a), Some(b)) if reverse => compare(b, a),
        (Some(a), Some(b)) => compare(a, b),
        (a, b) => a.is_none().cmp(&b.is_none()),
    }
}

/// `matches` in order. Ties keep their places and matches without a key come last, either way.
pub fn sorted(
    context: &Context,
    matches: &[Region],
    order: &Order,
) -> Result<Vec<Region>, pattern::Error> {
    let text = context.names.document().text();
    let mut columns = Vec::new();
    for key in &order.keys {
        let keys = key.first_in_each(context, matches)?;
        columns.push(Column::new(text, keys.into_iter(), order.numeric));
    }
    if columns.is_empty() {
        let keys = matches.iter().copied().map(Some);
        columns.push(Column::new(text, keys, order.numeric));
    }

    // As in a dictionary, spaces and punctuation only break ties.
    let mut collator = Collator::new(Tailoring::default(), true, false);
    let mut compare = |&a: &usize, &b: &usize| {
        columns
            .iter()
            .map(|column| column.compare(a, b, order.reverse, &mut collator))
            .find(|ordering| ordering.is_ne())
            .unwrap_or(Ordering::Equal)
    };
    // A sort can't be interrupted, so sort runs of growing length: the standard sort only merges
    // the runs that it finds in order.
    let mut places: Vec<usize> = (0..matches.len()).collect();
    let mut run_length = RUN_LENGTH;
    loop {
        for run in places.chunks_mut(run_length) {
            context.cancel.check()?;
            run.sort_by(&mut compare);
        }
        if run_length >= matches.len() {
            return Ok(places.into_iter().map(|place| matches[place]).collect());
        }
        run_length *= 4;
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use super::*;
    use crate::document::Document;
    use crate::parsers::Catalogue;

    fn compile(text: &str) -> Pattern {
        Pattern::compile(text, &Default::default()).unwrap()
    }

    /// Sorts the parts of `items`, which `|` separates.
    fn sort(items: &str, keys: &[&str], numeric: bool, reverse: bool) -> String {
        let document = Arc::new(Document::from_text("items", items));
        let structure = Catalogue::built_in().open(document, None);
        let context = Context::new(&structure);
        let matches = compile("/[^|]+/").find(&context).unwrap();
        let order = Order {
            keys: keys.iter().copied().map(compile).collect(),
            numeric,
            reverse,
        };
        let sorted = sorted(&context, matches.regions(), &order).unwrap();
        let texts: Vec<&str> = sorted.iter().map(|item| &items[item.range()]).collect();
        texts.join("|")
    }

    #[test]
    fn words_go_as_in_a_dictionary() {
        assert_eq!(
            sort("Zebra|  fig|éclair|Apple|eel|apple", &[], false, false),
            "apple|Apple|éclair|eel|  fig|Zebra"
        );
    }

    #[test]
    fn numbers_go_by_value() {
        assert_eq!(
            sort("100%|free|$1,049|9%|-2.5|80%", &[], true, false),
            "-2.5|9%|80%|100%|$1,049|free"
        );
    }

    #[test]
    fn reversing_keeps_ties_in_place_and_the_keyless_last() {
        assert_eq!(
            sort("x|a 1|b 2|y|c 1", &["Number"], true, true),
            "b 2|a 1|c 1|x|y"
        );
    }

    #[test]
    fn later_keys_break_ties() {
        assert_eq!(
            sort("b X|c A|a X", &["/[A-Z]/", "/[a-z]/"], false, false),
            "c A|a X|b X"
        );
    }

    #[test]
    fn runs_merge_into_one_stable_order() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut items: Vec<String> = (0..RUN_LENGTH * 2 + 1)
            .map(|place| format!("{} {place}", random.digit(10)))
            .collect();
        let sorted = sort(&items.join("|"), &[], true, false);
        items.sort_by_key(|item| item.as_bytes()[0]);
        assert!(sorted == items.join("|"));
    }
}
