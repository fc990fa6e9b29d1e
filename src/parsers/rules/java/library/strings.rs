//! `String`, and the `StringUtils` of Apache Commons.

use std::ops::Range;

use super::format::format;
use super::numbers::{character, is_digit, is_letter, is_space};
use super::{Methods, found, give, receiver, spread};
use crate::parsers::rules::java::classes::Class;
use crate::parsers::rules::java::fault::{Outcome, throw};
use crate::parsers::rules::java::run::Run;
use crate::parsers::rules::java::text::{clean, trim};
use crate::parsers::rules::java::value::Value;
use crate::parsers::rules::store::Text;

pub const METHODS: Methods = &[
    (
        "String::new(); String::new(CharSequence); String::new(char[])",
        |run, args| joined(run, "", args.get(1..).unwrap_or_default()),
    ),
    ("String.intern() String", receiver),
    ("CharSequence.length() int", |run, args| {
        let text = run.chars(&args[0])?;
        give(run.units(&text)?.count)
    }),
    ("CharSequence.isEmpty() boolean", |run, args| {
        give(run.chars(&args[0])?.is_empty())
    }),
    ("CharSequence.charAt(int) char", char_at),
    ("String.codePointAt(int) int", |run, args| {
        let rest = substring(run, args)?;
        give(rest.text()?.chars().next().map_or(0, |first| first as i32))
    }),
    (
        "CharSequence.substring(int) String; CharSequence.substring(int, int) String;
         CharSequence.subSequence(int, int) CharSequence",
        substring,
    ),
    ("String.toCharArray() char[]", |run, args| {
        run.spend(args[0].text()?.len())?;
        Ok(Value::array(
            args[0].text()?.encode_utf16().map(Value::Char).collect(),
        ))
    }),
    ("String.concat(String) String", concatenate),
    ("String.contains(CharSequence) boolean", |run, args| {
        test(run, args, |it, part| it.contains(part))
    }),
    ("String.startsWith(String) boolean", |run, args| {
        test(run, args, |it, part| it.starts_with(part))
    }),
    ("String.startsWith(String, int) boolean", |run, args| {
        let start = run.units(args[0].text()?)?.byte_at(args[2].int()?.into());
        test(run, args, |it, part| {
            start.is_some_and(|start| it[start..].starts_with(part))
        })
    }),
    ("String.endsWith(String) boolean", |run, args| {
        test(run, args, |it, part| it.ends_with(part))
    }),
    ("String.contentEquals(CharSequence) boolean", |run, args| {
        test(run, args, |it, other| it == other)
    }),
    (
        "String.equalsIgnoreCase(String) boolean",
        |run, args| match args[1].is_null() {
            true => give(false),
            false => test(run, args, |it, other| {
                difference(&folded(it), &folded(other)) == 0
            }),
        },
    ),
    ("String.compareTo(String) int", |run, args| {
        test(run, args, difference)
    }),
    ("String.compareToIgnoreCase(String) int", |run, args| {
        test(run, args, |it, other| {
            difference(&folded(it), &folded(other))
        })
    }),
    (
        "CharSequence.indexOf(String) int; CharSequence.indexOf(String, int) int;
         String.indexOf(int) int; String.indexOf(int, int) int",
        |run, args| search(run, args, false),
    ),
    (
        "CharSequence.lastIndexOf(String) int; CharSequence.lastIndexOf(String, int) int;
         String.lastIndexOf(int) int; String.lastIndexOf(int, int) int",
        |run, args| search(run, args, true),
    ),
    (
        "String.toLowerCase() String; String.toLowerCase(Locale) String;
         StringUtils::lowerCase(String) String",
        |run, args| change(run, args, str::to_lowercase),
    ),
    (
        "String.toUpperCase() String; String.toUpperCase(Locale) String;
         StringUtils::upperCase(String) String",
        |run, args| change(run, args, str::to_uppercase),
    ),
    (
        "String.trim() String; StringUtils::trim(String) String",
        |run, args| change(run, args, |it| trim(it).into()),
    ),
    (
        "String.strip() String; StringUtils::strip(String) String",
        |run, args| change(run, args, |it| it.trim_matches(is_space).into()),
    ),
    (
        "Utils::cleanString(String) String; StringUtils::normalizeSpace(String) String",
        |run, args| change(run, args, clean),
    ),
    ("StringUtils::capitalize(String) String", |run, args| {
        change(run, args, |it| with_first(it, str::to_uppercase))
    }),
    ("StringUtils::uncapitalize(String) String", |run, args| {
        change(run, args, |it| with_first(it, str::to_lowercase))
    }),
    ("StringUtils::isEmpty(CharSequence) boolean", |run, args| {
        give(is_all(run, args, |_| false)?.unwrap_or(true))
    }),
    (
        "StringUtils::isNotEmpty(CharSequence) boolean",
        |run, args| give(is_all(run, args, |_| false)?.is_some()),
    ),
    (
        "String.isBlank() boolean; StringUtils::isBlank(CharSequence) boolean",
        |run, args| give(is_all(run, args, is_space)?.unwrap_or(true)),
    ),
    (
        "StringUtils::isNotBlank(CharSequence) boolean",
        |run, args| give(is_all(run, args, is_space)? == Some(false)),
    ),
    (
        "StringUtils::isNumeric(CharSequence) boolean",
        |run, args| give(is_all(run, args, is_digit)? == Some(true)),
    ),
    ("StringUtils::isAlpha(CharSequence) boolean", |run, args| {
        give(is_all(run, args, is_letter)? == Some(true))
    }),
    (
        "StringUtils::isAllUpperCase(CharSequence) boolean",
        |run, args| give(is_all(run, args, char::is_uppercase)? == Some(true)),
    ),
    (
        "StringUtils::isAllLowerCase(CharSequence) boolean",
        |run, args| give(is_all(run, args, char::is_lowercase)? == Some(true)),
    ),
    (
        "String.replace(CharSequence, CharSequence) String; String.replace(char, char) String",
        replace,
    ),
    ("String.repeat(int) String", |run, args| {
        let (text, times) = (args[0].text()?, args[1].int()?.max(0) as usize);
        run.spend_on_writing(text.len().saturating_mul(times))?;
        give(text.repeat(times))
    }),
    (
        "String::join(CharSequence, Object...) String",
        |run, args| {
            let separator = run.chars(&args[0])?;
            joined(run, &separator, &args[1..])
        },
    ),
    ("StringUtils::join(Iterable, Object) String", |run, args| {
        let separator = run.string(&args[1])?;
        joined(run, &separator, &args[..1])
    }),
    ("String::format(String, Object...) String", |run, args| {
        let values = spread(run, &args[1..])?;
        give(format(run, args[0].text()?, &values)?)
    }),
    ("Locale::getDefault() Locale", |_, _| {
        Ok(Value::Only(Class::Locale))
    }),
];

impl Run<'_> {
    /// The text of a string, a builder or a character.
    pub fn chars(&mut self, value: &Value) -> Outcome<Text> {
        match value {
            Value::Null => Err(value.is_not(Class::String)),
            _ => self.string(value),
        }
    }

    /// The bytes between two of Java's indexes. Without an end, the rest.
    pub fn bytes(&mut self, text: &Text, start: i32, end: Option<i32>) -> Outcome<Range<usize>> {
        let units = self.units(text)?;
        let (length, end) = (units.count, end.unwrap_or(units.count as i32));
        match (units.byte_at(start.into()), units.byte_at(end.into())) {
            (Some(from), Some(to)) if start <= end => Ok(from..to),
            _ => Err(throw(
                Class::StringIndexOutOfBoundsException,
                format!("{start} to {end} is not within a length of {length}"),
            )),
        }
    }
}

pub fn concatenate(run: &mut Run, args: &[Value]) -> Outcome {
    let mut text = String::new();
    run.write_all(args, [""; 3], &mut text)?;
    give(text)
}

/// Joins `parts`, or the items of the one collection that they are.
fn joined(run: &mut Run, separator: &str, parts: &[Value]) -> Outcome {
    let items = match parts {
        [all] if all.is_a(Class::Iterable) => run.items(all)?,
        _ => parts.to_vec(),
    };
    let mut text = String::new();
    run.write_all(&items, ["", separator, ""], &mut text)?;
    give(text)
}

fn char_at(run: &mut Run, args: &[Value]) -> Outcome {
    let (text, index) = (run.chars(&args[0])?, args[1].int()?);
    let start = run
        .bytes(&text, index, Some(index.saturating_add(1)))?
        .start;
    let within = index as usize - run.units(&text)?.unit_at(start);
    Ok(Value::Char(
        text[start..].encode_utf16().nth(within).unwrap_or(0),
    ))
}

fn substring(run: &mut Run, args: &[Value]) -> Outcome {
    let text = run.chars(&args[0])?;
    let end = args.get(2).map(Value::int).transpose()?;
    let bytes = run.bytes(&text, args[1].int()?, end)?;
    run.spend_on_writing(bytes.len())?;
    give(&text[bytes])
}

fn test<T: Into<Value>>(run: &mut Run, args: &[Value], work: impl Fn(&str, &str) -> T) -> Outcome {
    let (text, other) = (run.chars(&args[0])?, run.chars(&args[1])?);
    run.spend_on_reading(&text)?;
    run.spend_on_reading(&other)?;
    give(work(&text, &other))
}

/// Null stays null, as in `StringUtils`.
fn change(run: &mut Run, args: &[Value], work: fn(&str) -> String) -> Outcome {
    if args[0].is_null() {
        return Ok(Value::Null);
    }
    run.spend_on_writing(args[0].text()?.len())?;
    give(work(args[0].text()?))
}

/// None for null and for the empty string.
fn is_all(run: &mut Run, args: &[Value], test: fn(char) -> bool) -> Outcome<Option<bool>> {
    if args[0].is_null() {
        return Ok(None);
    }
    let text = run.string(&args[0])?;
    run.spend_on_reading(&text)?;
    Ok((!text.is_empty()).then(|| text.chars().all(test)))
}

fn with_first(text: &str, work: fn(&str) -> String) -> String {
    let (first, rest) = text.split_at(text.ceil_char_boundary(1));
    let changed = Some(work(first)).filter(|it| it.chars().count() == 1);
    changed.unwrap_or_else(|| first.to_owned()) + rest
}

fn folded(text: &str) -> String {
    text.chars().flat_map(char::to_lowercase).collect()
}

/// Of the first units that differ, or else of the lengths.
fn difference(one: &str, other: &str) -> i32 {
    let units = [one, other].map(str::encode_utf16);
    let mut pairs = units[0].clone().zip(units[1].clone());
    match pairs.find(|(one, other)| one != other) {
        Some((one, other)) => i32::from(one) - i32::from(other),
        None => units[0].clone().count() as i32 - units[1].clone().count() as i32,
    }
}

fn search(run: &mut Run, args: &[Value], is_backward: bool) -> Outcome {
    let text = run.chars(&args[0])?;
    let part = match &args[1] {
        Value::Integer(_) => character(&args[1])?.to_string().into(),
        other => run.chars(other)?,
    };
    let units = run.units(&text)?;
    let from = args
        .get(2)
        .map_or(Ok(if is_backward { i32::MAX } else { 0 }), Value::int)?;
    let start = units.byte_at(from.max(0).into()).unwrap_or(text.len());
    let (place, unsearched) = match is_backward {
        true if from < 0 => (None, start),
        true => (
            text[..text.floor_char_boundary(start + part.len())].rfind(&*part),
            0,
        ),
        false => (text[start..].find(&*part).map(|at| start + at), text.len()),
    };
    run.spend(start.abs_diff(place.unwrap_or(unsearched)) / 32)?;
    found(place.map(|byte| units.unit_at(byte)))
}

fn replace(run: &mut Run, args: &[Value]) -> Outcome {
    let (text, old, new) = (args[0].text()?, run.chars(&args[1])?, run.chars(&args[2])?);
    let growth = text.matches(&*old).count().saturating_mul(new.len());
    run.spend_on_writing(growth.saturating_add(text.len()))?;
    give(text.replace(&*old, &new))
}
