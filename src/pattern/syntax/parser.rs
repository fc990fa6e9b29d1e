//! The grammar above atoms, by recursive descent. Every error says what was expected.

use std::ops::Range;
use std::sync::Arc;

use super::lexer::{Kind, Token, tokens};
use super::words::{RELATIONS, RESHAPES, is_keyword, ordinal_count};
use super::{Expr, OPERATORS, Op, Role, Statement};
use crate::diagnostic::{Diagnostic, Source, did_you_mean};
use crate::pattern::with_room;
use crate::region::{Ordinal, Relation, Side};

/// How deep parentheses, relations and prefixes may nest.
const MAX_DEPTH: usize = 200;

pub type Parsed<T> = Result<T, Diagnostic>;

/// The statements of a pattern or a definitions file. There may be none.
pub fn parse(source: &Arc<Source>) -> Parsed<Vec<Statement>> {
    let mut tokens = Vec::from_iter(tokens(&source.text));
    tokens.retain(|token| token.kind != Kind::Comment);
    let mut parser = Parser {
        source,
        tokens,
        at: 0,
        depth: 0,
    };
    let mut statements = Vec::new();
    while parser.peek().kind != Kind::End {
        statements.push(parser.statement()?);
        if !parser.eat(";") && parser.peek().kind != Kind::End {
            return Err(parser.unexpected_after_pattern("an operator or the end of the pattern"));
        }
    }
    Ok(statements)
}

pub struct Parser<'a> {
    pub source: &'a Arc<Source>,
    tokens: Vec<Token>,
    at: usize,
    depth: usize,
}

impl<'a> Parser<'a> {
    pub fn peek(&self) -> &Token {
        self.ahead(0)
    }

    fn ahead(&self, distance: usize) -> &Token {
        &self.tokens[(self.at + distance).min(self.tokens.len() - 1)]
    }

    pub fn spelling(&self, token: &Token) -> &'a str {
        &self.source.text[token.span.clone()]
    }

    pub fn advance(&mut self) {
        self.at += 1;
    }

    /// Whether these words or signs come next.
    pub fn sees(&self, phrase: &str) -> bool {
        phrase
            .split(' ')
            .enumerate()
            .all(|(index, word)| self.spelling(self.ahead(index)) == word)
    }

    pub fn eat(&mut self, phrase: &str) -> bool {
        let seen = self.sees(phrase);
        if seen {
            self.at += phrase.split(' ').count();
        }
        seen
    }

    fn eat_one_of<T: Copy>(&mut self, table: &[(&str, T)]) -> Option<T> {
        table
            .iter()
            .find(|entry| self.eat(entry.0))
            .map(|entry| entry.1)
    }

    pub fn start(&self) -> usize {
        self.peek().span.start
    }

    fn previous(&self) -> Option<&Token> {
        self.tokens.get(self.at.checked_sub(1)?)
    }

    /// A node that runs from `start` through the last token taken.
    pub fn node(&self, start: usize, op: Op, args: Vec<Expr>) -> Expr {
        let end = self.previous().map_or(start, |token| token.span.end);
        Expr {
            op,
            args,
            span: start..end,
            parenthesized: false,
        }
    }

    pub fn error(&self, span: Range<usize>, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(self.source, span, message)
    }

    pub fn expected(&self, what: &str) -> Diagnostic {
        let token = self.peek();
        match (&token.kind, self.previous()) {
            (Kind::Fault(message), _) => self.error(token.span.clone(), message),
            (Kind::End, Some(last)) => {
                let message = format!("expected {what} after `{}`", self.spelling(last));
                self.error(last.span.end..last.span.end, message)
            }
            _ => {
                let found: String = self.spelling(token).chars().take(40).collect();
                self.error(
                    token.span.clone(),
                    format!("expected {what}, found `{found}`"),
                )
            }
        }
    }

    /// An error for the first word of a phrase, such as `just`, whose other words are missing.
    pub fn unfinished_phrase(&mut self) -> Option<Diagnostic> {
        let phrases = RELATIONS
            .iter()
            .map(|entry| entry.0)
            .chain(OPERATORS.iter().map(|entry| entry.0));
        let word = self.spelling(self.peek());
        let mut endings = Vec::new();
        for phrase in phrases {
            if self.sees(phrase) {
                return None;
            }
            let ending = phrase.split_once(' ').filter(|(first, _)| *first == word);
            endings.extend(
                ending
                    .map(|(_, rest)| format!("`{rest}`"))
                    .filter(|e| !endings.contains(e)),
            );
        }
        (!endings.is_empty()).then(|| {
            self.advance();
            self.expected(&endings.join(" or "))
        })
    }

    /// An error for what follows a whole pattern, with a guess at what was meant.
    pub fn unexpected_after_pattern(&mut self, what: &str) -> Diagnostic {
        if let Some(error) = self.unfinished_phrase() {
            return error;
        }
        let error = self.expected(what);
        let word = self.spelling(self.peek());
        let hint = match &self.peek().kind {
            Kind::Sign(")") => Some("this `)` closes nothing".into()),
            Kind::Sign("(") => Some("text to find goes in quotes".into()),
            Kind::Sign("=") => {
                Some("`==` compares; a definition needs a `;` before its name".into())
            }
            Kind::Word | Kind::Backquoted(_) if self.ahead(1).kind == Kind::Sign("=") => {
                Some("end the statement before this one with `;`".into())
            }
            Kind::Word if ["always", "usually", "rarely", "never"].contains(&word) => {
                Some(format!("put a comma before `{word}`"))
            }
            Kind::Word if is_keyword(word) => None,
            Kind::Word => did_you_mean(word, OPERATORS.iter().map(|entry| entry.0))
                .or_else(|| Some("text to find goes in quotes".into())),
            Kind::Literal { .. } | Kind::Regex { .. } => {
                Some("join the two with an operator, such as `contains` or `then`".into())
            }
            _ => None,
        };
        Diagnostic { hint, ..error }
    }

    /// Counts one level of nesting until `unnest`.
    pub fn nest(&mut self) -> Parsed<()> {
        self.depth += 1;
        if self.depth > MAX_DEPTH {
            let message = format!("the pattern is nested more than {MAX_DEPTH} deep");
            let error = self.error(self.peek().span.clone(), message);
            return Err(error.with_hint("give its parts names: `Part = …; …`"));
        }
        Ok(())
    }

    pub fn unnest(&mut self, levels: usize) {
        self.depth -= levels;
    }

    pub fn nested(&mut self, rule: fn(&mut Self) -> Parsed<Expr>) -> Parsed<Expr> {
        self.nest()?;
        let expr = with_room(|| rule(self))?;
        self.unnest(1);
        Ok(expr)
    }

    fn statement(&mut self) -> Parsed<Statement> {
        let mut name = None;
        if self.ahead(1).kind == Kind::Sign("=") {
            let word = self.spelling(self.peek());
            if is_keyword(word) || ordinal_count(word).is_some() {
                let error = self.error(self.peek().span.clone(), format!("`{word}` is a keyword"));
                return Err(
                    error.with_hint("start the name with a capital, or put it in backquotes")
                );
            }
            name = Some(self.word("a name")?);
            self.advance();
        }
        Ok(Statement {
            name,
            body: self.pattern()?,
            source: self.source.clone(),
        })
    }

    pub fn pattern(&mut self) -> Parsed<Expr> {
        let start = self.start();
        let subject = self.union()?;
        if !self.eat("ignoring") {
            return Ok(subject);
        }
        let background = self.union()?;
        Ok(self.node(start, Op::Ignoring, vec![subject, background]))
    }

    fn union(&mut self) -> Parsed<Expr> {
        self.series(Op::Any, &["|", "or"], Self::clauses)
    }

    fn sequence(&mut self) -> Parsed<Expr> {
        self.series(Op::Then, &["then"], Self::atom)
    }

    fn series(
        &mut self,
        op: Op,
        joints: &[&str],
        rule: fn(&mut Self) -> Parsed<Expr>,
    ) -> Parsed<Expr> {
        let start = self.start();
        let mut items = vec![rule(self)?];
        while joints.iter().any(|joint| self.eat(joint)) {
            items.push(rule(self)?);
        }
        Ok(if items.len() == 1 {
            items.remove(0)
        } else {
            self.node(start, op, items)
        })
    }

    fn clauses(&mut self) -> Parsed<Expr> {
        const JOINTS: &[(&str, bool)] = &[
            (", but not", true),
            ("but not", true),
            (", not", true),
            ("and not", true),
            (",", false),
            ("and", false),
        ];
        const QUALIFIERS: &[(&str, Role)] = &[
            ("always", Role::Required),
            ("never", Role::Excluded),
            ("usually", Role::Usually),
            ("rarely", Role::Rarely),
        ];
        let start = self.start();
        let (mut roles, mut clauses) = (Vec::new(), Vec::new());
        let mut joint = Some(false);
        while let Some(negated) = joint {
            let role = self.eat_one_of(QUALIFIERS).unwrap_or(Role::Required);
            roles.push(if negated { role.negated() } else { role });
            clauses.push(self.chain()?);
            joint = self.eat_one_of(JOINTS);
        }
        if roles == [Role::Required] {
            return Ok(clauses.remove(0));
        }
        let has_subject = roles.contains(&Role::Required);
        let all = self.node(
            start,
            Op::All {
                roles,
                chain: false,
            },
            clauses,
        );
        if !has_subject {
            let error = self.error(
                all.span,
                "this qualifies matches, but nothing says what to match",
            );
            return Err(
                error.with_hint("put a subject first, as in `Line, usually contains Number`")
            );
        }
        Ok(all)
    }

    fn chain(&mut self) -> Parsed<Expr> {
        let start = self.start();
        if let Some(relation) = self.relation()? {
            return Ok(relation);
        }
        if let Some(ordinal) = self.ordinal()? {
            let (side, args) = counted(self.nested(Self::chain)?);
            return Ok(self.node(start, Op::Nth(ordinal, side), args));
        }
        if let Some(reshape) = self.eat_one_of(RESHAPES) {
            let operand = self.nested(Self::chain)?;
            return Ok(self.node(start, Op::Reshape(reshape), vec![operand]));
        }
        let subject = self.term()?;
        if self.eat("trim") {
            let unwanted = self.nested(Self::chain)?;
            return Ok(self.node(start, Op::Trim, vec![subject, unwanted]));
        }
        let role = if self.eat("not") {
            Role::Excluded
        } else {
            Role::Required
        };
        match self.relation()? {
            Some(relation) => {
                let op = Op::All {
                    roles: vec![Role::Required, role],
                    chain: true,
                };
                Ok(self.node(start, op, vec![subject, relation]))
            }
            None if role == Role::Required => Ok(subject),
            None => Err(self.unfinished_phrase().unwrap_or_else(|| {
                self.expected("a relation such as `contains`")
                    .with_hint("to leave out a whole set, write `but not`")
            })),
        }
    }

    fn relation(&mut self) -> Parsed<Option<Expr>> {
        let start = self.start();
        let Some(relation) = self.eat_one_of(RELATIONS) else {
            return Ok(None);
        };
        let delimiter = self.eat("delimiter");
        let operand = self.nested(Self::chain)?;
        Ok(Some(self.node(
            start,
            Op::Relation {
                relation,
                delimiter,
            },
            vec![operand],
        )))
    }

    fn ordinal(&mut self) -> Parsed<Option<Ordinal>> {
        let count = ordinal_count(self.spelling(self.peek()));
        if count == Some(0) {
            return Err(self.error(self.peek().span.clone(), "counting starts at `1st`"));
        }
        self.at += usize::from(count.is_some());
        let from_last = self.eat("last");
        Ok((from_last || count.is_some()).then(|| Ordinal {
            count: count.unwrap_or(1),
            from_last,
        }))
    }

    fn term(&mut self) -> Parsed<Expr> {
        let start = self.start();
        if let Some(balanced) = self.eat_one_of(&[("balanced from", true), ("from", false)]) {
            let opener = self.sequence()?;
            if !self.eat("to") {
                return Err(self.expected("`to`"));
            }
            let closer = self.sequence()?;
            return Ok(self.node(start, Op::FromTo { balanced }, vec![opener, closer]));
        }
        let subject = self.sequence()?;
        Ok(match self.comparison(false)? {
            Some(comparison) => self.node(start, Op::Compare(comparison), vec![subject]),
            None => subject,
        })
    }
}

/// An ordinal before `A in B`, `A after B` or `A before B` counts for each B.
fn counted(mut operand: Expr) -> (Option<Side>, Vec<Expr>) {
    let is_plain_chain = !operand.parenthesized
        && matches!(&operand.op, Op::All { roles, chain: true } if roles[1] == Role::Required);
    let side = match operand
        .args
        .get(1)
        .filter(|_| is_plain_chain)
        .map(|relation| &relation.op)
    {
        Some(Op::Relation {
            relation: Relation::In,
            delimiter: false,
        }) => Side::In,
        Some(Op::Relation {
            relation: Relation::After,
            delimiter: false,
        }) => Side::After,
        Some(Op::Relation {
            relation: Relation::Before,
            delimiter: false,
        }) => Side::Before,
        _ => return (None, vec![operand]),
    };
    let scopes = operand.args.remove(1).args;
    operand.args.extend(scopes);
    (Some(side), operand.args)
}
