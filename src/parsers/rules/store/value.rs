//! The values of features. They keep Java's types apart, since JAPE's comparisons do.

use std::any::Any;
use std::fmt::Debug;
use std::sync::Arc;

use serde_json::Value as Json;

use super::Store;

pub type Text = Arc<str>;

#[derive(Clone, Debug)]
pub enum Value {
    Null,
    Boolean(bool),
    Integer(i32),
    Long(i64),
    Double(f64),
    Text(Text),
    /// A list or a map that came with the input.
    Json(Arc<Json>),
    Object(Arc<dyn Object>),
}

/// Whatever else a Java right side keeps in a feature, such as a list.
pub trait Object: Any + Debug + Send + Sync {
    fn to_json(&self, store: &Store) -> Json;
}

impl Value {
    pub fn as_text(&self) -> Option<&Text> {
        match self {
            Self::Text(text) => Some(text),
            _ => None,
        }
    }

    pub fn to_json(&self, store: &Store) -> Json {
        match self {
            Self::Null => Json::Null,
            Self::Boolean(truth) => (*truth).into(),
            Self::Integer(number) => (*number).into(),
            Self::Long(number) => (*number).into(),
            Self::Double(number) => (*number).into(),
            Self::Text(text) => (**text).into(),
            Self::Json(json) => Json::clone(json),
            Self::Object(object) => object.to_json(store),
        }
    }
}

impl From<&str> for Value {
    fn from(text: &str) -> Self {
        Self::Text(text.into())
    }
}

impl From<Json> for Value {
    fn from(json: Json) -> Self {
        match json {
            Json::Null => Self::Null,
            Json::Bool(truth) => Self::Boolean(truth),
            Json::Number(number) => match number.as_i64() {
                Some(whole) => Self::Long(whole),
                None => number.as_f64().map_or(Self::Null, Self::Double),
            },
            Json::String(text) => Self::Text(text.into()),
            other => Self::Json(Arc::new(other)),
        }
    }
}

/// Features in the order that they were first put. Clones share them until one is changed, so
/// every "the" in a text can have the same ones.
#[derive(Clone, Debug, Default)]
pub struct FeatureMap(Arc<Vec<(Text, Value)>>);

impl FeatureMap {
    pub fn get(&self, key: &str) -> Option<&Value> {
        self.0
            .iter()
            .find(|(each, _)| **each == *key)
            .map(|(_, value)| value)
    }

    /// Returns the value that the key had.
    pub fn put(&mut self, key: Text, value: Value) -> Option<Value> {
        let entries = Arc::make_mut(&mut self.0);
        match entries.iter_mut().find(|(each, _)| *each == key) {
            Some((_, old)) => Some(std::mem::replace(old, value)),
            None => {
                entries.push((key, value));
                None
            }
        }
    }

    pub fn remove(&mut self, key: &str) -> Option<Value> {
        let index = self.0.iter().position(|(each, _)| **each == *key)?;
        Some(Arc::make_mut(&mut self.0).remove(index).1)
    }

    pub fn entries(&self) -> &[(Text, Value)] {
        &self.0
    }

    pub(super) fn is_shared(&self) -> bool {
        Arc::strong_count(&self.0) > 1
    }

    /// The same for maps that share their entries. While a clone is held, it stands for those
    /// entries and no others, so the verdicts of tests can be kept under it.
    pub fn identity(&self) -> usize {
        Arc::as_ptr(&self.0) as usize
    }
}

/// The keys must be distinct.
impl FromIterator<(Text, Value)> for FeatureMap {
    fn from_iter<I: IntoIterator<Item = (Text, Value)>>(entries: I) -> Self {
        Self(Arc::new(entries.into_iter().collect()))
    }
}
