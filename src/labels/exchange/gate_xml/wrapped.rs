//! Lists and maps, which GATE writes as XML of their own inside a feature's value. The format is
//! that of Java's XStream: an element is named after its class.

use serde_json::{Map, Value};

use super::features::{Scalar, scalar_of, scalar_value};
use super::xml::{DEEPEST, Element, escaped, with_root};
use crate::pattern::feature_text;

pub const WRAPPER: &str = "gate.corpora.ObjectWrapper";

/// References can multiply a value. It may take this many steps for each byte of its XML.
const STEPS_A_BYTE: usize = 20;

pub fn wrap(value: &Value) -> String {
    let (class, content) = class_and_content(value);
    format!(
        "<?xml version='1.1'?><{WRAPPER}><value class=\"{class}\">{content}</value></{WRAPPER}>"
    )
}

fn class_and_content(value: &Value) -> (&'static str, String) {
    let element = |value: &Value| {
        let (class, content) = class_and_content(value);
        format!("<{class}>{content}</{class}>")
    };
    match (value, scalar_of(value)) {
        (_, Some(Scalar { alias, .. })) => (alias, escaped(&feature_text(value))),
        (Value::Array(items), _) => ("list", items.iter().map(element).collect()),
        (Value::Object(entries), _) => {
            let entry = |(key, value): (&String, _)| {
                format!(
                    "<entry><string>{}</string>{}</entry>",
                    escaped(key),
                    element(value)
                )
            };
            ("linked-hash-map", entries.iter().map(entry).collect())
        }
        _ => ("null", String::new()),
    }
}

/// None unless it is made of lists, maps and plain values alone.
pub fn unwrap(xml: &str) -> Option<Value> {
    let mut reader = Reader {
        steps_left: xml.len() * STEPS_A_BYTE,
    };
    with_root(xml, |root| Ok(reader.value(root.child("value")?, 0))).ok()?
}

struct Reader {
    steps_left: usize,
}

impl Reader {
    fn spend(&mut self, steps: usize) -> Option<()> {
        self.steps_left = self.steps_left.checked_sub(steps)?;
        Some(())
    }

    /// The children, which are paid for even if they are only comments.
    fn children<'a>(&mut self, parent: Element<'a>) -> Option<Vec<Element<'a>>> {
        self.spend(parent.size())?;
        Some(parent.elements().collect())
    }

    fn value(&mut self, element: Element, depth: usize) -> Option<Value> {
        // A list can hold itself.
        if depth > DEEPEST {
            return None;
        }
        if let Some(path) = element.attribute("reference") {
            let target = self.follow(element, path)?;
            return self.value(target, depth + 1);
        }
        let class = element.attribute("class").unwrap_or(element.name());
        let mut children = self.children(element)?;
        if let Some(scalar) = Scalar::with_alias(class) {
            let text = element.text();
            self.spend(text.len())?;
            return Some(scalar_value(scalar.class, &text));
        }
        children.retain(|child| !matches!(child.name(), "no-comparator" | "comparator"));
        match class.rsplit('-').next()? {
            "null" => Some(Value::Null),
            "list" | "set" | "array" | "vector" => children
                .into_iter()
                .map(|item| self.value(item, depth + 1))
                .collect(),
            "map" | "hashtable" => {
                let mut entries = Map::new();
                for entry in children {
                    let [key, value] = self.children(entry)?.try_into().ok()?;
                    let key = self
                        .value(key, depth + 1)
                        .filter(|key| scalar_of(key).is_some())?;
                    entries.insert(feature_text(&key), self.value(value, depth + 1)?);
                }
                Some(entries.into())
            }
            _ => None,
        }
    }

    /// An object that occurs again is a path to its first place, such as `../../entry[2]/list`.
    fn follow<'a>(&mut self, from: Element<'a>, path: &str) -> Option<Element<'a>> {
        self.spend(path.len())?;
        path.split('/').try_fold(from, |at, step| {
            if step == ".." {
                return at.parent();
            }
            let (name, number) = step
                .trim_end_matches(']')
                .split_once('[')
                .unwrap_or((step, "1"));
            let index = number.parse::<usize>().ok()?.checked_sub(1)?;
            self.children(at)?
                .into_iter()
                .filter(|child| child.name() == name)
                .nth(index)
        })
    }
}
