//! Lambdas, and anonymous classes of one method, such as comparators.

use std::sync::Arc;

use tree_sitter::Node;

use super::syntax::{children, field};
use super::{Checked, Compiler, Returning, Variable};
use crate::parsers::rules::java::code::{Code, Lambda};
use crate::parsers::rules::java::types::Type;

impl Compiler<'_> {
    pub(super) fn anonymous_class(&mut self, body: Node, kind: &Type) -> Checked<Code> {
        match children(body)[..] {
            [method] if method.kind() == "method_declaration" && kind.as_function().is_some() => {
                self.lambda(method, kind)
            }
            _ => Err(self.error(
                body,
                "Lazuli's Java has anonymous classes only of one method, such as a Comparator",
            )),
        }
    }

    /// `node` is a lambda or a method.
    pub(super) fn lambda(&mut self, node: Node, kind: &Type) -> Checked<Code> {
        let list = field(node, "parameters");
        let names = match list.kind() {
            "identifier" => vec![list],
            _ => children(list),
        };
        let function = kind.as_function().filter(|it| it.0.len() == names.len());
        let (Some((given, result)), Some(body)) = (function, node.child_by_field_name("body"))
        else {
            return Err(self.error(list, format!("these are not the parameters of {kind}")));
        };
        let returning = Returning {
            target: self.new_target(),
            result: Variable {
                name: "",
                slot: self.new_slot(),
                kind: result,
            },
        };
        let (target, slot) = (returning.target, returning.result.slot);
        let outer_returning = self.returning.replace(returning);
        let outer_enclosing = std::mem::take(&mut self.enclosing);
        let mut parameters = Vec::new();
        let body = self.scoped(|this| {
            for (name, kind) in names.into_iter().zip(given) {
                parameters.push(match name.kind() {
                    "formal_parameter" => {
                        let kind = this.written_type(field(name, "type"))?;
                        this.declare(field(name, "name"), kind)
                    }
                    _ => this.declare(name, kind),
                });
            }
            this.deeper(body, |this| match body.kind() {
                "block" => this.statement(body),
                _ => this.return_from_lambda(Some(body)),
            })
        })?;
        (self.returning, self.enclosing) = (outer_returning, outer_enclosing);
        Ok(Code::Lambda(Arc::new(Lambda {
            source: self.syntax.source.clone(),
            parameters,
            body: Code::Sequence(vec![Code::scope(target, body), Code::Local(slot)]),
        })))
    }

    /// Outside a lambda there is nothing to do.
    pub(super) fn return_from_lambda(&mut self, value: Option<Node>) -> Checked<Code> {
        let Some(Returning { target, result }) = &self.returning else {
            return Ok(Code::NOTHING);
        };
        let (exit, slot, kind) = (Code::Exit(*target), result.slot, result.kind.clone());
        let value = match value {
            Some(value) if kind == Type::Void => self.expression(value)?.code,
            Some(value) => self.expression_as(value, &kind)?,
            None => Code::NOTHING,
        };
        Ok(Code::Sequence(vec![Code::store(slot, value), exit]))
    }
}
