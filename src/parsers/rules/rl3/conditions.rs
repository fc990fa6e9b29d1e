//! Reads the lines of an `if` block: the built-in predicates, and calls of users' own.

use std::cmp::Ordering::{self, Equal, Greater, Less};

use rustc_hash::FxHashMap;

use super::cursor::Cursor;
use super::load::fill_in;
use super::model::{Comparison, Condition, Loop, Operand, Search};
use super::outline::{Line, check_depth};
use super::regex::{Library, Pattern, inline_end};
use crate::diagnostic::{Diagnostic, Source, did_you_mean};
use crate::document::files::Files;

/// In how many different ways a module may call its predicates.
const MOST_CALLS: usize = 5_000;

const WITH_BLOCK: [&str; 4] = ["any", "each", "conjunction", "disjunction"];

const WITHOUT_BLOCK: [&str; 9] = [
    "match", "search", "dawg", "count", "size", "not", "true", "false", "print",
];

const COMPARATORS: [(&str, &[Ordering]); 7] = [
    ("<=", &[Less, Equal]),
    (">=", &[Greater, Equal]),
    ("!=", &[Less, Greater]),
    ("==", &[Equal]),
    ("=", &[Equal]),
    ("<", &[Less]),
    (">", &[Greater]),
];

pub struct Predicate {
    name: Cursor,
    parameters: Vec<String>,
    body: Vec<Line>,
}

impl Predicate {
    pub fn read(mut line: Line) -> Result<Self, Diagnostic> {
        let name = line.head.name("the predicate's name")?;
        let (parameters, body) = (line.head.parameters()?, line.block());
        if body.is_empty() {
            return Err(name.error("this predicate has no body; indent one under it"));
        }
        Ok(Self {
            name,
            parameters,
            body,
        })
    }
}

/// The `if` block of a named pattern.
pub struct Guard {
    pub block: usize,
    pub parameters: Vec<String>,
    pub lines: Vec<Line>,
}

/// What surrounds a condition.
#[derive(Clone, Copy, Default)]
pub struct Context<'a> {
    pattern_parameters: &'a [String],
    /// A predicate's arguments as they were written, for use as patterns and numbers.
    arguments: &'a [(String, String)],
    depth: usize,
}

pub struct Compiler<'a> {
    library: &'a mut Library,
    predicates: &'a [Predicate],
    blocks: &'a mut Vec<Vec<Condition>>,
    files: &'a mut Files,
    /// A predicate's body is compiled once for each list of arguments.
    calls: FxHashMap<(usize, Vec<String>), usize>,
}

impl<'a> Compiler<'a> {
    pub fn new(
        library: &'a mut Library,
        predicates: &'a [Predicate],
        blocks: &'a mut Vec<Vec<Condition>>,
        files: &'a mut Files,
    ) -> Self {
        Self {
            library,
            predicates,
            blocks,
            files,
            calls: FxHashMap::default(),
        }
    }

    pub fn opens_block(line: &Line) -> bool {
        let mut head = line.head.clone();
        while head.eat_word("not") {}
        WITH_BLOCK.iter().any(|word| head.eat_word(word))
    }

    pub fn is_built_in(line: &Line) -> bool {
        let mut words = WITH_BLOCK.iter().chain(&WITHOUT_BLOCK);
        words.any(|word| line.head.text().split_whitespace().next() == Some(word))
    }

    /// Compiles the `if` blocks of the patterns that are called. What is unused in `own`, the
    /// module's file, is checked as well; what is unused in a library may lack its dictionaries.
    pub fn finish(mut self, mut guards: Vec<Guard>, own: &Source) -> Result<(), Diagnostic> {
        let is_own = |place: &Cursor| place.source.name == own.name;
        for (index, predicate) in self.predicates.iter().enumerate() {
            if is_own(&predicate.name) && !self.calls.keys().any(|call| call.0 == index) {
                // This will do for a fact, a pattern and a number.
                let arguments = vec!["1".to_owned(); predicate.parameters.len()];
                self.body_for(index, arguments, &predicate.name, Context::default())?;
            }
        }
        while let Some(index) = guards
            .iter()
            .position(|each| self.library.needs(each.block) || is_own(&each.lines[0].head))
        {
            let guard = guards.remove(index);
            let context = Context {
                pattern_parameters: &guard.parameters,
                ..Context::default()
            };
            self.blocks[guard.block] = self.block(&guard.lines, context)?;
        }
        Ok(())
    }

    pub fn pattern(&mut self, place: &Cursor, context: Context) -> Result<Pattern, Diagnostic> {
        if place.span.is_empty() {
            return Err(place.expected("a pattern"));
        }
        let place = with_arguments(place, context)?;
        self.library
            .compile(place.mention(), context.pattern_parameters, self.files)
    }

    pub fn block(
        &mut self,
        lines: &[Line],
        context: Context,
    ) -> Result<Vec<Condition>, Diagnostic> {
        let depth = context.depth + 1;
        let mut conditions = Vec::new();
        for line in lines {
            check_depth(depth, &line.head)?;
            conditions.push(self.condition(line.clone(), Context { depth, ..context })?);
        }
        Ok(conditions)
    }

    fn condition(&mut self, mut line: Line, context: Context) -> Result<Condition, Diagnostic> {
        let mut is_negated = false;
        while line.head.eat_word("not") {
            is_negated = !is_negated;
        }
        let condition = if line.head.is_done() && !line.children.is_empty() {
            Condition::Conjunction(self.block(&line.children, context)?)
        } else {
            let name = line.head.name("a predicate, such as `match`")?;
            match name.text() {
                word if WITH_BLOCK.contains(&word) => self.with_block(&name, line, context)?,
                word if WITHOUT_BLOCK.contains(&word) => self.simple(word, line, context)?,
                _ => self.call(&name, line, context)?,
            }
        };
        Ok(match is_negated {
            true => Condition::Not(Box::new(condition)),
            false => condition,
        })
    }

    fn with_block(
        &mut self,
        name: &Cursor,
        Line { mut head, children }: Line,
        context: Context,
    ) -> Result<Condition, Diagnostic> {
        if children.is_empty() {
            let message = format!("`{}` needs conditions, indented under it", name.text());
            return Err(name.error(message));
        }
        let body = self.block(&children, context)?;
        match name.text() {
            "conjunction" => return head.finish().map(|()| Condition::Conjunction(body)),
            "disjunction" => return head.finish().map(|()| Condition::Disjunction(body)),
            _ => {}
        }
        let variable = head.name("the name of a variable")?.text().into();
        head.expect_word("in")?;
        let path = head.path()?;
        let pattern = match head.eat_word("on") {
            true => Some(self.pattern(&head, context)?),
            false => head.finish().map(|()| None)?,
        };
        Ok(Condition::Loop(Loop {
            needs_all: name.text() == "each",
            variable,
            path,
            pattern,
            body,
        }))
    }

    fn simple(
        &mut self,
        word: &str,
        mut line: Line,
        context: Context,
    ) -> Result<Condition, Diagnostic> {
        let head = &mut line.head;
        let condition = match word {
            "match" | "search" => {
                let path = head.path()?;
                let children = match head.span.is_empty() {
                    true => std::mem::take(&mut line.children),
                    false => Vec::new(),
                };
                let head = line.head.take(line.head.span.len());
                Condition::Finds(Search {
                    path,
                    pattern: self.pattern(&Line { head, children }.with_children(), context)?,
                    is_whole: word == "match",
                })
            }
            "count" => {
                let last_in = head
                    .text()
                    .rmatch_indices("in")
                    .map(|found| found.0)
                    .find(|&at| {
                        head.text()[..at].ends_with(char::is_whitespace)
                            && head.text()[at + 2..].starts_with(char::is_whitespace)
                    });
                let length = last_in.unwrap_or_else(|| inline_end(head.text()));
                let pattern = self.pattern(&head.take(length), context)?;
                head.expect_word("in")?;
                let search = Search {
                    path: head.path()?,
                    pattern,
                    is_whole: false,
                };
                Condition::Count(search, comparison(head, context)?)
            }
            "size" => Condition::Size(head.path()?, comparison(head, context)?),
            "dawg" => self.listed(head)?,
            "print" => {
                let mut operands = Vec::new();
                while !head.is_done() {
                    operands.push(head.operand()?);
                    head.eat(",");
                }
                Condition::Print(operands)
            }
            _ => Condition::Constant(word == "true"),
        };
        line.finish().map(|()| condition)
    }

    fn listed(&mut self, head: &mut Cursor) -> Result<Condition, Diagnostic> {
        let has_parentheses = head.eat("(");
        let mut parts = vec![head.operand()?];
        while head.eat(",") {
            parts.push(head.operand()?);
        }
        if has_parentheses {
            head.expect(")")?;
        }
        head.expect_word("in")?;
        let name = head.take_while(|each| !each.is_whitespace() && each != '[');
        if name.span.is_empty() {
            return Err(head.expected("the name of a dictionary"));
        }
        let (mut ignores_case, mut ignores_blanks) = (true, false);
        loop {
            head.take_while(|each| "[], \t".contains(each));
            if head.is_done() {
                break;
            } else if head.eat_word("nb") {
                ignores_blanks = true;
            } else if head.eat_word("nc") {
                ignores_case = true;
            } else if head.eat_word("cs") {
                ignores_case = false;
            } else {
                return Err(head.expected("`nb`, `nc` or `cs`"));
            }
        }
        let bare = name.text().trim_matches('"');
        Ok(Condition::Listed {
            parts,
            dictionary: self.library.dictionary(bare, name.mention(), self.files)?,
            ignores_case,
            ignores_blanks,
        })
    }

    fn call(
        &mut self,
        name: &Cursor,
        mut line: Line,
        context: Context,
    ) -> Result<Condition, Diagnostic> {
        let index = self
            .predicates
            .iter()
            .rposition(|each| each.name.text() == name.text());
        let index = index.ok_or_else(|| self.unknown(name))?;
        let written = arguments(&mut line.head)?;
        line.finish()?;
        let parameters = &self.predicates[index].parameters;
        if written.len() != parameters.len() {
            let (name_text, wanted) = (name.text(), parameters.join(", "));
            let message = format!(
                "`{name_text}` takes ({wanted}), but is given {}",
                written.len()
            );
            return Err(name.error(message));
        }
        let (mut texts, mut arguments) = (Vec::new(), Vec::new());
        for (parameter, argument) in parameters.iter().zip(written) {
            let text = match passed_on(argument.text(), context) {
                Some(text) => text.to_owned(),
                None => with_arguments(&argument, context)?.text().to_owned(),
            };
            let mut rest = argument.clone();
            let operand = rest.operand().ok().filter(|_| rest.span.is_empty());
            let operand = operand.unwrap_or_else(|| Operand::Literal(text.as_str().into()));
            arguments.push((parameter.as_str().into(), operand));
            texts.push(text);
        }
        let block = self.body_for(index, texts, name, context)?;
        Ok(Condition::Call { block, arguments })
    }

    fn body_for(
        &mut self,
        index: usize,
        texts: Vec<String>,
        name: &Cursor,
        context: Context,
    ) -> Result<usize, Diagnostic> {
        let (predicate, call) = (&self.predicates[index], (index, texts));
        if let Some(&block) = self.calls.get(&call) {
            return Ok(block);
        }
        if self.calls.len() >= MOST_CALLS {
            let message = format!("predicates are called in more than {MOST_CALLS} ways");
            return Err(name.error(message));
        }
        let block = self.blocks.len();
        self.blocks.push(Vec::new());
        let arguments = Vec::from_iter(predicate.parameters.iter().cloned().zip(call.1.clone()));
        self.calls.insert(call, block);
        let context = Context {
            arguments: &arguments,
            ..context
        };
        self.blocks[block] = self.block(&predicate.body, context)?;
        Ok(block)
    }

    fn unknown(&self, name: &Cursor) -> Diagnostic {
        let own = self.predicates.iter().map(|each| each.name.text());
        let known = own.chain(WITH_BLOCK).chain(WITHOUT_BLOCK);
        Diagnostic {
            hint: did_you_mean(name.text(), known),
            ..name.error(format!("there is no predicate `{}`", name.text()))
        }
    }
}

/// `(a, b)` or `a b`.
fn arguments(head: &mut Cursor) -> Result<Vec<Cursor>, Diagnostic> {
    let has_parentheses = head.eat("(");
    let ends: &[u8] = if has_parentheses { b",)" } else { b", \t" };
    let mut found = Vec::new();
    while !head.is_done() && !head.text().starts_with(')') {
        let mut ahead = head.clone();
        found.push(match ahead.quoted() {
            Ok(Some(_)) => head.take(ahead.span.start - head.span.start),
            _ => head.take_until(ends),
        });
        head.eat(",");
    }
    if has_parentheses {
        head.expect(")")?;
    }
    Ok(found)
}

/// The argument that `word` stands for, if it is a parameter, bare or in braces.
fn passed_on<'a>(word: &str, context: Context<'a>) -> Option<&'a str> {
    let inside = word
        .strip_prefix('{')
        .and_then(|rest| rest.strip_suffix('}'));
    let mut arguments = context.arguments.iter();
    let argument = arguments.find(|each| each.0 == inside.unwrap_or(word))?;
    Some(&argument.1)
}

/// A pattern with the enclosing predicate's arguments in the place of `{parameter}`.
fn with_arguments(place: &Cursor, context: Context) -> Result<Cursor, Diagnostic> {
    let used = context.arguments.iter().filter_map(|(name, text)| {
        let inside = text
            .strip_prefix('"')
            .and_then(|rest| rest.strip_suffix('"'));
        let is_used = place.text().contains(&format!("{{{name}}}"));
        is_used.then(|| (name.clone(), format!("(?:{})", inside.unwrap_or(text))))
    });
    match &Vec::from_iter(used)[..] {
        [] => Ok(place.clone()),
        values => fill_in(place, values),
    }
}

fn comparison(head: &mut Cursor, context: Context) -> Result<Comparison, Diagnostic> {
    let Some(&(_, accepted)) = COMPARATORS.iter().find(|each| head.eat(each.0)) else {
        return Err(head.expected("`<`, `<=`, `=`, `>=` or `>`"));
    };
    let word = head.take_while(|each| !each.is_whitespace());
    let text = passed_on(word.text(), context).unwrap_or(word.text());
    let value = match text.trim_matches('"').parse::<f64>() {
        Ok(value) if value.is_finite() => value + 0.0,
        _ => return Err(word.expected("a number")),
    };
    Ok(Comparison { accepted, value })
}
