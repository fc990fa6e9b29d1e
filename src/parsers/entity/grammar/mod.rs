//! The form that entities are written in: named pieces over words, digits and symbols.
//!
//! Pieces are matched in place and remembered by position, never expanded into one expression.
//! So a piece can be used any number of times, loading costs only the reading of the files, and
//! time is linear in the text.

mod expression;
mod found;
mod matcher;
mod openers;
mod outlook;
mod read;
mod scan;
#[cfg(test)]
mod tests;
mod tokens;

use std::ops::Range;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use self::expression::Expression;
pub use self::found::Found;
use self::openers::Openers;
use crate::diagnostic::{Diagnostic, Source};

/// A word, a run of digits or a symbol that some piece spells out.
type Symbol = u32;

/// An index into a grammar's items.
type ItemId = u32;

/// A piece of one grammar.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct PieceId(u32);

#[derive(Clone)]
enum Item {
    /// Any one of these.
    Symbols(Vec<Symbol>),
    /// Digits whose value and count lie in these ranges.
    Between(Range<u64>, Range<usize>),
    Class(Class),
    /// White space must lie before the next token, or must not.
    Spaced(bool),
    Expression(Arc<Expression>),
    Piece(PieceId),
    Sequence(Vec<ItemId>),
    Choice(Vec<ItemId>),
    Repeat {
        item: ItemId,
        at_least_once: bool,
        at_most_once: bool,
    },
    Group(Box<str>, ItemId),
    Tag(Box<str>, Box<str>),
    Look {
        item: ItemId,
        behind: bool,
        wanted: bool,
    },
}

#[derive(Clone, Copy)]
enum Class {
    Word,
    Capitalized,
    Uppercase,
    Lowercase,
    Digits,
    Any,
}

#[derive(Clone)]
struct Piece {
    name: String,
    /// None while the piece has only been mentioned.
    body: Option<ItemId>,
    /// Its definition, or else its first mention.
    place: (Arc<Source>, Range<usize>),
}

/// A piece that its file offers as a name.
#[derive(Clone, Debug)]
pub struct Declared {
    pub name: String,
    pub piece: PieceId,
}

/// The pieces of some files, which share one set of names.
#[derive(Clone, Default)]
pub struct Grammar {
    symbols: FxHashMap<Box<str>, Symbol>,
    items: Vec<Item>,
    pieces: Vec<Piece>,
    by_name: FxHashMap<String, PieceId>,
    declared: Vec<Declared>,
    /// For each item, the tokens that it can start with.
    openers: Vec<Arc<Openers>>,
}

impl Grammar {
    /// Reads the files in order. A piece may be used before its definition.
    /// The regexes of `tested` files are not compiled until a text needs them.
    pub fn read(tested: &[Arc<Source>], others: &[Arc<Source>]) -> Result<Self, Diagnostic> {
        let mut grammar = Self::default();
        for (index, source) in tested.iter().chain(others).enumerate() {
            read::read(&mut grammar, source, index < tested.len())?;
        }
        grammar.openers = openers::of_every_item(&grammar)?;
        Ok(grammar)
    }

    pub fn piece(&self, name: &str) -> Option<PieceId> {
        self.by_name.get(name).copied()
    }

    /// The pieces that were defined with the word `entity`.
    pub fn declared(&self) -> &[Declared] {
        &self.declared
    }

    fn item(&self, id: ItemId) -> &Item {
        &self.items[id as usize]
    }

    fn body(&self, piece: PieceId) -> ItemId {
        let body = self.pieces[piece.0 as usize].body;
        body.expect("reading ends in an error if a piece is not defined")
    }
}
