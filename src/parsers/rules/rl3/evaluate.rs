//! Works out conditions.

use std::rc::Rc;

use super::facts::{Fact, Found};
use super::model::{Condition, Loop, Operand, Path, Search};
use super::occurrences::Occurrences;
use super::regex::Pattern;
use super::run::Run;
use super::text::Piece;
use crate::parsers::rules::error::RunError;
use crate::parsers::rules::store::Text;
use crate::region::Region;
use crate::stack::with_room;

/// How deep conditions may nest as they run, through predicates and patterns.
const DEEPEST_CONDITION: usize = 200;

/// Reading this many bytes of a value counts as one step.
pub const BYTES_PER_STEP: usize = 64;

/// The names that hide the sheet's facts.
#[derive(Default)]
pub struct Scope<'a> {
    pub found: Option<Rc<Found>>,
    /// The annotator's pattern: its captures hide facts even when they took no part in the match.
    pattern: Option<&'a Pattern>,
    variables: Vec<(&'a str, Vec<Fact>)>,
}

impl<'a> Scope<'a> {
    pub fn of(found: Rc<Found>, pattern: Option<&'a Pattern>) -> Self {
        Self {
            found: Some(found),
            pattern,
            variables: Vec::new(),
        }
    }

    pub fn facts(&self, name: &str) -> Option<Vec<Fact>> {
        if let Some((_, facts)) = self.variables.iter().rfind(|each| each.0 == name) {
            return Some(facts.clone());
        }
        let found = self.found.as_ref().filter(|_| name != "*")?;
        if let Some(fact) = found.special(name) {
            return Some(vec![fact]);
        }
        let captures = Vec::from_iter(found.captures(name, None));
        let hides = |pattern: &Pattern| pattern.has_capture(name);
        (!captures.is_empty() || self.pattern.is_some_and(hides)).then_some(captures)
    }
}

impl<'a> Run<'a> {
    pub fn facts(&mut self, path: &Path) -> Result<Vec<Fact>, RunError> {
        let facts = self.called(&path.0[0]);
        self.descend(facts, path)
    }

    /// For an action, which can also name what made its conditions hold.
    pub fn facts_or_witnesses(&mut self, path: &Path) -> Result<Vec<Fact>, RunError> {
        let name = &path.0[0];
        let facts = self.scope.facts(name).unwrap_or_else(|| {
            let witnesses = self.witnesses.iter().filter(|each| each.0 == *name);
            match Vec::from_iter(witnesses.map(|each| each.1.clone())) {
                none if none.is_empty() => self.called(name),
                some => some,
            }
        });
        self.descend(facts, path)
    }

    fn called(&self, name: &str) -> Vec<Fact> {
        let on_sheet = || self.sheet.called(name).map(|each| each.fact.clone());
        self.scope
            .facts(name)
            .unwrap_or_else(|| on_sheet().collect())
    }

    fn descend(&mut self, mut facts: Vec<Fact>, path: &Path) -> Result<Vec<Fact>, RunError> {
        self.spend(facts.len())?;
        for label in &path.0[1..] {
            for parent in std::mem::take(&mut facts) {
                let before = facts.len();
                parent.add_sub_facts(label, &mut facts);
                self.spend(facts.len() - before)?;
            }
        }
        Ok(facts)
    }

    fn operand(&mut self, operand: &Operand) -> Result<Vec<Fact>, RunError> {
        match operand {
            Operand::Facts(path) => self.facts(path),
            Operand::Literal(text) => {
                let value = Piece::standing_at(Region::empty_at(0), text.clone());
                Ok(vec![Fact::plain(value)])
            }
        }
    }

    pub fn all_hold(&mut self, conditions: &'a [Condition]) -> Result<bool, RunError> {
        for condition in conditions {
            if !self.holds(condition)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn holds(&mut self, condition: &'a Condition) -> Result<bool, RunError> {
        self.spend(1)?;
        if self.depth >= DEEPEST_CONDITION {
            let message = format!("has conditions that nest more than {DEEPEST_CONDITION} deep");
            return Err(self.failure(message));
        }
        let witnesses = self.witnesses.len();
        self.depth += 1;
        let holds = with_room(|| self.test(condition))?;
        self.depth -= 1;
        if !holds {
            self.witnesses.truncate(witnesses);
        }
        Ok(holds)
    }

    fn test(&mut self, condition: &'a Condition) -> Result<bool, RunError> {
        Ok(match condition {
            Condition::Constant(truth) => *truth,
            Condition::Print(operands) => self.print(operands).map(|()| true)?,
            Condition::Finds(search) => self.finds(search)?,
            Condition::Listed {
                parts,
                dictionary,
                ignores_case,
                ignores_blanks,
            } => {
                let is_listed =
                    |text: &str| dictionary.contains(text, *ignores_case, *ignores_blanks);
                self.any_joined(parts, is_listed)?
            }
            Condition::Count(search, comparison) => {
                comparison.accepts(self.sizes(search, comparison.enough())?.len())
            }
            Condition::Size(path, comparison) => self.facts(path)?.iter().any(|fact| {
                comparison.accepts(fact.value.text().chars().take(comparison.enough()).count())
            }),
            Condition::Loop(each) => self.loop_holds(each)?,
            Condition::Not(inner) => !self.holds(inner)?,
            Condition::Conjunction(all) => self.all_hold(all)?,
            Condition::Disjunction(choices) => {
                for choice in choices {
                    if self.holds(choice)? {
                        return Ok(true);
                    }
                }
                false
            }
            Condition::Call { block, arguments } => self.call(*block, arguments)?,
        })
    }

    fn print(&mut self, operands: &[Operand]) -> Result<(), RunError> {
        let mut separator = "";
        for operand in operands {
            for fact in self.operand(operand)? {
                self.store.print(std::mem::replace(&mut separator, " "));
                self.store.print(fact.value.text());
            }
        }
        self.store.print("\n");
        Ok(())
    }

    fn finds(&mut self, search: &Search) -> Result<bool, RunError> {
        for Fact { value, .. } in self.facts(&search.path)? {
            let mut occurrences = Occurrences::new(&search.pattern, &value, search.is_whole);
            if let Some(found) = occurrences.next(self)? {
                let captures = found.captures.into_iter();
                let facts = captures.map(|each| (each.name, Fact::plain(value.slice(each.range))));
                self.witnesses.extend(facts);
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Tries each way to take one value of every part. They are joined directly, or by spaces.
    fn any_joined(
        &mut self,
        parts: &[Operand],
        is_listed: impl Fn(&str) -> bool,
    ) -> Result<bool, RunError> {
        let parts = parts.iter().map(|part| self.operand(part));
        let parts = parts.collect::<Result<Vec<_>, _>>()?;
        let ways = parts.iter().map(Vec::len).fold(1, usize::saturating_mul);
        for mut way in 0..ways {
            let texts = Vec::from_iter(parts.iter().map(|facts| {
                let chosen = &facts[way % facts.len()];
                way /= facts.len();
                chosen.value.text()
            }));
            let steps = texts.iter().map(|text| 1 + text.len() / BYTES_PER_STEP);
            self.spend(steps.sum())?;
            if is_listed(&texts.concat()) || (texts.len() > 1 && is_listed(&texts.join(" "))) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn loop_holds(&mut self, each: &'a Loop) -> Result<bool, RunError> {
        for fact in self.facts(&each.path)? {
            let Some(pattern) = &each.pattern else {
                match self.turn(each, fact)? == each.needs_all {
                    true => continue,
                    false => return Ok(!each.needs_all),
                }
            };
            let mut occurrences = Occurrences::new(pattern, &fact.value, false);
            while let Some(matched) = occurrences.next(self)? {
                if self.turn(each, Found::new(&fact.value, matched).fact())? != each.needs_all {
                    return Ok(!each.needs_all);
                }
            }
        }
        Ok(each.needs_all)
    }

    fn turn(&mut self, each: &'a Loop, fact: Fact) -> Result<bool, RunError> {
        let witnesses = self.witnesses.len();
        self.witnesses.push((each.variable.clone(), fact.clone()));
        self.scope.variables.push((&each.variable, vec![fact]));
        let holds = self.all_hold(&each.body)?;
        self.scope.variables.pop();
        if !holds {
            self.witnesses.truncate(witnesses);
        }
        Ok(holds)
    }

    /// The body sees its parameters and the match, but not the caller's variables.
    fn call(&mut self, block: usize, arguments: &'a [(Text, Operand)]) -> Result<bool, RunError> {
        let mut variables = Vec::new();
        for (name, argument) in arguments {
            variables.push((&**name, self.operand(argument)?));
        }
        let outer = std::mem::replace(&mut self.scope.variables, variables);
        let holds = self.block_holds(block);
        self.scope.variables = outer;
        holds
    }

    pub fn block_holds(&mut self, block: usize) -> Result<bool, RunError> {
        let witnesses = self.witnesses.len();
        let holds = self.all_hold(&self.program.blocks[block]);
        self.witnesses.truncate(witnesses);
        holds
    }

    /// How many characters each occurrence has, for the first `most`.
    pub fn sizes(&mut self, search: &Search, most: usize) -> Result<Vec<usize>, RunError> {
        let mut sizes = Vec::new();
        for Fact { value, .. } in self.facts(&search.path)? {
            let mut occurrences = Occurrences::new(&search.pattern, &value, false);
            while sizes.len() < most
                && let Some(found) = occurrences.next(self)?
            {
                sizes.push(value.text()[found.range].chars().count());
            }
        }
        Ok(sizes)
    }
}
