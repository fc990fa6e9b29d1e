//! Statements.

use tree_sitter::Node;

use super::expressions::default_value;
use super::syntax::{children, field, fields, first_child};
use super::{Checked, Compiler, Enclosing, Typed};
use crate::parsers::rules::java::classes::Class;
use crate::parsers::rules::java::code::{Code, Switch, Target, Try, WHOLE_BLOCK};
use crate::parsers::rules::java::library::iterators;
use crate::parsers::rules::java::types::{BOOLEAN, Type};

impl<'a> Compiler<'a> {
    pub(super) fn statements(&mut self, nodes: Vec<Node>) -> Checked<Vec<Code>> {
        nodes.into_iter().map(|node| self.statement(node)).collect()
    }

    pub(super) fn statement(&mut self, node: Node) -> Checked<Code> {
        let code = self.deeper(node, |this| this.labelled(node, None))?;
        Ok(self.guarded(code))
    }

    fn labelled(&mut self, node: Node, label: Option<&'a str>) -> Checked<Code> {
        let is_loop = [
            "while_statement",
            "do_statement",
            "for_statement",
            "enhanced_for_statement",
        ]
        .contains(&node.kind());
        let is_switch = node.kind() == "switch_expression";
        if !is_loop && !is_switch && label.is_none() {
            return self.plain_statement(node);
        }
        let targets = [self.new_target(), self.new_target()];
        self.enclosing.push(Enclosing {
            label,
            is_breakable: is_loop || is_switch,
            on_break: targets[0],
            on_continue: is_loop.then_some(targets[1]),
        });
        let code = self.scoped(|this| match (is_loop, is_switch) {
            (true, _) => this.repetition(node, targets),
            (_, true) => this.switch(node, targets[0]),
            _ => this.statement(node),
        })?;
        self.enclosing.pop();
        Ok(Code::scope(targets[0], code))
    }

    fn plain_statement(&mut self, node: Node) -> Checked<Code> {
        let code = match node.kind() {
            "block" => {
                let parts = self.scoped(|this| this.statements(children(node)))?;
                return Ok(Code::Sequence(parts));
            }
            // GATE runs without `-ea`.
            ";" | "assert_statement" => return Ok(Code::NOTHING),
            "labeled_statement" => {
                let (label, inner) = (first_child(node), children(node).get(1).copied());
                let label = Some(self.text(label));
                return inner.map_or(Ok(Code::NOTHING), |inner| self.labelled(inner, label));
            }
            "if_statement" => {
                let condition = self.condition(field(node, "condition"))?;
                let then = self.statement(field(node, "consequence"))?;
                let otherwise = node.child_by_field_name("alternative");
                let otherwise = otherwise.map_or(Ok(Code::NOTHING), |it| self.statement(it))?;
                return Ok(Code::choose(condition, then, otherwise));
            }
            "try_statement" => return self.attempt(node),
            "synchronized_statement" => return self.statement(field(node, "body")),
            "break_statement" | "continue_statement" => return self.jump(node),
            "expression_statement" => self.expression(first_child(node))?.code,
            "local_variable_declaration" => self.declaration(node)?,
            "throw_statement" => {
                let exception =
                    self.expression_as(first_child(node), &Type::of(Class::Throwable))?;
                Code::Throw(Box::new(exception))
            }
            "return_statement" => match (&self.returning, children(node).pop()) {
                (Some(_), value) => self.return_from_lambda(value)?,
                (None, None) => Code::Exit(WHOLE_BLOCK),
                (None, Some(value)) => return Err(self.error(value, "a rule returns no value")),
            },
            _ => return Err(self.unsupported(node)),
        };
        Ok(self.at(node, code))
    }

    fn condition(&mut self, node: Node) -> Checked<Code> {
        let code = self.expression_as(node, &BOOLEAN)?;
        Ok(self.at(node, code))
    }

    /// None for `var`.
    fn declared_type(&mut self, declaration: Node, declarator: Node) -> Checked<Option<Type>> {
        let written = field(declaration, "type");
        if self.text(written) == "var" {
            return Ok(None);
        }
        let kind = self.written_type(written)?;
        self.with_dimensions(kind, declarator).map(Some)
    }

    fn declaration(&mut self, node: Node) -> Checked<Code> {
        let mut steps = Vec::new();
        for declarator in fields(node, "declarator") {
            let value = declarator.child_by_field_name("value");
            let Typed { code, kind } = match (self.declared_type(node, declarator)?, value) {
                (Some(kind), Some(value)) => Typed::new(self.expression_as(value, &kind)?, kind),
                (Some(kind), None) => Typed::new(Code::Constant(default_value(&kind)), kind),
                (None, Some(value)) => self.expression(value)?,
                (None, None) => return Err(self.error(declarator, "`var` needs a value")),
            };
            steps.push(Code::store(
                self.declare(field(declarator, "name"), kind),
                code,
            ));
        }
        Ok(Code::Sequence(steps))
    }

    fn repetition(&mut self, node: Node, [on_break, on_continue]: [Target; 2]) -> Checked<Code> {
        let mut steps = Vec::new();
        for init in fields(node, "init") {
            steps.push(match init.kind() {
                "local_variable_declaration" => self.statement(init)?,
                _ => self.expression(init)?.code,
            });
        }
        let (condition, advance) = match node.child_by_field_name("condition") {
            Some(condition) => (self.condition(condition)?, Code::NOTHING),
            None if node.kind() == "enhanced_for_statement" => self.iteration(node, &mut steps)?,
            None => (Code::Constant(true.into()), Code::NOTHING),
        };
        let mut round = vec![
            Code::choose(condition, advance, Code::Exit(on_break)),
            Code::scope(on_continue, self.statement(field(node, "body"))?),
        ];
        if node.kind() == "do_statement" {
            round.reverse();
        }
        for update in fields(node, "update") {
            round.push(self.expression(update)?.code);
        }
        steps.push(Code::Repeat(Box::new(Code::Sequence(round))));
        let keyword = node.child(0).unwrap_or(node);
        Ok(self.at(keyword, Code::Sequence(steps)))
    }

    /// Gives the test for another item, and the code that takes it.
    fn iteration(&mut self, node: Node, before: &mut Vec<Code>) -> Checked<(Code, Code)> {
        let written = field(node, "value");
        let items = self.expression(written)?;
        let Some(element) = items.kind.element() else {
            return Err(self.error(written, format!("`for` cannot go through {}", items.kind)));
        };
        let iterator = self.new_slot();
        let start = self.at(written, Code::call(iterators::over, vec![items.code]));
        before.push(Code::store(iterator, start));
        let kind = self.declared_type(node, node)?.unwrap_or(element.clone());
        let ask = |function| Code::call(function, vec![Code::Local(iterator)]);
        let item = self.coerce(written, Typed::new(ask(iterators::next), element), &kind)?;
        let variable = self.declare(field(node, "name"), kind);
        Ok((ask(iterators::has_next), Code::store(variable, item)))
    }

    fn jump(&mut self, node: Node) -> Checked<Code> {
        let label = children(node).pop().map(|label| self.text(label));
        let target = |each: &Enclosing| match label {
            Some(_) if each.label != label => None,
            None if !each.is_breakable => None,
            _ if node.kind() == "break_statement" => Some(each.on_break),
            _ => each.on_continue,
        };
        let target = self.enclosing.iter().rev().find_map(target);
        (target.map(Code::Exit)).ok_or_else(|| self.error(node, "no such loop lies around this"))
    }

    fn switch(&mut self, node: Node, on_break: Target) -> Checked<Code> {
        let subject = self.expression(field(node, "condition"))?;
        let mut switch = Switch {
            subject: subject.code,
            cases: Vec::new(),
            default: None,
            body: Vec::new(),
        };
        for group in children(field(node, "body")) {
            for part in children(group) {
                if part.kind() != "switch_label" {
                    switch.body.push(self.statement(part)?);
                } else if children(part).is_empty() {
                    switch.default = Some(switch.body.len());
                } else {
                    for label in children(part) {
                        let value = self.expression_as(label, &subject.kind)?;
                        switch.cases.push((value, switch.body.len()));
                    }
                }
            }
            if group.kind() == "switch_rule" {
                switch.body.push(Code::Exit(on_break));
            }
        }
        Ok(self.at(field(node, "condition"), Code::Switch(Box::new(switch))))
    }

    fn attempt(&mut self, node: Node) -> Checked<Code> {
        let mut attempt = Try {
            body: self.statement(field(node, "body"))?,
            catches: Vec::new(),
            finally: Code::NOTHING,
        };
        for clause in children(node) {
            match clause.kind() {
                "finally_clause" => attempt.finally = self.statement(first_child(clause))?,
                "catch_clause" => attempt.catches.push(self.scoped(|this| {
                    let parameter = first_child(clause);
                    let lists = children(parameter).into_iter();
                    let mut classes = Vec::new();
                    for name in lists
                        .filter(|it| it.kind() == "catch_type")
                        .flat_map(children)
                    {
                        classes.extend(this.written_type(name)?.class());
                    }
                    let class = match classes[..] {
                        [only] => only,
                        _ => Class::Exception,
                    };
                    let slot = this.declare(field(parameter, "name"), Type::of(class));
                    Ok((classes, slot, this.statement(field(clause, "body"))?))
                })?),
                _ => {}
            }
        }
        Ok(Code::Try(Box::new(attempt)))
    }
}
