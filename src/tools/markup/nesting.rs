//! Which of two elements the schema would put inside the other.

use rustc_hash::{FxHashMap, FxHashSet};

use super::name::Name;
use super::patterns::{Pattern, TEXT};
use super::schema::Schema;

pub struct Nesting {
    /// For each name, how many levels below it each name can lie.
    levels: Vec<Vec<usize>>,
    holds_text: Vec<bool>,
}

impl Nesting {
    /// The other methods take places in `names`.
    pub fn new(schema: &mut Schema, names: &[&Name]) -> Self {
        let mut nesting = Self {
            levels: Vec::new(),
            holds_text: Vec::new(),
        };
        for outer in names {
            let (mut levels, mut seen) = (FxHashMap::default(), FxHashSet::default());
            let (mut definitions, mut level) = (schema.definitions_of(outer).to_vec(), 1);
            while !definitions.is_empty() {
                let mut waiting =
                    Vec::from_iter(definitions.drain(..).map(|it| schema.elements[it].content));
                while let Some(id) = waiting.pop() {
                    match schema.patterns.get(id) {
                        Pattern::Attribute(..) => {}
                        _ if !seen.insert(id) => {}
                        Pattern::Element(definition) => {
                            definitions.push(definition);
                            levels.insert(definition, level);
                        }
                        other => waiting.extend(other.parts()),
                    }
                }
                nesting
                    .holds_text
                    .extend((level == 1).then(|| seen.contains(&TEXT)));
                level += 1;
            }
            let nearest = |inner: &&Name| {
                let definitions = schema.definitions_of(inner);
                definitions
                    .iter()
                    .filter_map(|it| levels.get(it).copied())
                    .min()
                    .unwrap_or(usize::MAX)
            };
            nesting.levels.push(names.iter().map(nearest).collect());
        }
        nesting
    }

    /// Whether `one` holds `other` more directly than the reverse.
    pub fn is_outer(&self, one: usize, other: usize) -> bool {
        self.levels[one][other] < self.levels[other][one]
    }

    /// Whether both hold text and neither the other, as a title and a paragraph.
    pub fn are_rivals(&self, one: usize, other: usize) -> bool {
        self.holds_text[one]
            && self.holds_text[other]
            && self.levels[one][other].min(self.levels[other][one]) > 1
    }
}
