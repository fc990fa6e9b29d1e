//! Reading selectors and paths. A kind or field that the grammar lacks is an error, but for
//! a kind with `?`, which a manifest has for the sake of another that it extends or that extends it.
//!
//! ```text
//! list      = chain { "," chain }
//! chain     = step { [">"] step }
//! step      = node { "+" node }
//! node      = [field ":"] kind { "|" kind } { "[" condition "]" } ["..."]
//! kind      = (word | "'" token "'") ["?"] | "*" | "_"
//! condition = "first" | "last" | ("is" | "not" | "after") list | "!" condition
//!           | chain ["~" regex] | "~" regex
//! ```

use regex::bytes::Regex;

use super::{Chain, Condition, Kind, Link, Paths, Selector, Step};
use crate::diagnostic::{Diagnostic, Source};
use crate::parsers::syntax::grammar::{FieldId, Grammar};

type Result<T> = std::result::Result<T, Diagnostic>;

/// A selector is matched from its last step up; a path is followed from its first step down.
#[derive(Clone, Copy, PartialEq)]
enum Direction {
    Up,
    Down,
}

impl Selector {
    pub fn read(text: &str, grammar: &Grammar) -> Result<Self> {
        Reader::whole(text, grammar, Direction::Up).map(Self)
    }
}

impl Paths {
    pub fn read(text: &str, grammar: &Grammar) -> Result<Self> {
        Reader::whole(text, grammar, Direction::Down).map(Self)
    }
}

struct Reader<'a> {
    text: &'a str,
    /// What is left to read, without white space at its start.
    rest: &'a str,
    grammar: &'a Grammar,
}

impl<'a> Reader<'a> {
    fn whole(text: &'a str, grammar: &'a Grammar, direction: Direction) -> Result<Vec<Chain>> {
        let rest = text.trim_start();
        let mut reader = Self {
            text,
            rest,
            grammar,
        };
        let chains = reader.list(direction)?;
        if reader.rest.is_empty() {
            Ok(chains)
        } else {
            Err(reader.error("expected `,` or the end"))
        }
    }

    fn list(&mut self, direction: Direction) -> Result<Vec<Chain>> {
        let mut chains = vec![self.chain(direction)?];
        while self.take(",") {
            chains.push(self.chain(direction)?);
        }
        Ok(chains)
    }

    fn chain(&mut self, direction: Direction) -> Result<Chain> {
        let mut steps = vec![self.step(Link::Child, direction)?];
        while !self.rest.is_empty() && !self.rest.starts_with([',', ']', '~']) {
            let link = match direction {
                _ if self.take(">") => Link::Child,
                Direction::Up => Link::Descendant,
                Direction::Down => return Err(self.error("expected `>` in a path")),
            };
            steps.push(self.step(link, direction)?);
        }
        Ok(steps)
    }

    fn step(&mut self, link: Link, direction: Direction) -> Result<Step> {
        let mut step = self.node(link, direction == Direction::Down)?;
        while self.take("+") {
            step.run.push(self.node(Link::Child, true)?);
        }
        Ok(step)
    }

    fn node(&mut self, link: Link, may_repeat: bool) -> Result<Step> {
        let field = self.field()?;
        let mut kinds = Vec::from_iter(self.kind()?);
        while self.take("|") {
            kinds.extend(self.kind()?);
        }
        let mut conditions = Vec::new();
        while self.take("[") {
            conditions.push(self.condition()?);
            if !self.take("]") {
                return Err(self.error("expected `]`"));
            }
        }
        let repeats = may_repeat && self.take("...");
        Ok(Step {
            link: if repeats { Link::Deepest } else { link },
            field,
            kinds,
            conditions,
            run: Vec::new(),
        })
    }

    fn field(&mut self) -> Result<Option<FieldId>> {
        let word = self.next_word();
        if !self.rest[word.len()..].starts_with(':') {
            return Ok(None);
        }
        let id = self.grammar.field_id(word);
        let id = id.ok_or_else(|| self.error(format!("the grammar has no field `{word}`")))?;
        self.advance(word.len() + 1);
        Ok(Some(id))
    }

    /// None for an optional kind that the grammar lacks.
    fn kind(&mut self) -> Result<Option<Kind>> {
        if self.take("*") {
            return Ok(Some(Kind::Named));
        }
        if self.take_word("_") {
            return Ok(Some(Kind::Any));
        }
        let (name, length, named) = match self.between('\'').or_else(|| self.between('"')) {
            Some(token) => (token, token.len() + 2, false),
            None => (self.next_word(), self.next_word().len(), true),
        };
        if name.is_empty() {
            return Err(self.error("expected a kind"));
        }
        let kind = self.grammar.kind_id(name, named).map(Kind::Exactly);
        let kind = kind.or_else(|| {
            named
                .then(|| self.grammar.supertype_id(name))?
                .map(Kind::Supertype)
        });
        let is_optional = self.rest[length..].starts_with('?');
        if kind.is_none() && !is_optional {
            return Err(self.error(format!("the grammar has no kind `{name}`")));
        }
        self.advance(length + usize::from(is_optional));
        Ok(kind)
    }

    fn condition(&mut self) -> Result<Condition> {
        Ok(if self.take("!") {
            Condition::Not(Box::new(self.condition()?))
        } else if self.take_word("first") {
            Condition::First
        } else if self.take_word("last") {
            Condition::Last
        } else if self.take_word("is") {
            Condition::Is(Selector(self.list(Direction::Up)?))
        } else if self.take_word("after") {
            Condition::After(Selector(self.list(Direction::Up)?))
        } else if self.take_word("under") {
            let regex = self.regex()?;
            let between = self.take_word("past").then(|| self.list(Direction::Up));
            Condition::Under(regex, Selector(between.transpose()?.unwrap_or_default()))
        } else if self.take_word("not") {
            Condition::Not(Box::new(Condition::Is(Selector(self.list(Direction::Up)?))))
        } else if self.take("~") {
            Condition::Has(Vec::new(), Some(self.regex()?))
        } else {
            let path = self.chain(Direction::Down)?;
            Condition::Has(path, self.take("~").then(|| self.regex()).transpose()?)
        })
    }

    fn regex(&mut self) -> Result<Regex> {
        let source = self
            .between('/')
            .ok_or_else(|| self.error("expected a /regex/"))?;
        let regex = Regex::new(source).map_err(|error| self.error(error.to_string()))?;
        self.advance(source.len() + 2);
        Ok(regex)
    }

    /// The text between two of `mark`. In a regex, a backslash protects the next character.
    fn between(&self, mark: char) -> Option<&'a str> {
        let inside = self.rest.strip_prefix(mark)?;
        let mut is_escaped = false;
        let end = inside.find(|each| {
            let ends = each == mark && !is_escaped;
            is_escaped = mark == '/' && each == '\\' && !is_escaped;
            ends
        });
        Some(&inside[..end?])
    }

    fn next_word(&self) -> &'a str {
        let is_outside = |each: char| !each.is_alphanumeric() && each != '_';
        &self.rest[..self.rest.find(is_outside).unwrap_or(self.rest.len())]
    }

    fn take_word(&mut self, word: &str) -> bool {
        self.next_word() == word && self.take(word)
    }

    fn take(&mut self, symbol: &str) -> bool {
        let found = self.rest.starts_with(symbol);
        if found {
            self.advance(symbol.len());
        }
        found
    }

    fn advance(&mut self, length: usize) {
        self.rest = self.rest[length..].trim_start();
    }

    fn error(&self, message: impl Into<String>) -> Diagnostic {
        let start = self.text.len() - self.rest.len();
        let span = start..start + self.next_word().len();
        Diagnostic::new(&Source::typed(self.text), span, message)
    }
}
