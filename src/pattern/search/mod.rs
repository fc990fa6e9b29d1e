//! Literals and regexes: the primitives that read the text itself.

mod expression;
mod literal;
mod recent;

use std::ops::Range;
use std::sync::OnceLock;

use self::expression::Expression;
use self::literal::Literal;
pub use self::recent::RecentSearches;
use crate::cancel::Cancel;
use crate::region::{Offset, Region};

/// What is wrong with a literal or a regex, and where inside its text if that is known.
#[derive(Clone, Debug)]
pub struct Fault {
    pub message: String,
    pub span: Option<Range<usize>>,
}

impl Fault {
    fn new(message: impl Into<String>) -> Self {
        Self {
            message: message.into(),
            span: None,
        }
    }
}

/// The text to search, and what a search may ask about it.
pub struct Haystack<'a> {
    pub text: &'a str,
    /// The run of background that touches a position.
    pub background: &'a dyn Fn(Offset) -> Region,
    pub cancel: &'a Cancel,
}

#[derive(Debug)]
enum Matcher {
    Literal(Literal),
    Regex(Expression),
}

#[derive(Debug)]
pub struct Search {
    text: String,
    flags: String,
    is_literal: bool,
    /// As written, and ignoring case whatever the flags say.
    matchers: [OnceLock<Result<Matcher, Fault>>; 2],
}

impl Search {
    pub fn literal(text: &str, flags: &str) -> Result<Self, Fault> {
        if text.is_empty() {
            return Err(Fault::new("a literal cannot be empty"));
        }
        if let Some(flag) = flags.chars().find(|flag| !"iwbs".contains(*flag)) {
            return Err(Fault::new(format!(
                "a literal has no flag `{flag}`: it takes i (any case), w (whole words), b (any background) and s (stems)"
            )));
        }
        Self::checked(text, flags, true)
    }

    pub fn regex(text: &str, flags: &str) -> Result<Self, Fault> {
        if text.is_empty() {
            return Err(Fault::new(
                "a regex cannot be empty; a comment starts with #",
            ));
        }
        if let Some(flag) = flags.chars().find(|flag| !"isxm".contains(*flag)) {
            return Err(Fault::new(format!(
                "a regex has no flag `{flag}`: it takes i (any case), s (dot crosses lines) and x (free spacing)"
            )));
        }
        Self::checked(text, flags, false)
    }

    fn checked(text: &str, flags: &str, is_literal: bool) -> Result<Self, Fault> {
        let search = Self {
            text: text.into(),
            flags: flags.into(),
            is_literal,
            matchers: Default::default(),
        };
        search.matcher(false)?;
        Ok(search)
    }

    pub fn is_literal(&self) -> bool {
        self.is_literal
    }

    /// Whether the search should see every line break as LF. One that names CR wants the real thing.
    pub fn wants_unix_line_breaks(&self) -> bool {
        if self.is_literal {
            self.text.contains('\n') && !self.text.contains('\r')
        } else {
            let text = self.text.replace(r"\\", "").to_ascii_lowercase();
            ![r"\r", r"\x0d", r"\x{d}", r"\x{0d}"]
                .iter()
                .any(|name| text.contains(name))
        }
    }

    pub fn uses_background(&self) -> bool {
        self.is_literal && self.flags.contains('b')
    }

    /// The matches, by start. A cancelled search stops short, so the caller must check the flag.
    pub fn find(&self, haystack: &Haystack, ignore_case: bool) -> Result<Vec<Region>, Fault> {
        match self.matcher(ignore_case)? {
            Matcher::Literal(literal) => Ok(literal.find(haystack)),
            Matcher::Regex(expression) => expression.find(haystack),
        }
    }

    fn matcher(&self, ignore_case: bool) -> Result<&Matcher, Fault> {
        let compiled = self.matchers[usize::from(ignore_case)].get_or_init(|| {
            let flags = format!("{}{}", self.flags, if ignore_case { "i" } else { "" });
            if self.is_literal {
                Literal::new(&self.text, &flags).map(Matcher::Literal)
            } else {
                Expression::new(&self.text, &flags).map(Matcher::Regex)
            }
        });
        compiled.as_ref().map_err(Fault::clone)
    }
}
