//! What the text of each datatype means.

use std::cmp::Ordering;

use base64::Engine;
use base64::prelude::BASE64_STANDARD;

use super::decimal::Decimal;
use super::time::{Duration, Moment};
use super::{Context, words};
use crate::tools::markup::name::{Name, is_name_part, is_name_start, is_simple_name, split_name};

type Test = fn(&str, &dyn Context) -> bool;

#[derive(Clone, Copy)]
pub enum Kind {
    String,
    NormalizedString,
    Token(Test),
    List(Test),
    QualifiedName,
    Boolean,
    Decimal,
    Integer(i128, i128),
    Float,
    Double,
    Hex,
    Base64,
    Duration,
    /// By its form, in which `Y`, `M`, `D` and `t` stand for the year, month, day and time.
    Moment(&'static str),
}

const SIMPLE_NAME: Test = |text, _| is_simple_name(text);
const NAME_TOKEN: Test =
    |text, _| !text.is_empty() && text.chars().all(|it| it == ':' || is_name_part(it));
const NAME: Test = |text, context| {
    text.starts_with(|it| it == ':' || is_name_start(it)) && NAME_TOKEN(text, context)
};
const ENTITY: Test = |text, context| context.has_unparsed_entity(text);

pub const KINDS: &[(&str, Kind)] = &[
    ("string", Kind::String),
    ("untypedAtomic", Kind::String),
    ("anyAtomicType", Kind::String),
    ("normalizedString", Kind::NormalizedString),
    ("token", Kind::Token(|_, _| true)),
    ("language", Kind::Token(|text, _| is_language(text))),
    ("anyURI", Kind::Token(|text, _| is_uri(text))),
    ("Name", Kind::Token(NAME)),
    ("NCName", Kind::Token(SIMPLE_NAME)),
    ("ID", Kind::Token(SIMPLE_NAME)),
    ("IDREF", Kind::Token(SIMPLE_NAME)),
    ("IDREFS", Kind::List(SIMPLE_NAME)),
    ("NMTOKEN", Kind::Token(NAME_TOKEN)),
    ("NMTOKENS", Kind::List(NAME_TOKEN)),
    ("ENTITY", Kind::Token(ENTITY)),
    ("ENTITIES", Kind::List(ENTITY)),
    ("QName", Kind::QualifiedName),
    ("NOTATION", Kind::QualifiedName),
    ("boolean", Kind::Boolean),
    ("decimal", Kind::Decimal),
    ("integer", Kind::Integer(i128::MIN, i128::MAX)),
    ("nonPositiveInteger", Kind::Integer(i128::MIN, 0)),
    ("negativeInteger", Kind::Integer(i128::MIN, -1)),
    ("nonNegativeInteger", Kind::Integer(0, i128::MAX)),
    ("positiveInteger", Kind::Integer(1, i128::MAX)),
    ("long", signed(64)),
    ("int", signed(32)),
    ("short", signed(16)),
    ("byte", signed(8)),
    ("unsignedLong", unsigned(64)),
    ("unsignedInt", unsigned(32)),
    ("unsignedShort", unsigned(16)),
    ("unsignedByte", unsigned(8)),
    ("float", Kind::Float),
    ("double", Kind::Double),
    ("hexBinary", Kind::Hex),
    ("base64Binary", Kind::Base64),
    ("duration", Kind::Duration),
    ("dateTime", Kind::Moment("Y-M-DTt")),
    ("date", Kind::Moment("Y-M-D")),
    ("time", Kind::Moment("t")),
    ("gYearMonth", Kind::Moment("Y-M")),
    ("gYear", Kind::Moment("Y")),
    ("gMonthDay", Kind::Moment("--M-D")),
    ("gMonth", Kind::Moment("--M")),
    ("gDay", Kind::Moment("---D")),
];

const fn signed(bits: u32) -> Kind {
    Kind::Integer(-(1 << (bits - 1)), (1 << (bits - 1)) - 1)
}

const fn unsigned(bits: u32) -> Kind {
    Kind::Integer(0, (1 << bits) - 1)
}

#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    Text(String),
    List(Vec<String>),
    Name(Name),
    Boolean(bool),
    Decimal(Decimal),
    /// None is NaN, which here equals itself.
    Float(Option<f64>),
    Bytes(Vec<u8>),
    Duration(Duration),
    Moment(Moment),
}

impl Kind {
    /// White space has been dealt with.
    pub fn read(self, text: &str, context: &dyn Context) -> Option<Value> {
        match self {
            Self::String | Self::NormalizedString => Some(Value::Text(text.to_owned())),
            Self::Token(test) => test(text, context).then(|| Value::Text(text.to_owned())),
            Self::List(test) => (!text.is_empty() && words(text).all(|word| test(word, context)))
                .then(|| Value::List(words(text).map(String::from).collect())),
            Self::QualifiedName => {
                let (prefix, local) = split_name(text)?;
                let namespace = context
                    .namespace(prefix)
                    .or(prefix.is_none().then_some(""))?;
                Some(Value::Name(Name::new(namespace, local)))
            }
            Self::Boolean => match text {
                "true" | "1" => Some(Value::Boolean(true)),
                "false" | "0" => Some(Value::Boolean(false)),
                _ => None,
            },
            Self::Decimal => Decimal::read(text).map(Value::Decimal),
            Self::Integer(least, most) => Decimal::read(text)
                .filter(|it| !text.contains('.') && (least..=most).contains(&it.saturated()))
                .map(Value::Decimal),
            Self::Float => float(text, |text| text.parse::<f32>().ok().map(f64::from)),
            Self::Double => float(text, |text| text.parse().ok()),
            Self::Hex => {
                let digit = |byte: &u8| char::from(*byte).to_digit(16);
                let byte = |pair: &[u8]| Some((digit(&pair[0])? * 16 + digit(pair.get(1)?)?) as u8);
                let bytes: Option<_> = text.as_bytes().chunks(2).map(byte).collect();
                bytes.map(Value::Bytes)
            }
            Self::Base64 => BASE64_STANDARD
                .decode(text.replace(' ', ""))
                .ok()
                .map(Value::Bytes),
            Self::Duration => Duration::read(text).map(Value::Duration),
            Self::Moment(form) => Moment::read(form, text).map(Value::Moment),
        }
    }
}

impl Value {
    pub fn length(&self) -> Option<usize> {
        match self {
            Self::Text(text) => Some(text.chars().count()),
            Self::List(items) => Some(items.len()),
            Self::Bytes(bytes) => Some(bytes.len()),
            _ => None,
        }
    }

    /// None where neither comes first for certain.
    pub fn compare(&self, other: &Self) -> Option<Ordering> {
        match (self, other) {
            (Self::Decimal(one), Self::Decimal(other)) => Some(one.compare(other)),
            (Self::Float(one), Self::Float(other)) => (*one)?.partial_cmp(&(*other)?),
            (Self::Duration(one), Self::Duration(other)) => one.compare(other),
            (Self::Moment(one), Self::Moment(other)) => one.compare(other),
            _ => None,
        }
    }
}

fn float(text: &str, parse: fn(&str) -> Option<f64>) -> Option<Value> {
    let is_numeral = text.bytes().all(|byte| b"0123456789+-.eE".contains(&byte));
    match text {
        "NaN" => Some(Value::Float(None)),
        _ if is_numeral || text == "INF" || text == "-INF" => {
            Some(Value::Float(Some(parse(text)?)))
        }
        _ => None,
    }
}

fn is_language(text: &str) -> bool {
    let is_part = |part: &str, test: fn(&u8) -> bool| {
        (1..=8).contains(&part.len()) && part.as_bytes().iter().all(test)
    };
    let mut parts = text.split('-');
    parts
        .next()
        .is_some_and(|it| is_part(it, u8::is_ascii_alphabetic))
        && parts.all(|it| is_part(it, u8::is_ascii_alphanumeric))
}

/// Characters that a URI would escape are allowed, so few things can be wrong.
pub fn is_uri(text: &str) -> bool {
    let is_escape = |rest: &str| rest.bytes().take(2).filter(u8::is_ascii_hexdigit).count() == 2;
    let head = text.split(['/', '?', '#']).next().unwrap_or(text);
    let is_scheme = |(scheme, _): (&str, &str)| {
        scheme.starts_with(|it: char| it.is_ascii_alphabetic())
            && scheme
                .bytes()
                .all(|it| it.is_ascii_alphanumeric() || b"+-.".contains(&it))
            && text.len() > scheme.len() + 1
    };
    text.split('%').skip(1).all(is_escape)
        && text.matches('#').count() <= 1
        && head.split_once(':').is_none_or(is_scheme)
}
