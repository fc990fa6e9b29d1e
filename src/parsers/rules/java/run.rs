//! Runs checked code, and counts its steps.

use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::arithmetic::convert;
use super::classes::Class;
use super::code::{Code, Switch, Try};
use super::describe::plain;
use super::dialect::Flags;
use super::fault::{Abort, Cause, Outcome, limit, throw};
use super::library::Function;
use super::regex::JavaRegex;
use super::units::Units;
use super::value::{State, Value};
use super::{Block, Firing, Flow};
use crate::cancel::Cancel;
use crate::diagnostic::{Diagnostic, Source};
use crate::parsers::rules::error::RunError;
use crate::parsers::rules::store::{MapId, Store, Text, TypeId};
use crate::region::Offset;
use crate::stack::with_room;

/// The steps that one firing may take, and those that it gains by each byte of the document.
const FIRING_STEPS: (u64, u64) = (10_000_000, 10);

/// The same for all the firings over one document.
const DOCUMENT_STEPS: (u64, u64) = (100_000_000, 1_000);

/// How deep collections may nest when they are compared or printed, and lambdas call lambdas.
pub const DEEPEST_VALUE: usize = 100;

const STEPS_BETWEEN_CHECKS: u64 = 1 << 16;

/// What lasts from firing to firing, over one document.
#[derive(Default)]
pub struct Machine {
    steps: u64,
    locals: Vec<Value>,
    units: Option<Rc<Units>>,
    /// All the annotations of a type, as of one revision.
    pub(super) sets: FxHashMap<TypeId, (u64, Value)>,
    pub(super) regexes: FxHashMap<(Text, Flags), Arc<JavaRegex>>,
    /// The features of the corpus, the controller and the transducer.
    pub(super) maps: FxHashMap<Class, MapId>,
}

/// One firing of one block.
pub struct Run<'a> {
    pub machine: &'a mut Machine,
    pub store: &'a mut Store,
    pub firing: &'a Firing<'a>,
    pub ends_phase: bool,
    cancel: &'a Cancel,
    /// Of the code that is running, which in a lambda can be another block's.
    source: Arc<Source>,
    first_step: u64,
    next_check: u64,
    depth: usize,
}

pub fn block(
    block: &Block,
    machine: &mut Machine,
    store: &mut Store,
    firing: &Firing,
    cancel: &Cancel,
) -> Result<Flow, RunError> {
    machine.locals.clear();
    machine.locals.resize(block.slots, Value::Null);
    let mut run = Run {
        first_step: machine.steps,
        next_check: 0,
        machine,
        store,
        firing,
        ends_phase: false,
        cancel,
        source: block.source.clone(),
        depth: 0,
    };
    let fault = match with_room(|| run.evaluate(&block.code)) {
        Err(Abort::Cancelled) => return Err(RunError::Cancelled),
        Err(Abort::Fault(fault)) => fault,
        outcome => {
            return Ok(Flow {
                ends_phase: run.ends_phase,
                has_returned: outcome.is_err(),
            });
        }
    };
    let (source, span) = (fault.place).unwrap_or((block.source.clone(), block.span.clone()));
    let rule = &firing.rule.name;
    let message = match fault.cause {
        Cause::Exception(exception) => format!("{rule} threw {}", plain(&exception)),
        Cause::Limit(message) => format!("{rule} was stopped: {message}"),
    };
    let mut error = Diagnostic::new(&source, span, message);
    let bound = firing.bindings.iter().flat_map(|binding| &binding.1);
    if let Some(start) = bound.map(|&id| store.get(id).region.start).min() {
        let line = 1 + store.text()[..start as usize].matches('\n').count();
        error = error.with_hint(format!("it had matched on line {line} of the text"));
    }
    Err(error.into())
}

impl Run<'_> {
    pub fn spend(&mut self, steps: usize) -> Outcome<()> {
        self.machine.steps = self.machine.steps.saturating_add(steps as u64);
        if self.machine.steps < self.next_check {
            return Ok(());
        }
        self.check_limits()
    }

    #[cold]
    fn check_limits(&mut self) -> Outcome<()> {
        self.cancel.check().map_err(|_| Abort::Cancelled)?;
        let (steps, size) = (self.machine.steps, self.store.text().len() as u64);
        for (taken, (base, per_byte), scope) in [
            (steps - self.first_step, FIRING_STEPS, "in one firing"),
            (steps, DOCUMENT_STEPS, "over this document"),
        ] {
            let most = base + per_byte * size;
            if taken > most {
                return Err(limit(format!("Java took more than {most} steps {scope}")));
            }
        }
        self.next_check = steps + STEPS_BETWEEN_CHECKS;
        Ok(())
    }

    pub fn spend_on_reading(&mut self, text: &str) -> Outcome<()> {
        self.spend(text.len() / 32)
    }

    /// To be called before the bytes are allocated.
    pub fn spend_on_writing(&mut self, bytes: usize) -> Outcome<()> {
        self.spend(1 + bytes / 16)
    }

    /// For moving the items of an array up or down.
    pub fn spend_on_shifting(&mut self, items: usize) -> Outcome<()> {
        self.spend(items / 64)
    }

    pub fn nested<T>(&mut self, work: impl FnOnce(&mut Self) -> Outcome<T>) -> Outcome<T> {
        if self.depth >= DEEPEST_VALUE {
            return Err(limit(format!(
                "its collections or lambdas nest more than {DEEPEST_VALUE} deep"
            )));
        }
        self.depth += 1;
        let outcome = with_room(|| work(self));
        self.depth -= 1;
        outcome
    }

    pub fn document_units(&mut self) -> Rc<Units> {
        let units = &mut self.machine.units;
        Rc::clone(units.get_or_insert_with(|| Rc::new(Units::of(self.store.text()))))
    }

    pub fn units(&mut self, text: &Text) -> Outcome<Rc<Units>> {
        if Arc::ptr_eq(text, self.store.text()) {
            return Ok(self.document_units());
        }
        self.spend_on_reading(text)?;
        Ok(Rc::new(Units::of(text)))
    }

    /// A place in the document, as Java counts it.
    pub fn offset(&mut self, byte: Offset) -> i64 {
        self.document_units().unit_at(byte as usize) as i64
    }

    pub fn apply(&mut self, closure: &Value, arguments: &[Value]) -> Outcome {
        let (lambda, mut locals) = closure.state(Class::Function, |state| match state {
            State::Closure(lambda, locals) => Some((lambda.clone(), locals.clone())),
            _ => None,
        })?;
        self.spend(1 + locals.len() / 4)?;
        for (slot, argument) in lambda.parameters.iter().zip(arguments) {
            locals[*slot] = argument.clone();
        }
        let own_locals = std::mem::replace(&mut self.machine.locals, locals);
        let own_source = std::mem::replace(&mut self.source, lambda.source.clone());
        let outcome = self.nested(|run| run.evaluate(&lambda.body));
        (self.machine.locals, self.source) = (own_locals, own_source);
        outcome
    }

    fn evaluate(&mut self, code: &Code) -> Outcome {
        match code {
            Code::Constant(value) => Ok(value.clone()),
            Code::Local(slot) => Ok(self.machine.locals[*slot].clone()),
            Code::Store(slot, value) => {
                let value = self.evaluate(value)?;
                self.machine.locals[*slot] = value.clone();
                Ok(value)
            }
            Code::Sequence(parts) => self.sequence(parts),
            Code::Choose(parts) => match self.evaluate(&parts[0])?.boolean()? {
                true => self.evaluate(&parts[1]),
                false => self.evaluate(&parts[2]),
            },
            Code::Operate(operator, operands) => {
                self.spend(1)?;
                operator.apply(&self.evaluate(&operands[0])?, &self.evaluate(&operands[1])?)
            }
            Code::Call {
                function,
                arguments,
                method,
            } => self.call(*function, arguments, *method),
            Code::Convert(class, value) => convert(&self.evaluate(value)?, *class),
            Code::Cast(class, value) => match self.evaluate(value)? {
                value if value.is_null() || value.is_a(*class) => Ok(value),
                value => Err(value.is_not(*class)),
            },
            Code::IsInstance(class, value) => Ok(self.evaluate(value)?.is_a(*class).into()),
            Code::Repeat(body) => loop {
                self.spend(1)?;
                self.evaluate(body)?;
            },
            Code::Scope(target, body) => match self.evaluate(body) {
                Err(Abort::Exit(left)) if left == *target => Ok(Value::Null),
                outcome => outcome,
            },
            Code::Exit(target) => Err(Abort::Exit(*target)),
            Code::Switch(switch) => self.switch(switch),
            Code::Throw(exception) => match self.evaluate(exception)? {
                Value::Null => Err(Value::Null.is_not(Class::Throwable)),
                exception => Err(Cause::Exception(exception).into()),
            },
            Code::Try(attempt) => self.attempt(attempt),
            Code::Lambda(lambda) => {
                self.spend(self.machine.locals.len())?;
                let state = State::Closure(lambda.clone(), self.machine.locals.clone());
                Ok(Value::object(Class::Function, state))
            }
            Code::At(span, inner) => self.evaluate(inner).map_err(|mut abort| {
                if let Abort::Fault(fault) = &mut abort {
                    let place = || (self.source.clone(), span.clone());
                    fault.place.get_or_insert_with(place);
                }
                abort
            }),
            Code::Deep(inner) => with_room(|| self.evaluate(inner)),
        }
    }

    fn sequence(&mut self, parts: &[Code]) -> Outcome {
        self.spend(parts.len() / 2)?;
        (parts.iter()).try_fold(Value::Null, |_, part| self.evaluate(part))
    }

    fn call(&mut self, function: Function, arguments: &[Code], method: Option<&str>) -> Outcome {
        let finish = |run: &mut Self, values: &[Value]| match method {
            Some(name) if values[0].is_null() => Err(throw(
                Class::NullPointerException,
                format!("`{name}` was called on null"),
            )),
            _ => function(run, values),
        };
        self.spend(1)?;
        // Most calls have few arguments, and need no allocation.
        match arguments {
            [only] => {
                let values = [self.evaluate(only)?];
                finish(self, &values)
            }
            [first, second] => {
                let values = [self.evaluate(first)?, self.evaluate(second)?];
                finish(self, &values)
            }
            _ => {
                let values = arguments.iter().map(|each| self.evaluate(each));
                let values: Vec<Value> = values.collect::<Outcome<_>>()?;
                finish(self, &values)
            }
        }
    }

    fn switch(&mut self, switch: &Switch) -> Outcome {
        let subject = self.evaluate(&switch.subject)?;
        if subject.is_null() {
            return Err(subject.is_not(Class::String));
        }
        for (label, start) in &switch.cases {
            let label = self.evaluate(label)?;
            self.spend(1)?;
            if self.are_equal(&label, &subject)? {
                return self.sequence(&switch.body[*start..]);
            }
        }
        self.sequence(&switch.body[switch.default.unwrap_or(switch.body.len())..])
    }

    fn attempt(&mut self, attempt: &Try) -> Outcome {
        let mut outcome = self.evaluate(&attempt.body);
        if let Err(Abort::Fault(fault)) = &outcome
            && let Cause::Exception(exception) = &fault.cause
            && let Some((_, slot, handler)) = (attempt.catches.iter())
                .find(|(classes, ..)| classes.iter().any(|class| exception.is_a(*class)))
        {
            self.machine.locals[*slot] = exception.clone();
            // Making an exception takes as long as many steps.
            outcome = self.spend(20).and_then(|()| self.evaluate(handler));
        }
        match &outcome {
            Err(Abort::Cancelled) => outcome,
            Err(Abort::Fault(fault)) if matches!(fault.cause, Cause::Limit(_)) => outcome,
            _ => self.evaluate(&attempt.finally).and(outcome),
        }
    }
}
