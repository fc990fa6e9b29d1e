//! The language by brute force: sets hold every member, and each operator is its definition.
//! It shares no code with the engine, and counts in characters.

use std::collections::BTreeSet;

pub type Span = (usize, usize);
pub type Set = BTreeSet<Span>;

#[derive(Clone, Debug)]
pub enum Term {
    /// A primitive as written, with its members.
    Given(String, Set),
    /// The name `X`, inside its own definition or after it.
    Defined,
    Relation(&'static str, bool, Box<Term>),
    /// `,`, `|`, `but not`, `then`, `ignoring`, `trim`, `from` or `balanced from`.
    Binary(&'static str, Box<Term>, Box<Term>),
    Prefix(&'static str, Box<Term>),
    Nth {
        count: usize,
        last: bool,
        members: Box<Term>,
        scope: Option<(&'static str, Box<Term>)>,
    },
}

impl Term {
    pub fn is_closed(&self) -> bool {
        match self {
            Self::Relation(..) => false,
            Self::Binary(",", a, b) => a.is_closed() || b.is_closed(),
            Self::Binary("|" | "then", a, b) => a.is_closed() && b.is_closed(),
            Self::Binary("but not" | "ignoring", a, _) => a.is_closed(),
            _ => true,
        }
    }
}

#[derive(Clone)]
pub struct Model {
    text: Vec<char>,
    background: Vec<bool>,
    defined: Set,
}

fn covers(outer: Span, inner: Span) -> bool {
    outer.0 <= inner.0 && inner.1 <= outer.1
}

fn ordered(spans: impl IntoIterator<Item = Span>) -> Vec<Span> {
    let mut spans = Vec::from_iter(Set::from_iter(spans));
    spans.sort_by_key(|&(start, end)| (start, usize::MAX - end));
    spans
}

fn outermost(spans: &[Span]) -> Vec<Span> {
    ordered(
        spans
            .iter()
            .copied()
            .filter(|&x| !spans.iter().any(|&y| y != x && covers(y, x))),
    )
}

impl Model {
    pub fn new(text: &str) -> Self {
        let background = text.chars().map(char::is_whitespace).collect();
        Self {
            text: text.chars().collect(),
            background,
            defined: Set::new(),
        }
    }

    /// Gives `X` the least fixed point of `body`.
    pub fn define(&mut self, body: &Term) {
        loop {
            let next = Set::from_iter(self.listing(body));
            if std::mem::replace(&mut self.defined, next) == self.defined {
                return;
            }
        }
    }

    pub fn listing(&self, term: &Term) -> Vec<Span> {
        let members = ordered(self.members(term));
        if term.is_closed() {
            members
        } else {
            ordered(outermost(&members).into_iter().map(|x| self.core(x)))
        }
    }

    fn stripped(&self, (mut start, mut end): Span, blank: impl Fn(usize) -> bool) -> Option<Span> {
        while start < end && blank(start) {
            start += 1;
        }
        while start < end && blank(end - 1) {
            end -= 1;
        }
        (start < end).then_some((start, end))
    }

    fn core(&self, x: Span) -> Span {
        self.stripped(x, |at| self.background[at]).unwrap_or(x)
    }

    fn unpadded(&self, x: Span) -> Span {
        self.stripped(x, |at| {
            self.background[at] && matches!(self.text[at], ' ' | '\t')
        })
        .unwrap_or(x)
    }

    fn near(&self, p: usize, q: usize) -> bool {
        (p.min(q)..p.max(q)).all(|at| self.background[at])
    }

    fn holds(&self, x: Span, relation: &str, y: Span) -> bool {
        match relation {
            "before" => x.1 <= y.0,
            "after" => y.1 <= x.0,
            "in" => covers(y, self.unpadded(x)),
            "contains" => self.holds(y, "in", x),
            "strictly in" => self.holds(x, "in", y) && !self.holds(y, "in", x),
            "strictly contains" => self.holds(y, "strictly in", x),
            "overlaps" => x.0 <= y.1 && y.0 <= x.1,
            "overlaps start of" => x.0 <= y.0 && y.0 <= x.1 && x.1 <= y.1,
            "overlaps end of" => y.0 <= x.0 && x.0 <= y.1 && y.1 <= x.1,
            "just before" => x.1 <= y.0 && self.near(x.1, y.0),
            "just after" => self.holds(y, "just before", x),
            "starts with" => self.near(x.0, y.0) && covers(x, self.core(y)),
            "ends with" => self.near(x.1, y.1) && covers(x, self.core(y)),
            "at start of" => self.holds(y, "starts with", x),
            "at end of" => self.holds(y, "ends with", x),
            "equals" => self.core(x) == self.core(y),
            other => panic!("no relation {other}"),
        }
    }

    fn covered(&self, term: &Term) -> Vec<bool> {
        let listing = self.listing(term);
        (0..self.text.len())
            .map(|at| listing.iter().any(|&y| covers(y, (at, at + 1))))
            .collect()
    }

    fn everything(&self) -> impl Iterator<Item = Span> {
        (0..=self.text.len())
            .flat_map(|start| (start..=self.text.len()).map(move |end| (start, end)))
    }

    fn members(&self, term: &Term) -> Set {
        match term {
            Term::Given(_, members) => members.clone(),
            Term::Defined => self.defined.clone(),
            Term::Relation(relation, delimiter, operand) => {
                let is_listed =
                    *delimiter || relation.starts_with("strictly") || *relation == "equals";
                let operands = if is_listed {
                    self.listing(operand)
                } else {
                    ordered(self.members(operand))
                };
                let is_alone = |x: Span, y| {
                    operands
                        .iter()
                        .all(|&z| z == y || !(z.0 < x.1 && x.0 < z.1))
                };
                let relates = |x, y| self.holds(x, relation, y) && (!delimiter || is_alone(x, y));
                self.everything()
                    .filter(|&x| operands.iter().any(|&y| relates(x, y)))
                    .collect()
            }
            Term::Binary(operator, a, b) => self.binary(operator, a, b),
            Term::Prefix(operator, operand) => self.prefix(operator, operand),
            Term::Nth {
                count,
                last,
                members,
                scope,
            } => {
                let members = self.listing(members);
                let pick = |spans: &[Span], last: bool| {
                    let spans = outermost(spans);
                    if last {
                        spans.into_iter().nth_back(count - 1)
                    } else {
                        spans.into_iter().nth(count - 1)
                    }
                };
                let Some((side, scopes)) = scope else {
                    return Set::from_iter(pick(&members, *last));
                };
                let picks = self.listing(scopes).into_iter().filter_map(|scope| {
                    let mut related = Vec::from_iter(
                        members
                            .iter()
                            .copied()
                            .filter(|&x| self.holds(x, side, scope)),
                    );
                    if related.len() > 1 {
                        related.retain(|&x| x != scope);
                    }
                    pick(&related, *last || *side == "before")
                });
                picks.collect()
            }
        }
    }

    fn binary(&self, operator: &str, a: &Term, b: &Term) -> Set {
        match operator {
            "," => &self.members(a) & &self.members(b),
            "|" => &self.members(a) | &self.members(b),
            "but not" => &self.members(a) - &self.members(b),
            "then" => {
                let followers = self.members(b);
                let joined = |y: Span| {
                    followers
                        .iter()
                        .filter(move |&&z| self.holds(z, "just after", y))
                        .map(move |z| (y.0, z.1))
                };
                self.members(a).into_iter().flat_map(joined).collect()
            }
            "ignoring" => Self {
                background: self.covered(b),
                ..self.clone()
            }
            .members(a),
            "trim" => {
                let covered = self.covered(b);
                self.listing(a)
                    .into_iter()
                    .filter_map(|x| self.stripped(x, |at| self.background[at] || covered[at]))
                    .collect()
            }
            "from" => {
                let (closers, mut spans, mut resume) = (self.listing(b), Set::new(), 0);
                for opener in self.listing(a) {
                    let closer = closers.iter().find(|&&z| z != opener && z.0 >= opener.1);
                    if let Some(closer) = closer.filter(|_| opener.0 >= resume) {
                        spans.insert((opener.0, closer.1));
                        resume = closer.1;
                    }
                }
                spans
            }
            _ => {
                let (mut unclosed, mut spans) = (self.listing(a), Set::new());
                for closer in self.listing(b) {
                    if let Some(&opener) =
                        unclosed.iter().rfind(|&&y| y != closer && y.1 <= closer.0)
                    {
                        spans.insert((opener.0, closer.1));
                        unclosed.retain(|&y| y != opener && y != closer);
                    }
                }
                spans
            }
        }
    }

    fn prefix(&self, operator: &str, operand: &Term) -> Set {
        let listing = self.listing(operand);
        let each = listing.iter().copied();
        match operator {
            "outermost" => Set::from_iter(outermost(&listing)),
            "innermost" => each
                .filter(|&x| !listing.iter().any(|&y| y != x && covers(x, y)))
                .collect(),
            "start of" => each.map(|x| (x.0, x.0)).collect(),
            "end of" => each.map(|x| (x.1, x.1)).collect(),
            _ => {
                let covered = self.covered(operand);
                let runs = self
                    .everything()
                    .filter(|x| x.0 < x.1 && (x.0..x.1).all(|at| covered[at]));
                Set::from_iter(outermost(&Vec::from_iter(runs)))
            }
        }
    }
}
