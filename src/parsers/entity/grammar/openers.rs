//! The tokens that each item can start with, so that most items are never tried.
//! Working these out also finds the pieces that are missing or that use themselves.

use std::sync::Arc;

use super::tokens::{Kind, Token};
use super::{Class, Grammar, Item, ItemId, Piece, PieceId, Symbol};
use crate::diagnostic::{Diagnostic, did_you_mean};

/// How deep items may lie inside each other, through the pieces that they use.
const DEEPEST: usize = 200;

#[derive(Clone, Default)]
pub struct Openers {
    /// Sorted.
    symbols: Vec<Symbol>,
    /// A bit for each byte: any token that starts with it will do.
    bytes: [u64; 4],
    pub can_be_empty: bool,
    depth: usize,
}

impl Openers {
    #[inline]
    pub fn admit(&self, token: Option<&Token>) -> bool {
        self.can_be_empty
            || token.is_some_and(|token| {
                let byte = usize::from(token.first_byte);
                self.bytes[byte / 64] >> (byte % 64) & 1 == 1
                    || self.symbols.binary_search(&token.symbol).is_ok()
            })
    }

    /// The same, knowing less of the token.
    pub fn may_admit(&self, symbol: Symbol, kind: Option<Kind>) -> bool {
        const DIGITS: u64 = 0x3ff << b'0';
        let [low, high @ ..] = self.bytes;
        let by_byte = match kind {
            None => false,
            Some(Kind::Digits) => low & DIGITS != 0,
            Some(Kind::Word) => high != [0; 3],
            Some(Kind::Symbol) => low & !DIGITS != 0 || high != [0; 3],
        };
        self.can_be_empty || by_byte || self.symbols.binary_search(&symbol).is_ok()
    }

    fn of_bytes(admits: impl Fn(u8) -> bool) -> Self {
        let mut openers = Self::default();
        for byte in (0..=u8::MAX).filter(|&byte| admits(byte)).map(usize::from) {
            openers.bytes[byte / 64] |= 1 << (byte % 64);
        }
        openers
    }

    fn union(parts: &[Arc<Self>]) -> Self {
        let mut all = Self::default();
        for part in parts {
            all.symbols.extend(&part.symbols);
            (0..4).for_each(|index| all.bytes[index] |= part.bytes[index]);
        }
        all.symbols.sort_unstable();
        all.symbols.dedup();
        all
    }
}

struct Survey<'g> {
    grammar: &'g Grammar,
    known: Vec<Option<Arc<Openers>>>,
    /// The pieces that are being worked out, the outermost first.
    open: Vec<PieceId>,
}

pub fn of_every_item(grammar: &Grammar) -> Result<Vec<Arc<Openers>>, Diagnostic> {
    let mut survey = Survey {
        grammar,
        known: vec![None; grammar.items.len()],
        open: Vec::new(),
    };
    for index in 0..grammar.pieces.len() {
        survey.of_piece(PieceId(index as u32), 0)?;
    }
    let items = 0..grammar.items.len() as ItemId;
    items.map(|item| survey.of(item, 0)).collect()
}

impl Survey<'_> {
    fn piece(&self, id: PieceId) -> &Piece {
        &self.grammar.pieces[id.0 as usize]
    }

    fn error(&self, id: PieceId, message: String) -> Diagnostic {
        let (source, span) = &self.piece(id).place;
        Diagnostic::new(source, span.clone(), message)
    }

    fn of_piece(&mut self, id: PieceId, depth: usize) -> Result<Arc<Openers>, Diagnostic> {
        let Piece { name, body, .. } = self.piece(id);
        let Some(body) = *body else {
            let defined = self
                .grammar
                .pieces
                .iter()
                .filter(|each| each.body.is_some());
            let mut error = self.error(id, format!("no piece is named {name}"));
            error.hint = did_you_mean(name, defined.map(|each| each.name.as_str()));
            return Err(error);
        };
        if let Some(start) = self.open.iter().position(|&each| each == id) {
            let cycle = self.open[start..].iter().chain([&id]);
            let names = Vec::from_iter(cycle.map(|&each| self.piece(each).name.as_str()));
            let error = self.error(id, format!("a piece uses itself: {}", names.join(" → ")));
            return Err(error.with_hint("repeat with * or +"));
        }
        self.open.push(id);
        let openers = match depth <= DEEPEST {
            true => Some(self.of(body, depth + 1)?).filter(|each| each.depth <= DEEPEST),
            false => None,
        };
        self.open.pop();
        openers.ok_or_else(|| self.error(id, format!("pieces nest more than {DEEPEST} deep")))
    }

    fn of(&mut self, id: ItemId, depth: usize) -> Result<Arc<Openers>, Diagnostic> {
        if let Some(known) = &self.known[id as usize] {
            return Ok(known.clone());
        }
        let item = self.grammar.item(id);
        let parts = match item {
            Item::Piece(piece) => vec![self.of_piece(*piece, depth)?],
            Item::Sequence(items) | Item::Choice(items) => {
                let parts = items.iter().map(|&each| self.of(each, depth + 1));
                parts.collect::<Result<_, _>>()?
            }
            Item::Repeat { item, .. } | Item::Group(_, item) | Item::Look { item, .. } => {
                vec![self.of(*item, depth + 1)?]
            }
            _ => Vec::new(),
        };
        let mut openers = combined(item, &parts);
        openers.depth = 1 + parts.iter().map(|part| part.depth).max().unwrap_or(0);
        Ok(self.known[id as usize].insert(Arc::new(openers)).clone())
    }
}

fn combined(item: &Item, parts: &[Arc<Openers>]) -> Openers {
    let union = |parts, can_be_empty| Openers {
        can_be_empty,
        ..Openers::union(parts)
    };
    match item {
        Item::Symbols(symbols) => Openers {
            symbols: symbols.clone(),
            ..Openers::default()
        },
        Item::Between(..) | Item::Class(Class::Digits) => {
            Openers::of_bytes(|byte| byte.is_ascii_digit())
        }
        Item::Class(Class::Any) => Openers::of_bytes(|_| true),
        Item::Class(_) => Openers::of_bytes(|byte| byte.is_ascii_alphabetic() || byte > 0x7f),
        Item::Expression(expression) => {
            let mut bytes = [false; 256];
            expression.first_bytes(&mut bytes);
            Openers::of_bytes(|byte| bytes[usize::from(byte)])
        }
        Item::Spaced(_) | Item::Tag(..) | Item::Look { .. } => union(&[], true),
        Item::Piece(_) | Item::Group(..) => Openers::clone(&parts[0]),
        Item::Choice(_) => union(parts, parts.iter().any(|part| part.can_be_empty)),
        Item::Repeat { at_least_once, .. } => union(parts, !at_least_once || parts[0].can_be_empty),
        Item::Sequence(_) => match parts.iter().position(|part| !part.can_be_empty) {
            Some(last) => union(&parts[..=last], false),
            None => union(parts, true),
        },
    }
}
