//! Finds the definitions that refer to themselves, and refuses those with no least fixed point.

use std::collections::VecDeque;

use super::{NodeId, Plan};
use crate::diagnostic::Diagnostic;
use crate::pattern::syntax::{Op, Role, label};
use crate::pattern::with_room;

pub fn mark(plan: &mut Plan) -> Result<(), Diagnostic> {
    if plan.definitions.is_empty() {
        return Ok(());
    }
    let bodies: Vec<Vec<NodeId>> = plan
        .definitions
        .iter()
        .map(|each| deciding_nodes(plan, each.body))
        .collect();
    let referred = |&id: &NodeId| {
        if let Op::Defined(definition) = plan[id].op {
            Some(definition)
        } else {
            None
        }
    };
    let uses: Vec<Vec<usize>> = bodies
        .iter()
        .map(|body| body.iter().filter_map(referred).collect())
        .collect();

    let mut cycle_of = vec![None; uses.len()];
    plan.cycles = components(&uses);
    plan.cycles
        .retain(|members| members.len() > 1 || uses[members[0]].contains(&members[0]));
    for (cycle, members) in plan.cycles.iter().enumerate() {
        members
            .iter()
            .for_each(|&member| cycle_of[member] = Some(cycle));
    }
    for (definition, body) in bodies.iter().enumerate() {
        let Some(cycle) = cycle_of[definition] else {
            continue;
        };
        let refuse = |plan: &Plan, id: NodeId, why: String| {
            plan[id].diagnostic(format!(
                "the recursion {} {why}",
                path(plan, &uses, definition)
            ))
        };
        for &id in body {
            let is_live = |arg: NodeId| plan[arg].cycle.is_some();
            if let Some(obstacle) = obstacle(plan, id, is_live) {
                let error = refuse(plan, id, format!("passes through {obstacle}"));
                return Err(
                    error.with_hint("a definition may only add to itself, as with `|` and `then`")
                );
            }
            let live = match plan[id].op {
                Op::Defined(other) => cycle_of[other] == Some(cycle),
                _ => {
                    plan[id].args.iter().any(|&arg| is_live(arg))
                        || plan[id].background.is_some_and(is_live)
                }
            };
            plan.nodes[id].cycle = live.then_some(cycle);
        }
        let body = plan.definitions[definition].body;
        if !plan[body].closed {
            let error = refuse(plan, body, "is open".into());
            return Err(
                error.with_hint("give each relation a left side, as in `Word just after …`")
            );
        }
    }
    Ok(())
}

/// The nodes under `root` that decide its members, arguments first.
fn deciding_nodes(plan: &Plan, root: NodeId) -> Vec<NodeId> {
    let mut nodes = vec![root];
    let mut next = 0;
    while let Some(&id) = nodes.get(next) {
        nodes.extend(plan[id].conditions().map(|(arg, _)| arg));
        next += 1;
    }
    nodes.sort_unstable();
    nodes
}

/// The operator at `id`, if more members in a live argument could mean fewer in its result.
fn obstacle(plan: &Plan, id: NodeId, is_live: impl Fn(NodeId) -> bool) -> Option<String> {
    let node = &plan[id];
    let takes_listing = match &node.op {
        Op::All { .. } => {
            let excluded = node
                .clauses()
                .any(|(arg, role)| role == Role::Excluded && is_live(arg));
            return excluded.then(|| "the right side of `but not`".into());
        }
        Op::Ignoring => {
            return is_live(node.args[1]).then(|| "the background of `ignoring`".into());
        }
        Op::Relation {
            relation,
            delimiter,
        } => *delimiter || relation.takes_listing(),
        Op::Field(_) | Op::Tests(_) => !plan[node.args[0]].closed,
        Op::Any | Op::Then => false,
        _ => true,
    };
    (takes_listing && node.args.iter().any(|&arg| is_live(arg))).then(|| {
        format!(
            "`{}`, which takes a listing",
            label(&node.op).as_deref().unwrap_or(node.text())
        )
    })
}

/// The shortest way from a definition back to itself, as `A → B → A`.
fn path(plan: &Plan, uses: &[Vec<usize>], start: usize) -> String {
    let mut came_from = vec![None; uses.len()];
    let mut queue = VecDeque::from([start]);
    while let Some(definition) = queue.pop_front() {
        for &next in &uses[definition] {
            if came_from[next].is_none() {
                came_from[next] = Some(definition);
                queue.push_back(next);
            }
        }
    }
    let before = |&definition: &usize| came_from[definition].filter(|&earlier| earlier != start);
    let mut steps: Vec<usize> = std::iter::successors(Some(start), before)
        .chain([start])
        .collect();
    steps.reverse();
    Vec::from_iter(steps.iter().map(|&step| plan.definitions[step].name)).join(" → ")
}

/// Tarjan's strongly connected components.
fn components(edges: &[Vec<usize>]) -> Vec<Vec<usize>> {
    const UNSEEN: usize = 0;
    const SETTLED: usize = usize::MAX;

    fn visit(
        vertex: usize,
        edges: &[Vec<usize>],
        depths: &mut [usize],
        stack: &mut Vec<usize>,
        found: &mut Vec<Vec<usize>>,
    ) -> usize {
        if depths[vertex] != UNSEEN {
            return depths[vertex];
        }
        stack.push(vertex);
        let depth = stack.len();
        depths[vertex] = depth;
        let reach = edges[vertex]
            .iter()
            .map(|&next| with_room(|| visit(next, edges, depths, stack, found)));
        let lowest = reach.fold(depth, usize::min);
        if lowest == depth {
            let members = stack.split_off(depth - 1);
            members.iter().for_each(|&member| depths[member] = SETTLED);
            found.push(members);
        }
        lowest
    }

    let (mut depths, mut found) = (vec![UNSEEN; edges.len()], Vec::new());
    for vertex in 0..edges.len() {
        visit(vertex, edges, &mut depths, &mut Vec::new(), &mut found);
    }
    found
}
