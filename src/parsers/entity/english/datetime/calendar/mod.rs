//! Readers.

use super::resolution::Resolution;
use crate::parsers::entity::english::Reference;
use crate::parsers::entity::grammar::Found;

pub fn resolve(_found: &Found, _reference: &Reference) -> Option<Resolution> {
    None
}
