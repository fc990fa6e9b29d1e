//! Static fields.

use crate::parsers::rules::java::classes::Class;
use crate::parsers::rules::java::dialect::flag_named;
use crate::parsers::rules::java::value::Value;

pub fn constant(class: Class, name: &str) -> Option<Value> {
    Some(match (class, name) {
        (Class::Boolean, "TRUE" | "FALSE") => (name == "TRUE").into(),
        (Class::Integer, "MAX_VALUE") => i32::MAX.into(),
        (Class::Integer, "MIN_VALUE") => i32::MIN.into(),
        (Class::Long, "MAX_VALUE") => i64::MAX.into(),
        (Class::Long, "MIN_VALUE") => i64::MIN.into(),
        (Class::Double, "MAX_VALUE") => f64::MAX.into(),
        (Class::Double, "MIN_VALUE") => f64::from_bits(1).into(),
        (Class::Double, "NaN") => f64::NAN.into(),
        (Class::Double, "POSITIVE_INFINITY") => f64::INFINITY.into(),
        (Class::Double, "NEGATIVE_INFINITY") => f64::NEG_INFINITY.into(),
        (Class::Math, "PI") => std::f64::consts::PI.into(),
        (Class::Math, "E") => std::f64::consts::E.into(),
        (Class::System, "out" | "err") => Value::Only(Class::PrintStream),
        (Class::Locale, "ROOT" | "ENGLISH" | "US" | "UK") => Value::Only(Class::Locale),
        (Class::Utils, "OFFSET_COMPARATOR") => Value::Only(Class::OffsetComparator),
        (Class::StringUtils, "EMPTY") => "".into(),
        (Class::Pattern, _) => flag_named(name)?.into(),
        (Class::ANNIEConstants, _) => annie_name(name)?.into(),
        _ => return None,
    })
}

fn annie_name(constant: &str) -> Option<&'static str> {
    const TYPES: [&str; 9] = [
        "Token",
        "SpaceToken",
        "Sentence",
        "Lookup",
        "Person",
        "Organization",
        "Location",
        "Money",
        "Date",
    ];
    const FEATURES: [&str; 10] = [
        "string",
        "category",
        "kind",
        "length",
        "orth",
        "majorType",
        "minorType",
        "language",
        "gender",
        "matches",
    ];
    let (known, words) = match constant.strip_suffix("_ANNOTATION_TYPE") {
        Some(words) => (&TYPES[..], words),
        None => (
            &FEATURES[..],
            constant.strip_suffix("_FEATURE_NAME")?.split_once('_')?.1,
        ),
    };
    let name = words.replace('_', "");
    (known.iter().copied()).find(|each| each.eq_ignore_ascii_case(&name))
}
