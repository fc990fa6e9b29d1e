//! Numbers, truth values and characters.

use unicode_properties::{GeneralCategory, GeneralCategoryGroup, UnicodeGeneralCategory};

use super::{Methods, give, receiver};
use crate::parsers::rules::java::arithmetic::convert;
use crate::parsers::rules::java::classes::Class;
use crate::parsers::rules::java::describe::plain;
use crate::parsers::rules::java::fault::{Outcome, throw};
use crate::parsers::rules::java::run::Run;
use crate::parsers::rules::java::text::parse_double;
use crate::parsers::rules::java::value::Value;

pub const METHODS: Methods = &[
    (
        "Integer::valueOf(int) Integer; Long::valueOf(long) Long; Double::valueOf(double) Double;
         Boolean::valueOf(boolean) Boolean; Character::valueOf(char) Character;
         Boolean.booleanValue() boolean; Character.charValue() char",
        receiver,
    ),
    (
        "Integer::new(int); Long::new(long); Double::new(double); Boolean::new(boolean);
         Character::new(char)",
        |_, args| Ok(args[1].clone()),
    ),
    (
        "Integer::new(String); Long::new(String); Double::new(String); Boolean::new(String)",
        |run, args| parse(run, super::class_to_make(args), &args[1..]),
    ),
    (
        "Integer::parseInt(String) int; Integer::parseInt(String, int) int;
         Integer::valueOf(String) Integer",
        |run, args| parse(run, Class::Integer, args),
    ),
    (
        "Long::parseLong(String) long; Long::parseLong(String, int) long;
         Long::valueOf(String) Long",
        |run, args| parse(run, Class::Long, args),
    ),
    (
        "Double::parseDouble(String) double; Double::parseFloat(String) double;
         Double::valueOf(String) Double",
        |run, args| parse(run, Class::Double, args),
    ),
    (
        "Boolean::parseBoolean(String) boolean; Boolean::valueOf(String) Boolean",
        |run, args| parse(run, Class::Boolean, args),
    ),
    (
        "Number.intValue() int; Math::toIntExact(long) int",
        |_, args| convert(&args[0], Class::Integer),
    ),
    ("Number.longValue() long", |_, args| {
        convert(&args[0], Class::Long)
    }),
    (
        "Number.doubleValue() double; Number.floatValue() double",
        |_, args| convert(&args[0], Class::Double),
    ),
    (
        "Double.isNaN() boolean; Double::isNaN(double) boolean",
        |_, args| give(args[0].double()?.is_nan()),
    ),
    ("Integer::toHexString(int) String", |_, args| {
        give(format!("{:x}", args[0].int()?))
    }),
    ("Math::abs(int) int", |_, args| {
        give(args[0].int()?.wrapping_abs())
    }),
    ("Math::abs(long) long", |_, args| {
        give(args[0].long()?.wrapping_abs())
    }),
    ("Math::abs(double) double", |_, args| {
        give(args[0].double()?.abs())
    }),
    (
        "Math::max(int, int) int; Math::max(long, long) long; Math::max(double, double) double",
        |run, args| Ok(args[usize::from(is_ascending(run, args)?)].clone()),
    ),
    (
        "Math::min(int, int) int; Math::min(long, long) long; Math::min(double, double) double",
        |run, args| Ok(args[usize::from(!is_ascending(run, args)?)].clone()),
    ),
    ("Math::round(double) long", |_, args| {
        give((args[0].double()? + 0.5).floor() as i64)
    }),
    ("Math::floor(double) double", |_, args| {
        give(args[0].double()?.floor())
    }),
    ("Math::ceil(double) double", |_, args| {
        give(args[0].double()?.ceil())
    }),
    ("Math::sqrt(double) double", |_, args| {
        give(args[0].double()?.sqrt())
    }),
    ("Math::exp(double) double", |_, args| {
        give(args[0].double()?.exp())
    }),
    ("Math::log(double) double", |_, args| {
        give(args[0].double()?.ln())
    }),
    ("Math::log10(double) double", |_, args| {
        give(args[0].double()?.log10())
    }),
    ("Math::pow(double, double) double", |_, args| {
        give(args[0].double()?.powf(args[1].double()?))
    }),
    ("Character::isDigit(int) boolean", |_, args| {
        give(is_digit(character(&args[0])?))
    }),
    ("Character::isLetter(int) boolean", |_, args| {
        give(is_letter(character(&args[0])?))
    }),
    ("Character::isAlphabetic(int) boolean", |_, args| {
        give(character(&args[0])?.is_alphabetic())
    }),
    ("Character::isLetterOrDigit(int) boolean", |_, args| {
        give(character(&args[0]).map(|it| is_letter(it) || is_digit(it))?)
    }),
    ("Character::isUpperCase(int) boolean", |_, args| {
        give(character(&args[0])?.is_uppercase())
    }),
    ("Character::isLowerCase(int) boolean", |_, args| {
        give(character(&args[0])?.is_lowercase())
    }),
    ("Character::isWhitespace(int) boolean", |_, args| {
        give(is_space(character(&args[0])?))
    }),
    ("Character::isSpaceChar(int) boolean", |_, args| {
        give(character(&args[0])?.general_category_group() == GeneralCategoryGroup::Separator)
    }),
    ("Character::toUpperCase(char) char", |_, args| {
        recased(&args[0], char::to_uppercase)
    }),
    ("Character::toLowerCase(char) char", |_, args| {
        recased(&args[0], char::to_lowercase)
    }),
    ("Character::getNumericValue(int) int", |_, args| {
        give(character(&args[0])?.to_digit(36).map_or(-1, |it| it as i32))
    }),
];

fn is_ascending(run: &mut Run, args: &[Value]) -> Outcome<bool> {
    Ok(run.compare(&Value::Null, &args[0], &args[1])?.is_lt())
}

/// `args` are the text, and perhaps a radix.
fn parse(run: &mut Run, class: Class, args: &[Value]) -> Outcome {
    let text = plain(&args[0]);
    run.spend_on_reading(&text)?;
    let radix = args.get(1).map_or(Ok(10), Value::int)? as u32;
    let number = match class {
        _ if !(2..=36).contains(&radix) => None,
        Class::Integer => i32::from_str_radix(&text, radix).ok().map(Value::from),
        Class::Long => i64::from_str_radix(&text, radix).ok().map(Value::from),
        Class::Double => parse_double(&text).map(Value::from),
        _ => Some(text.eq_ignore_ascii_case("true").into()),
    };
    number.ok_or_else(|| {
        throw(
            Class::NumberFormatException,
            format!("\"{text}\" is no number"),
        )
    })
}

/// Of a `char` or an `int`.
pub fn character(value: &Value) -> Outcome<char> {
    let code = convert(value, Class::Integer)?.int()?;
    Ok(char::from_u32(code as u32).unwrap_or(char::REPLACEMENT_CHARACTER))
}

pub fn is_digit(character: char) -> bool {
    character.general_category() == GeneralCategory::DecimalNumber
}

pub fn is_letter(character: char) -> bool {
    character.general_category_group() == GeneralCategoryGroup::Letter
}

/// Java leaves out the spaces that do not break a line.
pub fn is_space(character: char) -> bool {
    let is_excepted = matches!(character, '\u{85}' | '\u{a0}' | '\u{2007}' | '\u{202f}');
    (character.is_whitespace() && !is_excepted) || ('\x1c'..='\x1f').contains(&character)
}

fn recased<I: Iterator<Item = char>>(value: &Value, change: fn(char) -> I) -> Outcome {
    let changed = char::from_u32(value.unit()?.into()).map(|it| Vec::from_iter(change(it)));
    Ok(match changed.as_deref() {
        Some(&[only]) => Value::Char(only as u16),
        _ => value.clone(),
    })
}
