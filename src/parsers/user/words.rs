//! The names that a manifest's parser has, known without running it.

use std::sync::Arc;

use crate::document::Document;
use crate::parsers::source::{Offer, Parser, Source, Vocabulary};

pub struct Words {
    pub namespace: String,
    /// Each name, with its line of help.
    pub entries: Vec<(String, String)>,
}

impl Vocabulary for Words {
    fn namespace(&self) -> &str {
        &self.namespace
    }

    fn has(&self, word: &str) -> bool {
        self.entries.iter().any(|(name, _)| name == word)
    }

    fn offer(&self) -> Vec<Offer> {
        let offer = |(name, help): &(String, String)| Offer {
            namespace: self.namespace.clone(),
            name: name.clone(),
            help: help.clone(),
            raw: false,
        };
        self.entries.iter().map(offer).collect()
    }
}

/// A parser made of its words and the way to find them.
pub struct Declared<Open> {
    pub words: Arc<Words>,
    pub open: Open,
}

impl<Open: Send + Sync> Vocabulary for Declared<Open> {
    fn namespace(&self) -> &str {
        self.words.namespace()
    }

    fn has(&self, word: &str) -> bool {
        self.words.has(word)
    }

    fn offer(&self) -> Vec<Offer> {
        self.words.offer()
    }
}

impl<Open> Parser for Declared<Open>
where
    Open: Fn(Arc<Words>, Arc<Document>) -> Box<dyn Source> + Send + Sync,
{
    fn open(self: Arc<Self>, document: Arc<Document>) -> Box<dyn Source> {
        (self.open)(Arc::clone(&self.words), document)
    }
}
