//! Carries out the orders of html5ever's tree builder on a draft.

use std::borrow::Cow;
use std::cell::{Cell, RefCell, RefMut};

use html5ever::interface::{ElementFlags, NodeOrText, QuirksMode, TreeSink};
use html5ever::tendril::StrTendril;
use html5ever::{Attribute, ExpandedName, LocalName, Namespace, QualName, local_name, ns};

use super::dom::{Content, Element, Id};
use super::draft::Draft;
use crate::region::Region;

/// What the tree builder gets in place of white space, and of any other text.
pub const BLANK: &str = " ";
pub const INK: &str = "x";

/// Carries its name, which the tree builder asks for all the time.
#[derive(Clone)]
pub(super) struct Handle {
    id: Id,
    namespace: Namespace,
    name: LocalName,
    /// Whether it is a MathML annotation with HTML inside.
    holds_html: bool,
}

impl Handle {
    fn nameless(id: Id) -> Self {
        Self {
            id,
            namespace: ns!(),
            name: local_name!(""),
            holds_html: false,
        }
    }
}

#[derive(Default)]
pub(super) struct Sink {
    draft: RefCell<Draft>,
    /// The element whose name was last asked for.
    pub last_named: Cell<Id>,
}

impl Sink {
    pub fn draft(&self) -> RefMut<'_, Draft> {
        self.draft.borrow_mut()
    }

    fn insert(&self, parent: Id, before: Option<Id>, child: NodeOrText<Handle>) {
        match child {
            NodeOrText::AppendNode(node) => self.draft().insert(parent, before, node.id),
            NodeOrText::AppendText(stand_in) => self.draft().insert_text(parent, before, &stand_in),
        }
    }
}

impl TreeSink for Sink {
    type Handle = Handle;
    type Output = ();
    type ElemName<'a> = ExpandedName<'a>;

    fn get_document(&self) -> Handle {
        Handle::nameless(0)
    }

    fn elem_name<'a>(&'a self, target: &'a Handle) -> ExpandedName<'a> {
        self.last_named.set(target.id);
        ExpandedName {
            ns: &target.namespace,
            local: &target.name,
        }
    }

    fn create_element(&self, name: QualName, attrs: Vec<Attribute>, flags: ElementFlags) -> Handle {
        let is_foreign = name.ns != ns!(html);
        let tag = match is_foreign {
            true => name.local.to_ascii_lowercase(),
            false => name.local.clone(),
        };
        let mut draft = self.draft();
        let id = draft.add(Content::Element(Element {
            tag,
            is_foreign,
            start_tag: Region::default(),
            end_tag: Region::default(),
            attributes: Region::default(),
        }));
        if let Some(mark) = attrs.last().filter(|last| last.name.local.is_empty()) {
            draft
                .first_opened_by
                .extend(mark.value.parse().map(|mark| (id, mark)));
        }
        Handle {
            id,
            namespace: name.ns,
            name: name.local,
            holds_html: flags.mathml_annotation_xml_integration_point,
        }
    }

    fn create_comment(&self, _text: StrTendril) -> Handle {
        Handle::nameless(self.draft().add_comment())
    }

    fn create_pi(&self, _target: StrTendril, text: StrTendril) -> Handle {
        self.create_comment(text)
    }

    fn append(&self, parent: &Handle, child: NodeOrText<Handle>) {
        self.insert(parent.id, None, child);
    }

    fn append_before_sibling(&self, sibling: &Handle, child: NodeOrText<Handle>) {
        let parent = self.draft().parent(sibling.id);
        self.insert(parent.unwrap_or(0), parent.and(Some(sibling.id)), child);
    }

    fn append_based_on_parent_node(
        &self,
        table: &Handle,
        outer: &Handle,
        child: NodeOrText<Handle>,
    ) {
        let moved = match &child {
            NodeOrText::AppendNode(node) => Some(node.id),
            NodeOrText::AppendText(_) => None,
        };
        if self.draft().parent(table.id).is_some() {
            self.append_before_sibling(table, child);
        } else {
            self.append(outer, child);
        }
        if let Some(moved) = moved {
            self.draft().moved_out_of(table.id, moved);
        }
    }

    fn add_attrs_if_missing(&self, target: &Handle, _attrs: Vec<Attribute>) {
        self.draft().take_late_attributes(target.id);
    }

    fn remove_from_parent(&self, target: &Handle) {
        self.draft().detach(target.id);
    }

    fn reparent_children(&self, node: &Handle, new_parent: &Handle) {
        self.draft().move_children(node.id, new_parent.id);
    }

    fn get_template_contents(&self, target: &Handle) -> Handle {
        target.clone()
    }

    fn same_node(&self, one: &Handle, other: &Handle) -> bool {
        one.id == other.id
    }

    fn is_mathml_annotation_xml_integration_point(&self, handle: &Handle) -> bool {
        handle.holds_html
    }

    fn finish(self) {}
    fn parse_error(&self, _message: Cow<'static, str>) {}
    fn set_quirks_mode(&self, _mode: QuirksMode) {}
    fn append_doctype_to_document(&self, _: StrTendril, _: StrTendril, _: StrTendril) {}
}
