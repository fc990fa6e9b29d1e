//! Binding: finds what each name means in one document, and lays the tree out as a plan.

use std::collections::{BTreeSet, HashMap};

use super::{Definition, Node, NodeId, Plan, cycles, reading};
use crate::diagnostic::{Diagnostic, did_you_mean};
use crate::pattern::syntax::{Expr, Op, Role, Statement};
use crate::pattern::{Name, Names, Pattern, with_room};

/// The names that the language itself supplies, each with a line of help.
pub const BUILT_IN_NAMES: &[(&str, &str)] = &[
    ("Document", "the whole text"),
    ("Selection", "the browser's selection"),
    (
        "Background",
        "what adjacency passes over: white space, and whatever is not displayed",
    ),
    ("nothing", "the empty set"),
];

type Bound<T> = Result<T, Diagnostic>;

impl<'p> Plan<'p> {
    pub fn bind(pattern: &'p Pattern, names: &dyn Names) -> Bound<Self> {
        let statements = pattern
            .options()
            .definitions
            .statements()
            .iter()
            .chain(pattern.statements());
        let defined = statements
            .filter_map(|each| Some((each.name.as_deref()?, &**each)))
            .collect();
        let mut binder = Binder {
            names,
            defined,
            indexes: HashMap::new(),
            nodes: Vec::new(),
            definitions: Vec::new(),
        };

        // Every typed statement is bound, so that a slip in one is reported before it is used.
        let mut root = 0;
        for statement in pattern.statements() {
            root = match &statement.name {
                Some(name) => {
                    let op = binder.definition(name).unwrap_or(Op::Nothing);
                    binder.add(op, Vec::new(), &statement.body, Place::top(statement))
                }
                None => binder.expr(&statement.body, Place::top(statement))?,
            };
        }
        let mut next = 0;
        while let Some(&Definition { statement, .. }) = binder.definitions.get(next) {
            binder.definitions[next].body = binder.expr(&statement.body, Place::top(statement))?;
            next += 1;
        }

        let Binder {
            nodes, definitions, ..
        } = binder;
        let ignore_case = pattern.options().ignore_case;
        let mut plan = Self {
            nodes,
            definitions,
            cycles: Vec::new(),
            root,
            ignore_case,
        };
        cycles::mark(&mut plan)?;
        if names.is_rendered() {
            reading::mark(&mut plan, names);
        }
        Ok(plan)
    }
}

/// Where an expression stands.
#[derive(Clone, Copy)]
struct Place<'p> {
    statement: &'p Statement,
    background: Option<NodeId>,
}

impl<'p> Place<'p> {
    /// A definition keeps its own background wherever it is used.
    fn top(statement: &'p Statement) -> Self {
        Self {
            statement,
            background: None,
        }
    }
}

struct Binder<'p, 'n> {
    names: &'n dyn Names,
    defined: HashMap<&'p str, &'p Statement>,
    indexes: HashMap<&'p str, usize>,
    nodes: Vec<Node<'p>>,
    definitions: Vec<Definition<'p>>,
}

impl<'p> Binder<'p, '_> {
    fn expr(&mut self, expr: &'p Expr, place: Place<'p>) -> Bound<NodeId> {
        let (op, args) = match &expr.op {
            Op::Name(word) => (self.resolve(None, word, expr, place)?, Vec::new()),
            Op::Tag(tag) => (
                self.exact(&Name::tag(tag)).unwrap_or(Op::Nothing),
                Vec::new(),
            ),
            Op::Field(word) if let Some(namespace) = self.namespace(&expr.args[0]) => (
                self.resolve(Some(&namespace), word, expr, place)?,
                Vec::new(),
            ),
            Op::Ignoring => {
                let background = self.operand(&expr.args[1], place)?;
                let subject = self.operand(
                    &expr.args[0],
                    Place {
                        background: Some(background),
                        ..place
                    },
                )?;
                (Op::Ignoring, vec![subject, background])
            }
            Op::Then => {
                let mut joined = self.operand(&expr.args[0], place)?;
                for next in &expr.args[1..] {
                    let args = vec![joined, self.operand(next, place)?];
                    joined = self.add(Op::Then, args, expr, place);
                    self.nodes[joined].span = expr.args[0].span.start..next.span.end;
                }
                return Ok(joined);
            }
            op => (
                op.clone(),
                expr.args
                    .iter()
                    .map(|arg| self.operand(arg, place))
                    .collect::<Bound<_>>()?,
            ),
        };
        Ok(self.add(op, args, expr, place))
    }

    fn operand(&mut self, expr: &'p Expr, place: Place<'p>) -> Bound<NodeId> {
        with_room(|| self.expr(expr, place))
    }

    fn add(&mut self, op: Op, args: Vec<NodeId>, expr: &Expr, place: Place<'p>) -> NodeId {
        let is_closed = |arg: &NodeId| self.nodes[*arg].closed;
        let closed = match &op {
            Op::Relation { .. } => false,
            Op::All { roles, .. } => args
                .iter()
                .zip(roles)
                .any(|(arg, role)| *role == Role::Required && is_closed(arg)),
            Op::Any | Op::Then => args.iter().all(is_closed),
            Op::Ignoring => is_closed(&args[0]),
            _ => true,
        };
        let Place {
            statement,
            background,
        } = place;
        self.nodes.push(Node {
            op,
            args,
            statement,
            span: expr.span.clone(),
            closed,
            background,
            cycle: None,
            reads_source: !self.names.is_rendered(),
            is_never_displayed: false,
        });
        self.nodes.len() - 1
    }

    fn definition(&mut self, word: &str) -> Option<Op> {
        let (&name, &statement) = self.defined.get_key_value(word)?;
        let index = *self.indexes.entry(name).or_insert_with(|| {
            self.definitions.push(Definition {
                name,
                statement,
                body: 0,
            });
            self.definitions.len() - 1
        });
        Some(Op::Defined(index))
    }

    /// The namespace that `expr` names, in another letter case only if it is no set's name.
    fn namespace(&self, expr: &Expr) -> Option<String> {
        let Op::Name(word) = &expr.op else {
            return None;
        };
        let mut namespaces = self.names.namespaces().into_iter();
        let found = namespaces.find(|namespace| namespace.eq_ignore_ascii_case(word))?;
        let is_set =
            || self.defined.contains_key(word.as_str()) || self.names.knows(&Name::bare(word));
        (!expr.parenthesized && (found == *word || !is_set())).then_some(found)
    }

    fn exact(&mut self, name: &Name) -> Option<Op> {
        let own = match (&name.namespace, name.word.as_str()) {
            (Some(_), _) => None,
            (None, word) if self.defined.contains_key(word) => self.definition(word),
            (None, "Document") => Some(Op::Document),
            (None, "Selection") => Some(Op::Selection),
            (None, "Background") => Some(Op::Background),
            (None, _) => None,
        };
        own.or_else(|| self.names.knows(name).then(|| Op::Set(name.clone())))
    }

    fn resolve(
        &mut self,
        namespace: Option<&str>,
        word: &str,
        expr: &Expr,
        place: Place,
    ) -> Bound<Op> {
        let name = |word: &str| Name {
            namespace: namespace.map(str::to_owned),
            word: word.to_owned(),
        };
        // `comment` is some grammar's kind, but here it means this document's `Comment`.
        let mut letters = word.chars();
        let capital = letters.next().map(|first| first.to_ascii_uppercase());
        let capitalized: String = capital.into_iter().chain(letters).collect();
        let is_here = |word: &str| {
            namespace.is_none()
                && (self.defined.contains_key(word)
                    || BUILT_IN_NAMES.iter().any(|each| each.0 == word))
                || !self.names.is_foreign(&name(word))
        };
        let respell = capitalized != word && !is_here(word) && is_here(&capitalized);
        if let Some(op) = self.exact(&name(if respell { &capitalized } else { word })) {
            return Ok(op);
        }
        let mut known = BTreeSet::from_iter(self.names.words(namespace));
        if namespace.is_none() {
            let built_in = BUILT_IN_NAMES.iter().map(|entry| entry.0);
            known.extend(
                self.defined
                    .keys()
                    .copied()
                    .chain(built_in)
                    .map(str::to_owned),
            );
        }
        let lower = word.to_lowercase();
        let fitting: Vec<&String> = known
            .iter()
            .filter(|each| each.to_lowercase() == lower)
            .collect();
        if let [only] = fitting[..]
            && let Some(op) = self.exact(&name(only))
        {
            return Ok(op);
        }
        let message = match namespace {
            Some(namespace) => format!("{namespace} has no name `{word}`"),
            None => format!("unknown name `{word}`"),
        };
        let hint = match (
            did_you_mean(word, known.iter().map(String::as_str)),
            namespace,
        ) {
            (Some(near), None) if lower == word || word.to_uppercase() == word => {
                format!("{near} To find the text, write \"{word}\"")
            }
            (Some(near), _) => near,
            (None, None) => {
                format!("to find the text, write \"{word}\"; `lazuli names` lists the names")
            }
            (None, Some(_)) => "`lazuli names` lists the names".to_owned(),
        };
        Err(Diagnostic::new(&place.statement.source, expr.span.clone(), message).with_hint(hint))
    }
}
