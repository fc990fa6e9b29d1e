//! Runs one piece over a text: from left to right, the longest match that has a value.

use std::cmp::Reverse;

use super::matcher::{Matcher, Way};
use super::tokens::{Kind, Token, read_passage};
use super::{Found, Grammar, Item, ItemId, PieceId};
use crate::cancel::{Cancel, Cancelled};
use crate::region::Region;

/// What the matcher remembers is dropped at this size, so that it stays in the cache.
const MOST_REMEMBERED: usize = 4096;

/// Past this many alternatives, the choices of choices stay whole.
const MOST_ALTERNATIVES: usize = 512;

/// An item, and the group that it lies directly inside.
type Alternative = (Option<ItemId>, ItemId);

/// Whether a match may start or end before this token: not between a letter and a digit.
fn is_edge(tokens: &[Token], at: usize) -> bool {
    tokens.get(at).is_none_or(|token| {
        token.is_spaced || token.kind == Kind::Symbol || tokens[at - 1].kind == Kind::Symbol
    })
}

impl Grammar {
    /// The matches of `piece` that `read` gives a value. Where it refuses one, the piece's next
    /// alternative of that length is tried, and then the shorter ones.
    ///
    /// A match with the tag `skip` is passed over. One with the group `match` is cut down to it.
    pub fn scan<T>(
        &self,
        piece: PieceId,
        text: &str,
        cancel: &Cancel,
        mut read: impl FnMut(&Found) -> Option<T>,
    ) -> Result<Vec<(Region, T)>, Cancelled> {
        let body = self.body(piece);
        let mut alternatives = Vec::new();
        self.list_alternatives(None, body, &mut alternatives);
        let mut matcher = Matcher::new(self, text);
        let (mut results, mut ways) = (Vec::new(), Vec::new());
        let mut next_passage = 0;
        while next_passage < text.len() {
            next_passage = read_passage(text, next_passage, &self.symbols, &mut matcher.tokens);
            matcher.forget();
            let mut next = 0;
            while next < matcher.tokens.len() {
                let at = next;
                next += 1;
                if !matcher.admits(body, at) || !is_edge(&matcher.tokens, at) {
                    continue;
                }
                cancel.check()?;
                if matcher.memory() > MOST_REMEMBERED {
                    matcher.forget();
                }
                list_ways(&mut matcher, &[(None, body)], at, &mut ways);
                let Some(&best) = ways.first() else { continue };
                let mut take = |matcher: &Matcher, way| {
                    let found = matcher.found(at, way);
                    let region = found.get("match").unwrap_or(&found).region;
                    if !found.has("skip") {
                        results.push((region, read(&found)?));
                    }
                    Some(region.end)
                };
                let end = take(&matcher, best).or_else(|| {
                    list_ways(&mut matcher, &alternatives, at, &mut ways);
                    ways.iter().find_map(|&way| take(&matcher, way))
                });
                let later = matcher.tokens[next..].iter();
                next += later.take_while(|token| Some(token.start) < end).count();
            }
        }
        Ok(results)
    }

    /// The end of a passage past `at`: a place where a text can be cut without changing a match.
    pub fn passage_end(&self, text: &str, at: usize) -> usize {
        let rest = text.as_bytes().get(at..).unwrap_or_default();
        memchr::memchr2(b'\n', b'\t', rest).map_or(text.len(), |length| {
            read_passage(text, at + length + 1, &self.symbols, &mut Vec::new())
        })
    }

    /// The choices of an item, and of the pieces and the one group that are whole choices of it.
    fn list_alternatives(&self, group: Option<ItemId>, item: ItemId, list: &mut Vec<Alternative>) {
        match self.item(item) {
            _ if list.len() >= MOST_ALTERNATIVES => list.push((group, item)),
            Item::Choice(items) => items
                .iter()
                .for_each(|&each| self.list_alternatives(group, each, list)),
            Item::Piece(piece) => self.list_alternatives(group, self.body(*piece), list),
            Item::Group(_, inner) if group.is_none() => {
                self.list_alternatives(Some(item), *inner, list)
            }
            _ => list.push((group, item)),
        }
    }
}

/// Fills `ways` with those that could be a match, the longest first.
fn list_ways(matcher: &mut Matcher, alternatives: &[Alternative], at: usize, ways: &mut Vec<Way>) {
    ways.clear();
    for &(group, item) in alternatives {
        ways.extend(matcher.ways(group, item, at));
    }
    ways.retain(|way| way.end > at && is_edge(&matcher.tokens, way.end));
    ways.sort_by_key(|way| Reverse(way.end));
}
