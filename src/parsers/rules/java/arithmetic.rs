//! Java's operators on primitives. Both operands have one type by the time they get here.

use std::cmp::Ordering;
use std::sync::Arc;

use super::classes::Class;
use super::fault::{Outcome, throw};
use super::value::Value;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    And,
    Or,
    Xor,
    ShiftLeft,
    ShiftRight,
    ShiftRightUnsigned,
    Less,
    AtMost,
    Greater,
    AtLeast,
    Equal,
    Unequal,
}

macro_rules! whole {
    ($operator:expr, $one:expr, $other:expr, $unsigned:ty, $signed:ty) => {
        Value::from(match $operator {
            Operator::Divide | Operator::Remainder if $other == 0 => {
                return Err(throw(Class::ArithmeticException, "/ by zero"));
            }
            Operator::Add => $one.wrapping_add($other),
            Operator::Subtract => $one.wrapping_sub($other),
            Operator::Multiply => $one.wrapping_mul($other),
            Operator::Divide => $one.wrapping_div($other),
            Operator::Remainder => $one.wrapping_rem($other),
            Operator::And => $one & $other,
            Operator::Or => $one | $other,
            Operator::Xor => $one ^ $other,
            Operator::ShiftLeft => $one.wrapping_shl($other as u32),
            Operator::ShiftRight => $one.wrapping_shr($other as u32),
            Operator::ShiftRightUnsigned => {
                ($one as $unsigned).wrapping_shr($other as u32) as $signed
            }
            comparison => return Ok(comparison.holds(Some($one.cmp(&$other)))),
        })
    };
}

impl Operator {
    pub fn written(symbol: &str) -> Option<Self> {
        Some(match symbol {
            "+" => Self::Add,
            "-" => Self::Subtract,
            "*" => Self::Multiply,
            "/" => Self::Divide,
            "%" => Self::Remainder,
            "&" => Self::And,
            "|" => Self::Or,
            "^" => Self::Xor,
            "<<" => Self::ShiftLeft,
            ">>" => Self::ShiftRight,
            ">>>" => Self::ShiftRightUnsigned,
            "<" => Self::Less,
            "<=" => Self::AtMost,
            ">" => Self::Greater,
            ">=" => Self::AtLeast,
            "==" => Self::Equal,
            "!=" => Self::Unequal,
            _ => return None,
        })
    }

    pub fn is_shift(self) -> bool {
        matches!(
            self,
            Self::ShiftLeft | Self::ShiftRight | Self::ShiftRightUnsigned
        )
    }

    pub fn compares(self) -> bool {
        use Operator::{AtLeast, AtMost, Equal, Greater, Less, Unequal};
        matches!(self, Less | AtMost | Greater | AtLeast | Equal | Unequal)
    }

    pub fn apply(self, one: &Value, other: &Value) -> Outcome {
        Ok(match (one, other) {
            (&Value::Integer(one), &Value::Integer(other)) => whole!(self, one, other, u32, i32),
            (&Value::Long(one), &Value::Long(other)) => whole!(self, one, other, u64, i64),
            (&Value::Double(one), &Value::Double(other)) => Value::from(match self {
                Self::Add => one + other,
                Self::Subtract => one - other,
                Self::Multiply => one * other,
                Self::Divide => one / other,
                Self::Remainder => one % other,
                comparison => return Ok(comparison.holds(one.partial_cmp(&other))),
            }),
            (&Value::Boolean(one), &Value::Boolean(other)) => Value::from(match self {
                Self::And => one & other,
                Self::Or => one | other,
                Self::Equal => one == other,
                _ => one != other,
            }),
            _ => self.holds(are_identical(one, other).then_some(Ordering::Equal)),
        })
    }

    fn holds(self, order: Option<Ordering>) -> Value {
        Value::Boolean(match (self, order) {
            (_, None) => self == Self::Unequal,
            (Self::Less, Some(order)) => order.is_lt(),
            (Self::AtMost, Some(order)) => order.is_le(),
            (Self::Greater, Some(order)) => order.is_gt(),
            (Self::AtLeast, Some(order)) => order.is_ge(),
            (Self::Equal, Some(order)) => order.is_eq(),
            (_, Some(order)) => order.is_ne(),
        })
    }
}

/// Strings have no identity here, so they are compared by their text.
fn are_identical(one: &Value, other: &Value) -> bool {
    match (one, other) {
        (Value::Null, Value::Null) => true,
        (Value::Char(one), Value::Char(other)) => one == other,
        (Value::Text(one), Value::Text(other)) => one == other,
        (Value::Annotation(one), Value::Annotation(other)) => one == other,
        (Value::Node(one), Value::Node(other)) => one == other,
        (Value::Features(one), Value::Features(other)) => one == other,
        (Value::Only(one), Value::Only(other)) => one == other,
        (Value::Object(one), Value::Object(other)) => Arc::ptr_eq(one, other),
        _ => false,
    }
}

/// To the primitive that `class` boxes, as a cast does it.
pub fn convert(value: &Value, class: Class) -> Outcome {
    let whole = match (value, class) {
        (Value::Boolean(_), Class::Boolean) | (Value::Double(_), Class::Double) => {
            return Ok(value.clone());
        }
        (Value::Char(unit), _) => i64::from(*unit),
        (Value::Integer(number), _) => i64::from(*number),
        (Value::Long(number), _) => *number,
        (Value::Double(number), Class::Long) => *number as i64,
        (Value::Double(number), _) => i64::from(*number as i32),
        _ => return Err(value.is_not(class)),
    };
    match class {
        Class::Character => Ok(Value::Char(whole as u16)),
        Class::Integer => Ok(Value::Integer(whole as i32)),
        Class::Long => Ok(Value::Long(whole)),
        Class::Double => Ok(Value::Double(whole as f64)),
        _ => Err(value.is_not(class)),
    }
}
