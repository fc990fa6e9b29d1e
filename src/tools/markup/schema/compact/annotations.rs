//! Annotations, which are checked and then ignored.

use super::tokens::Token;
use super::{Read, Reader};
use crate::tools::markup::name::Name;
use crate::tools::markup::schema::ast::RELAX_NG;
use crate::tools::markup::schema::compile::is_namespace_declaration;

impl Reader<'_> {
    /// Those before something. Tells whether they have elements.
    pub(super) fn annotations(&mut self) -> Read<bool> {
        let mut has_elements = false;
        while *self.peek(0) == Token::Documentation {
            (self.at, has_elements) = (self.at + 1, true);
        }
        if self.sees("[") {
            has_elements |= self.within(["[", "]"], |this| {
                this.annotation_attributes(true)?;
                let start = this.at;
                while !this.sees("]") {
                    this.annotation_element(true)?;
                }
                Ok(this.at > start)
            })?;
        }
        Ok(has_elements)
    }

    pub(super) fn following_annotations(&mut self) -> Read<()> {
        while self.sees(">>") {
            self.sibling_annotation = Some((self.depth, self.place()));
            self.at += 1;
            self.annotation_element(true)?;
        }
        Ok(())
    }

    pub(super) fn sees_annotation_element(&self) -> bool {
        matches!(self.peek(0), Token::Identifier(_) | Token::Prefixed(..))
            && *self.peek(1) == Token::Sign("[")
    }

    /// `is_foreign` if it stands among RELAX NG's own elements.
    pub(super) fn annotation_element(&mut self, is_foreign: bool) -> Read<()> {
        let place = self.place();
        if *self.name(Some(""))?.namespace == *RELAX_NG && is_foreign {
            return Err(place.report("an annotation cannot be in RELAX NG's namespace"));
        }
        self.within(["[", "]"], |this| {
            this.annotation_attributes(false)?;
            while !this.sees("]") {
                match this.peek(0) {
                    Token::Literal(_) => drop(this.literal()?),
                    _ => this.annotation_element(false)?,
                }
            }
            Ok(())
        })
    }

    fn annotation_attributes(&mut self, are_foreign: bool) -> Read<()> {
        let mut seen = std::collections::HashSet::<Name>::new();
        while *self.peek(1) == Token::Sign("=") && !self.sees("]") {
            let (place, name) = (self.place(), self.name(Some(""))?);
            if is_namespace_declaration(&name)
                || (are_foreign && ["", RELAX_NG].contains(&&*name.namespace))
            {
                return Err(place.report("an annotation cannot have this attribute here"));
            }
            if !seen.insert(name) {
                return Err(place.report("this attribute is given twice"));
            }
            self.expect("=")?;
            self.literal()?;
        }
        Ok(())
    }
}
