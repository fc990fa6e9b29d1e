//! The methods that Java can call. Nothing here reaches a file, a network or a process.
//!
//! Each table pairs signatures with the function behind them. `List.get(int) E` is a method, which
//! gets its receiver first; `Math::abs(int) int` is static; and `List::new()` is a constructor,
//! which gets the class to make. `;` parts several signatures. The types `Read` and `Made` are
//! strings that name a type of annotation which the call looks for or adds.

mod annotations;
pub mod arrays;
mod builders;
pub mod collections;
mod constants;
mod format;
pub mod iterators;
mod lists;
mod maps;
mod numbers;
mod objects;
mod queries;
mod regexes;
pub mod strings;
pub mod surroundings;

use std::fmt;
use std::sync::LazyLock;

use rustc_hash::FxHashMap;

pub use self::constants::constant;
use super::classes::Class;
use super::fault::Outcome;
use super::run::Run;
use super::types::{STRING, Type, split_list};
use super::value::Value;

pub type Function = fn(&mut Run, &[Value]) -> Outcome;

type Methods = &'static [(&'static str, Function)];

pub const CONSTRUCTOR: &str = "new";

const TABLES: [Methods; 13] = [
    annotations::METHODS,
    arrays::METHODS,
    builders::METHODS,
    collections::METHODS,
    iterators::METHODS,
    lists::METHODS,
    maps::METHODS,
    numbers::METHODS,
    objects::METHODS,
    queries::METHODS,
    regexes::METHODS,
    strings::METHODS,
    surroundings::METHODS,
];

static BY_NAME: LazyLock<FxHashMap<&str, Vec<Method>>> = LazyLock::new(|| {
    let mut by_name = FxHashMap::<_, Vec<_>>::default();
    for &(signatures, function) in TABLES.into_iter().flatten() {
        for signature in signatures.split(';') {
            let method = Method::read(signature.trim(), function).expect("signatures are valid");
            by_name.entry(method.name).or_default().push(method);
        }
    }
    by_name
});

#[derive(Clone, Copy)]
pub enum Role {
    Plain,
    Read,
    Made,
}

pub struct Method {
    pub class: Class,
    pub name: &'static str,
    pub is_static: bool,
    parameters: Vec<(Type, Role)>,
    /// Whether the last parameter takes any number of arguments.
    pub is_variadic: bool,
    pub result: Type,
    pub function: Function,
}

pub fn methods(name: &str) -> &'static [Method] {
    BY_NAME.get(name).map_or(&[], Vec::as_slice)
}

pub fn all() -> impl Iterator<Item = &'static Method> {
    BY_NAME.values().flatten()
}

impl Method {
    fn read(signature: &'static str, function: Function) -> Option<Self> {
        let (head, rest) = signature.split_once('(')?;
        let (parameters, result) = rest.split_once(')')?;
        let (class, name) = head.split_once("::").or(head.split_once('.'))?;
        let parameter = |text| match text {
            "Read" => (STRING, Role::Read),
            "Made" => (STRING, Role::Made),
            _ => (Type::written(text), Role::Plain),
        };
        Some(Self {
            class: Class::named(class)?,
            name,
            is_static: head.contains("::"),
            parameters: Vec::from_iter(split_list(parameters.trim_end_matches('.')).map(parameter)),
            is_variadic: parameters.ends_with("..."),
            result: Type::written(result.trim()),
            function,
        })
    }

    pub fn takes(&self, count: usize) -> bool {
        count == self.parameters.len() || (self.is_variadic && count + 1 >= self.parameters.len())
    }

    pub fn parameter(&self, index: usize) -> &(Type, Role) {
        &self.parameters[index.min(self.parameters.len() - 1)]
    }

    /// Whether this argument is an array that stands for all the remaining ones.
    pub fn spreads(&self, index: usize, given: &Type) -> bool {
        self.is_variadic && index + 1 == self.parameters.len() && given.is_array()
    }
}

impl fmt::Display for Method {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let parameters = Vec::from_iter(self.parameters.iter().map(|each| each.0.to_string()));
        let dots = if self.is_variadic { "..." } else { "" };
        write!(out, "{}({}{dots})", self.name, parameters.join(", "))
    }
}

fn give(value: impl Into<Value>) -> Outcome {
    Ok(value.into())
}

fn receiver(_: &mut Run, args: &[Value]) -> Outcome {
    Ok(args[0].clone())
}

/// The arguments of a variadic parameter, which may have come as one array.
fn spread(run: &mut Run, args: &[Value]) -> Outcome<Vec<Value>> {
    match args {
        [array] if array.is_a(Class::Array) => run.items(array),
        _ => Ok(args.to_vec()),
    }
}

/// What a constructor is to make.
fn class_to_make(args: &[Value]) -> Class {
    args[0].class().unwrap_or(Class::Object)
}

/// An index, or -1.
fn found(index: Option<usize>) -> Outcome {
    give(index.map_or(-1, |index| index as i32))
}
