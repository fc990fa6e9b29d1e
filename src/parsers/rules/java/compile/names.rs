//! What a name stands for: a variable, a constant, a class or a type.

use tree_sitter::Node;

use super::syntax::{children, field};
use super::{Checked, Compiler, Typed, Variable};
use crate::diagnostic::{Diagnostic, did_you_mean};
use crate::parsers::rules::java::classes::Class;
use crate::parsers::rules::java::code::Code;
use crate::parsers::rules::java::library::{self, collections, surroundings};
use crate::parsers::rules::java::members::DOCUMENT_SET;
use crate::parsers::rules::java::types::{INT, OBJECT, Type};
use crate::parsers::rules::java::value::Value;

pub enum Meaning {
    Value(Typed),
    Class(Class),
    /// The start of a class's full name, or else a mistake.
    Unknown(String),
}

const PREDEFINED: [(&str, Class, Value); 8] = [
    ("doc", Class::Document, Value::Only(Class::Document)),
    ("inputAS", Class::AnnotationSet, DOCUMENT_SET),
    ("outputAS", Class::AnnotationSet, DOCUMENT_SET),
    ("ontology", Class::Ontology, Value::Null),
    (
        "ctx",
        Class::ActionContext,
        Value::Only(Class::ActionContext),
    ),
    ("corpus", Class::Corpus, Value::Only(Class::Corpus)),
    (
        "controller",
        Class::Controller,
        Value::Only(Class::Controller),
    ),
    ("throwable", Class::Throwable, Value::Null),
];

impl<'a> Compiler<'a> {
    pub(super) fn meaning(&mut self, node: Node) -> Checked<Meaning> {
        match node.kind() {
            "identifier" => Ok(self.simple_name(self.text(node))),
            "field_access" => self.deeper(node, |this| this.member(node)),
            "this" => Ok(Meaning::Class(Class::RhsAction)),
            _ => self.expression(node).map(Meaning::Value),
        }
    }

    pub(super) fn named_value(&mut self, node: Node) -> Checked {
        match self.meaning(node)? {
            Meaning::Value(value) => Ok(value),
            Meaning::Class(class) => {
                Err(self.error(node, format!("{} is a class, not a value", class.name())))
            }
            Meaning::Unknown(name) => Err(self.unknown(node, &name)),
        }
    }

    fn simple_name(&mut self, name: &'a str) -> Meaning {
        if let Some(variable) = self.variable(name) {
            let code = Code::Local(variable.slot);
            return Meaning::Value(Typed::new(code, variable.kind.clone()));
        }
        let mut owners = self.imports.owners(name).into_iter();
        match owners.find_map(|class| constant(class, name)) {
            Some(value) => Meaning::Value(value),
            None => class_or_unknown(self.imports.in_full(name)),
        }
    }

    fn member(&mut self, node: Node) -> Checked<Meaning> {
        let (owner, name) = (field(node, "object"), field(node, "field"));
        let text = self.text(name);
        let owner = match self.meaning(owner)? {
            Meaning::Unknown(start) => return Ok(class_or_unknown(&format!("{start}.{text}"))),
            Meaning::Class(class) => match constant(class, text) {
                Some(value) => return Ok(Meaning::Value(value)),
                None => Type::of(class),
            },
            Meaning::Value(array) if text == "length" && array.kind.is_array() => {
                let code = Code::call(collections::size, vec![array.code]);
                return Ok(Meaning::Value(Typed::new(code, INT)));
            }
            Meaning::Value(other) => other.kind,
        };
        Err(self.error(name, format!("Lazuli's Java has no field {owner}.{text}")))
    }

    pub(super) fn variable(&mut self, name: &'a str) -> Option<&Variable<'a>> {
        let is_it = |each: &&Variable| each.name == name;
        if !(self.predefined.iter().chain(&self.variables)).any(|each| is_it(&each)) {
            let (Typed { code, kind }, slot) = (self.predefined_value(name)?, self.new_slot());
            self.prologue.push(Code::store(slot, code));
            self.predefined.push(Variable { name, slot, kind });
        }
        self.predefined.iter().chain(&self.variables).rfind(is_it)
    }

    fn predefined_value(&self, name: &str) -> Option<Typed> {
        if name == "bindings" {
            let code = Code::call(surroundings::bindings, Vec::new());
            return Some(Typed::new(code, Type::written("Map<String,AnnotationSet>")));
        }
        if let Some(label) = name.strip_suffix("Annots")
            && self.labels.contains(&label)
        {
            let code = Code::call(surroundings::bound, vec![Code::Constant(label.into())]);
            return Some(Typed::new(code, Type::of(Class::AnnotationSet)));
        }
        let (_, class, value) = PREDEFINED.into_iter().find(|each| each.0 == name)?;
        Some(Typed::new(Code::Constant(value), Type::of(class)))
    }

    pub(super) fn unknown(&self, node: Node, name: &str) -> Diagnostic {
        let is_class = |part: &str| part.starts_with(char::is_uppercase);
        if name.split('.').any(is_class) {
            return self.no_class(node, name);
        }
        let first = name.split('.').next().unwrap_or(name);
        let mut error = self.error(node, format!("no variable is named `{first}`"));
        let sets = Vec::from_iter(self.labels.iter().map(|label| format!("{label}Annots")));
        let known = (self.variables.iter().map(|each| each.name))
            .chain(PREDEFINED.map(|each| each.0))
            .chain(sets.iter().map(String::as_str))
            .chain(["bindings"]);
        error.hint = match first {
            "annotations" => Some("GATE dropped it; write `outputAS`".to_owned()),
            _ => did_you_mean(first, known),
        };
        error
    }

    fn no_class(&self, node: Node, name: &str) -> Diagnostic {
        let mut error = self.error(node, format!("Lazuli's Java has no class {name}"));
        error.hint = did_you_mean(name, Class::names());
        error
    }

    pub(super) fn written_type(&mut self, node: Node) -> Checked<Type> {
        self.deeper(node, |this| match (node.kind(), &children(node)[..]) {
            ("array_type", _) => {
                let element = this.written_type(field(node, "element"))?;
                this.with_dimensions(element, node)
            }
            ("generic_type", &[name, arguments]) => {
                let class = this.written_class(name)?;
                let arguments = children(arguments).into_iter();
                let arguments = arguments.map(|each| this.written_type(each));
                Ok(Type::Reference(class, arguments.collect::<Checked<_>>()?))
            }
            ("wildcard", &[bound]) | ("annotated_type", &[.., bound]) => this.written_type(bound),
            ("wildcard", _) => Ok(OBJECT),
            _ => match Type::primitive(this.text(node)) {
                Some(primitive) => Ok(primitive),
                None => this.written_class(node).map(Type::of),
            },
        })
    }

    fn written_class(&self, node: Node) -> Checked<Class> {
        let name = self.syntax.dotted(node);
        let name = self.imports.in_full(&name);
        Class::named(name).ok_or_else(|| self.no_class(node, name))
    }

    /// Makes `kind` an array for each pair of square brackets that `node` has.
    pub(super) fn with_dimensions(&self, kind: Type, node: Node) -> Checked<Type> {
        const MOST_DIMENSIONS: usize = 255;
        let count = |part: &Node| match part.kind() {
            "dimensions" => self.text(*part).matches('[').count(),
            other => usize::from(other == "dimensions_expr"),
        };
        match children(node).iter().map(count).sum() {
            count @ ..=MOST_DIMENSIONS => Ok((0..count).fold(kind, |it, _| Type::array_of(it))),
            _ => Err(self.error(node, "this array has too many dimensions")),
        }
    }
}

fn class_or_unknown(name: &str) -> Meaning {
    Class::named(name).map_or_else(|| Meaning::Unknown(name.to_owned()), Meaning::Class)
}

fn constant(class: Class, name: &str) -> Option<Typed> {
    library::constant(class, name).map(Typed::from)
}
