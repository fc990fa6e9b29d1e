//! What makes two values equal, and which of two comes first.

use std::cmp::Ordering;
use std::sync::Arc;

use super::classes::Class;
use super::fault::Outcome;
use super::run::Run;
use super::value::{State, Value};
use crate::parsers::rules::store::Text;

/// Values are equal when their keys are.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Key {
    Null,
    /// A number that orders the values of this class.
    Scalar(Class, i64),
    Text(Text),
    List(Vec<Key>),
    /// Sorted. A map is a set of pairs.
    Set(Vec<Key>),
    Address(usize),
}

impl Key {
    pub fn hash_code(&self) -> i32 {
        let step = |hash: i32, next: i32| hash.wrapping_mul(31).wrapping_add(next);
        match self {
            Self::Null | Self::Address(_) => 0,
            Self::Scalar(Class::Boolean, truth) => [1237, 1231][*truth as usize],
            Self::Scalar(Class::Long | Class::Double, bits) => (bits ^ (bits >> 32)) as i32,
            Self::Scalar(_, number) => *number as i32,
            Self::Text(text) => text.encode_utf16().map(i32::from).fold(0, step),
            Self::List(items) => items.iter().map(Self::hash_code).fold(1, step),
            Self::Set(items) => items.iter().map(Self::hash_code).fold(0, i32::wrapping_add),
        }
    }
}

impl Run<'_> {
    pub fn key(&mut self, value: &Value) -> Outcome<Key> {
        Ok(match value {
            Value::Null => Key::Null,
            Value::Boolean(truth) => Key::Scalar(Class::Boolean, (*truth).into()),
            Value::Char(unit) => Key::Scalar(Class::Character, (*unit).into()),
            Value::Integer(number) => Key::Scalar(Class::Integer, (*number).into()),
            Value::Long(number) => Key::Scalar(Class::Long, *number),
            Value::Double(number) => {
                // The bits of negative numbers count the wrong way.
                let bits = number.to_bits() as i64;
                Key::Scalar(Class::Double, if bits < 0 { bits ^ i64::MAX } else { bits })
            }
            Value::Text(text) => {
                self.spend_on_reading(text)?;
                Key::Text(text.clone())
            }
            Value::Annotation(id) => Key::Scalar(Class::Annotation, (*id).into()),
            Value::Node(offset) => Key::Scalar(Class::Node, (*offset).into()),
            _ if value.is_a(Class::Collection) || value.is_a(Class::Map) => {
                self.nested(|run| run.key_of_items(value))?
            }
            Value::Object(object) => match value.peek(pair) {
                Some((key, value)) => {
                    self.nested(|run| Ok(Key::List(vec![run.key(&key)?, run.key(&value)?])))?
                }
                None => Key::Address(Arc::as_ptr(object) as usize),
            },
            Value::Only(_) | Value::Features(_) => {
                Key::Scalar(value.class().unwrap_or(Class::Object), 0)
            }
        })
    }

    fn key_of_items(&mut self, value: &Value) -> Outcome<Key> {
        let mut keys = Vec::new();
        if value.is_a(Class::Map) {
            for (key, value) in self.pairs(value)? {
                keys.push(Key::List(vec![self.key(&key)?, self.key(&value)?]));
            }
        } else {
            for item in self.items(value)? {
                keys.push(self.key(&item)?);
            }
        }
        if value.is_a(Class::List) {
            return Ok(Key::List(keys));
        }
        keys.sort();
        Ok(Key::Set(keys))
    }

    pub fn are_equal(&mut self, one: &Value, other: &Value) -> Outcome<bool> {
        Ok(self.key(one)? == self.key(other)?)
    }

    /// By `comparator`, or in the natural order if that is null.
    pub fn compare(&mut self, comparator: &Value, one: &Value, other: &Value) -> Outcome<Ordering> {
        self.spend(1)?;
        let reversed = comparator.peek(|state| match state {
            State::Reversed(inner) => Some(inner.clone()),
            _ => None,
        });
        match (comparator, reversed) {
            (_, Some(inner)) => self.nested(|run| run.compare(&inner, other, one)),
            (Value::Only(Class::OffsetComparator), _) => {
                let span = |value: &Value| -> Outcome<_> {
                    let region = self.store.get(value.annotation()?).region;
                    Ok((region.start, region.end))
                };
                Ok(span(one)?.cmp(&span(other)?))
            }
            (Value::Null, _) => match one.class() {
                Some(class) if !other.is_a(class) => Err(other.is_not(class)),
                _ if !one.is_a(Class::Comparable) => Err(one.is_not(Class::Comparable)),
                _ => Ok(self.key(one)?.cmp(&self.key(other)?)),
            },
            _ => {
                let verdict = self.apply(comparator, &[one.clone(), other.clone()])?;
                Ok(verdict.int()?.cmp(&0))
            }
        }
    }

    /// A merge sort of our own, since a comparator may throw or contradict itself.
    pub fn sorted(&mut self, mut items: Vec<Value>, comparator: &Value) -> Outcome<Vec<Value>> {
        if items.len() < 2 {
            return Ok(items);
        }
        let mut merged = Vec::with_capacity(items.len());
        let later = items.split_off(items.len() / 2);
        let earlier = self.sorted(items, comparator)?;
        let mut later = self.sorted(later, comparator)?.into_iter().peekable();
        for item in earlier {
            while let Some(other) = later.peek()
                && self.compare(comparator, &item, other)?.is_gt()
            {
                merged.extend(later.next());
            }
            merged.push(item);
        }
        merged.extend(later);
        Ok(merged)
    }
}

pub fn pair(state: &mut State) -> Option<(Value, Value)> {
    match state {
        State::Entry(key, value) => Some((key.clone(), value.clone())),
        _ => None,
    }
}
