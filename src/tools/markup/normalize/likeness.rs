//! Which states are as good as which others, for the elements that one document has.
//!
//! A large schema offers hundreds of elements to insert, and to a given document most are alike, or
//! can do less than another. Leaving those out loses no shorter result.

use rustc_hash::{FxHashMap, FxHashSet};

use super::cost::{Cost, ELEMENT, IMPOSSIBLE};
use super::grammar::Grammar;
use crate::tools::markup::name::Name;
use crate::tools::markup::patterns::Id;

/// Interleaves can have very many states. Past these, nothing is taken to be alike, or better.
const MOST_EDGES: usize = 1_000_000;
const MOST_BLOCKS: usize = 600;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Label {
    Leaf(Id),
    /// An inserted element, by its leaf if guides speak of it, and by its content.
    Inserted(Option<Id>, usize),
}

/// Its states are numbers of nodes.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Edge {
    label: Label,
    elements: u32,
    next: usize,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Node {
    /// How many elements it takes to end here.
    ending: u32,
    edges: Vec<Edge>,
}

#[derive(Default)]
pub struct Likeness {
    /// States that behave alike share a block.
    block_of: FxHashMap<Id, usize>,
    blocks: Vec<Node>,
    /// `covering[a][b]`: `a` can do all that `b` can, at no greater cost. It may be empty.
    covering: Vec<Vec<bool>>,
}

impl Likeness {
    /// `used` are the leaves that the document's children can be.
    pub fn new(grammar: &mut Grammar, used: &FxHashSet<Id>, watched: &FxHashSet<Name>) -> Self {
        let Some((states, nodes)) = explore(grammar, used, watched) else {
            return Self::default();
        };
        let (numbers, blocks) = merge(&nodes);
        Self {
            block_of: states.into_iter().zip(numbers).collect(),
            covering: match blocks.len() {
                ..=MOST_BLOCKS => compare(&blocks),
                _ => Vec::new(),
            },
            blocks,
        }
    }

    pub fn covers(&self, better: Id, worse: Id) -> bool {
        match (self.block_of.get(&better), self.block_of.get(&worse)) {
            (Some(&better), Some(&worse)) => {
                better == worse || self.covering.get(better).is_some_and(|row| row[worse])
            }
            _ => better == worse,
        }
    }

    /// Whether all that it takes leaves it as it was, as with mixed content.
    pub fn repeats(&self, state: Id) -> bool {
        let leads_back =
            |&block: &usize| self.blocks[block].edges.iter().all(|it| it.next == block);
        self.block_of.get(&state).is_some_and(leads_back)
    }
}

fn elements(cost: Cost) -> u32 {
    (cost / ELEMENT).try_into().unwrap_or(u32::MAX)
}

/// Every state of every element, with its node.
fn explore(
    grammar: &mut Grammar,
    used: &FxHashSet<Id>,
    watched: &FxHashSet<Name>,
) -> Option<(Vec<Id>, Vec<Node>)> {
    let (mut states, mut numbers) = (Vec::new(), FxHashMap::default());
    let mut number = |state: Id, states: &mut Vec<Id>| {
        *numbers.entry(state).or_insert_with(|| {
            states.push(state);
            states.len() - 1
        })
    };
    number(grammar.schema.start, &mut states);
    for definition in 0..grammar.schema.elements.len() {
        let whole = grammar.schema.elements[definition].content;
        number(grammar.schema.after_faulty_start_tag(whole), &mut states);
    }
    let (mut nodes, mut count) = (Vec::new(), 0);
    while let Some(&state) = states.get(nodes.len()) {
        let mut edges = Vec::new();
        for step in grammar.steps(state).iter() {
            let (filling, next) = (
                grammar.filling_cost(step.skipped),
                number(step.next, &mut states),
            );
            let mut add = |label, cost| {
                edges.extend((cost < IMPOSSIBLE).then(|| Edge {
                    label,
                    elements: elements(cost),
                    next,
                }));
            };
            if used.contains(&step.leaf) {
                add(Label::Leaf(step.leaf), filling);
            }
            for &index in grammar.insertables_of(step.leaf) {
                let insertable = &grammar.insertables[index];
                let leaf = watched.contains(&insertable.name).then_some(step.leaf);
                let content = number(insertable.content, &mut states);
                add(Label::Inserted(leaf, content), filling + ELEMENT);
            }
        }
        count += edges.len() + 1;
        if count > MOST_EDGES || states.len() > MOST_EDGES / 100 {
            return None;
        }
        let ending = elements(grammar.filling_cost(state));
        nodes.push(Node { ending, edges });
    }
    Some((states, nodes))
}

/// Splits one block of all nodes until those in each behave alike. Gives each node's block.
fn merge(nodes: &[Node]) -> (Vec<usize>, Vec<Node>) {
    let mut numbers = vec![0; nodes.len()];
    let mut work = 0;
    loop {
        let renumbered = |edge: &Edge| Edge {
            label: match edge.label {
                Label::Inserted(leaf, content) => Label::Inserted(leaf, numbers[content]),
                leaf => leaf,
            },
            next: numbers[edge.next],
            ..*edge
        };
        let (mut known, mut blocks) = (FxHashMap::default(), Vec::new());
        let block_of = |node: &Node| {
            let mut edges = Vec::from_iter(FxHashSet::from_iter(node.edges.iter().map(renumbered)));
            edges.sort_unstable();
            work += node.edges.len() + 1;
            let block = Node { edges, ..*node };
            *known.entry(block).or_insert_with_key(|block| {
                blocks.push(block.clone());
                blocks.len() - 1
            })
        };
        let finer = Vec::from_iter(nodes.iter().map(block_of));
        if finer == numbers {
            return (numbers, blocks);
        }
        if work > 20 * MOST_EDGES {
            return Default::default();
        }
        numbers = finer;
    }
}

/// Strikes out pairs until each that is left can answer every move of the other.
fn compare(blocks: &[Node]) -> Vec<Vec<bool>> {
    let row = |better: &Node| blocks.iter().map(|it| better.ending <= it.ending).collect();
    let mut covering: Vec<Vec<bool>> = blocks.iter().map(row).collect();
    let (mut has_changed, mut work) = (true, 0);
    while std::mem::take(&mut has_changed) {
        for (better, own) in blocks.iter().enumerate() {
            for (worse, other) in blocks.iter().enumerate() {
                let answers = |answer: &Edge, edge: &Edge| {
                    answer.elements <= edge.elements
                        && covering[answer.next][edge.next]
                        && match (answer.label, edge.label) {
                            (Label::Inserted(one, outer), Label::Inserted(other, inner)) => {
                                one == other && covering[outer][inner]
                            }
                            (one, other) => one == other,
                        }
                };
                let is_answered = |edge: &Edge| {
                    work += own.edges.len();
                    own.edges.iter().any(|it| answers(it, edge))
                };
                if covering[better][worse] && !other.edges.iter().all(is_answered) {
                    (covering[better][worse], has_changed) = (false, true);
                }
            }
            if work > 300 * MOST_EDGES {
                return Vec::new();
            }
        }
    }
    covering
}
