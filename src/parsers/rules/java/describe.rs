//! Values as text, for `toString`, and as JSON, for a feature that holds one.

use serde_json::{Value as Json, json};

use super::classes::Class;
use super::containers::{items_of, pairs_of};
use super::fault::Outcome;
use super::key::pair;
use super::run::{DEEPEST_VALUE, Run};
use super::value::{State, Value};
use crate::parsers::rules::store::{Store, Text};

/// How many collections and items of one feature are written, since lists can hold themselves.
const MOST_JSON_ITEMS: usize = 1_000_000;

impl Run<'_> {
    pub fn string(&mut self, value: &Value) -> Outcome<Text> {
        match value {
            Value::Text(text) => Ok(text.clone()),
            Value::Only(Class::DocumentContent) => Ok(self.store.text().clone()),
            _ => {
                let mut text = String::new();
                self.write(value, &mut text)?;
                Ok(text.into())
            }
        }
    }

    pub fn write(&mut self, value: &Value, out: &mut String) -> Outcome<()> {
        let text = match value {
            Value::Text(_) | Value::Only(Class::DocumentContent) => self.string(value)?,
            Value::Annotation(id) => {
                let annotation = self.store.get(*id).clone();
                let kind = self.store.type_name(annotation.kind);
                *out += &format!("AnnotationImpl: id={id}; type={kind}; features=");
                self.write(&Value::Features(annotation.map), out)?;
                let start = self.offset(annotation.region.start);
                let end = self.offset(annotation.region.end);
                format!("; start={start}; end={end}").into()
            }
            Value::Node(byte) => format!("NodeImpl: offset={}", self.offset(*byte)).into(),
            _ if value.is_a(Class::Map) => {
                let entry = |(key, value)| Value::object(Class::Entry, State::Entry(key, value));
                let entries = Vec::from_iter(self.pairs(value)?.into_iter().map(entry));
                return self.write_all(&entries, ["{", ", ", "}"], out);
            }
            _ if value.is_a(Class::Iterable) => {
                let items = self.items(value)?;
                return self.write_all(&items, ["[", ", ", "]"], out);
            }
            _ => match value.peek(pair) {
                Some((key, value)) => return self.write_all(&[key, value], ["", "=", ""], out),
                None => plain(value).into(),
            },
        };
        self.spend_on_writing(text.len())?;
        out.push_str(&text);
        Ok(())
    }

    pub fn write_all(
        &mut self,
        items: &[Value],
        [open, between, close]: [&str; 3],
        out: &mut String,
    ) -> Outcome<()> {
        self.spend_on_writing(between.len().saturating_mul(items.len()))?;
        out.push_str(open);
        for (index, item) in items.iter().enumerate() {
            out.push_str(if index == 0 { "" } else { between });
            self.nested(|run| run.write(item, out))?;
        }
        out.push_str(close);
        Ok(())
    }
}

/// A value that holds no others.
pub fn plain(value: &Value) -> String {
    let class = value.class().unwrap_or(Class::Object);
    match value {
        Value::Null => "null".into(),
        Value::Boolean(truth) => truth.to_string(),
        Value::Char(unit) => String::from_utf16_lossy(&[*unit]),
        Value::Integer(number) => number.to_string(),
        Value::Long(number) => number.to_string(),
        Value::Double(number) => double(*number),
        Value::Text(text) => text.to_string(),
        _ => value
            .peek(|state| match state {
                State::Text(text) => Some(text.clone()),
                State::Pattern(regex) => Some(regex.pattern().to_owned()),
                State::Exception {
                    message: Value::Text(message),
                    ..
                } => Some(format!("{}: {message}", class.full_name())),
                _ => None,
            })
            .unwrap_or_else(|| class.full_name()),
    }
}

fn double(number: f64) -> String {
    if number.is_infinite() {
        return format!("{}Infinity", if number < 0.0 { "-" } else { "" });
    }
    if number == 0.0 || number.is_nan() || (1e-3..1e7).contains(&number.abs()) {
        return format!("{number:?}");
    }
    let text = format!("{number:E}");
    match text.contains('.') {
        true => text,
        false => text.replace('E', ".0E"),
    }
}

pub fn json(value: &Value, store: &Store) -> Json {
    json_within(value, store, 0, &mut { MOST_JSON_ITEMS })
}

fn json_within(value: &Value, store: &Store, depth: usize, room: &mut usize) -> Json {
    let is_nested = value.is_a(Class::Map) || value.is_a(Class::Iterable);
    if is_nested && (depth >= DEEPEST_VALUE || *room == 0) {
        return "…".into();
    }
    let mut all = |items: Vec<Value>| {
        *room = room.saturating_sub(items.len() + 1);
        let inner = |item| json_within(item, store, depth + 1, room);
        Vec::from_iter(items.iter().map(inner))
    };
    match value {
        Value::Null | Value::Boolean(_) | Value::Integer(_) | Value::Long(_) | Value::Double(_) => {
            value.to_feature().to_json(store)
        }
        Value::Annotation(id) => {
            let annotation = store.get(*id);
            let text = &store.text()[annotation.region.range()];
            json!({ "label": &**store.type_name(annotation.kind), "text": text })
        }
        Value::Only(Class::DocumentContent) => (**store.text()).into(),
        _ if value.is_a(Class::Map) => {
            let pairs = pairs_of(value, store).unwrap_or_default();
            let (keys, values): (Vec<_>, _) = pairs.into_iter().unzip();
            Json::Object(keys.iter().map(plain).zip(all(values)).collect())
        }
        _ if is_nested => all(items_of(value, store).unwrap_or_default()).into(),
        _ => plain(value).into(),
    }
}
