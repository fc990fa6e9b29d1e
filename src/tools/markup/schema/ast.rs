//! A schema as either syntax writes it, with its includes read.

use std::ops::Range;
use std::sync::Arc;

use crate::diagnostic::{Diagnostic, Source};
use crate::tools::markup::datatypes::Context;
use crate::tools::markup::name::{NameClass, XML_NAMESPACE};

pub const RELAX_NG: &str = "http://relaxng.org/ns/structure/1.0";

#[derive(Clone)]
pub struct Place {
    pub source: Arc<Source>,
    pub span: Range<usize>,
}

impl Place {
    pub fn report(&self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(&self.source, self.span.clone(), message)
    }

    pub fn holding(self, kind: Kind) -> Ast {
        Ast { kind, place: self }
    }

    pub fn joining(self, join: Join, mut parts: Vec<Ast>) -> Ast {
        match parts.len() {
            1 => parts.remove(0),
            _ => self.holding(Kind::Joined(join, parts)),
        }
    }
}

/// Two schemas that say the same are equal, wherever they say it.
impl PartialEq for Place {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

#[derive(PartialEq)]
pub struct Ast {
    pub kind: Kind,
    pub place: Place,
}

#[derive(PartialEq)]
pub enum Kind {
    Empty,
    Text,
    NotAllowed,
    Element(NameClass, Box<Ast>),
    Attribute(NameClass, Box<Ast>),
    Joined(Join, Vec<Ast>),
    Wrapped(Wrap, Box<Ast>),
    Reference(String),
    ParentReference(String),
    Value(TypeName, String, Namespaces),
    /// With its parameters and its exceptions.
    Data(TypeName, Vec<(String, String)>, Option<Box<Ast>>),
    Grammar(Vec<Define>),
}

impl Kind {
    /// Only a qualified name depends on the prefixes around it.
    pub fn value(datatype: TypeName, text: String, namespaces: &Namespaces) -> Self {
        let context = match datatype.name.as_str() {
            "QName" | "NOTATION" => namespaces.clone(),
            _ => Namespaces::default(),
        };
        Self::Value(datatype, text, context)
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Join {
    Group,
    Choice,
    Interleave,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Wrap {
    Optional,
    ZeroOrMore,
    OneOrMore,
    List,
    Mixed,
}

#[derive(PartialEq)]
pub struct TypeName {
    pub library: String,
    pub name: String,
}

impl TypeName {
    pub fn built_in(name: &str) -> Self {
        Self {
            library: String::new(),
            name: name.to_owned(),
        }
    }
}

#[derive(PartialEq)]
pub struct Define {
    /// None for the start.
    pub name: Option<String>,
    pub combine: Option<Join>,
    pub body: Ast,
    pub place: Place,
}

pub fn title(name: Option<&str>) -> String {
    name.map_or("the start".to_owned(), |name| format!("`{name}`"))
}

/// Each prefix in scope with its namespace. The default has the empty prefix, and the last counts.
#[derive(Clone, Default)]
pub struct Namespaces(pub Arc<Vec<(String, String)>>);

/// The two syntaxes declare different prefixes on the way.
impl PartialEq for Namespaces {
    fn eq(&self, other: &Self) -> bool {
        self.namespace(None) == other.namespace(None)
    }
}

impl Context for Namespaces {
    fn namespace(&self, prefix: Option<&str>) -> Option<&str> {
        let declared = self
            .0
            .iter()
            .rfind(|each| each.0 == prefix.unwrap_or_default());
        (declared.map(|each| each.1.as_str())).or((prefix == Some("xml")).then_some(XML_NAMESPACE))
    }

    fn has_unparsed_entity(&self, _: &str) -> bool {
        true
    }
}

/// A wildcard may not make an exception of as wide a one.
pub fn wildcard(
    namespace: Option<&str>,
    except: Vec<NameClass>,
    place: &Place,
) -> Result<NameClass, Diagnostic> {
    let is_as_wide = |part: &NameClass| matches!(part, NameClass::Any { namespace: inner, .. } if inner.is_none() || namespace.is_some());
    if except.iter().flat_map(NameClass::all_parts).any(is_as_wide) {
        return Err(place.report("a wildcard cannot leave out another that is as wide"));
    }
    let namespace = namespace.map(Arc::from);
    Ok(NameClass::Any { namespace, except })
}
