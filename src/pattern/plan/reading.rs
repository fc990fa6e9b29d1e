//! In the rendered view, decides which parts of a pattern are read in the source instead: the
//! chains that name something never displayed, such as a comment or an attribute.

use super::{NodeId, Plan};
use crate::pattern::Names;
use crate::pattern::syntax::Op;

pub fn mark(plan: &mut Plan, names: &dyn Names) {
    for id in 0..plan.nodes.len() {
        let is_hidden = |id: NodeId, key: Option<&str>| matches!(&plan[id].op, Op::Set(name) if names.is_never_displayed(name, key));
        plan.nodes[id].is_never_displayed = match &plan[id].op {
            Op::Field(key) => {
                let mut owners = plan.subjects(plan[id].args[0]).into_iter();
                owners.any(|owner| is_hidden(owner, Some(key)) || is_hidden(owner, None))
            }
            _ => is_hidden(id, None),
        };
    }
    let mut mentions: Vec<bool> = Vec::new();
    for (id, node) in plan.nodes.iter().enumerate() {
        let is_hidden = || {
            plan.subjects(id)
                .into_iter()
                .any(|subject| plan[subject].is_never_displayed)
        };
        mentions.push(match node.op {
            // Each clause of a list is a chain of its own, and only the subject speaks for all.
            Op::All { chain: false, .. } | Op::Any | Op::Ignoring | Op::Defined(_) => is_hidden(),
            _ => node.is_never_displayed || node.args.iter().any(|&arg| mentions[arg]),
        });
    }
    for id in (0..plan.nodes.len()).rev() {
        let stands_apart = matches!(plan[id].op, Op::Any | Op::Ignoring);
        plan.nodes[id].reads_source |= mentions[id] && !stands_apart;
        for arg in plan[id].args.clone() {
            plan.nodes[arg].reads_source = plan[id].reads_source;
        }
    }
}
