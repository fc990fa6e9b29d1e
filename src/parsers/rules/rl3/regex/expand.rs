//! Looks up the names in a pattern. Each named pattern becomes one routine for each list of arguments.

use std::ops::Range;
use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::captures::Label;
use super::class::{Class, Family, Set};
use super::lookup::Lookup;
use super::node::{Kind, Node};
use super::syntax::{Call, Comparison, Count, Enclosure, Expression, Syntax, UNBOUNDED};
use super::{Definitions, NamedPattern, Resources};
use crate::diagnostic::{Diagnostic, Source, did_you_mean};
use crate::document::files::Files;
use crate::plural::counted;
use crate::stack::with_room;

/// How deep a pattern may nest, counting the patterns that it calls.
const DEEPEST_EXPANSION: usize = 1_000;

/// How many parts a pattern may have, counting the patterns that it calls.
const LARGEST_EXPANSION: usize = 500_000;

/// A routine of up to this many parts is copied to where it is called.
const LARGEST_COPY: usize = 24;

const BUILT_IN: [&str; 8] = [
    "annotation",
    "dawg",
    "doc_bname_fuzzy",
    "number",
    "ref",
    "select",
    "token",
    "word",
];

type Expanding = Result<Node, Diagnostic>;

/// A named pattern, for errors.
#[derive(Clone)]
pub struct Origin {
    pub name: Arc<str>,
    pub source: Arc<Source>,
    pub span: Range<usize>,
}

pub struct Routine {
    /// None while it is being expanded.
    pub body: Option<Node>,
    pub origin: Option<Origin>,
}

#[derive(Default)]
pub struct Expansion {
    /// The first is the whole pattern.
    pub routines: Vec<Routine>,
    pub capture_names: Vec<Arc<str>>,
    /// Whether what follows a part can depend on the text that the part matched.
    pub looks_back: bool,
}

/// A pattern with the arguments of one call.
struct Scope<'a> {
    routine: usize,
    syntax: &'a Syntax,
    parameters: &'a [String],
    /// Empty for a condition's pattern, whose arguments are known only when it runs.
    arguments: Vec<Context<'a>>,
}

/// An expression with all that decides its meaning.
#[derive(Clone)]
struct Context<'a> {
    expression: &'a Expression,
    scope: Rc<Scope<'a>>,
    /// An argument ignores case where its parameter stands in a pattern that does.
    is_icase: bool,
}

type Identity = (*const Expression, usize, bool);

impl Context<'_> {
    fn identity(&self) -> Identity {
        (self.expression, self.scope.routine, self.is_icase)
    }

    fn error(&self, span: &Range<usize>, message: String) -> Diagnostic {
        Diagnostic::new(&self.scope.syntax.source, span.clone(), message)
    }

    fn parameter(&self, call: &Call) -> Option<usize> {
        let index = self
            .scope
            .parameters
            .iter()
            .position(|name| *name == call.name);
        index.filter(|_| call.arguments.is_empty())
    }

    /// The argument that this stands for, if it is just a parameter.
    fn argument(&self) -> Option<Self> {
        let Expression::Call(call) = self.expression else {
            return None;
        };
        let argument = self.scope.arguments.get(self.parameter(call)?)?;
        Some(Self {
            is_icase: argument.is_icase || self.is_icase || call.is_icase,
            ..argument.clone()
        })
    }
}

impl<'a> Context<'a> {
    fn at(&self, expression: &'a Expression) -> Self {
        Self {
            expression,
            ..self.clone()
        }
    }
}

struct Expander<'a> {
    definitions: &'a Definitions,
    resources: &'a mut Resources,
    files: &'a mut Files,
    expansion: Expansion,
    /// The routines, by their expression and arguments.
    known: FxHashMap<Vec<Identity>, usize>,
    depth: usize,
    size: usize,
}

pub fn expand(
    syntax: &Syntax,
    parameters: &[String],
    definitions: &Definitions,
    resources: &mut Resources,
    files: &mut Files,
) -> Result<Expansion, Diagnostic> {
    let mut expander = Expander {
        definitions,
        resources,
        files,
        expansion: Expansion::default(),
        known: FxHashMap::default(),
        depth: 0,
        size: 0,
    };
    let scope = Rc::new(Scope {
        routine: 0,
        syntax,
        parameters,
        arguments: Vec::new(),
    });
    let whole = Context {
        expression: &syntax.root,
        scope,
        is_icase: false,
    };
    expander.routine(Vec::new(), None, |expander, _| expander.node(&whole))?;
    Ok(expander.expansion)
}

impl<'a> Expander<'a> {
    fn node(&mut self, context: &Context<'a>) -> Expanding {
        self.depth += 1;
        self.size += 1;
        let excess = if self.depth > DEEPEST_EXPANSION {
            format!("patterns nest and call each other more than {DEEPEST_EXPANSION} deep here")
        } else if self.size > LARGEST_EXPANSION {
            format!("with all that it calls, the pattern has more than {LARGEST_EXPANSION} parts")
        } else {
            let node = with_room(|| self.translate(context));
            self.depth -= 1;
            return node;
        };
        Err(context.error(&context.scope.syntax.span, excess))
    }

    fn nodes(
        &mut self,
        context: &Context<'a>,
        all: &'a [Expression],
    ) -> Result<Vec<Node>, Diagnostic> {
        all.iter()
            .map(|each| self.node(&context.at(each)))
            .collect()
    }

    fn translate(&mut self, context: &Context<'a>) -> Expanding {
        let scope = &context.scope;
        let group = |number| Label::Group {
            routine: scope.routine,
            number,
        };
        Ok(match context.expression {
            Expression::Text { text, is_icase } => {
                self.size += text.len() / 16;
                Node::text(text, *is_icase || context.is_icase)
            }
            Expression::Set { set, is_icase } => {
                Node::class(Class::new(set.clone(), *is_icase || context.is_icase))
            }
            Expression::Anchor(anchor) => Node::anchor(*anchor),
            Expression::Sequence(parts) => Node::sequence(self.nodes(context, parts)?),
            Expression::Choice(options) => Node::choice(self.nodes(context, options)?),
            Expression::Repeat(body, count) => self.node(&context.at(body))?.repeat(*count),
            Expression::Enclosed(enclosure, body) => {
                self.node(&context.at(body))?.enclosed(*enclosure)
            }
            Expression::Group(number, body) => {
                let body = self.node(&context.at(body))?;
                match scope.routine == 0 || scope.syntax.has_back_reference {
                    true => body.labelled(group(*number)),
                    false => body,
                }
            }
            Expression::Capture(name, body) => self
                .node(&context.at(body))?
                .labelled(self.capture_label(name)),
            Expression::BackReference { number, is_icase } => {
                let comparison = Comparison {
                    ignores_case: *is_icase || context.is_icase,
                    ignores_blanks: false,
                };
                self.expansion.looks_back = true;
                Node::opaque(Kind::Lookup(Lookup::Group(group(*number), comparison)))
            }
            Expression::Reference(reference) => {
                let mut reference = reference.clone();
                reference.comparison.ignores_case |= context.is_icase;
                self.expansion.looks_back = true;
                Node::opaque(Kind::Lookup(Lookup::Reference(reference)))
            }
            Expression::Annotation(label) => {
                self.resources.annotation_labels.insert(label.clone());
                Node::opaque(Kind::Lookup(Lookup::Annotation(label.as_str().into())))
            }
            Expression::Dictionary {
                name,
                comparison,
                span,
            } => {
                let dictionary = self.resources.dictionary(
                    name,
                    (&scope.syntax.source, span.clone()),
                    self.files,
                )?;
                Node {
                    first: dictionary.first(*comparison),
                    least: 1,
                    most: dictionary.most(*comparison),
                    ..Node::opaque(Kind::Lookup(Lookup::Dictionary(dictionary, *comparison)))
                }
            }
            Expression::Call(call) => self.call(context, call)?,
            Expression::Rule { name, span } => self.rule(context, name, span)?,
            Expression::Recursion => self.use_routine(scope.routine),
        })
    }

    fn capture_label(&mut self, name: &str) -> Label {
        let names = &mut self.expansion.capture_names;
        Label::Named(
            names
                .iter()
                .position(|each| **each == *name)
                .unwrap_or_else(|| {
                    names.push(name.into());
                    names.len() - 1
                }),
        )
    }

    fn routine(
        &mut self,
        key: Vec<Identity>,
        origin: Option<Origin>,
        expand: impl FnOnce(&mut Self, usize) -> Expanding,
    ) -> Expanding {
        if let Some(&index) = self.known.get(&key) {
            return Ok(self.use_routine(index));
        }
        let index = self.expansion.routines.len();
        self.known.insert(key, index);
        self.expansion.routines.push(Routine { body: None, origin });
        self.expansion.routines[index].body = Some(expand(self, index)?);
        Ok(self.use_routine(index))
    }

    fn use_routine(&mut self, index: usize) -> Node {
        let node = match self.expansion.routines[index].body.clone() {
            None => Node::opaque(Kind::Call(index)).labelled(Label::Recursion),
            Some(body) if body.size > LARGEST_COPY => Node {
                kind: Rc::new(Kind::Call(index)),
                size: 1,
                ..body
            },
            Some(body) if matches!(*body.kind, Kind::Class(_) | Kind::Text { .. }) => body,
            Some(body) => body.wrapped(|body| Kind::Copy(index, body)),
        };
        self.size += node.size;
        node
    }

    /// An argument or a rule, which is expanded once however often it is used.
    fn shared(&mut self, context: &Context<'a>) -> Expanding {
        self.routine(vec![context.identity()], None, |expander, _| {
            expander.node(context)
        })
    }

    fn rule(&mut self, context: &Context<'a>, name: &str, span: &Range<usize>) -> Expanding {
        if let Some((_, body)) = context
            .scope
            .syntax
            .rules
            .iter()
            .rfind(|rule| rule.0 == name)
        {
            return self.shared(&context.at(body));
        }
        match self.definition(name, 0) {
            Some(pattern) => self.named(pattern, Vec::new()),
            None => Err(context
                .error(span, format!("there is no rule `{name}`"))
                .with_hint(format!("define it with `(?${name}=…)`"))),
        }
    }

    fn definition(&self, name: &str, count: usize) -> Option<&'a NamedPattern> {
        self.definitions
            .get(name)?
            .iter()
            .find(|pattern| pattern.parameters.len() == count)
    }

    fn call(&mut self, context: &Context<'a>, call: &'a Call) -> Expanding {
        if let Some(index) = context.parameter(call) {
            return match context.argument() {
                Some(argument) => self.shared(&argument),
                None => Ok(Node::opaque(Kind::Lookup(Lookup::Argument(index)))),
            };
        }
        for arguments in [&call.arguments].into_iter().chain(&call.arguments_by_line) {
            if let Some(pattern) = self.definition(&call.name, arguments.len()) {
                let arguments = arguments.iter().map(|argument| context.at(argument));
                return self.named(
                    pattern,
                    arguments
                        .map(|each| each.argument().unwrap_or(each))
                        .collect(),
                );
            }
        }
        let family = match (call.name.as_str(), call.arguments.len()) {
            ("number", 0) => Family::Digit,
            ("word", 0) => Family::Alpha,
            ("token", 0) => Family::Alnum,
            ("doc_bname_fuzzy", 0) => return Ok(Node::opaque(Kind::Lookup(Lookup::DomainName))),
            _ => return Err(self.bad_call(context, call)),
        };
        let run = Node::class(Class::new(Set::of(family, true), false)).repeat(Count {
            least: 1,
            most: UNBOUNDED,
            is_lazy: false,
        });
        Ok(run.enclosed(Enclosure::Atomic))
    }

    fn bad_call(&self, context: &Context, call: &Call) -> Diagnostic {
        let name = call.name.as_str();
        let wanted = match (self.definitions.get(name), name) {
            (Some(patterns), _) => patterns[0].parameters.len(),
            (None, "annotation" | "dawg") => 1,
            (None, "ref" | "select") => 2,
            _ if BUILT_IN.contains(&name) => 0,
            _ => {
                let defined = self.definitions.keys().chain(context.scope.parameters);
                let mut error = context.error(&call.span, format!("there is no pattern `{name}`"));
                error.hint = did_you_mean(name, defined.map(String::as_str).chain(BUILT_IN));
                return error;
            }
        };
        let wanted = counted(wanted, "argument");
        context
            .error(
                &call.span,
                format!("`{name}` takes {wanted}, not {}", call.arguments.len()),
            )
            .with_hint("spaces part arguments; write `\\s` for a space inside one")
    }

    fn named(&mut self, pattern: &'a NamedPattern, arguments: Vec<Context<'a>>) -> Expanding {
        let NamedPattern {
            syntax, parameters, ..
        } = pattern;
        let mut key: Vec<Identity> = vec![(&syntax.root, 0, false)];
        key.extend(arguments.iter().map(Context::identity));
        let origin = Origin {
            name: pattern.name.clone(),
            source: syntax.source.clone(),
            span: syntax.span.clone(),
        };
        self.routine(key, Some(origin), |expander, routine| {
            let scope = Rc::new(Scope {
                routine,
                syntax,
                parameters,
                arguments,
            });
            let body = expander.node(&Context {
                expression: &syntax.root,
                scope: scope.clone(),
                is_icase: false,
            })?;
            let Some(condition) = pattern.condition else {
                return Ok(body);
            };
            expander.expansion.looks_back = true;
            expander.resources.conditions.insert(condition);
            let arguments = scope
                .arguments
                .iter()
                .map(|argument| expander.shared(argument));
            let arguments = arguments.collect::<Result<Vec<_>, _>>()?;
            let size = body.size
                + arguments
                    .iter()
                    .map(|argument| argument.size)
                    .sum::<usize>();
            Ok(Node { size, ..body }
                .labelled(Label::Checked)
                .wrapped(|body| Kind::Checked {
                    body,
                    condition,
                    arguments,
                }))
        })
    }
}
