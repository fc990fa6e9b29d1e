//! Checks the types in a block of Java, and turns it into `Code`.

mod calls;
mod expressions;
mod imports;
mod lambdas;
mod literals;
mod names;
mod operators;
mod statements;
mod syntax;

use tree_sitter::Node;

pub use self::imports::Imports;
use self::syntax::{Syntax, children};
use super::classes::Class;
use super::code::{Code, Slot, Target, WHOLE_BLOCK};
use super::types::Type;
use super::{Block, Snippet};
use crate::diagnostic::Diagnostic;
use crate::stack::with_room;

const DEEPEST_NESTING: usize = 1_000;
const LEVELS_BETWEEN_STACK_CHECKS: usize = 16;

type Checked<T = Typed> = Result<T, Diagnostic>;

struct Typed {
    code: Code,
    kind: Type,
}

impl Typed {
    fn new(code: Code, kind: Type) -> Self {
        Self { code, kind }
    }
}

struct Variable<'a> {
    name: &'a str,
    slot: Slot,
    kind: Type,
}

/// A statement that `break` can leave.
struct Enclosing<'a> {
    label: Option<&'a str>,
    /// Whether it is a loop or a switch, which `break` leaves without a label.
    is_breakable: bool,
    on_break: Target,
    on_continue: Option<Target>,
}

/// What `return` does inside a lambda.
struct Returning {
    target: Target,
    result: Variable<'static>,
}

struct Compiler<'a> {
    syntax: Syntax<'a>,
    imports: &'a Imports,
    labels: Vec<&'a str>,
    variables: Vec<Variable<'a>>,
    /// The predefined variables that are used, which `prologue` sets.
    predefined: Vec<Variable<'a>>,
    prologue: Vec<Code>,
    enclosing: Vec<Enclosing<'a>>,
    returning: Option<Returning>,
    slots: usize,
    last_target: Target,
    depth: usize,
    read_types: Vec<String>,
    made_types: Vec<String>,
}

pub fn block(snippet: Snippet, labels: Vec<&str>, imports: &Imports) -> Checked<Block> {
    let syntax = Syntax::of(&snippet);
    let tree = syntax.parse()?;
    let mut compiler = Compiler {
        syntax,
        imports,
        labels,
        variables: Vec::new(),
        predefined: Vec::new(),
        prologue: Vec::new(),
        enclosing: Vec::new(),
        returning: None,
        slots: 0,
        last_target: WHOLE_BLOCK,
        depth: 0,
        read_types: Vec::new(),
        made_types: Vec::new(),
    };
    let statements = compiler.statements(children(tree.root_node()))?;
    compiler.prologue.extend(statements);
    Ok(Block {
        source: snippet.source.clone(),
        span: snippet.span,
        code: Code::Sequence(compiler.prologue),
        slots: compiler.slots,
        read_types: compiler.read_types,
        made_types: compiler.made_types,
    })
}

impl<'a> Compiler<'a> {
    fn text(&self, node: Node) -> &'a str {
        self.syntax.text(node)
    }

    fn error(&self, node: Node, message: impl Into<String>) -> Diagnostic {
        self.syntax.error(node, message)
    }

    fn unsupported(&self, node: Node) -> Diagnostic {
        let what = node.kind().replace('_', " ");
        self.error(node, format!("Lazuli's Java has no {what}"))
    }

    fn at(&self, node: Node, code: Code) -> Code {
        Code::At(self.syntax.span(node), Box::new(code))
    }

    fn new_slot(&mut self) -> Slot {
        self.slots += 1;
        self.slots - 1
    }

    fn new_target(&mut self) -> Target {
        self.last_target += 1;
        self.last_target
    }

    fn declare(&mut self, name: Node, kind: Type) -> Slot {
        let (name, slot) = (self.text(name), self.new_slot());
        self.variables.push(Variable { name, slot, kind });
        slot
    }

    /// Forgets the variables that `work` declares.
    fn scoped<T>(&mut self, work: impl FnOnce(&mut Self) -> Checked<T>) -> Checked<T> {
        let outer = self.variables.len();
        let outcome = work(self);
        self.variables.truncate(outer);
        outcome
    }

    fn deeper<T>(&mut self, node: Node, work: impl FnOnce(&mut Self) -> Checked<T>) -> Checked<T> {
        if self.depth >= DEEPEST_NESTING {
            let message = format!("this Java nests more than {DEEPEST_NESTING} deep");
            return Err(self.error(node, message));
        }
        self.depth += 1;
        let outcome = with_room(|| work(self));
        self.depth -= 1;
        outcome
    }

    fn guarded(&self, code: Code) -> Code {
        match (self.depth + 1).is_multiple_of(LEVELS_BETWEEN_STACK_CHECKS) {
            true => Code::Deep(Box::new(code)),
            false => code,
        }
    }

    /// Converts `value` as an assignment does.
    fn coerce(&self, node: Node, value: Typed, wanted: &Type) -> Checked<Code> {
        let Typed { code, kind } = value;
        let is_small_constant = matches!(code, Code::Constant(_))
            && kind.class() == Some(Class::Integer)
            && wanted.class() == Some(Class::Character);
        if kind.cost_as(wanted).is_none() && !is_small_constant {
            return Err(self.error(node, format!("this is {kind}, where {wanted} is needed")));
        }
        let converted = |class: &Class, code| Code::Convert(*class, Box::new(code));
        Ok(match (&kind, wanted) {
            (Type::Primitive(_), _) if kind.class() == wanted.class() => code,
            (_, Type::Primitive(class)) => converted(class, code),
            (Type::Primitive(_), Type::Reference(class, _)) if class.rank().is_some() => {
                converted(class, code)
            }
            (Type::Reference(Class::Object, _), Type::Reference(class, _))
                if *class != Class::Object =>
            {
                Code::Cast(*class, Box::new(code))
            }
            _ => code,
        })
    }
}
