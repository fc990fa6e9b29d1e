//! Numbers, characters and strings as Java writes them.

use tree_sitter::Node;

use super::{Checked, Compiler, Typed};
use crate::parsers::rules::java::classes::Class;
use crate::parsers::rules::java::code::Code;
use crate::parsers::rules::java::text::parse_double;
use crate::parsers::rules::java::types::Type;
use crate::parsers::rules::java::value::Value;

impl From<Value> for Typed {
    fn from(value: Value) -> Self {
        let kind = match value.class() {
            None => Type::Null,
            Some(class) if class == Class::Boolean || class.rank().is_some() => {
                Type::Primitive(class)
            }
            Some(class) => Type::of(class),
        };
        Self::new(Code::Constant(value), kind)
    }
}

impl Compiler<'_> {
    pub(super) fn literal(&self, node: Node) -> Checked {
        let text = self.text(node);
        let inside = || unescape(text.get(1..text.len().saturating_sub(1))?);
        let value = match node.kind() {
            "null_literal" => Some(Value::Null),
            "true" | "false" => Some(Value::Boolean(text == "true")),
            "decimal_integer_literal" => whole(text, 10),
            "hex_integer_literal" => whole(&text[2..], 16),
            "binary_integer_literal" => whole(&text[2..], 2),
            "octal_integer_literal" => whole(text, 8),
            "decimal_floating_point_literal" => {
                parse_double(&text.replace('_', "")).map(Value::Double)
            }
            "character_literal" => {
                let units = inside().filter(|units| units.len() == 1);
                units.map(|units| Value::Char(units[0]))
            }
            "string_literal" if !text.starts_with("\"\"\"") => {
                inside().map(|units| String::from_utf16_lossy(&units).into())
            }
            "string_literal" => return Err(self.error(node, "Lazuli's Java has no text blocks")),
            _ => return Err(self.unsupported(node)),
        };
        value.map(Typed::from).ok_or_else(|| match node.kind() {
            "string_literal" => (self.error(node, "this string has an escape that Java lacks"))
                .with_hint(r"a backslash itself is written `\\`"),
            "character_literal" => self.error(node, "this is not one character"),
            _ => self.error(node, "this number does not fit its type"),
        })
    }
}

/// One more than the greatest number is let through, so that the least can be written.
fn whole(text: &str, radix: u32) -> Option<Value> {
    let digits = text.trim_end_matches(['l', 'L']);
    let number = u64::from_str_radix(&digits.replace('_', ""), radix).ok()?;
    let bits = if digits == text { 32 } else { 64 };
    let greatest = match radix {
        10 => 1 << (bits - 1),
        _ => u64::MAX >> (64 - bits),
    };
    (number <= greatest).then_some(match bits {
        32 => Value::Integer(number as i32),
        _ => Value::Long(number as i64),
    })
}

fn unescape(mut text: &str) -> Option<Vec<u16>> {
    let mut units = Vec::new();
    while let Some((plain, rest)) = text.split_once('\\') {
        units.extend(plain.encode_utf16());
        let (unit, after) = match rest.chars().next()? {
            'u' => {
                let (digits, after) = rest.trim_start_matches('u').split_at_checked(4)?;
                (u16::from_str_radix(digits, 16).ok()?, after)
            }
            first @ '0'..='7' => {
                let digits = rest.bytes().take(if first <= '3' { 3 } else { 2 });
                let length = digits.take_while(|it| matches!(it, b'0'..=b'7')).count();
                let (digits, after) = rest.split_at(length);
                (u16::from_str_radix(digits, 8).ok()?, after)
            }
            letter => {
                let meant = b"\n\t\r\x08\x0c \"'\\"["ntrbfs\"'\\".find(letter)?];
                (meant.into(), &rest[1..])
            }
        };
        units.push(unit);
        text = after;
    }
    units.extend(text.encode_utf16());
    Some(units)
}
