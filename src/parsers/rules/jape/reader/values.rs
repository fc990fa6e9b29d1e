//! Reads the values that both sides of a rule use: literals, templates and meta-properties.

use super::{Reader, unknown};
use crate::diagnostic::Diagnostic;
use crate::parsers::rules::jape::comparison::Meta;
use crate::parsers::rules::store::{Text, Value};

/// How many bytes a template may grow to, since each use can multiply it.
const LONGEST_TEMPLATE: usize = 1 << 16;

impl Reader<'_> {
    pub(super) fn value(&mut self) -> Result<Value, Diagnostic> {
        if self.scanner.eat("[") {
            return self.nested(Self::template_use);
        } else if let Some(number) = self.scanner.number()? {
            return Ok(number);
        }
        let is_quoted = self.scanner.sees("\"");
        let text = self.scanner.name("a value")?;
        Ok(match text.to_ascii_lowercase().parse() {
            Ok(truth) if !is_quoted => Value::Boolean(truth),
            _ => Value::Text(text),
        })
    }

    pub(super) fn whole_number(&mut self) -> Result<i64, Diagnostic> {
        let before = self.scanner.clone();
        match self.value() {
            Ok(Value::Long(number)) => Ok(number),
            _ => Err(before.expected("a whole number")),
        }
    }

    /// After the `@`.
    pub(super) fn meta_property(&mut self) -> Result<Meta, Diagnostic> {
        let (name, place) = self.name("a meta-property")?;
        match &*name {
            "length" => Ok(Meta::Length),
            "string" => Ok(Meta::String),
            "cleanString" => Ok(Meta::CleanString),
            _ => Err(place
                .report(format!("there is no meta-property `{name}`, and custom accessor classes are not supported"))
                .with_hint("use @length, @string or @cleanString")),
        }
    }

    pub(super) fn template_definition(&mut self) -> Result<(), Diagnostic> {
        let name = self.scanner.name("the template's name")?;
        self.scanner.expect("=")?;
        let value = self.value()?;
        self.shared.templates.insert(name, value);
        Ok(())
    }

    /// After the `[`.
    fn template_use(&mut self) -> Result<Value, Diagnostic> {
        let (name, place) = self.name("the name of a template")?;
        let templates = &self.shared.templates;
        let Some(template) = templates.get(&name).cloned() else {
            let message = format!("no template `{name}` is defined before this place");
            return Err(unknown(
                &place,
                message,
                &name,
                templates.keys().map(|each| &**each),
            ));
        };
        let text = template.as_text().map_or("", |text| text);
        let mut arguments = Vec::new();
        while !self.scanner.eat("]") {
            let (parameter, place) = self.name("a parameter or `]`")?;
            let placeholder = format!("${{{parameter}}}");
            if !text.contains(&placeholder) {
                return Err(
                    place.report(format!("template `{name}` has no parameter `{parameter}`"))
                );
            }
            self.scanner.expect("=")?;
            arguments.push((placeholder, spelled(self.value()?)));
            self.scanner.eat(",");
        }
        if arguments.is_empty() {
            return Ok(template);
        }
        let too_long =
            || place.report(format!("this template grows past {LONGEST_TEMPLATE} bytes"));
        Ok(filled(text, &arguments)
            .ok_or_else(too_long)?
            .as_str()
            .into())
    }
}

/// A literal as text.
pub fn spelled(literal: Value) -> Text {
    match literal {
        Value::Text(text) => text,
        Value::Boolean(truth) => truth.to_string().into(),
        Value::Long(number) => number.to_string().into(),
        Value::Double(number) => format!("{number:?}").into(),
        _ => Text::default(),
    }
}

/// Placeholders without an argument stay. None if it grows too long.
fn filled(mut template: &str, arguments: &[(String, Text)]) -> Option<String> {
    let mut text = String::new();
    while let Some(at) = template.find("${") {
        let (before, rest) = template.split_at(at);
        let argument = arguments
            .iter()
            .rfind(|(placeholder, _)| rest.starts_with(placeholder));
        let (old, new) = argument.map_or(("${", "${"), |(old, new)| (old, new));
        text.extend([before, new]);
        template = &rest[old.len()..];
        if text.len() > LONGEST_TEMPLATE {
            return None;
        }
    }
    Some(text + template)
}
