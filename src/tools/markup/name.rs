//! Names of elements and attributes, and RELAX NG's sets of them.

use std::fmt;
use std::sync::Arc;

use unicode_properties::{GeneralCategory, UnicodeGeneralCategory};

pub const XML_NAMESPACE: &str = "http://www.w3.org/XML/1998/namespace";

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Name {
    pub local: Arc<str>,
    /// Empty for none.
    pub namespace: Arc<str>,
}

impl Name {
    pub fn new(namespace: &str, local: &str) -> Self {
        Self {
            local: local.into(),
            namespace: namespace.into(),
        }
    }

    pub fn of_element(node: roxmltree::Node) -> Self {
        let name = node.tag_name();
        Self::new(name.namespace().unwrap_or_default(), name.name())
    }
}

impl fmt::Display for Name {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let prefix = if *self.namespace == *XML_NAMESPACE {
            "xml:"
        } else {
            ""
        };
        write!(out, "{prefix}{}", self.local)
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum NameClass {
    Name(Name),
    /// Every name, or every one in a namespace, but for some.
    Any {
        namespace: Option<Arc<str>>,
        except: Vec<NameClass>,
    },
    Choice(Vec<NameClass>),
}

impl NameClass {
    pub fn contains(&self, name: &Name) -> bool {
        let any_has = |classes: &[Self]| classes.iter().any(|class| class.contains(name));
        match self {
            Self::Name(own) => own == name,
            Self::Any { namespace, except } => {
                namespace.as_ref().is_none_or(|own| *own == name.namespace) && !any_has(except)
            }
            Self::Choice(classes) => any_has(classes),
        }
    }

    /// Its names and wildcards, without the choices around them.
    pub fn parts(&self) -> Vec<&Self> {
        match self {
            Self::Choice(classes) => classes.iter().flat_map(Self::parts).collect(),
            _ => vec![self],
        }
    }

    /// The same, with those inside exceptions.
    pub fn all_parts(&self) -> Vec<&Self> {
        let mut parts = self.parts();
        for part in parts.clone() {
            if let Self::Any { except, .. } = part {
                parts.extend(except.iter().flat_map(Self::all_parts));
            }
        }
        parts
    }

    /// The names that it spells out.
    pub fn names(&self) -> impl Iterator<Item = &Name> {
        self.parts().into_iter().filter_map(|part| match part {
            Self::Name(name) => Some(name),
            _ => None,
        })
    }

    pub fn has_wildcard(&self) -> bool {
        self.parts().len() > self.names().count()
    }

    /// Two classes that overlap share a name that one spells, or any name under one's wildcard.
    pub fn overlaps(&self, other: &Self) -> bool {
        if let (Self::Name(name), class) | (class, Self::Name(name)) = (self, other) {
            return class.contains(name);
        }
        let parts = self.all_parts().into_iter().chain(other.all_parts());
        let mut samples = parts.map(|part| match part {
            Self::Name(name) => name.clone(),
            Self::Any {
                namespace: Some(namespace),
                ..
            } => Name::new(namespace, ""),
            _ => Name::new("\0", ""),
        });
        samples.any(|name| self.contains(&name) && other.contains(&name))
    }
}

impl fmt::Display for NameClass {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let part = |part: &Self| match part {
            Self::Name(name) => name.to_string(),
            _ => "*".to_owned(),
        };
        out.write_str(&Vec::from_iter(self.parts().into_iter().map(part)).join("|"))
    }
}

/// RELAX NG and XML Schema take names from the second edition of XML 1.0, which has them by
/// Unicode's categories. These are the same sets, for a regex.
pub const NAME_STARTS: &str = r"[_[[\p{Ll}\p{Lu}\p{Lo}\p{Lt}\p{Nl}\x{2BB}-\x{2C1}\x{559}\x{6E5}\x{6E6}\x{212E}]&&[A-z\xC0-\x{F8FF}]]]";
pub const NAME_FOLLOWERS: &str = r"[\-.\xB7\x{387}[[\p{M}\p{Lm}\p{Nd}]&&[0-\x{F8FF}]]]";

pub fn is_name_start(character: char) -> bool {
    use GeneralCategory as Is;
    match character {
        '_' | 'a'..='z' | 'A'..='Z' => true,
        '\u{2bb}'..='\u{2c1}' | '\u{559}' | '\u{6e5}' | '\u{6e6}' | '\u{212e}' => true,
        '\u{c0}'..='\u{f8ff}' => matches!(
            character.general_category(),
            Is::LowercaseLetter
                | Is::UppercaseLetter
                | Is::OtherLetter
                | Is::TitlecaseLetter
                | Is::LetterNumber
        ),
        _ => false,
    }
}

pub fn is_name_part(character: char) -> bool {
    use GeneralCategory as Is;
    is_name_start(character)
        || matches!(character, '-' | '.' | '\u{b7}' | '\u{387}')
        || character <= '\u{f8ff}'
            && matches!(
                character.general_category(),
                Is::NonspacingMark
                    | Is::SpacingMark
                    | Is::EnclosingMark
                    | Is::ModifierLetter
                    | Is::DecimalNumber
            )
}

/// A name without a colon.
pub fn is_simple_name(text: &str) -> bool {
    text.starts_with(is_name_start) && text.chars().all(is_name_part)
}

/// The prefix and the local part, if `text` is a qualified name.
pub fn split_name(text: &str) -> Option<(Option<&str>, &str)> {
    let (prefix, local) = text
        .split_once(':')
        .map_or((None, text), |it| (Some(it.0), it.1));
    (prefix.is_none_or(is_simple_name) && is_simple_name(local)).then_some((prefix, local))
}

/// Lower for the names that people expect where several elements would do.
pub fn habit(local: &str) -> usize {
    const USUAL: [&str; 7] = [
        "para",
        "p",
        "section",
        "title",
        "itemizedlist",
        "listitem",
        "article",
    ];
    USUAL
        .iter()
        .position(|it| *it == local)
        .unwrap_or(USUAL.len())
}
