//! Reads what rules and annotators assert: a label, a value, a weight and sub-facts.

use super::conditions::{Compiler, Context};
use super::cursor::Cursor;
use super::model::{Action, Division, Operand, Search, Weight};
use super::outline::check_depth;
use crate::diagnostic::Diagnostic;
use crate::parsers::rules::store::Text;

impl Compiler<'_> {
    /// Reads `assert label value weight` or `label=value [weight=…, label=value]`, as many as
    /// there are. `search` is the annotator's.
    pub fn actions(
        &mut self,
        mut rest: Cursor,
        search: Option<&Search>,
        actions: &mut Vec<Action>,
    ) -> Result<(), Diagnostic> {
        while !rest.span.is_empty() {
            let mut ahead = rest.clone();
            let is_assert = ahead.eat_word("assert") && !ahead.eat("=");
            if is_assert {
                rest = ahead;
            }
            let label = rest.label()?;
            if !rest.eat("=") && !is_assert {
                return Err(rest.expected("`=` and a value"));
            }
            let mut doubts = Vec::new();
            let mut action = Action {
                label,
                value: value(&mut rest, search, &mut doubts)?,
                weight: Weight::Constant(1.0),
                sub_facts: Vec::new(),
                doubts,
            };
            let starts_weight = |each: char| each.is_ascii_digit() || "{(.+-\"".contains(each);
            if rest.text().starts_with(starts_weight) {
                action.weight = self.weight(&mut rest, 0)?;
            }
            while rest.eat("[") {
                self.attributes(&mut rest, search, &mut action)?;
            }
            actions.push(action);
            skip_separators(&mut rest);
        }
        Ok(())
    }

    fn attributes(
        &mut self,
        rest: &mut Cursor,
        search: Option<&Search>,
        action: &mut Action,
    ) -> Result<(), Diagnostic> {
        loop {
            skip_separators(rest);
            if rest.span.is_empty() || rest.text().starts_with(']') {
                return rest.expect("]");
            }
            let label = rest.label()?;
            rest.expect("=")?;
            if &*label == "weight" {
                action.weight = self.weight(rest, 0)?;
            } else {
                let value = value(rest, search, &mut action.doubts)?;
                action.sub_facts.push((label, value));
            }
        }
    }

    fn weight(&mut self, rest: &mut Cursor, depth: usize) -> Result<Weight, Diagnostic> {
        check_depth(depth, rest)?;
        let (first, mut divisors) = (self.term(rest, depth)?, Vec::new());
        loop {
            let division = match rest.eat("/") {
                true => Division::Plain,
                false if rest.eat("%") => Division::AtMostOne,
                false => return Ok(Weight::Quotient(Box::new(first), divisors)),
            };
            divisors.push((division, self.term(rest, depth)?));
        }
    }

    fn term(&mut self, rest: &mut Cursor, depth: usize) -> Result<Weight, Diagnostic> {
        for (open, close) in [("(", ")"), ("\"", "\""), ("'", "'")] {
            if rest.eat(open) {
                let inner = self.weight(rest, depth + 1)?;
                return rest.expect(close).map(|()| inner);
            }
        }
        if !rest.eat("{") {
            return rest.number().map(Weight::Constant);
        }
        let function = ["count", "coverage", "size"]
            .into_iter()
            .find(|name| rest.eat_word(name))
            .ok_or_else(|| rest.expected("`count`, `coverage` or `size`"))?;
        let (path, pattern) = (rest.path()?, rest.take_until(b"}"));
        rest.expect("}")?;
        if function == "size" && pattern.span.is_empty() {
            return Ok(Weight::Size(path));
        }
        let search = Search {
            path,
            pattern: self.pattern(&pattern, Context::default())?,
            is_whole: false,
        };
        Ok(match function {
            "count" => Weight::Count(search),
            "coverage" => Weight::Coverage(search),
            _ => Weight::LargestMatch(search),
        })
    }
}

fn skip_separators(rest: &mut Cursor) {
    rest.eat(",");
    while rest.text().starts_with('#') {
        rest.take_while(|each| each != '\n' && each != '\r');
    }
}

fn value(
    rest: &mut Cursor,
    search: Option<&Search>,
    doubts: &mut Vec<(Text, Diagnostic)>,
) -> Result<Operand, Diagnostic> {
    let start = rest.span.start;
    let operand = rest.operand()?;
    let Operand::Facts(path) = &operand else {
        return Ok(operand);
    };
    let (name, place) = (&path.0[0], rest.part(start..rest.span.start));
    match (&**name, search) {
        ("$$" | "$<" | "$>", None) => {
            return Err(place.error(format!("only an annotator has a match for `{name}`")));
        }
        ("$$" | "$<" | "$>" | "*", _) => {}
        (_, Some(search)) if search.pattern.has_capture(name) => {}
        _ => {
            let warning = place.error(format!("no capture, variable or fact is called `{name}`"));
            let hint = format!("for the text itself, write \"{name}\"");
            doubts.push((name.clone(), warning.with_hint(hint)));
        }
    }
    Ok(operand)
}
