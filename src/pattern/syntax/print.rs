//! Names and operators as a person would write them.

use std::borrow::Cow;

use super::lexer::{Kind, tokens};
use super::words::{ORDINALS, RELATIONS, RESHAPES, is_keyword, ordinal_count};
use super::{Op, Role, Value};
use crate::region::{Ordinal, Relation, Side};

/// `name` as it must be written in a pattern.
pub fn quote_name(name: &str) -> Cow<'_, str> {
    let first = tokens(name).next();
    let is_one_word = first.is_some_and(|it| it.kind == Kind::Word && it.span == (0..name.len()));
    if is_one_word && !is_keyword(name) && ordinal_count(name).is_none() {
        Cow::Borrowed(name)
    } else {
        Cow::Owned(format!("`{}`", name.replace('`', "``")))
    }
}

/// The words that come before a clause in this role.
pub fn role_words(role: Role) -> &'static str {
    match role {
        Role::Required => "",
        Role::Excluded => "not ",
        Role::Usually => "usually ",
        Role::Rarely => "rarely ",
    }
}

/// An operator in words, without its arguments. None for what is best shown as it was written.
pub fn label(op: &Op) -> Option<String> {
    Some(match op {
        Op::Relation {
            relation,
            delimiter,
        } => {
            format!(
                "{}{}",
                spelling(RELATIONS, relation),
                if *delimiter { " delimiter" } else { "" }
            )
        }
        Op::All { .. } => "all of".into(),
        Op::Any => "any of".into(),
        Op::Then => "then".into(),
        Op::Ignoring => "… ignoring …".into(),
        Op::Nth(ordinal, side) => {
            let place = match side {
                Some(Side::In) => "in each …",
                Some(Side::After) => "after each …",
                Some(Side::Before) => "before each …",
                None => "in the document",
            };
            format!("{} … {place}", ordinal_words(*ordinal))
        }
        Op::Reshape(reshape) => spelling(RESHAPES, reshape).into(),
        Op::Compare(comparison) => match &comparison.value {
            Value::Number(number) => format!("{} {number}", comparison.sign),
            Value::Date(text) | Value::Time(text) | Value::Text { text, .. } => {
                format!("{} {text}", comparison.sign)
            }
        },
        Op::FromTo { balanced: true } => "balanced from … to …".into(),
        Op::FromTo { balanced: false } => "from … to …".into(),
        Op::Trim => "… trim …".into(),
        _ => return None,
    })
}

fn spelling<T: PartialEq>(table: &[(&'static str, T)], wanted: &T) -> &'static str {
    table
        .iter()
        .find(|entry| entry.1 == *wanted)
        .map_or("", |entry| entry.0)
}

pub fn relation_words(relation: Relation) -> &'static str {
    spelling(RELATIONS, &relation)
}

pub fn ordinal_words(Ordinal { count, from_last }: Ordinal) -> String {
    if count == 1 {
        return if from_last { "last" } else { ORDINALS[0] }.into();
    }
    let suffix = match (count % 100, count % 10) {
        (11..=13, _) => "th",
        (_, 1) => "st",
        (_, 2) => "nd",
        (_, 3) => "rd",
        _ => "th",
    };
    format!("{count}{suffix}{}", if from_last { " last" } else { "" })
}
