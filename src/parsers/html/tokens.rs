//! Listens to html5gum for where tags and comments lie. Text is what lies between them, so the
//! tokenizer's decoded text and attributes are let go.

use html5ever::tokenizer::Doctype;
use html5gum::{Emitter, Error, State, Tokenizer};

use super::builder::Builder;
use super::dom::Dom;
use crate::cancel::{Cancel, Cancelled};
use crate::region::Region;

pub(super) fn parse(source: &str, cancel: &Cancel) -> Result<Dom, Cancelled> {
    let mut builder = Builder::new(source);
    let listener = Listener {
        builder: &mut builder,
        cancel,
        position: 0,
        opened_at: 0,
        tag: None,
        name: Vec::new(),
        last_start_tag: Vec::new(),
        is_self_closing: false,
        doctype: DoctypeParts::default(),
    };
    match Tokenizer::new_with_emitter(source, listener).next() {
        Some(_) => Err(Cancelled),
        None => Ok(builder.finish()),
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Side {
    Start,
    End,
}

#[derive(Default)]
struct DoctypeParts {
    name: Option<Vec<u8>>,
    public_id: Option<Vec<u8>>,
    system_id: Option<Vec<u8>>,
    force_quirks: bool,
}

struct Listener<'b, 's> {
    builder: &'b mut Builder<'s>,
    cancel: &'b Cancel,
    position: usize,
    /// Where the last `<` that may open a tag lies.
    opened_at: usize,
    /// The tag that is being read.
    tag: Option<Side>,
    name: Vec<u8>,
    last_start_tag: Vec<u8>,
    is_self_closing: bool,
    doctype: DoctypeParts,
}

impl Listener<'_, '_> {
    fn region(&self) -> Region {
        Region::from(self.opened_at..self.position)
    }

    fn init_tag(&mut self, side: Side) {
        (self.tag, self.is_self_closing) = (Some(side), false);
        self.name.clear();
    }
}

impl Emitter for Listener<'_, '_> {
    /// The only token is the one that stops the tokenizer.
    type Token = Cancelled;

    fn pop_token(&mut self) -> Option<Cancelled> {
        self.cancel.check().err()
    }

    fn move_position(&mut self, offset: isize) {
        self.position = self.position.wrapping_add_signed(offset);
    }

    fn start_open_tag(&mut self) {
        self.opened_at = self.position - 1;
    }

    fn init_start_tag(&mut self) {
        self.init_tag(Side::Start);
    }

    fn init_end_tag(&mut self) {
        self.init_tag(Side::End);
    }

    fn push_tag_name(&mut self, part: &[u8]) {
        self.name.extend_from_slice(part);
    }

    fn set_self_closing(&mut self) {
        self.is_self_closing = true;
    }

    fn current_is_appropriate_end_tag_token(&mut self) -> bool {
        self.tag == Some(Side::End) && self.name == self.last_start_tag
    }

    fn emit_current_tag(&mut self) -> Option<State> {
        let (name, region) = (String::from_utf8_lossy(&self.name), self.region());
        if self.tag.take() == Some(Side::End) {
            self.builder.end_tag(&name, region);
            return None;
        }
        self.last_start_tag.clone_from(&self.name);
        self.builder.start_tag(&name, region, self.is_self_closing)
    }

    fn emit_string(&mut self, _text: &[u8]) {
        // In a script, what began like an end tag has turned out to be text.
        self.tag = None;
    }

    fn emit_current_comment(&mut self) {
        self.builder.comment(self.region());
    }

    fn adjusted_current_node_present_but_not_in_html_namespace(&mut self) -> bool {
        self.builder.character_data(self.opened_at)
    }

    fn emit_eof(&mut self) {
        self.builder.end(self.tag.map(|_| self.opened_at));
    }

    fn push_doctype_name(&mut self, part: &[u8]) {
        self.doctype.name.get_or_insert_default().extend(part);
    }

    fn set_doctype_public_identifier(&mut self, value: &[u8]) {
        self.doctype.public_id = Some(value.to_vec());
    }

    fn set_doctype_system_identifier(&mut self, value: &[u8]) {
        self.doctype.system_id = Some(value.to_vec());
    }

    fn push_doctype_public_identifier(&mut self, part: &[u8]) {
        self.doctype.public_id.get_or_insert_default().extend(part);
    }

    fn push_doctype_system_identifier(&mut self, part: &[u8]) {
        self.doctype.system_id.get_or_insert_default().extend(part);
    }

    fn set_force_quirks(&mut self) {
        self.doctype.force_quirks = true;
    }

    fn emit_current_doctype(&mut self) {
        let parts = std::mem::take(&mut self.doctype);
        let text = |bytes: Vec<u8>| String::from_utf8_lossy(&bytes).as_ref().into();
        let doctype = Doctype {
            name: parts.name.map(text),
            public_id: parts.public_id.map(text),
            system_id: parts.system_id.map(text),
            force_quirks: parts.force_quirks,
        };
        self.builder.doctype(doctype, self.region());
    }

    fn should_emit_errors(&mut self) -> bool {
        false
    }

    fn emit_error(&mut self, _error: Error) {}
    fn set_last_start_tag(&mut self, _name: Option<&[u8]>) {}
    fn init_doctype(&mut self) {}
    fn init_comment(&mut self) {}
    fn push_comment(&mut self, _part: &[u8]) {}
    fn init_attribute(&mut self) {}
    fn push_attribute_name(&mut self, _part: &[u8]) {}
    fn push_attribute_value(&mut self, _part: &[u8]) {}
}
