//! What a match of the user's own entity means: its groups and tags are its features, and those
//! named `value` and `unit` give its value.

use serde_json::Value as Json;

use super::english::{self, Meaning};
use super::grammar::Found;
use super::library::Loaded;
use crate::cancel::Cancel;
use crate::document::number::numbers;
use crate::pattern::{Features, Value, feature_text};

/// What the text of `value` may be, in the order tried.
const VALUED: [&str; 8] = [
    "Number",
    "Ordinal",
    "Percentage",
    "Currency",
    "DateTime",
    "Dimension",
    "Temperature",
    "Age",
];

pub struct Own {
    features: Features,
    value: Option<Value>,
}

/// The groups and tags at the top of a match, and those inside its group `match`.
pub fn parts<'a>(found: &'a Found<'a>) -> impl Iterator<Item = &'a Found<'a>> {
    found.parts.iter().flat_map(|part| match part.name {
        "match" => &part.parts[..],
        _ => std::slice::from_ref(part),
    })
}

impl Own {
    pub fn read(entity: &str, found: &Found, loaded: &Loaded) -> Self {
        let mut features = Features::new();
        for part in parts(found) {
            let text = match part.text {
                "" => Json::Bool(true),
                text => text.into(),
            };
            match features.get_mut(part.name) {
                None => drop(features.insert(part.name.to_owned(), text)),
                Some(Json::Array(earlier)) => earlier.push(text),
                Some(first) => *first = vec![first.take(), text].into(),
            }
        }
        let text_of = |name| Some(parts(found).find(|part| part.name == name)?.text);
        let mut value = text_of("value").and_then(|text| value_of(text, loaded));
        if let Some(Value::Amount { unit, .. }) = &mut value
            && let Some(own) = text_of("unit")
        {
            *unit = Some(own.to_owned().into());
        }
        features.extend(
            value
                .iter()
                .map(|value| ("value".to_owned(), value.figure().into())),
        );
        let mut all = Features::from_iter([("type".to_owned(), entity.into())]);
        all.extend(features);
        Self {
            features: all,
            value,
        }
    }
}

/// The value of the built-in entity that `text` is, or else its first number.
fn value_of(text: &str, loaded: &Loaded) -> Option<Value> {
    let plain = |number| Value::Amount { number, unit: None };
    let first = numbers(text).next();
    if let Some((_, number)) = first.filter(|(region, _)| region.range() == (0..text.len())) {
        return Some(plain(number));
    }
    let as_entity = |entity: &str| {
        let (piece, read) = (loaded.grammar.piece(entity)?, english::reader(entity)?);
        let found = loaded
            .grammar
            .scan(piece, text, &Cancel::default(), |found| {
                read(found, &loaded.reference)
            });
        let (region, meaning) = found.ok()?.pop()?;
        meaning
            .value()
            .filter(|_| region.range() == (0..text.len()))
    };
    (VALUED.into_iter().find_map(as_entity)).or(first.map(|(_, number)| plain(number)))
}

impl Meaning for Own {
    fn features(&self) -> Features {
        self.features.clone()
    }

    fn value(&self) -> Option<Value> {
        self.value.clone()
    }

    fn summary(&self) -> String {
        match &self.value {
            Some(
                value @ Value::Amount {
                    unit: Some(unit), ..
                },
            ) => format!("{} {unit}", value.figure()),
            Some(value) => value.figure(),
            None => {
                let said = self.features.iter().skip(1);
                let said = said.map(|(key, value)| format!("{key} {}", feature_text(value)));
                Vec::from_iter(said).join(", ")
            }
        }
    }
}
