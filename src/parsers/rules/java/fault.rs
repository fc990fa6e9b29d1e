//! The ways in which code stops before its end.

use std::ops::Range;
use std::sync::Arc;

use super::classes::Class;
use super::code::Target;
use super::value::{State, Value};
use crate::diagnostic::Source;

pub type Outcome<T = Value> = Result<T, Abort>;

pub enum Abort {
    Exit(Target),
    Fault(Box<Fault>),
    Cancelled,
}

pub struct Fault {
    pub cause: Cause,
    pub place: Option<(Arc<Source>, Range<usize>)>,
}

pub enum Cause {
    Exception(Value),
    /// One of our limits, which Java cannot catch.
    Limit(String),
}

impl From<Cause> for Abort {
    fn from(cause: Cause) -> Self {
        Self::Fault(Box::new(Fault { cause, place: None }))
    }
}

pub fn throw(class: Class, message: impl Into<String>) -> Abort {
    let state = State::Exception {
        message: message.into().into(),
        cause: Value::Null,
    };
    Cause::Exception(Value::object(class, state)).into()
}

pub fn limit(message: impl Into<String>) -> Abort {
    Cause::Limit(message.into()).into()
}

/// `index` as a place among `length` things.
pub fn position(class: Class, index: i32, length: usize) -> Outcome<usize> {
    let place = usize::try_from(index).ok().filter(|&place| place < length);
    place.ok_or_else(|| throw(class, format!("index {index} is out of bounds")))
}
