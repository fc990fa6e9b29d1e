//! Expressions, apart from operators and calls.

use tree_sitter::Node;

use super::syntax::{children, field, fields, first_child};
use super::{Checked, Compiler, Typed};
use crate::parsers::rules::java::arithmetic::convert;
use crate::parsers::rules::java::classes::Class;
use crate::parsers::rules::java::code::Code;
use crate::parsers::rules::java::library::arrays;
use crate::parsers::rules::java::types::{BOOLEAN, INT, OBJECT, Type};
use crate::parsers::rules::java::value::Value;

impl Compiler<'_> {
    pub(super) fn expression(&mut self, node: Node) -> Checked {
        let typed = self.deeper(node, |this| match node.kind() {
            "identifier" | "field_access" => this.named_value(node),
            "parenthesized_expression" => this.expression(first_child(node)),
            "method_invocation" => this.invocation(node),
            "object_creation_expression" => this.creation(node),
            "binary_expression" => this.binary(node),
            "unary_expression" => this.unary(node),
            "assignment_expression" => this.assignment(node),
            "update_expression" => this.update(node),
            "ternary_expression" => this.ternary(node),
            "cast_expression" => {
                let wanted = this.written_type(field(node, "type"))?;
                let value = this.expression(field(node, "value"))?;
                this.cast(node, value, wanted)
            }
            "instanceof_expression" => this.instance_test(node),
            "array_creation_expression" => this.new_array(node),
            "array_access" => {
                let (parts, kind) = this.element(node)?;
                let code = Code::call(arrays::element, parts.into());
                Ok(Typed::new(this.at(node, code), kind))
            }
            "class_literal" => {
                let class = this.written_type(first_child(node))?.class();
                let name = class.unwrap_or(Class::Object).full_name();
                let code = Code::Constant(name.into());
                Ok(Typed::new(code, Type::of(Class::Class)))
            }
            "lambda_expression" => Err(this.error(
                node,
                "a lambda needs a parameter or a variable to give it a type",
            )),
            _ => this.literal(node),
        })?;
        Ok(match typed.code {
            Code::Constant(_) | Code::Local(_) => typed,
            code => Typed::new(self.guarded(code), typed.kind),
        })
    }

    /// An expression whose place tells its type.
    pub(super) fn expression_as(&mut self, node: Node, wanted: &Type) -> Checked<Code> {
        match (node.kind(), wanted.element()) {
            ("lambda_expression", _) => self.lambda(node, wanted),
            ("array_initializer", Some(element)) if wanted.is_array() => {
                let item = |item| self.deeper(item, |this| this.expression_as(item, &element));
                let items = children(node)
                    .into_iter()
                    .map(item)
                    .collect::<Checked<_>>()?;
                Ok(self.guarded(Code::call(arrays::of_items, items)))
            }
            ("array_initializer", _) => Err(self.error(node, format!("{wanted} is no array"))),
            _ => {
                let value = self.expression(node)?;
                self.coerce(node, value, wanted)
            }
        }
    }

    pub(super) fn cast(&self, node: Node, value: Typed, wanted: Type) -> Checked {
        let are_numbers = value.kind.rank().is_some() && wanted.rank().is_some();
        let code = match wanted {
            Type::Primitive(class) if are_numbers => Code::Convert(class, Box::new(value.code)),
            Type::Primitive(class) | Type::Reference(class, _)
                if matches!(value.kind, Type::Reference(..)) =>
            {
                let checked = Code::Cast(class, Box::new(value.code));
                self.coerce(node, Typed::new(checked, wanted.boxed()), &wanted)?
            }
            _ => self.coerce(node, value, &wanted)?,
        };
        Ok(Typed::new(self.at(node, code), wanted))
    }

    fn instance_test(&mut self, node: Node) -> Checked {
        let mut value = self.expression_as(field(node, "left"), &OBJECT)?;
        let Some(written) = node.child_by_field_name("right") else {
            return Err(self.unsupported(field(node, "pattern")));
        };
        let kind = self.written_type(written)?;
        let class = kind.class().unwrap_or(Class::Object);
        if let Some(name) = node.child_by_field_name("name") {
            value = Code::store(self.declare(name, kind), value);
        }
        Ok(Typed::new(
            Code::IsInstance(class, Box::new(value)),
            BOOLEAN,
        ))
    }

    fn ternary(&mut self, node: Node) -> Checked {
        let condition = self.expression_as(field(node, "condition"), &BOOLEAN)?;
        let one = self.expression(field(node, "consequence"))?;
        let other = self.expression(field(node, "alternative"))?;
        let kind = one.kind.joined_with(&other.kind);
        let (one, other) = (
            self.coerce(node, one, &kind)?,
            self.coerce(node, other, &kind)?,
        );
        Ok(Typed::new(Code::choose(condition, one, other), kind))
    }

    /// The array and the index of `a[i]`, and the type of the element.
    pub(super) fn element(&mut self, node: Node) -> Checked<([Code; 2], Type)> {
        let array = self.expression(field(node, "array"))?;
        let element = array.kind.element().filter(|_| array.kind.is_array());
        let element =
            element.ok_or_else(|| self.error(node, format!("{} is no array", array.kind)));
        let index = self.expression_as(field(node, "index"), &INT)?;
        Ok(([array.code, index], element?))
    }

    fn new_array(&mut self, node: Node) -> Checked {
        let element = self.written_type(field(node, "type"))?;
        let kind = self.with_dimensions(element, node)?;
        if let Some(items) = node.child_by_field_name("value") {
            return Ok(Typed::new(self.expression_as(items, &kind)?, kind));
        }
        let (mut arguments, mut innermost) = (Vec::new(), kind.clone());
        for size in fields(node, "dimensions") {
            if size.kind() == "dimensions_expr" {
                arguments.push(self.expression_as(first_child(size), &INT)?);
                innermost = innermost.element().unwrap_or(OBJECT);
            }
        }
        arguments.insert(0, Code::Constant(default_value(&innermost)));
        let code = Code::call(arrays::of_sizes, arguments);
        Ok(Typed::new(self.at(node, code), kind))
    }
}

pub fn default_value(kind: &Type) -> Value {
    match kind {
        Type::Primitive(Class::Boolean) => Value::Boolean(false),
        Type::Primitive(class) => convert(&Value::Integer(0), *class).unwrap_or_default(),
        _ => Value::Null,
    }
}
