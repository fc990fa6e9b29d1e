//! Finds the method or constructor that a call means.

use tree_sitter::Node;

use super::names::Meaning;
use super::syntax::{children, field};
use super::{Checked, Compiler, Typed};
use crate::diagnostic::{Diagnostic, did_you_mean};
use crate::parsers::rules::java::classes::Class;
use crate::parsers::rules::java::code::Code;
use crate::parsers::rules::java::library::{self, CONSTRUCTOR, Method, Role};
use crate::parsers::rules::java::types::{OBJECT, Type};
use crate::parsers::rules::java::value::Value;

/// A lambda's code waits until the method is known.
struct Argument<'t> {
    node: Node<'t>,
    value: Typed,
}

impl Compiler<'_> {
    pub(super) fn invocation(&mut self, node: Node) -> Checked {
        let (name_node, object) = (field(node, "name"), node.child_by_field_name("object"));
        let name = self.text(name_node);
        let (owners, receiver) = match object.map(|it| self.meaning(it)).transpose()? {
            Some(Meaning::Value(value)) => (vec![value.kind], Some(value.code)),
            Some(Meaning::Class(class)) => (vec![Type::of(class)], None),
            Some(Meaning::Unknown(name)) => return Err(self.unknown(object.unwrap_or(node), &name)),
            None => {
                let classes = [Class::RhsAction]
                    .into_iter()
                    .chain(self.imports.owners(name));
                (classes.map(Type::of).collect(), None)
            }
        };
        let arguments = self.arguments(node)?;
        let is_callable = |method: &Method| method.is_static || receiver.is_some();
        let found = (owners.iter())
            .find_map(|owner| Some((choose(owner, name, &arguments, is_callable)?, owner)));
        let Some((method, owner)) = found else {
            let owner = object.map(|_| &owners[0]);
            return Err(self.no_method(name_node, owner, name, &arguments));
        };
        let parameters = match method.is_static {
            true => inferred(method, &arguments),
            false => owner.seen_as(method.class).unwrap_or_default().1,
        };
        let receiver = receiver.filter(|_| !method.is_static);
        let code = self.call(method, receiver, arguments, &parameters)?;
        Ok(Typed::new(
            self.at(name_node, code),
            method.result.with(&parameters),
        ))
    }

    pub(super) fn creation(&mut self, node: Node) -> Checked {
        let written = field(node, "type");
        let kind = self.written_type(written)?;
        if let Some(body) = children(node)
            .into_iter()
            .find(|it| it.kind() == "class_body")
        {
            return Ok(Typed::new(self.anonymous_class(body, &kind)?, kind));
        }
        let arguments = self.arguments(node)?;
        let found = choose(&kind, CONSTRUCTOR, &arguments, |_| true);
        let (Some(method), Some(class)) = (found, kind.class()) else {
            return Err(self.no_method(written, Some(&kind), CONSTRUCTOR, &arguments));
        };
        let class = Code::Constant(Value::Only(class));
        let code = self.call(method, Some(class), arguments, &[])?;
        Ok(Typed::new(self.at(written, code), kind))
    }

    fn arguments<'t>(&mut self, call: Node<'t>) -> Checked<Vec<Argument<'t>>> {
        let argument = |node: Node<'t>| {
            let value = match node.kind() {
                "lambda_expression" => Typed::new(Code::NOTHING, Type::Lambda),
                _ => self.expression(node)?,
            };
            Ok(Argument { node, value })
        };
        children(field(call, "arguments"))
            .into_iter()
            .map(argument)
            .collect()
    }

    /// `parameters` are the types that the signature's `E`, `K` and `V` stand for.
    fn call(
        &mut self,
        method: &'static Method,
        receiver: Option<Code>,
        arguments: Vec<Argument>,
        parameters: &[Type],
    ) -> Checked<Code> {
        let mut codes = Vec::from_iter(receiver);
        for (index, Argument { node, value }) in arguments.into_iter().enumerate() {
            let (written, role) = method.parameter(index);
            let wanted = written.with(parameters);
            self.note_type(*role, &value.code);
            codes.push(match value.kind {
                Type::Lambda => self.lambda(node, &wanted)?,
                _ if method.spreads(index, &value.kind) => value.code,
                _ => self.coerce(node, value, &wanted)?,
            });
        }
        Ok(Code::Call {
            function: method.function,
            arguments: codes,
            method: (!method.is_static).then_some(method.name),
        })
    }

    fn note_type(&mut self, role: Role, argument: &Code) {
        let (types, name) = match (role, argument) {
            (Role::Read, Code::Constant(Value::Text(name))) => (&mut self.read_types, name),
            (Role::Made, Code::Constant(Value::Text(name))) => (&mut self.made_types, name),
            _ => return,
        };
        if !name.is_empty() && !types.iter().any(|known| **known == **name) {
            types.push(name.to_string());
        }
    }

    fn no_method(
        &self,
        node: Node,
        owner: Option<&Type>,
        name: &str,
        arguments: &[Argument],
    ) -> Diagnostic {
        let given = Vec::from_iter(arguments.iter().map(|it| it.value.kind.to_string())).join(", ");
        let what = match owner {
            Some(owner) if name == CONSTRUCTOR => format!("constructor {owner}"),
            Some(owner) => format!("method {owner}.{name}"),
            None => format!("method {name}"),
        };
        let mut error = self.error(node, format!("Lazuli's Java has no {what}({given})"));
        let class = owner.map_or(Some(Class::Utils), Type::class);
        let is_own = |it: &&Method| class.is_some_and(|class| class.extends(it.class));
        let forms = library::methods(name).iter().filter(is_own);
        let forms = Vec::from_iter(forms.map(Method::to_string));
        error.hint = match owner {
            _ if forms.is_empty() => {
                did_you_mean(name, library::all().filter(is_own).map(|it| it.name))
            }
            None if self.imports.owners(name).is_empty() => Some(format!(
                "write `Utils.{name}`, or import it with `import static`"
            )),
            _ => Some(format!("it has {}", forms.join(", "))),
        };
        error
    }
}

/// The overload that needs the least conversion; of equals, that of the nearest class.
fn choose(
    owner: &Type,
    name: &str,
    arguments: &[Argument],
    is_callable: impl Fn(&Method) -> bool,
) -> Option<&'static Method> {
    let ranked = library::methods(name).iter().filter_map(|method| {
        let (distance, parameters) = owner.seen_as(method.class)?;
        if !is_callable(method) || !method.takes(arguments.len()) {
            return None;
        }
        let cost = |(index, argument): (usize, &Argument)| {
            let given = &argument.value.kind;
            match method.spreads(index, given) {
                true => Some(0),
                false => given.cost_as(&method.parameter(index).0.with(&parameters)),
            }
        };
        let costs = arguments.iter().enumerate().map(cost);
        let cost: Option<u64> = costs.map(|cost| cost.map(u64::from)).sum();
        Some(((cost?, method.is_variadic, distance), method))
    });
    ranked.min_by_key(|each| each.0).map(|each| each.1)
}

/// In a static method, `E` is the type of the items: those listed, or those of the first argument.
fn inferred(method: &Method, arguments: &[Argument]) -> Vec<Type> {
    let mut kinds = arguments.iter().map(|each| &each.value.kind);
    let Some(first) = kinds.next() else {
        return Vec::new();
    };
    let element = match method.is_variadic && !first.is_array() {
        true => kinds.all(|it| it == first).then(|| first.clone()),
        false => first.element(),
    };
    vec![element.unwrap_or(OBJECT).boxed()]
}
