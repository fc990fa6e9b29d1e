//! The `Imports:` block. An import that we lack is an error only where it is used.

use super::Checked;
use super::syntax::{Syntax, children, first_child};
use crate::parsers::rules::java::Snippet;
use crate::parsers::rules::java::classes::Class;

#[derive(Default)]
pub struct Imports {
    /// The full names of the classes that are imported one by one.
    classes: Vec<String>,
    /// A class with one of its members, or with all.
    statics: Vec<(Class, Option<String>)>,
}

impl Imports {
    pub fn read(snippet: Snippet) -> Checked<Self> {
        let (syntax, mut imports) = (Syntax::of(&snippet), Self::default());
        for node in children(syntax.parse()?.root_node()) {
            if node.kind() != "import_declaration" {
                return Err(syntax.error(node, "only imports belong here"));
            }
            let name = syntax.dotted(first_child(node));
            let has = |kind| node.children(&mut node.walk()).any(|it| it.kind() == kind);
            let (class, member) = match (has("static"), has("asterisk"), name.rsplit_once('.')) {
                (true, true, _) => (name.as_str(), None),
                (true, false, Some((class, member))) => (class, Some(member.to_owned())),
                (false, false, _) => {
                    imports.classes.push(name);
                    continue;
                }
                _ => continue,
            };
            imports
                .statics
                .extend(Class::named(class).map(|it| (it, member)));
        }
        Ok(imports)
    }

    /// `name` with the package that an import gives it.
    pub(super) fn in_full<'a>(&'a self, name: &'a str) -> &'a str {
        let is_it = |full: &&String| full.rsplit('.').next() == Some(name);
        self.classes.iter().find(is_it).map_or(name, String::as_str)
    }

    /// The classes in which a bare `member` is looked for.
    pub(super) fn owners(&self, member: &str) -> Vec<Class> {
        let imports = self.statics.iter();
        let found = imports.filter(|(_, own)| own.as_deref().is_none_or(|own| own == member));
        found.map(|import| import.0).collect()
    }
}
