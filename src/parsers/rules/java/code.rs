//! Java after it is checked. Statements and expressions are one kind of tree.

use std::ops::Range;
use std::sync::Arc;

use super::arithmetic::Operator;
use super::classes::Class;
use super::library::Function;
use super::value::Value;
use crate::diagnostic::Source;

/// Where a variable lies in its block's frame.
pub type Slot = usize;

/// What a `break`, `continue` or `return` leaves.
pub type Target = u32;

/// The target of a block's own `return`.
pub const WHOLE_BLOCK: Target = 0;

#[derive(Debug)]
pub enum Code {
    Constant(Value),
    Local(Slot),
    Store(Slot, Box<Code>),
    /// Has the value of its last part.
    Sequence(Vec<Code>),
    Choose(Box<[Code; 3]>),
    Operate(Operator, Box<[Code; 2]>),
    Call {
        function: Function,
        arguments: Vec<Code>,
        /// The method's name, if the first argument is a receiver.
        method: Option<&'static str>,
    },
    /// To the primitive that this class boxes.
    Convert(Class, Box<Code>),
    Cast(Class, Box<Code>),
    IsInstance(Class, Box<Code>),
    /// Runs until something exits it.
    Repeat(Box<Code>),
    Scope(Target, Box<Code>),
    Exit(Target),
    Switch(Box<Switch>),
    Throw(Box<Code>),
    Try(Box<Try>),
    Lambda(Arc<Lambda>),
    /// The place to blame for what fails inside.
    At(Range<usize>, Box<Code>),
    /// Makes sure of the stack, at intervals down a deep tree.
    Deep(Box<Code>),
}

#[derive(Debug)]
pub struct Switch {
    pub subject: Code,
    /// Each label, and where in `body` it starts.
    pub cases: Vec<(Code, usize)>,
    pub default: Option<usize>,
    pub body: Vec<Code>,
}

#[derive(Debug)]
pub struct Try {
    pub body: Code,
    pub catches: Vec<(Vec<Class>, Slot, Code)>,
    pub finally: Code,
}

#[derive(Debug)]
pub struct Lambda {
    pub source: Arc<Source>,
    pub parameters: Vec<Slot>,
    pub body: Code,
}

impl Code {
    pub const NOTHING: Self = Self::Constant(Value::Null);

    pub fn call(function: Function, arguments: Vec<Self>) -> Self {
        Self::Call {
            function,
            arguments,
            method: None,
        }
    }

    pub fn choose(condition: Self, then: Self, otherwise: Self) -> Self {
        Self::Choose(Box::new([condition, then, otherwise]))
    }

    pub fn store(slot: Slot, value: Self) -> Self {
        Self::Store(slot, Box::new(value))
    }

    pub fn scope(target: Target, body: Self) -> Self {
        Self::Scope(target, Box::new(body))
    }
}
