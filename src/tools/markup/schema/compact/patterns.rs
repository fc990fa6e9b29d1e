//! Patterns and name classes in the compact syntax.

use super::tokens::Token;
use super::{Read, Reader};
use crate::tools::markup::name::{Name, NameClass};
use crate::tools::markup::schema::ast::{Join, Kind, TypeName, Wrap, wildcard};

const JOINS: [(&str, Join); 3] = [
    (",", Join::Group),
    ("|", Join::Choice),
    ("&", Join::Interleave),
];
const REPEATS: [(&str, Wrap); 3] = [
    ("?", Wrap::Optional),
    ("*", Wrap::ZeroOrMore),
    ("+", Wrap::OneOrMore),
];

impl Reader<'_> {
    pub(super) fn pattern(&mut self) -> Read {
        let place = self.place();
        let mut first = self.primary()?;
        if let Kind::Data(.., except @ None) = &mut first.kind
            && self.take("-")
        {
            *except = Some(Box::new(self.primary()?));
            self.following_annotations()?;
            return self.unjoined().map(|()| first);
        }
        let mut parts = vec![self.repeated(first)?];
        let (sign, join) = JOINS
            .into_iter()
            .find(|it| self.sees(it.0))
            .unwrap_or(JOINS[0]);
        while self.take(sign) {
            let part = self.primary()?;
            parts.push(self.repeated(part)?);
        }
        if parts.len() > 1 {
            self.sibling_annotation = None;
        }
        self.unjoined().map(|()| place.joining(join, parts))
    }

    /// Operators have no precedence.
    fn unjoined(&self) -> Read<()> {
        match [",", "|", "&", "-", "?", "*", "+"]
            .into_iter()
            .find(|sign| self.sees(sign))
        {
            Some(sign) => Err(
                (self.place().report(format!("`{sign}` cannot follow here")))
                    .with_hint("different operators need parentheses between them"),
            ),
            None => Ok(()),
        }
    }

    fn repeated(&mut self, mut pattern: super::Ast) -> Read {
        self.following_annotations()?;
        if let Some((_, wrap)) = REPEATS.into_iter().find(|it| self.take(it.0)) {
            pattern = pattern
                .place
                .clone()
                .holding(Kind::Wrapped(wrap, Box::new(pattern)));
            self.sibling_annotation = None;
            self.following_annotations()?;
        }
        Ok(pattern)
    }

    fn primary(&mut self) -> Read {
        let (before, has_elements) = (self.place(), self.annotations()?);
        let mut place = self.place();
        let braced = |this: &mut Self| this.within(["{", "}"], Self::pattern).map(Box::new);
        let kind = match self.peek(0).clone() {
            Token::Sign("(") => return self.within(["(", ")"], Self::pattern),
            Token::Identifier(_) => Kind::Reference(self.word()?),
            Token::Literal(_) => self.datatype(TypeName::built_in("token"))?,
            Token::Prefixed(prefix, name) => {
                let library = self.libraries.iter().find(|each| each.0 == prefix);
                let undeclared =
                    || place.report(format!("no datatypes have the prefix `{prefix}`"));
                let library = library.ok_or_else(undeclared)?.1.clone();
                self.at += 1;
                self.datatype(TypeName { library, name })?
            }
            Token::Keyword(keyword) => {
                self.at += 1;
                match keyword {
                    "element" | "attribute" => {
                        let names = self.name_class((keyword == "attribute").then_some(""))?;
                        place.span.end = self.tokens[self.at - 1].1.end;
                        let make = if keyword == "element" {
                            Kind::Element
                        } else {
                            Kind::Attribute
                        };
                        make(names, braced(self)?)
                    }
                    "list" => Kind::Wrapped(Wrap::List, braced(self)?),
                    "mixed" => Kind::Wrapped(Wrap::Mixed, braced(self)?),
                    "grammar" => Kind::Grammar(self.within(["{", "}"], |this| this.defines(true))?),
                    "parent" => Kind::ParentReference(self.identifier()?),
                    "external" => return self.external(),
                    "string" | "token" => self.datatype(TypeName::built_in(keyword))?,
                    "empty" => Kind::Empty,
                    "text" => Kind::Text,
                    "notAllowed" => Kind::NotAllowed,
                    _ => {
                        self.at -= 1;
                        Kind::Reference(self.identifier()?)
                    }
                }
            }
            _ => return Err(self.expected("a pattern")),
        };
        if has_elements && matches!(kind, Kind::Value(..)) {
            self.sibling_annotation = Some((self.depth, before));
        }
        Ok(place.holding(kind))
    }

    /// After its name: a value, or parameters, or neither.
    fn datatype(&mut self, name: TypeName) -> Read<Kind> {
        if matches!(self.peek(0), Token::Literal(_)) {
            return Ok(Kind::value(name, self.literal()?, &self.namespaces));
        }
        let mut parameters = Vec::new();
        if self.take("{") {
            while !self.take("}") {
                self.annotations()?;
                let facet = self.word()?;
                self.expect("=")?;
                parameters.push((facet, self.literal()?));
            }
        }
        Ok(Kind::Data(name, parameters, None))
    }

    /// Without a prefix it is in the namespace `unprefixed`, or else in the default one.
    pub(super) fn name(&mut self, unprefixed: Option<&str>) -> Read<Name> {
        let place = self.place();
        if let Token::Prefixed(prefix, local) = self.peek(0).clone() {
            self.at += 1;
            return Ok(Name::new(&self.namespace(Some(&prefix), &place)?, &local));
        }
        let default = self.namespace(None, &place)?;
        Ok(Name::new(unprefixed.unwrap_or(&default), &self.word()?))
    }

    fn name_class(&mut self, unprefixed: Option<&str>) -> Read<NameClass> {
        let mut options = Vec::new();
        while options.is_empty() || self.take("|") {
            options.push(self.simple_name_class(unprefixed, true)?);
            self.depth += 1;
            self.following_annotations()?;
            self.depth -= 1;
        }
        Ok(if options.len() == 1 {
            options.remove(0)
        } else {
            NameClass::Choice(options)
        })
    }

    fn simple_name_class(&mut self, unprefixed: Option<&str>, may_except: bool) -> Read<NameClass> {
        self.annotations()?;
        let place = self.place();
        let namespace = match self.peek(0) {
            Token::Sign("(") => return self.within(["(", ")"], |this| this.name_class(unprefixed)),
            Token::Sign("*") => None,
            Token::AnyIn(prefix) => Some(self.namespace(Some(prefix), &place)?),
            _ => return self.name(unprefixed).map(NameClass::Name),
        };
        self.at += 1;
        let except = match (may_except && self.take("-"))
            .then(|| self.simple_name_class(unprefixed, false))
        {
            None => Vec::new(),
            Some(Ok(NameClass::Choice(several))) => several,
            Some(one) => vec![one?],
        };
        wildcard(namespace.as_deref(), except, &place)
    }
}
