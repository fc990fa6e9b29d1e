//! What a page says about addresses: where its links start from, and what a fragment names.

use percent_encoding::percent_decode_str;

use crate::parsers::html::{Dom, Node};
use crate::region::Region;

pub fn base(dom: &Dom) -> Option<String> {
    let mut bases = dom.elements().filter(|node| node.tag() == Some("base"));
    Some(bases.find_map(|base| base.attribute("href"))?.into_owned())
}

/// The element that `#fragment` leads to.
pub fn anchor(dom: &Dom, fragment: &str) -> Option<Region> {
    let decoded = percent_decode_str(fragment).decode_utf8_lossy();
    let is_target = |node: &Node| {
        let name = (node.tag() == Some("a")).then(|| node.attribute("name"));
        let mut names = node.attribute("id").into_iter().chain(name.flatten());
        names.any(|name| name == fragment || name == decoded)
    };
    let target = dom.elements().find(is_target).map(Node::extent);
    target.or(fragment.eq_ignore_ascii_case("top").then(Region::default))
}
