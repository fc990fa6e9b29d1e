//! Operators and assignments.

use tree_sitter::Node;

use super::syntax::{field, first_child};
use super::{Checked, Compiler, Typed};
use crate::parsers::rules::java::arithmetic::Operator;
use crate::parsers::rules::java::classes::Class;
use crate::parsers::rules::java::code::{Code, Slot};
use crate::parsers::rules::java::library::{arrays, strings};
use crate::parsers::rules::java::types::{BOOLEAN, INT, OBJECT, STRING, Type};
use crate::parsers::rules::java::value::Value;

/// What can be assigned to.
enum Place {
    Variable(Slot),
    /// The slots that hold an array and an index, so that both are computed once.
    Element([Slot; 2]),
}

impl Place {
    fn read(&self) -> Code {
        match self {
            Self::Variable(slot) => Code::Local(*slot),
            Self::Element(slots) => Code::call(arrays::element, slots.map(Code::Local).into()),
        }
    }

    fn write(&self, value: Code) -> Code {
        match *self {
            Self::Variable(slot) => Code::store(slot, value),
            Self::Element([array, index]) => Code::call(
                arrays::set_element,
                vec![Code::Local(array), Code::Local(index), value],
            ),
        }
    }
}

impl Compiler<'_> {
    pub(super) fn binary(&mut self, node: Node) -> Checked {
        let left = self.expression(field(node, "left"))?;
        let right = self.expression(field(node, "right"))?;
        let operator = field(node, "operator");
        self.operate(operator, operator.kind(), left, right)
    }

    fn operate(&self, node: Node, symbol: &str, left: Typed, right: Typed) -> Checked {
        let both_as = |left, right, kind: &Type| -> Checked<[Code; 2]> {
            Ok([
                self.coerce(node, left, kind)?,
                self.coerce(node, right, kind)?,
            ])
        };
        if symbol == "+" && (left.kind == STRING || right.kind == STRING) {
            let parts = both_as(left, right, &OBJECT)?;
            let code = Code::call(strings::concatenate, parts.into());
            return Ok(Typed::new(code, STRING));
        }
        let Some(operator) = Operator::written(symbol) else {
            let [left, right] = both_as(left, right, &BOOLEAN)?;
            let code = match symbol {
                "&&" => Code::choose(left, right, Code::Constant(false.into())),
                _ => Code::choose(left, Code::Constant(true.into()), right),
            };
            return Ok(Typed::new(code, BOOLEAN));
        };
        let Some(kind) = operand_type(operator, &left.kind, &right.kind) else {
            let message = format!("`{symbol}` cannot take {} and {}", left.kind, right.kind);
            return Err(self.error(node, message));
        };
        let right = match operator.is_shift() {
            true => self.cast(node, right, kind.clone())?,
            false => right,
        };
        let code = Code::Operate(operator, Box::new(both_as(left, right, &kind)?));
        Ok(Typed::new(
            code,
            if operator.compares() { BOOLEAN } else { kind },
        ))
    }

    pub(super) fn unary(&mut self, node: Node) -> Checked {
        let operand = self.expression(field(node, "operand"))?;
        let sign = field(node, "operator");
        let (symbol, other) = match (sign.kind(), &operand.code) {
            ("-", Code::Constant(Value::Integer(number))) => {
                return Ok(Value::Integer(number.wrapping_neg()).into());
            }
            ("!", _) => {
                let truth = self.coerce(field(node, "operand"), operand, &BOOLEAN)?;
                let [no, yes] = [false, true].map(|it| Code::Constant(it.into()));
                return Ok(Typed::new(Code::choose(truth, no, yes), BOOLEAN));
            }
            ("-", _) => ("*", -1),
            ("~", _) => ("^", -1),
            _ => ("*", 1),
        };
        let message = format!("`{}` cannot take {}", sign.kind(), operand.kind);
        let result = self.operate(sign, symbol, operand, Value::Integer(other).into());
        result.map_err(|_| self.error(sign, message))
    }

    pub(super) fn assignment(&mut self, node: Node) -> Checked {
        let (mut steps, place, kind) = self.place(field(node, "left"))?;
        let (operator, right) = (field(node, "operator"), field(node, "right"));
        let value = match operator.kind().trim_end_matches('=') {
            "" => self.expression_as(right, &kind)?,
            symbol => {
                let (old, right) = (
                    Typed::new(place.read(), kind.clone()),
                    self.expression(right)?,
                );
                self.combine(operator, symbol, old, right)?
            }
        };
        steps.push(place.write(value));
        Ok(Typed::new(Code::Sequence(steps), kind))
    }

    /// `++` and `--`.
    pub(super) fn update(&mut self, node: Node) -> Checked {
        let operand = first_child(node);
        let (mut steps, place, kind) = self.place(operand)?;
        if kind.rank().is_none() {
            return Err(self.error(operand, format!("this is {kind}, where a number is needed")));
        }
        let adds = node.children(&mut node.walk()).any(|it| it.kind() == "++");
        let before = self.new_slot();
        let old = Typed::new(Code::store(before, place.read()), kind.clone());
        let new = self.combine(
            node,
            if adds { "+" } else { "-" },
            old,
            Value::Integer(1).into(),
        )?;
        steps.push(place.write(new));
        if operand.start_byte() == node.start_byte() {
            steps.push(Code::Local(before));
        }
        Ok(Typed::new(Code::Sequence(steps), kind))
    }

    /// The new value in `old += right`, which keeps the type of `old`.
    fn combine(&self, node: Node, symbol: &str, old: Typed, right: Typed) -> Checked<Code> {
        let kind = match old.kind.class() {
            Some(class) if class.rank().is_some() => Type::Primitive(class),
            _ => old.kind.clone(),
        };
        let result = self.operate(node, symbol, old, right)?;
        match result.kind == kind {
            true => Ok(result.code),
            false => Ok(self.cast(node, result, kind)?.code),
        }
    }

    /// With the code that prepares it, and its type.
    fn place(&mut self, node: Node) -> Checked<(Vec<Code>, Place, Type)> {
        if node.kind() == "array_access" {
            let (parts, kind) = self.element(node)?;
            let slots = [self.new_slot(), self.new_slot()];
            let steps = slots.into_iter().zip(parts);
            let steps = steps.map(|(slot, part)| Code::store(slot, part));
            return Ok((steps.collect(), Place::Element(slots), kind));
        }
        match self.expression(node)? {
            Typed {
                code: Code::Local(slot),
                kind,
            } => Ok((Vec::new(), Place::Variable(slot), kind)),
            _ => Err(self.error(node, "this cannot be assigned to")),
        }
    }
}

/// The type that both operands are converted to.
fn operand_type(operator: Operator, left: &Type, right: &Type) -> Option<Type> {
    let is_equality = matches!(operator, Operator::Equal | Operator::Unequal);
    let is_bitwise = matches!(operator, Operator::And | Operator::Or | Operator::Xor);
    let sides = [left, right];
    if sides.iter().all(|it| it.class() == Some(Class::Boolean)) && (is_equality || is_bitwise) {
        return Some(if left == right && is_equality {
            OBJECT
        } else {
            BOOLEAN
        });
    }
    let are_numbers = sides.iter().all(|it| it.rank().is_some());
    if is_equality {
        let unboxes = sides.iter().any(|it| it.is_primitive());
        if !unboxes || sides.contains(&&OBJECT) {
            return Some(OBJECT);
        }
    }
    let promoted = |kind: &Type| INT.joined_with(kind);
    let kind = match operator.is_shift() {
        true => promoted(left),
        false => promoted(left).joined_with(right),
    };
    let needs_whole = is_bitwise || operator.is_shift();
    (are_numbers && !(needs_whole && kind.class() == Some(Class::Double))).then_some(kind)
}
