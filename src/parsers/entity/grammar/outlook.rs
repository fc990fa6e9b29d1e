//! Which choices can get past the next two tokens. The answer depends only on what sort of tokens
//! they are, so it is worked out once for each pair, and "the house" then tries nothing.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::tokens::{Kind, Token, UNKNOWN};
use super::{Class, Grammar, Item, ItemId, Symbol};

/// Runs of digits up to this long are told apart by their value.
const WIDEST_EXACT: usize = 2;

/// As much of a token as is looked at here.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Sort {
    symbol: Symbol,
    /// None past the end of the passage.
    kind: Option<Kind>,
    width: u8,
    value: u8,
    is_spaced: bool,
}

impl Sort {
    const END: Self = Self {
        symbol: UNKNOWN,
        kind: None,
        width: 0,
        value: 0,
        is_spaced: true,
    };

    pub fn of(token: Option<&Token>, text: &str) -> Self {
        let Some(token) = token else { return Self::END };
        let digits = match token.kind {
            Kind::Digits => &text.as_bytes()[token.start as usize..token.end as usize],
            _ => &[],
        };
        let exact = digits.iter().filter(|_| digits.len() <= WIDEST_EXACT);
        Self {
            symbol: token.symbol,
            kind: Some(token.kind),
            width: digits.len().try_into().unwrap_or(u8::MAX),
            value: exact.fold(0, |value, digit| value * 10 + (digit - b'0')),
            is_spaced: token.is_spaced,
        }
    }
}

/// A set of how many of the two tokens an item may have taken.
type Taken = u8;

const NONE: Taken = 1;
const ONE: Taken = 2;
const BOTH: Taken = 4;

pub struct Outlook<'a> {
    grammar: &'a Grammar,
    lists: FxHashMap<(ItemId, [Sort; 2]), Range<u32>>,
    pub choices: Vec<ItemId>,
    pieces: FxHashMap<(ItemId, Taken, [Sort; 2]), Taken>,
}

impl<'a> Outlook<'a> {
    pub fn new(grammar: &'a Grammar) -> Self {
        Self {
            grammar,
            lists: FxHashMap::default(),
            choices: Vec::new(),
            pieces: FxHashMap::default(),
        }
    }

    pub fn memory(&self) -> usize {
        self.pieces.len() + self.lists.len()
    }

    /// Where in `self.choices` lie those of the choice `id` that may match.
    pub fn hopeful(&mut self, id: ItemId, choices: &[ItemId], next: [Sort; 2]) -> Range<u32> {
        if let Some(known) = self.lists.get(&(id, next)) {
            return known.clone();
        }
        let start = self.choices.len() as u32;
        for &choice in choices {
            if self.after(choice, NONE, next) != 0 {
                self.choices.push(choice);
            }
        }
        let range = start..self.choices.len() as u32;
        self.lists.insert((id, next), range.clone());
        range
    }

    fn after_any(&mut self, id: ItemId, taken: Taken, next: [Sort; 2]) -> Taken {
        let starts = [NONE, ONE].into_iter().filter(|start| taken & start != 0);
        starts.fold(taken & BOTH, |all, start| all | self.after(id, start, next))
    }

    /// Errs on the side of hope. `taken` is `NONE` or `ONE`.
    fn after(&mut self, id: ItemId, taken: Taken, next: [Sort; 2]) -> Taken {
        let token = next[usize::from(taken == ONE)];
        if !self.grammar.openers[id as usize].may_admit(token.symbol, token.kind) {
            return 0;
        }
        let step = |fits: bool| if fits { taken << 1 } else { 0 };
        match self.grammar.item(id) {
            Item::Symbols(_) | Item::Class(Class::Any | Class::Digits) => taken << 1,
            Item::Class(_) => step(token.kind == Some(Kind::Word)),
            Item::Between(values, widths) => {
                let width = usize::from(token.width);
                step(
                    widths.contains(&width)
                        && (width > WIDEST_EXACT || values.contains(&token.value.into())),
                )
            }
            Item::Expression(_) => taken << 1 | BOTH,
            Item::Spaced(wanted) if token.is_spaced != *wanted => 0,
            Item::Look {
                item,
                behind: false,
                wanted: true,
            } if self.after(*item, taken, next) == 0 => 0,
            Item::Spaced(_) | Item::Tag(..) | Item::Look { .. } => taken,
            Item::Group(_, item) => self.after(*item, taken, next),
            Item::Piece(piece) => {
                let body = self.grammar.body(*piece);
                let key = (body, taken, if taken == ONE { [token; 2] } else { next });
                self.pieces.get(&key).copied().unwrap_or_else(|| {
                    let after = self.after(body, taken, next);
                    self.pieces.insert(key, after);
                    after
                })
            }
            Item::Choice(items) => items
                .iter()
                .fold(0, |all, &item| all | self.after(item, taken, next)),
            Item::Sequence(items) => items
                .iter()
                .fold(taken, |taken, &item| self.after_any(item, taken, next)),
            Item::Repeat {
                item,
                at_least_once,
                at_most_once,
            } => {
                let once = self.after(*item, taken, next);
                let more = if *at_most_once || once & ONE == 0 {
                    0
                } else {
                    BOTH
                };
                once | more | if *at_least_once { 0 } else { taken }
            }
        }
    }
}
