//! The templates of `String.format` and `printf`.

use crate::parsers::rules::java::arithmetic::convert;
use crate::parsers::rules::java::classes::Class;
use crate::parsers::rules::java::fault::{Outcome, throw};
use crate::parsers::rules::java::run::Run;
use crate::parsers::rules::java::value::Value;

/// `%[index$][flags][width][.precision]conversion`
struct Specifier<'a> {
    index: Option<usize>,
    flags: &'a str,
    width: usize,
    precision: Option<usize>,
    conversion: char,
}

impl<'a> Specifier<'a> {
    /// With the text after it.
    fn read(text: &'a str) -> Option<(Self, &'a str)> {
        let end = text.find(|each: char| each.is_ascii_alphabetic() || each == '%')?;
        let (index, rest) = text[..end].split_once('$').unwrap_or(("", &text[..end]));
        let sizes = rest.trim_start_matches(['-', '+', ' ', '0', ',']);
        let (width, precision) = sizes.split_once('.').unwrap_or((sizes, ""));
        let number = |digits: &str| match digits {
            "" => Some(None),
            _ => digits.parse::<u16>().ok().map(|it| Some(usize::from(it))),
        };
        let specifier = Self {
            index: number(index)?,
            flags: &rest[..rest.len() - sizes.len()],
            width: number(width)?.unwrap_or(0),
            precision: number(precision)?,
            conversion: text.as_bytes()[end].into(),
        };
        Some((specifier, &text[end + 1..]))
    }

    fn body(&self, run: &mut Run, value: &Value) -> Outcome<Option<String>> {
        let text = match (self.conversion.to_ascii_lowercase(), value) {
            ('b', _) => (!matches!(value, Value::Null | Value::Boolean(false))).to_string(),
            ('s' | 'c', _) | (_, Value::Null) => {
                let text = run.string(value)?;
                text.chars()
                    .take(self.precision.unwrap_or(usize::MAX))
                    .collect()
            }
            ('d', Value::Integer(_) | Value::Long(_)) => {
                self.number(&convert(value, Class::Long)?.long()?.to_string())
            }
            ('x', Value::Integer(number)) => self.number(&format!("{number:x}")),
            ('x', Value::Long(number)) => self.number(&format!("{number:x}")),
            ('f', Value::Double(number)) => {
                // Java rounds halves away from zero, as their shortest decimals show them.
                let nudged = number * (1.0 + f64::EPSILON);
                let is_half = |places| {
                    let shortest = number.to_string();
                    let decimals = shortest.split_once('.').map_or("", |it| it.1);
                    decimals.len() == places + 1 && decimals.ends_with('5')
                };
                let places = self.precision.unwrap_or(6);
                let number = if is_half(places) { nudged } else { *number };
                self.number(&format!("{number:.places$}"))
            }
            _ => return Ok(None),
        };
        Ok(Some(match self.conversion.is_ascii_uppercase() {
            true => text.to_uppercase(),
            false => text,
        }))
    }

    fn number(&self, text: &str) -> String {
        let mut digits = text.trim_start_matches('-').to_owned();
        let asked = self.flags.matches(['+', ' ']).next().unwrap_or("");
        let sign = if digits == text { asked } else { "-" };
        if self.flags.contains(',') {
            let whole = digits.find('.').unwrap_or(digits.len());
            for place in (1..whole).rev().skip(2).step_by(3) {
                digits.insert(place, ',');
            }
        }
        let width = if self.flags.contains('0') {
            self.width
        } else {
            0
        };
        format!("{sign}{digits:0>0$}", width.saturating_sub(sign.len()))
    }
}

pub fn format(run: &mut Run, template: &str, values: &[Value]) -> Outcome<String> {
    let misfit = || {
        let message = format!("the format \"{template}\" does not fit its arguments");
        throw(Class::IllegalArgumentException, message)
    };
    run.spend_on_writing(template.len())?;
    let (mut text, mut rest, mut unnumbered) = (String::new(), template, values.iter());
    while let Some((plain, after)) = rest.split_once('%') {
        let (specifier, after) = Specifier::read(after).ok_or_else(misfit)?;
        let body = match specifier.conversion {
            '%' => "%".to_owned(),
            'n' => "\n".to_owned(),
            _ => {
                let value = match specifier.index {
                    Some(index) => values.get(index.wrapping_sub(1)),
                    None => unnumbered.next(),
                };
                let body = specifier.body(run, value.ok_or_else(misfit)?)?;
                body.ok_or_else(misfit)?
            }
        };
        let width = specifier.width;
        run.spend_on_writing(body.len() + width)?;
        text += &match specifier.flags.contains('-') {
            true => format!("{plain}{body:<width$}"),
            false => format!("{plain}{body:>width$}"),
        };
        rest = after;
    }
    Ok(text + rest)
}
