//! The grammar of atoms: literals, regexes, names, fields, tests and comparisons.

use std::sync::Arc;

use jiff::civil::{DateTime, Time};

use super::lexer::{Kind, Token};
use super::parser::{Parsed, Parser};
use super::words::{is_keyword, ordinal_count};
use super::{Comparison, Expr, Op, Test, Value, Verdict};
use crate::pattern::search::Search;

impl Parser<'_> {
    pub fn atom(&mut self) -> Parsed<Expr> {
        let start = self.start();
        let mut atom = if self.eat("(") {
            self.group(start)?
        } else {
            self.primitive()?
        };
        let mut suffixes = 0;
        loop {
            let op = if self.eat(".") {
                Op::Field(self.word("a name or a field")?)
            } else if self.eat("[") {
                Op::Tests(self.tests()?)
            } else {
                self.unnest(suffixes);
                return Ok(atom);
            };
            self.nest()?;
            suffixes += 1;
            atom = self.node(start, op, vec![atom]);
        }
    }

    fn group(&mut self, start: usize) -> Parsed<Expr> {
        let inner = self.nested(Self::pattern)?;
        if self.peek().kind == Kind::End {
            return Err(self.error(start..start + 1, "expected a `)` to close this `(`"));
        }
        if !self.eat(")") {
            return Err(self.unexpected_after_pattern("an operator or `)`"));
        }
        Ok(Expr {
            parenthesized: true,
            ..self.node(start, inner.op, inner.args)
        })
    }

    fn primitive(&mut self) -> Parsed<Expr> {
        const WHAT: &str = "a name, a \"literal\" or a /regex/";
        let token = self.peek().clone();
        let word = self.spelling(&token);
        let op = match &token.kind {
            Kind::Literal { .. } | Kind::Regex { .. } => Op::Search(self.search(&token)?),
            Kind::Backquoted(name) => Op::Name(name.clone()),
            Kind::Tag(tag) => Op::Tag(tag.clone()),
            Kind::Word if word == "nothing" => Op::Nothing,
            Kind::Word if is_keyword(word) || ordinal_count(word).is_some() => {
                return Err(self.unfinished_phrase().unwrap_or_else(|| {
                    self.expected(WHAT).with_hint(match word {
                        "not" => "say what to match first, as in `Line not contains \"x\"`".into(),
                        _ => format!("to find the word, write \"{word}\"; a longer pattern needs parentheses here"),
                    })
                }));
            }
            Kind::Word => Op::Name(word.to_owned()),
            Kind::Number | Kind::Date => {
                let hint =
                    format!("to find it, write \"{word}\"; a number in a comparison has no commas");
                return Err(self.expected(WHAT).with_hint(hint));
            }
            _ => return Err(self.expected(WHAT)),
        };
        self.advance();
        Ok(self.node(token.span.start, op, Vec::new()))
    }

    fn search(&self, token: &Token) -> Parsed<Arc<Search>> {
        let search = match &token.kind {
            Kind::Literal { text, flags } => Search::literal(text, flags),
            Kind::Regex { text, flags } => Search::regex(text, flags),
            _ => return Err(self.expected("a /regex/")),
        };
        search.map(Arc::new).map_err(|fault| {
            // The text starts after the opening slash.
            let place = fault
                .span
                .map(|span| token.span.start + 1 + span.start..token.span.start + 1 + span.end);
            self.error(place.unwrap_or(token.span.clone()), fault.message)
        })
    }

    /// A name or a key. Here even a keyword is only a word.
    pub fn word(&mut self, what: &str) -> Parsed<String> {
        let word = match &self.peek().kind {
            Kind::Word => self.spelling(self.peek()).to_owned(),
            Kind::Backquoted(name) => name.clone(),
            _ => return Err(self.expected(what)),
        };
        self.advance();
        Ok(word)
    }

    fn tests(&mut self) -> Parsed<Arc<[Test]>> {
        let mut tests = Vec::new();
        loop {
            let key_span = self.peek().span.clone();
            let key = self.word("a field or a feature")?;
            let verdict = if self.eat("~") {
                let search = self.search(self.peek())?;
                self.advance();
                Verdict::Matches(search)
            } else {
                self.comparison(true)?
                    .map_or(Verdict::Exists, Verdict::Compares)
            };
            tests.push(Test {
                key,
                key_span,
                verdict,
            });
            if self.eat("]") {
                return Ok(tests.into());
            }
            if !self.eat(",") {
                let error = self.expected("a comparison, `,` or `]`");
                return Err(if self.sees("=") {
                    error.with_hint("write `==`")
                } else {
                    error
                });
            }
        }
    }

    /// A sign and a value, if a sign comes next. Only a test can compare with text.
    pub fn comparison(&mut self, in_test: bool) -> Parsed<Option<Comparison>> {
        let Kind::Sign(sign @ ("<" | "<=" | ">" | ">=" | "==" | "!=")) = self.peek().kind else {
            return Ok(None);
        };
        self.advance();
        let spelling = self.spelling(self.peek());
        let value = match (&self.peek().kind, spelling.parse()) {
            (Kind::Number, Ok(number)) => Value::Number(number),
            (Kind::Date, _) => date_or_time(spelling).ok_or_else(|| {
                self.error(self.peek().span.clone(), "there is no such date or time")
            })?,
            (Kind::Literal { text, flags }, _) if in_test && matches!(flags.as_str(), "" | "i") => {
                Value::Text {
                    text: text.clone(),
                    ignore_case: flags == "i",
                }
            }
            (Kind::Word, _) if in_test && matches!(spelling, "true" | "false") => Value::Text {
                text: spelling.to_owned(),
                ignore_case: true,
            },
            _ if in_test => return Err(self.expected("a number, a date or a \"literal\"")),
            (Kind::Literal { .. }, _) => {
                return Err(self
                    .expected("a number or a date")
                    .with_hint("to match text, write `equals`"));
            }
            _ => return Err(self.expected("a number or a date")),
        };
        self.advance();
        Ok(Some(Comparison { sign, value }))
    }
}

fn date_or_time(spelling: &str) -> Option<Value> {
    if spelling.contains('-') {
        spelling.parse::<DateTime>().ok()?;
        return Some(Value::Date(spelling.to_owned()));
    }
    let lead = if spelling.find(':')? == 1 { "0" } else { "" };
    let time = format!("{lead}{spelling}");
    time.parse::<Time>().is_ok().then_some(Value::Time(time))
}
