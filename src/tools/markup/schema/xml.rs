//! The XML syntax.

use std::sync::Arc;

use roxmltree::Node;

use super::ast::{Ast, Define, Join, Kind, Namespaces, Place, RELAX_NG, TypeName, Wrap, wildcard};
use super::load::{Loader, included};
use crate::diagnostic::{Diagnostic, Source};
use crate::document::xml::{SPACE, Xml, tag_length};
use crate::stack::with_room;
use crate::tools::markup::datatypes::{Context, is_blank, is_uri};
use crate::tools::markup::name::{Name, NameClass, XML_NAMESPACE, is_simple_name, split_name};

type Read<T = Ast> = Result<T, Diagnostic>;

struct Reader<'a> {
    xml: &'a Xml,
    /// What `ns` is at the root.
    namespace: &'a str,
    loader: Loader<'a>,
}

pub fn read(source: &Arc<Source>, namespace: &str, loader: Loader) -> Read {
    let xml = &Xml::read(source)?;
    let document = xml.parse()?;
    let (mut reader, root) = (
        Reader {
            xml,
            namespace,
            loader,
        },
        document.root_element(),
    );
    if !is_ours(root) {
        let error = reader.error(root, "this is not a RELAX NG schema");
        return Err(error.with_hint(format!("its root must be in the namespace {RELAX_NG}")));
    }
    reader.pattern(root)
}

fn is_ours(node: Node) -> bool {
    node.is_element() && node.tag_name().namespace() == Some(RELAX_NG)
}

/// One without a namespace; `Node::attribute` would take any.
fn attribute<'a>(node: Node<'a, '_>, name: &str) -> Option<&'a str> {
    let found = node
        .attributes()
        .find(|it| it.name() == name && it.namespace().is_none());
    found.map(|it| it.value())
}

fn inherited<'a>(node: Node<'a, '_>, name: &str) -> Option<&'a str> {
    node.ancestors().find_map(|each| attribute(each, name))
}

impl<'a> Reader<'a> {
    fn place(&self, node: Node) -> Place {
        let start = node.range().start;
        let tag = self
            .xml
            .report(start..start + tag_length(&self.xml.text()[start..]), "");
        Place {
            source: tag.source,
            span: tag.span,
        }
    }

    fn error(&self, node: Node, message: impl Into<String>) -> Diagnostic {
        self.place(node).report(message)
    }

    fn misplaced(&self, node: Node, wanted: &str) -> Diagnostic {
        self.error(
            node,
            format!("<{}> stands where {wanted} belongs", node.tag_name().name()),
        )
    }

    fn check_attributes(&self, node: Node) -> Read<()> {
        let tag = node.tag_name().name();
        let own: &[&str] = match tag {
            "element" | "attribute" | "ref" | "parentRef" | "param" => &["name"],
            "define" => &["name", "combine"],
            "start" => &["combine"],
            "value" | "data" => &["type"],
            "externalRef" | "include" => &["href"],
            _ => &[],
        };
        for each in node.attributes() {
            let (name, value) = (each.name(), each.value());
            let is_allowed = match each.namespace() {
                None => own.contains(&name) || ["ns", "datatypeLibrary"].contains(&name),
                Some(namespace) => namespace != RELAX_NG,
            };
            if !is_allowed {
                return Err(self.error(node, format!("<{tag}> takes no attribute `{name}`")));
            }
            let is_absolute = || {
                value
                    .split(['/', '?'])
                    .next()
                    .is_some_and(|it| it.contains(':'))
            };
            if (name, each.namespace()) == ("datatypeLibrary", None)
                && !value.is_empty()
                && !(is_uri(value) && is_absolute() && !value.contains('#'))
            {
                return Err(self.error(node, "a datatype library is an absolute URI without `#`"));
            }
        }
        Ok(())
    }

    /// Without annotations.
    fn children<'n, 'i>(&self, node: Node<'n, 'i>) -> Read<Vec<Node<'n, 'i>>> {
        self.check_attributes(node)?;
        match node
            .children()
            .any(|it| it.is_text() && !it.text().is_none_or(is_blank))
        {
            true => Err(self.error(node, format!("<{}> holds no text", node.tag_name().name()))),
            false => Ok(node.children().filter(|it| is_ours(*it)).collect()),
        }
    }

    fn text(&self, node: Node) -> Read<String> {
        self.check_attributes(node)?;
        match node.first_element_child() {
            Some(child) => Err(self.misplaced(child, "only text")),
            None => Ok(node
                .children()
                .filter(Node::is_text)
                .filter_map(|it| it.text())
                .collect()),
        }
    }

    fn required<'n>(&self, node: Node<'n, '_>, name: &str) -> Read<&'n str> {
        let lack = || {
            self.error(
                node,
                format!("<{}> lacks its `{name}`", node.tag_name().name()),
            )
        };
        attribute(node, name).ok_or_else(lack)
    }

    fn simple_name(&self, node: Node, name: &str) -> Read<String> {
        let value = self.required(node, name)?.trim_matches(SPACE);
        match is_simple_name(value) {
            true => Ok(value.to_owned()),
            false => Err(self.error(node, format!("\"{value}\" is not a name without a colon"))),
        }
    }

    fn default_namespace<'n>(&self, node: Node<'n, '_>) -> &'n str
    where
        'a: 'n,
    {
        inherited(node, "ns").unwrap_or(self.namespace)
    }

    fn namespaces(node: Node, default: &str) -> Namespaces {
        let prefixed = node
            .namespaces()
            .filter_map(|it| Some((it.name()?, it.uri())));
        let all = prefixed.chain([("", default)]);
        Namespaces(Arc::new(
            all.map(|(prefix, uri)| (prefix.to_owned(), uri.to_owned()))
                .collect(),
        ))
    }

    fn name(&self, node: Node, text: &str, default: &str) -> Read<NameClass> {
        let text = text.trim_matches(SPACE);
        let (prefix, local) = split_name(text)
            .ok_or_else(|| self.error(node, format!("\"{text}\" is not a name")))?;
        match Self::namespaces(node, default).namespace(prefix) {
            Some(namespace) => Ok(NameClass::Name(Name::new(namespace, local))),
            None => Err(self.error(node, format!("the prefix of `{text}` is not declared"))),
        }
    }

    fn name_class(&self, node: Node) -> Read<NameClass> {
        let default = self.default_namespace(node);
        let namespace = match node.tag_name().name() {
            "name" => return self.name(node, &self.text(node)?, default),
            "choice" => return self.name_classes(node).map(NameClass::Choice),
            "anyName" => None,
            "nsName" => Some(default),
            _ => return Err(self.misplaced(node, "a name class")),
        };
        let except = match self.children(node)?[..] {
            [] => Vec::new(),
            [only] if only.has_tag_name("except") => self.name_classes(only)?,
            [.., last] => return Err(self.misplaced(last, "one <except> at most")),
        };
        wildcard(namespace, except, &self.place(node))
    }

    fn name_classes(&self, parent: Node) -> Read<Vec<NameClass>> {
        match &self.children(parent)?[..] {
            [] => Err(self.error(parent, "this lacks a name class")),
            all => all
                .iter()
                .map(|it| with_room(|| self.name_class(*it)))
                .collect(),
        }
    }

    fn joined(&mut self, parent: Node, join: Join, nodes: &[Node]) -> Read<Box<Ast>> {
        if nodes.is_empty() {
            return Err(self.error(
                parent,
                format!("<{}> lacks a pattern", parent.tag_name().name()),
            ));
        }
        let parts = nodes
            .iter()
            .map(|it| with_room(|| self.pattern(*it)))
            .collect::<Read<_>>()?;
        Ok(Box::new(self.place(parent).joining(join, parts)))
    }

    fn pattern(&mut self, node: Node) -> Read {
        let (tag, place) = (node.tag_name().name(), self.place(node));
        if tag == "value" {
            let datatype = match attribute(node, "type") {
                Some(_) => self.type_name(node)?,
                None => TypeName::built_in("token"),
            };
            let namespaces = Self::namespaces(node, self.default_namespace(node));
            return Ok(place.holding(Kind::value(datatype, self.text(node)?, &namespaces)));
        }
        let children = self.children(node)?;
        let mut wrapped = |wrap| {
            Ok(Kind::Wrapped(
                wrap,
                self.joined(node, Join::Group, &children)?,
            ))
        };
        let kind: Read<Kind> = match (tag, children.first()) {
            ("optional", _) => wrapped(Wrap::Optional),
            ("zeroOrMore", _) => wrapped(Wrap::ZeroOrMore),
            ("oneOrMore", _) => wrapped(Wrap::OneOrMore),
            ("list", _) => wrapped(Wrap::List),
            ("mixed", _) => wrapped(Wrap::Mixed),
            ("group", _) => return Ok(*self.joined(node, Join::Group, &children)?),
            ("choice", _) => return Ok(*self.joined(node, Join::Choice, &children)?),
            ("interleave", _) => return Ok(*self.joined(node, Join::Interleave, &children)?),
            ("element" | "attribute", _) => self.named(node, &children),
            ("data", _) => self.data(node, &children),
            ("grammar", _) => self.defines(node, true).map(Kind::Grammar),
            (
                "empty" | "text" | "notAllowed" | "ref" | "parentRef" | "externalRef",
                Some(child),
            ) => Err(self.misplaced(*child, "nothing")),
            ("empty", _) => Ok(Kind::Empty),
            ("text", _) => Ok(Kind::Text),
            ("notAllowed", _) => Ok(Kind::NotAllowed),
            ("ref", _) => self.simple_name(node, "name").map(Kind::Reference),
            ("parentRef", _) => self.simple_name(node, "name").map(Kind::ParentReference),
            ("externalRef", _) => return self.external(node),
            _ => Err(self.misplaced(node, "a pattern")),
        };
        Ok(place.holding(kind?))
    }

    /// An element or an attribute.
    fn named(&mut self, node: Node, children: &[Node]) -> Read<Kind> {
        let is_element = node.has_tag_name("element");
        let default = match is_element {
            true => self.default_namespace(node),
            false => attribute(node, "ns").unwrap_or_default(),
        };
        let (names, content) = match (attribute(node, "name"), children) {
            (Some(name), _) => (self.name(node, name, default)?, children),
            (None, [first, rest @ ..]) => (self.name_class(*first)?, rest),
            (None, []) => return Err(self.error(node, "this lacks a name")),
        };
        match content {
            _ if is_element => Ok(Kind::Element(
                names,
                self.joined(node, Join::Group, content)?,
            )),
            [] => Ok(Kind::Attribute(
                names,
                Box::new(self.place(node).holding(Kind::Text)),
            )),
            [_] => Ok(Kind::Attribute(
                names,
                self.joined(node, Join::Group, content)?,
            )),
            [_, second, ..] => Err(self.error(*second, "an attribute has only one pattern")),
        }
    }

    fn type_name(&self, node: Node) -> Read<TypeName> {
        Ok(TypeName {
            library: inherited(node, "datatypeLibrary")
                .unwrap_or_default()
                .to_owned(),
            name: self.simple_name(node, "type")?,
        })
    }

    fn data(&mut self, node: Node, children: &[Node]) -> Read<Kind> {
        let count = children
            .iter()
            .take_while(|it| it.has_tag_name("param"))
            .count();
        let parameter = |each: &Node| Ok((self.simple_name(*each, "name")?, self.text(*each)?));
        let parameters = children[..count]
            .iter()
            .map(parameter)
            .collect::<Read<_>>()?;
        let except = match children[count..] {
            [] => None,
            [only] if only.has_tag_name("except") => {
                Some(self.joined(only, Join::Choice, &self.children(only)?)?)
            }
            [.., last] => return Err(self.misplaced(last, "one <except> after the parameters")),
        };
        Ok(Kind::Data(self.type_name(node)?, parameters, except))
    }

    fn external(&mut self, node: Node) -> Read {
        let bases = node
            .ancestors()
            .filter_map(|it| it.attribute((XML_NAMESPACE, "base")));
        let mut references =
            Vec::from_iter([self.required(node, "href")?].into_iter().chain(bases));
        references.reverse();
        let (namespace, place) = (self.default_namespace(node), self.place(node));
        self.loader.external(&references, namespace, &place)
    }

    fn defines(&mut self, parent: Node, may_include: bool) -> Read<Vec<Define>> {
        let mut defines = Vec::new();
        for node in self.children(parent)? {
            match node.tag_name().name() {
                "div" => defines.extend(with_room(|| self.defines(node, may_include))?),
                "include" if may_include => {
                    let (grammar, overrides) = (self.external(node)?, self.defines(node, false)?);
                    defines.extend(included(grammar, overrides, &self.place(node))?);
                }
                "start" | "define" => defines.push(self.define(node)?),
                _ => return Err(self.misplaced(node, "a definition")),
            }
        }
        Ok(defines)
    }

    fn define(&mut self, node: Node) -> Read<Define> {
        let children = self.children(node)?;
        let name = match (node.has_tag_name("start"), children.get(1)) {
            (true, Some(second)) => {
                return Err(self.error(*second, "the start has only one pattern"));
            }
            (true, None) => None,
            (false, _) => Some(self.simple_name(node, "name")?),
        };
        let combine = match attribute(node, "combine").map(|it| it.trim_matches(SPACE)) {
            None => None,
            Some("choice") => Some(Join::Choice),
            Some("interleave") => Some(Join::Interleave),
            Some(_) => return Err(self.error(node, "`combine` is `choice` or `interleave`")),
        };
        let (body, place) = (
            *self.joined(node, Join::Group, &children)?,
            self.place(node),
        );
        Ok(Define {
            name,
            combine,
            body,
            place,
        })
    }
}
