//! One run of a program over a document: transformers, then each rule and annotator in turn.

use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use serde_json::Value as Json;

use super::Program;
use super::evaluate::Scope;
use super::facts::{Entry, Fact, Found, Sheet, SubFacts};
use super::format::Rewriter;
use super::model::{Action, Operand, Step, Transformer};
use super::occurrences::Occurrences;
use super::regex::{Dictionary, Session};
use super::text::Piece;
use crate::cancel::Cancel;
use crate::diagnostic::Diagnostic;
use crate::parsers::rules::error::RunError;
use crate::parsers::rules::store::{AnnotationId, Rule, Store, Text, Value};
use crate::region::{Offset, Region};

/// A limit that grows with the input: so much, and so much more for each byte.
struct Allowance(usize, usize);

/// How many conditions one rule or annotator may test, and facts it may look at.
const STEPS: Allowance = Allowance(10_000_000, 200);

/// How many bytes a transformer may make of a fact.
const TRANSFORMED_BYTES: Allowance = Allowance(1 << 24, 16);

/// How many bytes all asserted facts may take: their values, and `FACT_BYTES` each.
const ASSERTED_BYTES: Allowance = Allowance(1 << 27, 512);
const FACT_BYTES: usize = 128;

/// The annotated stretches of one buffer.
pub struct Stretches {
    pub label: String,
    pub subject: Piece,
    pub ranges: Vec<(usize, usize)>,
}

pub struct Run<'a> {
    pub program: &'a Program,
    pub store: &'a mut Store,
    pub cancel: &'a Cancel,
    pub session: Session,
    pub sheet: Sheet,
    /// The store's annotations below this were there before the run.
    pub first_asserted: AnnotationId,
    /// What the innermost pattern is running over.
    pub subject: Piece,
    pub scope: Scope<'a>,
    /// What made conditions hold: the values of variables, and captures. Actions can name them.
    pub witnesses: Vec<(Text, Fact)>,
    pub stretches: Vec<Stretches>,
    /// The values of the facts that patterns have referred to, by label.
    pub referred: FxHashMap<String, Arc<Dictionary>>,
    pub depth: usize,
    /// The results of weights' functions that are the same for every match, by their address.
    pub measures: FxHashMap<usize, f64>,
    /// How often a pattern has referred to a capture or a variable from outside it.
    pub reads_of_scope: usize,
    /// The rule that is running, which errors point at.
    rule: Option<&'a Rule>,
    /// A step's facts reach the sheet when it ends, so that it never feeds on itself.
    asserted: Vec<(&'a Text, Entry)>,
    input_bytes: usize,
    steps_left: usize,
    asserted_bytes: usize,
    whole: Region,
    value_and_weight: [Text; 2],
}

impl<'a> Run<'a> {
    pub fn new(
        program: &'a Program,
        store: &'a mut Store,
        facts: &[(String, String)],
        cancel: &'a Cancel,
    ) -> Self {
        let document = Piece::document(store.text().clone());
        let whole = Region::new(0, store.text().len() as Offset);
        let given = facts
            .iter()
            .map(|(label, value)| (&**label, Piece::standing_at(whole, value.as_str().into())));
        let (mut sheet, mut input_bytes) = (Sheet::default(), 0);
        for (label, value) in [("text", document.clone())].into_iter().chain(given) {
            input_bytes += value.range().len();
            let (fact, place) = (Fact::plain(value), None);
            sheet.add(&label.into(), Entry { fact, place });
        }
        Self {
            program,
            first_asserted: store.next_id(),
            store,
            cancel,
            session: Session::new(cancel),
            sheet,
            subject: document,
            scope: Scope::default(),
            witnesses: Vec::new(),
            stretches: Vec::new(),
            referred: FxHashMap::default(),
            depth: 0,
            measures: FxHashMap::default(),
            reads_of_scope: 0,
            rule: None,
            asserted: Vec::new(),
            input_bytes,
            steps_left: 0,
            asserted_bytes: 0,
            whole,
            value_and_weight: ["value".into(), "weight".into()],
        }
    }

    pub fn all(mut self) -> Result<(), RunError> {
        for transformer in &self.program.transformers {
            self.begin(&transformer.place)?;
            for label in &transformer.labels {
                let old =
                    Vec::from_iter(self.sheet.called(label).map(|each| each.fact.value.clone()));
                let new = old.iter().map(|value| self.transform(transformer, value));
                let new = new.collect::<Result<_, _>>()?;
                self.sheet.set_values(label, new);
            }
        }
        for step in &self.program.steps {
            self.begin(&step.rule)?;
            self.step(step)?;
            for (label, entry) in self.asserted.drain(..) {
                self.sheet.add(label, entry);
            }
        }
        Ok(())
    }

    fn begin(&mut self, rule: &'a Rule) -> Result<(), RunError> {
        (self.rule, self.steps_left) = (Some(rule), self.allowed(STEPS));
        self.scope = Scope::default();
        self.stretches.clear();
        self.referred.clear();
        Ok(self.cancel.check()?)
    }

    fn allowed(&self, Allowance(base, per_byte): Allowance) -> usize {
        base.saturating_add(self.input_bytes.saturating_mul(per_byte))
    }

    pub fn failure(&self, message: String) -> RunError {
        self.rule.map_or(RunError::Cancelled, |rule| {
            let message = format!("`{}` {message}", rule.name);
            Diagnostic::new(&rule.source, rule.span.clone(), message).into()
        })
    }

    pub fn spend(&mut self, steps: usize) -> Result<(), RunError> {
        self.cancel.check()?;
        let left = std::mem::take(&mut self.steps_left).checked_sub(steps);
        self.steps_left = left.ok_or_else(|| {
            let advice =
                r"anchor searches of `$<` with \Z and of `$>` with \A, or nest fewer loops";
            self.failure(format!(
                "ran out of its {} steps; {advice}",
                self.allowed(STEPS)
            ))
        })?;
        Ok(())
    }

    fn transform(&mut self, transformer: &Transformer, value: &Piece) -> Result<Piece, RunError> {
        let longest = self.allowed(TRANSFORMED_BYTES);
        let mut occurrences = Occurrences::new(&transformer.pattern, value, false);
        let mut rewriter = None;
        while let Some(found) = occurrences.next(self)? {
            let rewriter = rewriter.get_or_insert_with(|| Rewriter::new(value.text()));
            let written = rewriter.replace(&found, &transformer.format, longest);
            written.ok_or_else(|| self.failure(format!("makes more than {longest} bytes")))?;
        }
        Ok(match rewriter.map(Rewriter::finish) {
            Some((text, segments)) => value.rewritten(&text, segments),
            None => value.clone(),
        })
    }

    fn step(&mut self, step: &'a Step) -> Result<(), RunError> {
        let Some(search) = &step.search else {
            return self.fire(step, None);
        };
        for fact in self.facts(&search.path)? {
            let mut occurrences = Occurrences::new(&search.pattern, &fact.value, search.is_whole);
            while let Some(matched) = occurrences.next(self)? {
                let place = fact.value.slice(matched.range.clone());
                self.scope = Scope::of(Found::new(&fact.value, matched), Some(&search.pattern));
                self.fire(step, Some(&place))?;
                self.scope = Scope::default();
            }
        }
        Ok(())
    }

    /// `matched` is an annotator's match.
    fn fire(&mut self, step: &'a Step, matched: Option<&Piece>) -> Result<(), RunError> {
        self.witnesses.clear();
        if self.all_hold(&step.conditions)? {
            for action in &step.actions {
                self.assert(action, matched, &step.rule)?;
            }
        }
        Ok(())
    }

    fn values(&mut self, operand: &Operand, region: Region) -> Result<Vec<Fact>, RunError> {
        match operand {
            Operand::Literal(text) => {
                Ok(vec![Fact::plain(Piece::standing_at(region, text.clone()))])
            }
            Operand::Facts(path) => self.facts_or_witnesses(path),
        }
    }

    fn assert(
        &mut self,
        action: &'a Action,
        matched: Option<&Piece>,
        rule: &Arc<Rule>,
    ) -> Result<(), RunError> {
        self.warn_of_unknown_names(action);
        let region = matched.map_or(self.whole, Piece::region);
        let weight = self.weigh(&action.weight)?;
        let mut sub_facts = Vec::new();
        for (label, operand) in &action.sub_facts {
            let values = self.values(operand, region)?;
            sub_facts.extend(values.into_iter().map(|fact| (label.clone(), fact)));
        }
        let sub_bytes: usize = sub_facts.iter().map(|each| bytes_of(&each.1)).sum();
        let shared = match sub_facts.is_empty() {
            true => SubFacts::None,
            false => SubFacts::Asserted(Rc::from(&sub_facts[..])),
        };
        for Fact { value, .. } in self.values(&action.value, region)? {
            let place = match (matched, &self.scope.found) {
                (Some(_), Some(found)) if is_from_match(&action.value, found) => value.clone(),
                (Some(matched), _) => matched.clone(),
                (None, _) => Piece::standing_at(self.whole, "".into()),
            };
            let fact = Fact {
                value,
                sub_facts: shared.clone(),
            };
            self.asserted_bytes += bytes_of(&fact) + sub_bytes;
            let most = self.allowed(ASSERTED_BYTES);
            if self.asserted_bytes > most {
                return Err(self.failure(format!("brings the facts to more than {most} bytes")));
            }
            let features = self.features(&fact, weight, &sub_facts);
            let kind = self.store.type_named(&action.label);
            let map = self.store.new_map(features.into_iter().collect());
            self.store.add(kind, place.region(), map, Some(rule));
            let place = Some(place);
            self.asserted.push((&action.label, Entry { fact, place }));
        }
        Ok(())
    }

    fn warn_of_unknown_names(&mut self, action: &Action) {
        for (name, warning) in &action.doubts {
            let mut actions = self.program.steps.iter().flat_map(|step| &step.actions);
            let is_known = self.sheet.has(name)
                || self.witnesses.iter().any(|each| each.0 == *name)
                || actions.any(|each| each.label == *name);
            if !is_known {
                self.store.warn(warning.clone());
            }
        }
    }

    /// A sub-fact with several values is a list.
    fn features(&self, fact: &Fact, weight: f64, sub_facts: &[(Text, Fact)]) -> Vec<(Text, Value)> {
        let [value_key, weight_key] = self.value_and_weight.clone();
        let mut features = vec![
            (value_key, Value::Text(fact.value.shared_text())),
            (weight_key, Value::Double(weight)),
        ];
        for (label, first) in sub_facts {
            let key = match &**label {
                "value" => "sub_value".into(),
                _ => label.clone(),
            };
            if features.iter().all(|each| each.0 != key) {
                let same = sub_facts.iter().filter(|each| each.0 == *label);
                let value = match same.clone().nth(1) {
                    None => Value::Text(first.value.shared_text()),
                    Some(_) => Json::from_iter(same.map(|each| each.1.value.text())).into(),
                };
                features.push((key, value));
            }
        }
        features
    }
}

fn bytes_of(fact: &Fact) -> usize {
    FACT_BYTES + fact.value.range().len()
}

/// Whether the value is the match, its context or a capture, and so has its own place.
fn is_from_match(value: &Operand, found: &Rc<Found>) -> bool {
    matches!(value, Operand::Facts(path) if path.0[0].starts_with('$')
            || found.captures(&path.0[0], None).next().is_some())
}
