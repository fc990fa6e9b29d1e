//! Inserts the fewest elements that make XML valid.
//!
//! The input's own elements stay as they are, so each list of children is a problem of its own.
//! `fit` poses them from the leaves up, the `solver` finds a plan for each by `search`, from tables
//! in `grammar` and `moves`, and `write` carries the plans out.

mod chart;
mod cost;
mod fit;
mod floor;
mod grammar;
mod guide;
mod likeness;
mod misfit;
mod moves;
mod search;
mod solver;
mod write;

use std::rc::Rc;

use rustc_hash::FxHashMap;

use self::fit::Fitter;
use self::grammar::Grammar;
use self::guide::Guide;
use self::moves::Moves;
use self::solver::Solver;
use super::input::{Input, guide_name};
use super::name::Name;
use super::schema::Schema;
use super::{Failure, Marked};
use crate::cancel::Cancel;

#[derive(Clone, Copy, Default)]
pub struct Options {
    pub may_drop: bool,
    /// The root is only there to make the input well formed.
    pub is_fragment: bool,
}

pub fn normalize(
    schema: &mut Schema,
    document: Input,
    options: Options,
    cancel: &Cancel,
) -> Result<Marked, Failure> {
    let mut guides = FxHashMap::default();
    for node in document
        .node
        .descendants()
        .filter(|it| guide_name(*it).is_some())
    {
        let read = Guide::read(document.at(node)).map_err(Failure::input)?;
        guides.insert(node.range().start, Rc::new(read));
    }
    let watched = guides
        .values()
        .map(|read| read.0.mark.name.clone())
        .collect();
    let elements = document.node.descendants().filter(|it| it.is_element());
    let names = elements.map(Name::of_element).collect();
    let moves = Moves::new(Grammar::new(schema, &document), &names, watched);
    let mut fitter = Fitter {
        solver: Solver::new(moves, cancel),
        options,
        guides,
        erasures: Vec::new(),
        is_certain: true,
    };
    let fitted = fitter.document(document)?;
    let grammar = &mut fitter.solver.moves.grammar;
    grammar.schema.check_size().map_err(Failure::Schema)?;
    match misfit::explain(grammar, &fitted, &fitted.attempts[0]) {
        Some(error) => Err(Failure::input(error)),
        None => Ok(Marked {
            may_not_be_fewest: !fitter.is_certain,
            ..write::write(grammar, &fitted, fitter.erasures)
        }),
    }
}
