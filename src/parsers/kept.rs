//! A document as it is kept between one pattern and the next, when there are thousands. Of code and
//! data that is the text and the regions found in it: each use gets a structure of its own, and any
//! tree that it needs goes with it.

use std::sync::Arc;

use super::Structure;
use super::syntax::Findings;
use crate::cancel::{Cancel, Cancelled};

/// The room set aside for each byte of code, for the text and all of its vocabulary.
const CODE_BYTES_PER_BYTE: usize = 4;
/// The same for prose and web pages, whose structures are kept whole and cannot be weighed.
const OTHER_BYTES_PER_BYTE: usize = 16;
/// Besides that, for the tokens and annotations of rules.
const RULES_BYTES_PER_BYTE: usize = 32;
const BYTES_PER_DOCUMENT: usize = 4 << 10;

#[derive(Clone)]
pub struct Kept {
    original: Structure,
    /// For each source, in order.
    findings: Vec<Option<Arc<Findings>>>,
}

impl Kept {
    pub fn new(original: Structure) -> Self {
        let slots = original.sources.iter().map(|source| source.findings());
        let findings = slots.map(|slot| Some(slot?.get_or_init(Arc::default).clone()));
        Self {
            findings: findings.collect(),
            original,
        }
    }

    /// The least that a file of this many bytes could weigh.
    pub fn least_weight(length: usize) -> usize {
        length.saturating_mul(CODE_BYTES_PER_BYTE)
    }

    fn is_compact(&self) -> bool {
        self.findings.iter().any(Option::is_some)
    }

    /// The bytes that this holds, or is expected to come to.
    pub fn weight(&self) -> usize {
        let text = self.original.shared_document().text().len();
        let found: usize = self
            .findings
            .iter()
            .flatten()
            .map(|each| each.bytes())
            .sum();
        let room = if self.is_compact() {
            CODE_BYTES_PER_BYTE
        } else {
            OTHER_BYTES_PER_BYTE
        };
        let annotations = self
            .original
            .rules
            .as_ref()
            .map_or(0, |_| text * RULES_BYTES_PER_BYTE);
        (text + found).max(text * room) + annotations + BYTES_PER_DOCUMENT
    }

    /// Changes the labels, and keeps what has been found.
    pub fn relabel(&mut self, change: impl FnOnce(&Structure) -> Structure) {
        self.original = change(&self.original);
    }

    /// A structure that knows all that has been found, and adds what it finds.
    pub fn structure(&self) -> Structure {
        if !self.is_compact() {
            return self.original.clone();
        }
        let mut fresh = self
            .original
            .reopened(self.original.shared_document().clone());
        fresh.labels = self.original.labels.clone();
        fresh.rules = self.original.rules.clone();
        for (source, findings) in fresh.sources.iter().zip(&self.findings) {
            if let Some((slot, findings)) = source.findings().zip(findings.as_ref()) {
                slot.get_or_init(|| findings.clone());
            }
        }
        fresh
    }
}

impl Structure {
    /// Finds what later patterns are likely to ask for, in the trees at hand or that may be made.
    pub(crate) fn survey(&self, may_parse: bool, cancel: &Cancel) -> Result<(), Cancelled> {
        if may_parse {
            self.dom(cancel)?;
        }
        self.sources
            .iter()
            .try_for_each(|source| source.survey(may_parse, cancel))
    }
}
