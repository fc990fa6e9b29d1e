//! Regular expressions with the syntax and the defaults of `java.util.regex`.

use std::ops::Range;
use std::sync::OnceLock;

use fancy_regex::Regex;

use super::dialect::{self, Flags, LINE_ENDS};

type Engine = OnceLock<Result<Regex, String>>;

#[derive(Clone, Debug)]
pub struct JavaRegex {
    pattern: String,
    flags: Flags,
    minds_line_ends: bool,
    /// By whether the whole text must match, and whether it has line ends. Without them `$` needs
    /// no look-ahead, so most searches take linear time.
    compiled: Box<[[Engine; 2]; 2]>,
    names: Vec<Option<String>>,
}

/// Where each group matched, in bytes.
pub type Groups = Vec<Option<Range<usize>>>;

impl JavaRegex {
    pub fn new(pattern: &str) -> Result<Self, String> {
        Self::with_flags(pattern, 0)
    }

    pub(super) fn with_flags(pattern: &str, flags: Flags) -> Result<Self, String> {
        let translation = dialect::translate(pattern, flags, false).map_err(invalid)?;
        let regex = Self {
            pattern: pattern.to_owned(),
            flags,
            minds_line_ends: translation.minds_line_ends,
            compiled: Box::default(),
            names: translation.names,
        };
        regex.engine(false, "")?;
        Ok(regex)
    }

    fn engine(&self, is_whole: bool, text: &str) -> Result<&Regex, String> {
        let has_lines = self.minds_line_ends && text.contains(LINE_ENDS);
        let compiled =
            self.compiled[usize::from(is_whole)][usize::from(has_lines)].get_or_init(|| {
                let body = dialect::translate(&self.pattern, self.flags, has_lines)?.text;
                Regex::new(&if is_whole {
                    format!(r"\A(?:{body})\z")
                } else {
                    body
                })
                .map_err(invalid)
            });
        compiled.as_ref().map_err(String::clone)
    }

    /// Whether all of `text` matches.
    pub fn matches(&self, text: &str) -> Result<bool, String> {
        self.engine(true, text)?.is_match(text).map_err(gave_up)
    }

    pub fn finds(&self, text: &str) -> Result<bool, String> {
        self.engine(false, text)?.is_match(text).map_err(gave_up)
    }

    pub(super) fn search(
        &self,
        text: &str,
        from: usize,
        is_whole: bool,
    ) -> Result<Option<Groups>, String> {
        let found = self
            .engine(is_whole, text)?
            .captures_from_pos(text, from)
            .map_err(gave_up)?;
        Ok(found.map(|groups| {
            (0..=self.group_count())
                .map(|index| Some(groups.get(index)?.range()))
                .collect()
        }))
    }

    pub(super) fn pattern(&self) -> &str {
        &self.pattern
    }

    pub(super) fn group_count(&self) -> usize {
        self.names.len()
    }

    pub(super) fn group_named(&self, name: &str) -> Option<usize> {
        Some(
            self.names
                .iter()
                .position(|each| each.as_deref() == Some(name))?
                + 1,
        )
    }
}

fn invalid(cause: impl std::fmt::Display) -> String {
    format!("this regular expression is not valid: {cause}")
}

fn gave_up(cause: fancy_regex::Error) -> String {
    format!("a regular expression gave up: {cause}")
}

#[cfg(test)]
mod tests {
    use super::JavaRegex;

    #[test]
    fn follows_java() {
        for (pattern, yes, no) in [
            (r"\w+\d\s", "a_1 ", "é1 "),
            ("(?i)é[a-c]x", "éBX", "Ébx"),
            ("(?iu)é", "É", "e"),
            ("(?i)[^a]", "b", "A"),
            ("(a(?i)b)c", "aBc", "aBC"),
            (r"\p{Lu}\p{Alpha}\pL\P{IsLatin}", "Éaéж", "Éééж"),
            (r"\Qa.b\E+", "a.bb", "axb"),
            ("a*+b|a++a", "aab", "aa"),
            ("[a-z&&[^aeiou]]", "b", "e"),
            (r"[]~~\w-.]+", "]~-.a", ","),
            (r"\<.\>", "<a>", "<\r>"),
            (r"(?<x>a)\k<x>\11", "aaa1", "aa1"),
            (r"\0101\x41\u0041\cA\uD83D\uDE00", "AAA\u{1}😀", "A"),
            ("(?x) a b # c", "ab", "a b"),
            ("a|ab", "ab", "abc"),
        ] {
            let regex = JavaRegex::new(pattern).unwrap();
            assert_eq!(
                (regex.matches(yes), regex.matches(no)),
                (Ok(true), Ok(false)),
                "{pattern}"
            );
        }
        assert_eq!(JavaRegex::new("a$").unwrap().finds("a\r\n"), Ok(true));
        assert_eq!(JavaRegex::new("a$").unwrap().finds("a\nb"), Ok(false));
        assert_eq!(
            JavaRegex::new("(?m)^b$").unwrap().finds("a\rb\nc"),
            Ok(true)
        );
        for bad in [
            "(",
            ")",
            "[a",
            "*a",
            r"\y",
            "a{",
            "[b-a]",
            r"\p{Nope}",
            &"[".repeat(9999),
        ] {
            assert!(JavaRegex::new(bad).is_err(), "{bad}");
        }
    }
}
