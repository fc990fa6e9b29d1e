//! Reads a pattern's text: alternatives, sequences, repetition and parentheses.

mod braces;
mod extent;
mod sets;

use std::ops::Range;
use std::sync::Arc;

pub use self::extent::inline_end;
use super::class::{Anchor, Family, Set};
use super::syntax::{
    Comparison, Count, Enclosure, Expression, Reference, Strategy, Syntax, UNBOUNDED,
};
use crate::diagnostic::{Diagnostic, Source};

/// How deep parentheses, braces and repetitions may nest in one pattern.
const DEEPEST_NESTING: usize = 64;

type Reading<T = Expression> = Result<T, Diagnostic>;

#[derive(Clone, Copy)]
struct Symbol {
    character: char,
    offset: usize,
    starts_line: bool,
}

#[derive(Clone, Copy)]
struct Flags {
    is_icase: bool,
    is_multiline: bool,
    dot_takes_newline: bool,
    ignores_spaces: bool,
}

/// What ends the expression being read.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Until {
    End,
    Parenthesis,
    Brace,
    Space,
    SpaceOrLine,
}

struct Reader<'a> {
    source: &'a Arc<Source>,
    symbols: Vec<Symbol>,
    end: usize,
    at: usize,
    depth: usize,
    flags: Flags,
    rules: Vec<(String, Expression)>,
    group_count: usize,
    /// The highest group that is referred to, and where.
    back_reference: Option<(usize, Range<usize>)>,
    /// How many symbols may yet be read a second time.
    rereading_left: usize,
}

pub fn read(source: &Arc<Source>, span: Range<usize>, is_icase: bool) -> Reading<Syntax> {
    let symbols = extent::symbols(&source.text, span.clone());
    let span = match (symbols.first(), symbols.last()) {
        (Some(first), Some(last)) => first.offset..last.offset + last.character.len_utf8(),
        _ => span,
    };
    let mut reader = Reader {
        source,
        rereading_left: symbols.len() * DEEPEST_NESTING,
        symbols,
        end: span.end,
        at: 0,
        depth: 0,
        flags: Flags {
            is_icase,
            is_multiline: true,
            dot_takes_newline: true,
            ignores_spaces: false,
        },
        rules: Vec::new(),
        group_count: 0,
        back_reference: None,
    };
    let root = reader.choice(Until::End)?;
    if let Some((number, place)) = &reader.back_reference
        && *number > reader.group_count
    {
        return Err(Diagnostic::new(
            source,
            place.clone(),
            format!("the pattern has no group {number}"),
        ));
    }
    Ok(Syntax {
        source: source.clone(),
        span,
        root,
        rules: reader.rules,
        group_count: reader.group_count,
        has_back_reference: reader.back_reference.is_some(),
    })
}

fn is_name_start(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

impl Reader<'_> {
    fn peek(&self) -> Option<char> {
        self.symbols.get(self.at).map(|symbol| symbol.character)
    }

    fn take(&mut self) -> Option<char> {
        self.peek().inspect(|_| self.at += 1)
    }

    fn eat(&mut self, wanted: &str) -> bool {
        let count = wanted.len();
        let ahead = self.symbols[self.at..].iter().take(count);
        let is_there = ahead.map(|symbol| symbol.character).eq(wanted.chars());
        self.at += if is_there { count } else { 0 };
        is_there
    }

    fn take_while(&mut self, is_wanted: impl Fn(char) -> bool) -> String {
        std::iter::from_fn(|| {
            self.peek()
                .filter(|&c| is_wanted(c))
                .and_then(|_| self.take())
        })
        .collect()
    }

    fn is_at_line_start(&self) -> bool {
        self.symbols
            .get(self.at)
            .is_some_and(|symbol| symbol.starts_line)
    }

    fn span_from(&self, start: usize) -> Range<usize> {
        match &self.symbols[start..self.at.max(start + 1).min(self.symbols.len())] {
            [] => self.end..self.end,
            all @ [.., last] => all[0].offset..last.offset + last.character.len_utf8(),
        }
    }

    fn error(&self, start: usize, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(self.source, self.span_from(start), message)
    }

    fn unclosed(&self, start: usize) -> Diagnostic {
        let Symbol {
            character, offset, ..
        } = self.symbols[start];
        Diagnostic::new(
            self.source,
            offset..offset + 1,
            format!("this `{character}` is never closed"),
        )
        .with_hint(format!("write `\\{character}` for the character itself"))
    }

    fn deepen(&mut self) -> Reading<()> {
        self.depth += 1;
        match self.depth > DEEPEST_NESTING {
            true => Err(self.error(
                self.at - 1,
                format!("the pattern nests more than {DEEPEST_NESTING} deep"),
            )),
            false => Ok(()),
        }
    }

    fn choice(&mut self, until: Until) -> Reading {
        let (flags, depth) = (self.flags, self.depth);
        self.deepen()?;
        let mut options = vec![self.sequence(until)?];
        while self.eat("|") {
            options.push(self.sequence(until)?);
        }
        (self.flags, self.depth) = (flags, depth);
        Ok(match options.len() {
            1 => options.remove(0),
            _ => Expression::Choice(options),
        })
    }

    fn sequence(&mut self, until: Until) -> Reading {
        let mut parts = Vec::new();
        loop {
            self.skip_comments()?;
            let is_over = match (self.peek(), until) {
                (None | Some('|'), _) | (Some(')'), Until::Parenthesis) => true,
                (Some('}'), Until::Brace)
                | (Some('}' | ' ' | '\t'), Until::Space | Until::SpaceOrLine) => true,
                (_, Until::SpaceOrLine) => !parts.is_empty() && self.is_at_line_start(),
                _ => false,
            };
            if is_over {
                return Ok(match parts.len() {
                    1 => parts.remove(0),
                    _ => Expression::Sequence(parts),
                });
            }
            let atom = self.atom()?;
            match (self.repetitions(atom)?, parts.last_mut()) {
                (
                    Expression::Text { text, is_icase },
                    Some(Expression::Text {
                        text: earlier,
                        is_icase: was_icase,
                    }),
                ) if is_icase == *was_icase => earlier.push_str(&text),
                (part, _) => parts.push(part),
            }
        }
    }

    fn skip_comments(&mut self) -> Reading<()> {
        loop {
            let start = self.at;
            if self.eat("(?#") {
                self.take_while(|c| c != ')');
                self.take().ok_or_else(|| self.unclosed(start))?;
            } else if self.flags.ignores_spaces && self.eat("#") {
                while !self.is_at_line_start() && self.take().is_some() {}
            } else if !self.flags.ignores_spaces || self.take_while(char::is_whitespace).is_empty()
            {
                return Ok(());
            }
        }
    }

    fn repetitions(&mut self, mut body: Expression) -> Reading {
        let depth = self.depth;
        loop {
            self.skip_comments()?;
            let Some((least, most)) = self.bounds()? else {
                self.depth = depth;
                return Ok(body);
            };
            self.deepen()?;
            let is_lazy = self.eat("?");
            body = Expression::Repeat(
                Box::new(body),
                Count {
                    least,
                    most,
                    is_lazy,
                },
            );
            if !is_lazy && self.eat("+") {
                body = Expression::Enclosed(Enclosure::Atomic, Box::new(body));
            }
        }
    }

    fn bounds(&mut self) -> Reading<Option<(usize, usize)>> {
        let start = self.at;
        let bounds = match self.take() {
            Some('*') => Some((0, UNBOUNDED)),
            Some('+') => Some((1, UNBOUNDED)),
            Some('?') => Some((0, 1)),
            Some('{') => {
                let least = self.count()?;
                let most = if self.eat(",") { self.count()? } else { least };
                (least.or(most).is_some() && self.eat("}"))
                    .then(|| (least.unwrap_or(0), most.unwrap_or(UNBOUNDED)))
            }
            _ => None,
        };
        match bounds {
            Some((least, most)) if least > most => {
                return Err(self.error(start, "the lower count comes first"));
            }
            Some(_) => {}
            None => self.at = start,
        }
        Ok(bounds)
    }

    fn count(&mut self) -> Reading<Option<usize>> {
        self.take_while(|c| c == ' ');
        let start = self.at;
        let digits = self.take_while(|c| c.is_ascii_digit());
        if digits.is_empty() {
            return Ok(None);
        }
        let count: u32 = digits
            .parse()
            .map_err(|_| self.error(start, "this number is too large"))?;
        self.take_while(|c| c == ' ');
        Ok(Some(count as usize))
    }

    fn atom(&mut self) -> Reading {
        let start = self.at;
        if self.bounds()?.is_some() {
            return Err(self
                .error(start, "there is nothing before this to repeat")
                .with_hint("put `\\` before it for the character itself"));
        }
        let flags = self.flags;
        Ok(match self.take().unwrap_or_default() {
            '(' => self.parentheses(start)?,
            ')' => {
                return Err(self
                    .error(start, "this `)` closes nothing")
                    .with_hint("write `\\)` for the character itself"));
            }
            '{' if self.peek().is_some_and(is_name_start) => self.braces(start)?,
            '[' => self.brackets(start)?,
            '\\' => self.escape(start)?,
            '.' if flags.dot_takes_newline => self.set(Set::anything()),
            '.' => self.set(Set::of(Family::Newline, false)),
            '^' if flags.is_multiline => Expression::Anchor(Anchor::LineStart),
            '^' => Expression::Anchor(Anchor::TextStart),
            '$' if flags.is_multiline => Expression::Anchor(Anchor::LineEnd),
            '$' => Expression::Anchor(Anchor::TextEnd),
            other => self.text(other),
        })
    }

    fn text(&self, text: impl Into<String>) -> Expression {
        Expression::Text {
            text: text.into(),
            is_icase: self.flags.is_icase,
        }
    }

    fn set(&self, set: Set) -> Expression {
        Expression::Set {
            set,
            is_icase: self.flags.is_icase,
        }
    }

    fn parentheses(&mut self, start: usize) -> Reading {
        const ENCLOSURES: [(&str, Enclosure); 5] = [
            (">", Enclosure::Atomic),
            ("=", Enclosure::Ahead { is_wanted: true }),
            ("!", Enclosure::Ahead { is_wanted: false }),
            ("<=", Enclosure::Behind { is_wanted: true }),
            ("<!", Enclosure::Behind { is_wanted: false }),
        ];
        if !self.eat("?") {
            return self.group(start, None);
        }
        if let Some((_, enclosure)) = ENCLOSURES.into_iter().find(|(mark, _)| self.eat(mark)) {
            Ok(Expression::Enclosed(
                enclosure,
                Box::new(self.inside(start)?),
            ))
        } else if self.eat("P<") || self.eat("<") {
            let name = self.name_before(">")?;
            self.group(start, Some(name))
        } else if self.eat("P=") {
            self.named_back_reference(")")
        } else if self.eat("R)") {
            Ok(Expression::Recursion)
        } else if self.eat("$") {
            self.rule(start)
        } else {
            self.modifiers(start)
        }
    }

    fn inside(&mut self, start: usize) -> Reading {
        let body = self.choice(Until::Parenthesis)?;
        self.eat(")")
            .then_some(body)
            .ok_or_else(|| self.unclosed(start))
    }

    fn group(&mut self, start: usize, name: Option<String>) -> Reading {
        self.group_count += 1;
        let number = self.group_count;
        let mut body = self.inside(start)?;
        if let Some(name) = name {
            body = Expression::Capture(name, Box::new(body));
        }
        Ok(Expression::Group(number, Box::new(body)))
    }

    fn name(&mut self) -> Reading<String> {
        match self.take_while(is_name_start) {
            name if name.is_empty() => Err(self.error(self.at, "expected a name")),
            name => Ok(name),
        }
    }

    fn name_before(&mut self, closer: &str) -> Reading<String> {
        let start = self.at;
        let name = self.name()?;
        match self.eat(closer) {
            true => Ok(name),
            false => Err(self.error(start, format!("expected `{closer}` after this name"))),
        }
    }

    fn named_back_reference(&mut self, closer: &str) -> Reading {
        Ok(Expression::Reference(Reference {
            label: self.name_before(closer)?.into(),
            strategy: Strategy::Last,
            comparison: Comparison {
                ignores_case: self.flags.is_icase,
                ignores_blanks: false,
            },
            reads_facts: false,
        }))
    }

    fn rule(&mut self, start: usize) -> Reading {
        let name = match self.eat("[") {
            true => self.name_before("]")?,
            false => self.name()?,
        };
        if self.eat("=") {
            // At the very start, `(?$name=)` names all that follows it.
            let names_rest = start == 0 && self.eat(")");
            let span = self.span_from(start);
            let body = match names_rest {
                true => self.choice(Until::End)?,
                false => self.inside(start)?,
            };
            self.rules.push((name.clone(), body));
            return Ok(match names_rest {
                true => Expression::Rule { name, span },
                false => Expression::Sequence(Vec::new()),
            });
        }
        if !self.eat(")") {
            return Err(self.error(self.at, "expected `=` or `)` after the rule's name"));
        }
        let span = self.span_from(start);
        Ok(Expression::Rule { name, span })
    }

    fn modifiers(&mut self, start: usize) -> Reading {
        let outer = self.flags;
        let mut is_on = true;
        loop {
            match self.take() {
                Some('i') => self.flags.is_icase = is_on,
                Some('m') => self.flags.is_multiline = is_on,
                Some('s') => self.flags.dot_takes_newline = is_on,
                Some('x') => self.flags.ignores_spaces = is_on,
                Some('-') => is_on = false,
                Some(')') => return Ok(Expression::Sequence(Vec::new())),
                Some(':') => return self.inside(start).inspect(|_| self.flags = outer),
                Some(_) => return Err(self.error(start, "RL3 has no such kind of group")),
                None => return Err(self.unclosed(start)),
            }
        }
    }
}
