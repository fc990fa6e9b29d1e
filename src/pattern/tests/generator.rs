//! Random texts, and random patterns over them.

use std::fmt;

use fastrand::Rng;

use super::model::{Set, Term};
use super::offsets;

const FRAGMENTS: [&str; 14] = [
    "a", "b", "ab", " ", " ", "  ", "\t", "\n", "\n\n", "é", "🙂", "\u{2003}", "(", ")",
];
const LITERALS: [&str; 9] = ["a", "b", "ab", " ", "  ", "\n", "é", "(", ")"];
const OTHERS: [&str; 7] = [
    "Line",
    "Word",
    "Whitespace",
    "BlankLine",
    "/[ab]+ ?/",
    r"/\s*\S/",
    "Document",
];
const MONOTONE: [&str; 13] = [
    "before",
    "after",
    "in",
    "contains",
    "overlaps",
    "overlaps start of",
    "overlaps end of",
    "just before",
    "just after",
    "starts with",
    "ends with",
    "at start of",
    "at end of",
];
const LISTED: [&str; 3] = ["strictly in", "strictly contains", "equals"];

pub struct Generator {
    random: Rng,
    pub text: String,
}

impl Generator {
    pub fn new(seed: u64, most_fragments: usize) -> Self {
        let mut random = Rng::with_seed(seed);
        let text = (0..random.usize(0..=most_fragments))
            .filter_map(|_| random.choice(FRAGMENTS))
            .collect();
        Self { random, text }
    }

    fn choose(&mut self, options: &[&'static str]) -> &'static str {
        options[self.random.usize(..options.len())]
    }

    fn given(&mut self) -> Term {
        if self.random.bool() {
            let written = self.choose(&OTHERS);
            return Term::Given(
                written.into(),
                offsets(written, &self.text).unwrap().into_iter().collect(),
            );
        }
        let literal = self.choose(&LITERALS);
        let starts = self
            .text
            .char_indices()
            .enumerate()
            .filter(|(_, (at, _))| self.text[*at..].starts_with(literal));
        let members: Set = starts
            .map(|(start, _)| (start, start + literal.chars().count()))
            .collect();
        Term::Given(format!("{literal:?}"), members)
    }

    fn relation(&mut self, depth: usize) -> Term {
        let relation = self.choose(&[&MONOTONE[..], &LISTED].concat());
        Term::Relation(relation, self.random.u8(..5) == 0, self.boxed(depth))
    }

    fn boxed(&mut self, depth: usize) -> Box<Term> {
        Box::new(self.term(depth))
    }

    pub fn term(&mut self, depth: usize) -> Term {
        let Some(below) = depth.checked_sub(1) else {
            return self.given();
        };
        match self.random.u8(..20) {
            0 => self.given(),
            1..=4 => self.relation(below),
            5..=8 => Term::Binary(
                self.choose(&[",", ",", "but not"]),
                self.boxed(below),
                Box::new(self.relation(below)),
            ),
            9..=14 => Term::Binary(
                self.choose(&[",", "|", "|", "but not", "then", "then", "ignoring"]),
                self.boxed(below),
                self.boxed(below),
            ),
            15 | 16 => Term::Binary(
                self.choose(&["trim", "from", "balanced from"]),
                self.boxed(below),
                self.boxed(below),
            ),
            17 => Term::Prefix(
                self.choose(&["outermost", "innermost", "merged", "start of", "end of"]),
                self.boxed(below),
            ),
            _ => Term::Nth {
                count: self.random.usize(1..=2),
                last: self.random.bool(),
                members: self.boxed(below),
                scope: (self.random.u8(..5) > 0).then(|| {
                    (
                        self.choose(&["in", "in", "after", "before"]),
                        self.boxed(below),
                    )
                }),
            },
        }
    }

    /// A closed body for `X` that only ever adds to itself.
    pub fn recursive(&mut self, depth: usize) -> Term {
        Term::Binary("|", Box::new(self.given()), Box::new(self.growing(depth)))
    }

    fn growing(&mut self, depth: usize) -> Term {
        let Some(below) = depth.checked_sub(1) else {
            return Term::Defined;
        };
        let (live, given) = (Box::new(self.growing(below)), Box::new(self.given()));
        match self.random.u8(..8) {
            0 => Term::Binary("then", given, live),
            1 => Term::Binary(
                self.choose(&["then", "|", "ignoring", "but not"]),
                live,
                given,
            ),
            2 => Term::Binary(
                self.choose(&["then", ",", "|"]),
                live,
                Box::new(self.growing(below)),
            ),
            3 => Term::Binary(
                self.choose(&[",", "but not"]),
                live,
                Box::new(self.relation(1)),
            ),
            4..=6 => Term::Binary(
                ",",
                given,
                Box::new(Term::Relation(self.choose(&MONOTONE), false, live)),
            ),
            _ => *live,
        }
    }
}

impl fmt::Display for Term {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Given(written, _) => write!(out, "{written}"),
            Self::Defined => write!(out, "X"),
            Self::Relation(relation, true, operand) => {
                write!(out, "({relation} delimiter {operand})")
            }
            Self::Relation(operator, _, operand) | Self::Prefix(operator, operand) => {
                write!(out, "({operator} {operand})")
            }
            Self::Binary(operator @ ("from" | "balanced from"), a, b) => {
                write!(out, "({operator} {a} to {b})")
            }
            Self::Binary(operator, a, b) => write!(out, "({a} {operator} {b})"),
            Self::Nth {
                count,
                last,
                members,
                scope,
            } => {
                write!(
                    out,
                    "({}{} {members}",
                    ["first", "2nd"][count - 1],
                    if *last { " last" } else { "" }
                )?;
                scope
                    .iter()
                    .try_for_each(|(side, scopes)| write!(out, " {side} {scopes}"))?;
                write!(out, ")")
            }
        }
    }
}
