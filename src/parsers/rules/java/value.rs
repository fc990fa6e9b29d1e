//! Java's values at run time.

use std::any::Any;
use std::sync::{Arc, Mutex, PoisonError};

use serde_json::Value as Json;

use super::classes::Class;
use super::code::Lambda;
use super::describe;
use super::fault::{Abort, Outcome, throw};
use super::key::Key;
use super::members::Members;
use super::regex::{Groups, JavaRegex};
use super::table::Table;
use crate::parsers::rules::store::{self, AnnotationId, MapId, Store, Text, Value as Feature};
use crate::region::Offset;
use crate::stack::with_room;

#[derive(Clone, Debug, Default)]
pub enum Value {
    #[default]
    Null,
    Boolean(bool),
    Char(u16),
    Integer(i32),
    Long(i64),
    Double(f64),
    Text(Text),
    Annotation(AnnotationId),
    Node(Offset),
    Features(MapId),
    /// The one object of its class, such as the document or its own annotation set.
    Only(Class),
    Object(Arc<Object>),
}

#[derive(Debug)]
pub struct Object {
    pub class: Class,
    /// Features can hold objects, and cross threads once the rules have run.
    state: Mutex<State>,
}

#[derive(Debug, Default)]
pub enum State {
    #[default]
    Gone,
    List(Vec<Value>),
    /// A map, or a set as a map's keys.
    Table(Table),
    Annotations(Members),
    /// A live part of a map.
    View(Value, Part),
    Entry(Value, Value),
    Iterator(Cursor),
    Text(String),
    Exception {
        message: Value,
        cause: Value,
    },
    Pattern(Arc<JavaRegex>),
    Matcher(Matcher),
    Closure(Arc<Lambda>, Vec<Value>),
    /// The opposite order of a comparator, or of the natural one if that is null.
    Reversed(Value),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Part {
    Keys,
    Values,
    Entries,
}

/// Walks the items that a collection had when it was made.
#[derive(Debug)]
pub struct Cursor {
    pub collection: Value,
    pub items: Vec<Value>,
    pub taken: usize,
    pub removed: usize,
    pub can_remove: bool,
}

#[derive(Clone, Debug)]
pub struct Matcher {
    pub regex: Arc<JavaRegex>,
    pub text: Text,
    pub groups: Option<Groups>,
    /// The byte at which `find` goes on.
    pub next: usize,
}

impl Object {
    /// `work` must not look into another object, which could be this one.
    pub fn with<T>(&self, work: impl FnOnce(&mut State) -> T) -> T {
        work(&mut self.state.lock().unwrap_or_else(PoisonError::into_inner))
    }
}

/// A loop can nest lists deeper than the stack.
impl Drop for Object {
    fn drop(&mut self) {
        let state = self.with(std::mem::take);
        with_room(|| drop(state));
    }
}

/// Defines a method that reads one kind of value, and throws on another.
macro_rules! reader {
    ($name:ident, $variant:ident, $result:ty, $class:ident) => {
        pub fn $name(&self) -> Outcome<$result> {
            match self {
                Self::$variant(inner) => Ok(*inner),
                _ => Err(self.is_not(Class::$class)),
            }
        }
    };
}

impl Value {
    pub fn object(class: Class, state: State) -> Self {
        let state = Mutex::new(state);
        Self::Object(Arc::new(Object { class, state }))
    }

    pub fn list(items: Vec<Self>) -> Self {
        Self::object(Class::ArrayList, State::List(items))
    }

    pub fn array(items: Vec<Self>) -> Self {
        Self::object(Class::Array, State::List(items))
    }

    pub fn is_null(&self) -> bool {
        matches!(self, Self::Null)
    }

    pub fn class(&self) -> Option<Class> {
        Some(match self {
            Self::Null => return None,
            Self::Boolean(_) => Class::Boolean,
            Self::Char(_) => Class::Character,
            Self::Integer(_) => Class::Integer,
            Self::Long(_) => Class::Long,
            Self::Double(_) => Class::Double,
            Self::Text(_) => Class::String,
            Self::Annotation(_) => Class::Annotation,
            Self::Node(_) => Class::Node,
            Self::Features(_) => Class::FeatureMap,
            Self::Only(class) => *class,
            Self::Object(object) => object.class,
        })
    }

    pub fn is_a(&self, class: Class) -> bool {
        self.class().is_some_and(|own| own.extends(class))
    }

    /// The exception for using this as a `wanted`.
    pub fn is_not(&self, wanted: Class) -> Abort {
        let wanted = wanted.name();
        match self.class() {
            None => throw(
                Class::NullPointerException,
                format!("null was used as {wanted}"),
            ),
            Some(own) => throw(
                Class::ClassCastException,
                format!("{} cannot be cast to {wanted}", own.name()),
            ),
        }
    }

    reader!(boolean, Boolean, bool, Boolean);
    reader!(unit, Char, u16, Character);
    reader!(int, Integer, i32, Integer);
    reader!(long, Long, i64, Long);
    reader!(double, Double, f64, Double);
    reader!(annotation, Annotation, AnnotationId, Annotation);
    reader!(node, Node, Offset, Node);
    reader!(features, Features, MapId, FeatureMap);

    pub fn text(&self) -> Outcome<&Text> {
        match self {
            Self::Text(text) => Ok(text),
            _ => Err(self.is_not(Class::String)),
        }
    }

    /// Gives `work` the state of an object. It answers None if that is not the state of a `class`.
    pub fn state<T>(&self, class: Class, work: impl FnOnce(&mut State) -> Option<T>) -> Outcome<T> {
        self.peek(work).ok_or_else(|| self.is_not(class))
    }

    pub fn peek<T>(&self, work: impl FnOnce(&mut State) -> Option<T>) -> Option<T> {
        match self {
            Self::Object(object) => object.with(work),
            _ => None,
        }
    }

    pub fn with_list<T>(&self, work: impl FnOnce(&mut Vec<Self>) -> T) -> Outcome<T> {
        self.state(Class::List, |state| match state {
            State::List(items) => Some(work(items)),
            _ => None,
        })
    }

    pub fn with_table<T>(&self, work: impl FnOnce(&mut Table) -> T) -> Outcome<T> {
        self.state(Class::Map, |state| match state {
            State::Table(table) => Some(work(table)),
            _ => None,
        })
    }

    pub fn to_feature(&self) -> Feature {
        match self {
            Self::Null => Feature::Null,
            Self::Boolean(truth) => Feature::Boolean(*truth),
            Self::Integer(number) => Feature::Integer(*number),
            Self::Long(number) => Feature::Long(*number),
            Self::Double(number) => Feature::Double(*number),
            Self::Text(text) => Feature::Text(text.clone()),
            _ => Feature::Object(Arc::new(self.clone())),
        }
    }
}

impl store::Object for Value {
    fn to_json(&self, store: &Store) -> Json {
        describe::json(self, store)
    }
}

impl From<&Feature> for Value {
    fn from(feature: &Feature) -> Self {
        match feature {
            Feature::Null => Self::Null,
            Feature::Boolean(truth) => Self::Boolean(*truth),
            Feature::Integer(number) => Self::Integer(*number),
            Feature::Long(number) => Self::Long(*number),
            Feature::Double(number) => Self::Double(*number),
            Feature::Text(text) => Self::Text(text.clone()),
            Feature::Json(json) => Self::from(&**json),
            Feature::Object(object) => {
                let object: &dyn Any = &**object;
                object.downcast_ref().cloned().unwrap_or_default()
            }
        }
    }
}

impl From<&Json> for Value {
    fn from(json: &Json) -> Self {
        match json {
            Json::Array(items) => Self::list(items.iter().map(Self::from).collect()),
            Json::Object(entries) => {
                let mut table = Table::default();
                for (name, value) in entries {
                    let name = Text::from(name.as_str());
                    table.put(Key::Text(name.clone()), Self::Text(name), value.into());
                }
                Self::object(Class::LinkedHashMap, State::Table(table))
            }
            scalar => Self::from(&Feature::from(scalar.clone())),
        }
    }
}

macro_rules! conversions {
    ($($from:ty => $variant:ident),*) => {
        $(impl From<$from> for Value {
            fn from(inner: $from) -> Self {
                Self::$variant(inner.into())
            }
        })*
    };
}

conversions!(
    bool => Boolean, i32 => Integer, i64 => Long, f64 => Double,
    &str => Text, String => Text, Text => Text
);

impl From<usize> for Value {
    fn from(count: usize) -> Self {
        Self::Integer(count as i32)
    }
}

impl From<()> for Value {
    fn from((): ()) -> Self {
        Self::Null
    }
}

impl<T: Into<Value>> From<Option<T>> for Value {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Null, Into::into)
    }
}
