//! Work that can be left undone: parses that could find nothing, and lines far from any match.

use super::{Evaluator, Outcome};
use crate::pattern::plan::NodeId;
use crate::pattern::syntax::{Comparison, Op, Test, Value, Verdict};
use crate::pattern::with_room;
use crate::region::{Blank, Region, RegionSet, Relation};

/// Looking around one region costs about as much as scanning this many bytes.
const BYTES_PER_WINDOW: usize = 400;

impl Evaluator<'_> {
    /// Whether literals and regexes alone show that a node is empty. They are far cheaper than a
    /// parse, so a file that lacks the text of `Method contains "exit"` is never parsed.
    pub(super) fn is_vacant(&mut self, id: NodeId) -> Outcome<bool> {
        if let Some(known) = self.memos[id].vacant {
            return Ok(known);
        }
        let node = &self.plan[id];
        // Also the answer for a node that is met again while it is being asked.
        self.memos[id].vacant = Some(false);
        if matches!(&node.op, Op::Tests(tests) if self.lacks_tested_text(node.args[0], tests)) {
            return Ok(*self.memos[id].vacant.insert(true));
        }
        let mut vacant_among =
            |args: &mut dyn Iterator<Item = NodeId>, sought: bool| -> Outcome<bool> {
                for arg in args {
                    if with_room(|| self.is_vacant(arg))? == sought {
                        return Ok(true);
                    }
                }
                Ok(false)
            };
        let mut required = node.conditions().filter(|each| each.1).map(|each| each.0);
        let vacant = match &node.op {
            _ if node.cycle.is_some() => false,
            Op::Any => !vacant_among(&mut required, false)?,
            Op::Ignoring | Op::Trim => vacant_among(&mut required.take(1), true)?,
            Op::Search(_) | Op::Selection | Op::Nothing => self.listing(id)?.is_empty(),
            Op::Set(name) => self.context.names.is_absent(name, None),
            Op::Defined(definition) => {
                // Labels add members whatever the text holds.
                self.amendment(*definition).is_none()
                    && with_room(|| self.is_vacant(self.plan.definitions[*definition].body))?
            }
            _ => vacant_among(&mut required, true)?,
        };
        self.memos[id].vacant = Some(vacant);
        Ok(vacant)
    }

    /// Whether a test wants a field to be some text that the document does not hold.
    fn lacks_tested_text(&self, subject: NodeId, tests: &[Test]) -> bool {
        let Op::Set(name) = &self.plan[subject].op else {
            return false;
        };
        tests.iter().any(|test| match &test.verdict {
            Verdict::Compares(Comparison {
                sign: "==",
                value:
                    Value::Text {
                        text,
                        ignore_case: false,
                    },
            }) => !self.plan.ignore_case && self.context.names.is_absent(name, Some(text)),
            _ => false,
        })
    }

    /// Those members of a name that could pass `clauses`, found around the rarest literal or regex
    /// that they must touch. None if the whole name is needed, or is as cheap.
    pub(super) fn members_near(
        &mut self,
        subject: NodeId,
        clauses: &[(NodeId, bool)],
    ) -> Outcome<Option<RegionSet>> {
        let plan = self.plan;
        let (Op::Set(name), true) = (&plan[subject].op, plan[subject].reads_source) else {
            return Ok(None);
        };
        let mut rarest: Option<(NodeId, RegionSet)> = None;
        for &(clause, _) in clauses.iter().filter(|clause| clause.1) {
            let touched = match plan[clause].op {
                Op::Relation {
                    relation: Relation::Before | Relation::After,
                    ..
                } => continue,
                Op::Relation { .. } => plan[clause].args[0],
                _ => clause,
            };
            let is_search = |id: &NodeId| matches!(plan[*id].op, Op::Search(_));
            if is_search(&touched)
                || matches!(plan[touched].op, Op::Any) && plan[touched].args.iter().all(is_search)
            {
                let found = self.listing(touched)?;
                if rarest
                    .as_ref()
                    .is_none_or(|known| found.len() < known.1.len())
                {
                    rarest = Some((clause, found));
                }
            }
        }
        // Tests take the shortcut whenever it is sound, so that the property tests check it.
        let is_rare =
            |found: &RegionSet| cfg!(test) || found.len() * BYTES_PER_WINDOW < self.text.len();
        let Some((clause, found)) = rarest.filter(|rarest| is_rare(&rarest.1)) else {
            return Ok(None);
        };
        let windows = self.in_space(clause, |space, _| {
            let widened = |y: &Region| {
                Region::new(
                    space.run_start(Blank::Background, y.start),
                    space.run_end(Blank::Background, y.end),
                )
            };
            Ok(found.iter().map(widened).collect::<RegionSet>())
        })?;
        Ok(self.context.names.lookup_near(name, &windows))
    }
}
