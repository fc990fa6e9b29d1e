//! The backtracking matcher. All that it must remember is on the heap, so no text is too long for the stack.

use std::sync::Arc;

use super::captures::Log;
use super::class::fold;
use super::code::{Address, Code, Instruction, Run};
use super::node::First;
use super::reach::Reach;
use super::search::{BYTES_PER_STEP, CheckedCall};
use super::syntax::UNBOUNDED;
use super::{ConditionId, Dictionary, Host};
use crate::parsers::rules::error::RunError;

/// Stands for no place and no count.
const NONE: usize = usize::MAX;

/// What asking the host about a condition costs, in steps.
const STEPS_PER_CONDITION: usize = 30;

/// Where to go on when the present path fails.
#[derive(Clone, Copy)]
struct Choice {
    at: usize,
    /// What the instruction needs to give its next result; `NONE` to just run it.
    progress: usize,
    address: u32,
    top: u32,
    frame_count: u32,
    log_length: u32,
}

/// A call, a loop, a mark or a selection that has not ended.
/// Frames link to their parents and outlive their popping, so that a choice can come back to them.
#[derive(Clone, Copy)]
struct Frame {
    /// The address to return to, the rounds done, or the number of open choices.
    value: usize,
    at: usize,
    parent: u32,
}

#[derive(Default)]
pub struct Memory {
    choices: Vec<Choice>,
    frames: Vec<Frame>,
    top: u32,
    ends: Vec<usize>,
    pub log: Log,
    /// The instruction that last ran other patterns.
    pub address: Address,
}

impl Memory {
    pub fn size(&self) -> usize {
        self.choices.len() + self.frames.len() + self.log.0.len()
    }

    pub fn typical_choice(&self) -> Option<Address> {
        self.choices
            .get(self.choices.len() / 2)
            .map(|choice| choice.address as Address)
    }

    #[inline]
    fn offer(&mut self, address: Address, at: usize, progress: usize) {
        self.choices.push(Choice {
            at,
            progress,
            address: address as u32,
            top: self.top,
            frame_count: self.frames.len() as u32,
            log_length: self.log.0.len() as u32,
        });
    }

    fn push(&mut self, value: usize, at: usize) {
        self.frames.push(Frame {
            value,
            at,
            parent: self.top,
        });
        self.top = self.frames.len() as u32 - 1;
    }

    fn frame(&mut self) -> &mut Frame {
        &mut self.frames[self.top as usize]
    }

    fn pop(&mut self) -> Frame {
        let frame = *self.frame();
        let needed = self.choices.last().map_or(0, |choice| choice.frame_count);
        self.frames.truncate(needed.max(self.top) as usize);
        self.top = frame.parent;
        frame
    }

    fn cut(&mut self) -> Frame {
        let open = self.frame().value;
        self.choices.truncate(open);
        self.pop()
    }
}

/// Which end of a match is wanted.
pub enum Goal<'a> {
    First,
    /// The end of the text.
    Whole,
    /// Collects the ends in the order that they are reached, and then fails.
    Every(&'a mut Vec<usize>),
}

pub struct Machine<'a> {
    pub code: &'a Arc<Code>,
    pub text: &'a str,
    pub host: &'a mut dyn Host,
    pub memory: Memory,
    pub facts: Vec<(String, Arc<Dictionary>)>,
    /// The steps until the next audit.
    pub fuel: i64,
    /// How far the search has come.
    pub start: usize,
    /// Up to where the search has been paid for its progress; none if it earns nothing.
    pub paid_up_to: Option<usize>,
}

impl Machine<'_> {
    /// Where the match from `at` ends.
    pub(super) fn run(
        &mut self,
        mut address: Address,
        mut at: usize,
        goal: &mut Goal,
    ) -> Result<Option<usize>, RunError> {
        let (instructions, text) = (self.code.instructions.as_slice(), self.text);
        self.memory.choices.clear();
        self.memory.frames.clear();
        self.memory.log.0.clear();
        let mut resumed = NONE;
        loop {
            self.fuel -= 1;
            if self.fuel < 0 {
                self.audit(address)?;
            }
            let progress = std::mem::replace(&mut resumed, NONE);
            let mut next = address + 1;
            let reached = match &instructions[address] {
                Instruction::Text(wanted) => {
                    let same = wanted
                        .iter()
                        .zip(&text.as_bytes()[at..])
                        .take_while(|(a, b)| a == b)
                        .count();
                    self.spend(same / BYTES_PER_STEP);
                    (same == wanted.len()).then_some(at + same)
                }
                Instruction::FoldedText(wanted) => self.folded_text(wanted, at),
                Instruction::Class(class) => class.step(text, at),
                Instruction::Run(run) => self.repeat_class(run, address, at, progress),
                Instruction::Anchor(anchor) => anchor.holds(text, at).then_some(at),
                Instruction::Branch(options) => {
                    self.branch(options, address, at, progress).map(|target| {
                        next = target;
                        at
                    })
                }
                Instruction::Jump(target) => {
                    next = *target;
                    Some(at)
                }
                Instruction::Open(_) => {
                    self.memory.log.open(address, at);
                    Some(at)
                }
                Instruction::Close => {
                    self.memory.log.close(at);
                    Some(at)
                }
                Instruction::Check {
                    condition,
                    arguments,
                } => {
                    self.memory.address = address;
                    self.check(*condition, arguments)?.then_some(at)
                }
                Instruction::Lookup(lookup) => {
                    self.memory.address = address;
                    let mut ends = std::mem::take(&mut self.memory.ends);
                    self.look_up(lookup, at, &mut ends)?;
                    self.spend(ends.len());
                    let best = ends.pop();
                    ends.drain(..)
                        .for_each(|end| self.memory.offer(next, end, NONE));
                    self.memory.ends = ends;
                    best
                }
                Instruction::StepBack { least, reach } => {
                    self.step_back(*least, reach, address, at, progress)
                }
                Instruction::Accept => match goal {
                    Goal::Whole if at < text.len() => None,
                    Goal::First | Goal::Whole => return Ok(Some(at)),
                    Goal::Every(ends) => {
                        ends.push(at);
                        None
                    }
                },
                other => self.memory.control(other, &mut next, at),
            };
            if let Some(reached) = reached {
                (address, at) = (next, reached);
                continue;
            }
            let Some(choice) = self.memory.choices.pop() else {
                return Ok(None);
            };
            self.memory.top = choice.top;
            self.memory.frames.truncate(choice.frame_count as usize);
            self.memory.log.0.truncate(choice.log_length as usize);
            (address, at, resumed) = (choice.address as Address, choice.at, choice.progress);
        }
    }

    #[inline]
    fn folded_text(&mut self, wanted: &str, at: usize) -> Option<usize> {
        let mut found = self.text[at..].chars();
        let is_there = wanted.chars().all(|c| found.next().map(fold) == Some(c));
        let reached = self.text.len() - found.as_str().len();
        self.spend((reached - at) / BYTES_PER_STEP);
        is_there.then_some(reached)
    }

    /// `progress` is the next option that is known to fit.
    #[inline]
    fn branch(
        &mut self,
        options: &[(First, Address)],
        address: Address,
        at: usize,
        progress: usize,
    ) -> Option<Address> {
        let text = self.text;
        let fitting = |from: usize| {
            Some(
                from + options[from..]
                    .iter()
                    .position(|option| option.0.admits(text, at))?,
            )
        };
        let chosen = match progress {
            NONE => {
                self.spend(options.len() / BYTES_PER_STEP);
                fitting(0)?
            }
            known => known,
        };
        if let Some(later) = fitting(chosen + 1) {
            self.memory.offer(address, at, later);
        }
        Some(options[chosen].1)
    }

    /// `progress` is, for a greedy run, its earliest end; for a lazy one, how many more it may take.
    #[inline]
    fn repeat_class(
        &mut self,
        run: &Run,
        address: Address,
        mut at: usize,
        progress: usize,
    ) -> Option<usize> {
        let (text, count) = (self.text, run.count);
        let is_fresh = progress == NONE;
        if is_fresh {
            for _ in 0..count.least {
                self.fuel -= 1;
                at = run.class.step(text, at)?;
            }
        }
        let optional = (count.most - count.least).min(UNBOUNDED - 1);
        if count.is_lazy && run.gives_back {
            return self.extend(run, address, at, if is_fresh { optional } else { progress });
        }
        let floor = if is_fresh { at } else { progress };
        if is_fresh {
            at = run.class.run(text, at, optional);
            if !(run.class.is_anything && at == text.len()) {
                self.spend((at - floor) / BYTES_PER_STEP);
            }
        }
        if !run.gives_back {
            return Some(at);
        }
        let end = (floor..at + 1)
            .rfind(|&end| run.follow.admits(text, end) && text.is_char_boundary(end));
        self.spend((at - end.unwrap_or(floor)) / BYTES_PER_STEP);
        end.inspect(|&end| {
            if end > floor {
                self.memory.offer(address, end - 1, floor);
            }
        })
    }

    /// Lengthens a lazy run, by at most `left`, until what follows may match.
    fn extend(
        &mut self,
        run: &Run,
        address: Address,
        mut at: usize,
        mut left: usize,
    ) -> Option<usize> {
        loop {
            let longer = run.class.step(self.text, at).filter(|_| left > 0);
            if run.follow.admits(self.text, at) {
                if let Some(longer) = longer {
                    self.memory.offer(address, longer, left - 1);
                }
                return Some(at);
            }
            (at, left) = (longer?, left - 1);
            self.spend(usize::from(left.is_multiple_of(BYTES_PER_STEP)));
        }
    }

    /// `progress` is the earliest start.
    fn step_back(
        &mut self,
        least: usize,
        reach: &Reach,
        address: Address,
        at: usize,
        progress: usize,
    ) -> Option<usize> {
        let (count, earliest) = match progress {
            NONE => (least, self.earliest_start(reach, at)),
            earliest => (1, earliest),
        };
        self.spend(count.min(at));
        let start = match count {
            0 => at,
            _ => self.text[..at].char_indices().nth_back(count - 1)?.0,
        };
        if start > earliest {
            self.memory.offer(address, start, earliest);
        }
        Some(start)
    }

    fn check(
        &mut self,
        condition: ConditionId,
        arguments: &Arc<[Address]>,
    ) -> Result<bool, RunError> {
        let (found, steps) = self.memory.log.latest(self.code);
        self.spend(steps + STEPS_PER_CONDITION);
        let call = (!arguments.is_empty()).then(|| {
            Arc::new(CheckedCall {
                code: self.code.clone(),
                arguments: arguments.clone(),
                outer: self.host.session().call.clone(),
            })
        });
        self.nested(call, |host| host.condition(condition, &found))
    }
}

impl Memory {
    /// Runs an instruction that works on frames, and reads no text.
    #[inline]
    fn control(
        &mut self,
        instruction: &Instruction,
        next: &mut Address,
        at: usize,
    ) -> Option<usize> {
        match *instruction {
            Instruction::Call(target) => self.push(std::mem::replace(next, target), at),
            Instruction::Return => *next = self.pop().value,
            Instruction::StartLoop => self.push(0, NONE),
            Instruction::Loop { count, exit } => {
                let Frame {
                    value: rounds,
                    at: round_start,
                    ..
                } = *self.frame();
                if rounds >= count.least {
                    // After a round that took nothing, more of them would never end.
                    if rounds == count.most || round_start == at {
                        *next = exit;
                    } else if count.is_lazy {
                        self.offer(std::mem::replace(next, exit), at, NONE);
                    } else {
                        self.offer(exit, at, NONE);
                    }
                }
            }
            Instruction::Round => {
                let rounds = self.pop().value;
                self.push(rounds + 1, at);
            }
            Instruction::EndLoop => _ = self.pop(),
            Instruction::Mark => self.push(self.choices.len(), at),
            Instruction::Cut { rewinds } => {
                let mark = self.cut();
                return Some(if rewinds { mark.at } else { at });
            }
            Instruction::AtMark => return (self.frame().at == at).then_some(at),
            Instruction::Survey => {
                self.push(NONE, NONE);
                self.offer(*next, at, NONE);
                *next += 1;
            }
            Instruction::Select => {
                let best = Some(self.pop().at).filter(|&best| best != NONE)?;
                self.push(self.choices.len(), best);
            }
            Instruction::EndSelection { prefers_longest } => {
                let frame = self.frame();
                let is_survey = frame.value == NONE;
                if is_survey && (frame.at == NONE || (at > frame.at) == prefers_longest) {
                    frame.at = at;
                }
                return (!is_survey && frame.at == at).then(|| self.cut().at);
            }
            _ => return None,
        }
        Some(at)
    }
}
