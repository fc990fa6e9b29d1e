//! Reads the left side of a rule: groups, repetition, labels and constraints.

use std::cmp::Ordering;
use std::sync::Arc;

use super::values::spelled;
use super::{DEEPEST, Macro, Reader};
use crate::diagnostic::Diagnostic;
use crate::parsers::rules::jape::automaton::{Group, Pattern, Repetition};
use crate::parsers::rules::jape::comparison::{Accessor, Comparison};
use crate::parsers::rules::jape::constraint::{Constraint, Context, Element, Predicate, Relation};
use crate::parsers::rules::java::JavaRegex;
use crate::parsers::rules::store::{Text, Value};

#[derive(Clone, Copy)]
enum Operator {
    Equality,
    Order(fn(Ordering) -> bool),
    Finds,
    Matches,
}

/// Each comes before those that it begins with. A `!` negates.
const OPERATORS: [(&str, Operator); 10] = [
    ("==~", Operator::Matches),
    ("!=~", Operator::Matches),
    ("==", Operator::Equality),
    ("!=", Operator::Equality),
    ("=~", Operator::Finds),
    ("!~", Operator::Finds),
    ("<=", Operator::Order(Ordering::is_le)),
    (">=", Operator::Order(Ordering::is_ge)),
    ("<", Operator::Order(Ordering::is_lt)),
    (">", Operator::Order(Ordering::is_gt)),
];

/// What stands between two commas.
struct Clause {
    is_negated: bool,
    constraint: Constraint,
    feature: Option<Text>,
}

impl Reader<'_> {
    pub(super) fn left_side(&mut self) -> Result<Pattern, Diagnostic> {
        let start = self.scanner.at;
        let alternatives = self.alternatives()?;
        self.group(alternatives, Repetition::ONCE, None, start)
    }

    fn alternatives(&mut self) -> Result<Vec<Vec<Pattern>>, Diagnostic> {
        let mut alternatives = Vec::new();
        loop {
            let mut sequence = vec![self.part()?];
            while self.scanner.sees("(") || self.scanner.sees("{") || self.scanner.sees_name() {
                sequence.push(self.part()?);
            }
            alternatives.push(sequence);
            if !self.scanner.eat("|") {
                return Ok(alternatives);
            }
        }
    }

    fn part(&mut self) -> Result<Pattern, Diagnostic> {
        let start = self.scanner.at;
        let alternatives = if self.scanner.eat("(") {
            let alternatives = self.nested(Self::alternatives)?;
            self.scanner.expect(")")?;
            alternatives
        } else {
            vec![vec![self.simple_part()?]]
        };
        let repetition = self.repetition()?;
        let label = self.scanner.eat(":").then(|| self.scanner.name("a label"));
        self.group(alternatives, repetition, label.transpose()?, start)
    }

    fn group(
        &self,
        alternatives: Vec<Vec<Pattern>>,
        repetition: Repetition,
        label: Option<Text>,
        start: usize,
    ) -> Result<Pattern, Diagnostic> {
        if let ([sequence], Repetition::ONCE, None) = (&alternatives[..], repetition, &label)
            && let [only] = &sequence[..]
        {
            return Ok(only.clone());
        }
        let depth = 1 + alternatives
            .iter()
            .flatten()
            .map(Pattern::depth)
            .max()
            .unwrap_or(0);
        if depth > DEEPEST {
            return Err(self.too_deep(start));
        }
        Ok(Pattern::Group(Arc::new(Group {
            alternatives,
            repetition,
            label,
            depth,
        })))
    }

    fn simple_part(&mut self) -> Result<Pattern, Diagnostic> {
        let element = if self.scanner.sees("{") {
            self.element()?
        } else if self.scanner.sees("\"") {
            self.token_spelled()?
        } else if self.scanner.sees_name() {
            return match self.macro_use()? {
                (Macro::Left(pattern), _) => Ok(pattern),
                (Macro::Right(_), place) => {
                    Err(place.report("this macro is an action, and belongs after `-->`"))
                }
            };
        } else {
            return Err(self.scanner.expected("a pattern such as `{Token}`"));
        };
        Ok(Pattern::Element(Arc::new(element)))
    }

    /// `"x"` is short for `{Token.string == "x"}`.
    fn token_spelled(&mut self) -> Result<Element, Diagnostic> {
        let text = self.scanner.name("a string")?;
        let vocabulary = &mut self.shared.grammar.vocabulary;
        let mut constraint = Constraint::new(vocabulary.kind_named(&"Token".into()));
        let accessor = Accessor::Feature("string".into());
        constraint
            .spellings
            .push(vocabulary.spelling(constraint.kind, accessor, text, false));
        Ok(Element {
            required: vec![constraint],
            forbidden: Vec::new(),
        })
    }

    fn repetition(&mut self) -> Result<Repetition, Diagnostic> {
        for (sign, least, most) in [("?", 0, Some(1)), ("*", 0, None), ("+", 1, None)] {
            if self.scanner.eat(sign) {
                return Ok(Repetition { least, most });
            }
        }
        let start = self.scanner.at;
        if !self.scanner.eat("[") {
            return Ok(Repetition::ONCE);
        }
        let least = self.whole_number()?;
        let most = match self.scanner.eat(",") {
            true if self.scanner.sees("]") => None,
            true => Some(self.whole_number()?),
            false => Some(least),
        };
        self.scanner.expect("]")?;
        if least < 0 || most.is_some_and(|most| most < least.max(1)) {
            let error = self
                .scanner
                .place_from(start)
                .report("this range allows no repetition");
            return Err(error.with_hint("give the least and then the most, as in [1,3]"));
        }
        let count = |number| usize::try_from(number).unwrap_or(usize::MAX);
        Ok(Repetition {
            least: count(least),
            most: most.map(count),
        })
    }

    fn element(&mut self) -> Result<Element, Diagnostic> {
        let groups_negations = self
            .phase
            .as_ref()
            .is_none_or(|phase| phase.groups_negations);
        let mut element = Element::default();
        for Clause {
            is_negated,
            constraint,
            ..
        } in self.clauses()?
        {
            let list = if is_negated {
                &mut element.forbidden
            } else {
                &mut element.required
            };
            match list.iter_mut().find(|each| each.kind == constraint.kind) {
                Some(earlier) if groups_negations || !is_negated => earlier.absorb(constraint),
                _ => list.push(constraint),
            }
        }
        Ok(element)
    }

    /// With their braces. There is at least one.
    fn clauses(&mut self) -> Result<Vec<Clause>, Diagnostic> {
        let start = self.scanner.at;
        self.scanner.expect("{")?;
        let mut clauses = vec![self.clause()?];
        while self.sees_another_clause() {
            clauses.push(self.clause()?);
        }
        if !self.scanner.eat("}") {
            return Err(self.scanner.expected("`,` or `}`"));
        }
        // Together, these two features ask for a class and all its subclasses.
        let tests = |name| {
            clauses
                .iter()
                .any(|clause| clause.feature.as_deref() == Some(name))
        };
        if tests("ontology") && tests("class") {
            let error = self
                .scanner
                .place_from(start)
                .report("ontology matching is not supported");
            return Err(error
                .with_hint("drop the test of `ontology`, and list the classes that should match"));
        }
        Ok(clauses)
    }

    /// Passes a comma, which may be missing or trail.
    fn sees_another_clause(&mut self) -> bool {
        match self.scanner.eat(",") {
            true => !self.scanner.sees("}"),
            false => self.scanner.sees("!") || self.scanner.sees_name(),
        }
    }

    fn clause(&mut self) -> Result<Clause, Diagnostic> {
        let is_negated = self.scanner.eat("!");
        let start = self.scanner.at;
        let mut clause = Clause {
            is_negated,
            constraint: self.annotation_type()?,
            feature: None,
        };
        if self.scanner.eat(".") {
            let feature = self.scanner.name("the name of a feature")?;
            let place = self.scanner.place_from(start);
            self.shared
                .grammar
                .vocabulary
                .note_test(clause.constraint.kind, &feature, &place);
            clause.feature = Some(feature.clone());
            self.comparison(Accessor::Feature(feature), &mut clause.constraint, start)?;
        } else if self.scanner.eat("@") {
            let meta = self.meta_property()?;
            self.comparison(Accessor::Meta(meta), &mut clause.constraint, start)?;
        } else if self.scanner.sees_name() {
            let context = self.nested(Self::context)?;
            let (key, vocabulary) = (format!("{context:?}"), &mut self.shared.grammar.vocabulary);
            clause
                .constraint
                .predicates
                .push(vocabulary.predicate(key, Predicate::Context(context)));
        }
        Ok(clause)
    }

    fn annotation_type(&mut self) -> Result<Constraint, Diagnostic> {
        let name = self.scanner.name("the type of an annotation")?;
        Ok(Constraint::new(
            self.shared.grammar.vocabulary.kind_named(&name),
        ))
    }

    fn comparison(
        &mut self,
        accessor: Accessor,
        constraint: &mut Constraint,
        start: usize,
    ) -> Result<(), Diagnostic> {
        let Some((sign, operator)) = OPERATORS
            .into_iter()
            .find(|(sign, _)| self.scanner.eat(sign))
        else {
            return Err(self.unknown_operator("==, !=, <, <=, >, >=, =~, ==~, !~ or !=~"));
        };
        let (is_negated, value_start) = (sign.starts_with('!'), self.scanner.at);
        let literal = self.value()?;
        let vocabulary = &mut self.shared.grammar.vocabulary;
        if let (Operator::Equality, Value::Text(text)) = (operator, &literal) {
            constraint.spellings.push(vocabulary.spelling(
                constraint.kind,
                accessor,
                text.clone(),
                is_negated,
            ));
            return Ok(());
        }
        let key = format!("{accessor:?} {sign} {literal:?}");
        if let Some(known) = vocabulary.find_predicate(&key) {
            constraint.predicates.push(known);
            return Ok(());
        }
        let comparison = match operator {
            Operator::Equality => Comparison::Equality {
                literal,
                is_negated,
            },
            Operator::Order(accepts) => Comparison::Order { literal, accepts },
            Operator::Finds | Operator::Matches => Comparison::Regex {
                regex: JavaRegex::new(&spelled(literal))
                    .map_err(|cause| self.scanner.place_from(value_start).report(cause))?,
                is_whole: matches!(operator, Operator::Matches),
                is_negated,
            },
        };
        let place = self.scanner.place_from(start);
        constraint.predicates.push(vocabulary.predicate(
            key,
            Predicate::Value {
                accessor,
                comparison,
                place,
            },
        ));
        Ok(())
    }

    fn context(&mut self) -> Result<Context, Diagnostic> {
        let word = self.scanner.peek_word();
        let (relation, is_negated) = match word.to_ascii_lowercase().as_str() {
            "contains" => (Relation::Contains, false),
            "notcontains" => (Relation::Contains, true),
            "within" => (Relation::Within, false),
            "notwithin" => (Relation::Within, true),
            _ => return Err(self.unknown_operator("contains, notContains, within or notWithin")),
        };
        self.scanner.eat(word);
        if !self.scanner.sees("{") {
            return Ok(Context {
                relation,
                is_negated,
                other: self.annotation_type()?,
            });
        }
        // GATE ignores a `!` in these braces.
        let start = self.scanner.at;
        let mut clauses = self.clauses()?;
        let mut other = clauses.remove(0).constraint;
        for clause in clauses {
            if clause.constraint.kind != other.kind {
                let message = format!("the braces after `{word}` can describe only one type");
                return Err(self.scanner.place_from(start).report(message));
            }
            other.absorb(clause.constraint);
        }
        Ok(Context {
            relation,
            is_negated,
            other,
        })
    }

    fn unknown_operator(&self, known: &str) -> Diagnostic {
        let (mut error, word) = (
            self.scanner.expected("an operator"),
            self.scanner.peek_word(),
        );
        if !word.is_empty() {
            error.message = format!(
                "there is no operator `{word}` here, and custom operator classes are not supported"
            );
        }
        error.with_hint(format!("use {known}"))
    }
}
