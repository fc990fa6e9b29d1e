//! Chooses where to try a pattern, and keeps every search within its budget.

use std::sync::Arc;

use super::code::{Address, Code};
use super::machine::{Goal, Machine, Memory};
use super::reach::Reach;
use super::syntax::UNBOUNDED;
use super::{Host, Match};
use crate::cancel::Cancel;
use crate::diagnostic::Diagnostic;
use crate::parsers::rules::error::RunError;
use crate::stack::with_room;

/// The steps that a search has in hand on the shortest text.
const BASE_STEPS: i64 = 30_000_000;

/// The further steps that it has in hand for each byte of the text.
const STEPS_PER_BYTE: i64 = 30;

/// The steps that it earns back by each byte that it leaves behind.
const EARNED_PER_BYTE: i64 = 1_000;

/// How many steps pass between looks at the limits and at cancellation.
const STEPS_PER_AUDIT: i64 = 1 << 16;

/// How many bytes a tight loop passes in the time of a step.
pub const BYTES_PER_STEP: usize = 4;

/// How many choices, calls and captures one match may hold on to.
const MOST_REMEMBERED: usize = 12_000_000;

/// How deep conditions may run patterns that have conditions.
const DEEPEST_CONDITION: usize = 32;

/// How many characters of a pattern an error names it by.
const LONGEST_QUOTATION: usize = 40;

/// The call of a named pattern whose conditions are being tested.
pub struct CheckedCall {
    pub code: Arc<Code>,
    pub arguments: Arc<[Address]>,
    pub outer: Option<Arc<CheckedCall>>,
}

/// What the patterns of one run share: the step budget, cancellation and buffers.
pub struct Session {
    cancel: Cancel,
    steps_left: i64,
    /// By all searches, since `take_spent`.
    spent: usize,
    depth: usize,
    spare: Vec<Memory>,
    pub(super) call: Option<Arc<CheckedCall>>,
}

impl Session {
    pub fn new(cancel: &Cancel) -> Self {
        Self {
            cancel: cancel.clone(),
            steps_left: BASE_STEPS,
            spent: 0,
            depth: 0,
            spare: Vec::new(),
            call: None,
        }
    }

    /// The steps that were taken since the last time that this was asked.
    pub fn take_spent(&mut self) -> usize {
        std::mem::take(&mut self.spent)
    }
}

fn allowance(text: &str) -> i64 {
    BASE_STEPS + STEPS_PER_BYTE * text.len() as i64
}

impl Machine<'_> {
    pub(super) fn with<T>(
        code: &Arc<Code>,
        text: &str,
        host: &mut dyn Host,
        work: impl FnOnce(&mut Machine) -> Result<T, RunError>,
    ) -> Result<T, RunError> {
        let session = host.session();
        session.cancel.check()?;
        let memory = session.spare.pop().unwrap_or_default();
        let mut machine = Machine {
            code,
            text,
            host,
            memory,
            facts: Vec::new(),
            fuel: STEPS_PER_AUDIT,
            start: 0,
            paid_up_to: None,
        };
        let result = work(&mut machine);
        machine.settle();
        machine.host.session().spare.push(machine.memory);
        result
    }

    /// A search that goes on through a text keeps its budget, and one for a condition draws on its caller's.
    fn open_budget(&mut self, from: usize) {
        let session = self.host.session();
        if session.depth == 0 {
            if from == 0 {
                session.steps_left = session.steps_left.max(allowance(self.text));
            }
            self.paid_up_to = Some(from);
        }
        self.start = from;
    }

    pub(super) fn match_whole(&mut self) -> Result<Option<Match>, RunError> {
        self.open_budget(0);
        let (code, text) = (self.code, self.text);
        let (address, starts) = match &code.reach_of_rest {
            Some(reach) => (1, self.earliest_start(reach, text.len())..=text.len()),
            None => (0, 0..=0),
        };
        for at in starts.rev().filter(|&at| text.is_char_boundary(at)) {
            if let Some(end) = self.run(address, at, &mut Goal::Whole)? {
                return Ok(Some(self.memory.log.whole(0..end, code)));
            }
        }
        Ok(None)
    }

    pub(super) fn earliest_start(&mut self, reach: &Reach, end: usize) -> usize {
        let (start, read) = reach.earliest_start(self.text, end);
        self.spend(read / BYTES_PER_STEP);
        start
    }

    pub(super) fn find(&mut self, from: usize) -> Result<Option<Match>, RunError> {
        let (code, text) = (self.code, self.text);
        self.open_budget(from);
        let mut at = match &code.reach_from_end {
            Some(reach) if from == 0 && !code.is_anchored => self.earliest_start(reach, text.len()),
            _ => from,
        };
        let last_start = if code.is_anchored { 0 } else { text.len() };
        while at <= last_start {
            at = text.ceil_char_boundary(at);
            if let Some(starts) = &code.starts {
                let ahead = &text.as_bytes()[at..text.len().min(last_start + 1)];
                let skipped = ahead.iter().position(|&byte| starts[byte as usize]);
                self.spend(skipped.unwrap_or(ahead.len()) / BYTES_PER_STEP);
                let Some(skipped) = skipped else { break };
                at += skipped;
            }
            self.start = at;
            if let Some(end) = self.run(0, at, &mut Goal::First)? {
                self.start = end;
                return Ok(Some(self.memory.log.whole(at..end, code)));
            }
            if let Some(class) = &code.leading_class {
                at = class.run(text, at, UNBOUNDED);
            }
            at += 1;
        }
        Ok(None)
    }

    #[inline]
    pub(super) fn spend(&mut self, steps: usize) {
        self.fuel -= steps as i64;
    }

    /// Books the steps that were spent and earned since the last time.
    fn settle(&mut self) {
        let session = self.host.session();
        let most = session.steps_left.max(allowance(self.text));
        let spent = STEPS_PER_AUDIT - std::mem::replace(&mut self.fuel, STEPS_PER_AUDIT);
        session.steps_left -= spent;
        session.spent += spent as usize;
        if let Some(paid_up_to) = &mut self.paid_up_to {
            let passed = self.start - std::mem::replace(paid_up_to, self.start);
            session.steps_left = most.min(session.steps_left + EARNED_PER_BYTE * passed as i64);
        }
    }

    #[cold]
    pub(super) fn audit(&mut self, address: Address) -> Result<(), RunError> {
        self.settle();
        let session = self.host.session();
        session.cancel.check()?;
        if session.steps_left < 0 {
            let hint = "it backtracks past the step limit; bound its repetitions, or make them atomic with `(?>…)`";
            return Err(self
                .blame(address, "ran out of steps")
                .with_hint(hint)
                .into());
        }
        if self.memory.size() > MOST_REMEMBERED {
            let problem =
                format!("has more than {MOST_REMEMBERED} steps to go back to, which is the limit");
            let hint = "a pattern must match something before it calls itself, and `(?>…)` forgets the steps inside it";
            return Err(self.blame(address, &problem).with_hint(hint).into());
        }
        Ok(())
    }

    /// Runs `work`, which may run other patterns, with `call` as the source of their arguments.
    pub(super) fn nested<T>(
        &mut self,
        call: Option<Arc<CheckedCall>>,
        work: impl FnOnce(&mut dyn Host) -> Result<T, RunError>,
    ) -> Result<T, RunError> {
        self.audit(self.memory.address)?;
        let session = self.host.session();
        if session.depth >= DEEPEST_CONDITION {
            let problem = format!("has conditions that nest more than {DEEPEST_CONDITION} deep");
            return Err(self.blame(self.memory.address, &problem).into());
        }
        session.depth += 1;
        let outer = std::mem::replace(&mut session.call, call);
        let result = with_room(|| work(self.host));
        let session = self.host.session();
        session.depth -= 1;
        session.call = outer;
        result
    }

    /// Names the pattern that holds most of the open choices, or else the instruction at `address`.
    fn blame(&self, address: Address, problem: &str) -> Diagnostic {
        let code = self.code;
        let address = self.memory.typical_choice().unwrap_or(address);
        let written = &code.source.text[code.span.clone()];
        let mut quoted = String::from_iter(
            written
                .chars()
                .take_while(|c| !matches!(c, '\n' | '\r'))
                .take(LONGEST_QUOTATION),
        );
        if quoted.len() < written.len() {
            quoted.push('…');
        }
        match code
            .origins
            .iter()
            .find(|(range, _)| range.contains(&address))
        {
            Some((_, origin)) => Diagnostic::new(
                &origin.source,
                origin.span.clone(),
                format!(
                    "the pattern `{}`, called from `{quoted}`, {problem}",
                    origin.name
                ),
            ),
            None => Diagnostic::new(
                &code.source,
                code.span.clone(),
                format!("the pattern `{quoted}` {problem}"),
            ),
        }
    }
}
