//! The values that a left side reads from an annotation, and how it compares them with literals.
//! The literal's type decides how the value is converted, as in GATE.

use std::borrow::Cow;
use std::cmp::Ordering;

use crate::parsers::rules::java::JavaRegex;
use crate::parsers::rules::java::text::{clean, parse_double};
use crate::parsers::rules::store::{AnnotationId, Store, Text, Value};
use crate::region::Region;

/// What `@` reads from the text under an annotation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Meta {
    Length,
    String,
    CleanString,
}

impl Meta {
    pub fn of(self, region: Region, store: &Store) -> Value {
        let text = store.text().get(region.range()).unwrap_or_default();
        match self {
            Self::Length => Value::Long(text.encode_utf16().count() as i64),
            Self::String => text.into(),
            Self::CleanString => clean(text).as_str().into(),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Accessor {
    Feature(Text),
    Meta(Meta),
}

impl Accessor {
    /// A missing feature is null.
    pub fn of<'a>(&self, id: AnnotationId, store: &'a Store) -> Cow<'a, Value> {
        match self {
            Self::Feature(name) => {
                (store.features_of(id).get(name)).map_or(Cow::Owned(Value::Null), Cow::Borrowed)
            }
            Self::Meta(meta) => Cow::Owned(meta.of(store.get(id).region, store)),
        }
    }
}

pub enum Comparison {
    Equality {
        literal: Value,
        is_negated: bool,
    },
    Order {
        literal: Value,
        accepts: fn(Ordering) -> bool,
    },
    Regex {
        regex: JavaRegex,
        is_whole: bool,
        is_negated: bool,
    },
}

/// Why a comparison has no answer.
pub enum Trouble {
    /// It counts as false, and the run goes on.
    NotComparable,
    Regex(String),
}

impl Comparison {
    pub fn holds_for(&self, value: &Value) -> Result<bool, Trouble> {
        match self {
            Self::Equality {
                literal,
                is_negated,
            } => Ok(equals(value, literal) != *is_negated),
            Self::Order { .. } if matches!(value, Value::Null) => Ok(false),
            Self::Order { literal, accepts } => order(value, literal)
                .map(accepts)
                .ok_or(Trouble::NotComparable),
            Self::Regex {
                regex,
                is_whole,
                is_negated,
            } => {
                let text = match value {
                    Value::Null => "",
                    Value::Text(text) => text,
                    _ => return Ok(false),
                };
                let found = if *is_whole {
                    regex.matches(text)
                } else {
                    regex.finds(text)
                };
                Ok(found.map_err(Trouble::Regex)? != *is_negated)
            }
        }
    }
}

fn equals(value: &Value, literal: &Value) -> bool {
    match (value, literal) {
        (Value::Text(one), Value::Text(other)) => one == other,
        (Value::Boolean(one), Value::Boolean(other)) => one == other,
        (Value::Text(text), Value::Boolean(truth)) => text.eq_ignore_ascii_case("true") == *truth,
        (Value::Long(_) | Value::Text(_), Value::Long(_))
        | (Value::Double(_) | Value::Text(_), Value::Double(_)) => {
            order(value, literal) == Some(Ordering::Equal)
        }
        _ => false,
    }
}

fn order(value: &Value, literal: &Value) -> Option<Ordering> {
    match (value, literal) {
        (Value::Text(one), Value::Text(other)) => {
            Some(one.encode_utf16().cmp(other.encode_utf16()))
        }
        (Value::Boolean(one), Value::Boolean(other)) => Some(one.cmp(other)),
        (_, Value::Long(other)) => Some(as_long(value)?.cmp(other)),
        (_, Value::Double(other)) => Some(as_double(value)?.total_cmp(other)),
        _ => None,
    }
}

fn as_long(value: &Value) -> Option<i64> {
    match value {
        Value::Integer(number) => Some((*number).into()),
        Value::Long(number) => Some(*number),
        Value::Text(text) => text.parse().ok(),
        _ => None,
    }
}

fn as_double(value: &Value) -> Option<f64> {
    match value {
        Value::Double(number) => Some(*number),
        Value::Text(text) => parse_double(text),
        _ => as_long(value).map(|number| number as f64),
    }
}
