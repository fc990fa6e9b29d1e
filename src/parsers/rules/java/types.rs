//! The types of expressions, and which can stand for which.

use std::fmt;

use super::classes::Class;

#[derive(Clone, Debug, PartialEq)]
pub enum Type {
    Void,
    Null,
    /// By the class that boxes it.
    Primitive(Class),
    Reference(Class, Vec<Type>),
    /// A lambda whose parameters are not known yet.
    Lambda,
    /// In the library's signatures, a type parameter by its position.
    Parameter(usize),
}

pub const BOOLEAN: Type = Type::Primitive(Class::Boolean);
pub const INT: Type = Type::Primitive(Class::Integer);
pub const OBJECT: Type = Type::of(Class::Object);
pub const STRING: Type = Type::of(Class::String);

/// The costs by which overloads are ranked. A step up the classes or the numbers costs 1.
const TO_OBJECT: u32 = 10;
const BOXING: u32 = 100;
/// Javac would refuse it, but its meaning is plain: an `int` for a `Long`, or an `Object` from a
/// collection whose element type we did not infer.
const LENIENT: u32 = 10_000;

const PRIMITIVES: [(&str, Class); 8] = [
    ("boolean", Class::Boolean),
    ("char", Class::Character),
    ("int", Class::Integer),
    ("long", Class::Long),
    ("double", Class::Double),
    ("float", Class::Double),
    ("short", Class::Integer),
    ("byte", Class::Integer),
];

impl Type {
    pub const fn of(class: Class) -> Self {
        Self::Reference(class, Vec::new())
    }

    pub fn array_of(element: Self) -> Self {
        Self::Reference(Class::Array, vec![element])
    }

    pub fn primitive(name: &str) -> Option<Self> {
        let found = PRIMITIVES.iter().find(|each| each.0 == name);
        found.map(|each| Self::Primitive(each.1))
    }

    /// A type as the library's signatures write it.
    pub fn written(text: &str) -> Self {
        if let Some(element) = text.strip_suffix("[]") {
            return Self::array_of(Self::written(element));
        }
        let (name, inner) = text.split_once('<').unwrap_or((text, ">"));
        match name {
            "" => Self::Void,
            "E" | "K" => Self::Parameter(0),
            "V" => Self::Parameter(1),
            _ => Self::primitive(name).unwrap_or_else(|| {
                let class = Class::named(name).expect("the library names only known classes");
                let arguments = split_list(&inner[..inner.len() - 1]);
                Self::Reference(class, arguments.map(Self::written).collect())
            }),
        }
    }

    pub fn class(&self) -> Option<Class> {
        match self {
            Self::Primitive(class) | Self::Reference(class, _) => Some(*class),
            _ => None,
        }
    }

    pub fn rank(&self) -> Option<u32> {
        self.class()?.rank()
    }

    pub fn is_primitive(&self) -> bool {
        matches!(self, Self::Primitive(_))
    }

    pub fn is_array(&self) -> bool {
        self.class() == Some(Class::Array)
    }

    /// The type of a choice between the two, which for numbers is also that of their sum.
    pub fn joined_with(&self, other: &Self) -> Self {
        let both = || self.class().zip(other.class());
        match (self, other, both()) {
            _ if self == other => self.clone(),
            (Self::Null, rest, _) | (rest, Self::Null, _) => rest.boxed(),
            (.., Some((Class::Boolean, Class::Boolean))) => BOOLEAN,
            (.., Some((one, two))) if one.rank().and(two.rank()).is_some() => {
                Self::Primitive(std::cmp::max_by_key(one, two, |class| class.rank()))
            }
            (.., Some((one, two))) if one.extends(two) => other.boxed(),
            (.., Some((one, two))) if two.extends(one) => self.boxed(),
            _ => OBJECT,
        }
    }

    pub fn boxed(&self) -> Self {
        match self {
            Self::Primitive(class) => Self::of(*class),
            Self::Reference(..) => self.clone(),
            _ => OBJECT,
        }
    }

    /// With `arguments` in place of type parameters, and `Object` for those that are missing.
    pub fn with(&self, arguments: &[Self]) -> Self {
        match self {
            Self::Parameter(index) => arguments.get(*index).cloned().unwrap_or(OBJECT),
            Self::Reference(class, inner) => {
                let inner = inner.iter().map(|each| each.with(arguments));
                Self::Reference(*class, inner.collect())
            }
            _ => self.clone(),
        }
    }

    /// How far up `ancestor` lies, and the type arguments that it has from here.
    pub fn seen_as(&self, ancestor: Class) -> Option<(u32, Vec<Self>)> {
        let Self::Reference(class, arguments) = self else {
            return None;
        };
        if *class == ancestor {
            return Some((0, arguments.clone()));
        }
        if ancestor == Class::Object {
            return Some((TO_OBJECT, Vec::new()));
        }
        let mut parents = class.parents().iter();
        let (steps, found) = parents.find_map(|each| each.with(arguments).seen_as(ancestor))?;
        Some((steps + 1, found))
    }

    /// What a `for` over it gives.
    pub fn element(&self) -> Option<Self> {
        let (_, arguments) = self.seen_as(Class::Iterable)?;
        Some(Self::Parameter(0).with(&arguments))
    }

    /// The types that a lambda of this type takes and gives.
    pub fn as_function(&self) -> Option<(Vec<Self>, Self)> {
        let Self::Reference(class, arguments) = self else {
            return None;
        };
        let [first, second] = [0, 1].map(|index| Self::Parameter(index).with(arguments));
        match class {
            Class::Comparator => Some((vec![first.clone(), first], INT)),
            Class::Predicate => Some((vec![first], BOOLEAN)),
            Class::Consumer => Some((vec![first], Self::Void)),
            Class::BiConsumer => Some((vec![first, second], Self::Void)),
            Class::Function => Some((vec![first], second)),
            _ => None,
        }
    }

    /// What it costs to use this where `wanted` is, if that can be done without a cast.
    pub fn cost_as(&self, wanted: &Self) -> Option<u32> {
        let widening = || wanted.rank()?.checked_sub(self.rank()?);
        match (self, wanted) {
            (Self::Void, _) => None,
            (_, Self::Parameter(_)) => self.cost_as(&OBJECT),
            (Self::Lambda, _) => wanted.as_function().map(|_| 0),
            (Self::Null, Self::Reference(Class::Object, _)) => Some(TO_OBJECT),
            (Self::Null, Self::Reference(..)) => Some(0),
            (Self::Primitive(one), Self::Primitive(other)) if one == other => Some(0),
            (Self::Primitive(_), Self::Primitive(_)) => widening(),
            (Self::Primitive(_), Self::Reference(class, _)) => match self.boxed().seen_as(*class) {
                Some((steps, _)) => Some(BOXING + steps),
                None => widening().map(|steps| LENIENT + steps),
            },
            (Self::Reference(Class::Object, _), _) if *wanted != OBJECT => Some(2 * LENIENT),
            (Self::Reference(class, _), Self::Primitive(_)) => {
                Some(BOXING + Self::Primitive(*class).cost_as(wanted)?)
            }
            (Self::Reference(..), Self::Reference(class, _)) => Some(self.seen_as(*class)?.0),
            _ => None,
        }
    }
}

/// Splits at the commas that lie outside angle brackets.
pub fn split_list(list: &str) -> impl Iterator<Item = &str> {
    let mut depth = 0;
    let parts = list.split(move |character| {
        depth += i32::from(character == '<') - i32::from(character == '>');
        character == ',' && depth == 0
    });
    parts.map(str::trim).filter(|part| !part.is_empty())
}

impl fmt::Display for Type {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Void => out.write_str("void"),
            Self::Null => out.write_str("null"),
            Self::Lambda => out.write_str("a lambda"),
            Self::Parameter(_) => out.write_str("Object"),
            Self::Primitive(class) => {
                let found = PRIMITIVES.iter().find(|each| each.1 == *class);
                out.write_str(found.map_or(class.name(), |each| each.0))
            }
            Self::Reference(Class::Array, inner) if inner.len() == 1 => {
                write!(out, "{}[]", inner[0])
            }
            Self::Reference(class, _) => out.write_str(class.name()),
        }
    }
}
