//! The datatypes of XML Schema with their facets, and the two that RELAX NG has itself.

mod decimal;
mod facets;
mod regex;
mod time;
mod value;

use std::borrow::Cow;

use self::facets::Facet;
use self::value::{KINDS, Kind};
pub use self::value::{Value, is_uri};
use crate::diagnostic::did_you_mean;
use crate::document::xml::SPACE;

pub const XSD_LIBRARY: &str = "http://www.w3.org/2001/XMLSchema-datatypes";
const DTD_LIBRARY: &str = "http://relaxng.org/ns/compatibility/datatypes/1.0";

/// What a value can depend on beside its text.
pub trait Context {
    /// Of a prefix, or the default one.
    fn namespace(&self, prefix: Option<&str>) -> Option<&str>;

    fn has_unparsed_entity(&self, name: &str) -> bool;
}

pub struct Datatype {
    name: &'static str,
    kind: Kind,
    facets: Vec<Facet>,
    /// The facets as the schema writes them.
    wording: Vec<String>,
    takes_facets: bool,
}

impl Datatype {
    pub fn named(library: &str, name: &str) -> Result<Self, String> {
        let offered: Vec<&str> = match library {
            "" => vec!["string", "token"],
            DTD_LIBRARY => vec!["ID", "IDREF", "IDREFS"],
            XSD_LIBRARY => KINDS.iter().map(|each| each.0).collect(),
            _ => return Err(format!("Lazuli has no datatype library {library}")),
        };
        let found = KINDS.iter().find(|each| each.0 == name);
        let Some(&(name, kind)) = found.filter(|each| offered.contains(&each.0)) else {
            let hint = match found {
                Some(_) => Some(format!("it is in {XSD_LIBRARY}")),
                None => did_you_mean(name, offered),
            };
            let hint = hint.map_or(String::new(), |hint| format!("; {hint}"));
            return Err(format!("this library has no datatype `{name}`{hint}"));
        };
        Ok(Self {
            name,
            kind,
            facets: Vec::new(),
            wording: Vec::new(),
            takes_facets: library == XSD_LIBRARY,
        })
    }

    pub fn restrict(
        &mut self,
        facet: &str,
        text: &str,
        context: &dyn Context,
    ) -> Result<(), String> {
        if !self.takes_facets {
            return Err(format!(
                "`{}` of this library takes no parameters",
                self.name
            ));
        }
        self.facets.push(Facet::new(self, facet, text, context)?);
        self.wording.push(format!("{facet} {text}"));
        Ok(())
    }

    /// None if the type does not allow `text`.
    pub fn value(&self, text: &str, context: &dyn Context) -> Option<Value> {
        let text = match self.kind {
            Kind::String => Cow::Borrowed(text),
            Kind::NormalizedString => text.replace(SPACE, " ").into(),
            _ => Vec::from_iter(words(text)).join(" ").into(),
        };
        let value = self.kind.read(&text, context)?;
        (self.facets.iter().all(|facet| facet.allows(&text, &value))).then_some(value)
    }

    /// For a message.
    pub fn wording(&self) -> String {
        match self.wording.is_empty() {
            true => format!("a value of type {}", self.name),
            false => format!(
                "a value of type {} ({})",
                self.name,
                self.wording.join(", ")
            ),
        }
    }
}

pub fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(SPACE).filter(|word| !word.is_empty())
}

pub fn is_blank(text: &str) -> bool {
    words(text).next().is_none()
}
