//! The compact syntax: its declarations and definitions.

mod annotations;
mod patterns;
mod tokens;

use std::ops::Range;
use std::sync::Arc;

use self::tokens::Token;
use super::ast::{Ast, Define, Join, Kind, Namespaces, Place};
use super::load::{Loader, included};
use crate::diagnostic::{Diagnostic, Source};
use crate::document::xml::DEEPEST_ELEMENT;
use crate::stack::with_room;
use crate::tools::markup::datatypes::{Context, XSD_LIBRARY};
use crate::tools::markup::name::XML_NAMESPACE;

type Read<T = Ast> = Result<T, Diagnostic>;

struct Reader<'a> {
    source: &'a Arc<Source>,
    /// The last is `End`.
    tokens: Vec<(Token, Range<usize>)>,
    at: usize,
    depth: usize,
    namespaces: Namespaces,
    libraries: Vec<(String, String)>,
    /// Where the last annotation stands that needs an element around it.
    sibling_annotation: Option<(usize, Place)>,
    loader: Loader<'a>,
}

pub fn read(source: &Arc<Source>, namespace: &str, loader: Loader) -> Read {
    let mut reader = Reader {
        source,
        tokens: tokens::tokens(source)?,
        at: 0,
        depth: 0,
        namespaces: Namespaces::default(),
        libraries: Vec::new(),
        sibling_annotation: None,
        loader,
    };
    reader.declarations(namespace)?;
    let place = reader.place();
    let schema = match reader.sees_grammar()? {
        true => place.holding(Kind::Grammar(reader.defines(true)?)),
        false => reader.pattern()?,
    };
    match (reader.peek(0), &reader.sibling_annotation) {
        (Token::End, Some((0, place))) => {
            Err(place.report("this annotation lies outside the schema"))
        }
        (Token::End, _) => Ok(schema),
        _ => Err(reader.expected("the end of the schema")),
    }
}

impl Reader<'_> {
    fn peek(&self, ahead: usize) -> &Token {
        &self.tokens[(self.at + ahead).min(self.tokens.len() - 1)].0
    }

    fn place(&self) -> Place {
        Place {
            source: self.source.clone(),
            span: self.tokens[self.at].1.clone(),
        }
    }

    fn expected(&self, what: &str) -> Diagnostic {
        self.place().report(format!("expected {what} here"))
    }

    fn sees(&self, text: &str) -> bool {
        matches!(self.peek(0), Token::Sign(own) | Token::Keyword(own) if *own == text)
    }

    fn take(&mut self, text: &str) -> bool {
        let sees = self.sees(text);
        self.at += usize::from(sees);
        sees
    }

    fn expect(&mut self, text: &str) -> Read<()> {
        match self.take(text) {
            true => Ok(()),
            false => Err(self.expected(&format!("`{text}`"))),
        }
    }

    fn within<T>(
        &mut self,
        [open, close]: [&str; 2],
        read: impl FnOnce(&mut Self) -> Read<T>,
    ) -> Read<T> {
        if self.depth >= DEEPEST_ELEMENT {
            return Err(self
                .place()
                .report(format!("brackets nest more than {DEEPEST_ELEMENT} deep")));
        }
        self.expect(open)?;
        self.depth += 1;
        let inside = with_room(|| read(self))?;
        self.depth -= 1;
        self.expect(close).map(|()| inside)
    }

    /// An identifier or a keyword.
    fn word(&mut self) -> Read<String> {
        let word = match self.peek(0) {
            Token::Identifier(word) => word.clone(),
            Token::Keyword(word) => (*word).to_owned(),
            _ => return Err(self.expected("a name")),
        };
        self.at += 1;
        Ok(word)
    }

    fn identifier(&mut self) -> Read<String> {
        match self.peek(0) {
            Token::Keyword(word) => {
                let error = self.place().report(format!("`{word}` is a keyword"));
                Err(error.with_hint(format!(r"as a name, write `\{word}`")))
            }
            _ => self.word(),
        }
    }

    fn literal(&mut self) -> Read<String> {
        let mut text = String::new();
        loop {
            let Token::Literal(part) = self.peek(0) else {
                return Err(self.expected("a string"));
            };
            text += part;
            self.at += 1;
            if !self.take("~") {
                return Ok(text);
            }
        }
    }

    fn namespace(&self, prefix: Option<&str>, place: &Place) -> Read<String> {
        let undeclared = || {
            format!(
                "the prefix `{}` is not declared",
                prefix.unwrap_or_default()
            )
        };
        let namespace = self.namespaces.namespace(prefix).map(str::to_owned);
        namespace.ok_or_else(|| place.report(undeclared()))
    }

    fn declarations(&mut self, inherited: &str) -> Read<()> {
        let mut namespaces = Vec::new();
        loop {
            let place = self.place();
            let declare = |all: &mut Vec<(String, String)>, prefix: String, uri: &str| {
                match all.iter().any(|each| each.0 == prefix) {
                    true => return Err(place.report("this is declared twice")),
                    false => all.push((prefix, uri.to_owned())),
                }
                Ok(())
            };
            if self.take("datatypes") {
                let prefix = self.word()?;
                self.expect("=")?;
                let library = self.literal()?;
                declare(&mut self.libraries, prefix, &library)?;
                continue;
            }
            let is_default = self.take("default");
            if !is_default && !self.sees("namespace") {
                break;
            }
            self.expect("namespace")?;
            let prefix = (!is_default || !self.sees("="))
                .then(|| self.word())
                .transpose()?;
            self.expect("=")?;
            let uri = if self.take("inherit") {
                inherited.to_owned()
            } else {
                self.literal()?
            };
            let is = |reserved| prefix.as_deref() == Some(reserved);
            if is("xmlns") || is("xml") != (uri == XML_NAMESPACE) {
                return Err(place.report("XML reserves this prefix or this namespace"));
            }
            for prefix in prefix.into_iter().chain(is_default.then(String::new)) {
                declare(&mut namespaces, prefix, &uri)?;
            }
        }
        namespaces.insert(0, (String::new(), inherited.to_owned()));
        self.namespaces = Namespaces(Arc::new(namespaces));
        self.libraries
            .push(("xsd".to_owned(), XSD_LIBRARY.to_owned()));
        Ok(())
    }

    /// Rather than a single pattern.
    fn sees_grammar(&mut self) -> Read<bool> {
        let start = self.at;
        self.annotations()?;
        let sees = matches!(self.peek(1), Token::Sign("=" | "|=" | "&="))
            || self.sees_annotation_element()
            || self.sees("div")
            || self.sees("include");
        self.at = start;
        Ok(sees)
    }

    fn defines(&mut self, may_include: bool) -> Read<Vec<Define>> {
        let mut defines = Vec::new();
        while !self.sees("}") && *self.peek(0) != Token::End {
            if self.sees_annotation_element() {
                self.annotation_element(true)?;
                continue;
            }
            self.annotations()?;
            let place = self.place();
            if self.take("div") {
                defines.extend(self.within(["{", "}"], |this| this.defines(may_include))?);
            } else if may_include && self.take("include") {
                let grammar = self.external()?;
                let overrides = match self.sees("{") {
                    true => self.within(["{", "}"], |this| this.defines(false))?,
                    false => Vec::new(),
                };
                defines.extend(included(grammar, overrides, &place)?);
            } else {
                defines.push(self.define(place)?);
            }
        }
        Ok(defines)
    }

    fn define(&mut self, place: Place) -> Read<Define> {
        let name = (!self.take("start"))
            .then(|| self.identifier())
            .transpose()?;
        let combine = match () {
            () if self.take("|=") => Some(Join::Choice),
            () if self.take("&=") => Some(Join::Interleave),
            () => self.expect("=").map(|()| None)?,
        };
        self.depth += 1;
        let body = self.pattern()?;
        self.depth -= 1;
        Ok(Define {
            name,
            combine,
            body,
            place,
        })
    }

    fn external(&mut self) -> Read {
        let (place, reference) = (self.place(), self.literal()?);
        let mut prefix = None;
        if self.take("inherit") {
            self.expect("=")?;
            prefix = Some(self.word()?);
        }
        let namespace = self.namespace(prefix.as_deref(), &place)?;
        self.loader.external(&[&reference], &namespace, &place)
    }
}
