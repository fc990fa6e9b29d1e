//! Turns an expanded pattern into instructions for the matcher.

use std::ops::Range;
use std::sync::Arc;

use super::ConditionId;
use super::captures::Label;
use super::class::{Anchor, Class, Set};
use super::expand::{Expansion, Origin, Routine};
use super::lookup::Lookup;
use super::node::{First, Kind, Node};
use super::reach::Reach;
use super::syntax::{Count, Enclosure, Syntax, UNBOUNDED};
use crate::diagnostic::Source;
use crate::stack::with_room;

/// The index of an instruction.
pub type Address = usize;

pub enum Instruction {
    Text(Box<[u8]>),
    FoldedText(Box<str>),
    Class(Arc<Class>),
    Run(Box<Run>),
    Anchor(Anchor),
    /// Tries in order the options that admit the next byte.
    Branch(Vec<(First, Address)>),
    Jump(Address),
    Call(Address),
    Return,
    Open(Label),
    Close,
    /// Asks the host about what was closed last. `arguments` are where their code starts.
    Check {
        condition: ConditionId,
        arguments: Arc<[Address]>,
    },
    Lookup(Lookup),
    /// Pushes the frame that counts the rounds of a loop.
    StartLoop,
    /// Goes on to a `Round`, or to the `EndLoop` at `exit`.
    Loop {
        count: Count,
        exit: Address,
    },
    Round,
    EndLoop,
    /// Pushes a frame with the place, and how many choices are open.
    Mark,
    /// Drops the choices made since the mark, and the mark.
    Cut {
        rewinds: bool,
    },
    Fail,
    /// Tries each start that is within reach, and at least this many characters back.
    StepBack {
        least: usize,
        reach: Reach,
    },
    AtMark,
    /// A selection matches its body twice: to survey the ends, then to reach the best with its captures.
    Survey,
    Select,
    EndSelection {
        prefers_longest: bool,
    },
    Accept,
}

/// A repetition of one class, which needs one choice point however long it is.
pub struct Run {
    pub class: Arc<Class>,
    pub count: Count,
    pub gives_back: bool,
    pub follow: First,
}

pub struct Code {
    pub instructions: Vec<Instruction>,
    pub capture_names: Vec<Arc<str>>,
    pub group_count: usize,
    /// By byte, whether a match can start with it; none if a match can be empty.
    pub starts: Option<[bool; 256]>,
    pub is_anchored: bool,
    /// For a pattern that ends with `\Z`.
    pub reach_from_end: Option<Reach>,
    /// For a pattern that starts with `.*`, the reach of the rest: all but the first instruction.
    pub reach_of_rest: Option<Reach>,
    /// If a match fails at the start of a run of this class, it fails all through the run.
    pub leading_class: Option<Arc<Class>>,
    pub source: Arc<Source>,
    pub span: Range<usize>,
    /// The code of named patterns, the inner before the outer.
    pub origins: Vec<(Range<Address>, Origin)>,
}

impl Code {
    pub fn label_at(&self, opener: Address) -> Label {
        match self.instructions[opener] {
            Instruction::Open(label) => label,
            _ => unreachable!("only `Open` starts an entry of the log"),
        }
    }
}

struct Writer<'a> {
    routines: &'a [Routine],
    instructions: Vec<Instruction>,
    origins: Vec<(Range<Address>, Origin)>,
    /// The calls that lack their address, each with its routine.
    calls: Vec<(Address, usize)>,
}

pub fn compile(syntax: &Syntax, expansion: Expansion) -> Code {
    let body = |routine: usize| {
        expansion.routines[routine]
            .body
            .as_ref()
            .expect("every routine is expanded")
    };
    let mut writer = Writer {
        routines: &expansion.routines,
        instructions: Vec::new(),
        origins: Vec::new(),
        calls: Vec::new(),
    };
    let whole = body(0);
    writer.write(whole, First::ANYTHING);
    writer.push(Instruction::Accept);
    let mut addresses = vec![None; expansion.routines.len()];
    while let Some((call, routine)) = writer.calls.pop() {
        let address = *addresses[routine].get_or_insert_with(|| {
            let start = writer.here();
            writer.write_routine(routine, body(routine), First::ANYTHING);
            writer.push(Instruction::Return);
            start
        });
        writer.instructions[call] = Instruction::Call(address);
    }
    let leading_class = match writer
        .instructions
        .iter()
        .find(|each| !matches!(each, Instruction::Open(_)))
    {
        Some(Instruction::Run(run)) if run.count.most == UNBOUNDED && !expansion.looks_back => {
            Some(run.class.clone())
        }
        _ => None,
    };
    Code {
        group_count: syntax.group_count,
        starts: (!whole.first.is_open)
            .then(|| std::array::from_fn(|byte| whole.first.has(byte as u8))),
        is_anchored: whole.is_anchored(Anchor::TextStart),
        reach_from_end: whole
            .is_anchored(Anchor::TextEnd)
            .then(|| Reach::of(std::slice::from_ref(whole))),
        reach_of_rest: after_anything(whole).map(Reach::of),
        leading_class,
        source: syntax.source.clone(),
        span: syntax.span.clone(),
        instructions: writer.instructions,
        origins: writer.origins,
        capture_names: expansion.capture_names,
    }
}

/// What follows the `.*` that `node` starts with.
fn after_anything(node: &Node) -> Option<&[Node]> {
    let Kind::Sequence(parts) = &*node.kind else {
        return None;
    };
    let (first, rest) = parts.split_first()?;
    let Kind::Repeat(
        body,
        Count {
            least: 0,
            most: UNBOUNDED,
            is_lazy: false,
        },
    ) = &*first.kind
    else {
        return None;
    };
    as_class(body)?.is_anything.then_some(rest)
}

/// The class that `node` is, if it matches one character and does nothing else.
fn as_class(node: &Node) -> Option<Arc<Class>> {
    match &*node.kind {
        Kind::Class(class) => Some(class.clone()),
        Kind::Text { text, is_folded } if node.most == 1 => {
            let ranges = text.chars().map(|c| (c, c)).collect();
            Some(Arc::new(Class::new(
                Set {
                    ranges,
                    ..Set::default()
                },
                *is_folded,
            )))
        }
        _ => None,
    }
}

impl Writer<'_> {
    fn here(&self) -> Address {
        self.instructions.len()
    }

    fn push(&mut self, instruction: Instruction) {
        self.instructions.push(instruction);
    }

    /// Leaves room for an instruction that needs an address still to come.
    fn reserve(&mut self) -> Address {
        self.push(Instruction::Fail);
        self.here() - 1
    }

    /// `follow` is how the text after a match of `node` must start.
    fn write(&mut self, node: &Node, follow: First) {
        with_room(|| match &*node.kind {
            Kind::Text {
                text,
                is_folded: false,
            } => self.push(Instruction::Text(text.as_bytes().into())),
            Kind::Text {
                text,
                is_folded: true,
            } => self.push(Instruction::FoldedText(text.as_str().into())),
            Kind::Class(class) => self.push(Instruction::Class(class.clone())),
            Kind::Anchor(anchor) => self.push(Instruction::Anchor(*anchor)),
            Kind::Sequence(parts) => {
                let follows = parts.iter().rev().scan(follow, |next, part| {
                    Some(std::mem::replace(next, part.first.then(*next)))
                });
                for (part, follow) in parts.iter().zip(Vec::from_iter(follows).into_iter().rev()) {
                    self.write(part, follow);
                }
            }
            Kind::Choice(options) => self.write_choice(options, follow),
            Kind::Repeat(body, count) => self.write_repeat(body, *count, follow),
            Kind::Enclosed(enclosure, body) => self.write_enclosed(*enclosure, body),
            Kind::Labelled(label, body) => {
                self.push(Instruction::Open(*label));
                self.write(body, follow);
                self.push(Instruction::Close);
            }
            Kind::Checked {
                body,
                condition,
                arguments,
            } => {
                let arguments = self.write_arguments(arguments);
                self.write(body, follow);
                self.push(Instruction::Check {
                    condition: *condition,
                    arguments,
                });
            }
            Kind::Lookup(lookup) => self.push(Instruction::Lookup(lookup.clone())),
            Kind::Call(routine) => {
                let call = self.reserve();
                self.calls.push((call, *routine));
            }
            Kind::Copy(routine, body) => self.write_routine(*routine, body, follow),
        });
    }

    fn write_routine(&mut self, routine: usize, body: &Node, follow: First) {
        let start = self.here();
        self.write(body, follow);
        if let Some(origin) = &self.routines[routine].origin {
            self.origins.push((start..self.here(), origin.clone()));
        }
    }

    /// Writes each as a pattern of its own, for the conditions to run.
    fn write_arguments(&mut self, arguments: &[Node]) -> Arc<[Address]> {
        let jump = self.reserve();
        let starts = arguments.iter().map(|argument| {
            let start = self.here();
            self.write(argument, First::ANYTHING);
            self.push(Instruction::Accept);
            start
        });
        let starts = starts.collect();
        self.instructions[jump] = Instruction::Jump(self.here());
        starts
    }

    fn write_choice(&mut self, options: &[Node], follow: First) {
        let branch = self.reserve();
        let (mut targets, mut jumps) = (Vec::new(), Vec::new());
        for option in options {
            targets.push((option.first.then(follow), self.here()));
            self.write(option, follow);
            jumps.push(self.reserve());
        }
        self.instructions[branch] = Instruction::Branch(targets);
        for jump in jumps {
            self.instructions[jump] = Instruction::Jump(self.here());
        }
    }

    fn write_repeat(&mut self, body: &Node, count: Count, follow: First) {
        if let Some(class) = as_class(body) {
            let gives_back = count.least < count.most && !body.first.excludes(follow);
            return self.push(Instruction::Run(Box::new(Run {
                class,
                count,
                gives_back,
                follow,
            })));
        }
        let again_or_on = body.first.or(First::EMPTY).then(follow);
        let branch = |round: Address, exit: Address| {
            let mut options = vec![(body.first.then(again_or_on), round), (follow, exit)];
            if count.is_lazy {
                options.reverse();
            }
            Instruction::Branch(options)
        };
        match (count.least, count.most) {
            (0, 1) => {
                let start = self.reserve();
                self.write(body, follow);
                self.instructions[start] = branch(start + 1, self.here());
            }
            (0 | 1, UNBOUNDED) if body.least > 0 => {
                let start = self.here();
                let entry = (count.least == 0).then(|| self.reserve());
                self.write(body, again_or_on);
                if let Some(entry) = entry {
                    self.instructions[entry] = Instruction::Jump(self.here());
                }
                self.push(branch(
                    entry.map_or(start, |entry| entry + 1),
                    self.here() + 1,
                ));
            }
            _ => {
                self.push(Instruction::StartLoop);
                let head = self.reserve();
                self.push(Instruction::Round);
                self.write(body, again_or_on);
                self.push(Instruction::Jump(head));
                self.instructions[head] = Instruction::Loop {
                    count,
                    exit: self.here(),
                };
                self.push(Instruction::EndLoop);
            }
        }
    }

    fn write_enclosed(&mut self, enclosure: Enclosure, body: &Node) {
        // The first match of the body stands whatever follows, so what follows must not guide it.
        let follow = First::ANYTHING;
        match enclosure {
            Enclosure::Atomic => {
                if let Kind::Repeat(member, count) = &*body.kind
                    && !count.is_lazy
                    && let Some(class) = as_class(member)
                {
                    return self.push(Instruction::Run(Box::new(Run {
                        class,
                        count: *count,
                        gives_back: false,
                        follow,
                    })));
                }
                self.push(Instruction::Mark);
                self.write(body, follow);
                self.push(Instruction::Cut { rewinds: false });
            }
            Enclosure::Select { prefers_longest } => {
                self.push(Instruction::Survey);
                self.push(Instruction::Select);
                self.write(body, follow);
                self.push(Instruction::EndSelection { prefers_longest });
            }
            Enclosure::Ahead { is_wanted } | Enclosure::Behind { is_wanted } => {
                self.push(Instruction::Mark);
                let branch = (!is_wanted).then(|| self.reserve());
                let mut first = body.first;
                if matches!(enclosure, Enclosure::Behind { .. }) {
                    first = First::ANYTHING;
                    self.push(Instruction::StepBack {
                        least: body.least,
                        reach: Reach::of(std::slice::from_ref(body)),
                    });
                    self.write(body, follow);
                    self.push(Instruction::AtMark);
                } else {
                    self.write(body, follow);
                }
                self.push(Instruction::Cut { rewinds: true });
                if let Some(branch) = branch {
                    self.push(Instruction::Fail);
                    self.instructions[branch] =
                        Instruction::Branch(vec![(first, branch + 1), (follow, self.here())]);
                    self.push(Instruction::Cut { rewinds: true });
                }
            }
        }
    }
}
