//! Which of two elements the schema would put inside the other.

use rustc_hash::{FxHashMap, FxHashSet};

use super::name::Name;
use super::patterns::{Id, Pattern, Patterns, TEXT};
use super::schema::Schema;
use crate::stack::with_room;

pub struct Nesting {
    /// For each name, how many levels below it each name can lie.
    levels: Vec<Vec<usize>>,
    /// For each name, whether it cannot do without a child of each name.
    needs: Vec<Vec<bool>>,
    holds_text: Vec<bool>,
}

impl Nesting {
    /// The other methods take places in `names`.
    pub fn new(schema: &mut Schema, names: &[&Name]) -> Self {
        let mut nesting = Self {
            levels: Vec::new(),
            needs: Vec::new(),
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
            let is_needed = |inner: &&Name| {
                let (children, known) = (schema.definitions_of(inner), &mut FxHashMap::default());
                let parents = schema.definitions_of(outer);
                let mut contents = parents.iter().map(|&it| schema.elements[it].content);
                contents.all(|content| needs(&schema.patterns, content, &children, known))
            };
            nesting.needs.push(names.iter().map(is_needed).collect());
        }
        nesting
    }

    /// Whether `one` holds `other` more directly than the reverse. A list and an item hold each
    /// other, but only the list needs to.
    pub fn is_outer(&self, one: usize, other: usize) -> bool {
        let distance =
            |outer: usize, inner: usize| (self.levels[outer][inner], !self.needs[outer][inner]);
        distance(one, other) < distance(other, one)
    }

    /// Whether both hold text and neither the other, as a title and a paragraph.
    pub fn are_rivals(&self, one: usize, other: usize) -> bool {
        self.holds_text[one]
            && self.holds_text[other]
            && self.levels[one][other].min(self.levels[other][one]) > 1
    }
}

/// Whether all that `id` matches has an element of one of these definitions.
fn needs(patterns: &Patterns, id: Id, wanted: &[usize], known: &mut FxHashMap<Id, bool>) -> bool {
    if let Some(&answer) = known.get(&id) {
        return answer;
    }
    let pattern = patterns.get(id);
    let mut parts = pattern.parts().into_iter();
    let inner = |part| with_room(|| needs(patterns, part, wanted, known));
    let answer = match pattern {
        Pattern::Element(definition) => wanted.contains(&definition),
        Pattern::Choice(..) => parts.all(inner),
        _ => parts.any(inner),
    };
    known.insert(id, answer);
    answer
}
