//! Reads what RL3 adds to regexes: captures, calls and built-in patterns, all in braces.

use super::super::syntax::{Call, Comparison, Enclosure, Expression, Reference, Strategy};
use super::{Reader, Reading, Until, is_name_start};

impl Reader<'_> {
    pub(super) fn braces(&mut self, start: usize) -> Reading {
        let name = self.word(|c| is_name_start(c) || matches!(c, '.' | '-'));
        if self.eat("=") {
            return Ok(Expression::Capture(
                name,
                Box::new(self.rest_of_braces(start)?),
            ));
        }
        self.skip_spaces();
        match name.as_str() {
            _ if self.peek() == Some('}') => self.call(start, name),
            "annotation" => self.annotation(start),
            "dawg" => self.dictionary(start),
            "ref" => self.reference(start),
            "select" => self.select(start),
            _ => self.call(start, name),
        }
    }

    fn skip_spaces(&mut self) {
        self.take_while(|c| matches!(c, ' ' | '\t'));
    }

    /// Unlike a pattern, a word ends with its line.
    fn word(&mut self, is_wanted: impl Fn(char) -> bool) -> String {
        let mut word = String::new();
        while self.peek().is_some_and(&is_wanted) && (word.is_empty() || !self.is_at_line_start()) {
            word.extend(self.take());
        }
        word
    }

    fn rest_of_braces(&mut self, start: usize) -> Reading {
        let body = self.choice(Until::Brace)?;
        self.eat("}")
            .then_some(body)
            .ok_or_else(|| self.unclosed(start))
    }

    /// The options of a built-in pattern, and the name that follows them.
    fn options_and_name(&mut self, start: usize) -> Reading<(Vec<String>, String)> {
        let mut words = Vec::new();
        while !self.eat("}") {
            self.peek().ok_or_else(|| self.unclosed(start))?;
            words.push(self.word(|c| !matches!(c, ' ' | '\t' | ',' | '}')));
            self.take_while(|c| matches!(c, ' ' | '\t' | ','));
        }
        let name = words.pop().unwrap_or_default();
        Ok((words, name.trim_matches('"').to_owned()))
    }

    fn annotation(&mut self, start: usize) -> Reading {
        match self.options_and_name(start)? {
            (options, label) if options.is_empty() => Ok(Expression::Annotation(label)),
            _ => Err(self.error(start, "`annotation` takes one label")),
        }
    }

    fn dictionary(&mut self, start: usize) -> Reading {
        let (options, name) = self.options_and_name(start)?;
        let mut comparison = Comparison {
            ignores_case: true,
            ignores_blanks: false,
        };
        if let Some(unknown) = options.iter().find(|option| !comparison.adopt(option)) {
            return Err(self
                .error(start, format!("`dawg` has no option `{unknown}`"))
                .with_hint("its options are nb, nc and cs"));
        }
        Ok(Expression::Dictionary {
            name,
            comparison,
            span: self.span_from(start),
        })
    }

    fn reference(&mut self, start: usize) -> Reading {
        let (options, label) = self.options_and_name(start)?;
        let mut comparison = Comparison {
            ignores_case: self.flags.is_icase,
            ignores_blanks: false,
        };
        let mut strategy = Strategy::Any;
        for option in options.iter().filter(|option| !comparison.adopt(option)) {
            strategy = match option.as_str() {
                "any" => Strategy::Any,
                "first" => Strategy::First,
                "last" => Strategy::Last,
                _ => {
                    return Err(self
                        .error(start, format!("`ref` has no strategy `{option}`"))
                        .with_hint("its strategies are any, first and last"));
                }
            };
        }
        Ok(Expression::Reference(Reference {
            label: label.into(),
            strategy,
            comparison,
            reads_facts: true,
        }))
    }

    fn select(&mut self, start: usize) -> Reading {
        let word_start = self.at;
        let prefers_longest = match self.word(is_name_start).as_str() {
            "longest" => true,
            "shortest" => false,
            _ => return Err(self.error(word_start, "expected `longest` or `shortest`")),
        };
        self.skip_spaces();
        Ok(Expression::Enclosed(
            Enclosure::Select { prefers_longest },
            Box::new(self.rest_of_braces(start)?),
        ))
    }

    fn call(&mut self, start: usize, name: String) -> Reading {
        let (first, group_count) = (self.at, self.group_count);
        let arguments = self.arguments(start, Until::Space)?;
        let inside = &self.symbols[first..self.at];
        let mut arguments_by_line = None;
        // Only the definition, which may come later, tells whether the lines are arguments.
        if inside.iter().skip(1).any(|symbol| symbol.starts_line)
            && inside.len() <= self.rereading_left
        {
            self.rereading_left -= inside.len();
            (self.at, self.group_count) = (first, group_count);
            arguments_by_line = Some(self.arguments(start, Until::SpaceOrLine)?);
        }
        Ok(Expression::Call(Box::new(Call {
            name,
            span: self.span_from(start),
            is_icase: self.flags.is_icase,
            arguments,
            arguments_by_line,
        })))
    }

    fn arguments(&mut self, start: usize, until: Until) -> Reading<Vec<Expression>> {
        let mut arguments = Vec::new();
        while !self.eat("}") {
            self.peek().ok_or_else(|| self.unclosed(start))?;
            arguments.push(self.choice(until)?);
            self.skip_spaces();
        }
        Ok(arguments)
    }
}

impl Comparison {
    /// Returns whether `option` is one that says how to compare.
    fn adopt(&mut self, option: &str) -> bool {
        match option {
            "nb" => self.ignores_blanks = true,
            "nc" => self.ignores_case = true,
            "cs" => self.ignores_case = false,
            _ => return false,
        }
        true
    }
}
