//! The parameters that narrow a datatype.

use std::cmp::Ordering;
use std::ops::RangeInclusive;

use regex::Regex;

use super::value::{Kind, Value};
use super::{Context, Datatype, regex as dialect};
use crate::document::xml::SPACE;

pub enum Facet {
    Pattern(Regex),
    Length(RangeInclusive<usize>),
    /// A limit, and how a value must compare with it.
    Bound(Value, fn(Ordering) -> bool),
    TotalDigits(usize),
    FractionDigits(usize),
}

impl Facet {
    pub fn new(
        base: &Datatype,
        name: &str,
        text: &str,
        context: &dyn Context,
    ) -> Result<Self, String> {
        let count = || {
            let count = text.trim_matches(SPACE).parse::<usize>();
            count.map_err(|_| format!("`{name}` needs a whole number, not \"{text}\""))
        };
        let bound = |test| match base.value(text, context) {
            Some(limit) => Ok(Self::Bound(limit, test)),
            None => Err(format!("`{name}` needs {}, not \"{text}\"", base.wording())),
        };
        let is_decimal = matches!(base.kind, Kind::Decimal | Kind::Integer(..));
        let is_ordered = is_decimal
            || matches!(
                base.kind,
                Kind::Float | Kind::Double | Kind::Duration | Kind::Moment(_)
            );
        let has_length = !is_ordered && !matches!(base.kind, Kind::Boolean);
        match name {
            "pattern" => dialect::compile(text).map(Self::Pattern),
            "length" if has_length => Ok(Self::Length(count()?..=count()?)),
            "minLength" if has_length => Ok(Self::Length(count()?..=usize::MAX)),
            "maxLength" if has_length => Ok(Self::Length(0..=count()?)),
            "minInclusive" if is_ordered => bound(Ordering::is_ge),
            "minExclusive" if is_ordered => bound(Ordering::is_gt),
            "maxInclusive" if is_ordered => bound(Ordering::is_le),
            "maxExclusive" if is_ordered => bound(Ordering::is_lt),
            "totalDigits" if is_decimal && count()? > 0 => Ok(Self::TotalDigits(count()?)),
            "fractionDigits" if is_decimal => Ok(Self::FractionDigits(count()?)),
            "enumeration" => Err("RELAX NG writes an enumeration as a choice of values".into()),
            _ => Err(format!(
                "the type {} does not take {name} = \"{text}\"",
                base.name
            )),
        }
    }

    pub fn allows(&self, text: &str, value: &Value) -> bool {
        match (self, value) {
            (Self::Pattern(regex), _) => regex.is_match(text),
            (Self::Length(allowed), _) => value.length().is_none_or(|it| allowed.contains(&it)),
            (Self::Bound(limit, test), _) => value.compare(limit).is_some_and(test),
            (Self::TotalDigits(most), Value::Decimal(number)) => {
                number.whole.len() + number.fraction.len() <= *most
            }
            (Self::FractionDigits(most), Value::Decimal(number)) => number.fraction.len() <= *most,
            _ => false,
        }
    }
}
