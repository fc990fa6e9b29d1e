//! Amounts with a unit: money, dimensions, temperatures and ages.

mod currency;
#[cfg(test)]
mod tests;

use serde_json::Value as Json;

use super::{Meaning, Reader, features, number};
use crate::parsers::entity::grammar::Found;
use crate::pattern::{Features, Value};

pub const READERS: &[(&str, Reader)] = &[
    ("Currency", |found, _| {
        Some(Box::new(currency::read(found)?))
    }),
    ("Dimension", |found, _| Some(Box::new(dimension(found)?))),
    ("Temperature", |found, _| {
        Some(Box::new(temperature(found)?))
    }),
    ("Age", |found, _| Some(Box::new(age(found)?))),
];

struct Quantity {
    type_name: &'static str,
    /// None where a unit is only named, as in "the dollar fell".
    amount: Option<f64>,
    /// The value of a compound, such as 5 feet 2 inches, is spelled without rounding.
    is_compound: bool,
    /// The unit as features spell it.
    unit: String,
    /// The unit as people are shown it. Only amounts with the same label can be added.
    label: String,
    /// One more feature: a currency's code, or what a dimension measures.
    detail: Option<(&'static str, String)>,
}

impl Meaning for Quantity {
    fn features(&self) -> Features {
        let amount = self.amount.map(|amount| match self.is_compound {
            true => amount.to_string(),
            false => number::spelled(amount),
        });
        let mut all = features([
            ("type", self.type_name.into()),
            ("value", amount.map_or(Json::Null, Json::from)),
            ("unit", self.unit.as_str().into()),
        ]);
        if let Some((key, detail)) = &self.detail {
            all.insert((*key).to_owned(), detail.as_str().into());
        }
        all
    }

    fn value(&self) -> Option<Value> {
        Some(Value::Amount {
            number: self.amount?,
            unit: Some(self.label.clone().into()),
        })
    }

    fn summary(&self) -> String {
        match self.amount {
            Some(amount) => format!("{} {}", number::spelled(amount), self.label),
            None => self.label.clone(),
        }
    }
}

/// Applies the tag `minus`, and refuses what is too large to hold.
fn signed(found: &Found, size: f64) -> Option<f64> {
    let is_negative = found.has("minus") && size != 0.0;
    size.is_finite()
        .then_some(if is_negative { -size } else { size })
}

/// The group `unit`, unless it is a lone character on another line, as a shell's prompt is.
fn unit_of<'f, 'a>(found: &'f Found<'a>) -> Option<&'f Found<'a>> {
    let unit = found.get("unit")?;
    let before = found
        .text
        .get(..unit.region.start.checked_sub(found.region.start)? as usize)?;
    let starts_line = before.trim_end_matches(' ').ends_with('\n');
    (unit.text.len() > 1 || !starts_line).then_some(unit)
}

/// The group `amount`, with the `rest` of a compound such as 5 feet 2 inches.
fn amount(found: &Found) -> Option<f64> {
    let whole = number::value(found.get("amount")?)?;
    let Some(rest) = found.get("rest") else {
        return signed(found, whole);
    };
    let (rest, per) = (number::value(rest)?, found.parsed::<f64>("per")?);
    signed(found, (whole * per + rest) / per).filter(|_| rest < per && whole.fract() == 0.0)
}

fn dimension(found: &Found) -> Option<Quantity> {
    let found = found.get("match").unwrap_or(found);
    let tags = unit_of(found)?;
    let name = tags.text_of("unit")?;
    let unit = match (tags.text_of("power"), tags.text_of("time")) {
        (Some(power), _) => format!("{power} {}", name.to_lowercase()),
        (_, Some(time)) => format!("{name} per {time}"),
        _ => name.to_owned(),
    };
    Some(Quantity {
        type_name: "dimension",
        amount: Some(amount(found)?),
        is_compound: found.has("rest"),
        label: unit.to_lowercase(),
        unit,
        detail: Some(("subtype", tags.text_of("kind")?.to_owned())),
    })
}

fn temperature(found: &Found) -> Option<Quantity> {
    let unit = unit_of(found)?.text_of("unit")?;
    Some(Quantity {
        type_name: "temperature",
        amount: match found.has("amount") {
            true => Some(amount(found)?),
            false => None,
        },
        is_compound: false,
        unit: unit.to_owned(),
        label: match unit {
            "Degree" => "degree".to_owned(),
            "K" => unit.to_owned(),
            _ => format!("°{unit}"),
        },
        detail: None,
    })
}

fn age(found: &Found) -> Option<Quantity> {
    let unit = unit_of(found)?.text_of("unit")?;
    Some(Quantity {
        type_name: "age",
        amount: Some(amount(found)?),
        is_compound: found.has("rest"),
        unit: unit.to_owned(),
        // "Aged 87" names no unit, and means years.
        label: if unit == "Age" { "Year" } else { unit }.to_lowercase(),
        detail: None,
    })
}
