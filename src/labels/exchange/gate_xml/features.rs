//! Between JSON's values and GATE's, which are a text and the name of a Java class.

use serde::{Deserialize, Serialize};
use serde_json::{Number, Value};

use super::wrapped::{WRAPPER, unwrap, wrap};
use super::xml::{Element, attribute, escaped};
use crate::labels::exchange::Fault;
use crate::pattern::feature_text;

const STRING: &str = "java.lang.String";

/// A class of plain values.
pub struct Scalar {
    pub class: &'static str,
    /// Its name inside a list or a map.
    pub alias: &'static str,
}

impl Scalar {
    pub fn with_alias(alias: &str) -> Option<Self> {
        let mut all = [
            (STRING, "string"),
            ("java.lang.Character", "char"),
            ("java.lang.Boolean", "boolean"),
            ("java.lang.Byte", "byte"),
            ("java.lang.Short", "short"),
            ("java.lang.Integer", "int"),
            ("java.lang.Long", "long"),
            ("java.math.BigInteger", "big-int"),
            ("java.lang.Float", "float"),
            ("java.lang.Double", "double"),
            ("java.math.BigDecimal", "big-decimal"),
        ]
        .map(|(class, alias)| Self { class, alias })
        .into_iter();
        all.find(|scalar| scalar.alias == alias)
    }
}

pub fn scalar_of(value: &Value) -> Option<Scalar> {
    Scalar::with_alias(match value {
        Value::String(_) => "string",
        Value::Bool(_) => "boolean",
        Value::Number(number) if number.is_i64() => "long",
        Value::Number(number) if number.is_u64() => "big-int",
        Value::Number(_) => "double",
        _ => return None,
    })
}

/// A `<Value>`.
#[derive(Clone, Default, Deserialize, PartialEq, Serialize)]
#[serde(default)]
pub struct Written {
    class: String,
    /// Older versions of GATE write a list as its items with `;` between them.
    #[serde(skip_serializing_if = "String::is_empty")]
    item_class: String,
    text: String,
}

/// The `<Feature>` children of an element, by name.
pub fn features_in(parent: Element) -> Result<Vec<(String, Written)>, Fault> {
    let read = |feature: Element| {
        let (name, value) = (feature.child("Name")?, feature.child("Value")?);
        let written = Written {
            class: value.attribute("className").unwrap_or(STRING).into(),
            item_class: value.attribute("itemClassName").unwrap_or_default().into(),
            text: value.text(),
        };
        Ok((name.text(), written))
    };
    parent.children("Feature").map(read).collect()
}

impl Written {
    /// None for a null, which GATE does not write.
    pub fn of(value: &Value) -> Option<Self> {
        let (class, text) = match scalar_of(value) {
            Some(scalar) => (scalar.class, feature_text(value)),
            None if value.is_null() => return None,
            None => (WRAPPER, wrap(value)),
        };
        Some(Self {
            class: class.into(),
            item_class: String::new(),
            text,
        })
    }

    pub fn value(&self) -> Value {
        if self.class == WRAPPER
            && let Some(value) = unwrap(&self.text)
        {
            return value;
        }
        let is_collection = self.class.starts_with("java.util.")
            && (["List", "Set", "Vector", "Deque"].iter()).any(|end| self.class.ends_with(end));
        if !is_collection && self.item_class.is_empty() {
            return scalar_value(&self.class, &self.text);
        }
        let items = self.text.split(';').filter(|item| !item.is_empty());
        items
            .map(|item| scalar_value(&self.item_class, item))
            .collect()
    }

    pub fn to_xml(&self, name: &str) -> String {
        let attributes = [
            attribute("className", &self.class),
            attribute("itemClassName", &self.item_class),
        ];
        format!(
            "<Feature>\n  <Name className=\"{STRING}\">{}</Name>\n  <Value{}>{}</Value>\n</Feature>\n",
            escaped(name),
            attributes.concat(),
            escaped(&self.text)
        )
    }
}

/// As in GATE, a text that does not fit its class stays a text.
pub fn scalar_value(class: &str, text: &str) -> Value {
    let name = (class.strip_prefix("java.lang.")).or_else(|| class.strip_prefix("java.math."));
    let number = match name {
        Some("Boolean") => return text.eq_ignore_ascii_case("true").into(),
        Some("Integer" | "Long" | "Short" | "Byte" | "BigInteger") => {
            text.parse().ok().and_then(Number::from_i128)
        }
        Some("Double" | "Float" | "BigDecimal") => text.parse().ok().and_then(Number::from_f64),
        _ => None,
    };
    number.map_or_else(|| text.into(), Value::Number)
}
