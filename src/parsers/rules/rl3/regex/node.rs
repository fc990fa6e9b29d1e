//! A pattern with its names looked up. Each part knows how its matches start and how long they are.

use std::collections::BTreeMap;
use std::rc::Rc;
use std::sync::Arc;

use super::ConditionId;
use super::captures::Label;
use super::class::{Anchor, Class, fold};
use super::lookup::Lookup;
use super::syntax::{Count, Enclosure, UNBOUNDED};

/// How many times over the common starts of keywords are drawn out.
const DEEPEST_FACTORING: usize = 6;

/// The bytes that a match can start with.
#[derive(Clone, Copy)]
pub struct First {
    bytes: [u64; 4],
    /// Whether the match can be empty, and so stand before anything.
    pub is_open: bool,
}

impl First {
    pub const NOTHING: Self = Self {
        bytes: [0; 4],
        is_open: false,
    };
    pub const EMPTY: Self = Self {
        bytes: [0; 4],
        is_open: true,
    };
    pub const ANYTHING: Self = Self {
        bytes: [!0, !0, 0, !0],
        is_open: true,
    };
    /// The bytes that start a character of several bytes.
    const BEYOND_ASCII: Self = Self {
        bytes: [0, 0, 0, !0],
        is_open: false,
    };

    pub fn of_bytes(bytes: impl Iterator<Item = u8>, is_folded: bool) -> Self {
        let mut first = if is_folded {
            Self::BEYOND_ASCII
        } else {
            Self::NOTHING
        };
        for byte in bytes.flat_map(|byte| {
            [
                byte,
                if is_folded {
                    byte.to_ascii_uppercase()
                } else {
                    byte
                },
            ]
        }) {
            first.bytes[byte as usize / 64] |= 1 << (byte % 64);
        }
        first
    }

    pub fn or(self, other: Self) -> Self {
        Self {
            bytes: std::array::from_fn(|at| self.bytes[at] | other.bytes[at]),
            is_open: self.is_open || other.is_open,
        }
    }

    pub fn then(self, next: Self) -> Self {
        match self.is_open {
            true => Self {
                is_open: next.is_open,
                ..self.or(next)
            },
            false => self,
        }
    }

    pub fn excludes(self, other: Self) -> bool {
        !self.is_open && !other.is_open && (0..4).all(|at| self.bytes[at] & other.bytes[at] == 0)
    }

    #[inline]
    pub fn has(&self, byte: u8) -> bool {
        self.bytes[byte as usize / 64] >> (byte % 64) & 1 == 1
    }

    #[inline]
    pub fn admits(&self, text: &str, at: usize) -> bool {
        self.is_open || text.as_bytes().get(at).is_some_and(|&byte| self.has(byte))
    }
}

#[derive(Clone)]
pub struct Node {
    pub kind: Rc<Kind>,
    pub first: First,
    /// The bytes that any character of a match can start with; open if they are not known.
    pub alphabet: First,
    /// The fewest and the most characters of a match.
    pub least: usize,
    pub most: usize,
    /// How many nodes it is made of.
    pub size: usize,
}

pub enum Kind {
    /// Never empty.
    Text {
        text: String,
        is_folded: bool,
    },
    Class(Arc<Class>),
    Anchor(Anchor),
    Sequence(Vec<Node>),
    Choice(Vec<Node>),
    Repeat(Node, Count),
    Enclosed(Enclosure, Node),
    Labelled(Label, Node),
    Checked {
        body: Node,
        condition: ConditionId,
        arguments: Vec<Node>,
    },
    Lookup(Lookup),
    /// A routine that is too large to copy, or that calls itself.
    Call(usize),
    /// The copy of a routine, remembered for errors.
    Copy(usize, Node),
}

fn alphabet_of(nodes: &[Node]) -> First {
    nodes
        .iter()
        .fold(First::NOTHING, |all, node| all.or(node.alphabet))
}

impl Node {
    fn new(kind: Kind, first: First, least: usize, most: usize) -> Self {
        Self {
            kind: Rc::new(kind),
            first,
            alphabet: First::ANYTHING,
            least,
            most,
            size: 1,
        }
    }

    /// A node that matches just where `self` does.
    pub fn wrapped(self, wrap: impl FnOnce(Self) -> Kind) -> Self {
        Self {
            size: self.size + 1,
            kind: Rc::new(wrap(self.clone())),
            ..self
        }
    }

    /// A node whose matches may be any text.
    pub fn opaque(kind: Kind) -> Self {
        Self::new(kind, First::ANYTHING, 0, UNBOUNDED)
    }

    pub fn text(text: &str, is_folded: bool) -> Self {
        let text = String::from_iter(text.chars().map(|c| if is_folded { fold(c) } else { c }));
        let (first, length) = (
            First::of_bytes(text.bytes().take(1), is_folded),
            text.chars().count(),
        );
        match length {
            0 => Self::sequence(Vec::new()),
            _ => Self {
                alphabet: First::of_bytes(text.bytes(), is_folded),
                ..Self::new(Kind::Text { text, is_folded }, first, length, length)
            },
        }
    }

    pub fn class(class: Class) -> Self {
        let ascii = First::of_bytes((0..128).filter(|&byte| class.ascii[byte as usize]), false);
        let first = if class.is_ascii_only {
            ascii
        } else {
            ascii.or(First::BEYOND_ASCII)
        };
        let alphabet = if class.is_anything {
            First::ANYTHING
        } else {
            first
        };
        Self {
            alphabet,
            ..Self::new(Kind::Class(Arc::new(class)), first, 1, 1)
        }
    }

    pub fn anchor(anchor: Anchor) -> Self {
        Self {
            alphabet: First::NOTHING,
            ..Self::new(Kind::Anchor(anchor), First::EMPTY, 0, 0)
        }
    }

    pub fn sequence(mut parts: Vec<Self>) -> Self {
        parts.retain(|part| !matches!(&*part.kind, Kind::Sequence(inner) if inner.is_empty()));
        if parts.len() == 1 {
            return parts.remove(0);
        }
        let sum =
            |measure: fn(&Self) -> usize| parts.iter().map(measure).fold(0, usize::saturating_add);
        Self {
            first: parts
                .iter()
                .fold(First::EMPTY, |first, part| first.then(part.first)),
            alphabet: alphabet_of(&parts),
            least: sum(|part| part.least),
            most: sum(|part| part.most),
            size: sum(|part| part.size) + 1,
            kind: Rc::new(Kind::Sequence(parts)),
        }
    }

    pub fn choice(options: Vec<Self>) -> Self {
        Self::factored(options, DEEPEST_FACTORING)
    }

    /// Turns `cat|dog|cow` into `c(at|ow)|dog`. Options that start differently never compete, so
    /// their order is free.
    fn factored(options: Vec<Self>, depth_left: usize) -> Self {
        let key = |option: &Self| {
            let (text, is_folded, _) = option.leading_text().filter(|_| depth_left > 0)?;
            Some((text.chars().next()?, is_folded))
        };
        let mut factored = Vec::new();
        for run in
            options.chunk_by(|a, b| matches!((key(a), key(b)), (Some(a), Some(b)) if a.1 == b.1))
        {
            let mut groups = BTreeMap::<_, Vec<&Self>>::new();
            for option in run {
                groups.entry(key(option)).or_default().push(option);
            }
            factored.extend(groups.values().map(|group| match group.as_slice() {
                [only] => (*only).clone(),
                _ => Self::with_common_start(group, depth_left - 1),
            }));
        }
        if factored.len() == 1 {
            return factored.remove(0);
        }
        Self {
            first: factored
                .iter()
                .fold(First::NOTHING, |first, option| first.or(option.first)),
            alphabet: alphabet_of(&factored),
            least: factored
                .iter()
                .map(|option| option.least)
                .min()
                .unwrap_or(0),
            most: factored.iter().map(|option| option.most).max().unwrap_or(0),
            size: factored.iter().map(|option| option.size).sum::<usize>() + 1,
            kind: Rc::new(Kind::Choice(factored)),
        }
    }

    fn with_common_start(options: &[&Self], depth_left: usize) -> Self {
        let options = Vec::from_iter(options.iter().filter_map(|option| option.leading_text()));
        let (mut common, is_folded, _) = options[0];
        for (text, ..) in &options {
            let shared = common
                .bytes()
                .zip(text.bytes())
                .take_while(|(a, b)| a == b)
                .count();
            common = &common[..common.floor_char_boundary(shared)];
        }
        let rests = options.iter().map(|(text, _, rest)| {
            Self::sequence([&[Self::text(&text[common.len()..], is_folded)], *rest].concat())
        });
        Self::sequence(vec![
            Self::text(common, is_folded),
            Self::factored(rests.collect(), depth_left),
        ])
    }

    /// The text that it starts with, whether that is folded, and the rest.
    fn leading_text(&self) -> Option<(&str, bool, &[Self])> {
        let (head, rest) = match &*self.kind {
            Kind::Sequence(parts) => parts.split_first()?,
            _ => (self, &[][..]),
        };
        match &*head.kind {
            Kind::Text { text, is_folded } => Some((text, *is_folded, rest)),
            _ => None,
        }
    }

    pub fn repeat(self, count: Count) -> Self {
        if count.most == 0 {
            return Self::sequence(Vec::new());
        }
        Self {
            first: if count.least == 0 {
                self.first.or(First::EMPTY)
            } else {
                self.first
            },
            least: self.least.saturating_mul(count.least),
            most: self.most.saturating_mul(count.most),
            ..self.wrapped(|body| Kind::Repeat(body, count))
        }
    }

    pub fn enclosed(self, enclosure: Enclosure) -> Self {
        let node = self.wrapped(|body| Kind::Enclosed(enclosure, body));
        match enclosure {
            Enclosure::Atomic | Enclosure::Select { .. } => node,
            Enclosure::Ahead { .. } | Enclosure::Behind { .. } => Self {
                first: First::EMPTY,
                alphabet: First::NOTHING,
                least: 0,
                most: 0,
                ..node
            },
        }
    }

    pub fn labelled(self, label: Label) -> Self {
        self.wrapped(|body| Kind::Labelled(label, body))
    }

    /// Whether every match surely starts with `\A`, or with `TextEnd`, ends with `\Z`.
    pub fn is_anchored(&self, anchor: Anchor) -> bool {
        match &*self.kind {
            Kind::Anchor(own) => *own == anchor,
            Kind::Sequence(parts) => {
                let edge = if anchor == Anchor::TextEnd {
                    parts.last()
                } else {
                    parts.first()
                };
                edge.is_some_and(|part| part.is_anchored(anchor))
            }
            Kind::Choice(options) => options.iter().all(|option| option.is_anchored(anchor)),
            Kind::Labelled(_, body) | Kind::Copy(_, body) => body.is_anchored(anchor),
            _ => false,
        }
    }
}
