//! Turns a schema as it is written into simple patterns.

use std::collections::hash_map::Entry;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::ast::{Ast, Define, Join, Kind, Namespaces, Place, TypeName, Wrap, title};
use super::{Element, Schema, TextTest};
use crate::diagnostic::{Diagnostic, did_you_mean};
use crate::stack::with_room;
use crate::tools::markup::datatypes::{Datatype, Value};
use crate::tools::markup::name::{Name, NameClass};
use crate::tools::markup::patterns::{EMPTY, Id, NOT_ALLOWED, Pattern, TEXT};

type Compiled<T = Id> = Result<T, Diagnostic>;

/// One `grammar`.
struct Scope<'a> {
    parent: Option<usize>,
    defines: FxHashMap<Option<&'a str>, Vec<&'a Define>>,
}

struct Compiler<'a> {
    schema: Schema,
    scopes: Vec<Scope<'a>>,
    /// By scope and name. None while it is being compiled.
    compiled: FxHashMap<(usize, Option<&'a str>), Option<Id>>,
    /// The content of each element, which waits so that it may refer to the element.
    contents: Vec<(&'a Ast, Option<usize>)>,
    /// What the start does not reach may refer to itself, but must be sound otherwise.
    is_reachable: bool,
}

pub fn compile(root: &Ast) -> Compiled<Schema> {
    let mut compiler = Compiler {
        schema: Schema::empty(root.place.clone()),
        scopes: Vec::new(),
        compiled: FxHashMap::default(),
        contents: Vec::new(),
        is_reachable: true,
    };
    compiler.schema.start = compiler.pattern(root, None)?;
    let reachable = compiler.fill_elements(0)?;
    compiler.is_reachable = false;
    let (mut scope, mut filled) = (0, reachable);
    while let Some(Scope { defines, .. }) = compiler.scopes.get(scope) {
        let mut all = Vec::from_iter(defines.iter().map(|(name, parts)| (*name, parts[0])));
        all.sort_by_key(|each| each.0);
        for (name, define) in all {
            compiler.reference(Some(scope), name, &define.place)?;
        }
        (scope, filled) = (scope + 1, compiler.fill_elements(filled)?);
    }
    compiler.schema.elements.truncate(reachable);
    Ok(compiler.schema)
}

pub fn is_namespace_declaration(name: &Name) -> bool {
    is_for_declarations(&name.namespace) || (name.namespace.is_empty() && *name.local == *"xmlns")
}

fn is_for_declarations(namespace: &str) -> bool {
    namespace.trim_end_matches('/') == "http://www.w3.org/2000/xmlns"
}

impl<'a> Compiler<'a> {
    /// Compiles the contents from `next` on, and gives their count.
    fn fill_elements(&mut self, mut next: usize) -> Compiled<usize> {
        while let Some(&(content, scope)) = self.contents.get(next) {
            self.schema.elements[next].content = self.pattern(content, scope)?;
            next += 1;
        }
        Ok(next)
    }

    fn pattern(&mut self, ast: &'a Ast, scope: Option<usize>) -> Compiled {
        let place = &ast.place;
        let pattern = match &ast.kind {
            Kind::Empty => return Ok(EMPTY),
            Kind::Text => return Ok(TEXT),
            Kind::NotAllowed => return Ok(NOT_ALLOWED),
            Kind::Joined(join, parts) => return self.joined(*join, parts.iter(), scope),
            Kind::Wrapped(wrap, inner) => {
                return self.inner(inner, scope).map(|it| self.wrapped(*wrap, it));
            }
            Kind::Reference(name) => return self.reference(scope, Some(name), place),
            Kind::ParentReference(name) => {
                let parent = scope.and_then(|scope| self.scopes[scope].parent);
                return self.reference(parent, Some(name), place);
            }
            Kind::Grammar(defines) => return self.grammar(defines, scope, place),
            Kind::Element(names, content) => {
                self.contents.push((content, scope));
                let (names, place) = (names.clone(), place.clone());
                self.schema.elements.push(Element {
                    names,
                    content: NOT_ALLOWED,
                    place,
                });
                Pattern::Element(self.contents.len() - 1)
            }
            Kind::Attribute(names, content) => {
                let is_reserved = |part: &NameClass| match part {
                    NameClass::Name(name) => is_namespace_declaration(name),
                    NameClass::Any { namespace, .. } => {
                        namespace.as_deref().is_some_and(is_for_declarations)
                    }
                    NameClass::Choice(_) => false,
                };
                if names.all_parts().into_iter().any(is_reserved) {
                    return Err(place.report("a namespace declaration is not an attribute"));
                }
                Pattern::Attribute(Arc::new(names.clone()), self.inner(content, scope)?)
            }
            Kind::Value(name, text, namespaces) => {
                let datatype = datatype(name, &[], place)?;
                let Some(value) = datatype.value(text, namespaces) else {
                    return Err(place.report(format!("\"{text}\" is not {}", datatype.wording())));
                };
                self.data(datatype, Some((value, text.clone())), NOT_ALLOWED)
            }
            Kind::Data(name, parameters, except) => {
                let except = except
                    .as_ref()
                    .map_or(Ok(NOT_ALLOWED), |it| self.inner(it, scope))?;
                self.data(datatype(name, parameters, place)?, None, except)
            }
        };
        Ok(self.schema.patterns.make(pattern))
    }

    fn inner(&mut self, ast: &'a Ast, scope: Option<usize>) -> Compiled {
        with_room(|| self.pattern(ast, scope))
    }

    fn data(&mut self, datatype: Datatype, only: Option<(Value, String)>, except: Id) -> Pattern {
        self.schema.text_tests.push(TextTest { datatype, only });
        Pattern::Data(self.schema.text_tests.len() - 1, except)
    }

    fn joined(
        &mut self,
        join: Join,
        parts: impl Iterator<Item = &'a Ast>,
        scope: Option<usize>,
    ) -> Compiled {
        let parts: Vec<Id> = parts
            .map(|part| self.inner(part, scope))
            .collect::<Compiled<_>>()?;
        let patterns = &mut self.schema.patterns;
        Ok(match join {
            Join::Choice => patterns.choice(parts),
            Join::Group => {
                (parts.into_iter()).rfold(EMPTY, |rest, it| patterns.make(Pattern::Group(it, rest)))
            }
            Join::Interleave => (parts.into_iter()).rfold(EMPTY, |rest, it| {
                patterns.make(Pattern::Interleave(it, rest))
            }),
        })
    }

    fn wrapped(&mut self, wrap: Wrap, inner: Id) -> Id {
        let patterns = &mut self.schema.patterns;
        match wrap {
            Wrap::Optional => patterns.choice([inner, EMPTY]),
            Wrap::OneOrMore => patterns.make(Pattern::OneOrMore(inner)),
            Wrap::ZeroOrMore => {
                let some = patterns.make(Pattern::OneOrMore(inner));
                patterns.choice([some, EMPTY])
            }
            Wrap::List => patterns.make(Pattern::List(inner)),
            Wrap::Mixed => patterns.make(Pattern::Interleave(inner, TEXT)),
        }
    }

    fn grammar(&mut self, all: &'a [Define], parent: Option<usize>, place: &Place) -> Compiled {
        let mut defines = FxHashMap::<_, Vec<&Define>>::default();
        for define in all {
            let earlier = defines.entry(define.name.as_deref()).or_default();
            let clashes = |other: &&Define| match (other.combine, define.combine) {
                (Some(one), Some(another)) => one != another,
                (one, another) => one == another,
            };
            if earlier.iter().any(clashes) {
                let name = title(define.name.as_deref());
                let error = define.place.report(format!("{name} is defined twice"));
                return Err(error
                    .with_hint("combine all but one in the same way, by choice or by interleave"));
            }
            earlier.push(define);
        }
        self.scopes.push(Scope { parent, defines });
        self.reference(Some(self.scopes.len() - 1), None, place)
    }

    fn reference(
        &mut self,
        scope: Option<usize>,
        name: Option<&'a str>,
        place: &Place,
    ) -> Compiled {
        let defines = scope.map(|scope| &self.scopes[scope].defines);
        let (Some(scope), Some(parts)) = (scope, defines.and_then(|it| it.get(&name)).cloned())
        else {
            let mut error = place.report(format!("{} is not defined", title(name)));
            let known = defines
                .into_iter()
                .flat_map(|it| it.keys().flatten().copied());
            error.hint = name.and_then(|name| did_you_mean(name, known));
            return Err(error);
        };
        match self.compiled.entry((scope, name)) {
            Entry::Vacant(entry) => drop(entry.insert(None)),
            Entry::Occupied(entry) => {
                let endless =
                    || format!("{} refers to itself with no element between", title(name));
                let known = entry.get().or((!self.is_reachable).then_some(NOT_ALLOWED));
                return known.ok_or_else(|| place.report(endless()));
            }
        }
        let join = parts
            .iter()
            .find_map(|part| part.combine)
            .unwrap_or(Join::Group);
        let pattern = self.joined(join, parts.into_iter().map(|part| &part.body), Some(scope))?;
        self.compiled.insert((scope, name), Some(pattern));
        Ok(pattern)
    }
}

fn datatype(name: &TypeName, parameters: &[(String, String)], place: &Place) -> Compiled<Datatype> {
    let mut datatype = Datatype::named(&name.library, &name.name).map_err(|it| place.report(it))?;
    for (facet, text) in parameters {
        let restricted = datatype.restrict(facet, text, &Namespaces::default());
        restricted.map_err(|cause| place.report(cause))?;
    }
    Ok(datatype)
}
