//! Reads a file of pieces. A definition starts at the left margin, and indented lines continue it.

use std::ops::Range;
use std::sync::Arc;

use super::expression::Expression;
use super::tokens::{first_token, fold};
use super::{Class, Declared, Grammar, Item, ItemId, Piece, PieceId};
use crate::diagnostic::{Diagnostic, Source};

const DEEPEST_BRACKETS: usize = 40;

/// The most bytes of one regular expression, with the pieces that it names put in.
const LONGEST_EXPRESSION: usize = 100_000;

const CLASSES: [(&str, Class); 6] = [
    ("word", Class::Word),
    ("capitalized", Class::Capitalized),
    ("uppercase", Class::Uppercase),
    ("lowercase", Class::Lowercase),
    ("digits", Class::Digits),
    ("any", Class::Any),
];

struct Reader<'a> {
    grammar: &'a mut Grammar,
    source: &'a Arc<Source>,
    text: &'a str,
    at: usize,
    depth: usize,
    is_tested: bool,
}

type Read<T> = Result<T, Diagnostic>;

pub fn read(grammar: &mut Grammar, source: &Arc<Source>, is_tested: bool) -> Read<()> {
    let mut reader = Reader {
        grammar,
        source,
        text: &source.text,
        at: 0,
        depth: 0,
        is_tested,
    };
    loop {
        reader.skip_blanks();
        if reader.rest().is_empty() {
            return Ok(());
        }
        reader.definition()?;
    }
}

fn is_name_part(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

impl<'a> Reader<'a> {
    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn error(&self, span: Range<usize>, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(self.source, span, message)
    }

    fn expected(&self, what: &str) -> Diagnostic {
        self.error(self.at..self.at + 1, format!("expected {what}"))
    }

    fn take_while(&mut self, belongs: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let length = rest.find(|each| !belongs(each)).unwrap_or(rest.len());
        self.at += length;
        &rest[..length]
    }

    fn take(&mut self, expected: &str) -> bool {
        let is_there = self.rest().starts_with(expected);
        self.at += if is_there { expected.len() } else { 0 };
        is_there
    }

    fn skip_blanks(&mut self) {
        self.take_while(char::is_whitespace);
        while self.rest().starts_with('#') {
            self.take_while(|each| each != '\n' && each != '\r');
            self.take_while(char::is_whitespace);
        }
    }

    /// The next character of this definition.
    fn peek(&mut self) -> Option<char> {
        self.skip_blanks();
        let at_margin = self.text[..self.at].ends_with(['\n', '\r']);
        self.rest().chars().next().filter(|_| !at_margin)
    }

    fn add(&mut self, item: Item) -> ItemId {
        self.grammar.items.push(item);
        self.grammar.items.len() as ItemId - 1
    }

    fn add_list(&mut self, items: Vec<ItemId>, make: fn(Vec<ItemId>) -> Item) -> ItemId {
        match items[..] {
            [only] => only,
            _ => self.add(make(items)),
        }
    }

    fn piece(&mut self, span: Range<usize>) -> PieceId {
        let name = &self.text[span.clone()];
        self.grammar.piece(name).unwrap_or_else(|| {
            let id = PieceId(self.grammar.pieces.len() as u32);
            self.grammar.by_name.insert(name.to_owned(), id);
            self.grammar.pieces.push(Piece {
                name: name.to_owned(),
                body: None,
                place: (self.source.clone(), span),
            });
            id
        })
    }

    fn definition(&mut self) -> Read<()> {
        let is_entity = self.take("entity ");
        self.skip_blanks();
        let start = self.at;
        let name = self.take_while(is_name_part);
        if !name.starts_with(char::is_alphabetic) {
            self.at = start;
            return Err(self.expected("a definition, such as name = \"words\""));
        }
        let span = start..self.at;
        let id = self.piece(span.clone());
        if is_entity {
            // The help is shown before any pieces are read, so it is not kept here.
            if self.peek() == Some('"') {
                self.enclosed('"')?;
            }
            let (name, piece) = (name.to_owned(), id);
            self.grammar.declared.push(Declared { name, piece });
        }
        self.peek();
        let extends = self.take("|=");
        let earlier = self.grammar.pieces[id.0 as usize].body;
        let is_class = CLASSES.iter().any(|(class, _)| *class == name);
        match (extends, earlier) {
            (false, _) if !self.take("=") => return Err(self.expected("= after the name")),
            _ if is_class => return Err(self.error(span, format!("{name} is built in"))),
            (false, Some(_)) => {
                let error = self.error(span, format!("{name} is already defined"));
                return Err(error.with_hint("add to it with |=, or choose another name"));
            }
            (true, None) => return Err(self.error(span, format!("no piece is named {name} yet"))),
            _ => {}
        }
        let mut choices = match earlier.map(|body| (body, self.grammar.item(body))) {
            Some((_, Item::Choice(choices))) => choices.clone(),
            other => Vec::from_iter(other.map(|(body, _)| body)),
        };
        choices.extend(self.choices()?);
        if self.peek().is_some() {
            return Err(self.error(self.at..self.at + 1, "this ) closes nothing"));
        }
        let body = self.add_list(choices, Item::Choice);
        let piece = &mut self.grammar.pieces[id.0 as usize];
        (piece.body, piece.place) = (Some(body), (self.source.clone(), span));
        Ok(())
    }

    fn choices(&mut self) -> Read<Vec<ItemId>> {
        let mut choices = Vec::new();
        self.peek();
        self.take("|");
        loop {
            let mut items = Vec::new();
            while self.peek().is_some_and(|next| !matches!(next, '|' | ')')) {
                items.push(self.item()?);
            }
            if items.is_empty() {
                return Err(self.expected("words in quotes, a piece or a /regex/ before this"));
            }
            choices.push(self.add_list(items, Item::Sequence));
            if self.peek().is_none() || !self.take("|") {
                return Ok(choices);
            }
        }
    }

    fn item(&mut self) -> Read<ItemId> {
        self.depth += 1;
        if self.depth > DEEPEST_BRACKETS {
            let message = format!("brackets nest more than {DEEPEST_BRACKETS} deep");
            return Err(self.error(self.at..self.at + 1, message));
        }
        let item = self.prefixed();
        self.depth -= 1;
        item
    }

    fn prefixed(&mut self) -> Read<ItemId> {
        let looks = [
            ("<!", true, false),
            ("<&", true, true),
            ("!", false, false),
            ("&", false, true),
        ];
        if let Some((_, behind, wanted)) = looks.into_iter().find(|(sign, ..)| self.take(sign)) {
            let item = self.item()?;
            return Ok(self.add(Item::Look {
                item,
                behind,
                wanted,
            }));
        }
        let start = self.at;
        let name = self.take_while(is_name_part);
        let item = if !name.is_empty() && self.take(":") {
            let inner = self.primary()?;
            self.add(Item::Group(name.into(), inner))
        } else {
            self.at = start;
            self.primary()?
        };
        let repeats = [("?", false, true), ("*", false, false), ("+", true, false)];
        Ok(
            match repeats.into_iter().find(|(sign, ..)| self.take(sign)) {
                Some((_, at_least_once, at_most_once)) => self.add(Item::Repeat {
                    item,
                    at_least_once,
                    at_most_once,
                }),
                None => item,
            },
        )
    }

    fn primary(&mut self) -> Read<ItemId> {
        let next = self.peek();
        let start = self.at;
        let item = match next {
            Some('"') => return self.phrases(),
            Some('(') => {
                self.at += 1;
                let choices = self.choices()?;
                if self.peek().is_none() || !self.take(")") {
                    return Err(self.error(start..start + 1, "this ( is never closed"));
                }
                return Ok(self.add_list(choices, Item::Choice));
            }
            Some(sign @ ('~' | '_')) => {
                self.at += 1;
                Item::Spaced(sign == '_')
            }
            Some('/') => self.expression()?,
            Some('{') => self.tag()?,
            Some('0'..='9') => self.range()?,
            Some(letter) if letter.is_alphabetic() => {
                let name = self.take_while(is_name_part);
                match CLASSES.iter().find(|(class, _)| *class == name) {
                    Some(&(_, class)) => Item::Class(class),
                    None => Item::Piece(self.piece(start..self.at)),
                }
            }
            _ => return Err(self.expected("words in quotes, a piece or a /regex/")),
        };
        Ok(self.add(item))
    }

    /// The text up to the same mark as it starts with, its backslashes kept.
    fn enclosed(&mut self, mark: char) -> Read<&'a str> {
        let (start, body) = (self.at, &self.rest()[1..]);
        let mut characters = body.char_indices();
        while let Some((index, character)) = characters.next() {
            match character {
                '\\' => drop(characters.next()),
                '\n' | '\r' if mark == '"' => break,
                _ if character == mark => {
                    self.at += index + 2;
                    return Ok(&body[..index]);
                }
                _ => {}
            }
        }
        Err(self.error(start..start + 1, format!("this {mark} is never closed")))
    }

    /// `"one|two words"`: a choice of phrases, each cut into tokens as the text will be.
    fn phrases(&mut self) -> Read<ItemId> {
        let start = self.at;
        let mut rest = self.enclosed('"')?;
        let (mut choices, mut single, mut phrase) = (Vec::new(), Vec::new(), Vec::new());
        let mut folded = String::new();
        loop {
            rest = rest.trim_start();
            if !rest.is_empty() && !rest.starts_with('|') {
                rest = rest.strip_prefix('\\').unwrap_or(rest);
                let (_, length) = first_token(rest, rest.chars().next().unwrap_or(' '));
                fold(&rest[..length], &mut folded);
                let fresh = self.grammar.symbols.len() as u32;
                phrase.push(
                    *self
                        .grammar
                        .symbols
                        .entry(folded.as_str().into())
                        .or_insert(fresh),
                );
                rest = &rest[length..];
                continue;
            }
            match phrase.len() {
                0 => {
                    let error = self.error(start..self.at, "a phrase is empty");
                    return Err(
                        error.with_hint(r#"make words optional with ?, and write a bar as "\|""#)
                    );
                }
                1 => single.append(&mut phrase),
                _ => {
                    let items = phrase
                        .drain(..)
                        .map(|symbol| self.add(Item::Symbols(vec![symbol])))
                        .collect();
                    choices.push(self.add(Item::Sequence(items)));
                }
            }
            let Some(next) = rest.strip_prefix('|') else {
                break;
            };
            rest = next;
        }
        if !single.is_empty() {
            single.sort_unstable();
            choices.push(self.add(Item::Symbols(single)));
        }
        Ok(self.add_list(choices, Item::Choice))
    }

    /// `1..31` takes one or two digits, and `00..59` exactly two.
    fn range(&mut self) -> Read<Item> {
        let start = self.at;
        let low = self.take_while(|each| each.is_ascii_digit());
        self.take("..");
        let high = self.take_while(|each| each.is_ascii_digit());
        match (low.parse::<u64>(), high.parse::<u64>()) {
            (Ok(least), Ok(most)) if least <= most && most < u64::MAX => {
                Ok(Item::Between(least..most + 1, low.len()..high.len() + 1))
            }
            _ => Err(self
                .error(start..self.at, "expected a range, such as 1..31")
                .with_hint("put one number in quotes")),
        }
    }

    fn tag(&mut self) -> Read<Item> {
        let start = self.at;
        let body = &self.take_while(|each| !matches!(each, '}' | '\n' | '\r'))[1..];
        if !self.take("}") {
            return Err(self.error(start..start + 1, "this { is never closed"));
        }
        let (name, value) = body.split_once('=').unwrap_or((body, ""));
        if !name.trim().starts_with(char::is_alphabetic) {
            return Err(self.error(start..self.at, "expected a tag, such as {unit=Mile}"));
        }
        Ok(Item::Tag(name.trim().into(), value.trim().into()))
    }

    fn expression(&mut self) -> Read<Item> {
        let start = self.at;
        let mut rest = self.enclosed('/')?;
        let span = start..self.at;
        let mut text = String::new();
        while let Some((before, after)) = rest.split_once('{') {
            text += before;
            let is_escape = ["\\", "\\p", "\\P", "\\x", "\\u", "\\b"]
                .iter()
                .any(|each| before.ends_with(each));
            let name = after.split_once('}').map(|(name, _)| name);
            match name.filter(|name| !is_escape && name.starts_with(char::is_alphabetic)) {
                Some(name) => {
                    text += &format!("(?:{})", self.expression_named(name, &span)?);
                    rest = &after[name.len() + 1..];
                }
                None => {
                    text.push('{');
                    rest = after;
                }
            }
            if text.len() > LONGEST_EXPRESSION {
                return Err(self.error(
                    span,
                    format!("this regex grows past {LONGEST_EXPRESSION} bytes"),
                ));
            }
        }
        let expression = Expression::new(text + rest)
            .map_err(|cause| self.error(span.clone(), format!("bad regex: {cause}")))?;
        if !self.is_tested && expression.is_too_large() {
            return Err(self.error(span, "this regex is too large to compile"));
        }
        Ok(Item::Expression(Arc::new(expression)))
    }

    fn expression_named(&self, name: &str, span: &Range<usize>) -> Read<&str> {
        let body = self
            .grammar
            .piece(name)
            .and_then(|id| self.grammar.pieces[id.0 as usize].body);
        match body.map(|body| self.grammar.item(body)) {
            Some(Item::Expression(expression)) => Ok(&expression.text),
            _ => Err(self.error(
                span.clone(),
                format!("{{{name}}} must name an earlier piece that is one regex"),
            )),
        }
    }
}
